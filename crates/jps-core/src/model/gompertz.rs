//! Model 2: forces that follow a Gompertz curve in the overlap of bodies (JuPedSim 0.7 user's guide).

use std::f64::consts::LOG2_E;

use fearless_simd::prelude::*;
use jps_geometry::{Point, Vector};
use jps_input::Tag;

use super::pack::Shape;
use super::{Extremes, Motion, Motions, NEGLIGIBLE, Operational, Pack, Situation, read_parameter, unit};
use crate::crowd::ON_LINE;
use crate::neighbours::{Reach, Surroundings};
use crate::simd::{Floats, exp2, only, splat};

/// Somebody who moves away faster than this, in m/s, is not pushed: exp(−exp(5·v)) falls under 0.001 there.
const MAX_RETREAT: f64 = 0.386_53;
/// The radius that walls take for everybody, in metres.
const WALL_RADIUS: f64 = 0.1;
/// Walls with no greater squared length exert no force.
const MIN_WALL_SQUARED: f64 = 0.03;
/// Who gets this much faster than desired is stopped dead.
const OVERSPEED: f64 = 0.2;
/// Who is slower than this stays in place.
const MIN_SPEED: f64 = 0.07;

#[derive(Clone, Debug)]
pub(crate) struct Gompertz {
    people: Force,
    walls: Force,
}

#[derive(Clone, Debug)]
struct Force {
    /// ν.
    strength: f64,
    b: f64,
    c: f64,
    /// In how many radii it becomes negligible.
    range: f32,
}

impl Default for Gompertz {
    fn default() -> Self {
        let force = |strength, b| Force { strength, b, c: 3.0, range: 0.0 };
        let mut model = Self { people: force(0.4, 0.25), walls: force(0.2, 0.7) };
        model.read(None, None);
        model
    }
}

impl Force {
    fn read(&mut self, tag: Option<&Tag<'_>>) {
        /// No desired speed is greater, and the range hardly depends on it.
        const FASTEST: f64 = 10.0;
        tag.iter().for_each(|tag| tag.ignore(&["a"]));
        read_parameter(tag, "nu", (0.0, 1000.0), &mut self.strength);
        read_parameter(tag, "b", (0.001, 100.0), &mut self.b);
        read_parameter(tag, "c", (0.1, 100.0), &mut self.c);
        let decay = libm::log(self.strength * FASTEST / NEGLIGIBLE).max(self.b);
        self.range = (1.0 + libm::log(decay / self.b) / self.c) as f32;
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
    const NAME: &'static str = "gompertz";
    const MAX_RETREAT: Option<f32> = Some(MAX_RETREAT as f32);

    fn read(&mut self, people: Option<&Tag<'_>>, walls: Option<&Tag<'_>>) {
        self.people.read(people);
        self.walls.read(walls);
    }

    fn reach(&self, own: &Extremes, all: &Extremes) -> Reach {
        Reach { people: self.people.range * (own.axis + all.axis), walls: self.walls.range * WALL_RADIUS as f32 }
    }

    fn definition(&self, situation: &Situation<'_>) -> Motion {
        let (me, desired_speed) = (&situation.body, f64::from(situation.walker.speed));
        let mut push = Vector::zeros();
        for other in situation.others {
            let towards = unit(other.offset);
            if me.velocity.dot(&towards) >= -MAX_RETREAT {
                push -=
                    towards * self.people.at(other.offset.norm() + 0.001, me.radius(towards) + other.radius(-towards));
            }
        }
        for wall in situation.walls.iter().filter(|_| !situation.walker.has(ON_LINE)) {
            let nearest = wall.nearest(Point::origin()).coords;
            let distance = nearest.norm() + 0.001;
            if wall.vector().norm_squared() > MIN_WALL_SQUARED && me.velocity.dot(&nearest) > 0.0 {
                push -= nearest / distance * self.walls.at(distance, WALL_RADIUS);
            }
        }
        let wanted = me.velocity + (situation.drive() + push * desired_speed) * situation.step;
        let is_stopped = wanted.norm() > desired_speed + OVERSPEED;
        let velocity = if is_stopped { wanted * 0.01 } else { wanted };
        let moves = velocity.norm() >= MIN_SPEED;
        Motion {
            velocity,
            displacement: if moves && !is_stopped { velocity * situation.step } else { Vector::zeros() },
            heading: if moves { situation.turned_to(me.velocity) } else { me.heading },
        }
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
        let (simd, bodies, mut people, mut walls) = (me.simd, around.bodies, me.zero(), me.zero());
        for (other, note) in around.people() {
            let (offset, body) = (other.offset_from(me), &bodies[other.slot.block()]);
            let (squared, shape) = (offset.squared().max(1e-6), Shape::of(simd, body, other.slot.lane()));
            let (distance, radii) =
                (squared.sqrt(), me.shape.radius_times(offset, squared) + shape.radius_times(offset, squared));
            let acts = other.acts_on(me) & me.velocity.dot(offset).simd_ge(distance * -MAX_RETREAT as f32);
            *note = (offset.times(only::<S>(acts, distance.recip())), (squared + distance * 0.001) / radii);
        }
        for (_, radii) in &mut *around.notes {
            *radii = self.people.exponent::<S>(*radii);
        }
        for &(towards, exponent) in &*around.notes {
            people = people.plus(towards.times(exp2::<S>(exponent)));
        }
        for wall in around.walls {
            let (offset, _) = wall.nearest(me);
            let acts = wall.acts_on(me) & !me.on_line & me.velocity.dot(offset).simd_gt(0.0);
            if wall.full_length * wall.full_length > MIN_WALL_SQUARED as f32 {
                let distance = offset.squared().sqrt() + 0.001;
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
        let velocity = wanted.times(splat(simd, 0.01)).or(is_stopped, wanted);
        let moves = velocity.squared().simd_ge((MIN_SPEED * MIN_SPEED) as f32);
        let displacement = velocity.times(only::<S>(moves & !is_stopped, me.step));
        Motions { velocity, displacement, heading: me.turned_to(me.velocity, moves) }
    }
}
