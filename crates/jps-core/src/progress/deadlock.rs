//! The rule that frees people who block each other, or whom wall forces hold.
//!
//! The first of a queue that has not moved for seconds gets the right of way. They leave the model and edge along their
//! way, keeping right of whoever is in it. The longer that fails, the closer they squeeze past. Past somebody who is
//! meant to stand they go only where there is room for two bodies.

use std::collections::HashMap;

use jps_geometry::Vector;

use super::dither::Dithering;
use crate::clock::Clock;
use crate::crowd::{Crowd, Hindrance, Location, RIGHT_OF_WAY, Serial, Slot, Status};
use crate::movement::{clearance, is_walkable};
use crate::neighbours::{HomeIndex, World};
use crate::scene::Scene;
use crate::steering;

/// The speed of somebody who edges past, in m/s.
const SPEED: f64 = 0.6;
/// They look so many seconds ahead, and so often.
const FORESIGHT: f64 = 0.1;
const RETHINK: f64 = 0.05;
/// They mind those within this distance, in metres.
const SIGHT: f64 = 1.0;
/// The distance to others' centres at first, in metres, and how much less it is with each second that they are held up.
const FIRST_GAP: f64 = 0.35;
const SQUEEZE_RATE: f64 = 0.1;
/// The least distance to the centre of somebody who stands, and to a wall while passing them, in metres.
const STANDING_GAP: f64 = 0.45;
const SHOULDER: f64 = 0.15;
/// They are passing somebody who stands while they are no farther than this beyond that distance.
const PASSING_MARGIN: f64 = 0.1;
/// They try to turn aside in steps of so many degrees. They take so many steps as a rule, and so many round somebody
/// who stands. With more than the last number they count as held up.
const TURN: f64 = 15.0;
const TURNS: u8 = 5;
const TURNS_ROUND_STANDING: u8 = 10;
const EASY_TURNS: u8 = 3;
/// After so many seconds without headway they give up, and after as many more they try again.
const PERSISTENCE: f64 = 10.0;

/// Somebody who has the right of way.
#[derive(Debug)]
struct Passer {
    serial: Serial,
    began: i32,
    /// The seconds in which they found no way to step.
    held_up: f64,
    keeps_right: bool,
}

/// Somebody near a [`Passer`].
struct Other {
    offset: Vector,
    /// The distance to keep from somebody who is meant to stand.
    gap: Option<f64>,
    /// Whether they stand, or go the other way.
    is_against: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Deadlocks {
    passers: Vec<Passer>,
    gave_up: HashMap<Serial, i32>,
    dithering: Dithering,
    /// How often the right of way was given in a deadlock, and to get round somebody who stands.
    pub resolved: u64,
    pub detours: u64,
}

impl Deadlocks {
    /// Gives the right of way to these heads of queues, and returns those who did not have it yet.
    pub fn free(&mut self, scene: &Scene, crowd: &mut Crowd, heads: &[Slot], clock: &Clock) -> Vec<Slot> {
        let mut freed = Vec::new();
        // It takes people who stand for good to hold somebody in a doorway, and those gather round refuges.
        if !scene.project.facilities.refuges.is_empty() {
            self.dithering.watch(crowd, clock);
        }
        self.gave_up.retain(|_, step| clock.since(*step) < PERSISTENCE);
        for &slot in heads {
            let serial = crowd.person(slot).serial;
            if crowd.walker(slot).has(RIGHT_OF_WAY) || self.gave_up.contains_key(&serial) {
                continue;
            }
            // They may have been pushed to where another way round is shorter.
            let person = crowd.person_mut(slot);
            person.set_target(person.target);
            steering::steer_slot(scene, crowd, slot);
            let mut walker = crowd.walker(slot);
            walker.set_flag(RIGHT_OF_WAY, true);
            walker.set_velocity(Vector::zeros());
            crowd.set_walker(slot, &walker);
            self.passers.push(Passer { serial, began: clock.step(), held_up: 0.0, keeps_right: true });
            match crowd.person(slot).track.status {
                Status::Stuck(Hindrance::SomebodyStanding) => self.detours += 1,
                _ => self.resolved += 1,
            }
            freed.push(slot);
        }
        freed
    }

