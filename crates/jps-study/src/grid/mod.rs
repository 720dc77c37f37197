//! The cellular automaton beside the rest of the suite: its verification, its plots, and projects on the grid.

mod audit;
mod basics;
mod plots;
mod project;
mod rimea;

use jps_input::Fault;
use jps_report::plot::Plot;

pub use audit::audited_run;
pub use plots::plots;
pub use project::GridProject;

/// Every criterion must hold for each of these seeds.
const SEEDS: std::ops::Range<u64> = 0..10;

/// One scenario of the verification, with its criteria.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    /// A short name, fit for a file.
    pub name: &'static str,
    /// What it tests.
    pub title: &'static str,
    body: fn(&mut Finding) -> Result<(), Fault>,
}

/// What a [`Check`] has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// Whether every criterion holds.
    pub passed: bool,
    /// Each criterion, with what was measured.
    pub criteria: Vec<String>,
    /// Plots, with names fit for files.
    pub plots: Vec<(String, Plot)>,
}

/// All checks, in order.
pub fn checks() -> impl Iterator<Item = Check> {
    let check = |name, title, body| Check { name, title, body };
    [
        check("s1", "Single walker", basics::single_walker),
        check("s2", "Speeds in all directions", basics::speeds),
        check("s3", "Circle of five", basics::circles),
        check("s4", "Small obstacle", basics::small_obstacle),
        check("s5", "Chicken test", basics::chicken),
        check("s6", "Bottlenecks", basics::bottlenecks),
        check("s7", "No way through", basics::no_way),
        check("s8", "Avoidance", basics::avoidance),
        check("rimea1", "Corridor", rimea::corridor),
        check("rimea4", "Fundamental diagram", rimea::fundamental_diagram),
        check("rimea6", "Corner", rimea::corner),
        check("rimea7", "Speed by age", rimea::ages),
        check("rimea12", "Two bottlenecks", rimea::two_bottlenecks),
    ]
    .into_iter()
}

impl Check {
    /// Runs it. A broken invariant of the model fails it too.
    pub fn run(&self) -> Finding {
        let mut finding = Finding { passed: true, criteria: Vec::new(), plots: Vec::new() };
        if let Err(fault) = (self.body)(&mut finding) {
            finding.require(false, fault.message().into());
        }
        finding
    }
}

impl Finding {
    fn require(&mut self, holds: bool, criterion: String) {
        self.passed &= holds;
        self.criteria.push(if holds { criterion } else { format!("NOT MET: {criterion}") });
    }

    /// Requires that there are values, and that all lie from `low` to `high`.
    fn within<T: Into<f64>>(&mut self, what: &str, values: impl IntoIterator<Item = T>, low: f64, high: f64) {
        let values: Vec<f64> = values.into_iter().map(Into::into).collect();
        let holds = !values.is_empty() && values.iter().all(|value| (low..=high).contains(value));
        let span = |low: f64, high: f64| match [low, high].map(|end| (end * 1e4).round() / 1e4 + 0.0) {
            [low, high] if low == high => format!("{low}"),
            [low, f64::INFINITY] => format!("at least {low}"),
            [f64::NEG_INFINITY, high] => format!("at most {high}"),
            [low, high] => format!("{low} to {high}"),
        };
        let found =
            span(values.iter().copied().fold(f64::NAN, f64::min), values.iter().copied().fold(f64::NAN, f64::max));
        self.require(holds, format!("{what}: {found} (needs {})", span(low, high)));
    }

    fn equal<T: Into<f64>>(&mut self, what: &str, values: impl IntoIterator<Item = T>, expected: f64) {
        self.within(what, values, expected, expected);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_value_out_of_band_or_missing_fails_a_check() {
        for values in [&[1.0, 2.5][..], &[1.0, f64::NAN], &[]] {
            let mut finding = Finding { passed: true, criteria: Vec::new(), plots: Vec::new() };
            finding.within("x", values.iter().copied(), 1.0, 2.0);
            finding.equal("y", [3], 3.0);
            assert!(
                !finding.passed
                    && finding.criteria[0].starts_with("NOT MET")
                    && finding.criteria[1] == "y: 3 (needs 3)"
            );
        }
    }
}
