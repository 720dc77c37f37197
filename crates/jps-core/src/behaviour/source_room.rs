//! Where a source has room for somebody.

use jps_geometry::{Point, SubroomIndex};
use jps_input::Fault;

use crate::crowd::Location;
use crate::neighbours::World;
use crate::population;
use crate::project::{Releases, Source};
use crate::random::Stream;
use crate::scene::Scene;

/// So many random spots are tried.
const TRIES: usize = 40;
/// Room beyond this, in metres, makes no spot better than another.
const AMPLE: f64 = 2.0;
/// The least distance to a wall, in metres.
const MIN_WALL_DISTANCE: f64 = 0.05;

/// The subrooms that a source's box reaches into, each with its area there.
pub(super) fn subrooms_in_box(scene: &Scene, source: &Source) -> Vec<(SubroomIndex, f64)> {
    population::weighted_subrooms(scene, &scene.project.groups[source.group], &source.bounds)
}

/// The given place of a source's k-th person, if there is one.
pub(super) fn fixed_point(scene: &Scene, source: &Source, k: usize) -> Option<Point> {
    match &source.releases {
        Releases::Replay(entries) => entries.get(k).map(|&(_, point)| point),
        Releases::Cycles(_) => source.start.or(scene.project.groups[source.group].start),
    }
}

/// Checks that a source has a place on the floor, and returns the subrooms that its people enter.
pub(crate) fn subrooms_fed(scene: &Scene, source: &Source) -> Result<Vec<SubroomIndex>, Fault> {
    let room_fields = scene.project.groups[source.group].origin.room_fields();
    let count = if matches!(source.releases, Releases::Replay(_)) { source.total } else { 1 };
    let mut subrooms = Vec::new();
    for point in (0..count).map_while(|k| fixed_point(scene, source, k)) {
        let Some(location) = locate(scene, source, point) else {
            let (x, y) = (point.x, point.y);
            let message = format!(
                "source {} puts somebody at ({x:.3}, {y:.3}), which is off the floor of its group's room",
                source.id
            );
            let help = format!("correct the position or its unit, or the group's {room_fields}");
            return Err(source.origin.blame(Fault::error(message).help(help).in_plan(x, y)));
        };
        subrooms.push(location.subroom);
    }
    if !subrooms.is_empty() {
        return Ok(subrooms);
    }
    let in_box = subrooms_in_box(scene, source);
    if in_box.iter().all(|&(_, area)| area <= 1e-9) {
        let message = format!("source {} has a box that is off the floor of its group's room", source.id);
        let help = format!("correct x_min to y_max, or the group's {room_fields}");
        return Err(source.origin.blame(Fault::error(message).help(help)));
    }
    Ok(in_box.into_iter().map(|(subroom, _)| subroom).collect())
}

fn locate(scene: &Scene, source: &Source, wanted: Point) -> Option<Location> {
    let settled = |&subroom: &SubroomIndex| {
        population::settle(&scene.building()[subroom], wanted, |_| true).map(|point| Location { subroom, point })
    };
    let places = scene.project.groups[source.group].subrooms.iter().filter_map(settled);
    places.min_by(|a, b| (a.point - wanted).norm().total_cmp(&(b.point - wanted).norm()))
}

/// The search for one newcomer's place.
pub(super) struct Search<'a> {
    pub world: World<'a>,
    pub source: &'a Source,
    pub radius: f64,
    /// The place and the radius of those who enter in the same step.
    pub entrants: &'a [(Location, f64)],
}

impl Search<'_> {
    pub fn at(&self, point: Point) -> Option<Location> {
        locate(self.world.scene, self.source, point).filter(|&location| self.gap(location) >= 0.0)
    }

    pub fn at_random(&self, subrooms: &[(SubroomIndex, f64)], mut random: Stream) -> Option<Location> {
        let scene = self.world.scene;
        let group = &scene.project.groups[self.source.group];
        let mut spots = Vec::new();
        for attempt in 0..TRIES {
            let subroom = random.pick(subrooms)?;
            let shape = &scene.building()[subroom];
            let point = random.point_in(&shape.bounds().intersection(&self.source.bounds));
            // In a lane that is hardly wider than a body, half the usual distance from the walls has to do.
            let is_tight = attempt >= TRIES / 2 && spots.is_empty();
            let wall = MIN_WALL_DISTANCE.max(if is_tight { self.radius / 2.0 } else { self.radius });
            if group.may_start_at(point) && shape.contains(point) && shape.clearance(point, wall) >= wall {
                let location = Location { subroom, point };
                let gap = self.gap(location);
                if gap >= 0.0 {
                    spots.push((location, (gap + 2.0 * self.radius).powi(2)));
                }
            }
        }
        if self.source.greedy {
            spots.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|&(location, _)| location)
        } else {
            random.pick(&spots)
        }
    }

    /// The room between the newcomer's body at `location` and the nearest other.
    fn gap(&self, location: Location) -> f64 {
        let mut gap = (AMPLE - 3.0 * self.radius).max(0.0);
        self.world.visit_seen_from(location, AMPLE.max(3.0 * self.radius), |other, offset| {
            gap = gap.min(offset.norm() - self.radius - self.world.crowd.walker(other).radius());
        });
        for &(other, radius) in self.entrants {
            let distance = (other.point - location.point).norm();
            if distance < AMPLE && self.world.scene.sees(location, other) {
                gap = gap.min(distance - self.radius - radius);
            }
        }
        gap
    }
}
