//! What a verification test has found: its criteria, each with what was measured.

use std::fmt;
use std::path::Path;

use jps_input::{Fault, OutputFile};
use jps_report::plot::{Plot, Style};

/// One thing that must hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Criterion {
    /// The quantity, with its unit.
    pub what: String,
    /// The least and the greatest value that was measured. Both are NaN if one is missing.
    pub measured: [f64; 2],
    /// The least and the greatest that pass.
    pub band: [f64; 2],
    /// Whether `what` is a statement, which is measured as 1 if it is true.
    is_statement: bool,
}

/// What a test has found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Finding {
    /// Why the test could not be run to its end.
    pub fault: Option<String>,
    /// What is judged.
    pub criteria: Vec<Criterion>,
    /// What is reported and not judged, as pairs of a name and a value.
    pub notes: Vec<[String; 2]>,
    /// Plots, with names fit for files.
    pub plots: Vec<(String, Plot)>,
}

fn span([low, high]: [f64; 2]) -> String {
    match [low, high].map(|end| (end * 1e4).round() / 1e4 + 0.0) {
        [low, _] if low.is_nan() => "nothing".into(),
        [low, high] if low == high => format!("{low}"),
        [_, f64::INFINITY] if low == f64::MIN_POSITIVE => "above 0".into(),
        [low, f64::INFINITY] => format!("at least {low}"),
        [f64::NEG_INFINITY, high] => format!("at most {high}"),
        [low, high] => format!("{low} to {high}"),
    }
}

impl Criterion {
    /// Whether something was measured, and all of it lies in the band.
    pub fn holds(&self) -> bool {
        self.band[0] <= self.measured[0] && self.measured[1] <= self.band[1]
    }

    /// What was measured, in words.
    pub fn found(&self) -> String {
        span(self.measured)
    }

    /// The band, in words.
    pub fn needs(&self) -> String {
        span(self.band)
    }
}

impl fmt::Display for Criterion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = if self.holds() { "" } else { "NOT MET: " };
        write!(f, "{mark}{}", self.what)?;
        if self.is_statement { Ok(()) } else { write!(f, ": {} (needs {})", self.found(), self.needs()) }
    }
}

impl Finding {
    /// Whether the test ran, and every criterion holds.
    pub fn passed(&self) -> bool {
        self.fault.is_none() && self.criteria.iter().all(Criterion::holds)
    }

    /// `PASS` or `FAIL`.
    pub fn verdict(&self) -> &'static str {
        if self.passed() { "PASS" } else { "FAIL" }
    }

    /// The fault, the criteria and the notes, as indented lines that each begin with a line end.
    pub fn details(&self) -> String {
        let fault = self.fault.iter().map(|fault| format!("NOT MET: {fault}"));
        let notes = self.notes.iter().map(|[name, value]| format!("{name}: {value}"));
        let lines = fault.chain(self.criteria.iter().map(Criterion::to_string)).chain(notes);
        lines.map(|line| format!("\n       {line}")).collect()
    }

    /// Requires that there are values, and that all lie from `low` to `high`.
    pub(crate) fn within<T: Into<f64>>(
        &mut self,
        what: &str,
        values: impl IntoIterator<Item = T>,
        low: f64,
        high: f64,
    ) {
        let values: Vec<f64> = values.into_iter().map(Into::into).collect();
        let ends = [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick));
        let measured = if values.iter().any(|value| value.is_nan()) { [f64::NAN; 2] } else { ends };
        self.criteria.push(Criterion { what: what.into(), measured, band: [low, high], is_statement: false });
    }

    pub(crate) fn require(&mut self, holds: bool, what: String) {
        self.criteria.push(Criterion { what, measured: [holds.into(); 2], band: [1.0; 2], is_statement: true });
    }

    pub(crate) fn equal<T: Into<f64>>(&mut self, what: &str, values: impl IntoIterator<Item = T>, expected: f64) {
        self.within(what, values, expected, expected);
    }

    pub(crate) fn at_least<T: Into<f64>>(&mut self, what: &str, values: impl IntoIterator<Item = T>, low: f64) {
        self.within(what, values, low, f64::INFINITY);
    }

    pub(crate) fn at_most<T: Into<f64>>(&mut self, what: &str, values: impl IntoIterator<Item = T>, high: f64) {
        self.within(what, values, f64::NEG_INFINITY, high);
    }

    pub(crate) fn positive<T: Into<f64>>(&mut self, what: &str, values: impl IntoIterator<Item = T>) {
        self.at_least(what, values, f64::MIN_POSITIVE);
    }

    pub(crate) fn note(&mut self, name: impl Into<String>, value: impl Into<String>) {
        self.notes.push([name.into(), value.into()]);
    }

    pub(crate) fn plot(&mut self, name: &str, plot: Plot) {
        self.plots.push((name.into(), plot));
    }
}

/// Writes each plot as `STEM_NAME.svg` and `.png`.
pub fn save_plots(folder: &Path, stem: &str, plots: &[(String, Plot)]) -> Result<(), Fault> {
    plots.iter().try_for_each(|(name, plot)| {
        let picture = plot.draw(&Style::default());
        OutputFile::save(&folder.join(format!("{stem}_{name}.svg")), picture.svg())?;
        OutputFile::save(&folder.join(format!("{stem}_{name}.png")), picture.png(150.0))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_value_out_of_band_or_missing_fails_a_test() {
        for values in [&[1.0, 2.5][..], &[1.0, f64::NAN], &[]] {
            let mut finding = Finding::default();
            finding.equal("y", [3], 3.0);
            assert!(finding.passed());
            finding.within("x", values.iter().copied(), 1.0, 2.0);
            assert!(!finding.passed() && finding.details().starts_with("\n       y: 3 (needs 3)\n       NOT MET: x"));
        }
    }
}