    /// A behaviour moves somebody from now on.
    pub fn forget(&mut self, serial: Serial) {
        self.passers.retain(|passer| passer.serial != serial);
    }

    /// Sets the velocity of those who have the right of way, and hands those who are through back to the model.
    pub fn guide(&mut self, scene: &Scene, crowd: &mut Crowd, index: &HomeIndex, clock: &Clock) {
        if !clock.is_due(RETHINK) {
            return;
        }
        self.passers.retain_mut(|passer| {
            let Some(slot) = crowd.slot_of(passer.serial) else { return false };
            let mut walker = crowd.walker(slot);
            // A command has taken it from them.
            if !walker.has(RIGHT_OF_WAY) {
                return false;
            }
            let world = World { scene, crowd, index, clock };
            let track = crowd.person(slot).track;
            let others = others_near(&world, slot);
            let is_opposed = others.iter().any(|other| other.is_against && other.offset.dot(&walker.direction()) > 0.0);
            let is_through = track.since > passer.began && !is_opposed || track.status.is_meant_to_stand();
            let gives_up = clock.since(passer.began.max(track.since)) > PERSISTENCE;
            if gives_up {
                self.gave_up.insert(passer.serial, clock.step());
            }
            if is_through || gives_up {
                walker.set_flag(RIGHT_OF_WAY, false);
            } else {
                walker.set_velocity(passer.velocity(&world, slot, &others));
            }
            crowd.set_walker(slot, &walker);
            walker.has(RIGHT_OF_WAY)
        });
    }
}

fn others_near(world: &World<'_>, slot: Slot) -> Vec<Other> {
    let walker = world.crowd.walker(slot);
    let mut others = Vec::new();
    world.visit_in_sight(slot, SIGHT, |other, offset| {
        let them = world.crowd.walker(other);
        let stands = world.crowd.person(other).track.status.is_meant_to_stand();
        others.push(Other {
            offset,
            gap: stands.then_some(STANDING_GAP.max(walker.radius() + them.radius())),
            is_against: stands || them.direction().dot(&walker.direction()) < 0.0,
        });
    });
    others
}

impl Passer {
    /// Along the desired direction, or as little aside of it as there is room for.
    fn velocity(&mut self, world: &World<'_>, slot: Slot, others: &[Other]) -> Vector {
        let scene = world.scene;
        let walker = world.crowd.walker(slot);
        let Location { subroom, point: position } = world.crowd.location(slot);
        let interval = world.clock.rounded(RETHINK);
        let speed = SPEED.min(walker.speed.into());
        let reach = speed * FORESIGHT.max(interval);
        let forward = walker.direction().try_normalize(1e-9).unwrap_or_default();
        let passes_standing =
            others.iter().any(|other| other.gap.is_some_and(|gap| other.offset.norm() < gap + PASSING_MARGIN));
        let gap = FIRST_GAP - SQUEEZE_RATE * self.held_up;
        let wall = clearance(scene, subroom, position, if passes_standing { SHOULDER } else { (gap / 3.0).max(0.0) });
        let has_room = |step: Vector| {
            let end = position + step;
            let keeps_off =
                |other: &Other| (other.offset - step).norm() >= other.gap.unwrap_or(gap).min(other.offset.norm());
            others.iter().all(keeps_off)
                && clearance(scene, subroom, end, wall) >= wall - 1e-9
                && is_walkable(scene, subroom, position, end)
        };
        let most_turns = if passes_standing { TURNS_ROUND_STANDING } else { TURNS };
        for _ in 0..2 {
            let side = if self.keeps_right { -1.0 } else { 1.0 };
            for turns in 0..=most_turns {
                let (sin, cos) = libm::sincos(side * f64::from(turns) * TURN.to_radians());
                let direction = forward * cos + Vector::new(-forward.y, forward.x) * sin;
                if has_room(direction * reach) {
                    let change = if turns > EASY_TURNS { interval } else { -interval / 2.0 };
                    self.held_up = (self.held_up + change).max(0.0);
                    return direction * speed;
                }
            }
            self.keeps_right = !self.keeps_right;
        }
        self.held_up += interval;
        Vector::zeros()
    }
}
