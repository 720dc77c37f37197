//! The census: each stalled person is followed up their queue, and gets the status that its head calls for.

use foldhash::HashMap;
use jps_geometry::{DoorIndex, Point, SubroomIndex, Vector};
use rayon::prelude::*;

use super::status::{self, STUCK, has_halted_for, is_long_halted};
use crate::clock::Clock;
use crate::crowd::{Awaited, Block, Crowd, Hindrance, Location, Person, Slot, Status, Target, lanes};
use crate::movement::is_walkable;
use crate::neighbours::{HomeIndex, World};
use crate::project::Outline;
use crate::scene::Scene;
use crate::simd::prefetch;
use crate::steering;

/// So long, in seconds, people give way to a stream that flows round them.
const GIVING_WAY: f64 = 12.0;
/// From this speed on, in m/s, somebody is edging past.
const EDGING: f32 = 0.1;
/// Nobody gets past another where the walls on both sides are nearer than this, in metres.
const ROOM_TO_PASS: f64 = 0.4;
/// In metres.
const ON_SEAM: f64 = 0.005;
/// The person whom somebody queues behind is within this distance, in metres.
const QUEUE_GAP: f64 = 1.5;
/// Room for all who are that near.
const USUAL_QUEUE: usize = 32;
/// After a long halt, that person must be within 60° of straight ahead.
const STRAIGHT_AHEAD: f64 = 0.5;
/// So many stalled people are worth a thread.
const PER_THREAD: usize = 64;

/// Updates everybody's track and status. Returns those who are first in a queue that does not move.
pub(crate) fn census(scene: &Scene, crowd: &mut Crowd, index: &HomeIndex, clock: &Clock) -> Vec<Slot> {
    let stalled_in = |(number, block): (usize, &mut Block)| {
        prefetch(&block.people);
        let is_indexed = |lane| index.subroom(Slot::new(number, lane)) == block.people[lane].subroom;
        assert!(lanes(block.present).all(is_indexed), "the index follows everybody from subroom to subroom");
        let is_stalled =
            |&lane: &usize| status::observe(scene, &block.walkers.get(lane), &mut block.people[lane], clock);
        lanes(block.present).filter(is_stalled).map(|lane| Slot::new(number, lane)).collect::<Vec<_>>()
    };
    let stalled: Vec<Slot> = crowd.par_blocks().enumerate().flat_map_iter(stalled_in).collect();
    let world = World { scene, crowd, index, clock };
    let leaders: HashMap<Slot, Option<Slot>> =
        stalled.par_iter().with_min_len(PER_THREAD).map(|&slot| (slot, leader(&world, slot))).collect();
    let mut heads = Vec::new();
    for slot in stalled {
        let (followers, head) = queue_from(crowd, slot, &leaders);
        if crowd.person(head).track.status == Status::Stalled {
            let status = head_status(&World { scene, crowd, index, clock }, head, leaders[&head].is_some());
            crowd.person_mut(head).track.status = status;
            if matches!(status, Status::Stuck(_)) {
                heads.push(head);
            }
        }
        let status = match crowd.person(head).track.status {
            Status::Stuck(hindrance @ Hindrance::ClosedDoor(_)) => Status::Stuck(hindrance),
            Status::Stuck(_) => Status::Stuck(Hindrance::StuckQueue),
            Status::Waits => Status::Waits,
            _ => Status::Queues,
        };
        for follower in followers.into_iter().filter(|&follower| follower != head) {
            crowd.person_mut(follower).track.status = status;
        }
    }
    heads
}

/// Whom a stalled person queues behind: somebody who is going the same way and is further on. One who moves is preferred.
fn leader(world: &World<'_>, slot: Slot) -> Option<Slot> {
    let World { scene, crowd, clock, .. } = *world;
    let walker = crowd.walker(slot);
    let person = crowd.person(slot);
    let rank =
        |slot: Slot| (steering::remaining(scene, crowd.person(slot), crowd.position(slot)), crowd.person(slot).serial);
    let own_rank = rank(slot);
    // A stream that passes by is no reason to stand for ever.
    let is_impatient = is_long_halted(&walker, person, clock);
    let mut near = Vec::with_capacity(USUAL_QUEUE);
    world.visit_on_storey(crowd.location(slot), QUEUE_GAP, &mut |other, offset| {
        let status = crowd.person(other).track.status;
        if other != slot && !status.never_walks() {
            near.push(((status != Status::Moves, offset.norm().to_bits(), other), offset));
        }
    });
    let is_leader = |other: Slot, offset: Vector| {
        let them = crowd.person(other);
        let distance = offset.norm();
        // Adult bodies are also held by somebody nearly abreast, who is no passing stream if they stand too.
        let is_passed = them.track.status == Status::Moves || scene.walking().outline() != Outline::Turning;
        let is_ahead =
            walker.direction().dot(&offset) > if is_impatient && is_passed { STRAIGHT_AHEAD * distance } else { 0.0 };
        let is_across_seam = scene.periodic().is_across_seam(walker.position(), crowd.position(other), offset);
        let leads = match them.target {
            Target::Spot(_, awaited) => {
                let is_in_line = person.goal == them.goal && !is_in_area(scene, them, crowd.position(other));
                person.target.door().map_or(is_in_line, |door| awaited == Awaited::Door(door))
            }
            target if target == person.target && them.subroom == person.subroom && !is_across_seam => {
                (is_ahead || !is_impatient) && rank(other) < own_rank
            }
            target if waits_for_room(scene, person, them.subroom, target) => is_ahead,
            _ => is_ahead && crowd.walker(other).direction().dot(&offset) > 0.0,
        };
        leads && (is_across_seam || scene.sees(crowd.location(slot), crowd.location(other)))
    };
    // One of the first few usually leads, so they are not sorted.
    while let Some(first) = (0..near.len()).min_by_key(|&place| near[place].0) {
        let ((.., other), offset) = near.swap_remove(first);
        if is_leader(other, offset) {
            return Some(other);
        }
    }
    None
}

