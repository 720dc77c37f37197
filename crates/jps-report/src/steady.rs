//! Steady states of a time series, by the modified CUSUM of Liao and others (Physica A 461, 2016).

use std::ops::Range;
use std::sync::LazyLock;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, StandardNormal};

use crate::frames::Frames;
use crate::sample::Sample;
use crate::statistics::Spread;

/// The statistic starts here, and never exceeds it.
const CEILING: usize = 100;
/// The 0.99 quantile of the standard normal distribution.
const OUTLIER: f64 = 2.326;
const CONFIDENCE: f64 = 0.99;
/// An automatic reference has at least this many rows.
const SHORTEST_REFERENCE: usize = 40;
/// A trend that explains less of a window's variance than this is chance.
const TREND: f64 = 0.5;
/// Densities and speeds whose deviation is below this fraction of their mean are level, whatever their course. The
/// speed of a crowd drifts while its density holds, also in the frames that experimenters choose by hand.
const FLAT: [f64; 2] = [0.01, 0.15];
/// An area is filling until its density first reaches this share of its upper quartile, and emptying from the last time.
const FULL: f64 = 0.6;
/// Below this share of that quartile, only stragglers are left.
const STRAGGLERS: f64 = 0.2;
/// If less than this share of a reference lies between its first and its last full row, it holds a hump and no level.
const HUMP: f64 = 2.0 / 3.0;

/// What [`steady_state`] found. All intervals are in order, and in the series' own frame numbers.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SteadyState {
    /// Where density and speed are both steady.
    pub steady: Vec<Frames>,
    /// Where the density is steady.
    pub density: Vec<Frames>,
    /// Where the speed is steady.
    pub speed: Vec<Frames>,
    /// The reference intervals of the density: the one given, or those chosen.
    pub references: Vec<Frames>,
}

impl SteadyState {
    /// The longest steady interval. An emptying corridor can look steady for a moment, so this is the one to use.
    pub fn longest(&self) -> Option<Frames> {
        self.steady.iter().rev().max_by_key(|frames| frames.end() - frames.start()).cloned()
    }

    /// The steady state of someone who has picked the frames themselves.
    pub(crate) fn by_hand(frames: Frames) -> Self {
        Self { steady: vec![frames], ..Self::default() }
    }
}

/// Frames that are known to be steady, to which the rest of a series is compared.
#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    /// The reference for the density.
    pub density: Frames,
    /// The reference for the speed, usually the same.
    pub speed: Frames,
}

/// Finds the steady states of a series that is sorted by frame. Rows of zero density are left out.
///
/// Without a reference, the filling and the emptying are left out. Stretches of the rest without a trend serve as
/// references, one for each level that the series settles on. Gives nothing if a given reference holds fewer than two rows.
pub fn steady_state(series: &[Sample], reference: Option<&Reference>) -> Option<SteadyState> {
    let occupied = || series.iter().filter(|sample| sample.density != 0.0);
    let frames: Vec<i64> = occupied().map(|sample| sample.frame).collect();
    let columns = [occupied().map(|s| s.density).collect(), occupied().map(|s| s.speed).collect()];
    let found = match reference {
        Some(reference) => {
            let rows = [&reference.density, &reference.speed].map(|given| {
                frames.partition_point(|frame| frame < given.start())
                    ..frames.partition_point(|frame| frame <= given.end())
            });
            if rows.iter().any(|rows| rows.len() < 2) {
                return None;
            }
            vec![Detection::new(&columns, rows)]
        }
        None => detect_automatically(&columns),
    };
    let in_frames = |pick: fn(&Detection) -> &[Range<usize>]| {
        let mut rows: Vec<Range<usize>> = found.iter().flat_map(pick).cloned().collect();
        rows.sort_by_key(|rows| rows.start);
        rows.into_iter().map(|rows| frames[rows.start]..=frames[rows.end - 1]).collect()
    };
    Some(SteadyState {
        steady: in_frames(|found| &found.both),
        density: in_frames(|found| &found.each[0]),
        speed: in_frames(|found| &found.each[1]),
        references: in_frames(|found| std::slice::from_ref(&found.reference)),
    })
}

/// The steady rows for one reference.
struct Detection {
    reference: Range<usize>,
    each: [Vec<Range<usize>>; 2],
    both: Vec<Range<usize>>,
}

impl Detection {
    fn new(columns: &[Vec<f64>; 2], [density, speed]: [Range<usize>; 2]) -> Self {
        let each = [steady_rows(&columns[0], density.clone()), steady_rows(&columns[1], speed)];
        Self { reference: density, both: intersection(&each[0], &each[1]), each }
    }
}

