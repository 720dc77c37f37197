//! Model 10: a speed model in which people step aside from where others are about to be.
//!
//! The direction is that of the anticipation velocity model (Xu, Chraibi and Seyfried 2021), and bodies narrow with
//! speed as in the generalised collision-free velocity model (Xu, Chraibi, Tordeux and Zhang 2019). The speed, and the
//! push of what is very near, are those of model 3.

use std::f64::consts::LOG2_E;

use fearless_simd::prelude::*;
use jps_geometry::Vector;

use super::operational::{Motion, Operational, Situation};
use super::repulsion::{DECAY, Repulsion, STRENGTH};
use crate::crowd::{Body, Extremes, Motions, Pack, unit};
use crate::neighbours::{Reach, Surroundings};
use crate::project::Interaction::{People, Walls};
use crate::project::limits::Limit;
use crate::project::{BodyKind, Fitted, JamSpeed, Model, ModelKind, ModelParameter, Parameters, Preset};
use crate::random::Normal;
use crate::simd::{Xy, exp2, only, splat};

const KIND: ModelKind = ModelKind {
    id: 10,
    name: "anticipation",
    title: "Anticipation",
    // Each with its range, its classic value and that of the preset.
    parameters: &[
        ModelParameter::people("a", STRENGTH, 1.0, 3.451),
        ModelParameter::people("D", DECAY, 0.1, 0.13),
        ModelParameter::people("sidestep", STRENGTH, 0.3, 0.3),
        ModelParameter::people("sidestep_decay", DECAY, 0.1, 0.1),
        ModelParameter::people("foresight", Limit::from_to(0.0, 10.0), 0.5, 0.5),
        ModelParameter::people("range", Limit::from_to(0.0, 20.0), 2.0, 2.0),
        ModelParameter::walls("a", STRENGTH, 1.0, 3.0),
        ModelParameter::walls("D", DECAY, 0.1, 0.034),
    ],
    fitted: &[
        Fitted::Model(People, "a", [2.0, 5.0]),
        Fitted::Model(People, "D", [0.07, 0.15]),
        Fitted::Model(Walls, "D", [0.02, 0.06]),
        Fitted::Person(&[Parameters::bmax, Parameters::amin], [0.14, 0.17]),
        Fitted::Person(&[Parameters::bmin], [0.08, 0.13]),
        Fitted::Person(&[Parameters::time_gap], [0.8, 1.1]),
    ],
    unused: &[],
    has_inertia: false,
    bodies: BodyKind::Elastic,
    jam_speed: JamSpeed::ShareOfDesired(0.5),
    max_step: 0.1,
    preset: Preset {
        too_fast: Some("its people are 0.16 m wide while they walk, so stairs and doors take too many"),
        step: 0.05,
        follows_through_exits: true,
        people: Parameters {
            amin: Normal::exactly(0.151),
            atau: Normal::exactly(0.0),
            bmin: Normal::exactly(0.08),
            bmax: Normal::exactly(0.151),
            tau: Normal::exactly(0.3),
            time_gap: Normal::exactly(0.941),
            stair_gap: 1.3,
            ..Parameters::MEASURED
        },
    },
};

/// Somebody who will be no farther to the right than this, in metres, is passed on the right. That settles a tie.
const RIGHT_BIAS: f64 = 0.001;
/// Keeps the direction of somebody who stands finite, in m/s.
const CREEP: f64 = 0.01;

#[derive(Clone, Debug)]
pub(crate) struct Anticipation {
    people: Repulsion,
    walls: Repulsion,
    /// How hard people step aside; k in Xu and others 2021.
    strength: f64,
    /// The predicted gap over which stepping aside falls to 1/e, in metres.
    decay: f64,
    /// How far people look ahead, in seconds and in metres.
    time: f64,
    range: f64,
}

fn half_width(body: &Body) -> f64 {
    body.axes[0].min(body.axes[1])
}

impl Anticipation {
    /// How hard `other` turns somebody who wants to go along `wanted` to the left.
    fn sidestep(&self, me: &Body, wanted: Vector, diameter: f64, other: &Body) -> f64 {
        let distance = other.offset.norm().max(1e-6);
        if distance >= self.range || wanted.dot(&other.offset) <= 0.0 {
            return 0.0;
        }
        let predicted = distance + (other.velocity - me.velocity).dot(&other.offset) / distance * self.time;
        // Somebody who comes head-on counts twice as much as somebody who goes the same way.
        let opposition = 1.5 - 0.5 * wanted.dot(&other.velocity) / (other.velocity.norm() + CREEP);
        let is_on_left = wanted.perp(&(other.offset + other.velocity * self.time)) > -RIGHT_BIAS;
        let push = self.strength * opposition * libm::exp(-(predicted - diameter).max(0.0) / self.decay);
        if is_on_left { -push } else { push }
    }
}

