//! The evacuation time against each parameter.

use std::collections::BTreeMap;

use jps_input::parse_number;
use jps_report::plot::Plot;

use crate::sweep::master::Master;
use crate::sweep::tally::Tally;

/// An axis with more values shows every so many.
const MOST_POINTS: usize = 500;
/// More curves than this cannot be told apart.
const MOST_VARIANTS: usize = 10;

/// The runs that share a value and a variant, whatever their other values.
struct Pool {
    runs: f64,
    sum: f64,
    min: f64,
    max: f64,
    is_lower_bound: bool,
}

/// By axis, variant and value. The variants are one more axis, after the others.
#[derive(Default)]
pub(super) struct Trends(BTreeMap<(usize, usize, usize), Pool>);

impl Trends {
    pub fn add(&mut self, master: &Master, tally: &Tally) {
        let Some(statistics) = tally.statistics else { return };
        let variant = tally.combination % master.variant_count();
        let values = master.indices(tally.combination).into_iter().zip(&master.axes).enumerate();
        let shown = values
            .filter(|(_, (value, axis))| value % axis.len().div_ceil(MOST_POINTS) == 0 && variant < MOST_VARIANTS);
        let of_variants =
            (master.variants.len() > 1 && variant < MOST_POINTS).then_some((master.axes.len(), 0, variant));
        for key in shown.map(|(axis, (value, _))| (axis, variant, value)).chain(of_variants) {
            let empty = Pool { runs: 0.0, sum: 0.0, min: f64::MAX, max: 0.0, is_lower_bound: false };
            let pool = self.0.entry(key).or_insert(empty);
            let runs = (tally.runs - tally.failed) as f64;
            pool.runs += runs;
            pool.sum += runs * statistics.estimate.mean;
            (pool.min, pool.max) = (pool.min.min(statistics.min), pool.max.max(statistics.max));
            pool.is_lower_bound |= tally.unfinished > 0;
        }
    }

    pub fn plots<'a>(&'a self, master: &'a Master) -> impl Iterator<Item = (String, Plot)> + 'a {
        master.keys().into_iter().enumerate().filter_map(|(axis, key)| {
            let caption = format!("By {key}: the mean of all runs, and bars from the shortest to the longest");
            Some((caption, self.plot(master, axis, key)?))
        })
    }

    fn plot(&self, master: &Master, axis: usize, key: &str) -> Option<Plot> {
        let label = |value: usize| {
            master.axes.get(axis).map_or_else(|| master.variants[value].name.clone(), |own| own.label(value))
        };
        let pools = || self.0.range((axis, 0, 0)..(axis + 1, 0, 0));
        pools().next()?;
        let is_scale = axis < master.axes.len()
            && !key.ends_with("_id")
            && pools().all(|(&(.., value), _)| parse_number(&label(value)).is_some());
        let x = |value: usize| parse_number(&label(value)).filter(|_| is_scale).unwrap_or(value as f64);
        let mut plot = Plot::new(key, "Evacuation time (s)").y_limits(Some(0.0), None);
        if !is_scale {
            let names: BTreeMap<usize, String> = pools().map(|(&(.., value), _)| (value, label(value))).collect();
            let last = names.keys().last().map(|&last| last as f64 + 0.5);
            plot = plot.x_limits(Some(-0.5), last).x_names(names.into_iter().map(|(value, name)| (value as f64, name)));
        }
        for variant in 0..MOST_VARIANTS {
            let own = pools().filter(|((_, own, _), _)| *own == variant);
            let mut points: Vec<(f64, &Pool)> = own.map(|(&(.., value), pool)| (x(value), pool)).collect();
            if points.is_empty() {
                continue;
            }
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            let name =
                master.variants.get(variant).filter(|_| axis < master.axes.len()).map_or("Runs", |own| &own.name);
            let means = || points.iter().map(|(x, pool)| [*x, pool.sum / pool.runs]);
            plot = points.iter().fold(plot, |plot, (x, pool)| plot.line(name, [[*x, pool.min], [*x, pool.max]]));
            plot = plot.scatter(name, means());
            if is_scale {
                plot = plot.line(name, means());
            }
            for (at, _) in means().zip(&points).filter(|(_, (_, pool))| pool.is_lower_bound) {
                plot = plot.note("≥", at);
            }
        }
        Some(plot)
    }
}
