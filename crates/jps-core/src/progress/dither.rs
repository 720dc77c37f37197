//! Going to and fro through a door is no headway, although each side of it gives somebody a new target to get nearer to.

use jps_geometry::{Point, SubroomIndex};

use super::status::STUCK;
use crate::clock::Clock;
use crate::crowd::{Crowd, Person, Target};
use crate::project::GoalIndex;

/// Whoever gets this far from where they were, in metres, has left the doorway.
const AWAY: f64 = 1.5;
/// Somebody dithers who has come back through a door so often, and has been at it for as long as it takes to be stuck.
const RETURNS: u32 = 3;

/// By serial.
#[derive(Debug, Default)]
pub(super) struct Dithering(Vec<Option<Stay>>);

/// Somebody's time near one point.
#[derive(Clone, Copy, Debug)]
struct Stay {
    point: Point,
    goal: Option<GoalIndex>,
    subroom: SubroomIndex,
    subroom_before: Option<SubroomIndex>,
    /// How often they have come back through a door, and the step in which they first did.
    returns: u32,
    since: Option<i32>,
}

impl Stay {
    fn new(person: &Person, point: Point) -> Self {
        Self { point, goal: person.goal, subroom: person.subroom, subroom_before: None, returns: 0, since: None }
    }

    fn goes_on(&self, person: &Person, point: Point) -> bool {
        // Somebody who is near their place counts as waiting, but still wants to get there.
        let waits = person.track.status.is_meant_to_stand() && !matches!(person.target, Target::Goal(_));
        let is_at_same_door =
            person.subroom == self.subroom || self.subroom_before.is_none_or(|before| before == person.subroom);
        !waits && is_at_same_door && person.goal == self.goal && (point - self.point).norm() < AWAY
    }
}

impl Dithering {
    /// Takes back the headway that the census has granted to those who dither.
    pub fn watch(&mut self, crowd: &mut Crowd, clock: &Clock) {
        self.0.resize(crowd.next_serial().0 as usize, None);
        for slot in crowd.slots().collect::<Vec<_>>() {
            let (person, point) = (crowd.person(slot), crowd.position(slot));
            let known = &mut self.0[person.serial.0 as usize];
            let stay = known.filter(|stay| stay.goes_on(person, point));
            let stay = known.insert(stay.unwrap_or_else(|| Stay::new(person, point)));
            let last = std::mem::replace(&mut stay.subroom, person.subroom);
            if last != person.subroom && stay.subroom_before.replace(last).is_some() {
                stay.returns += 1;
                stay.since.get_or_insert(clock.step());
            }
            let dithers = |&since: &i32| stay.returns >= RETURNS && clock.since(since) >= STUCK;
            if let Some(since) = stay.since.filter(dithers).filter(|&since| since < person.track.since) {
                crowd.person_mut(slot).track.since = since;
            }
        }
    }
}
