//! Fitting a model's preset to a part of the measured data.

use jps_core::RECOMMENDED_MODEL;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::{Settings, Suite};
use crate::Criterion;

/// What a preset must not break. These are quick, and a candidate that fails one is not tried on the rest.
const KEPT: [(Suite, u8); 2] = [(Suite::Juelich, 4), (Suite::Juelich, 5)];
/// The recommended model is judged by these. The others pass them only if the search sees to it.
const KEPT_IN_OTHER_MODELS: [(Suite, u8); 2] = [(Suite::Juelich, 13), (Suite::Juelich, 7)];
/// The data that are fitted, and the test that bodies stay bodies.
const FITTED: [(Suite, u8); 4] =
    [(Suite::Empirical, 1), (Suite::Empirical, 3), (Suite::Rimea, 16), (Suite::Empirical, 7)];
/// More than the loss of any candidate that gets through a test.
const BROKEN: f64 = 1000.0;
const CANDIDATES: usize = 12;
const ELITE: usize = 4;

/// An element, one of its attributes, and the range that is searched.
type Parameter = (&'static str, &'static str, [f64; 2]);

/// The best parameters after a round of the search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// Their loss, which is 0 in the middle of every band.
    pub loss: f64,
    /// The elements for `<model_parameters>` and for `<agent_parameters>`.
    pub xml: [String; 2],
    /// The criteria that they miss.
    pub unmet: Vec<String>,
}

fn parameters(model: i64) -> &'static [Parameter] {
    match model {
        1 => &[
            ("force_ped", "nu", [0.5, 1.3]),
            ("force_ped", "dist_max", [10., 50.]),
            ("force_ped", "disteff_max", [0.3, 0.8]),
            ("force_ped", "interpolation_width", [0.08, 0.3]),
            ("force_wall", "dist_max", [0.5, 2.5]),
            ("amin", "mu", [0.05, 0.15]),
            ("atau", "mu", [0.03, 0.25]),
            ("bmax", "mu", [0.05, 0.12]),
            ("tau", "mu", [0.45, 0.8]),
        ],
        2 => &[
            ("force_ped", "nu", [3., 10.]),
            ("force_ped", "b", [0.15, 0.8]),
            ("force_ped", "c", [3., 8.]),
            ("force_wall", "b", [0.03, 0.3]),
            ("amin", "mu", [0.15, 0.28]),
            ("atau", "mu", [0.07, 0.3]),
            ("bmax", "mu", [0.13, 0.25]),
            ("tau", "mu", [0.45, 0.8]),
        ],
        10 => &[
            ("force_ped", "a", [2., 5.]),
            ("force_ped", "D", [0.07, 0.15]),
            ("force_wall", "D", [0.02, 0.06]),
            ("bmax", "mu", [0.14, 0.17]),
            ("bmin", "mu", [0.08, 0.13]),
            ("T", "mu", [0.8, 1.1]),
        ],
        _ => &[
            ("force_ped", "a", [1., 10.]),
            ("force_ped", "D", [0.04, 0.2]),
            ("force_wall", "D", [0.02, 0.1]),
            ("bmax", "mu", [0.13, 0.2]),
            ("T", "mu", [0.6, 1.2]),
        ],
    }
}

