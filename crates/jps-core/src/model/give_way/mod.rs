//! Model 11: a speed model with adult bodies, in which people give way to each other.
//!
//! People keep a time gap to whoever is ahead (Tordeux, Chraibi and Seyfried 2016), step aside from where others are
//! about to be (Xu, Chraibi and Seyfried 2021), and turn their shoulders to pass (Yamamoto and others 2019). Of two who
//! are in each other's way, the one who is farther from the point where their ways meet waits, so no two wait for each
//! other. `docs/models.md` has the equations.

mod definition;
mod kernel;
mod rules;

use fearless_simd::Simd;

use super::operational::{Motion, Operational, Situation};
use crate::crowd::{Body, Extremes, Motions, Pack, Walker};
use crate::neighbours::{Reach, Surroundings};
use crate::project::{Model, ModelKind};

pub(super) use rules::GiveWay;

impl Operational for GiveWay {
    const KIND: &'static ModelKind = &rules::KIND;

    fn new(model: &Model) -> Self {
        Self::with_values_of(model)
    }

    fn reach(&self, own: &Extremes, all: &Extremes) -> Reach {
        Reach {
            people: own.axis + all.axis + self.range.max(own.headway + rules::SIGHT_MARGIN),
            walls: 2.0 * own.axis + self.wall_distance + rules::WALL_RANGE,
        }
    }

    fn speed_behind(&self, walker: &Walker, leader: &Body) -> f64 {
        definition::speed_behind(self, walker, leader)
    }

    fn definition(&self, situation: &Situation<'_>) -> Motion {
        definition::step(self, situation)
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
        kernel::step(self, me, around)
    }
}
