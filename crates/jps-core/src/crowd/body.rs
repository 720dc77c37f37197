//! People's bodies: ellipses that grow and narrow with speed, ellipses that turn sideways, or discs.

use fearless_simd::prelude::*;
use jps_geometry::Vector;

use super::walker::{TARGET_SHIFT, UNDER_WAY, Walker, Walkers, unit};
use crate::project::{Ellipse, Outline, OwnValues};
use crate::simd::{Floats, LANES, Xy, exp2, fixed, load, load_ints, splat, store};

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
    #[inline]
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

/// The rest of a block as others see it.
#[derive(Clone, Debug, Default)]
#[repr(C, align(64))]
pub(crate) struct Bodies {
    pub vx: [f32; LANES],
    pub vy: [f32; LANES],
    /// The fields of a [`Shape`](super::Shape) or of a [`Stance`](super::Stance), or a disc's heading and radius.
    pub(super) outline: [[f32; LANES]; 4],
    pub(super) target: [i32; LANES],
}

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

impl Bodies {
    /// Takes the block's present state, and returns its longest semi-axis.
    #[inline(always)]
    pub fn shape<S: Simd>(&mut self, simd: S, walkers: &Walkers, outline: Outline) -> f32 {
        (self.vx, self.vy) = (walkers.vx, walkers.vy);
        match outline {
            Outline::Elastic(ellipse) => self.take_shapes(simd, walkers, ellipse),
            Outline::Turning => self.take_stances(simd, walkers),
            Outline::Disc => {
                self.outline[..3].copy_from_slice(&[walkers.hx, walkers.hy, walkers.bmax]);
                Extremes::of(simd, walkers, 0.0).bmax
            }
        }
    }

    #[inline(always)]
    pub fn disc_heading(&self, lane: usize) -> [f32; 2] {
        [self.outline[0][lane], self.outline[1][lane]]
    }

    #[inline(always)]
    pub fn disc_radius(&self, lane: usize) -> f32 {
        self.outline[2][lane]
    }

    /// The square of an elastic body's shorter semi-axis.
    #[inline(always)]
    pub fn minor_squared(&self, lane: usize) -> f32 {
        self.outline[2][lane]
    }

    /// Whether a turning body wants to go anywhere.
    #[inline(always)]
    pub fn walks(&self, lane: usize) -> bool {
        self.outline[0][lane] != 0.0 || self.outline[1][lane] != 0.0
    }

    #[inline(always)]
    fn take_stances<S: Simd>(&mut self, simd: S, walkers: &Walkers) -> f32 {
        self.target = walkers.flags.map(|flags| flags >> TARGET_SHIFT);
        let [wanted_x, wanted_y, half_depth, half_width] = &mut self.outline;
        let mut longest = splat(simd, 0.0);
        for first in (0..LANES).step_by(Floats::<S>::LEN) {
            let a = load(simd, &walkers.amin, first);
            let b = load(simd, &walkers.bmax, first);
            let turned = (b * b - a * a) * load(simd, &walkers.sideways, first);
            store::<S>((a * a + turned).sqrt(), half_depth, first);
            store::<S>((b * b - turned).sqrt(), half_width, first);
            let is_under_way = (load_ints(simd, &walkers.flags, first) & UNDER_WAY).simd_ne(0);
            let walks = is_under_way & load(simd, &walkers.speed, first).simd_gt(0.0);
            let wanted = Xy::load(simd, &walkers.ex, &walkers.ey, first).unit();
            wanted.or(walks, Xy::splat(simd, 0.0, 0.0)).store(wanted_x, wanted_y, first);
            longest = longest.max(a.max(b));
        }
        longest.reduce_max()
    }

    #[inline(always)]
    fn take_shapes<S: Simd>(&mut self, simd: S, walkers: &Walkers, ellipse: Ellipse) -> f32 {
        let [axis_x, axis_y, minor_squared, scale] = &mut self.outline;
        let mut longest = splat(simd, 0.0);
        for first in (0..LANES).step_by(Floats::<S>::LEN) {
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
            axis.times((major * major - minor * minor).sqrt()).store(axis_x, axis_y, first);
            store::<S>(minor * minor, minor_squared, first);
            if ellipse == Ellipse::Tapering {
                store::<S>((major + minor).sqrt().recip(), scale, first);
            }
            longest = longest.max(major);
        }
        longest.reduce_max()
    }
}
