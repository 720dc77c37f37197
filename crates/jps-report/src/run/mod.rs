//! Runs a project: reads each trajectory, calls the methods, and writes tables, plots and the report.

mod cell_extras;
mod cell_outputs;
mod cell_pass;
mod checks;
mod comparison;
mod counts;
mod diagram;
mod directions;
mod event;
mod extras;
mod holl;
mod level;
mod maps;
mod observer;
mod page;
mod profiles;
mod section;
mod series;
mod sheet;
mod site;
mod stages;
mod trial;

use std::ops::ControlFlow;
use std::path::PathBuf;

use jps_input::{Fault, Place, Severity};

pub use self::event::Event;
use self::event::{Listener, Stop};
use self::section::Section;
use self::site::Sites;
use crate::project::Project;

/// How a run went.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// For each trajectory that was analysed, its name and its key figures as pairs of name and value.
    pub figures: Vec<(String, Vec<[String; 2]>)>,
    /// How many trajectories could not be analysed.
    pub skipped: usize,
    /// The errors, all of which have been told as events.
    pub errors: Vec<Fault>,
    /// The HTML report, if it was written.
    pub report: Option<PathBuf>,
    /// Whether the caller stopped the run.
    pub interrupted: bool,
}

impl Project {
    /// Analyses every trajectory and writes the results. A bad trajectory does not stop the others.
    ///
    /// `listener` hears of progress and faults, and stops the run by breaking.
    pub fn run(&self, listener: impl Fn(Event) -> ControlFlow<()> + Sync) -> Outcome {
        let mut outcome = Outcome::default();
        let mut sections = Vec::new();
        let mut sites = Sites::default();
        let fail = |outcome: &mut Outcome, fault: Fault| {
            // Trajectories that share a bad geometry need one message.
            if !outcome.errors.iter().any(|told| told.to_string() == fault.to_string()) {
                let _ = listener(Event::Fault(&fault));
                outcome.errors.push(fault);
            }
        };
        for (index, source) in self.sources.iter().enumerate() {
            let mut section = Section::new(self, &source.name, &listener);
            match stages::analyse(self, index, &mut sites, &mut section, &listener) {
                Ok(()) => outcome.figures.push((source.name.clone(), section.facts.clone())),
                Err(Stop::Interrupted) => return Outcome { interrupted: true, ..outcome },
                Err(Stop::Faults(faults)) => {
                    outcome.skipped += 1;
                    section = Section::new(self, &source.name, &listener);
                    for fault in faults {
                        let unplaced = fault.place().is_none() && fault.severity() == Severity::Error;
                        let fault = if unplaced { fault.at(Place::file(&source.path)) } else { fault };
                        section.messages.push(fault.to_string());
                        fail(&mut outcome, fault);
                    }
                }
            }
            sections.push(section);
        }
        // With nothing to show, an earlier report is worth more than a new one.
        if !outcome.figures.is_empty() {
            match self.sum_up(sections, &listener) {
                Ok(report) => outcome.report = Some(report),
                Err(fault) => fail(&mut outcome, fault),
            }
        }
        outcome
    }

    /// Writes what all trajectories show together, and the report.
    fn sum_up(&self, sections: Vec<Section>, listener: Listener) -> Result<PathBuf, Fault> {
        let mut compared = Section::new(self, "All runs", listener);
        comparison::write(self, &sections, &mut compared)?;
        let mut pooled = Section::new(self, "Fundamental diagram", listener);
        diagram::write(self, &sections, &mut pooled)?;
        page::write(self, [compared, pooled], sections)
    }
}
