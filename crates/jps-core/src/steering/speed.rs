//! The desired speed. Nothing else sets it: it is a person's own speed, changed by each cause in turn.

use jps_fire::SpeedLaw;
use jps_geometry::{MIN_GAP, Point, Segment};

use crate::crowd::{Crowd, HELD, Location, Person, Serial, Slot, Target, Walker};
use crate::movement::clearance;
use crate::project::{Incline, Outline, Role};
use crate::scene::Scene;

/// How far people walk on a slope, and to the spot where they wait, before their speed is set anew, in metres.
const LEEWAY: f64 = 0.1;
/// A target that is less above or below somebody than this, in metres, is level with them.
const MIN_RISE: f64 = 0.001;
/// From this exponent on, the blend into a slope's speed is complete.
const FULL_BLEND: f64 = 20.0;
/// The factor on the time gap on a belt, and within so many metres of it. Its pace is steady, so people need less time
/// to react to each other.
const BELT_GAP: f32 = 0.6;
const BOARDING: f64 = 1.0;
/// On a stair, people stand this much farther apart, in metres. That leaves about a step free between them.
const STEP_GAP: f32 = 0.12;
/// People walk sideways at this share of their speed.
const SIDEWAYS_SHARE: f32 = 0.5;
/// People stand still when they are this near to the spot where they wait, in metres.
const SPOT_RADIUS: f64 = 0.25;
/// The speed at which they get there, in m/s. It is higher by 1 m/s for each metre before.
const SPOT_SPEED: f32 = 0.2;

/// The law by which smoke slows people, and its extinction where somebody is.
pub(super) type Smoke = Option<(SpeedLaw, f64)>;

#[inline]
pub(super) fn smoke_at(scene: &Scene, location: Location) -> Smoke {
    let fire = scene.project.fire().filter(|fire| fire.effects.slowing)?;
    Some((fire.effects.speed_law, scene.extinction(location)))
}

/// Sets the desired speed and the time gap of somebody who is bound for `target`. Returns how far these hold.
#[inline(always)]
pub(super) fn update(
    scene: &Scene,
    walker: &mut Walker,
    person: &Person,
    target: Option<&Segment>,
    smoke: Smoke,
) -> f64 {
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
    let mut step_gap = 0.0;

    let terrain = scene.project.terrain(person.subroom);
    if terrain.slopes() {
        leeway = LEEWAY;
    }
    let in_smoke = |speed: f64| smoke.map_or(speed, |(law, extinction)| law.speed(speed, extinction));
    let slope = slope(scene, person, position, target.middle());
    if let Some(on_ramp) = slope.as_ref().and_then(|slope| ramp_speed(scene, person, speed, slope.way)) {
        speed = in_smoke(on_ramp.into()) as f32;
    } else if let Some(Slope { way, share }) = slope {
        let own = if walks { in_smoke(own_speed(scene, person, way)) } else { 0.0 };
        speed = ((1.0 - share) * in_smoke(speed.into()) + share * (own + terrain.belt_speed)) as f32;
        step_gap = if terrain.has_steps { share as f32 * STEP_GAP } else { 0.0 };
        time_gap *= (1.0 + share * (scene.group(person).parameters.stair_gap - 1.0)) as f32;
    } else {
        speed = in_smoke(speed.into()) as f32;
    }
    if scene.walking().outline() == Outline::Turning
        && let Some(distance) = distance_to_belt(scene, person, position)
    {
        leeway = leeway.min((distance - BOARDING).max(LEEWAY));
        if distance < BOARDING {
            time_gap = BELT_GAP * f32::from(person.time_gap) / 1000.0;
            step_gap = 0.0;
        }
    }
    // A body that turns is slowed by its model.
    if person.squeezes && scene.walking().outline() != Outline::Turning {
        leeway = LEEWAY;
        if clearance(scene, person.subroom, position, MIN_GAP) < MIN_GAP / 2.0 {
            speed *= SIDEWAYS_SHARE;
        }
    }
    // Without a preset, people press on towards a place of a stage, as they do in JuPedSim 1.x.
    let stops_at_place = scene.walking().is_preset && scene.role_of_target(person) == Some(Role::Place);
    if stops_at_place || matches!(person.target, Target::Spot(..)) {
        let distance = target.distance(position) - SPOT_RADIUS;
        speed = if distance > 0.0 { speed.min(distance as f32 + SPOT_SPEED) } else { 0.0 };
        leeway = LEEWAY;
    }
    walker.speed = speed;
    walker.time_gap = time_gap;
    walker.step_gap = step_gap;
    leeway
}

