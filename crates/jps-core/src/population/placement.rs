//! Uniform random placement, which keeps bodies apart while there is room and then goes closer.

use std::collections::{BTreeMap, HashMap, HashSet};

use jps_geometry::{Bounds, Point, RoomId, Segment, Subroom, SubroomIndex, Vector};
use jps_input::{Fault, Faults};
use rand::seq::SliceRandom;

use super::lattice::{self, WALL_DISTANCE};
use super::occupancy::Occupancy;
use super::preview::Preview;
use crate::crowd::Location;
use crate::movement::CLEARANCE;
use crate::project::{Group, start_area};
use crate::random::{Purpose, Stream};
use crate::scene::Scene;

/// The least distance to others, in metres: at a random place, at a point of the lattice, and at a given start.
const MIN_SPACING: f64 = 0.3;
const MIN_LATTICE_SPACING: f64 = 0.05;
const MIN_START_SPACING: f64 = 0.01;
/// Denser groups than this, per m² and beyond a few people, go straight on the lattice: random places would run out.
const MAX_RANDOM_DENSITY: f64 = 6.8;
const FEW_PEOPLE: f64 = 4.0;
/// After so many misses in a row people go closer, by this factor.
const MISSES_BEFORE_SQUEEZE: u32 = 200;
const SQUEEZE: f64 = 0.92;
/// When they cannot go closer, they go on the lattice after so many.
const MISSES_BEFORE_LATTICE: u32 = 3000;
/// So many points of a box are drawn to find one in the start area.
const MAX_DRAWS: usize = 20_000;
/// A place that is too near to a wall is moved by one of these distances, in metres.
const NUDGES: [f64; 4] = [0.001, 0.021, 0.03, 0.05];
/// Companions start this near to the first of them, and farther by this after each miss, in metres.
const PARTY_SPACING: f64 = 0.7;
const PARTY_GROWTH: f64 = 0.03;
/// Nobody starts nearer to a door's line than this, in metres.
const OFF_DOOR: f64 = 1e-4;
/// So many people do not fit in the cache.
const LARGE_CROWD: usize = 50_000;

/// The subrooms of a group that reach into `bounds`, each with a weight that is its area there.
pub(crate) fn weighted_subrooms(scene: &Scene, group: &Group, bounds: &Bounds) -> Vec<(SubroomIndex, f64)> {
    let building = scene.building();
    let area = |subroom: SubroomIndex| start_area(&building[subroom], bounds, group.polygon.as_ref());
    let meeting = group.subrooms.iter().copied().filter(|&subroom| building[subroom].bounds().meets(bounds));
    // A box with no area, such as a line, can hold people too.
    meeting.map(|subroom| (subroom, area(subroom).max(1e-9))).collect()
}

/// Everybody's place, by group. `radius` gives the size of a group's k-th person.
pub(crate) fn place(scene: &Scene, radius: impl Fn(usize, usize) -> f64) -> Result<Vec<Vec<Location>>, Faults> {
    let groups = &scene.project.groups;
    let area = |index: usize| -> f64 {
        weighted_subrooms(scene, &groups[index], &groups[index].bounds).iter().map(|(_, area)| area).sum()
    };
    let mut rooms = BTreeMap::<RoomId, Vec<usize>>::new();
    for (index, group) in groups.iter().enumerate().filter(|(_, group)| group.number > 0) {
        rooms.entry(scene.building()[group.subrooms[0]].room).or_default().push(index);
    }
    let mut places = vec![Vec::new(); groups.len()];
    let mut faults = Faults::new();
    for mut members in rooms.into_values() {
        // Those with the least choice go first.
        members.sort_by_cached_key(|&index| (groups[index].start.is_none(), area(index).to_bits()));
        let is_dense = |&index: &usize| groups[index].number as f64 > MAX_RANDOM_DENSITY * area(index) + FEW_PEOPLE;
        let mut on_lattice: HashSet<usize> = members.iter().copied().filter(is_dense).collect();
        loop {
            let mut room = Room { scene, radius: &radius, subrooms: HashMap::new(), taken: HashSet::new() };
            match room.fill(&members, &on_lattice, &mut places) {
                Ok(()) => break,
                Err(Shortage::NeedsLattice(group)) => {
                    on_lattice.insert(group);
                }
                Err(Shortage::Final(fault)) => {
                    faults.push(fault);
                    break;
                }
            }
        }
    }
    if faults.is_empty() { Ok(places) } else { Err(faults) }
}

