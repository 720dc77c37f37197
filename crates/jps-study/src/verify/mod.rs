//! The suites of `jpscore verify`, and the calibration of the presets.
//!
//! A test builds its scenes as projects, simulates them, and judges the trajectories with `jps-report`.

mod calibrate;
mod empirical;
mod juelich;
mod report;
mod rimea;
mod run;
mod scene;
#[cfg(test)]
mod tests;
mod trial;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jps_core::{ModelBuilder, ModelKind};
use jps_input::{Document, Fault, Faults, list};

pub use calibrate::{Fit, calibrate};
pub use report::save_report;
use run::{Jpscore, Simulator};
use trial::Trial;

use crate::Finding;

/// A family of tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Suite {
    /// The 15 tests of the JuPedSim 0.7 user's guide.
    Juelich,
    /// The 16 tests after the RiMEA guideline.
    Rimea,
    /// Comparisons with measured crowds.
    Empirical,
}

/// One test.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    /// Its family.
    pub suite: Suite,
    /// Its number there.
    pub number: u8,
    /// What it is called.
    pub title: &'static str,
    /// What is simulated, in a sentence or two.
    pub setup: &'static str,
    /// Whether it takes too long for a quick check.
    pub is_slow: bool,
    body: Body,
}

type Body = fn(&mut Trial<'_>) -> Result<(), Faults>;

/// A test's title, set-up and body.
type Entry = (&'static str, &'static str, Body);

/// How tests are run.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The `operational_model_id` whose preset is tested.
    pub model: i64,
    /// The folder into which the scenes are written.
    pub folder: Option<PathBuf>,
    /// Where chance matters, the seeds from 1 to this are used.
    pub seeds: u64,
    kind: &'static ModelKind,
    /// The preset, or what has been made of it.
    parameters: ModelBuilder,
    is_overridden: bool,
    /// Whether a rough verdict will do: few seeds, a piece of the longest corridor, and no runs that are not judged.
    is_rough: bool,
    simulator: Arc<dyn Simulator>,
}

impl Suite {
    /// All, in order.
    pub const ALL: [Self; 3] = [Self::Juelich, Self::Rimea, Self::Empirical];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["juelich", "rimea", "empirical"][self as usize]
    }

    /// Its tests, in order.
    pub fn tests(self) -> impl Iterator<Item = Test> {
        let (entries, slow): (&[Entry], &[u8]) = match self {
            Self::Juelich => (&juelich::TESTS, &[9, 13, 14, 15]),
            Self::Rimea => (&rimea::TESTS, &[4, 8, 9, 11]),
            Self::Empirical => (&empirical::TESTS, &[]),
        };
        let test = move |(number, &(title, setup, body))| Test {
            suite: self,
            number,
            title,
            setup,
            is_slow: slow.contains(&number),
            body,
        };
        (1..).zip(entries).map(test)
    }
}

impl Settings {
    /// The preset of a model as it is, with five seeds.
    pub fn new(model: i64) -> Result<Self, Fault> {
        let kind = ModelKind::with_id(model).ok_or_else(|| {
            let known = list(ModelKind::all().map(|kind| kind.id));
            Fault::error(format!("there is no model {model}")).help(format!("use one of {known}"))
        })?;
        Ok(Self {
            model,
            kind,
            parameters: ModelBuilder::preset(kind),
            folder: None,
            seeds: 5,
            is_overridden: false,
            is_rough: false,
            simulator: Arc::new(Jpscore),
        })
    }

    /// Lets the `<model>` of a project file override the preset, with its first set of agent parameters.
    pub fn override_from(&mut self, project: &Path) -> Result<(), Faults> {
        self.parameters = self.parameters.clone().overridden_by(&Document::load(project)?)?;
        self.is_overridden = true;
        Ok(())
    }
}

impl Test {
    /// A name fit for a file, such as `rimea_04`.
    pub fn name(&self) -> String {
        format!("{}_{:02}", self.suite.name(), self.number)
    }

    /// Simulates and judges. A scene that cannot be run fails the test.
    pub fn run(&self, settings: &Settings) -> Finding {
        let mut trial = Trial::new(self, settings);
        let outcome = (self.body)(&mut trial);
        Finding { fault: outcome.err().map(|faults| faults.to_string()), ..trial.finish() }
    }
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}: {}", self.suite.name(), self.number, self.title)
    }
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// From each value to the next.
fn rises(values: &[f64]) -> impl Iterator<Item = f64> {
    values.windows(2).map(|pair| pair[1] - pair[0])
}

/// Pairs of x and y, for a plot.
fn curve(xs: impl IntoIterator<Item = f64>, ys: &[f64]) -> Vec<[f64; 2]> {
    xs.into_iter().zip(ys).map(|(x, &y)| [x, y]).collect()
}

/// The values with two decimals, for a note.
fn listed(values: &[f64]) -> String {
    values.iter().map(|value| format!("{value:.2}")).collect::<Vec<_>>().join(", ")
}