fn intersection(one: &[Range<usize>], other: &[Range<usize>]) -> Vec<Range<usize>> {
    let pairs = one.iter().flat_map(|a| other.iter().map(move |b| a.start.max(b.start)..a.end.min(b.end)));
    pairs.filter(|rows| !rows.is_empty()).collect()
}

fn advance(statistic: usize, outlier: bool) -> usize {
    if outlier { (statistic + 1).min(CEILING) } else { statistic.saturating_sub(1) }
}

fn steady_rows(values: &[f64], reference: Range<usize>) -> Vec<Range<usize>> {
    let reference = &values[reference];
    let Spread { mean, deviation, .. } = Spread::of(reference.iter().copied());
    // A constant reference has no spread, and then only rounding may differ from it.
    let tolerance = (OUTLIER * deviation).max(1e-9 * mean.abs());
    let threshold = threshold(correlation(&reference[1..], &reference[..reference.len() - 1]));
    let mut intervals: Vec<Range<usize>> = Vec::new();
    let mut statistic = CEILING;
    let mut since = None;
    for row in 0..=values.len() {
        statistic = values.get(row).map_or(CEILING, |value| advance(statistic, (value - mean).abs() > tolerance));
        if statistic < threshold {
            since.get_or_insert(row);
        } else if let Some(first) = since.take() {
            // The statistic needs that many rows to fall and to rise.
            let rows = first.saturating_sub(CEILING - threshold)..row.saturating_sub(threshold);
            match intervals.last_mut() {
                _ if rows.is_empty() => {}
                Some(last) if rows.start < last.end => last.end = rows.end,
                _ => intervals.push(rows),
            }
        }
    }
    intervals
}

/// Pearson's coefficient, and 0 if either side is constant.
fn correlation(one: &[f64], other: &[f64]) -> f64 {
    let [a, b] = [one, other].map(|values| values.iter().sum::<f64>() / values.len() as f64);
    let mut ab = 0.0;
    let mut aa = 0.0;
    let mut bb = 0.0;
    for (x, y) in one.iter().zip(other) {
        ab += (x - a) * (y - b);
        aa += (x - a) * (x - a);
        bb += (y - b) * (y - b);
    }
    if aa.min(bb) > 1e-20 { (ab / (aa * bb).sqrt()).clamp(-1.0, 1.0) } else { 0.0 }
}

/// The 0.99 quantile of the statistic for a steady autoregressive process with this lag-1 correlation.
fn threshold(correlation: f64) -> usize {
    static NOISE: LazyLock<Vec<f32>> =
        LazyLock::new(|| StandardNormal.sample_iter(ChaCha8Rng::seed_from_u64(2016)).take(400_000).collect());
    let gain = (1.0 - correlation * correlation).sqrt();
    let mut counts = [0_usize; CEILING + 1];
    let mut value = 0.0;
    let mut statistic = 0;
    for &noise in NOISE.iter() {
        value = correlation * value + gain * f64::from(noise);
        statistic = advance(statistic, value.abs() > OUTLIER);
        counts[statistic] += 1;
    }
    let mut seen = 0;
    let quantile = counts.iter().position(|count| {
        seen += count;
        seen as f64 >= CONFIDENCE * NOISE.len() as f64
    });
    quantile.unwrap_or(CEILING).max(1)
}

/// The rows between filling and emptying, and what lies before or after them if it is long enough for a state of its own.
fn full_stretches(density: &[f64]) -> Vec<Range<usize>> {
    let quantile = |values: &[f64], share: f64| {
        let place = (share * (values.len() - 1) as f64) as usize;
        *values.to_vec().select_nth_unstable_by(place, f64::total_cmp).1
    };
    if density.is_empty() {
        return Vec::new();
    }
    let usual = quantile(density, 0.75);
    let is_full = |value: &f64| *value >= FULL * usual;
    let start = density.iter().position(is_full).unwrap_or(0);
    let end = density.iter().rposition(is_full).map_or(density.len(), |last| last + 1);
    let may_be_state = |rows: &Range<usize>| {
        4 * rows.len() >= density.len() && quantile(&density[rows.clone()], 0.5) >= STRAGGLERS * usual
    };
    let mut stretches = Vec::from_iter(std::iter::once(start..end));
    stretches.extend([0..start, end..density.len()].into_iter().filter(may_be_state));
    stretches
}

/// Finds one state after another, each in the rows that those before have left.
struct Search<'a> {
    columns: &'a [Vec<f64>; 2],
    open: Vec<Range<usize>>,
    found: Vec<Detection>,
}

