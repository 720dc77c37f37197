//! Uniform random placement, which keeps bodies apart while there is room and then goes closer.

use std::collections::{BTreeMap, HashMap, HashSet};

use jps_geometry::{Bounds, Point, RoomId, Subroom, SubroomIndex, Vector};
use jps_input::{Fault, Faults};
use rand::seq::SliceRandom;

use super::lattice::{self, WALL_DISTANCE};
use super::weighted_subrooms;
use crate::crowd::Target;
use crate::movement::CLEARANCE;
use crate::project::Group;
use crate::random::{Purpose, Stream};
use crate::scene::Scene;

/// Random places are never closer than those of the lattice, in metres.
const MIN_SPACING: f64 = 0.3;
/// Denser groups than this, per m², go straight on the lattice, since random places would run out.
const MAX_RANDOM_DENSITY: f64 = 6.8;
/// After so many misses in a row people go closer, or, when they cannot, on the lattice.
const MISSES: [u32; 2] = [200, 3000];
/// A part of the floor that is cut off from all doors gets no people, if it is a smaller share than this.
const POCKET_SHARE: f64 = 0.1;

type Place = (SubroomIndex, Point);

/// Everybody's place, by group. `radius` gives the size of a group's k-th person.
pub(crate) fn place(scene: &Scene, radius: impl Fn(usize, usize) -> f64) -> Result<Vec<Vec<Place>>, Faults> {
    let groups = &scene.project.groups;
    let mut rooms = BTreeMap::<RoomId, Vec<usize>>::new();
    for (index, group) in groups.iter().enumerate().filter(|(_, group)| group.number > 0) {
        rooms.entry(scene.building()[group.subrooms[0]].room).or_default().push(index);
    }
    let (mut places, mut faults) = (vec![Vec::new(); groups.len()], Faults::new());
    for mut members in rooms.into_values() {
        let area = |index: usize| {
            weighted_subrooms(scene, &groups[index], &groups[index].bounds).iter().map(|part| part.1).sum::<f64>()
        };
        // Those with the least choice go first.
        members.sort_by_cached_key(|&index| (groups[index].start.is_none(), area(index).to_bits()));
        let is_dense = |&index: &usize| groups[index].number as f64 > MAX_RANDOM_DENSITY * area(index) + 4.0;
        let mut on_lattice: HashSet<usize> = members.iter().copied().filter(is_dense).collect();
        loop {
            let mut room = Room { scene, radius: &radius, floors: HashMap::new(), taken: HashSet::new() };
            match room.fill(&members, &on_lattice, &mut places) {
                Err(Shortage::Random(group)) => drop(on_lattice.insert(group)),
                Err(Shortage::Final(fault)) => break faults.push(fault),
                Ok(()) => break,
            }
        }
    }
    if faults.is_empty() { Ok(places) } else { Err(faults) }
}

/// `point`, or the nearest place beside it that is on the floor, clear of the walls, off every door line and `is_free`.
pub(crate) fn settle(subroom: &Subroom, point: Point, is_free: impl Fn(Point) -> bool) -> Option<Point> {
    let around = |distance: f64| {
        (0..8)
            .map(move |step| libm::sincos(f64::from(step) * std::f64::consts::FRAC_PI_4))
            .map(move |(sin, cos)| point + Vector::new(cos, sin) * distance)
    };
    let is_allowed = |&spot: &Point| {
        let mut is_clear = subroom.contains(spot) && is_free(spot);
        subroom.edges_within(&Bounds::at(spot).grown(CLEARANCE), |edge| {
            is_clear &= edge.line.distance(spot) >= if edge.door.is_some() { 1e-4 } else { CLEARANCE };
        });
        is_clear
    };
    [point].into_iter().chain([0.001, 0.021, 0.03, 0.05].into_iter().flat_map(around)).find(is_allowed)
}

enum Shortage {
    /// This group needs the lattice.
    Random(usize),
    Final(Fault),
}

struct Room<'a, R> {
    scene: &'a Scene,
    radius: &'a R,
    floors: HashMap<SubroomIndex, Floor>,
    /// The lattice points in use.
    taken: HashSet<(SubroomIndex, [u64; 2])>,
}

