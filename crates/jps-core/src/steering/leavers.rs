//! Keeping one's time gap to those who have just left.
//!
//! Whoever passes an exit is gone from the model at once, so the next in line would see a free way and rush after them.
//! An exit would then pass twice as many people as the same door between two rooms. With `<follow_through_exits>`,
//! people walk on out of sight, and those behind them are no faster than the spacing allows.

use jps_geometry::{DoorIndex, Point, Vector};

use crate::crowd::{Crowd, Slot, Walker};
use crate::neighbours::Grid;
use crate::scene::Scene;

/// Somebody who is through an exit.
#[derive(Debug)]
struct Leaver {
    exit: DoorIndex,
    position: Point,
    outward: Vector,
    speed: f64,
    desired_speed: f64,
    time_gap: f64,
    /// How much farther they can hold somebody up, in metres.
    reach: f64,
}

#[derive(Debug, Default)]
pub(crate) struct Wake {
    leavers: Vec<Leaver>,
    /// Who is held up in this step, with their own desired speed and the one that they have for now.
    held: Vec<(Slot, f32, f32)>,
}

impl Wake {
    pub fn add(&mut self, scene: &Scene, walker: &Walker, exit: DoorIndex) {
        let door = &scene.building()[exit];
        if scene.walking().follows_through_exits && door.is_exit() {
            let (desired_speed, time_gap) = (f64::from(walker.speed).max(0.1), f64::from(walker.time_gap));
            self.leavers.push(Leaver {
                exit,
                position: walker.position(),
                outward: -door.line_from(door.inside).left(),
                speed: walker.velocity().norm(),
                desired_speed,
                time_gap,
                reach: 2.0 * walker.radius() + time_gap * desired_speed,
            });
        }
    }

    /// Lowers the desired speed of those who follow, for the next step.
    pub fn hold(&mut self, scene: &Scene, crowd: &mut Crowd, grid: &Grid) {
        let step = scene.walking().step;
        for leaver in &mut self.leavers {
            let middle = leaver.position - leaver.outward * (leaver.reach + leaver.beyond(scene)) / 2.0;
            grid.within(crowd, middle, leaver.reach / 2.0 + 0.5, |slot, _| {
                if crowd.person(slot).target.door() == Some(leaver.exit) {
                    let walker = crowd.walker(slot);
                    self.held.extend(leaver.allows(&walker).map(|speed| (slot, walker.speed, speed)));
                }
            });
            leaver.speed += (leaver.desired_speed - leaver.speed) * (step / leaver.time_gap).min(1.0);
            leaver.position += leaver.outward * leaver.speed * step;
        }
        self.leavers.retain(|leaver| leaver.beyond(scene) < leaver.reach);
        for &(slot, _, allowed) in &self.held {
            let speed = &mut crowd.blocks[slot.block()].walkers.speed[slot.lane()];
            *speed = speed.min(allowed);
        }
    }

    /// Gives them their own desired speed back, unless steering has done so.
    pub fn release(&mut self, crowd: &mut Crowd) {
        for (slot, own, allowed) in self.held.drain(..) {
            let speed = &mut crowd.blocks[slot.block()].walkers.speed[slot.lane()];
            *speed = if *speed == allowed { own } else { *speed };
        }
    }
}

impl Leaver {
    fn beyond(&self, scene: &Scene) -> f64 {
        (self.position - scene.building()[self.exit].line.start).dot(&self.outward)
    }

    /// The speed that the spacing allows somebody in the same lane, if that is less than they want.
    fn allows(&self, walker: &Walker) -> Option<f32> {
        let (offset, diameter) = (self.position - walker.position(), 2.0 * walker.radius());
        let speed = ((offset.norm() - diameter).max(0.0) / f64::from(walker.time_gap)) as f32;
        (self.outward.perp(&offset).abs() <= diameter && speed < walker.speed).then_some(speed)
    }
}
