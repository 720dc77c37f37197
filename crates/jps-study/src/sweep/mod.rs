//! Parameter studies.
//!
//! A [`Study`] is a master file, expanded into runs. [`Study::run`] does some of them and records each in the study's
//! folder, here or in a task that [`Cluster`] has submitted. [`State`] knows which are missing, and once none is,
//! [`State::collect`] turns the records into tables and a report. So the results cannot depend on who ran what.

mod analysis;
mod generate;
mod jams;
mod master;
mod record;
mod report;
mod results;
mod slurm;
mod state;
mod statistics;
mod trial;
mod workers;

use std::path::{Path, PathBuf};

use jps_input::{Fault, Faults};

use self::analysis::Analysis;
use self::master::Master;
pub use self::results::Results;
pub use self::slurm::{Cluster, Queue, Submission};
pub use self::state::{RunSet, State};

/// The report shows so many combinations in detail.
const MOST_DETAILED: usize = 40;

/// What a study does besides simulating.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// So many seeds, counting up from the file's first.
    pub seeds: Option<usize>,
    /// Whether trajectories are kept.
    pub trajectories: bool,
    /// An ini file of jpsreport, which is applied to each run.
    pub report: Option<PathBuf>,
    /// Whether jams are looked for.
    pub jam_map: bool,
}

/// All the runs of a master file. They are numbered from 0, by combination and then by seed.
#[derive(Debug)]
pub struct Study {
    master: Master,
    folder: PathBuf,
    options: Options,
    analysis: Option<Analysis>,
}

/// One run, by the places of its combination and its seed in their lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
struct Run(usize, usize);

impl Study {
    /// Reads a master file and all that it names. Nothing is written yet.
    pub fn load(master: &Path, folder: &Path, options: Options) -> Result<Self, Faults> {
        let master = Master::load(master, options.seeds)?;
        let analysis = options.report.as_deref().map(|ini| Analysis::load(ini, &master.inputs)).transpose()?;
        Ok(Self { master, folder: folder.to_owned(), options, analysis })
    }

    /// What is odd about the master file and the report's ini file.
    pub fn warnings(&self) -> impl Iterator<Item = &Fault> {
        self.master.warnings.iter().chain(self.analysis.iter().flat_map(|analysis| analysis.warnings.iter()))
    }

    /// Tries a sample of the combinations, and gives their warnings. It fails if none of them can run.
    pub fn check(&self) -> Result<Faults, Faults> {
        let (mut warnings, mut first_failure, mut can_run) = (Vec::new(), None, false);
        let variants = self.master.variant_count();
        let others = (variants..self.master.combinations()).filter(|&combination| self.is_detailed(combination));
        for combination in (0..variants).chain(others) {
            if can_run && combination >= variants {
                break;
            }
            match self.master.case(combination).map_err(Faults::from).and_then(|case| case.project()) {
                Ok(project) => {
                    can_run = true;
                    let new = project.warnings().iter().filter(|warning| !warnings.contains(*warning));
                    warnings.extend(new.cloned().collect::<Vec<_>>());
                }
                Err(faults) => first_failure = first_failure.or(Some(faults)),
            }
        }
        first_failure.filter(|_| !can_run).map_or(Ok(warnings.into_iter().collect()), Err)
    }

    /// The number of runs.
    pub fn runs(&self) -> usize {
        self.master.combinations() * self.master.seed_count()
    }

    fn run_at(&self, number: usize) -> Run {
        Run(number / self.master.seed_count(), number % self.master.seed_count())
    }

    /// A record of an earlier call with more seeds has no number.
    fn number_of(&self, Run(combination, seed): Run) -> Option<usize> {
        let seeds = self.master.seed_count();
        (seed < seeds && combination < self.master.combinations()).then(|| combination * seeds + seed)
    }

    /// The detailed combinations are spread evenly over the settings, each with all of its variants.
    fn is_detailed(&self, combination: usize) -> bool {
        let variants = self.master.variant_count();
        let (setting, settings) = (combination / variants, self.master.combinations() / variants);
        let shown = (MOST_DETAILED / variants).clamp(1, settings);
        combination % variants < MOST_DETAILED && (0..shown).any(|k| k * (settings - 1) / (shown - 1).max(1) == setting)
    }
}
