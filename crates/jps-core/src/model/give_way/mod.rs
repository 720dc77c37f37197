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
use crate::crowd::{Bodies, Body, Extremes, Motions, Pack, Shown, Walker, Walkers};
use crate::neighbours::{Reach, Surroundings};
use crate::project::{Model, ModelKind};
use crate::simd::LANES;

pub(super) use rules::GiveWay;

impl Operational for GiveWay {
    const KIND: &'static ModelKind = &rules::KIND;
    const TAKES_ROWS: bool = true;

    fn new(model: &Model) -> Self {
        Self::with_values_of(model)
    }

    fn reach(&self, own: &Extremes, all: &Extremes) -> Reach {
        Reach {
            people: own.axis + all.axis + self.range.max(own.headway + rules::SIGHT_MARGIN),
            walls: 2.0 * own.axis + self.wall_distance + rules::WALL_RANGE,
        }
    }

    #[inline(always)]
    fn own_reach(&self, walkers: &Walkers, bodies: &Bodies, all: &Extremes) -> [f32; LANES] {
        /// Covers the rounding of distances, in metres.
        const MARGIN: f32 = 0.005;
        let mut reach = [0.0; LANES];
        for (lane, reach) in reach.iter_mut().enumerate() {
            let range = (walkers.speed[lane] * walkers.time_gap[lane] + rules::SIGHT_MARGIN).max(self.range);
            *reach = (Shown(&bodies[lane]).half_depth() + range + all.axis).max(rules::CROWDING_RANGE) + MARGIN;
        }
        reach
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
