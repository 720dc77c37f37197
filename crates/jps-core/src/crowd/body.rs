//! People's bodies: ellipses that grow and narrow with speed, ellipses that turn sideways, or discs.

use fearless_simd::prelude::*;
use jps_geometry::Vector;

use super::walker::{TARGET_SHIFT, UNDER_WAY, Walker, Walkers, unit};
use crate::project::{Ellipse, Outline, OwnValues};
use crate::simd::{FIELDS, Floats, LANES, Xy, exp2, fixed, load, load_ints, splat, store_records};

/// Somebody who is slower than this, in m/s, is at rest.
const REST: f64 = 0.001;
/// The width of swaying in metres, and how it falls with speed in s/m (JuPedSim 0.7 user's guide).
const SWAY: f64 = 0.49;
const SWAY_DECAY: f64 = 1.17;

/// The range of a tapering body's semi-axis across the heading, in metres.
const TAPERED: (f64, f64) = (0.001, 2.0);

/// One person as others see them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Body {
    pub offset: Vector,
    pub velocity: Vector,
    pub heading: Vector,
    /// Where they want to go, or zero if they want to stand. Only turning bodies show it.
    pub wanted: Vector,
    /// Equal for people who are bound for the same place.
    pub target: i32,
    /// Half of the body's extent along the heading, and across it.
    pub axes: [f64; 2],
}

impl Body {
    #[inline(always)]
    pub fn new(walker: &Walker, outline: Outline, offset: Vector) -> Self {
        let [amin, atau, bmin, bmax, v0] =
            [walker.amin, walker.atau, walker.bmin, walker.bmax, walker.v0].map(f64::from);
        let velocity = walker.velocity();
        let heading = walker.heading();
        let target = walker.flags >> TARGET_SHIFT;
        if outline == Outline::Disc {
            return Self { offset, velocity, heading, wanted: Vector::zeros(), target, axes: [bmax; 2] };
        }
        let Outline::Elastic(ellipse) = outline else {
            let turned = (bmax * bmax - amin * amin) * f64::from(walker.sideways);
            let walks = walker.has(UNDER_WAY) && walker.speed > 0.0;
            let wanted = if walks { unit(walker.direction()) } else { Vector::zeros() };
            let axes = [(amin * amin + turned).sqrt(), (bmax * bmax - turned).sqrt()];
            return Self { offset, velocity, heading, wanted, target, axes };
        };
        let speed = velocity.norm();
        let across = match ellipse {
            Ellipse::Swaying if speed < REST => bmin / 2.0,
            Ellipse::Swaying => (bmin + SWAY * libm::exp(-SWAY_DECAY * speed)) / 2.0,
            Ellipse::Narrowing | Ellipse::Tapering if v0 <= REST => bmax,
            Ellipse::Tapering => (bmax - (bmax - bmin) * speed / v0).clamp(TAPERED.0, TAPERED.1),
            Ellipse::Narrowing => bmax - (bmax - bmin) * (speed / v0).min(1.0),
        };
        Self { offset, velocity, heading, wanted: Vector::zeros(), target, axes: [amin + atau * speed, across] }
    }

    /// The point of the body's edge that the unit vector `direction` is stretched to.
    pub fn edge(&self, direction: Vector) -> Vector {
        let [a, b] = self.axes;
        direction * b + self.heading * (a - b) * self.heading.dot(&direction)
    }

    /// The radius towards the unit vector `direction`, as the classic models take it: that of the parametric point.
    pub fn radius(&self, direction: Vector) -> f64 {
        let [a, b] = self.axes;
        let cos = self.heading.dot(&direction);
        (a * a * cos * cos + b * b * (1.0 - cos * cos)).sqrt()
    }
}

/// Where a block's people are, in [`fixed`] coordinates.
pub(crate) type Places = [[i32; 2]; LANES];

#[inline(always)]
pub(crate) fn places(walkers: &Walkers) -> Places {
    std::array::from_fn(|lane| [fixed(walkers.x[lane]), fixed(walkers.y[lane])])
}

/// The rest of a block as others see it, with a record for each person: their target, a spare field, their velocity and
/// their outline. That is the fields of a [`Shape`](super::Shape) or of a [`Stance`](super::Stance), or a disc's
/// heading and radius.
pub(crate) type Bodies = [[i32; FIELDS]; LANES];

/// One record of [`Bodies`].
#[derive(Clone, Copy)]
pub(crate) struct Shown<'a>(pub &'a [i32; FIELDS]);

/// The largest values among some people, from which a model tells its reach.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extremes {
    /// The longer semi-axis.
    pub axis: f32,
    pub bmax: f32,
    /// The time gap times the desired speed.
    pub headway: f32,
    /// Of the personal parameters. They are known only for a single block.
    pub own: OwnValues,
}

impl Extremes {
    pub fn union(&self, other: &Self) -> Self {
        Self {
            axis: self.axis.max(other.axis),
            bmax: self.bmax.max(other.bmax),
            headway: self.headway.max(other.headway),
            ..Self::default()
        }
    }

    #[inline(always)]
    pub fn of<S: Simd>(simd: S, walkers: &Walkers, axis: f32) -> Self {
        let mut bmax = splat(simd, 0.0);
        let mut headway = splat(simd, 0.0);
        for first in (0..LANES).step_by(Floats::<S>::LEN) {
            bmax = bmax.max(load(simd, &walkers.bmax, first));
            headway = headway.max(load(simd, &walkers.time_gap, first) * load(simd, &walkers.speed, first));
        }
        Self { axis, bmax: bmax.reduce_max(), headway: headway.reduce_max(), ..Self::default() }
    }
}

