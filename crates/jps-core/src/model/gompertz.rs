//! Model 2: forces that follow a Gompertz curve in the overlap of bodies (JuPedSim 0.7 user's guide).

use std::f64::consts::LOG2_E;

use fearless_simd::prelude::*;
use jps_geometry::{Point, Vector};

use super::operational::{Motion, NEGLIGIBLE, Operational, Situation};
use crate::crowd::{Extremes, Motions, ON_LINE, Pack, Shape, unit};
use crate::neighbours::{Reach, Surroundings};
use crate::project::Interaction::{People, Walls};
use crate::project::limits::{self, Limit};
use crate::project::{BodyKind, Fitted, Interaction, JamSpeed, Model, ModelKind, ModelParameter, Parameters, Preset};
use crate::random::Normal;
use crate::simd::{Floats, exp2, only, splat};

const KIND: ModelKind = ModelKind {
    id: 2,
    name: "gompertz",
    title: "Gompertz",
    // Each with its range, its classic value and that of the preset.
    parameters: &[
        ModelParameter::people("nu", Limit::from_to(0.0, 1000.0), 0.4, 6.921),
        ModelParameter::people("b", Limit::from_to(0.001, 100.0), 0.25, 0.151),
        ModelParameter::people("c", Limit::from_to(0.1, 100.0), 3.0, 6.772),
        ModelParameter::walls("nu", Limit::from_to(0.0, 1000.0), 0.2, 10.0),
        ModelParameter::walls("b", Limit::from_to(0.001, 100.0), 0.7, 0.088),
        ModelParameter::walls("c", Limit::from_to(0.1, 100.0), 3.0, 3.0),
    ],
    fitted: &[
        Fitted::Model(People, "nu", [3.0, 10.0]),
        Fitted::Model(People, "b", [0.15, 0.8]),
        Fitted::Model(People, "c", [3.0, 8.0]),
        Fitted::Model(Walls, "b", [0.03, 0.3]),
        Fitted::Person(&[Parameters::amin], [0.15, 0.28]),
        Fitted::Person(&[Parameters::atau], [0.07, 0.3]),
        Fitted::Person(&[Parameters::bmax, Parameters::bmin], [0.13, 0.25]),
        Fitted::Person(&[Parameters::tau], [0.45, 0.8]),
    ],
    unused: &["a"],
    has_inertia: true,
    bodies: BodyKind::Elastic,
    jam_speed: JamSpeed::ShareOfDesired(0.5),
    max_step: 0.05,
    preset: Preset {
        too_fast: Some("its people are too fast in dense crowds, at exits and down stairs"),
        step: 0.01,
        follows_through_exits: false,
        people: Parameters {
            amin: Normal::exactly(0.214),
            atau: Normal::exactly(0.084),
            bmin: Normal::exactly(0.14),
            bmax: Normal::exactly(0.14),
            tau: Normal::exactly(0.666),
            ..Parameters::MEASURED
        },
    },
};

/// Somebody who moves away faster than this, in m/s, is not pushed: exp(−exp(5·v)) falls under 0.001 there.
const MAX_RETREAT: f64 = 0.386_53;
/// The radius that walls take for everybody, in metres.
const WALL_RADIUS: f64 = 0.1;
/// Walls with no greater squared length exert no force.
const MIN_WALL_SQUARED: f64 = 0.03;
/// Who gets this much faster than desired is stopped dead.
const OVERSPEED: f64 = 0.2;
/// The share of their velocity that they keep then.
const STOPPED: f64 = 0.01;
/// Every distance is taken as longer by this, in metres, so that none is zero.
const PADDING: f64 = 0.001;
/// Who is slower than this stays in place.
const MIN_SPEED: f64 = 0.07;

#[derive(Clone, Debug)]
pub(crate) struct Gompertz {
    people: Force,
    walls: Force,
}

#[derive(Clone, Debug)]
struct Force {
    /// How hard the push is; ν in the guide.
    strength: f64,
    /// How far the curve G(x) = exp(−b·exp(−c·x)) is shifted towards overlap.
    b: f64,
    /// How steep it is.
    c: f64,
    /// In how many radii it becomes negligible.
    range: f32,
}

impl Force {
    fn new(model: &Model, interaction: Interaction) -> Self {
        let [strength, b, c] = ["nu", "b", "c"].map(|name| model.value(interaction, name));
        // The range hardly depends on the desired speed, so the greatest will do.
        let decay = libm::log(strength * limits::SPEED.max / NEGLIGIBLE).max(b);
        Self { strength, b, c, range: (1.0 + libm::log(decay / b) / c) as f32 }
    }

