//! Random numbers, in streams that are keyed by seed, purpose and person. No draw depends on the order of work.

use jps_geometry::{Bounds, Point};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

/// A distribution is drawn from so often before its range is taken to lie far out in a tail.
const MAX_DRAWS: usize = 1000;

/// A normal distribution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Normal {
    /// Its mean.
    pub mean: f64,
    /// Its standard deviation.
    pub sigma: f64,
}

impl Normal {
    /// With a mean and a standard deviation.
    pub const fn new(mean: f64, sigma: f64) -> Self {
        Self { mean, sigma }
    }

    /// The same value for everybody.
    pub const fn exactly(value: f64) -> Self {
        Self::new(value, 0.0)
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Body,
    Start,
    Placement,
    Source,
    News,
    NextGoal,
    WaitingSpot,
    Time,
    Arrival,
    Gate,
    Lift,
    Preparation,
    Itinerary,
    Service,
    Familiarity,
    Herding,
    Threshold,
}

#[derive(Clone, Debug)]
pub(crate) struct Stream(pub ChaCha8Rng);

impl Stream {
    pub fn new(seed: u64, purpose: Purpose, key: [u64; 2]) -> Self {
        let mut bytes = [0; 32];
        for (part, value) in bytes.chunks_exact_mut(8).zip([seed, purpose as u64, key[0], key[1]]) {
            part.copy_from_slice(&value.to_le_bytes());
        }
        Self(ChaCha8Rng::from_seed(bytes))
    }

    /// From 0 to below 1.
    pub fn share(&mut self) -> f64 {
        self.0.random()
    }

    pub fn between(&mut self, min: f64, max: f64) -> f64 {
        min + (max - min) * self.share()
    }

    pub fn point_in(&mut self, bounds: &Bounds) -> Point {
        [0, 1].map(|axis| self.between(bounds.min[axis], bounds.max[axis])).into()
    }

    pub fn normal(&mut self, normal: Normal) -> f64 {
        normal.mean + normal.sigma * self.0.sample::<f64, _>(StandardNormal)
    }

    /// With the mean 1.
    pub fn exponential(&mut self) -> f64 {
        -libm::log1p(-self.share())
    }

    /// Draws again until the value is within the range. If the range lies far out in a tail, its nearer end is taken.
    pub fn normal_within(&mut self, normal: Normal, min: f64, max: f64) -> f64 {
        let mut draws = std::iter::repeat_with(|| self.normal(normal)).take(MAX_DRAWS);
        draws.find(|value| (min..=max).contains(value)).unwrap_or(normal.mean.clamp(min, max))
    }

    /// One of `items`, with chances in proportion to their weights.
    pub fn pick<T: Copy>(&mut self, items: &[(T, f64)]) -> Option<T> {
        let mut left = self.share() * items.iter().map(|item| item.1).sum::<f64>();
        let mut picked = None;
        for &(item, weight) in items.iter().filter(|item| item.1 > 0.0) {
            picked = Some(item);
            left -= weight;
            if left < 0.0 {
                break;
            }
        }
        picked
    }
}
