//! What the speed models share: people and walls that are near turn the direction aside.

use std::f64::consts::LOG2_E;

use fearless_simd::prelude::*;
use jps_geometry::{Point, Vector};

use super::operational::{NEGLIGIBLE, Situation};
use crate::crowd::{ON_LINE, Pack, unit};
use crate::neighbours::{Surroundings, Wall};
use crate::project::limits::Limit;
use crate::project::{Interaction, Model};
use crate::simd::{Floats, Mask, Xy, exp2, splat};

/// The ranges of a strength, and of a length over which it decays.
pub(super) const STRENGTH: Limit = Limit::from_to(0.0, 1000.0);
pub(super) const DECAY: Limit = Limit::from_to(0.001, 2.0);

/// A push of A·exp(−gap/D) on the direction.
#[derive(Clone, Debug)]
pub(super) struct Repulsion {
    /// The push at contact; A, which the models list as `a`.
    strength: f64,
    /// The gap over which it falls to 1/e, in metres; D.
    decay: f64,
    /// The gap at which it becomes negligible.
    pub range: f32,
}

impl Repulsion {
    pub fn new(model: &Model, interaction: Interaction) -> Self {
        let strength = model.value(interaction, "a");
        let decay = model.value(interaction, "D");
        Self { strength, decay, range: (decay * libm::log(strength / NEGLIGIBLE).max(0.0)) as f32 }
    }

    fn at(&self, gap: f64) -> f64 {
        self.strength * libm::exp(-gap / self.decay)
    }

    pub fn of_people(&self, situation: &Situation<'_>) -> Vector {
        let diameter = 2.0 * f64::from(situation.walker.bmax);
        let push = |offset: Vector| offset / offset.norm().max(1e-6) * self.at(offset.norm() - diameter);
        -situation.others.iter().map(|other| push(other.offset)).sum::<Vector>()
    }

    pub fn of_walls(&self, Situation { walker, walls, .. }: &Situation<'_>) -> Vector {
        let offsets = walls.iter().filter(|_| !walker.has(ON_LINE)).map(|wall| wall.nearest(Point::origin()).coords);
        -offsets.map(|offset| unit(offset) * self.at(offset.norm() - f64::from(walker.bmax))).sum::<Vector>()
    }

    /// Leaves each neighbour's offset and distance in their terms. The distance is infinite where they do not act.
    #[inline(always)]
    pub fn of_neighbours<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Xy<S> {
        for (other, terms) in around.people() {
            let offset = other.offset_from(me);
            *terms = (offset, distance(offset, other.acts_on(me)));
        }
        let mut sum = me.zero();
        let diameter = me.bmax * 2.0;
        for &(offset, distance) in &*around.terms {
            sum = sum.minus(self.towards(offset, distance, diameter));
        }
        sum
    }

    #[inline(always)]
    pub fn of_listed_walls<S: Simd>(&self, me: &Pack<S>, walls: &[Wall]) -> Xy<S> {
        let mut sum = me.zero();
        for wall in walls {
            let offset = wall.nearest(me).0;
            sum = sum.minus(self.towards(offset, distance(offset, wall.acts_on(me) & !me.on_line), me.bmax));
        }
        sum
    }

    /// The reverse of the push by something at `offset` that touches at the distance `contact`.
    #[inline(always)]
    fn towards<S: Simd>(&self, offset: Xy<S>, distance: Floats<S>, contact: Floats<S>) -> Xy<S> {
        let weight = splat(distance.token(), self.strength as f32) / distance;
        offset.times(weight * exp2::<S>((distance - contact) * (-LOG2_E / self.decay) as f32))
    }
}

#[inline(always)]
fn distance<S: Simd>(offset: Xy<S>, acts: Mask<S>) -> Floats<S> {
    acts.select(offset.squared().max(1e-12).sqrt(), splat(offset.x.token(), f32::INFINITY))
}
