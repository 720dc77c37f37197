//! What an operational model is given, and what it must provide.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use fearless_simd::Simd;
use jps_geometry::{Segment, Vector};

use crate::crowd::{Bodies, Body, Extremes, Motions, Pack, Walker, Walkers};
use crate::neighbours::{Reach, Surroundings};
use crate::project::{Model, ModelKind, OWN_VALUES};
use crate::simd::LANES;

/// Where a force only decays, it ends where it falls under this, in m/s².
pub(super) const NEGLIGIBLE: f64 = 1e-4;

/// One person and what acts on them. All positions are offsets from that person.
pub(crate) struct Situation<'a> {
    pub walker: &'a Walker,
    /// Their values of the model's personal parameters.
    pub own: [f64; OWN_VALUES],
    pub body: Body,
    pub others: &'a [Body],
    pub walls: &'a [Segment],
    pub step: f64,
}

/// The outcome of one step.
pub(crate) struct Motion {
    pub velocity: Vector,
    pub displacement: Vector,
    pub heading: Vector,
    /// How far the body is turned now, if the model turns bodies.
    pub sideways: Option<f64>,
}

pub(crate) trait Operational: Debug + Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    /// Its names, its parameters and its preset.
    const KIND: &'static ModelKind;
    /// Whether it needs more of other people than where they are.
    const READS_BODIES: bool = true;
    /// The speed of moving away from somebody, in m/s, from which they do not act.
    const MAX_RETREAT: Option<f32> = None;
    /// Whether its kernel takes the neighbours in [rows](Surroundings::rows), within each one's [own](Self::own_reach) reach.
    const TAKES_ROWS: bool = false;
    /// Whether it has personal parameters.
    const READS_OWN_VALUES: bool = false;
    /// Whether the desired direction turns to a new aim gradually.
    const TURNS_GRADUALLY: bool = true;
    /// The time in which it does, in seconds, if that is not each person's τ.
    const TURNING_TIME: Option<f32> = None;
    /// Whether turning is smoothed anew after each target line.
    const SMOOTHS_AFTER_LINES: bool = true;

    /// Takes the values of the parameters that [`Self::KIND`] lists.
    fn new(model: &Model) -> Self;

    /// How far others act on people within the extremes `own`, in a crowd within the extremes `all`.
    fn reach(&self, own: &Extremes, all: &Extremes) -> Reach;

    /// How far others act on each of a block. Beyond that, every term must be exactly zero.
    #[inline(always)]
    fn own_reach(&self, _walkers: &Walkers, _bodies: &Bodies, _all: &Extremes) -> [f32; LANES] {
        [f32::INFINITY; LANES]
    }

    /// The speed at which somebody can follow a `leader` who has left the building and walks straight on.
    fn speed_behind(&self, walker: &Walker, leader: &Body) -> f64 {
        let diameter = 2.0 * walker.radius();
        if leader.heading.perp(&leader.offset).abs() > diameter {
            return f64::INFINITY;
        }
        (leader.offset.norm() - diameter).max(0.0) / f64::from(walker.time_gap)
    }

    /// One step, written as the model's source has it.
    fn definition(&self, situation: &Situation<'_>) -> Motion;

    /// The same step for as many people as fit in a vector.
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S>;
}

impl Situation<'_> {
    /// The driving term of the force models: (v⁰·e⁰ − v)/τ.
    pub fn drive(&self) -> Vector {
        (self.walker.direction() * f64::from(self.walker.speed) - self.body.velocity) / f64::from(self.walker.tau)
    }

    /// The heading turned to `direction`, unless that is all but zero.
    pub fn turned_to(&self, direction: Vector) -> Vector {
        if direction.amax() > 0.001 { direction.normalize() } else { self.body.heading }
    }
}
