//! Model 1, the generalised centrifugal force model (Chraibi, Seyfried and Schadschneider 2010).

use fearless_simd::prelude::*;
use jps_geometry::{Point, Segment, Vector};

use super::operational::{Motion, Operational, Situation};
use crate::crowd::{Body, Extremes, Motions, Pack, Shape, unit};
use crate::neighbours::{Reach, Surroundings};
use crate::project::Interaction::{People, Walls};
use crate::project::limits::Limit;
use crate::project::{BodyKind, Fitted, Interaction, JamSpeed, Model, ModelKind, ModelParameter, Parameters, Preset};
use crate::random::Normal;
use crate::simd::{Floats, Xy, only, splat};

const KIND: ModelKind = ModelKind {
    id: 1,
    name: "gcfm",
    title: "GCFM",
    // Each with its range, its classic value and that of the preset.
    parameters: &[
        ModelParameter::people("nu", Limit::from_to(0.0, 1000.0), 0.4, 1.246),
        ModelParameter::people("dist_max", Limit::from_to(0.0, 1000.0), 3.0, 21.916),
        ModelParameter::people("disteff_max", Limit::from_to(0.01, 20.0), 2.0, 0.45),
        ModelParameter::people("interpolation_width", Limit::from_to(0.0, 10.0), 0.1, 0.144),
        ModelParameter::walls("nu", Limit::from_to(0.0, 1000.0), 0.2, 0.2),
        ModelParameter::walls("dist_max", Limit::from_to(0.0, 1000.0), 3.0, 1.123),
        ModelParameter::walls("disteff_max", Limit::from_to(0.01, 20.0), 2.0, 2.0),
        ModelParameter::walls("interpolation_width", Limit::from_to(0.0, 10.0), 0.1, 0.1),
    ],
    fitted: &[
        Fitted::Model(People, "nu", [0.5, 1.3]),
        Fitted::Model(People, "dist_max", [10.0, 50.0]),
        Fitted::Model(People, "disteff_max", [0.3, 0.8]),
        Fitted::Model(People, "interpolation_width", [0.08, 0.3]),
        Fitted::Model(Walls, "dist_max", [0.5, 2.5]),
        Fitted::Person(&[Parameters::amin], [0.05, 0.15]),
        Fitted::Person(&[Parameters::atau], [0.03, 0.25]),
        Fitted::Person(&[Parameters::bmax, Parameters::bmin], [0.05, 0.12]),
        Fitted::Person(&[Parameters::tau], [0.45, 0.8]),
    ],
    unused: &[],
    has_inertia: true,
    bodies: BodyKind::Elastic,
    jam_speed: JamSpeed::Fixed(0.1),
    max_step: 0.05,
    preset: Preset {
        too_fast: Some("its people are too fast in dense crowds, at exits and down stairs"),
        step: 0.01,
        follows_through_exits: false,
        people: Parameters {
            amin: Normal::exactly(0.082),
            atau: Normal::exactly(0.041),
            bmin: Normal::exactly(0.053),
            bmax: Normal::exactly(0.053),
            tau: Normal::exactly(0.616),
            ..Parameters::MEASURED
        },
    },
};

/// The effective distance around which the force levels off, in metres.
const CONTACT: f64 = 0.5;
/// Shorter walls exert no force.
/// Rounding must not decide for a wall that is drawn just so long.
const MIN_WALL: f64 = 0.1 - 1e-6;

#[derive(Clone, Debug)]
pub(crate) struct Gcfm {
    people: Force,
    walls: Force,
}

#[derive(Clone, Debug)]
struct Force {
    /// How hard the push is; ν in the paper.
    strength: f64,
    /// The largest push, which holds at contact; `dist_max`.
    max: f64,
    /// The distance between bodies at which the push ends, in metres; `disteff_max`.
    cutoff: f64,
    /// The width over which the curve is blended at both ends, in metres; `interpolation_width`.
    blend: f64,
    curve: Curve,
}

/// The curve's pieces, as the kernel takes them.
#[derive(Clone, Debug)]
struct Curve {
    inner_from: f32,
    inner_to: f32,
    /// The inner cubic's constant, square and cubic coefficient, in the distance from `inner_from`.
    inner: [f32; 3],
    outer_from: f32,
    cutoff: f32,
    /// The outer cubic's square and cubic coefficient, in the distance to the cut-off.
    outer: [f32; 2],
}

impl Force {
    fn new(model: &Model, interaction: Interaction) -> Self {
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
    fn at<S: Simd>(&self, simd: S, s: Floats<S>) -> Floats<S> {
        let past = (s - self.inner_from).max(0.0);
        let short = (splat(simd, self.cutoff) - s).max(0.0);
        let inner = (past * self.inner[2] + self.inner[1]) * (past * past) + self.inner[0];
        let outer = (short * self.outer[1] + self.outer[0]) * (short * short);
        s.simd_ge(self.outer_from).select(outer, s.simd_ge(self.inner_to).select(s.recip(), inner))
    }
}

impl Gcfm {
    fn push_by_person(&self, me: &Body, desired_speed: f64, other: &Body) -> Vector {
        let towards = unit(other.offset);
        let speed = me.velocity.norm();
        let view = me.velocity.dot(&towards).max(0.0) / speed;
        if speed < 0.001 || view < 0.001 {
            return Vector::zeros();
        }
        let gap = other.offset.norm() - me.radius(towards) - other.radius(-towards);
        let closing = (me.velocity - other.velocity).dot(&towards).max(0.0);
        -towards * view * (self.people.strength * desired_speed + closing).powi(2) * self.people.curve(gap)
    }

