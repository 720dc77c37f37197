//! Model 3, the collision-free speed model (Tordeux, Chraibi and Seyfried 2016).

use std::f64::consts::LOG2_E;

use fearless_simd::prelude::*;
use jps_geometry::{Point, Vector};
use jps_input::Tag;

use super::{Extremes, Motion, Motions, NEGLIGIBLE, Operational, Pack, Situation, read_parameter, unit};
use crate::crowd::ON_LINE;
use crate::neighbours::{Reach, Surroundings};
use crate::simd::{Floats, Mask, Xy, exp2, only, splat};

/// Who is slower than this keeps their heading.
const MIN_TURNING_SPEED: f64 = 0.1;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tordeux {
    people: Repulsion,
    walls: Repulsion,
}

/// A push of A·exp(−gap/D) on the direction.
#[derive(Clone, Debug)]
pub(super) struct Repulsion {
    /// A.
    strength: f64,
    /// D, in metres.
    decay: f64,
    /// The gap at which it becomes negligible.
    pub range: f32,
}

impl Default for Repulsion {
    fn default() -> Self {
        let mut repulsion = Self { strength: 1.0, decay: 0.1, range: 0.0 };
        repulsion.read(None);
        repulsion
    }
}

impl Repulsion {
    pub fn read(&mut self, tag: Option<&Tag<'_>>) {
        read_parameter(tag, "a", (0.0, 1000.0), &mut self.strength);
        read_parameter(tag, "D", (0.001, 2.0), &mut self.decay);
        self.range = (self.decay * libm::log(self.strength / NEGLIGIBLE).max(0.0)) as f32;
    }

    pub fn at(&self, gap: f64) -> f64 {
        self.strength * libm::exp(-gap / self.decay)
    }

    /// The push by something at `offset` that touches at the distance `contact`.
    #[inline(always)]
    pub fn push<S: Simd>(&self, offset: Xy<S>, contact: Floats<S>, acts: Mask<S>) -> Xy<S> {
        let distance = offset.squared().max(1e-12).sqrt();
        let weight = only::<S>(acts, splat(distance.token(), self.strength as f32) / distance);
        offset.times(weight).times(exp2::<S>((distance - contact) * (-LOG2_E / self.decay) as f32))
    }
}

impl Operational for Tordeux {
    const NAME: &'static str = "Tordeux2015";
    const READS_BODIES: bool = false;

    fn read(&mut self, people: Option<&Tag<'_>>, walls: Option<&Tag<'_>>) {
        self.people.read(people);
        self.walls.read(walls);
    }

    fn reach(&self, own: &Extremes, _: &Extremes) -> Reach {
        Reach { people: 2.0 * own.bmax + self.people.range.max(own.headway), walls: own.bmax + self.walls.range }
    }

    fn definition(&self, situation: &Situation<'_>) -> Motion {
        let walker = situation.walker;
        let diameter = 2.0 * f64::from(walker.bmax);
        let mut course = walker.direction();
        for other in situation.others {
            course -= other.offset / other.offset.norm().max(1e-6) * self.people.at(other.offset.norm() - diameter);
        }
        for wall in situation.walls.iter().filter(|_| !walker.has(ON_LINE)) {
            let nearest = wall.nearest(Point::origin()).coords;
            course -= unit(nearest) * self.walls.at(nearest.norm() - diameter / 2.0);
        }
        // As in the classic program, the course is not normalised here.
        let is_ahead = |offset: &Vector| course.dot(offset) >= 0.0 && course.perp(offset).abs() <= diameter;
        let ahead = situation.others.iter().map(|other| other.offset).filter(is_ahead);
        let spacing = ahead.map(|offset| offset.norm()).fold(f64::INFINITY, f64::min);
        let speed = ((spacing - diameter) / f64::from(walker.time_gap)).clamp(0.0, walker.speed.into());
        let velocity = unit(course) * speed;
        let turns = velocity.norm() >= MIN_TURNING_SPEED;
        let heading = if turns { situation.turned_to(walker.velocity()) } else { walker.heading() };
        Motion { velocity, displacement: velocity * situation.step, heading }
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_>) -> Motions<S> {
        let (simd, diameter, mut course) = (me.simd, me.bmax * 2.0, me.direction);
        for wall in around.walls() {
            course = course.minus(self.walls.push(wall.nearest(me).0, me.bmax, wall.acts_on(me) & !me.on_line));
        }
        let others = around.people(me);
        for other in others {
            course = course.minus(self.people.push(me.offset_to(other.position), diameter, other.acts_on(simd)));
        }
        let mut spacing_squared = splat(simd, f32::INFINITY);
        for other in others {
            let offset = me.offset_to(other.position);
            let is_ahead =
                other.acts_on(simd) & course.dot(offset).simd_ge(0.0) & course.cross(offset).abs().simd_le(diameter);
            spacing_squared = spacing_squared.min(is_ahead.select(offset.squared(), splat(simd, f32::INFINITY)));
        }
        let speed = ((spacing_squared.sqrt() - diameter) / me.time_gap).max(0.0).min(me.speed);
        let velocity = course.unit().times(speed);
        let turns = velocity.squared().simd_ge((MIN_TURNING_SPEED * MIN_TURNING_SPEED) as f32);
        Motions { velocity, displacement: velocity.times(me.step), heading: me.turned_to(me.velocity, turns) }
    }
}
