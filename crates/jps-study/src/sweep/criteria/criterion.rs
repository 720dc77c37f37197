//! From the runs of a combination to a verdict.

use crate::sweep::imo;
use crate::sweep::record::Record;
use crate::sweep::statistics::{FEWEST_FOR_INTERVAL, Statistics};
use crate::sweep::tally::Tally;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Verdict {
    Met,
    NotShown,
    NotMet,
}

pub(crate) struct Criterion {
    /// In `summary.csv`.
    pub name: &'static str,
    /// What is asked for, in words.
    pub demand: String,
    /// What the figure is, with its unit.
    pub heading: &'static str,
    pub limit: f64,
    pub figure: fn(&Record) -> Option<f64>,
    /// Whether IMO's test takes the place of the confidence interval.
    pub is_by_imo: bool,
    /// Whether it is a margin against a fire. That must not fall below its limit, so figure and limit are negated.
    pub is_margin: bool,
    /// Whether a run may end with people in refuges.
    pub accepts_refuges: bool,
}

pub(crate) struct Judgement {
    pub verdict: Verdict,
    pub reason: String,
    pub statistics: Option<Statistics>,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Met => "met",
            Self::NotShown => "not shown",
            Self::NotMet => "not met",
        }
    }
}

impl Criterion {
    /// The runs that ended too early to have the figure, and count with a bound of it.
    pub fn unfinished(&self, tally: &Tally) -> usize {
        tally.unfinished - if self.accepts_refuges { tally.sheltered } else { 0 }
    }

    /// `figures` are in the order of the seeds.
    pub fn judge(&self, tally: &Tally, figures: &[f64]) -> Judgement {
        let statistics = Statistics::of(&mut figures.to_vec());
        let of_runs = |count: usize, what: &str| format!("{count} of {} runs {what}", tally.runs);
        let [unsafe_refuges, unknown_refuges] = [&tally.refuge_danger.reached, &tally.refuge_danger.unknown]
            .map(|runs| if self.accepts_refuges { runs.before(self.limit) } else { 0 });
        let (verdict, reason) = match statistics {
            _ if tally.harmful > 0 => {
                (Verdict::NotMet, of_runs(tally.harmful, "gave somebody a dose that incapacitates"))
            }
            _ if tally.unfinished > tally.sheltered => {
                let what =
                    if self.accepts_refuges { "left people inside and in no refuge" } else { "left people inside" };
                (Verdict::NotMet, of_runs(self.unfinished(tally), what))
            }
            _ if self.unfinished(tally) > 0 => (Verdict::NotMet, of_runs(tally.sheltered, "left people in refuges")),
            _ if unsafe_refuges > 0 => (
                Verdict::NotMet,
                of_runs(unsafe_refuges, "left people in a refuge that the fire reaches within the limit"),
            ),
            _ if tally.failed > 0 => (Verdict::NotShown, of_runs(tally.failed, "failed")),
            Some(statistics) if statistics.p95 > self.limit && self.is_cut_short(tally) => {
                (Verdict::NotShown, "the fire ends too early".into())
            }
            Some(_) if figures.len() == tally.runs && self.is_by_imo => self.by_imo(figures),
            Some(statistics) if figures.len() == tally.runs => self.by_interval(statistics),
            _ => (Verdict::NotShown, "the runs did not record this figure".into()),
        };
        let gap = if self.is_margin && tally.failed == 0 { tally.gap_in_margins() } else { None };
        let unknown = "left people in a refuge whose air is not known until the limit";
        let gap = gap.or((unknown_refuges > 0).then(|| of_runs(unknown_refuges, unknown)));
        match (verdict, gap) {
            (Verdict::Met | Verdict::NotShown, Some(reason)) => {
                Judgement { verdict: Verdict::NotShown, reason, statistics }
            }
            _ => Judgement { verdict, reason, statistics },
        }
    }

    /// Whether a margin that is too small is so only because it counts to the fire's end.
    fn is_cut_short(&self, tally: &Tally) -> bool {
        self.is_margin && tally.maps().is_some_and(|maps| maps.may_have_margin(-self.limit))
    }

    fn by_interval(&self, statistics: Statistics) -> (Verdict, String) {
        let (percentile, beyond) = if self.is_margin { ("5th", "below") } else { ("95th", "above") };
        match statistics.p95_high {
            _ if statistics.p95 > self.limit => {
                (Verdict::NotMet, format!("the {percentile} percentile is {beyond} the limit"))
            }
            None => (Verdict::NotShown, format!("too few runs: the interval needs {FEWEST_FOR_INTERVAL}")),
            Some(high) if high > self.limit => (Verdict::NotShown, format!("the interval reaches {beyond} the limit")),
            Some(_) => (Verdict::Met, "the whole interval is within the limit".into()),
        }
    }

    fn by_imo(&self, figures: &[f64]) -> (Verdict, String) {
        let Some(time) = imo::settled_time(figures, self.limit) else {
            return (Verdict::NotShown, "too few runs for IMO's convergence test".into());
        };
        let verdict = if time <= self.limit { Verdict::Met } else { Verdict::NotMet };
        (verdict, format!("IMO's procedure gives {time:.1} s"))
    }
}
