//! The warnings of the runs.

use jps_core::{Warning, WarningKind};
use jps_input::Fault;
use serde::{Deserialize, Serialize};

/// One reason to doubt a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Doubt {
    pub message: String,
    pub help: String,
    /// Whether it is about the project, and so holds for all seeds. Only the first records it.
    pub is_general: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub in_refuge: Option<(Danger, Option<f64>)>,
}

/// What may become of people in a refuge after the run. A doubt has it with its time, if it has one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Danger {
    /// The fire reaches them.
    Reached,
    /// The fire does not tell their air.
    Unknown,
}

impl Doubt {
    pub fn of_fault(fault: &Fault, is_general: bool) -> Self {
        Self {
            message: fault.message().into(),
            help: fault.remedy().unwrap_or_default().into(),
            is_general,
            in_refuge: None,
        }
    }

    pub fn of_warning(warning: &Warning) -> Self {
        let is_general = match warning.kind {
            WarningKind::Fire(kind) => kind != jps_core::fire::WarningKind::AfterLastFrame,
            kind => kind == WarningKind::Input,
        };
        let in_refuge = match warning.kind {
            WarningKind::UntenableRefuge => Some((Danger::Reached, warning.time)),
            WarningKind::UnknownRefuge => Some((Danger::Unknown, warning.time)),
            _ => None,
        };
        Self { in_refuge, ..Self::of_fault(&warning.to_fault(), is_general) }
    }

    /// Runs say the same with other figures and places.
    pub fn is_like(&self, other: &Self) -> bool {
        let words = |doubt: &Self| -> String { doubt.message.chars().filter(|c| c.is_alphabetic()).collect() };
        if self.is_general || other.is_general { self == other } else { words(self) == words(other) }
    }
}

/// Warnings that are alike.
pub(super) struct Kind {
    pub first: Doubt,
    pub first_seed: u64,
    pub runs: usize,
    last_seed: u64,
}

/// The warnings of a combination.
#[derive(Default)]
pub(super) struct Doubts(pub Vec<Kind>);

impl Doubts {
    pub fn add(&mut self, seed: u64, doubt: &Doubt) {
        match self.0.iter_mut().find(|kind| kind.first.is_like(doubt)) {
            Some(kind) => {
                kind.runs += usize::from(kind.last_seed != seed);
                kind.last_seed = seed;
            }
            None => self.0.push(Kind { first: doubt.clone(), first_seed: seed, runs: 1, last_seed: seed }),
        }
    }
}
