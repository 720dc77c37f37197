//! What the models of JuPedSim 1.x share. Their people are discs, and each has their own values of some parameters.

use std::f32::consts::LOG2_E;

use fearless_simd::prelude::*;
use jps_geometry::{Point, Vector};

use super::operational::Situation;
use crate::crowd::{Body, Pack};
use crate::neighbours::Surroundings;
use crate::simd::{Floats, Mask, Xy, exp2, splat};

/// In the speed models, nobody acts from farther than this, in metres between centres.
pub(super) const SIGHT: f32 = 3.0;
/// Why their presets are not to be trusted.
pub(super) const NOT_FITTED: &str = "it has the defaults of JuPedSim 1.x, which are not fitted to measured crowds";

/// The gap at which `strength`·exp(−gap/`decay`) falls to `negligible`.
#[inline(always)]
pub(super) fn range(strength: f32, decay: f32, negligible: f64) -> f32 {
    decay * libm::logf((strength / negligible as f32).max(1.0))
}

/// The room between two bodies, which is negative where they overlap.
pub(super) fn gap(me: &Body, other: &Body) -> f64 {
    other.offset.norm() - me.axes[0] - other.axes[0]
}

/// Everybody within `sight` of a person's centre.
pub(super) fn within<'a>(situation: &Situation<'a>, sight: f32) -> impl Iterator<Item = &'a Body> + use<'a> {
    situation.others.iter().filter(move |other| other.offset.norm() <= sight.into())
}

/// From a person to the nearest point of each wall.
pub(super) fn to_walls<'a>(situation: &Situation<'a>) -> impl Iterator<Item = Vector> + use<'a> {
    situation.walls.iter().map(|wall| wall.nearest(Point::origin()).coords)
}

/// The speed that keeps the time gap to whoever is in the way along `direction` (Tordeux, Chraibi and Seyfried 2016).
pub(super) fn optimal_speed(situation: &Situation<'_>, direction: Vector) -> f64 {
    let me = &situation.body;
    let is_in_the_way = |other: &&Body| {
        direction.dot(&other.offset) >= 0.0 && direction.perp(&other.offset).abs() <= me.axes[0] + other.axes[0]
    };
    let least =
        within(situation, SIGHT).filter(is_in_the_way).map(|other| gap(me, other)).fold(f64::INFINITY, f64::min);
    (least / f64::from(situation.walker.time_gap)).clamp(0.0, situation.walker.speed.into())
}

/// The length of `offset` where something `acts` within `sight`, and infinity in the other lanes.
#[inline(always)]
pub(super) fn distance<S: Simd>(offset: Xy<S>, acts: Mask<S>, sight: f32) -> Floats<S> {
    let squared = offset.squared();
    (acts & squared.simd_le(sight * sight)).select(squared.max(1e-12).sqrt(), splat(squared.token(), f32::INFINITY))
}

/// The factor that [`decayed`] takes for a decay over this length.
#[inline(always)]
pub(super) fn rate<S: Simd>(decay: Floats<S>) -> Floats<S> {
    decay.recip() * -LOG2_E
}

/// exp(−gap/decay).
#[inline(always)]
pub(super) fn decayed<S: Simd>(gap: Floats<S>, rate: Floats<S>) -> Floats<S> {
    exp2::<S>(gap * rate)
}

/// Leaves each neighbour's offset and distance in their terms.
#[inline(always)]
pub(super) fn measure<S: Simd>(me: &Pack<S>, around: &mut Surroundings<'_, S>, sight: f32) {
    for (other, terms) in around.people() {
        let offset = other.offset_from(me);
        *terms = (offset, distance(offset, other.acts_on(me), sight));
    }
}

/// [`optimal_speed`], after [`measure`].
#[inline(always)]
pub(super) fn optimal_speeds<S: Simd>(me: &Pack<S>, around: &mut Surroundings<'_, S>, direction: Xy<S>) -> Floats<S> {
    let bodies = around.bodies;
    let free = splat(me.simd, f32::INFINITY);
    let mut least = free;
    for (other, &mut (offset, distance)) in around.people() {
        let contact = me.bmax + bodies.of(other.slot).disc_radius();
        let is_in_the_way = direction.dot(offset).simd_ge(0.0) & direction.cross(offset).abs().simd_le(contact);
        least = least.min(is_in_the_way.select(distance - contact, free));
    }
    (least / me.time_gap).max(0.0).min(me.speed)
}
