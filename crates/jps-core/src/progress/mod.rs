//! Who is getting on, who queues, who is meant to stand, and who is stuck.

mod deadlock;
mod track;

use std::collections::HashMap;

use jps_geometry::{DoorIndex, Vector};
use rayon::prelude::*;

pub(crate) use deadlock::Deadlocks;
pub(crate) use track::{Hindrance, Status, Track};

use crate::clock::Clock;
use crate::crowd::{Awaited, Block, Crowd, Person, Slot, Target, Walker, lanes};
use crate::model::Model;
use crate::neighbours::Grid;
use crate::project::DoorState;
use crate::routing::Passage;
use crate::scene::Scene;
use crate::steering;

/// Everybody is looked at so often, in seconds.
pub(crate) const CENSUS: f64 = 0.5;
/// Who has made no headway for so many seconds is stalled, and after so many more stuck.
const STALLED: f64 = 4.0;
pub(crate) const STUCK: f64 = 30.0;
/// So long, in seconds, people give way to a stream that flows round them.
const GIVING_WAY: f64 = 12.0;
/// The person whom somebody queues behind is within this distance, in metres.
const QUEUE_GAP: f64 = 1.5;
/// Who is this near to their closed door is waiting for it.
const AT_DOOR: f64 = 3.0;

/// Updates everybody's track and status. Returns those who are first in a queue that does not move.
pub(crate) fn census(scene: &Scene, crowd: &mut Crowd, grid: &Grid, clock: &Clock) -> Vec<Slot> {
    let stalled_in = |(index, block): (usize, &mut Block)| {
        let is_stalled = |&lane: &usize| observe(scene, &block.walkers.get(lane), &mut block.people[lane], clock);
        lanes(block.present).filter(is_stalled).map(|lane| Slot::new(index, lane)).collect::<Vec<_>>()
    };
    let stalled: Vec<Slot> = crowd.par_blocks().enumerate().flat_map_iter(stalled_in).collect();
    let with_leader = |&slot: &Slot| (slot, leader(scene, crowd, grid, slot, clock));
    let leaders: HashMap<Slot, Option<Slot>> = stalled.par_iter().with_min_len(64).map(with_leader).collect();
    let mut heads = Vec::new();
    for &slot in &stalled {
        heads.extend(follow_queue(scene, crowd, grid, slot, &leaders, clock));
    }
    heads
}