/// How far somebody is from a running escalator, if they are on one or it lies behind their door.
fn distance_to_belt(scene: &Scene, person: &Person, position: Point) -> Option<f64> {
    let runs = |subroom| scene.project.terrain(subroom).belt_speed > 0.0;
    if runs(person.subroom) {
        return Some(0.0);
    }
    let door = &scene.building()[person.target.door()?];
    door.other_side(person.subroom).is_some_and(runs).then(|| door.line.distance(position))
}

/// The speed of somebody who has `speed` on the level, if they are on a ramp and do not take it as a stair.
fn ramp_speed(scene: &Scene, person: &Person, speed: f32, way: usize) -> Option<f32> {
    let terrain = scene.project.terrain(person.subroom);
    let group = scene.group(person);
    if terrain.has_steps || group.takes_ramps_as_stairs && group.mobility.ramp_speed.is_none() {
        return None;
    }
    let limit = group.mobility.ramp_speed.unwrap_or(f64::INFINITY);
    Some((f64::from(speed) * terrain.ramp_share(way == 1)).min(limit) as f32)
}

/// How fast somebody walks on their slope, apart from its belt.
fn own_speed(scene: &Scene, person: &Person, way: usize) -> f64 {
    let terrain = scene.project.terrain(person.subroom);
    let group = scene.group(person);
    let speed_on = |incline: Incline| f64::from(person.slope_speeds[incline as usize][way]) / 1000.0;
    let mut speed = speed_on(terrain.incline);
    // Nobody stands on an escalator that would not carry them.
    if speed == 0.0 && terrain.incline == Incline::Escalator && terrain.belt_speed == 0.0 {
        speed = if group.parameters.escalator_standing > 0.0 { speed_on(Incline::Stair) } else { 0.0 };
    }
    if group.climbs_along_slope {
        speed *= libm::cos(terrain.angle);
    }
    let Some(design) = &scene.walking().design else { return speed };
    let slope = scene.building()[person.subroom].plane.slope();
    speed.min(design.max_speed).min(if terrain.has_steps { design.stair_speed(slope) } else { f64::INFINITY })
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

/// Limits on some people's desired speed.
#[derive(Debug, Default)]
pub(crate) struct SpeedLimits {
    /// These hold for one step.
    limits: Vec<SpeedLimit>,
    /// The pace of each person's companions, which holds until it is replaced.
    pub companions: Vec<(Serial, f32)>,
}

#[derive(Debug)]
struct SpeedLimit {
    slot: Slot,
    unlimited: f32,
    limit: f32,
}

impl SpeedLimits {
    pub(super) fn add(&mut self, slot: Slot, walker: &Walker, limit: f32) {
        if limit < walker.speed {
            self.limits.push(SpeedLimit { slot, unlimited: walker.speed, limit });
        }
    }

    pub fn impose(&mut self, crowd: &mut Crowd) {
        for &(serial, limit) in &self.companions {
            let Some(slot) = crowd.slot_of(serial) else { continue };
            let unlimited = crowd.blocks[slot.block()].walkers.speed[slot.lane()];
            if limit < unlimited {
                self.limits.push(SpeedLimit { slot, unlimited, limit });
            }
        }
        for &SpeedLimit { slot, limit, .. } in &self.limits {
            let speed = &mut crowd.blocks[slot.block()].walkers.speed[slot.lane()];
            *speed = speed.min(limit);
        }
    }

    /// Gives people their desired speed back, unless steering has set it anew.
    pub fn lift(&mut self, crowd: &mut Crowd) {
        for SpeedLimit { slot, unlimited, limit } in self.limits.drain(..) {
            let speed = &mut crowd.blocks[slot.block()].walkers.speed[slot.lane()];
            if *speed == limit {
                *speed = unlimited;
            }
        }
    }
}