impl Operational for Anticipation {
    const KIND: &'static ModelKind = &KIND;

    fn new(model: &Model) -> Self {
        Self {
            people: Repulsion::new(model, People),
            walls: Repulsion::new(model, Walls),
            strength: model.value(People, "sidestep"),
            decay: model.value(People, "sidestep_decay"),
            time: model.value(People, "foresight"),
            range: model.value(People, "range"),
        }
    }

    fn reach(&self, own: &Extremes, _: &Extremes) -> Reach {
        let near = 2.0 * own.bmax + self.people.range.max(own.headway);
        Reach { people: near.max(self.range as f32), walls: own.bmax + self.walls.range }
    }

    fn definition(&self, situation: &Situation<'_>) -> Motion {
        let walker = situation.walker;
        let me = &situation.body;
        let others = situation.others;
        let wanted = unit(walker.direction());
        let diameter = 2.0 * f64::from(walker.bmax);
        let aside: f64 = others.iter().map(|other| self.sidestep(me, wanted, diameter, other)).sum();
        let chosen = unit(wanted + Vector::new(-wanted.y, wanted.x) * aside);
        let share = if me.heading.dot(&wanted) < 0.0 { 1.0 } else { (situation.step / f64::from(walker.tau)).min(1.0) };
        let heading = situation.turned_to(me.heading + (chosen - me.heading) * share);

        let pushed = heading + self.people.of_people(situation) + self.walls.of_walls(situation);
        // Where the pushes all but cancel the heading, people slow down. At full speed they would tremble on the spot.
        let course = unit(pushed);
        let most = f64::from(walker.speed) * pushed.norm().min(1.0);
        let is_ahead = |other: &&Body| {
            course.dot(&other.offset) > 0.0 && course.perp(&other.offset).abs() <= half_width(me) + half_width(other)
        };
        let spacing = others.iter().filter(is_ahead).map(|other| other.offset.norm()).fold(f64::INFINITY, f64::min);
        let velocity = course * ((spacing - diameter) / f64::from(walker.time_gap)).clamp(0.0, most);
        Motion { velocity, displacement: velocity * situation.step, heading, sideways: None }
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
        let simd = me.simd;
        let bodies = around.bodies;
        let diameter = me.bmax * 2.0;
        let wanted = me.direction.unit();
        let mut aside = splat(simd, 0.0);
        let time = splat(simd, self.time as f32);
        let by_walls = self.walls.of_listed_walls(me, around.walls);
        let push = self.people.of_neighbours(me, around).plus(by_walls);
        for (other, terms) in around.people() {
            let body = bodies.of(other.slot);
            let (offset, distance) = *terms;
            let [vx, vy] = body.velocity();
            let velocity = Xy::splat(simd, vx, vy);
            let predicted = distance + velocity.minus(me.velocity).dot(offset) / distance * time;
            let opposition = wanted.dot(velocity) * (-0.5 / ((vx * vx + vy * vy).sqrt() + CREEP as f32)) + 1.5;
            let is_on_left = wanted.cross(offset.plus(velocity.times(time))).simd_gt(-RIGHT_BIAS as f32);
            let is_seen = distance.simd_lt(self.range as f32) & wanted.dot(offset).simd_gt(0.0);
            let weight = only::<S>(is_seen, is_on_left.select(-opposition, opposition));
            aside += weight * exp2::<S>((predicted - diameter).max(0.0) * (-LOG2_E / self.decay) as f32);
        }
        let chosen = wanted.plus(Xy { x: -wanted.y, y: wanted.x }.times(aside * self.strength as f32)).unit();
        let share = me.heading.dot(wanted).simd_lt(0.0).select(splat(simd, 1.0), (me.step / me.tau).min(1.0));
        let heading = me.turned_to(me.heading.plus(chosen.minus(me.heading).times(share)), me.everybody()).flushed();

        let pushed = heading.plus(push);
        let own_half = me.shape.minor_squared.sqrt();
        let course = pushed.unit();
        let most = me.speed * pushed.squared().sqrt().min(1.0);
        let mut spacing = splat(simd, f32::INFINITY);
        let free = splat(simd, f32::INFINITY);
        for (other, terms) in around.people() {
            let (offset, distance) = *terms;
            let lane = own_half + bodies.of(other.slot).minor_squared().sqrt();
            let is_ahead = course.dot(offset).simd_gt(0.0) & course.cross(offset).abs().simd_le(lane);
            spacing = spacing.min(is_ahead.select(distance, free));
        }
        let velocity = course.times(((spacing - diameter) / me.time_gap).max(0.0).min(most));
        Motions { velocity, displacement: velocity.times(me.step), heading, sideways: None }
    }
}