/// `point`, or the nearest place beside it that is on the floor, clear of the walls, off every door line and `is_free`.
pub(crate) fn settle(subroom: &Subroom, point: Point, is_free: impl Fn(Point) -> bool) -> Option<Point> {
    let around = |distance: f64| {
        (0..8)
            .map(move |eighth| libm::sincos(f64::from(eighth) * std::f64::consts::FRAC_PI_4))
            .map(move |(sin, cos)| point + Vector::new(cos, sin) * distance)
    };
    let is_allowed = |&spot: &Point| {
        let mut is_clear = subroom.contains(spot) && is_free(spot);
        subroom.edges_within(&Bounds::at(spot).grown(CLEARANCE), |edge| {
            is_clear &= edge.line.distance(spot) >= if edge.door.is_some() { OFF_DOOR } else { CLEARANCE };
        });
        is_clear
    };
    [point].into_iter().chain(NUDGES.into_iter().flat_map(around)).find(is_allowed)
}

enum Shortage {
    /// Random places have run out for this group.
    NeedsLattice(usize),
    Final(Fault),
}

/// One attempt to fill a room.
struct Room<'a, R> {
    scene: &'a Scene,
    radius: &'a R,
    subrooms: HashMap<SubroomIndex, Occupancy>,
    /// The lattice points in use.
    taken: HashSet<(SubroomIndex, [u64; 2])>,
}

