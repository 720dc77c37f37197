//! Where people wait, in a waiting area or before a door that is closed for a while.

use jps_geometry::{Point, Segment};

use crate::crowd::{Awaited, Person, Target, to_f32};
use crate::project::{Outline, WaitingStrategy};
use crate::random::{Purpose, Stream};
use crate::scene::Scene;

/// A spot is at least this far from any wall or door, in metres.
const WALL_DISTANCE: f64 = 0.3;
/// So many random spots are tried.
const TRIES: usize = 50;

/// A spot in sight at which to wait, or `None` for somebody who keeps heading for their door.
pub(crate) fn waiting_spot(scene: &Scene, person: &Person, position: Point, awaited: Awaited) -> Option<Target> {
    let subroom = &scene.building()[person.subroom];
    let area = person.goal.filter(|_| awaited == Awaited::Release).map(|goal| scene.project.goal(goal));
    let (polygon, centre) = match area {
        Some(area) => (&area.polygon, area.centre),
        None => (subroom.outline(), subroom.outline().centroid()),
    };
    let is_fit = |&spot: &Point| {
        polygon.contains(spot)
            && subroom.is_clear(&Segment::new(position, spot))
            && subroom.clearance(spot, WALL_DISTANCE) >= WALL_DISTANCE
    };
    let strategy = match scene.walking().waiting {
        // People with adult bodies would queue for the centre, and keep the others out of the area.
        WaitingStrategy::AtTarget if area.is_some() && scene.walking().outline() == Outline::Turning => {
            WaitingStrategy::Anywhere
        }
        strategy => strategy,
    };
    let spot = match strategy {
        WaitingStrategy::AtTarget if area.is_none() => None,
        WaitingStrategy::AtTarget | WaitingStrategy::InTheMiddle => Some(centre).filter(is_fit),
        WaitingStrategy::Anywhere => {
            let key = [person.serial.0.into(), person.decided as u64];
            let mut random = Stream::new(scene.project.seed, Purpose::WaitingSpot, key);
            std::iter::repeat_with(|| random.point_in(&polygon.bounds())).take(TRIES).find(is_fit)
        }
    };
    // In an area with no fit spot, people stay where they are.
    let spot = if area.is_some() { spot.unwrap_or(position) } else { spot? };
    Some(spot_at(scene, person, spot, awaited))
}

/// Waiting at a point of one's subroom, as a target.
pub(crate) fn spot_at(scene: &Scene, person: &Person, point: Point, awaited: Awaited) -> Target {
    Target::Spot(to_f32(point - scene.building()[person.subroom].bounds().min).into(), awaited)
}