impl<R: Fn(usize, usize) -> f64> Room<'_, R> {
    fn fill(
        &mut self,
        members: &[usize],
        on_lattice: &HashSet<usize>,
        places: &mut [Vec<Place>],
    ) -> Result<(), Shortage> {
        let groups = &self.scene.project.groups;
        let mut order = members.to_vec();
        order.sort_by_key(|index| (groups[*index].start.is_none(), !on_lattice.contains(index)));
        for index in order {
            let (group, mut random) =
                (&groups[index], Stream::new(self.scene.project.seed, Purpose::Placement, [index as u64, 0]));
            places[index] = match group.start {
                Some(start) => vec![self.at_start(index, group, start).map_err(Shortage::Final)?],
                None if on_lattice.contains(&index) => {
                    self.on_lattice(index, group, &mut random).map_err(Shortage::Final)?
                }
                None => self.at_random(index, group, &mut random).ok_or(Shortage::Random(index))?,
            };
        }
        Ok(())
    }

    fn floor(&mut self, subroom: SubroomIndex) -> &mut Floor {
        self.floors.entry(subroom).or_insert_with(|| Floor::new(self.scene, subroom))
    }

    fn at_start(&mut self, index: usize, group: &Group, start: Point) -> Result<Place, Fault> {
        let (building, radius) = (self.scene.building(), (self.radius)(index, 0));
        let mut subrooms = group.subrooms.clone();
        subrooms.sort_by_key(|&subroom| !building[subroom].contains(start));
        for subroom in subrooms {
            let floor = self.floor(subroom);
            if let Some(point) = settle(&building[subroom], start, |point| floor.is_free(point, |_| 0.01)) {
                floor.add(point, radius);
                return Ok((subroom, point));
            }
        }
        Err(Fault::error(format!(
            "group {} starts at ({}, {}), which is not on the floor of its subroom",
            group.id, start.x, start.y
        ))
        .help("correct the start position, or room_id and subroom_id")
        .at(group.place.clone())
        .in_plan(start.x, start.y))
    }

    fn on_lattice(&mut self, index: usize, group: &Group, random: &mut Stream) -> Result<Vec<Place>, Fault> {
        let (scene, key) = (self.scene, |(subroom, point): &Place| (*subroom, [point.x.to_bits(), point.y.to_bits()]));
        let points = |&subroom: &SubroomIndex| {
            lattice::points(&scene.building()[subroom], &group.bounds).map(move |point| (subroom, point))
        };
        let mut free: Vec<Place> =
            group.subrooms.iter().flat_map(points).filter(|place| !self.taken.contains(&key(place))).collect();
        free.retain(|&(subroom, point)| group.may_start_at(point) && self.floor(subroom).is_free(point, |_| 0.05));
        if free.len() < group.number {
            let message =
                format!("group {} has {} people, but only {} fit where it starts", group.id, group.number, free.len());
            let help = "lower its number or widen its bounds; 9 people fit in a m², and other groups there count too";
            return Err(Fault::error(message).at(group.place.clone()).help(help));
        }
        free.shuffle(&mut random.0);
        free.sort_by_cached_key(|&(subroom, point)| {
            let floor = self.floor(subroom);
            (floor.is_pocket(scene, point), !floor.is_free(point, |_| MIN_SPACING - 1e-6))
        });
        free.truncate(group.number);
        for (k, place) in free.iter().enumerate() {
            let radius = (self.radius)(index, k);
            self.taken.insert(key(place));
            self.floor(place.0).add(place.1, radius);
        }
        Ok(free)
    }

    fn at_random(&mut self, index: usize, group: &Group, random: &mut Stream) -> Option<Vec<Place>> {
        let (scene, radius_of) = (self.scene, self.radius);
        let mut places = Vec::with_capacity(group.number);
        for (subroom, quota) in quotas(&weighted_subrooms(scene, group, &group.bounds), group.number, random) {
            let (floor, shape) = (self.floor(subroom), &scene.building()[subroom]);
            let (bounds, mut squeeze) = (shape.bounds().intersection(&group.bounds), 1.0);
            for _ in 0..quota {
                let (radius, mut misses) = (radius_of(index, places.len()), 0);
                let point = loop {
                    let point = std::iter::repeat_with(|| random.point_in(&bounds))
                        .take(20_000)
                        .find(|&point| group.may_start_at(point) && shape.contains(point))?;
                    let (wall, spacing) = ((radius * squeeze).max(WALL_DISTANCE), |other: f64| {
                        ((radius + other) * squeeze).max(MIN_SPACING)
                    });
                    if floor.is_free(point, spacing)
                        && shape.clearance(point, wall) >= wall
                        && !floor.is_pocket(scene, point)
                    {
                        break point;
                    }
                    misses += 1;
                    match (radius + floor.largest) * squeeze > MIN_SPACING || radius * squeeze > WALL_DISTANCE {
                        true if misses >= MISSES[0] => (squeeze, misses) = (squeeze * 0.92, 0),
                        false if misses >= MISSES[1] => return None,
                        _ => {}
                    }
                };
                floor.add(point, radius);
                places.push((subroom, point));
            }
        }
        (places.len() == group.number).then_some(places)
    }
}

