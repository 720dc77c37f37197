//! Bringing one person to safety.

use super::trail::Trail;
use crate::behaviour::change::{Change, Note};
use crate::behaviour::free_spot::STANDING;
use crate::behaviour::interface::{has_room, wait_here};
use crate::crowd::{Awaited, Location, Place, Serial, Slot, Target};
use crate::neighbours::World;
use crate::project::Role;
use crate::random::{Purpose, Stream};
use crate::steering;

/// A helper has come when the gap between the two bodies is under the first distance, or under the second if they can
/// get no nearer, in metres.
const AT_HAND: f64 = 0.4;
const NEAR: f64 = 1.2;
/// A helper's goal follows whom they are to fetch once that one has gone so many metres.
const OUT_OF_DATE: f64 = 0.75;
/// In metres: from the back of a body to its first helper, between two helpers, and from its centre to all in a lift.
const HANDLE: f64 = 0.15;
const BETWEEN_HELPERS: f64 = 0.35;
const IN_LIFT: f64 = 0.3;
/// Somebody is at their place in a refuge within this distance, in metres. Helpers try to get them there until they have
/// made no headway for so many seconds.
const PARKED: f64 = 0.05;
const TRYING: f64 = 20.0;
/// A helper waits at most so many seconds for room to let go. A bed that has backed over their spot never makes any.
const WAIT_FOR_ROOM: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Phase {
    Gathering,
    /// Until this time.
    Preparing(f64),
    Moving,
    HandingOver(f64),
}

#[derive(Debug)]
pub(super) struct Job {
    pub client: Serial,
    /// The place in the project's list of the client's own group.
    pub group: usize,
    pub helpers: Vec<Helper>,
    pub phase: Phase,
}

#[derive(Debug)]
pub(super) struct Helper {
    pub serial: Serial,
    /// Where they have been sent to.
    sent_to: Option<Location>,
    /// Set once they have come. From then on they are a part of the client's body.
    trail: Option<Trail>,
}

impl Helper {
    pub fn new(serial: Serial) -> Self {
        Self { serial, sent_to: None, trail: None }
    }

    /// Their slot while they are on their way to the client.
    pub fn on_the_way(&self, world: &World<'_>) -> Option<Slot> {
        self.sent_to.and(world.crowd.slot_of(self.serial))
    }

    fn send(&mut self, to: Location, changes: &mut Vec<Change>) {
        self.sent_to = Some(to);
        changes.push(Change::Steer(self.serial, Role::Place, to));
    }

    pub fn has_come(&self) -> bool {
        self.trail.is_some()
    }
}

impl Job {
    /// Sends the helpers to the client, and takes up those who are there.
    pub fn gather(&mut self, world: &World<'_>, changes: &mut Vec<Change>) {
        let World { scene, crowd, clock, .. } = *world;
        let Some(client) = crowd.slot_of(self.client) else { return };
        let there = crowd.location(client);
        for helper in &mut self.helpers {
            let Some(slot) = crowd.slot_of(helper.serial) else { continue };
            let here = crowd.location(slot);
            let gap = (there.point - here.point).norm() - crowd.walker(client).radius() - crowd.walker(slot).radius();
            let has_started = crowd.walker(slot).start <= clock.step();
            let stands = helper.sent_to.is_some() && crowd.person(slot).track.speed < STANDING;
            let is_stale =
                |goal: Location| goal.subroom != there.subroom || (goal.point - there.point).norm() > OUT_OF_DATE;
            if has_started
                && gap < if stands { NEAR } else { AT_HAND }
                && let Some(trail) = Trail::new(scene, here, there)
            {
                helper.trail = Some(trail);
                changes.push(Change::TakeUp(helper.serial));
                changes.push(Change::Note(Note::Joined { helper: helper.serial, client: self.client }));
            } else if helper.sent_to.is_none_or(is_stale) {
                helper.send(there, changes);
            }
        }
        let mobility = &scene.project.groups[self.group].mobility;
        let come = self.helpers.iter().filter(|helper| helper.has_come()).count();
        if come > 0 && !matches!(crowd.person(client).target, Target::Spot(..)) {
            changes.push(wait_here(world, client, Awaited::Helpers));
        }
        if come == mobility.helpers {
            let mut random = Stream::new(scene.project.seed, Purpose::Preparation, [self.client.0.into(), 0]);
            self.phase = Phase::Preparing(clock.now() + mobility.preparation_time.draw(&mut random));
        }
    }

    /// Sends the helper who has just joined to the client.
    pub fn send_newest(&mut self, World { crowd, .. }: &World<'_>, changes: &mut Vec<Change>) {
        if let Some((helper, client)) = self.helpers.last_mut().zip(crowd.slot_of(self.client)) {
            helper.send(crowd.location(client), changes);
        }
    }

