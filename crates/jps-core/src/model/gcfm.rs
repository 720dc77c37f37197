//! Model 1, the generalised centrifugal force model (Chraibi, Seyfried and Schadschneider 2010).

use fearless_simd::prelude::*;
use jps_geometry::Vector;

use super::centrifugal::{BLEND, Force, RANGE, STRENGTH};
use super::operational::{Motion, Operational, Situation};
use crate::crowd::{Body, Extremes, Motions, Pack, Shape, unit};
use crate::neighbours::{Reach, Surroundings};
use crate::project::Interaction::{People, Walls};
use crate::project::{BodyKind, Fitted, JamSpeed, Model, ModelKind, ModelParameter, Parameters, Preset};
use crate::random::Normal;
use crate::simd::{Floats, Xy, only};

const KIND: ModelKind = ModelKind {
    id: 1,
    name: "gcfm",
    title: "GCFM",
    // Each with its range, its classic value and that of the preset.
    parameters: &[
        ModelParameter::people("nu", STRENGTH, 0.4, 1.246),
        ModelParameter::people("dist_max", STRENGTH, 3.0, 21.916),
        ModelParameter::people("disteff_max", RANGE, 2.0, 0.45),
        ModelParameter::people("interpolation_width", BLEND, 0.1, 0.144),
        ModelParameter::walls("nu", STRENGTH, 0.2, 0.2),
        ModelParameter::walls("dist_max", STRENGTH, 3.0, 1.123),
        ModelParameter::walls("disteff_max", RANGE, 2.0, 2.0),
        ModelParameter::walls("interpolation_width", BLEND, 0.1, 0.1),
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

#[derive(Clone, Debug)]
pub(crate) struct Gcfm {
    people: Force,
    walls: Force,
}

impl Gcfm {
    fn push_by_person(&self, me: &Body, desired_speed: f64, other: &Body) -> Vector {
        let towards = unit(other.offset);
        let view = me.velocity.dot(&towards).max(0.0) / me.velocity.norm();
        if view < 0.001 {
            return Vector::zeros();
        }
        let gap = other.offset.norm() - me.radius(towards) - other.radius(-towards);
        self.people.push_by_person(me, desired_speed, other, gap)
    }

    #[inline(always)]
    fn push_by_people<S: Simd>(&self, me: &Pack<S>, speed: Floats<S>, around: &mut Surroundings<'_, S>) -> Xy<S> {
        let simd = me.simd;
        let bodies = around.bodies;
        let mut sum = me.zero();
        let eagerness = me.speed * self.people.strength as f32;
        let least_approach = speed * 0.001;
        for (other, terms) in around.people() {
            let body = bodies.of(other.slot);
            let offset = other.offset_from(me);
            let squared = offset.squared().max(1e-6);
            // The three roots do not wait for each other.
            let inverse = squared.sqrt().recip();
            let radii = me.shape.radius_times(offset, squared) + Shape::of(simd, body).radius_times(offset, squared);
            let closing = me.velocity.minus(Xy::of(simd, body.velocity())).dot(offset).max(0.0);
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
        let walls: Vector = situation.walls.iter().map(|wall| self.walls.push_by_wall(me, desired_speed, wall)).sum();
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
            me.drive().plus(self.push_by_people(me, speed, around)).plus(self.walls.push_by_walls(me, speed, around));
        let velocity = me.velocity.plus(acceleration.times(me.step));
        let heading = me.turned_to(velocity, me.everybody());
        Motions { velocity, displacement: velocity.times(me.step), heading, sideways: None }
    }
}
