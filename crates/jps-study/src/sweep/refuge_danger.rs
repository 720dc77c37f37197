//! The runs after which the fire reaches people in a refuge, and the one in which it does so soonest.

use jps_input::Fault;

use super::doubts::Doubt;

#[derive(Default)]
pub(super) struct RefugeDanger {
    /// One for each such run. It is infinite where only a dose is notable.
    times: Vec<f64>,
    /// The time of the soonest, which run that is, and its warning.
    soonest: Option<(f64, String, Doubt)>,
}

impl RefugeDanger {
    /// Takes in the warnings of a run.
    pub fn add(&mut self, seed: u64, doubts: &[Doubt]) {
        let Some((doubt, danger)) = doubts.iter().find_map(|doubt| Some((doubt, doubt.in_refuge?))) else { return };
        let time = danger.time.unwrap_or(f64::INFINITY);
        self.times.push(time);
        self.offer(time, format!("seed {seed}"), doubt);
    }

    /// Takes in the runs of a combination.
    pub fn merge(&mut self, combination: &str, other: &Self) {
        self.times.extend(&other.times);
        if let Some((time, run, doubt)) = &other.soonest {
            self.offer(
                *time,
                if combination.is_empty() { run.clone() } else { format!("{run} of {combination}") },
                doubt,
            );
        }
    }

    fn offer(&mut self, time: f64, run: String, doubt: &Doubt) {
        if self.soonest.as_ref().is_none_or(|soonest| time < soonest.0) {
            self.soonest = Some((time, run, doubt.clone()));
        }
    }

    /// In how many runs a refuge no longer protects its people at this `time`.
    pub fn runs_by(&self, time: f64) -> usize {
        self.times.iter().filter(|&&own| own <= time).count()
    }

    /// For a study of so many `runs`.
    pub fn warning(&self, runs: usize) -> Option<Fault> {
        let (_, run, doubt) = self.soonest.as_ref()?;
        let count = self.times.len();
        let message =
            format!("after {count} of {runs} runs the fire reaches a refuge, soonest with {run}: {}", doubt.message);
        Some(Fault::warning(message).help(&doubt.help))
    }
}
