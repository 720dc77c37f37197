//! Every warning of the inputs and of the runs.

use jps_input::Fault;
use jps_report::page::{Listing, Part, ROWS_SHOWN};

use crate::sweep::doubts::Doubt;
use crate::sweep::master::Master;
use crate::sweep::study::Study;
use crate::sweep::tally::Tally;

/// The first page quotes so many.
const QUOTED: usize = 3;

pub(super) struct Warnings {
    combinations: usize,
    /// Those about the project, each with the combinations that have it and the first of them.
    general: Vec<(Doubt, usize, String)>,
    of_runs: Listing,
    quoted: Vec<Doubt>,
    count: usize,
    /// Whether some runs were made before warnings were recorded.
    has_gaps: bool,
}

fn with_help(doubt: &Doubt) -> String {
    if doubt.help.is_empty() { doubt.message.clone() } else { format!("{} ({})", doubt.message, doubt.help) }
}

impl Warnings {
    pub fn new(master: &Master) -> Self {
        let mut of_runs = Listing::new("Warnings of the runs", &["In", "Runs", "First seed", "Warning"], Vec::new());
        of_runs.note = "Warnings that differ only in figures and places stand once, in the words of the first. \
                        warnings.csv has each."
            .into();
        let combinations = master.combinations();
        Self { combinations, general: Vec::new(), of_runs, quoted: Vec::new(), count: 0, has_gaps: false }
    }

    pub fn add(&mut self, combination: &str, tally: &Tally) {
        self.has_gaps |= tally.sums.runs < tally.times.len();
        for kind in &tally.doubts.0 {
            let doubt = &kind.first;
            // Of refuges the first page has the worst run, and not the first.
            let is_quotable = doubt.in_refuge.is_none() && !self.quoted.iter().any(|quoted| quoted.is_like(doubt));
            if self.quoted.len() < QUOTED && is_quotable {
                self.quoted.push(doubt.clone());
            }
            if let Some((_, combinations, _)) = self.general.iter_mut().find(|(known, ..)| known == doubt) {
                *combinations += 1;
                continue;
            }
            self.count += 1;
            if doubt.is_general && self.general.len() < ROWS_SHOWN {
                self.general.push((doubt.clone(), 1, combination.into()));
            } else {
                let runs = format!("{} of {}", if doubt.is_general { tally.runs } else { kind.runs }, tally.runs);
                let name = if combination.is_empty() { "the study" } else { combination };
                self.of_runs.push(vec![name.into(), runs, kind.first_seed.to_string(), with_help(doubt)]);
            }
        }
    }

    pub fn for_first_page(&self) -> impl Iterator<Item = String> {
        self.quoted.iter().map(|doubt| format!("Warning: {}.", doubt.message))
    }

    pub fn count_in_words(&self) -> String {
        match self.count {
            _ if self.has_gaps => "The version that made these runs did not record all of them.".into(),
            0 => "The runs gave none.".into(),
            count => format!("The runs gave {count}. Read the part Warnings before you rely on any figure."),
        }
    }

    pub fn into_part(self, study: &Study, faults: &[Fault]) -> Part {
        let mut part = Part { starts_page: true, ..Part::new("Warnings") };
        if self.count == 0 {
            part.text.push(self.count_in_words());
        }
        part.messages = faults.iter().map(ToString::to_string).collect();
        part.messages.extend(study.warnings().map(|warning| format!("warning: {}", warning.message())));
        let row = |(doubt, combinations, first): &(Doubt, usize, String)| {
            let which = match combinations - 1 {
                _ if *combinations == self.combinations => "all runs".into(),
                0 => first.clone(),
                others => format!("{first}, and {others} more"),
            };
            vec![which, with_help(doubt)]
        };
        let general =
            Listing::new("Warnings about the project", &["In", "Warning"], self.general.iter().map(row).collect());
        part.listings = vec![general, self.of_runs];
        part
    }
}
