//! Keeping one's time gap to those who have just left.
//!
//! Whoever passes an exit is gone from the model at once, so the next in line would see a free way and rush after them.
//! An exit would then pass twice as many people as the same door between two rooms. If the project asks for it,
//! people walk on out of sight, and those behind them are no faster than the spacing allows.

use jps_geometry::{DoorIndex, Point, Vector};
use rayon::prelude::*;

use super::speed::SpeedLimits;
use crate::crowd::{Body, Location, Slot, Walker};
use crate::model::{self, Following};
use crate::neighbours::World;
use crate::scene::Scene;

/// Somebody who was pushed out walks on at this speed at least, in m/s.
const MIN_SPEED: f64 = 0.1;
/// Followers are looked for this far beside a leaver's path, in metres.
const LANE_MARGIN: f64 = 0.5;
/// So many leavers are worth a thread.
const PER_THREAD: usize = 16;

/// Somebody who is through an exit.
#[derive(Debug)]
struct Leaver {
    exit: DoorIndex,
    position: Point,
    outward: Vector,
    speed: f64,
    desired_speed: f64,
    time_gap: f64,
    /// Half of their depth and of their width.
    axes: [f64; 2],
    /// How much farther they can hold somebody up, in metres.
    reach: f64,
}

#[derive(Debug)]
pub(crate) struct Leavers {
    people: Vec<Leaver>,
    rule: Box<dyn Following>,
}

impl Leavers {
    pub fn new(scene: &Scene) -> Self {
        Self { people: Vec::new(), rule: model::following(&scene.walking().model) }
    }

    pub fn add(&mut self, scene: &Scene, walker: &Walker, exit: DoorIndex) {
        let door = &scene.building()[exit];
        if scene.walking().follows_through_exits && door.is_exit() {
            let desired_speed = f64::from(walker.speed).max(MIN_SPEED);
            let time_gap = f64::from(walker.time_gap);
            self.people.push(Leaver {
                exit,
                position: walker.position(),
                outward: -door.line_from(door.inside).left(),
                speed: walker.velocity().norm(),
                desired_speed,
                time_gap,
                axes: Body::new(walker, scene.walking().outline(), Vector::zeros()).axes,
                reach: 2.0 * walker.radius() + time_gap * desired_speed,
            });
        }
    }

    /// Limits the speed of those who follow, and takes the leavers through the next step.
    pub fn walk_on(&mut self, world: &World<'_>, limits: &mut SpeedLimits) {
        if self.people.is_empty() {
            return;
        }
        let scene = world.scene;
        let step = scene.walking().step;
        let followers = |leavers: &[Leaver]| {
            let mut followers = Vec::new();
            leavers.iter().for_each(|leaver| leaver.hold_up(world, &*self.rule, &mut followers));
            followers
        };
        let parts: Vec<_> = if self.people.len() < 2 * PER_THREAD {
            vec![followers(&self.people)]
        } else {
            self.people.par_chunks(PER_THREAD).map(followers).collect()
        };
        for (slot, limit) in parts.into_iter().flatten() {
            limits.add(slot, &world.crowd.walker(slot), limit);
        }
        for leaver in &mut self.people {
            leaver.speed += (leaver.desired_speed - leaver.speed) * (step / leaver.time_gap).min(1.0);
            leaver.position += leaver.outward * leaver.speed * step;
        }
        self.people.retain(|leaver| leaver.beyond(scene) < leaver.reach);
    }
}

impl Leaver {
    /// Lists those whom they slow down, with the speed that is left to them.
    fn hold_up(&self, world: &World<'_>, rule: &dyn Following, followers: &mut Vec<(Slot, f32)>) {
        let World { scene, crowd, .. } = *world;
        let middle = self.position - self.outward * (self.reach + self.beyond(scene)) / 2.0;
        let before_exit = Location { subroom: scene.building()[self.exit].inside, point: middle };
        world.visit_in_subroom(before_exit, self.reach / 2.0 + LANE_MARGIN, |slot, _| {
            if crowd.person(slot).target.door() == Some(self.exit) {
                let walker = crowd.walker(slot);
                let limit = rule.speed_behind(&walker, &self.seen_by(&walker)) as f32;
                if limit < walker.speed {
                    followers.push((slot, limit));
                }
            }
        });
    }

    /// How far they are from the exit.
    fn beyond(&self, scene: &Scene) -> f64 {
        (self.position - scene.building()[self.exit].line.start).dot(&self.outward)
    }

    fn seen_by(&self, walker: &Walker) -> Body {
        Body {
            offset: self.position - walker.position(),
            velocity: self.outward * self.speed,
            heading: self.outward,
            wanted: self.outward,
            target: 0,
            axes: self.axes,
        }
    }
}