impl<R: Fn(usize, usize) -> f64> Room<'_, R> {
    fn fill(
        &mut self,
        members: &[usize],
        on_lattice: &HashSet<usize>,
        places: &mut [Vec<Location>],
    ) -> Result<(), Shortage> {
        let groups = &self.scene.project.groups;
        let mut order = members.to_vec();
        order.sort_by_key(|index| (groups[*index].start.is_none(), !on_lattice.contains(index)));
        for index in order {
            let group = &groups[index];
            let mut random = Stream::new(self.scene.project.seed, Purpose::Placement, [index as u64, 0]);
            places[index] = match group.start {
                Some(start) => vec![self.at_start(index, group, start).map_err(Shortage::Final)?],
                None if on_lattice.contains(&index) => {
                    self.on_lattice(index, group, &mut random).map_err(Shortage::Final)?
                }
                None => self.at_random(index, group, &mut random).ok_or(Shortage::NeedsLattice(index))?,
            };
        }
        Ok(())
    }

    fn occupancy(&mut self, subroom: SubroomIndex) -> &mut Occupancy {
        self.subrooms.entry(subroom).or_insert_with(|| Occupancy::new(self.scene, subroom))
    }

    fn at_start(&mut self, index: usize, group: &Group, start: Point) -> Result<Location, Fault> {
        let building = self.scene.building();
        let radius = (self.radius)(index, 0);
        let mut subrooms = group.subrooms.clone();
        subrooms.sort_by_key(|&subroom| !building[subroom].contains(start));
        for subroom in subrooms {
            let occupancy = self.occupancy(subroom);
            let is_free = |point| occupancy.is_free(point, |_| MIN_START_SPACING);
            if let Some(point) = settle(&building[subroom], start, is_free) {
                occupancy.add(point, radius);
                return Ok(Location { subroom, point });
            }
        }
        let (x, y) = (start.x, start.y);
        let message = format!("group {} starts at ({x}, {y}), which is not on the floor of its subroom", group.id);
        let help = format!("correct the start position, or {}", group.origin.room_fields());
        Err(group.origin.blame(Fault::error(message).help(help).in_plan(x, y)))
    }

    fn on_lattice(&mut self, index: usize, group: &Group, random: &mut Stream) -> Result<Vec<Location>, Fault> {
        let scene = self.scene;
        let key = |place: &Location| (place.subroom, [place.point.x.to_bits(), place.point.y.to_bits()]);
        let points = |&subroom: &SubroomIndex| {
            lattice::points(&scene.building()[subroom], &group.bounds).map(move |point| Location { subroom, point })
        };
        let mut free: Vec<Location> =
            group.subrooms.iter().flat_map(points).filter(|place| !self.taken.contains(&key(place))).collect();
        free.retain(|&Location { subroom, point }| {
            group.may_start_at(point) && self.occupancy(subroom).is_free(point, |_| MIN_LATTICE_SPACING)
        });
        if free.len() < group.number {
            let message =
                format!("group {} has {} people, but only {} fit where it starts", group.id, group.number, free.len());
            let help = "lower its number or widen its bounds; 9 people fit in a m², and other groups there count too";
            return Err(group.origin.blame(Fault::error(message).help(help)));
        }
        free.shuffle(&mut random.0);
        free.sort_by_cached_key(|&Location { subroom, point }| {
            let occupancy = self.occupancy(subroom);
            (occupancy.is_pocket(scene, point), !occupancy.is_free(point, |_| MIN_SPACING - 1e-6))
        });
        free.truncate(group.number);
        if !group.companions.sizes.is_empty() {
            // Companions follow each other in this order.
            let strip = |place: &Location| (place.point.y / PARTY_SPACING).floor() as i64;
            free.sort_by(|a, b| {
                (a.subroom, strip(a)).cmp(&(b.subroom, strip(b))).then(a.point.x.total_cmp(&b.point.x))
            });
        }
        for (k, place) in free.iter().enumerate() {
            let radius = (self.radius)(index, k);
            self.taken.insert(key(place));
            self.occupancy(place.subroom).add(place.point, radius);
        }
        Ok(free)
    }

    fn at_random(&mut self, index: usize, group: &Group, random: &mut Stream) -> Option<Vec<Location>> {
        let Self { scene, radius: radius_of, .. } = *self;
        let mut places: Vec<Location> = Vec::with_capacity(group.number);
        // For each person in a party, how many of it come before them.
        let before: Vec<usize> = group.parties().into_iter().flat_map(|size| 0..size).collect();
        let before = |k: usize| before.get(k).copied().unwrap_or(0);
        let mut due = 0;
        for (subroom, quota) in quotas(&weighted_subrooms(scene, group, &group.bounds), group.number, random) {
            let occupancy = self.occupancy(subroom);
            let shape = &scene.building()[subroom];
            let bounds = shape.bounds().intersection(&group.bounds);
            // The share of their size at which bodies are kept apart.
            let mut squeeze = 1.0;
            due += quota;
            let mut preview = (quota >= LARGE_CROWD).then(|| Preview::new(random, bounds));
            while places.len() < due || before(places.len()) > 0 {
                let first = (before(places.len()) > 0).then(|| places[places.len() - before(places.len())]);
                let radius = radius_of(index, places.len());
                let mut misses = 0;
                let mut reach = PARTY_SPACING;
                let point = loop {
                    let bounds =
                        first.map_or(bounds, |first| bounds.intersection(&Bounds::at(first.point).grown(reach)));
                    reach += PARTY_GROWTH;
                    let point = std::iter::repeat_with(|| random.point_in(&bounds))
                        .inspect(|_| preview.iter_mut().for_each(|preview| preview.advance(occupancy)))
                        .take(MAX_DRAWS)
                        .find(|&point| group.may_start_at(point) && shape.contains(point))?;
                    let wall = (radius * squeeze).max(WALL_DISTANCE);
                    if occupancy.is_free(point, |other| ((radius + other) * squeeze).max(MIN_SPACING))
                        && shape.clearance(point, wall) >= wall
                        && !occupancy.is_pocket(scene, point)
                        && first.is_none_or(|first| {
                            misses > MISSES_BEFORE_SQUEEZE / 2 || shape.is_clear(&Segment::new(first.point, point))
                        })
                    {
                        break point;
                    }
                    misses += 1;
                    let can_go_closer =
                        (radius + occupancy.largest_radius) * squeeze > MIN_SPACING || radius * squeeze > WALL_DISTANCE;
                    if can_go_closer && misses >= MISSES_BEFORE_SQUEEZE {
                        squeeze *= SQUEEZE;
                        misses = 0;
                    } else if misses >= MISSES_BEFORE_LATTICE {
                        return None;
                    }
                };
                occupancy.add(point, radius);
                places.push(Location { subroom, point });
            }
        }
        (places.len() == group.number).then_some(places)
    }
}

/// `number` split in proportion to the weights. Chance decides who gets what rounding leaves.
fn quotas(weights: &[(SubroomIndex, f64)], number: usize, random: &mut Stream) -> Vec<(SubroomIndex, usize)> {
    let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
    let offset = random.share();
    let mut weight_so_far = 0.0;
    let mut given = 0;
    let mut quotas = Vec::new();
    for &(subroom, weight) in weights {
        weight_so_far += weight;
        let due = ((weight_so_far / total * number as f64 + offset) as usize).min(number);
        quotas.push((subroom, due - given));
        given = due;
    }
    quotas
}
