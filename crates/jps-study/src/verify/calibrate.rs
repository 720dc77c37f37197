//! Fitting a model's preset to a part of the measured data.

use jps_core::{Fitted, ModelBuilder, Normal, RECOMMENDED_MODEL};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::{Settings, Suite};
use crate::Criterion;

/// What a preset must not break. These are quick, and a candidate that fails one is not tried on the rest.
const KEPT: [(Suite, u8); 2] = [(Suite::Juelich, 4), (Suite::Juelich, 5)];
/// The other models pass these only if the search sees to it.
const KEPT_IN_OTHER_MODELS: [(Suite, u8); 2] = [(Suite::Juelich, 13), (Suite::Juelich, 7)];
/// The data that are fitted, and the test that bodies stay bodies.
const FITTED: [(Suite, u8); 4] =
    [(Suite::Empirical, 1), (Suite::Empirical, 3), (Suite::Rimea, 16), (Suite::Empirical, 7)];
/// The recommended model is held first to a choice of exit, doors, exits and bottlenecks, which leave little room. Entrances, stairs
/// and crossings are fitted too. It is the one model whose form can meet them.
const KEPT_IN_RECOMMENDED: [(Suite, u8); 4] =
    [(Suite::Juelich, 7), (Suite::Empirical, 11), (Suite::Empirical, 8), (Suite::Empirical, 3)];
const FITTED_IN_RECOMMENDED: [(Suite, u8); 7] = [
    (Suite::Empirical, 1),
    (Suite::Rimea, 16),
    (Suite::Empirical, 7),
    (Suite::Empirical, 12),
    (Suite::Empirical, 13),
    (Suite::Empirical, 14),
    (Suite::Empirical, 15),
];
/// More than the loss of any candidate that gets through a test.
const BROKEN: f64 = 1000.0;
const CANDIDATES: usize = 12;
const ELITE: usize = 4;

/// The best parameters after a round of the search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// Their loss, which is 0 in the middle of every band.
    pub loss: f64,
    /// The elements `<model_parameters>` and `<agent_parameters>`.
    pub xml: [String; 2],
    /// The criteria that they miss.
    pub unmet: Vec<String>,
}

/// The model at a point whose coordinates run from 0 to 1 over the logarithm of each range.
fn model_at(base: &Settings, point: &[f64]) -> ModelBuilder {
    let mut model = base.parameters.clone();
    for (&fitted, &share) in base.kind.fitted.iter().zip(point) {
        // Presets have three decimals.
        let value = |[low, high]: [f64; 2]| (low * (high / low).powf(share) * 1000.0).round() / 1000.0;
        model = match fitted {
            Fitted::Model(interaction, name, range) => model.set(interaction, name, value(range)),
            Fitted::Person(setters, range) => {
                let people =
                    setters.iter().fold(model.parameters(), |people, set| set(people, Normal::exactly(value(range))));
                model.people(people)
            }
        };
    }
    model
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

    /// A candidate that fails one of the `kept` tests is tried no further.
    fn of(settings: &Settings, kept: &[(Suite, u8)], fitted: &[(Suite, u8)]) -> Self {
        let mut fit = Self { loss: 0.0, xml: settings.parameters.to_xml().unwrap_or_default(), unmet: Vec::new() };
        match kept.iter().position(|&test| !fit.try_on(settings, test)) {
            Some(broken) => fit.loss += BROKEN * (1 + kept.len() - broken) as f64,
            None => fitted.iter().for_each(|&test| _ = fit.try_on(settings, test)),
        }
        fit
    }
}

/// In the other models, a candidate whose loss is under `bar` may be kept, and so has to show with more seeds that it
/// breaks nothing.
fn evaluate(base: &Settings, point: &[f64], bar: f64) -> Fit {
    let settings = Settings { parameters: model_at(base, point), is_rough: true, ..base.clone() };
    if base.model == RECOMMENDED_MODEL {
        let kept = [&KEPT[..], &KEPT_IN_RECOMMENDED].concat();
        return Fit::of(&settings, &kept, &FITTED_IN_RECOMMENDED);
    }
    let fit = Fit::of(&Settings { seeds: 1, ..settings.clone() }, &[KEPT, KEPT_IN_OTHER_MODELS].concat(), &FITTED);
    let (settings, mut again) = (Settings { seeds: 9, ..settings }, fit.clone());
    if fit.loss < bar.min(BROKEN) && !KEPT_IN_OTHER_MODELS.into_iter().all(|test| again.try_on(&settings, test)) {
        return Fit { loss: again.loss + BROKEN, ..again };
    }
    fit
}

/// Searches by the cross-entropy method from the middle of the ranges. Each item is the best fit after one more round.
pub fn calibrate(base: Settings) -> impl Iterator<Item = Fit> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let (mut spreads, mut elite) = (vec![[0.5, 0.3]; base.kind.fitted.len()], Vec::<(Fit, Vec<f64>)>::new());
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
