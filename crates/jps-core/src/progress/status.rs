//! Somebody's status, as far as it does not depend on other people.

use jps_geometry::DoorIndex;

use crate::clock::Clock;
use crate::crowd::{Awaited, HELD, Hindrance, Person, Status, Target, Walker, WantedSpeed};
use crate::project::{DoorState, Goal, JamSpeed, Role};
use crate::scene::{Passage, Scene};
use crate::steering;

/// Everybody is looked at so often, in seconds.
pub(crate) const CENSUS: f64 = 0.5;
/// Who has made no headway for so many seconds is stalled, and after so many stuck.
const STALLED: f64 = 4.0;
pub(crate) const STUCK: f64 = 30.0;
/// Who wants to walk slower than this, in m/s, is given longer to show headway, up to so many times.
const SLOW: f64 = 0.4;
const MAX_ALLOWANCE: f64 = 100.0;
/// Who is this near to their closed door or to their place in a stage, in metres, is waiting there.
const AT_DOOR: f64 = 3.0;

/// Updates somebody's track and their own status, and tells whether they are stalled.
#[inline(always)]
pub(super) fn observe(scene: &Scene, walker: &Walker, person: &mut Person, clock: &Clock) -> bool {
    let position = walker.position();
    let wants_to_walk = walker.start < clock.step() && walker.speed > 0.0 && !matches!(person.target, Target::Spot(..));
    let jam = match scene.walking().model.kind.jam_speed {
        JamSpeed::Fixed(speed) => speed,
        JamSpeed::ShareOfDesired(share) => walker.speed * share,
    };
    let wanted = wants_to_walk.then_some(WantedSpeed { desired: walker.speed, jam });
    person.track.observe(position, clock.rounded(CENSUS) as f32, wanted);
    if person.track.has_left_anchor(position) {
        let remaining = steering::remaining(scene, person, position);
        person.track.note_headway(position, remaining, clock);
    }
    person.track.status = own_status(scene, walker, person, clock);
    person.track.status == Status::Stalled
}

/// Whether somebody has made no headway for so long that they count as stuck, unless they queue or wait.
pub(crate) fn is_long_halted(walker: &Walker, person: &Person, clock: &Clock) -> bool {
    has_halted_for(STUCK, walker, person, clock)
}

#[inline]
pub(super) fn has_halted_for(time: f64, walker: &Walker, person: &Person, clock: &Clock) -> bool {
    let allowance = if walker.speed > 0.0 { (SLOW / f64::from(walker.speed)).clamp(1.0, MAX_ALLOWANCE) } else { 1.0 };
    clock.since(person.track.since) >= time * allowance
}

#[inline(always)]
fn own_status(scene: &Scene, walker: &Walker, person: &mut Person, clock: &Clock) -> Status {
    let doors = &scene.doors;
    let is_near = |door: DoorIndex| scene.building()[door].line.distance(walker.position()) < AT_DOOR;
    let is_at_place = |goal: &Goal| goal.role == Role::Place && (goal.centre - walker.position()).norm() < AT_DOOR;
    // A wait that will end is no time without headway.
    let wait = |person: &mut Person, status| {
        person.track.restart(clock);
        status
    };
    match person.target {
        _ if walker.start >= clock.step() => return wait(person, Status::Stands),
        _ if walker.v0 == 0.0 || walker.has(HELD) => return Status::Stands,
        target if target.is_wait() => return Status::Waits,
        Target::Goal(goal) if is_at_place(scene.project.goal(goal)) => return Status::Waits,
        Target::Nowhere if doors.is_anything_scheduled(clock) => return wait(person, Status::Stands),
        Target::Nowhere => return Status::Stuck(Hindrance::NoWay),
        Target::Door(door) | Target::Spot(_, Awaited::Door(door))
            if is_near(door) || matches!(person.target, Target::Spot(..)) =>
        {
            let is_closed = doors.state(door) != DoorState::Open;
            if is_closed && !doors.has_events_left(door, clock) {
                return Status::Stuck(Hindrance::ClosedDoor(door));
            }
            if is_closed || doors.was_paused_since(door, clock.now() - STALLED) {
                return wait(person, Status::Waits);
            }
        }
        _ => {}
    }
    // Whoever is first in line beside a door has nobody ahead, so it is the passages that show the queue to be moving.
    let flows = |door: DoorIndex| {
        is_near(door)
            && doors.was_passed_since(Passage::new(scene.building(), door, person.subroom), clock.now() - STALLED)
    };
    if !has_halted_for(STALLED, walker, person, clock) {
        Status::Moves
    } else if person.target.door().is_some_and(flows) && !is_long_halted(walker, person, clock) {
        Status::Queues
    } else {
        Status::Stalled
    }
}
