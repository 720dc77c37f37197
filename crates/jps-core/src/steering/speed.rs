//! The desired speed. Nothing else sets it: it is a person's own speed, changed by each cause in turn.

use jps_geometry::{MIN_GAP, Point, Segment};

use crate::crowd::{Crowd, HELD, Person, Slot, Target, Walker};
use crate::movement::clearance;
use crate::scene::Scene;

/// How far people walk on a slope, and to the spot where they wait, before their speed is set anew, in metres.
const LEEWAY: f64 = 0.1;
/// A target that is less above or below somebody than this, in metres, is level with them.
const MIN_RISE: f64 = 0.001;
/// From this exponent on, the blend into a slope's speed is complete.
const FULL_BLEND: f64 = 20.0;
/// People walk sideways at this share of their speed.
const SIDEWAYS_SHARE: f32 = 0.5;
/// People stand still when they are this near to the spot where they wait, in metres.
const SPOT_RADIUS: f64 = 0.25;
/// The speed at which they get there, in m/s. It is higher by 1 m/s for each metre before.
const SPOT_SPEED: f32 = 0.2;

/// Sets the desired speed and the time gap of somebody who is bound for `target`. Returns how far these hold.
pub(super) fn update(scene: &Scene, walker: &mut Walker, person: &Person, target: Option<&Segment>) -> f64 {
    let Some(target) = target else {
        walker.speed = 0.0;
        return f64::INFINITY;
    };
    let position = walker.position();
    let mut leeway = f64::INFINITY;
    // Being held takes away a person's own speed. A belt still carries them.
    let walks = !walker.has(HELD);
    let mut speed = if walks { walker.v0 } else { 0.0 };
    let mut time_gap = f32::from(person.time_gap) / 1000.0;

    let terrain = scene.project.terrain(person.subroom);
    if terrain.slopes() {
        leeway = LEEWAY;
    }
    if let Some(Slope { way, share }) = slope(scene, person, position, target.middle()) {
        let own = if walks { f64::from(person.slope_speeds[terrain.incline as usize][way]) / 1000.0 } else { 0.0 };
        speed = ((1.0 - share) * f64::from(speed) + share * (own + terrain.belt_speed)) as f32;
        time_gap *= (1.0 + share * (scene.group(person).parameters.stair_gap - 1.0)) as f32;
    }
    if person.squeezes {
        leeway = LEEWAY;
        if clearance(scene, person.subroom, position, MIN_GAP) < MIN_GAP / 2.0 {
            speed *= SIDEWAYS_SHARE;
        }
    }
    if matches!(person.target, Target::Spot(..)) {
        let distance = target.distance(position) - SPOT_RADIUS;
        speed = if distance > 0.0 { speed.min(distance as f32 + SPOT_SPEED) } else { 0.0 };
        leeway = LEEWAY;
    }
    walker.speed = speed;
    walker.time_gap = time_gap;
    leeway
}

struct Slope {
    /// 0 is up, and 1 down.
    way: usize,
    /// How much the slope's speed counts: it blends from the level one after the foot, and back before the head.
    share: f64,
}

fn slope(scene: &Scene, person: &Person, position: Point, target: Point) -> Option<Slope> {
    let plane = &scene.building()[person.subroom].plane;
    let height = plane.height(position);
    let rise = plane.height(target) - height;
    if rise.abs() < MIN_RISE {
        return None;
    }
    let terrain = scene.project.terrain(person.subroom);
    let way = usize::from(rise < 0.0);
    let steepness = scene.group(person).parameters.slope_blend[way] * terrain.angle;
    let blend = |distance: f64| match steepness * distance * distance {
        FULL_BLEND.. => 1.0,
        exponent => 2.0 / (1.0 + libm::exp(-exponent)) - 1.0,
    };
    let (low, high) = terrain.heights;
    Some(Slope { way, share: blend(height - low) * blend(high - height) })
}

/// Limits on some people's desired speed that hold for one step.
#[derive(Debug, Default)]
pub(crate) struct SpeedLimits(Vec<SpeedLimit>);

#[derive(Debug)]
struct SpeedLimit {
    slot: Slot,
    unlimited: f32,
    limit: f32,
}

impl SpeedLimits {
    pub(super) fn add(&mut self, slot: Slot, walker: &Walker, limit: f32) {
        if limit < walker.speed {
            self.0.push(SpeedLimit { slot, unlimited: walker.speed, limit });
        }
    }

    pub fn impose(&self, crowd: &mut Crowd) {
        for &SpeedLimit { slot, limit, .. } in &self.0 {
            let speed = &mut crowd.blocks[slot.block()].walkers.speed[slot.lane()];
            *speed = speed.min(limit);
        }
    }

    /// Gives people their desired speed back, unless steering has set it anew.
    pub fn lift(&mut self, crowd: &mut Crowd) {
        for SpeedLimit { slot, unlimited, limit } in self.0.drain(..) {
            let speed = &mut crowd.blocks[slot.block()].walkers.speed[slot.lane()];
            if *speed == limit {
                *speed = unlimited;
            }
        }
    }
}
