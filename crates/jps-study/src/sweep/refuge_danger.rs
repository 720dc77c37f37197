//! The runs after which people in a refuge may be in danger, and the one in which that is soonest.

use jps_input::Fault;

use super::doubts::{Danger, Doubt};

#[derive(Default)]
pub(super) struct RefugeDanger {
    pub reached: Runs,
    pub unknown: Runs,
}

/// Those with one kind of [`Danger`].
#[derive(Default)]
pub(super) struct Runs {
    /// One for each. It is infinite where only a dose is notable.
    times: Vec<f64>,
    /// The time of the soonest, which run that is, and its warning.
    soonest: Option<(f64, String, Doubt)>,
}

impl RefugeDanger {
    /// Takes in a warning of a run.
    pub fn add(&mut self, seed: u64, doubt: &Doubt) {
        let Some((danger, time)) = doubt.in_refuge else { return };
        let runs = if danger == Danger::Reached { &mut self.reached } else { &mut self.unknown };
        let time = time.unwrap_or(f64::INFINITY);
        runs.times.push(time);
        runs.offer(time, format!("seed {seed}"), doubt);
    }

    /// Takes in the runs of a combination.
    pub fn merge(&mut self, combination: &str, other: &Self) {
        for (runs, other) in [(&mut self.reached, &other.reached), (&mut self.unknown, &other.unknown)] {
            runs.times.extend(&other.times);
            if let Some((time, run, doubt)) = &other.soonest {
                let run = if combination.is_empty() { run.clone() } else { format!("{run} of {combination}") };
                runs.offer(*time, run, doubt);
            }
        }
    }

    /// For a study of `all` runs.
    pub fn warnings(&self, all: usize) -> [Option<Fault>; 2] {
        let kinds = [(&self.reached, "the fire reaches a refuge"), (&self.unknown, "the air in a refuge is not known")];
        kinds.map(|(runs, what)| {
            let (_, run, Doubt { message, help, .. }) = runs.soonest.as_ref()?;
            let count = runs.times.len();
            Some(
                Fault::warning(format!("after {count} of {all} runs {what}, soonest with {run}: {message}")).help(help),
            )
        })
    }
}

impl Runs {
    fn offer(&mut self, time: f64, run: String, doubt: &Doubt) {
        if self.soonest.as_ref().is_none_or(|soonest| time < soonest.0) {
            self.soonest = Some((time, run, doubt.clone()));
        }
    }

    /// In how many it comes before this `time`.
    pub fn before(&self, time: f64) -> usize {
        self.times.iter().filter(|&&own| own < time).count()
    }
}
