//! Parameter studies.
//!
//! A [`Study`] is a master file, expanded into runs. [`Study::run`] does some of them and records each in the study's
//! folder, here or in a task that [`Cluster`] has submitted. [`State`] knows which are missing, and once none is,
//! [`State::collect`] turns the records into tables and a report. So the results cannot depend on who ran what.

mod analysis;
mod convergence;
mod criteria;
mod csv;
mod doubts;
mod fire_warnings;
mod generate;
mod imo;
mod jams;
mod layout;
mod margins;
mod master;
mod measure;
mod program;
mod record;
mod refuge_danger;
mod report;
mod request;
mod results;
mod run;
mod slurm;
mod stairs;
mod state;
mod statistics;
mod study;
mod tally;
mod trial;
mod watcher;
mod workers;

pub use self::request::{Precision, Request, Until};
pub use self::results::Results;
pub use self::slurm::{Cluster, Queue, Submission};
pub use self::state::{RunSet, State};
pub use self::study::{Options, Study};
