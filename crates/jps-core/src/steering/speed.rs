//! The desired speed on stairs, ramps and escalators.

use jps_geometry::Point;

use crate::crowd::{Person, Walker};
use crate::scene::Scene;

/// How far people walk on a slope before their speed is set anew, in metres.
const LEEWAY: f64 = 0.1;

/// Sets the desired speed and the time gap of somebody who is bound for `target`, and returns how far these hold.
pub(super) fn set_speed(scene: &Scene, walker: &mut Walker, person: &Person, target: Point) -> f64 {
    let subroom = &scene.building()[person.subroom];
    let height = subroom.plane.height(walker.position());
    let rise = subroom.plane.height(target) - height;
    (walker.speed, walker.time_gap) = (walker.v0, f32::from(person.time_gap) / 1000.0);
    if rise.abs() < 0.001 {
        return if subroom.plane.slope() > 0.0 { LEEWAY } else { f64::INFINITY };
    }
    let (slope, way) = (scene.map.slope(person.subroom), usize::from(rise < 0.0));
    let parameters = &scene.group(person).parameters;
    let on_slope = f64::from(person.slope_speeds[slope.kind as usize][way]) / 1000.0 + slope.own_speed;
    // The speed blends from the level one after the slope's foot, and back before its head.
    let steepness = parameters.slope_blend[way] * slope.angle;
    let blend = |distance: f64| match steepness * distance * distance {
        20.0.. => 1.0,
        exponent => 2.0 / (1.0 + libm::exp(-exponent)) - 1.0,
    };
    let share = blend(height - slope.heights.0) * blend(slope.heights.1 - height);
    walker.speed = ((1.0 - share) * f64::from(walker.v0) + share * on_slope) as f32;
    walker.time_gap *= (1.0 + share * (parameters.stair_gap - 1.0)) as f32;
    LEEWAY
}