impl Shown<'_> {
    #[inline(always)]
    pub fn target(self) -> i32 {
        self.0[0]
    }

    #[inline(always)]
    pub fn velocity(self) -> [f32; 2] {
        [self.0[2], self.0[3]].map(|bits| f32::from_bits(bits as u32))
    }

    #[inline(always)]
    pub(super) fn outline(self) -> [f32; 4] {
        [self.0[4], self.0[5], self.0[6], self.0[7]].map(|bits| f32::from_bits(bits as u32))
    }

    #[inline(always)]
    pub fn disc_heading(self) -> [f32; 2] {
        [self.outline()[0], self.outline()[1]]
    }

    #[inline(always)]
    pub fn disc_radius(self) -> f32 {
        self.outline()[2]
    }

    /// The square of an elastic body's shorter semi-axis.
    #[inline(always)]
    pub fn minor_squared(self) -> f32 {
        self.outline()[2]
    }

    /// Of a turning body.
    #[inline(always)]
    pub fn half_depth(self) -> f32 {
        self.outline()[2]
    }
}

/// Shows a block's present state in `bodies`, and returns its longest semi-axis. It is the same for all models, so it
/// is compiled apart.
#[inline(never)]
pub(crate) fn show<S: Simd>(simd: S, walkers: &Walkers, outline: Outline, bodies: &mut Bodies) -> f32 {
    simd.vectorize(
        #[inline(always)]
        || write_records(simd, walkers, outline, bodies),
    )
}

#[inline(always)]
fn write_records<S: Simd>(simd: S, walkers: &Walkers, outline: Outline, bodies: &mut Bodies) -> f32 {
    let mut longest = splat(simd, 0.0);
    for first in (0..LANES).step_by(Floats::<S>::LEN) {
        let ([a, b, c, d], axis) = match outline {
            Outline::Elastic(ellipse) => shapes(simd, walkers, first, ellipse),
            Outline::Turning => stances(simd, walkers, first),
            Outline::Disc => {
                let heading = Xy::load(simd, &walkers.hx, &walkers.hy, first);
                let radius = load(simd, &walkers.bmax, first);
                ([heading.x, heading.y, radius, radius], radius)
            }
        };
        longest = longest.max(axis);
        let target = load_ints(simd, &walkers.flags, first) >> TARGET_SHIFT;
        let Xy { x: vx, y: vy } = Xy::load(simd, &walkers.vx, &walkers.vy, first);
        let fields = [target, target, vx.bitcast(), vy.bitcast(), a.bitcast(), b.bitcast(), c.bitcast(), d.bitcast()];
        store_records::<S>(fields, &mut bodies[first..]);
    }
    longest.reduce_max()
}

/// The outlines of some people, and their longer semi-axes.
type Outlines<S> = ([Floats<S>; 4], Floats<S>);

#[inline(always)]
fn stances<S: Simd>(simd: S, walkers: &Walkers, first: usize) -> Outlines<S> {
    let a = load(simd, &walkers.amin, first);
    let b = load(simd, &walkers.bmax, first);
    let turned = (b * b - a * a) * load(simd, &walkers.sideways, first);
    let is_under_way = (load_ints(simd, &walkers.flags, first) & UNDER_WAY).simd_ne(0);
    let walks = is_under_way & load(simd, &walkers.speed, first).simd_gt(0.0);
    let wanted = Xy::load(simd, &walkers.ex, &walkers.ey, first).unit().or(walks, Xy::splat(simd, 0.0, 0.0));
    ([wanted.x, wanted.y, (a * a + turned).sqrt(), (b * b - turned).sqrt()], a.max(b))
}

#[inline(always)]
fn shapes<S: Simd>(simd: S, walkers: &Walkers, first: usize, ellipse: Ellipse) -> Outlines<S> {
    let speed = Xy::load(simd, &walkers.vx, &walkers.vy, first).squared().sqrt();
    let bmin = load(simd, &walkers.bmin, first);
    let bmax = load(simd, &walkers.bmax, first);
    let v0 = load(simd, &walkers.v0, first);
    let a = load(simd, &walkers.amin, first) + load(simd, &walkers.atau, first) * speed;
    let b = match ellipse {
        Ellipse::Swaying => {
            let sway = exp2::<S>(speed * (-SWAY_DECAY as f32 * std::f32::consts::LOG2_E)) * SWAY as f32;
            speed.simd_lt(REST as f32).select(bmin, bmin + sway) * 0.5
        }
        Ellipse::Tapering => {
            let tapered = bmax - (bmax - bmin) * (speed / v0.max(REST as f32));
            v0.simd_le(REST as f32).select(bmax, tapered.max(TAPERED.0 as f32).min(TAPERED.1 as f32))
        }
        Ellipse::Narrowing => {
            v0.simd_le(REST as f32).select(bmax, bmax - (bmax - bmin) * (speed / v0.max(REST as f32)).min(1.0))
        }
    };
    let major = a.max(b);
    let minor = a.min(b);
    let heading = Xy::load(simd, &walkers.hx, &walkers.hy, first);
    let axis = heading.or(a.simd_ge(b), Xy { x: -heading.y, y: heading.x });
    let axis = axis.times((major * major - minor * minor).sqrt());
    let scale = if ellipse == Ellipse::Tapering { (major + minor).sqrt().recip() } else { minor };
    ([axis.x, axis.y, minor * minor, scale], major)
}
