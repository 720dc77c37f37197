//! As many people of a block as fit in one vector.

use fearless_simd::prelude::*;

use super::body::{Bodies, Places, Shown};
use super::own::BlockValues;
use super::walker::{ON_LINE, Walkers};
use crate::project::OWN_VALUES;
use crate::simd::{FIXED_UNIT, Floats, Ints, LANES, Mask, Xy, load, load_ints, load_pairs, load_records, splat};

const BITS: [i32; LANES] = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];

/// A direction with no part above this is too short to turn to.
const MIN_DIRECTION: f32 = 0.0010001;

pub(crate) struct Pack<S: Simd> {
    pub simd: S,
    /// The block's lane at which the pack starts.
    pub first: usize,
    /// Each lane's bit in a mask of the block's lanes.
    pub bits: Ints<S>,
    pub x: Ints<S>,
    pub y: Ints<S>,
    pub velocity: Xy<S>,
    pub heading: Xy<S>,
    pub direction: Xy<S>,
    /// The body, if it is elastic, and if it turns.
    pub shape: Shape<S>,
    pub stance: Stance<S>,
    pub sideways: Floats<S>,
    pub speed: Floats<S>,
    pub tau: Floats<S>,
    pub amin: Floats<S>,
    pub bmax: Floats<S>,
    pub time_gap: Floats<S>,
    pub step_gap: Floats<S>,
    /// The values of the model's personal parameters.
    pub own: [Floats<S>; OWN_VALUES],
    pub on_line: Mask<S>,
    pub step: Floats<S>,
}

/// The outcome of one step for a [`Pack`].
pub(crate) struct Motions<S: Simd> {
    pub velocity: Xy<S>,
    pub displacement: Xy<S>,
    pub heading: Xy<S>,
    pub sideways: Option<Floats<S>>,
}

/// Elastic bodies.
#[derive(Clone, Copy)]
pub(crate) struct Shape<S: Simd> {
    /// Along the longer semi-axis a, with the length √(a² − b²), so that r² = b² + (axis·e)².
    axis: Xy<S>,
    /// The square of the shorter semi-axis b.
    pub minor_squared: Floats<S>,
}

/// An elastic body as the map that stretches the unit circle to it.
#[derive(Clone, Copy)]
pub(crate) struct Stretch<S: Simd> {
    minor: Floats<S>,
    /// Along the longer semi-axis a, with the length √(a − b).
    axis: Xy<S>,
}

impl<S: Simd> Stretch<S> {
    /// [`Body::edge`](super::Body::edge).
    #[inline(always)]
    pub fn edge(&self, direction: Xy<S>) -> Xy<S> {
        direction.times(self.minor).plus(self.axis.times(self.axis.dot(direction)))
    }
}

/// Turning bodies, with the fields of a [`Body`](super::Body).
#[derive(Clone, Copy)]
pub(crate) struct Stance<S: Simd> {
    pub wanted: Xy<S>,
    pub half_depth: Floats<S>,
    pub half_width: Floats<S>,
    pub target: Ints<S>,
}

impl<S: Simd> Shape<S> {
    /// One person's in all lanes.
    #[inline(always)]
    pub fn of(simd: S, body: Shown<'_>) -> Self {
        let [x, y, minor_squared, _] = body.outline();
        Self { axis: Xy::splat(simd, x, y), minor_squared: splat(simd, minor_squared) }
    }

    /// One person's, of a tapering body, in all lanes.
    #[inline(always)]
    pub fn stretch_of(simd: S, body: Shown<'_>) -> Stretch<S> {
        let [x, y, minor_squared, scale] = body.outline();
        let axis = Xy::splat(simd, x * scale, y * scale);
        Stretch { minor: splat(simd, minor_squared.sqrt()), axis }
    }

    #[inline(always)]
    pub fn stretch(&self) -> Stretch<S> {
        let minor = self.minor_squared.sqrt();
        let major = (self.minor_squared + self.axis.squared()).sqrt();
        Stretch { minor, axis: self.axis.times((major + minor).sqrt().recip()) }
    }

    /// The radius towards `offset` times its length, whose square is `squared`.
    #[inline(always)]
    pub fn radius_times(&self, offset: Xy<S>, squared: Floats<S>) -> Floats<S> {
        let along = self.axis.dot(offset);
        (self.minor_squared * squared + along * along).sqrt()
    }
}

impl<S: Simd> Pack<S> {
    #[inline(always)]
    pub fn load(
        simd: S,
        (walkers, own): (&Walkers, &BlockValues),
        places: &Places,
        bodies: &Bodies,
        first: usize,
        step: f32,
    ) -> Self {
        let [target, _, _, _, outline_x, outline_y, third, fourth] = load_records(simd, &bodies[first..]);
        let vector = Xy { x: outline_x.bitcast(), y: outline_y.bitcast() };
        let (x, y) = load_pairs(simd, places, first);
        Self {
            simd,
            first,
            bits: load_ints(simd, &BITS, first),
            x,
            y,
            velocity: Xy::load(simd, &walkers.vx, &walkers.vy, first),
            heading: Xy::load(simd, &walkers.hx, &walkers.hy, first),
            direction: Xy::load(simd, &walkers.ex, &walkers.ey, first),
            shape: Shape { axis: vector, minor_squared: third.bitcast() },
            stance: Stance { wanted: vector, half_depth: third.bitcast(), half_width: fourth.bitcast(), target },
            sideways: load(simd, &walkers.sideways, first),
            speed: load(simd, &walkers.speed, first),
            tau: load(simd, &walkers.tau, first),
            amin: load(simd, &walkers.amin, first),
            bmax: load(simd, &walkers.bmax, first),
            time_gap: load(simd, &walkers.time_gap, first),
            step_gap: load(simd, &walkers.step_gap, first),
            own: [
                load(simd, &own[0], first),
                load(simd, &own[1], first),
                load(simd, &own[2], first),
                load(simd, &own[3], first),
            ],
            on_line: (load_ints(simd, &walkers.flags, first) & ON_LINE).simd_ne(0),
            step: splat(simd, step),
        }
    }

    /// The vector to a point in fixed coordinates, in metres.
    #[inline(always)]
    pub fn offset_to(&self, x: i32, y: i32) -> Xy<S> {
        self.offsets_to(Ints::<S>::splat(self.simd, x), Ints::<S>::splat(self.simd, y))
    }

    /// The same, with a point for each lane.
    #[inline(always)]
    pub fn offsets_to(&self, x: Ints<S>, y: Ints<S>) -> Xy<S> {
        let (x, y) = (x - self.x, y - self.y);
        Xy { x: x.to_float::<Floats<S>>() * FIXED_UNIT, y: y.to_float::<Floats<S>>() * FIXED_UNIT }
    }

    #[inline(always)]
    pub fn zero(&self) -> Xy<S> {
        Xy::splat(self.simd, 0.0, 0.0)
    }

    #[inline(always)]
    pub fn everybody(&self) -> Mask<S> {
        Mask::<S>::splat(self.simd, true)
    }

    /// The driving term of the force models: (v⁰·e⁰ − v)/τ.
    #[inline(always)]
    pub fn drive(&self) -> Xy<S> {
        self.direction.times(self.speed).minus(self.velocity).times(self.tau.recip())
    }

    /// The heading turned to `direction` in the lanes of `turns`, unless that is all but zero.
    #[inline(always)]
    pub fn turned_to(&self, direction: Xy<S>, turns: Mask<S>) -> Xy<S> {
        direction.unit().or(turns & direction.x.abs().max(direction.y.abs()).simd_gt(MIN_DIRECTION), self.heading)
    }
}