/// `number` split in proportion to the weights. Chance decides who gets what rounding leaves.
fn quotas(weights: &[(SubroomIndex, f64)], number: usize, random: &mut Stream) -> Vec<(SubroomIndex, usize)> {
    let (total, offset) = (weights.iter().map(|part| part.1).sum::<f64>(), random.share());
    let (mut weight, mut given) = (0.0, 0);
    let quota = |&(subroom, own): &(SubroomIndex, f64)| {
        weight += own;
        let so_far = ((weight / total * number as f64 + offset) as usize).min(number);
        (subroom, so_far - std::mem::replace(&mut given, so_far))
    };
    weights.iter().map(quota).collect()
}

/// Those who stand in one subroom so far, in a grid of chained cells.
struct Floor {
    subroom: SubroomIndex,
    origin: Point,
    cell: f64,
    size: [usize; 2],
    last_in_cell: Vec<u32>,
    /// Position, radius, and the one before in the same cell.
    people: Vec<(Point, f32, u32)>,
    largest: f64,
    has_pockets: bool,
}

impl Floor {
    const NONE: u32 = u32::MAX;

    fn new(scene: &Scene, subroom: SubroomIndex) -> Self {
        let (shape, bounds) = (&scene.building()[subroom], scene.building()[subroom].bounds());
        let cell = (bounds.size().product() / 4e6).sqrt().max(0.6);
        let size = [0, 1].map(|axis| (bounds.size()[axis] / cell) as usize + 1);
        let last_in_cell = vec![Self::NONE; size[0] * size[1]];
        let mut floor = Self {
            subroom,
            origin: bounds.min,
            cell,
            size,
            last_in_cell,
            people: Vec::new(),
            largest: 0.0,
            has_pockets: !shape.is_convex(),
        };
        if floor.has_pockets {
            let mut random = Stream::new(0, Purpose::Placement, [0, 1]);
            let samples =
                std::iter::repeat_with(|| random.point_in(&bounds)).take(2000).filter(|&point| shape.contains(point));
            let cut_off: Vec<bool> = samples.take(100).map(|point| floor.is_pocket(scene, point)).collect();
            floor.has_pockets = (cut_off.iter().filter(|&&is| is).count() as f64) < POCKET_SHARE * cut_off.len() as f64;
        }
        floor
    }

    fn is_pocket(&self, scene: &Scene, point: Point) -> bool {
        let reaches = |(door, _)| {
            scene.map.course(scene, self.subroom, Target::Door(door)).is_some_and(|course| course.way(point).is_some())
        };
        self.has_pockets && !scene.building()[self.subroom].doors().any(reaches)
    }

    fn cell_of(&self, point: Point) -> [usize; 2] {
        [0, 1].map(|axis| (((point[axis] - self.origin[axis]) / self.cell) as usize).min(self.size[axis] - 1))
    }

    fn add(&mut self, point: Point, radius: f64) {
        let [x, y] = self.cell_of(point);
        let before = std::mem::replace(&mut self.last_in_cell[y * self.size[0] + x], self.people.len() as u32);
        self.people.push((point, radius as f32, before));
        self.largest = self.largest.max(radius);
    }

    /// Whether everybody is at least the `spacing` away that their radius calls for.
    fn is_free(&self, point: Point, spacing: impl Fn(f64) -> f64) -> bool {
        let near = Bounds::at(point).grown(spacing(self.largest));
        let (from, to) = (self.cell_of(near.min), self.cell_of(near.max));
        let cells = (from[1]..=to[1]).flat_map(|y| &self.last_in_cell[y * self.size[0]..][from[0]..=to[0]]);
        let chain = |&last: &u32| {
            std::iter::successors(self.people.get(last as usize), |person| self.people.get(person.2 as usize))
        };
        cells.flat_map(chain).all(|&(other, radius, _)| (other - point).norm() >= spacing(radius.into()))
    }
}
