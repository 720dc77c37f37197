//! What an operational model is given, and what it must provide.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use fearless_simd::Simd;
use jps_geometry::{Segment, Vector};

use crate::crowd::{Body, Extremes, Motions, Pack, Walker};
use crate::neighbours::{Reach, Surroundings};
use crate::project::{Model, ModelKind};

/// Where a force only decays, it ends where it falls under this, in m/s².
pub(super) const NEGLIGIBLE: f64 = 1e-4;

/// One person and what acts on them. All positions are offsets from that person.
pub(crate) struct Situation<'a> {
    pub walker: &'a Walker,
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
}

pub(crate) trait Operational: Debug + Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    /// Its names, its parameters and its preset.
    const KIND: &'static ModelKind;
    /// Whether it needs more of other people than where they are.
    const READS_BODIES: bool = true;
    /// The speed of moving away from somebody, in m/s, from which they do not act.
    const MAX_RETREAT: Option<f32> = None;
    /// Whether turning is smoothed anew after each target line.
    const SMOOTHS_AFTER_LINES: bool = true;

    /// Takes the values of the parameters that [`Self::KIND`] lists.
    fn new(model: &Model) -> Self;

    /// How far others act on people within the extremes `own`, in a crowd within the extremes `all`.
    fn reach(&self, own: &Extremes, all: &Extremes) -> Reach;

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
