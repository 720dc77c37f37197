//! One round in which people look at the queues.

use jps_geometry::{MIN_GAP, Point, Segment, SubroomIndex};
use rayon::prelude::*;

use super::choice::{LaneChoice, Verdict};
use super::files::Files;
use super::onward::WaysOn;
use super::route::{self, Stop};
use crate::crowd::{Lane, Person, Post, Slot, Target, lanes};
use crate::neighbours::World;
use crate::project::{Group, Role};
use crate::routing::decision::{Cause, Decision};
use crate::routing::metric::Facts;
use crate::routing::tables::Tables;
use crate::scene::Scene;
use crate::simd::{LANES, prefetch};
use crate::steering::{Bend, DM_PER_METRE, depth_when_through};

/// Each person thinks in one of so many rounds, and half as often beyond each of these distances from their lane, in metres.
const ROUNDS: u32 = 4;
const FAR: [f64; 2] = [12.0, 24.0];
/// Somebody who is slower than this share of their desired speed is held up.
const HELD_UP: f32 = 0.5;
/// With fewer people walking in their subroom, people just take the shortest way.
const MIN_COMPANY: u32 = 3;
/// So many blocks are worth a thread, and what so many say fits in the cache.
const PER_THREAD: usize = 16;
const BLOCKS_AT_ONCE: usize = 1024;

/// Takes the round with this number. Returns those who have thought, with their target and their lane.
pub(in crate::routing) fn review(
    world: World<'_>,
    facts: Facts<'_>,
    tables: &mut Tables,
    ways_on: &mut WaysOn,
    round: u32,
) -> Vec<(Slot, Target, Option<Lane>)> {
    let crowd = world.crowd;
    let has_company = subrooms_with_company(world);
    let mut files = Files::default();
    let mut changes = Vec::new();
    let mut due = Vec::new();
    for first in (0..crowd.blocks.len()).step_by(BLOCKS_AT_ONCE) {
        let blocks = first..crowd.blocks.len().min(first + BLOCKS_AT_ONCE);
        let in_block = |block| headings(world, block, round, &has_company);
        let blocks: Vec<Vec<_>> = blocks.into_par_iter().with_min_len(PER_THREAD).map(in_block).collect();
        for (slot, heading) in blocks.into_iter().flatten() {
            let Some(Heading { subroom, lane, distance, is_held_up, post, is_due }) = heading else {
                changes.push((slot, crowd.person(slot).target, None));
                continue;
            };
            files.add(subroom, lane, distance, is_held_up, post);
            if is_due {
                due.push((slot, lane, distance));
            }
        }
    }
    files.sort();

    ways_on.start_round(tables);
    for (done, &(slot, lane, distance)) in due.iter().enumerate() {
        if let Some(&(later, ..)) = due.get(done + 2) {
            crowd.prefetch(later);
        }
        let person = crowd.person(slot);
        let decision = Decision::new(world, facts.beliefs, facts.queues, tables, slot, Cause::Time);
        match (LaneChoice { decision, files: &files, ways_on: ways_on.for_somebody() }).choose(lane) {
            Verdict::Stays(lane) => {
                let crowded_post = files.crowded_post(person.subroom, lane.opening);
                changes.push((slot, person.target, Some(Lane { crowded_post, ..lane })));
            }
            Verdict::Changes(offer) => {
                files.change(person.subroom, (lane, distance), (offer.lane, offer.distance));
                changes.push((slot, offer.target, Some(offer.lane)));
            }
        }
    }
    changes
}

/// The lane that somebody heads for.
struct Heading {
    subroom: SubroomIndex,
    lane: Lane,
    distance: f64,
    is_held_up: bool,
    /// The one that they come round.
    post: Option<Post>,
    /// Whether they think in this round.
    is_due: bool,
}

fn takes_part(World { scene, crowd, clock, .. }: World<'_>, slot: Slot) -> bool {
    let walkers = &crowd.blocks[slot.block()].walkers;
    let walks = walkers.start[slot.lane()] <= clock.step() && walkers.speed[slot.lane()] > 0.0;
    walks && minds_lanes(scene, crowd.person(slot))
}

