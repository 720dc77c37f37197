//! Model 15, the generalised centrifugal force model (Chraibi, Seyfried and Schadschneider 2010) as JuPedSim 1.x has it.
//!
//! Unlike model 1, it measures the gap between a point on each ellipse, and not along the line between their centres.

use fearless_simd::prelude::*;
use jps_geometry::Vector;

use super::centrifugal::{BLEND, Force, RANGE, REST, STRENGTH};
use super::discs::NOT_FITTED;
use super::operational::{Motion, Operational, Situation};
use crate::crowd::{Body, Extremes, Motions, Pack, Shape, unit};
use crate::neighbours::{Reach, Surroundings};
use crate::project::Interaction::{People, Walls};
use crate::project::limits;
use crate::project::{BodyKind, JamSpeed, Model, ModelKind, ModelParameter, Parameters, Preset};
use crate::random::Normal;
use crate::simd::{Floats, Xy, only};

/// The place of a person's mass among their own values. It divides the force of walls, and no other.
const MASS: usize = 0;
/// Nobody acts from farther than this, in metres between centres.
const SIGHT: f32 = 4.0;

const KIND: ModelKind = ModelKind {
    id: 15,
    name: "centrifugal_force",
    title: "GCFM (JuPedSim 1.x)",
    parameters: &[
        ModelParameter::people("nu", STRENGTH, 0.3, 0.3),
        ModelParameter::people("dist_max", STRENGTH, 9.0, 9.0),
        ModelParameter::people("disteff_max", RANGE, 2.0, 2.0),
        ModelParameter::people("interpolation_width", BLEND, 0.1, 0.1),
        ModelParameter::walls("nu", STRENGTH, 0.2, 0.2),
        ModelParameter::walls("dist_max", STRENGTH, 3.0, 3.0),
        ModelParameter::walls("disteff_max", RANGE, 2.0, 2.0),
        ModelParameter::walls("interpolation_width", BLEND, 0.1, 0.1),
        ModelParameter::walls("mass", limits::MASS, 1.0, 1.0).own(MASS),
    ],
    fitted: &[],
    unused: &[],
    has_inertia: true,
    bodies: BodyKind::Tapering,
    jam_speed: JamSpeed::Fixed(0.1),
    max_step: 0.05,
    preset: Preset {
        too_fast: Some(NOT_FITTED),
        step: 0.01,
        follows_through_exits: false,
        people: Parameters { atau: Normal::exactly(1.0), bmax: Normal::exactly(0.4), ..Parameters::discs(0.2, 1.2) },
    },
};

#[derive(Clone, Debug)]
pub(crate) struct Gcfm1x {
    people: Force,
    walls: Force,
}

impl Gcfm1x {
    fn push_by_person(&self, me: &Body, desired_speed: f64, other: &Body) -> Vector {
        if other.offset.norm() > SIGHT.into() {
            return Vector::zeros();
        }
        let towards = unit(other.offset);
        let gap = (other.offset + other.edge(-towards) - me.edge(towards)).norm();
        self.people.push_by_person(me, desired_speed, other, gap)
    }

    #[inline(always)]
    fn push_by_people<S: Simd>(&self, me: &Pack<S>, speed: Floats<S>, around: &mut Surroundings<'_, S>) -> Xy<S> {
        let simd = me.simd;
        let bodies = around.bodies;
        let eagerness = me.speed * self.people.strength as f32;
        let own = me.shape.stretch();
        for (other, terms) in around.people() {
            let body = bodies.of(other.slot);
            let offset = other.offset_from(me);
            let squared = offset.squared().max(1e-6);
            let towards = offset.times(squared.sqrt().recip());
            let gap = offset.minus(own.edge(towards)).minus(Shape::stretch_of(simd, body).edge(towards));
            let closing = me.velocity.minus(Xy::of(simd, body.velocity())).dot(towards).max(0.0);
            let push = eagerness + closing;
            let acts = other.acts_on(me) & squared.simd_le(SIGHT * SIGHT);
            *terms = (towards.times(only::<S>(acts, me.velocity.dot(towards).max(0.0) * (push * push))), gap.squared());
        }
        let mut sum = me.zero();
        for &(weight, gap_squared) in &*around.terms {
            sum = sum.plus(weight.times(self.people.curve.at(simd, gap_squared.sqrt().max(1e-6))));
        }
        sum.times(only::<S>(speed.simd_ge(REST as f32), -speed.recip()))
    }
}

impl Operational for Gcfm1x {
    const KIND: &'static ModelKind = &KIND;
    const MAX_RETREAT: Option<f32> = Some(0.0);
    const READS_OWN_VALUES: bool = true;
    const TURNING_TIME: Option<f32> = Some(0.5);
    const SMOOTHS_AFTER_LINES: bool = false;

    fn new(model: &Model) -> Self {
        Self { people: Force::new(model, People), walls: Force::new(model, Walls) }
    }

    fn reach(&self, own: &Extremes, all: &Extremes) -> Reach {
        let people = self.people.curve.cutoff + own.axis + all.axis;
        Reach { people: people.min(SIGHT), walls: self.walls.curve.cutoff + own.axis }
    }

    fn definition(&self, situation: &Situation<'_>) -> Motion {
        let me = &situation.body;
        let desired_speed = f64::from(situation.walker.speed);
        let people: Vector = situation.others.iter().map(|other| self.push_by_person(me, desired_speed, other)).sum();
        let walls: Vector = situation.walls.iter().map(|wall| self.walls.push_by_wall(me, desired_speed, wall)).sum();
        let velocity = me.velocity + (situation.drive() + people + walls / situation.own[MASS]) * situation.step;
        let heading = situation.turned_to(velocity);
        Motion { velocity, displacement: velocity * situation.step, heading, sideways: None }
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
        let speed = me.velocity.squared().sqrt();
        let walls = self.walls.push_by_walls(me, speed, around).times(me.own[MASS].recip());
        let velocity =
            me.velocity.plus(me.drive().plus(self.push_by_people(me, speed, around)).plus(walls).times(me.step));
        let heading = me.turned_to(velocity, me.everybody());
        Motions { velocity, displacement: velocity.times(me.step), heading, sideways: None }
    }
}
