//! What both forms of the generalised centrifugal force model share: the force's curve, and how people and walls push.

use fearless_simd::prelude::*;
use jps_geometry::{Point, Segment, Vector};

use crate::crowd::{Body, Pack, unit};
use crate::neighbours::Surroundings;
use crate::project::limits::Limit;
use crate::project::{Interaction, Model};
use crate::simd::{Floats, Xy, only, splat};

pub(super) const STRENGTH: Limit = Limit::from_to(0.0, 1000.0);
pub(super) const RANGE: Limit = Limit::from_to(0.01, 20.0);
pub(super) const BLEND: Limit = Limit::from_to(0.0, 10.0);

/// The effective distance around which the force levels off, in metres.
const CONTACT: f64 = 0.5;
/// Nobody pushes somebody who is slower than this, in m/s.
pub(super) const REST: f64 = 0.001;
/// Shorter walls exert no force.
/// Rounding must not decide for a wall that is drawn just so long.
const MIN_WALL: f64 = 0.1 - 1e-6;

#[derive(Clone, Debug)]
pub(super) struct Force {
    /// How hard the push is; ν in the paper.
    pub strength: f64,
    /// The largest push, which holds at contact; `dist_max`.
    max: f64,
    /// The distance between bodies at which the push ends, in metres; `disteff_max`.
    cutoff: f64,
    /// The width over which the curve is blended at both ends, in metres; `interpolation_width`.
    blend: f64,
    pub curve: Curve,
}

/// The curve's pieces, as the kernel takes them.
#[derive(Clone, Debug)]
pub(super) struct Curve {
    inner_from: f32,
    inner_to: f32,
    /// The inner cubic's constant, square and cubic coefficient, in the distance from `inner_from`.
    inner: [f32; 3],
    outer_from: f32,
    pub cutoff: f32,
    /// The outer cubic's square and cubic coefficient, in the distance to the cut-off.
    outer: [f32; 2],
}

impl Force {
    pub fn new(model: &Model, interaction: Interaction) -> Self {
        let value = |name| model.value(interaction, name);
        let max = value("dist_max");
        let cutoff = value("disteff_max");
        // The blend must have a width, and leave some of the curve.
        let blend = value("interpolation_width").clamp(1e-4, 0.99 * cutoff);
        Self { strength: value("nu"), max, cutoff, blend, curve: Curve::new(max, cutoff, blend) }
    }

    /// P(s): 1/s, blended into a constant at contact and into zero at the cut-off.
    fn curve(&self, s: f64) -> f64 {
        let s_a = CONTACT - self.blend;
        let s_b = CONTACT + self.blend;
        let s_c = self.cutoff - self.blend;
        match s {
            _ if s >= self.cutoff => 0.0,
            _ if s >= s_c => hermite(s, [s_c, self.cutoff], [1.0 / s_c, 0.0], [-1.0 / (s_c * s_c), 0.0]),
            _ if s >= s_b => 1.0 / s,
            _ if s > s_a => hermite(s, [s_a, s_b], [self.max / s_b, 1.0 / s_b], [0.0, -1.0 / (s_b * s_b)]),
            _ => self.max / s_b,
        }
    }
}

/// The cubic with these values and slopes at the two ends.
fn hermite(s: f64, ends: [f64; 2], values: [f64; 2], slopes: [f64; 2]) -> f64 {
    let length = ends[1] - ends[0];
    let u = (s - ends[0]) / length;
    let u2 = u * u;
    let u3 = u * u * u;
    (2.0 * u3 - 3.0 * u2 + 1.0) * values[0]
        + (3.0 * u2 - 2.0 * u3) * values[1]
        + (u3 - 2.0 * u2 + u) * length * slopes[0]
        + (u3 - u2) * length * slopes[1]
}