fn subrooms_with_company(world: World<'_>) -> Vec<bool> {
    let mut company = vec![0; world.scene.building().subrooms().len()];
    for slot in world.crowd.slots() {
        let count = &mut company[world.index.subroom(slot).0 as usize];
        if *count < MIN_COMPANY && takes_part(world, slot) {
            *count += 1;
        }
    }
    company.into_iter().map(|count| count == MIN_COMPANY).collect()
}

/// Those of a block who head for a lane, or have just ceased to.
fn headings(world: World<'_>, number: usize, round: u32, has_company: &[bool]) -> Vec<(Slot, Option<Heading>)> {
    let World { scene, crowd, .. } = world;
    if let Some(next) = crowd.blocks.get(number + 1) {
        prefetch(&next.people);
    }
    let block = &crowd.blocks[number];
    let mut headings = Vec::with_capacity(LANES);
    for slot in lanes(block.present).map(|lane| Slot::new(number, lane)).filter(|&slot| takes_part(world, slot)) {
        let person = crowd.person(slot);
        let position = crowd.position(slot);
        let ahead = person.lane.and_then(|lane| Some((lane, distance_ahead(scene, person, position, lane)?)));
        let is_due = ahead.is_none_or(|(_, distance)| {
            let rounds = ROUNDS << FAR.iter().filter(|&&far| distance > far).count();
            person.serial.0.wrapping_add(round).is_multiple_of(rounds)
        });
        let mut found = ahead.filter(|(lane, _)| lane.is_followed || !is_due);
        if found.is_none() && has_company[person.subroom.0 as usize] {
            found = next_lane(scene, person, position);
        }
        if let Some((lane, distance)) = found {
            let is_held_up = person.track.speed < HELD_UP * block.walkers.speed[slot.lane()];
            let lanes = scene.lanes(person.subroom, lane.opening);
            let post = if Bend::widens(scene, &lanes) { Post::before(&lanes.line, position) } else { None };
            headings.push((slot, Some(Heading { subroom: person.subroom, lane, distance, is_held_up, post, is_due })));
        } else if person.lane.is_some() {
            headings.push((slot, None));
        }
    }
    headings
}

pub(in crate::routing) fn matter_to(scene: &Scene, group: &Group) -> bool {
    (scene.walking().has_lanes() || group.router.kind.minds_queues_in_sight) && !scene.periodic().is_on()
}

/// Whether somebody is one of those whom lanes are for: an adult who walks to a door or a goal.
fn minds_lanes(scene: &Scene, person: &Person) -> bool {
    matter_to(scene, scene.group(person))
        && matches!(person.target, Target::Door(_) | Target::Goal(_))
        && scene.role_of_target(person) != Some(Role::Bearing)
        && scene.profile(person).width() == MIN_GAP
}

/// The distance to a lane, unless somebody is through it.
fn distance_ahead(scene: &Scene, person: &Person, position: Point, lane: Lane) -> Option<f64> {
    let lanes = scene.lanes(person.subroom, lane.opening);
    (lanes.line.side(position) > -depth_when_through(lane) * lanes.width)
        .then(|| lanes.lane(lane.number).distance(position))
}

/// Somebody's lane in the next narrow place on their shortest way, and how far that is.
fn next_lane(scene: &Scene, person: &Person, position: Point) -> Option<(Lane, f64)> {
    let stops = route::stops(scene, person.subroom, position, person.target, scene.course(person).as_ref());
    let Stop { opening, point, .. } = route::bottleneck(scene, person.subroom, &stops)?;
    let lanes = scene.lanes(person.subroom, opening);
    let is_in_front = lanes.line.side(position) > 0.0;
    let number = lanes.nearest(if is_in_front { position } else { point });
    let mut lane = Lane::new(opening, number);
    // Round a bend, two gaps start at its corner. People keep their distance from it.
    let last = person.lane.filter(|last| last.opening != opening && is_in_front);
    if let Some(Segment { start, end }) = last.map(|last| scene.lanes(person.subroom, last.opening).line)
        && let Some(across) =
            [lanes.line, lanes.line.reversed()].into_iter().find(|line| [start, end].contains(&line.start))
    {
        let radius = (position - across.start).norm();
        let number = lanes.nearest(across.at(radius / lanes.width));
        lane = Lane { number, is_followed: true, standoff_dm: (radius * DM_PER_METRE) as u8, ..lane };
    }
    Some((lane, lanes.lane(lane.number).distance(position)))
}