/// The overrides for a point whose coordinates run from 0 to 1 over the logarithm of each range.
fn overrides(model: i64, point: &[f64]) -> [String; 2] {
    let values = parameters(model).iter().zip(point).map(|(&(element, attribute, [low, high]), &share)| {
        (element, format!(r#" {attribute}="{:.3}""#, low * (high / low).powf(share)))
    });
    let (values, mut xml): (Vec<_>, [String; 2]) = (values.collect(), Default::default());
    for group in values.chunk_by(|a, b| a.0 == b.0) {
        let (element, attributes) = (group[0].0, group.iter().map(|value| value.1.as_str()).collect::<String>());
        // Only in model 10 do bodies narrow as they speed up, and in the speed models they are discs at rest.
        let like_bmax: &[&str] = match model {
            1 | 2 => &["bmax", "bmin"],
            3 => &["bmax", "bmin", "amin"],
            _ => &["bmax", "amin"],
        };
        for name in if element == "bmax" { like_bmax } else { std::slice::from_ref(&element) } {
            xml[usize::from(!element.starts_with("force"))] += &format!("<{name}{attributes}/>");
        }
    }
    xml
}

/// The fourth power of the distance from the band's middle in half widths, which grows slowly outside the band.
fn loss(criterion: &Criterion) -> f64 {
    let [low, high] = criterion.band;
    let distance = criterion.measured.map(|value| (2.0 * value - low - high).abs() / (high - low));
    match distance[0].max(distance[1]) {
        inside if criterion.holds() => {
            if inside.is_finite() {
                inside.powi(4)
            } else {
                0.0
            }
        }
        outside if outside.is_finite() => 1.0 + outside.min(4.0),
        _ => 5.0,
    }
}

impl Fit {
    /// Adds the loss in a test, and tells whether it is passed.
    fn try_on(&mut self, settings: &Settings, (suite, number): (Suite, u8)) -> bool {
        let Some(test) = suite.tests().find(|test| test.number == number) else { return false };
        let finding = test.run(settings);
        self.loss += finding.criteria.iter().map(loss).sum::<f64>() + finding.fault.as_ref().map_or(0.0, |_| BROKEN);
        let unmet = finding.criteria.iter().filter(|criterion| !criterion.holds()).map(ToString::to_string);
        self.unmet.extend(unmet.chain(finding.fault.clone()).map(|unmet| format!("{test}: {unmet}")));
        finding.passed()
    }
}

/// A candidate whose loss is under `bar` may be kept, and so has to show with more seeds that it breaks nothing.
fn evaluate(base: &Settings, point: &[f64], bar: f64) -> Fit {
    let settings = Settings { overrides: overrides(base.model, point), seeds: 1, is_rough: true, ..base.clone() };
    let mut fit = Fit { loss: 0.0, xml: settings.overrides.clone(), unmet: Vec::new() };
    let more = KEPT_IN_OTHER_MODELS.into_iter().filter(|_| base.model != RECOMMENDED_MODEL);
    let kept: Vec<_> = KEPT.into_iter().chain(more.clone()).collect();
    match kept.iter().position(|&test| !fit.try_on(&settings, test)) {
        Some(broken) => fit.loss += BROKEN * (1 + kept.len() - broken) as f64,
        None => FITTED.into_iter().for_each(|test| _ = fit.try_on(&settings, test)),
    }
    let (settings, mut again) = (Settings { seeds: 9, ..settings }, fit.clone());
    if fit.loss < bar.min(BROKEN) && !more.into_iter().all(|test| again.try_on(&settings, test)) {
        return Fit { loss: again.loss + BROKEN, ..again };
    }
    fit
}

/// Searches by the cross-entropy method from the middle of the ranges. Each item is the best fit after one more round.
pub fn calibrate(base: Settings) -> impl Iterator<Item = Fit> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let (mut spreads, mut elite) = (vec![[0.5, 0.3]; parameters(base.model).len()], Vec::<(Fit, Vec<f64>)>::new());
    std::iter::repeat_with(move || {
        let mut draw =
            |&[centre, sigma]: &[f64; 2]| (centre + sigma * random.sample::<f64, _>(StandardNormal)).clamp(0.0, 1.0);
        let points: Vec<Vec<f64>> = (0..CANDIDATES).map(|_| spreads.iter().map(&mut draw).collect()).collect();
        let bar = elite.last().map_or(f64::INFINITY, |worst| worst.0.loss);
        elite.par_extend(points.into_par_iter().map(|point| (evaluate(&base, &point, bar), point)));
        elite.sort_by(|a, b| a.0.loss.total_cmp(&b.0.loss));
        elite.truncate(ELITE);
        for (axis, spread) in spreads.iter_mut().enumerate() {
            let centre = super::mean(elite.iter().map(|own| own.1[axis]));
            let sigma = super::mean(elite.iter().map(|own| (own.1[axis] - centre).powi(2))).sqrt();
            *spread = [centre, spread[1].midpoint(sigma).max(0.04)];
        }
        elite[0].0.clone()
    })
}