/// People with adult bodies go round those who wait in their area, since it may still have room.
fn is_in_area(scene: &Scene, person: &Person, position: Point) -> bool {
    scene.walking().outline() == Outline::Turning
        && person.goal.is_some_and(|goal| scene.project.goal(goal).polygon.contains(position))
}

/// People who turn sideways queue behind all in the room behind their door, but for those who come towards it.
fn waits_for_room(scene: &Scene, person: &Person, their_subroom: SubroomIndex, their_target: Target) -> bool {
    let is_behind = |door: DoorIndex| scene.building()[door].other_side(person.subroom) == Some(their_subroom);
    scene.walking().outline() == Outline::Turning
        && person.target.door().is_some_and(|door| is_behind(door) && their_target.door() != Some(door))
}

/// The stalled people from `slot` forwards, and their head: the first who is not stalled, has no leader, or comes again.
fn queue_from(crowd: &Crowd, slot: Slot, leaders: &HashMap<Slot, Option<Slot>>) -> (Vec<Slot>, Slot) {
    let mut followers = Vec::new();
    let mut head = slot;
    while crowd.person(head).track.status == Status::Stalled
        && !followers.contains(&head)
        && let Some(leader) = leaders[&head]
    {
        followers.push(head);
        head = leader;
    }
    (followers, head)
}

/// The status of a stalled person who heads a queue.
fn head_status(world: &World<'_>, slot: Slot, is_ring: bool) -> Status {
    // In a periodic corridor every queue is a ring.
    let queues = if is_ring { world.scene.periodic().is_on() } else { gives_way(world, slot) };
    // On its seam, somebody is at their target and has no direction in which to find a leader.
    if queues || world.scene.periodic().distance_to_seam(world.crowd.position(slot)) < ON_SEAM {
        return Status::Queues;
    }
    match hindrance(world, slot) {
        Hindrance::Others | Hindrance::Walls if may_free_themselves(world, slot) => Status::Queues,
        Hindrance::SomebodyStanding if waits_in_single_file(world, slot) => Status::Waits,
        hindrance => Status::Stuck(hindrance),
    }
}

/// People who turn sideways get past each other with no rule. They have longer for it, and longer still while they move.
/// Somebody who is just setting off from a long standstill needs no help either.
fn may_free_themselves(world: &World<'_>, slot: Slot) -> bool {
    let person = world.crowd.person(slot);
    let walker = world.crowd.walker(slot);
    let moves = person.track.speed > EDGING;
    let sets_off = walker.velocity().dot(&walker.direction()) > EDGING.into();
    let has_time = !has_halted_for(if moves { STUCK } else { GIVING_WAY }, &walker, person, world.clock);
    world.scene.walking().outline() == Outline::Turning && (has_time || sets_off)
}

/// In a seatway, people with adult bodies wait for somebody ahead who has yet to start. No rule could lead them past.
fn waits_in_single_file(world: &World<'_>, slot: Slot) -> bool {
    let World { scene, crowd, clock, .. } = *world;
    let walker = crowd.walker(slot);
    let Location { subroom, point } = crowd.location(slot);
    let aside = Vector::new(-walker.direction().y, walker.direction().x) * ROOM_TO_PASS;
    let has_room = [aside, -aside].into_iter().any(|step| is_walkable(scene, subroom, point, point + step));
    let mut will_start = false;
    world.visit_in_sight(slot, QUEUE_GAP, |other, offset| {
        will_start |= walker.direction().dot(&offset) > 0.0
            && crowd.walker(other).start >= clock.step()
            && !crowd.is_incapacitated(other);
    });
    scene.walking().outline() == Outline::Turning && !has_room && will_start
}

/// Whether the nearest person ahead is getting on, so that the two do not block each other.
fn gives_way(world: &World<'_>, slot: Slot) -> bool {
    let walker = world.crowd.walker(slot);
    let mut nearest = QUEUE_GAP;
    let mut moves = false;
    world.visit_in_sight(slot, QUEUE_GAP, |other, offset| {
        if walker.direction().dot(&offset) > 0.0 && offset.norm() < nearest {
            nearest = offset.norm();
            moves = world.crowd.person(other).track.status == Status::Moves;
        }
    });
    moves && !has_halted_for(GIVING_WAY, &walker, world.crowd.person(slot), world.clock)
}

/// What is in the way of somebody who has nobody to follow.
fn hindrance(world: &World<'_>, slot: Slot) -> Hindrance {
    let direction = world.crowd.walker(slot).direction();
    let mut hindrance = Hindrance::Walls;
    world.visit_in_sight(slot, QUEUE_GAP, |other, offset| {
        if direction.dot(&offset) <= 0.0 {
            return;
        }
        if world.crowd.person(other).track.status.is_meant_to_stand() {
            hindrance = Hindrance::SomebodyStanding;
        } else if hindrance == Hindrance::Walls {
            hindrance = Hindrance::Others;
        }
    });
    hindrance
}