    /// Leaves the client to wait for a new team, if a helper of this one is incapacitated. Tells whether it has.
    pub fn break_off_if_short(&mut self, world: &World<'_>, changes: &mut Vec<Change>) -> bool {
        let World { scene, crowd, clock, .. } = *world;
        let is_short = matches!(self.phase, Phase::Preparing(_) | Phase::Moving)
            && self.helpers.iter().any(|helper| crowd.anybody(helper.serial).is_none());
        let Some(client) = crowd.slot_of(self.client).filter(|_| is_short) else { return false };
        changes.push(Change::Regroup(self.client, self.group));
        changes.push(Change::Retarget(self.client, scene.project.groups[self.group].goal));
        changes.push(wait_here(world, client, Awaited::Helpers));
        self.phase = Phase::HandingOver(clock.now());
        true
    }

    /// Returns the helpers who are free again.
    pub fn step(&mut self, world: &World<'_>, changes: &mut Vec<Change>) -> Vec<Serial> {
        let World { scene, crowd, clock, .. } = *world;
        let group = &scene.project.groups[self.group];
        let client = crowd.slot_of(self.client);
        let place = scene.place_of(crowd, self.client);
        self.follow(world, place, changes);
        let handover = Phase::HandingOver(clock.now() + group.mobility.handover_time);
        match self.phase {
            Phase::HandingOver(until) if clock.has_reached(until) => return self.let_go(world, until, changes),
            Phase::HandingOver(_) => {}
            Phase::Moving if place.is_none() => self.phase = handover,
            _ if place.is_none() => self.phase = Phase::HandingOver(clock.now()),
            Phase::Preparing(until) if clock.has_reached(until) => {
                changes.extend(group.with_helpers.map(|assisted| Change::Regroup(self.client, assisted)));
                changes.push(Change::Retarget(self.client, group.goal));
                self.phase = Phase::Moving;
            }
            Phase::Moving if client.is_some_and(|slot| is_parked(world, slot)) => {
                changes.push(Change::Regroup(self.client, self.group));
                self.phase = handover;
            }
            _ => {}
        }
        Vec::new()
    }

    /// Moves the helpers who have come along behind the `client`, if that one is still in the building.
    fn follow(&mut self, world: &World<'_>, client: Option<Place>, changes: &mut Vec<Change>) {
        let group = &world.scene.project.groups[self.group];
        let back = group.own_size.map_or(group.parameters.amin.mean, |[_, length]| length / 2.0) + HANDLE;
        for (before, helper) in self.helpers.iter_mut().enumerate() {
            let Some(trail) = &mut helper.trail else { continue };
            let was = trail.place();
            client.into_iter().for_each(|place| trail.extend(place));
            let gap = match client {
                // Nobody is put down in a lift.
                _ if was.is_in_lift && matches!(self.phase, Phase::HandingOver(_)) => 0.0,
                Some(place) if place.is_in_lift => IN_LIFT,
                _ => back + before as f64 * BETWEEN_HELPERS,
            };
            trail.advance(gap, world.scene.walking().step);
            let place = match (trail.place(), client) {
                (own, Some(client)) if own.is_in_lift => {
                    let subroom = if client.is_in_lift { client.location.subroom } else { own.location.subroom };
                    Place { location: Location { subroom, ..own.location }, height: client.height, ..own }
                }
                (own, _) => own,
            };
            changes.push(Change::Carry(helper.serial, place));
        }
    }

    /// Puts down one helper for whom there is room, and lets go those who have not come yet.
    fn let_go(&mut self, world: &World<'_>, since: f64, changes: &mut Vec<Change>) -> Vec<Serial> {
        let World { scene, crowd, clock, .. } = *world;
        let mut has_put_down = false;
        let is_free = |helper: &mut Helper| {
            let (Some(trail), Some(rider)) = (&helper.trail, crowd.riders.get(&helper.serial)) else { return true };
            let Place { location, is_in_lift, .. } = trail.place();
            let waited = clock.now() - since;
            let must_wait = waited < WAIT_FOR_ROOM && !has_room(world, location, rider.walker.amin.into(), waited);
            if has_put_down || is_in_lift || must_wait {
                return false;
            }
            has_put_down = true;
            changes.push(Change::PutDown(helper.serial, location));
            true
        };
        let free: Vec<Serial> = self.helpers.extract_if(.., is_free).map(|helper| helper.serial).collect();
        for &serial in &free {
            changes.extend(crowd.anybody(serial).map(|person| Change::Retarget(serial, scene.group(person).goal)));
        }
        free
    }
}

/// Whether somebody has come to rest in a refuge: at their place, or as near to it as they can get.
fn is_parked(World { scene, crowd, clock, .. }: &World<'_>, slot: Slot) -> bool {
    let person = crowd.person(slot);
    let position = crowd.position(slot);
    let is_in = || scene.project.facilities.refuge_at(person.subroom, position).is_some();
    matches!(person.target, Target::Spot(_, Awaited::Rescue))
        && person.track.speed < STANDING
        && (steering::remaining(scene, person, position) < PARKED
            || clock.since(person.track.since) > TRYING && is_in())
}