    fn push_by_wall(&self, me: &Body, desired_speed: f64, wall: &Segment) -> Vector {
        let nearest = wall.nearest(Point::origin()).coords;
        let towards = unit(nearest);
        let radius = me.radius(towards);
        let approach = me.velocity.dot(&towards);
        let gap = nearest.norm() - radius;
        let is_abreast = wall.vector().dot(&nearest).abs() <= 0.001;
        let is_moving_in = approach > 0.0 && me.velocity.amax() >= 0.001;
        if wall.length() < MIN_WALL || !is_abreast || !is_moving_in || gap >= self.walls.cutoff {
            Vector::zeros()
        } else if gap <= CONTACT - self.walls.blend + radius {
            -towards * self.walls.max
        } else {
            let view = approach / me.velocity.norm();
            -towards * view * (self.walls.strength * desired_speed + approach).powi(2) * self.walls.curve(gap)
        }
    }

    #[inline(always)]
    fn push_by_people<S: Simd>(&self, me: &Pack<S>, speed: Floats<S>, around: &mut Surroundings<'_, S>) -> Xy<S> {
        let simd = me.simd;
        let bodies = around.bodies;
        let mut sum = me.zero();
        let eagerness = me.speed * self.people.strength as f32;
        let least_approach = speed * 0.001;
        for (other, terms) in around.people() {
            let body = &bodies[other.slot.block()];
            let lane = other.slot.lane();
            let offset = other.offset_from(me);
            let squared = offset.squared().max(1e-6);
            // The three roots do not wait for each other.
            let inverse = squared.sqrt().recip();
            let radii =
                me.shape.radius_times(offset, squared) + Shape::of(simd, body, lane).radius_times(offset, squared);
            let closing = me.velocity.minus(Xy::splat(simd, body.vx[lane], body.vy[lane])).dot(offset).max(0.0);
            let approach = me.velocity.dot(offset) * inverse;
            let push = eagerness + closing * inverse;
            let acts = other.acts_on(me) & approach.simd_ge(least_approach);
            let weight = offset.times(only::<S>(acts, approach * inverse * (push * push)));
            *terms = (weight, (squared - radii) * inverse);
        }
        for &(weight, gap) in &*around.terms {
            sum = sum.plus(weight.times(self.people.curve.at(simd, gap)));
        }
        sum.times(only::<S>(speed.simd_ge(0.001), -speed.recip()))
    }

    #[inline(always)]
    fn push_by_walls<S: Simd>(&self, me: &Pack<S>, speed: Floats<S>, around: &Surroundings<'_, S>) -> Xy<S> {
        let simd = me.simd;
        let mut sum = me.zero();
        let is_moving = me.velocity.x.abs().max(me.velocity.y.abs()).simd_ge(0.001);
        let eagerness = me.speed * self.walls.strength as f32;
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
            let far = approach * per_speed * (push * push) * self.walls.curve.at(simd, gap);
            let force =
                gap.simd_le(radius + self.walls.curve.inner_from).select(splat(simd, self.walls.max as f32), far);
            sum = sum.minus(towards.times(only::<S>(acts & gap.simd_lt(self.walls.curve.cutoff), force)));
        }
        sum
    }
}

impl Operational for Gcfm {
    const KIND: &'static ModelKind = &KIND;
    const MAX_RETREAT: Option<f32> = Some(0.0);
    const SMOOTHS_AFTER_LINES: bool = false;

    fn new(model: &Model) -> Self {
        Self { people: Force::new(model, People), walls: Force::new(model, Walls) }
    }

    fn reach(&self, own: &Extremes, all: &Extremes) -> Reach {
        Reach { people: self.people.curve.cutoff + own.axis + all.axis, walls: self.walls.curve.cutoff + own.axis }
    }

    fn definition(&self, situation: &Situation<'_>) -> Motion {
        let me = &situation.body;
        let desired_speed = f64::from(situation.walker.speed);
        let people: Vector = situation.others.iter().map(|other| self.push_by_person(me, desired_speed, other)).sum();
        let walls: Vector = situation.walls.iter().map(|wall| self.push_by_wall(me, desired_speed, wall)).sum();
        let velocity = me.velocity + (situation.drive() + people + walls) * situation.step;
        Motion {
            velocity,
            displacement: velocity * situation.step,
            heading: situation.turned_to(velocity),
            sideways: None,
        }
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
        let speed = me.velocity.squared().sqrt();
        let acceleration =
            me.drive().plus(self.push_by_people(me, speed, around)).plus(self.push_by_walls(me, speed, around));
        let velocity = me.velocity.plus(acceleration.times(me.step));
        let heading = me.turned_to(velocity, me.everybody());
        Motions { velocity, displacement: velocity.times(me.step), heading, sideways: None }
    }
}