impl Curve {
    fn new(max: f64, cutoff: f64, blend: f64) -> Self {
        // A cubic that starts level at `from`, and reaches the value `to` with `slope` after `length`.
        let cubic = |from: f64, to: f64, slope: f64, length: f64| {
            let rise = (to - from) / length;
            [(3.0 * rise - slope) / length, (slope - 2.0 * rise) / (length * length)].map(|value| value as f32)
        };
        let near = CONTACT + blend;
        let far = cutoff - blend;
        let [square, cube] = cubic(max / near, 1.0 / near, -1.0 / (near * near), 2.0 * blend);
        Self {
            inner_from: (CONTACT - blend) as f32,
            inner_to: near as f32,
            inner: [(max / near) as f32, square, cube],
            outer_from: far as f32,
            cutoff: cutoff as f32,
            outer: cubic(0.0, 1.0 / far, 1.0 / (far * far), blend),
        }
    }

    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, s: Floats<S>) -> Floats<S> {
        let past = (s - self.inner_from).max(0.0);
        let short = (splat(simd, self.cutoff) - s).max(0.0);
        let inner = (past * self.inner[2] + self.inner[1]) * (past * past) + self.inner[0];
        let outer = (short * self.outer[1] + self.outer[0]) * (short * short);
        s.simd_ge(self.outer_from).select(outer, s.simd_ge(self.inner_to).select(s.recip(), inner))
    }
}

impl Force {
    /// The push of somebody at this `gap`, which each form of the model measures in its own way.
    pub fn push_by_person(&self, me: &Body, desired_speed: f64, other: &Body, gap: f64) -> Vector {
        let speed = me.velocity.norm();
        if speed < REST {
            return Vector::zeros();
        }
        let towards = unit(other.offset);
        let view = me.velocity.dot(&towards).max(0.0) / speed;
        let closing = (me.velocity - other.velocity).dot(&towards).max(0.0);
        -towards * view * (self.strength * desired_speed + closing).powi(2) * self.curve(gap)
    }

    pub fn push_by_wall(&self, me: &Body, desired_speed: f64, wall: &Segment) -> Vector {
        let nearest = wall.nearest(Point::origin()).coords;
        let towards = unit(nearest);
        let radius = me.radius(towards);
        let approach = me.velocity.dot(&towards);
        let gap = nearest.norm() - radius;
        let is_abreast = wall.vector().dot(&nearest).abs() <= 0.001;
        let is_moving_in = approach > 0.0 && me.velocity.amax() >= 0.001;
        if wall.length() < MIN_WALL || !is_abreast || !is_moving_in || gap >= self.cutoff {
            Vector::zeros()
        } else if gap <= CONTACT - self.blend + radius {
            -towards * self.max
        } else {
            let view = approach / me.velocity.norm();
            -towards * view * (self.strength * desired_speed + approach).powi(2) * self.curve(gap)
        }
    }

    #[inline(always)]
    pub fn push_by_walls<S: Simd>(&self, me: &Pack<S>, speed: Floats<S>, around: &Surroundings<'_, S>) -> Xy<S> {
        let simd = me.simd;
        let mut sum = me.zero();
        let is_moving = me.velocity.x.abs().max(me.velocity.y.abs()).simd_ge(0.001);
        let eagerness = me.speed * self.strength as f32;
        let per_speed = speed.max(0.001).recip();
        for wall in around.walls {
            let (offset, beyond_end) = wall.nearest(me);
            let is_abreast = (beyond_end * wall.full_length).simd_le(0.001);
            let acts = wall.acts_on(me) & is_abreast & is_moving & me.velocity.dot(offset).simd_gt(0.0);
            if wall.full_length < MIN_WALL as f32 || !acts.any_true() {
                continue;
            }
            let squared = offset.squared().max(1e-6);
            let inverse = squared.sqrt().recip();
            let towards = offset.times(inverse);
            let radius = me.shape.radius_times(offset, squared) * inverse;
            let approach = me.velocity.dot(towards);
            let gap = squared * inverse - radius;
            let push = eagerness + approach;
            let far = approach * per_speed * (push * push) * self.curve.at(simd, gap);
            let force = gap.simd_le(radius + self.curve.inner_from).select(splat(simd, self.max as f32), far);
            sum = sum.minus(towards.times(only::<S>(acts & gap.simd_lt(self.curve.cutoff), force)));
        }
        sum
    }
}
