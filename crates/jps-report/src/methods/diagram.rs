//! The fundamental diagram: samples in classes of density, and curves to compare them with.

use std::collections::BTreeMap;

use crate::sample::Sample;
use crate::statistics::Spread;

/// Where Weidmann's curve ends, in 1/m².
pub(crate) const JAM_DENSITY: f64 = 5.4;

/// Weidmann's speed in m/s at a density in 1/m² ("Transporttechnik der Fussgänger", 1993).
pub fn weidmann(density: f64) -> f64 {
    const FREE_SPEED: f64 = 1.34;
    const GAMMA: f64 = 1.913;
    (FREE_SPEED * (1.0 - (-GAMMA * (1.0 / density.max(0.0) - 1.0 / JAM_DENSITY)).exp())).max(0.0)
}

/// Speed over density, to compare measurements with.
#[derive(Clone, Debug)]
pub(crate) enum Curve {
    Weidmann,
    /// A name, and points sorted by density.
    Points(String, Vec<[f64; 2]>),
}

impl Curve {
    pub fn name(&self) -> &str {
        if let Self::Points(name, _) = self { name } else { "Weidmann" }
    }

    pub fn points(&self) -> Vec<[f64; 2]> {
        match self {
            Self::Weidmann => {
                (0..=108).map(|k| f64::from(k) / 20.0).map(|density| [density, weidmann(density)]).collect()
            }
            Self::Points(_, points) => points.clone(),
        }
    }

    /// Linear between the points, and nothing beyond them.
    pub fn speed_at(&self, density: f64) -> Option<f64> {
        let Self::Points(_, points) = self else { return (density < JAM_DENSITY).then(|| weidmann(density)) };
        let pair =
            points.windows(2).find(|pair| pair[0][0] <= density && density <= pair[1][0] && pair[0][0] < pair[1][0])?;
        let [x0, y0] = pair[0];
        let [x1, y1] = pair[1];
        Some(y0 + (y1 - y0) * (density - x0) / (x1 - x0))
    }
}

/// Mean and deviation of some samples. An empty frame has a density and a flow, both 0, but no speed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Means {
    pub density: Spread,
    pub speed: Spread,
    /// Density times speed.
    pub flow: Spread,
}

impl Means {
    pub fn of(samples: &[Sample]) -> Self {
        let spread = |value: fn(&Sample) -> f64| Spread::of(samples.iter().map(value));
        let speed = Spread::of(occupied(samples).map(|sample| sample.speed));
        Self { density: spread(|s| s.density), speed, flow: spread(|s| s.density * s.speed) }
    }
}

/// The samples that have a speed.
pub(crate) fn occupied(samples: &[Sample]) -> impl Iterator<Item = &Sample> + Clone {
    samples.iter().filter(|sample| sample.density > 0.0)
}

/// The means of the occupied samples in each class. Class k holds the densities from k·width up to (k + 1)·width.
pub(crate) fn classes(samples: &[Sample], width: f64) -> BTreeMap<i64, Means> {
    let mut classes: BTreeMap<i64, Vec<Sample>> = BTreeMap::new();
    for sample in occupied(samples) {
        classes.entry((sample.density / width + 1e-9).floor() as i64).or_default().push(*sample);
    }
    classes.into_iter().map(|(class, samples)| (class, Means::of(&samples))).collect()
}