/// Updates somebody's track and their own status, and tells whether they are stalled.
#[inline]
fn observe(scene: &Scene, walker: &Walker, person: &mut Person, clock: &Clock) -> bool {
    let is_held_up = walker.start < clock.step() && walker.speed > 0.0 && !matches!(person.target, Target::Spot(..));
    let jam_speed = if matches!(scene.walking().model, Model::Gcfm(_)) { 0.1 } else { walker.speed / 2.0 };
    let (position, wishes) = (walker.position(), is_held_up.then_some((walker.speed, jam_speed)));
    person.track.observe(position, clock.rounded(CENSUS) as f32, wishes);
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

/// Slow walkers need longer to show headway.
fn has_halted_for(time: f64, walker: &Walker, person: &Person, clock: &Clock) -> bool {
    let slowness = if walker.speed > 0.0 { (0.4 / f64::from(walker.speed)).clamp(1.0, 100.0) } else { 1.0 };
    clock.since(person.track.since) >= time * slowness
}

/// The status as far as it does not depend on other people.
fn own_status(scene: &Scene, walker: &Walker, person: &mut Person, clock: &Clock) -> Status {
    let (doors, is_near) =
        (&scene.doors, |door: DoorIndex| scene.building()[door].line.distance(walker.position()) < AT_DOOR);
    let waits_with_hope = match person.target {
        _ if walker.start >= clock.step() => true,
        _ if walker.v0 == 0.0 => return Status::Stands,
        Target::Spot(_, Awaited::Release) => return Status::Waits,
        Target::Nowhere if !doors.is_anything_scheduled() => return Status::Stuck(Hindrance::NoWay),
        Target::Nowhere => true,
        Target::Door(door) | Target::Spot(_, Awaited::Door(door))
            if is_near(door) || matches!(person.target, Target::Spot(..)) =>
        {
            if doors.state(door) != DoorState::Open && !doors.has_events_left(door) {
                return Status::Stuck(Hindrance::ClosedDoor(door));
            }
            doors.state(door) != DoorState::Open || doors.was_held_since(door, clock.now() - STALLED)
        }
        _ => false,
    };
    if waits_with_hope {
        person.track.restart(clock);
        return if walker.start >= clock.step() || person.target == Target::Nowhere {
            Status::Stands
        } else {
            Status::Waits
        };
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

/// Whom a stalled person queues behind: somebody who is going the same way and is further on. One who moves is preferred.
fn leader(scene: &Scene, crowd: &Crowd, grid: &Grid, slot: Slot, clock: &Clock) -> Option<Slot> {
    let (walker, person) = (crowd.walker(slot), crowd.person(slot));
    let rank =
        |slot: Slot| (steering::remaining(scene, crowd.person(slot), crowd.position(slot)), crowd.person(slot).serial);
    // A stream that passes by is no reason to stand for ever.
    let (own_rank, is_impatient) = (rank(slot), is_long_halted(&walker, person, clock));
    let mut best: Option<((bool, f64), Slot)> = None;
    grid.within(crowd, walker.position(), QUEUE_GAP, |other, offset: Vector| {
        let (them, distance) = (crowd.person(other), offset.norm());
        let key = (them.track.status != Status::Moves, distance);
        if other == slot || best.is_some_and(|(best, _)| best <= key) || them.track.status.stands_fast() {
            return;
        }
        let is_ahead = walker.direction().dot(&offset) > if is_impatient { 0.5 * distance } else { 0.0 };
        let is_across_seam = (crowd.position(other).x - walker.x - offset.x).abs() > 1.0;
        let leads = match (them.target, them.track.status) {
            (Target::Spot(_, awaited), _) => {
                person.target.door().map_or(person.goal == them.goal, |door| awaited == Awaited::Door(door))
            }
            (target, _) if target == person.target && them.subroom == person.subroom && !is_across_seam => {
                (is_ahead || !is_impatient) && rank(other) < own_rank
            }
            _ => is_ahead && crowd.walker(other).direction().dot(&offset) > 0.0,
        };
        if leads
            && (is_across_seam
                || scene.sees((person.subroom, walker.position()), (them.subroom, crowd.position(other))))
        {
            best = Some((key, other));
        }
    });
    best.map(|(_, leader)| leader)
}

/// Gives `slot` and those before them the status that the head of their queue calls for. Returns a head who is blocked.
fn follow_queue(
    scene: &Scene,
    crowd: &mut Crowd,
    grid: &Grid,
    slot: Slot,
    leaders: &HashMap<Slot, Option<Slot>>,
    clock: &Clock,
) -> Option<Slot> {
    let (mut queue, mut at, mut head) = (Vec::new(), slot, None);
    while crowd.person(at).track.status == Status::Stalled {
        match leaders[&at] {
            Some(leader) if !queue.contains(&at) => queue.push(std::mem::replace(&mut at, leader)),
            // In a periodic corridor the queue is a ring.
            Some(_) if scene.walking().periodic.is_some() => crowd.person_mut(at).track.status = Status::Queues,
            None if gives_way(scene, crowd, grid, at, clock) => crowd.person_mut(at).track.status = Status::Queues,
            _ => {
                crowd.person_mut(at).track.status = Status::Stuck(obstacle(scene, crowd, grid, at));
                head = Some(at);
            }
        }
    }
    let status = match crowd.person(at).track.status {
        Status::Stuck(hindrance @ Hindrance::ClosedDoor(_)) => Status::Stuck(hindrance),
        Status::Stuck(_) => Status::Stuck(Hindrance::StuckQueue),
        Status::Waits => Status::Waits,
        _ => Status::Queues,
    };
    queue.into_iter().filter(|&slot| slot != at).for_each(|slot| crowd.person_mut(slot).track.status = status);
    head
}

/// Whether the nearest person ahead is getting on, so that the two do not block each other.
fn gives_way(scene: &Scene, crowd: &Crowd, grid: &Grid, slot: Slot, clock: &Clock) -> bool {
    let (walker, mut nearest) = (crowd.walker(slot), (QUEUE_GAP, Status::Stalled));
    scene.visit_in_sight(crowd, grid, slot, QUEUE_GAP, |other, offset| {
        if walker.direction().dot(&offset) > 0.0 && offset.norm() < nearest.0 {
            nearest = (offset.norm(), crowd.person(other).track.status);
        }
    });
    nearest.1 == Status::Moves && !has_halted_for(GIVING_WAY, &walker, crowd.person(slot), clock)
}

/// What is in the way of somebody who has nobody to follow.
fn obstacle(scene: &Scene, crowd: &Crowd, grid: &Grid, slot: Slot) -> Hindrance {
    let (direction, mut hindrance) = (crowd.walker(slot).direction(), Hindrance::Walls);
    scene.visit_in_sight(crowd, grid, slot, QUEUE_GAP, |other, offset| match crowd.person(other).track.status {
        _ if direction.dot(&offset) <= 0.0 => {}
        status if status.is_meant_to_stand() => hindrance = Hindrance::SomebodyStanding,
        _ if hindrance == Hindrance::Walls => hindrance = Hindrance::Others,
        _ => {}
    });
    hindrance
}