    /// ν·G(1 − distance/radius).
    fn at(&self, distance: f64, radius: f64) -> f64 {
        self.strength * libm::exp(-self.b * libm::exp(-self.c * (1.0 - distance / radius)))
    }

    /// log₂ G(1 − radii).
    #[inline(always)]
    fn exponent<S: Simd>(&self, radii: Floats<S>) -> Floats<S> {
        exp2::<S>((radii - 1.0) * (self.c * LOG2_E) as f32) * (-self.b * LOG2_E) as f32
    }
}

impl Operational for Gompertz {
    const KIND: &'static ModelKind = &KIND;
    const MAX_RETREAT: Option<f32> = Some(MAX_RETREAT as f32);

    fn new(model: &Model) -> Self {
        Self { people: Force::new(model, People), walls: Force::new(model, Walls) }
    }

    fn reach(&self, own: &Extremes, all: &Extremes) -> Reach {
        Reach { people: self.people.range * (own.axis + all.axis), walls: self.walls.range * WALL_RADIUS as f32 }
    }

    fn definition(&self, situation: &Situation<'_>) -> Motion {
        let me = &situation.body;
        let desired_speed = f64::from(situation.walker.speed);
        let mut push = Vector::zeros();
        for other in situation.others {
            let towards = unit(other.offset);
            if me.velocity.dot(&towards) >= -MAX_RETREAT {
                push -= towards
                    * self.people.at(other.offset.norm() + PADDING, me.radius(towards) + other.radius(-towards));
            }
        }
        for wall in situation.walls.iter().filter(|_| !situation.walker.has(ON_LINE)) {
            let nearest = wall.nearest(Point::origin()).coords;
            let distance = nearest.norm() + PADDING;
            if wall.vector().norm_squared() > MIN_WALL_SQUARED && me.velocity.dot(&nearest) > 0.0 {
                push -= nearest / distance * self.walls.at(distance, WALL_RADIUS);
            }
        }
        let wanted = me.velocity + (situation.drive() + push * desired_speed) * situation.step;
        let is_stopped = wanted.norm() > desired_speed + OVERSPEED;
        let velocity = if is_stopped { wanted * STOPPED } else { wanted };
        let moves = velocity.norm() >= MIN_SPEED;
        Motion {
            sideways: None,
            velocity,
            displacement: if moves && !is_stopped { velocity * situation.step } else { Vector::zeros() },
            heading: if moves { situation.turned_to(me.velocity) } else { me.heading },
        }
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
        let simd = me.simd;
        let bodies = around.bodies;
        let mut people = me.zero();
        let mut walls = me.zero();
        for (other, terms) in around.people() {
            let offset = other.offset_from(me);
            let body = bodies.of(other.slot);
            let squared = offset.squared().max(1e-6);
            let shape = Shape::of(simd, body);
            let distance = squared.sqrt();
            let radii = me.shape.radius_times(offset, squared) + shape.radius_times(offset, squared);
            let acts = other.acts_on(me) & me.velocity.dot(offset).simd_ge(distance * -MAX_RETREAT as f32);
            *terms = (offset.times(only::<S>(acts, distance.recip())), (squared + distance * PADDING as f32) / radii);
        }
        for (_, radii) in &mut *around.terms {
            *radii = self.people.exponent::<S>(*radii);
        }
        for &(towards, exponent) in &*around.terms {
            people = people.plus(towards.times(exp2::<S>(exponent)));
        }
        for wall in around.walls {
            let (offset, _) = wall.nearest(me);
            let acts = wall.acts_on(me) & !me.on_line & me.velocity.dot(offset).simd_gt(0.0);
            if wall.full_length * wall.full_length > MIN_WALL_SQUARED as f32 {
                let distance = offset.squared().sqrt() + PADDING as f32;
                let force = exp2::<S>(self.walls.exponent::<S>(distance * WALL_RADIUS.recip() as f32)) / distance;
                walls = walls.plus(offset.times(only::<S>(acts, force)));
            }
        }
        let push = people
            .times(me.speed * self.people.strength as f32)
            .plus(walls.times(me.speed * self.walls.strength as f32));
        let wanted = me.velocity.plus(me.drive().minus(push).times(me.step));
        let limit = me.speed + OVERSPEED as f32;
        let is_stopped = wanted.squared().simd_gt(limit * limit);
        let velocity = wanted.times(splat(simd, STOPPED as f32)).or(is_stopped, wanted);
        let moves = velocity.squared().simd_ge((MIN_SPEED * MIN_SPEED) as f32);
        let displacement = velocity.times(only::<S>(moves & !is_stopped, me.step));
        Motions { velocity, displacement, heading: me.turned_to(me.velocity, moves), sideways: None }
    }
}
