//! Model 10: a speed model in which people step aside from where others are about to be.
//!
//! The direction is that of the anticipation velocity model (Xu, Chraibi and Seyfried 2021), and bodies narrow with
//! speed as in the generalised collision-free velocity model (Xu, Chraibi, Tordeux and Zhang 2019). The speed, and the
//! push of what is very near, are those of model 3.

use std::f64::consts::LOG2_E;

use fearless_simd::prelude::*;
use jps_geometry::Vector;
use jps_input::Tag;

use super::repulsion::Repulsion;
use super::{Body, Extremes, Motion, Motions, Operational, Pack, Situation, read_parameter, unit};
use crate::neighbours::{Reach, Surroundings};
use crate::simd::{Xy, exp2, only, splat};

/// Somebody who will be no farther to the right than this, in metres, is passed on the right. That settles a tie.
const RIGHT_BIAS: f64 = 0.001;
/// Keeps the direction of somebody who stands finite, in m/s.
const CREEP: f64 = 0.01;

#[derive(Clone, Debug)]
pub(crate) struct Anticipation {
    people: Repulsion,
    walls: Repulsion,
    /// k.
    strength: f64,
    /// The predicted gap over which stepping aside falls to 1/e, in metres.
    decay: f64,
    /// How far people look ahead, in seconds and in metres.
    time: f64,
    range: f64,
}

impl Default for Anticipation {
    fn default() -> Self {
        let (people, walls) = Default::default();
        Self { people, walls, strength: 0.3, decay: 0.1, time: 0.5, range: 2.0 }
    }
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
        let opposition = 1.5 - 0.5 * wanted.dot(&other.velocity) / (other.velocity.norm() + CREEP);
        let is_on_left = wanted.perp(&(other.offset + other.velocity * self.time)) > -RIGHT_BIAS;
        let push = self.strength * opposition * libm::exp(-(predicted - diameter).max(0.0) / self.decay);
        if is_on_left { -push } else { push }
    }
}

impl Operational for Anticipation {
    const NAME: &'static str = "anticipation";

    fn read(&mut self, people: Option<&Tag<'_>>, walls: Option<&Tag<'_>>) {
        self.people.read(people);
        self.walls.read(walls);
        read_parameter(people, "sidestep", (0.0, 1000.0), &mut self.strength);
        read_parameter(people, "sidestep_decay", (0.001, 2.0), &mut self.decay);
        read_parameter(people, "foresight", (0.0, 10.0), &mut self.time);
        read_parameter(people, "range", (0.0, 20.0), &mut self.range);
    }

    fn reach(&self, own: &Extremes, _: &Extremes) -> Reach {
        let near = 2.0 * own.bmax + self.people.range.max(own.headway);
        Reach { people: near.max(self.range as f32), walls: own.bmax + self.walls.range }
    }

    fn definition(&self, situation: &Situation<'_>) -> Motion {
        let (walker, me, others) = (situation.walker, &situation.body, situation.others);
        let (wanted, diameter) = (unit(walker.direction()), 2.0 * f64::from(walker.bmax));
        let aside: f64 = others.iter().map(|other| self.sidestep(me, wanted, diameter, other)).sum();
        let chosen = unit(wanted + Vector::new(-wanted.y, wanted.x) * aside);
        let share = if me.heading.dot(&wanted) < 0.0 { 1.0 } else { (situation.step / f64::from(walker.tau)).min(1.0) };
        let heading = situation.turned_to(me.heading + (chosen - me.heading) * share);

        let pushed = heading + self.people.of_people(situation) + self.walls.of_walls(situation);
        // Where the pushes all but cancel the heading, people slow down. At full speed they would tremble on the spot.
        let (course, most) = (unit(pushed), f64::from(walker.speed) * pushed.norm().min(1.0));
        let is_ahead = |other: &&Body| {
            course.dot(&other.offset) > 0.0 && course.perp(&other.offset).abs() <= half_width(me) + half_width(other)
        };
        let spacing = others.iter().filter(is_ahead).map(|other| other.offset.norm()).fold(f64::INFINITY, f64::min);
        let velocity = course * ((spacing - diameter) / f64::from(walker.time_gap)).clamp(0.0, most);
        Motion { velocity, displacement: velocity * situation.step, heading }
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
        let (simd, bodies, diameter, wanted) = (me.simd, around.bodies, me.bmax * 2.0, me.direction.unit());
        let (mut aside, time) = (splat(simd, 0.0), splat(simd, self.time as f32));
        let by_walls = self.walls.of_listed_walls(me, around.walls);
        let push = self.people.of_neighbours(me, around).plus(by_walls);
        for (other, note) in around.people() {
            let (body, lane) = (&bodies[other.slot.block()], other.slot.lane());
            let ((offset, distance), [vx, vy]) = (*note, [body.vx[lane], body.vy[lane]]);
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

        let (pushed, own_half) = (heading.plus(push), me.shape.minor_squared.sqrt());
        let (course, most) = (pushed.unit(), me.speed * pushed.squared().sqrt().min(1.0));
        let (mut spacing, free) = (splat(simd, f32::INFINITY), splat(simd, f32::INFINITY));
        for (other, note) in around.people() {
            let (offset, distance) = *note;
            let lane = own_half + bodies[other.slot.block()].minor_squared[other.slot.lane()].sqrt();
            let is_ahead = course.dot(offset).simd_gt(0.0) & course.cross(offset).abs().simd_le(lane);
            spacing = spacing.min(is_ahead.select(distance, free));
        }
        let velocity = course.times(((spacing - diameter) / me.time_gap).max(0.0).min(most));
        Motions { velocity, displacement: velocity.times(me.step), heading }
    }
}