impl Search<'_> {
    fn try_reference(&mut self, window: &Range<usize>) {
        let mut detection = Detection::new(self.columns, [window.clone(), window.clone()]);
        detection.each = detection.each.map(|rows| intersection(&rows, &self.open));
        // The statistic is slow, and lets some rows of a steep rise or fall pass.
        let density = &self.columns[0];
        let Spread { mean, deviation, .. } = Spread::of(density[window.clone()].iter().copied());
        let full = (1.0 - FLAT[0]) * mean..=(1.0 + FLAT[0]) * mean + OUTLIER * deviation;
        let is_full = |row: &usize| full.contains(&density[*row]);
        let trimmed = |rows: &Range<usize>| Some(rows.clone().find(is_full)?..rows.clone().rfind(is_full)? + 1);
        let untrimmed = intersection(&detection.both, &self.open);
        detection.both = untrimmed.iter().filter_map(trimmed).collect();
        let in_window = |rows: &[Range<usize>]| {
            intersection(rows, std::slice::from_ref(window)).iter().map(Range::len).sum::<usize>()
        };
        if (in_window(&detection.both) as f64) < HUMP * in_window(&untrimmed) as f64 {
            return;
        }
        // A scrap beside the state is none of its own.
        let longest = detection.both.iter().map(Range::len).max().unwrap_or(0);
        detection.both.retain(|rows| rows.len() >= CEILING.min(longest));
        // Filling and emptying can pause for a moment, so any further state has to last, and to stay level.
        if !self.found.is_empty() {
            let is_level = |rows: &Range<usize>| {
                self.columns.iter().all(|column| trend(&column[rows.clone()], FLAT[0]) < TREND / 4.0)
            };
            detection.both.retain(|rows| rows.len() >= CEILING.max(window.len() * 3 / 4) && is_level(rows));
        }
        for rows in &detection.both {
            self.open = without(&self.open, rows);
        }
        if !detection.both.is_empty() {
            self.found.push(detection);
        }
    }

    fn calmest_window(&self, stretches: &[Range<usize>], length: usize) -> Option<Range<usize>> {
        let starts =
            stretches.iter().flat_map(|rows| (rows.start..(rows.end + 1).saturating_sub(length)).step_by(length / 20));
        let rated = starts.filter_map(|start| Some((unrest(self.columns, start..start + length)?, start)));
        rated.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, start)| start..start + length)
    }
}

fn without(stretches: &[Range<usize>], taken: &Range<usize>) -> Vec<Range<usize>> {
    intersection(stretches, &[0..taken.start, taken.end..usize::MAX])
}

/// Takes the middle half of the full stretch as a reference, as one does by hand, unless it has a trend or a step. Goes
/// on with the calmest windows in what is still unsteady, and with ever shorter ones.
fn detect_automatically(columns: &[Vec<f64>; 2]) -> Vec<Detection> {
    let mut search = Search { columns, open: full_stretches(&columns[0]), found: Vec::new() };
    let Some(full) = search.open.first() else { return Vec::new() };
    let middle = full.start + full.len() / 4..full.end - full.len() / 4;
    if middle.len() >= SHORTEST_REFERENCE && unrest(columns, middle.clone()).is_some() {
        search.try_reference(&middle);
    }
    for length in [3, 5, 8].map(|parts| (columns[0].len() / parts).max(SHORTEST_REFERENCE)) {
        let mut untried = search.open.clone();
        while let Some(window) = search.calmest_window(&untried, length) {
            search.try_reference(&window);
            untried = intersection(&without(&untried, &window), &search.open);
        }
    }
    search.found
}

/// The share of the variance that a straight line explains, and 0 for values that vary by less than the share `flat`.
fn trend(values: &[f64], flat: f64) -> f64 {
    let Spread { mean, deviation, .. } = Spread::of(values.iter().copied());
    let time: Vec<f64> = (0..values.len()).map(|row| row as f64).collect();
    if deviation <= flat * mean.abs() { 0.0 } else { correlation(values, &time).powi(2) }
}

/// How much a window varies, relative to its mean. Nothing if it holds a trend or a step.
fn unrest(columns: &[Vec<f64>; 2], window: Range<usize>) -> Option<f64> {
    let mut sum = 0.0;
    for (column, flat) in columns.iter().zip(FLAT) {
        let values = &column[window.clone()];
        let Spread { mean, deviation, .. } = Spread::of(values.iter().copied());
        let quarters = values.chunks_exact(values.len() / 4).map(|part| Spread::of(part.iter().copied()).deviation);
        let mut quarters: Vec<f64> = quarters.collect();
        quarters.sort_by(f64::total_cmp);
        let beside_line = deviation * (1.0 - trend(values, 0.0)).sqrt();
        let has_step = beside_line > (2.5 * quarters[2]).max(FLAT[0] * mean.abs());
        if has_step || trend(values, flat) > TREND {
            return None;
        }
        sum += deviation / mean.abs().max(1e-9);
    }
    Some(sum)
}
