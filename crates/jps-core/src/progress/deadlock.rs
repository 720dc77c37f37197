//! The rule that frees people who block each other, or whom wall forces hold.
//!
//! The first of a queue that has not moved for seconds gets the right of way. They leave the model and edge along their
//! way, keeping right of whoever is in it. The longer that fails, the closer they squeeze past. Past somebody who is
//! meant to stand they go only where there is room for two bodies.

use std::collections::HashMap;

use jps_geometry::{Point, Vector};

use super::{Hindrance, Status};
use crate::clock::Clock;
use crate::crowd::{Crowd, FREED, Serial, Slot, Walker, narrow};
use crate::movement::{clearance, is_walkable};
use crate::neighbours::Grid;
use crate::record::Corrections;
use crate::scene::Scene;
use crate::steering;

/// The speed of somebody who edges past, in m/s.
const SPEED: f64 = 0.6;
/// They look so many seconds ahead, and so often.
const FORESIGHT: f64 = 0.1;
const RETHINK: f64 = 0.05;
/// The distance to others' centres at first, in metres, and how much less it is with each second that they are held up.
const FIRST_GAP: f64 = 0.35;
const SQUEEZE_RATE: f64 = 0.1;
/// The least distance to the centre of somebody who stands, and to a wall while passing them.
const STANDING_GAP: f64 = 0.45;
const SHOULDER: f64 = 0.15;
/// After so many seconds without headway they give up, and after as many more they try again.
const PERSISTENCE: f64 = 10.0;
const SIGHT: f64 = 1.0;

#[derive(Debug)]
struct Freed {
    serial: Serial,
    began: i32,
    /// The seconds in which they found no way to step.
    held_up: f64,
    keeps_right: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Deadlocks {
    freed: Vec<Freed>,
    gave_up: HashMap<Serial, i32>,
}

impl Deadlocks {
    /// Gives the right of way to these heads of queues.
    pub fn free(&mut self, scene: &Scene, crowd: &mut Crowd, heads: &[Slot], clock: &Clock, counts: &mut Corrections) {
        self.gave_up.retain(|_, step| clock.since(*step) < PERSISTENCE);
        for &slot in heads {
            let (mut walker, mut person) = (crowd.walker(slot), *crowd.person(slot));
            if !walker.has(FREED) && !self.gave_up.contains_key(&person.serial) {
                // They may have been pushed to where another way round is shorter.
                person.turn = None;
                steering::steer(scene, &mut walker, &mut person, || false);
                walker.set_flag(FREED, true);
                (walker.vx, walker.vy) = (0.0, 0.0);
                crowd.set(slot, &walker, person);
                self.freed.push(Freed { serial: person.serial, began: clock.step(), held_up: 0.0, keeps_right: true });
                match person.track.status {
                    Status::Stuck(Hindrance::SomebodyStanding) => counts.detour += 1,
                    _ => counts.deadlock += 1,
                }
            }
        }
    }

    /// Sets the velocity of those who have the right of way, and hands those who are through back to the model.
    pub fn guide(&mut self, scene: &Scene, crowd: &mut Crowd, grid: &Grid, clock: &Clock) {
        if !clock.strikes(RETHINK) {
            return;
        }
        self.freed.retain_mut(|freed| {
            let Some(slot) = crowd.slot_of(freed.serial) else { return false };
            let (mut walker, track) = (crowd.walker(slot), crowd.person(slot).track);
            let mut others = Vec::new();
            scene.visit_in_sight(crowd, grid, slot, SIGHT, |other, offset| {
                let (them, stands) = (crowd.walker(other), crowd.person(other).track.status.is_meant_to_stand());
                let gap = stands.then(|| STANDING_GAP.max(walker.radius() + them.radius()));
                others.push(Other {
                    offset,
                    gap,
                    is_against: stands || them.direction().dot(&walker.direction()) < 0.0,
                });
            });
            let is_opposed = others.iter().any(|other| other.is_against && other.offset.dot(&walker.direction()) > 0.0);
            let is_through = track.since > freed.began && !is_opposed || track.status.is_meant_to_stand();
            let gives_up = clock.since(freed.began.max(track.since)) > PERSISTENCE;
            if is_through || gives_up {
                walker.set_flag(FREED, false);
                self.gave_up.extend(gives_up.then_some((freed.serial, clock.step())));
            } else {
                let velocity = freed.velocity(scene, crowd, slot, &walker, &others, clock.rounded(RETHINK));
                (walker.vx, walker.vy) = narrow(velocity);
            }
            crowd.set_walker(slot, &walker);
            walker.has(FREED)
        });
    }
}

struct Other {
    offset: Vector,
    /// The distance to keep from somebody who is meant to stand.
    gap: Option<f64>,
    is_against: bool,
}

impl Freed {
    /// Along the desired direction, or as little aside of it as there is room for.
    fn velocity(
        &mut self,
        scene: &Scene,
        crowd: &Crowd,
        slot: Slot,
        walker: &Walker,
        others: &[Other],
        interval: f64,
    ) -> Vector {
        let (subroom, position, speed) =
            (crowd.person(slot).subroom, walker.position(), SPEED.min(walker.speed.into()));
        let forward = walker.direction().try_normalize(1e-9).unwrap_or_default();
        let passes_standing = others.iter().any(|other| other.gap.is_some_and(|gap| other.offset.norm() < gap + 0.1));
        let (gap, reach) = (FIRST_GAP - SQUEEZE_RATE * self.held_up, speed * FORESIGHT.max(interval));
        let wall = clearance(scene, subroom, position, if passes_standing { SHOULDER } else { (gap / 3.0).max(0.0) });
        let has_room = |step: Vector| {
            let (end, keeps_off): (Point, _) = (position + step, |other: &Other| {
                (other.offset - step).norm() >= other.gap.unwrap_or(gap).min(other.offset.norm())
            });
            others.iter().all(keeps_off)
                && clearance(scene, subroom, end, wall) >= wall - 1e-9
                && is_walkable(scene, subroom, position, end)
        };
        let widest = if passes_standing { 10 } else { 5 };
        for _ in 0..2 {
            let side = if self.keeps_right { -1.0 } else { 1.0 };
            let turned = |turns: u8| {
                let (sin, cos) = libm::sincos(side * f64::from(turns) * 15f64.to_radians());
                forward * cos + Vector::new(-forward.y, forward.x) * sin
            };
            if let Some((turns, direction)) =
                (0..=widest).map(|turns| (turns, turned(turns))).find(|(_, direction)| has_room(direction * reach))
            {
                self.held_up = (self.held_up + if turns > 3 { interval } else { -interval / 2.0 }).max(0.0);
                return direction * speed;
            }
            self.keeps_right = !self.keeps_right;
        }
        self.held_up += interval;
        Vector::zeros()
    }
}
