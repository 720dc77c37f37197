//! From the records to the tables, in one pass.

use std::io::Write;
use std::path::PathBuf;

use jps_input::{Fault, OutputFile, csv_field};

use super::record::{Record, Status};
use super::report::Report;
use super::state::State;
use super::statistics::{Estimate, FEWEST_FOR_PERCENTILE, Statistics};
use super::study::Study;
use super::tally::Tally;

/// What a finished study has found.
#[derive(Debug)]
pub struct Results {
    /// The headings and the first rows of the table that compares the combinations.
    pub table: Vec<Vec<String>>,
    /// What the reader must know about the figures.
    pub warnings: Vec<Fault>,
    /// How many runs, or analyses of runs, failed.
    pub failed: usize,
    /// The HTML report.
    pub report: PathBuf,
}

struct Table(OutputFile);

impl Table {
    fn create(study: &Study, name: &str, columns: &[&[&str]]) -> Result<Self, Fault> {
        let mut table = Self(OutputFile::create(&study.folder.join(name))?);
        table.row(columns.concat().into_iter().map(Into::into))?;
        Ok(table)
    }

    fn row(&mut self, fields: impl IntoIterator<Item = String>) -> Result<(), Fault> {
        let fields: Vec<String> = fields.into_iter().map(|field| csv_field(&field).into_owned()).collect();
        writeln!(self.0, "{}", fields.join(",")).map_err(|cause| self.0.fault(cause))
    }
}

fn seconds(time: Option<f64>) -> String {
    time.map_or(String::new(), |time| ((time * 1e4).round() / 1e4 + 0.0).to_string())
}

const RUN_COLUMNS: &[&str] = &["seed", "agents", "evacuated", "evacuation_time", "status", "simulated_time", "cause"];

fn run_fields(record: &Record) -> [String; 7] {
    let count = |count: usize| record.time().map_or(String::new(), |_| count.to_string());
    [
        record.seed.to_string(),
        count(record.agents),
        count(record.evacuated),
        seconds(record.evacuation_time),
        record.status.name().into(),
        seconds(record.time().and(Some(record.simulated_time))),
        record.cause.clone(),
    ]
}

const TALLY_COLUMNS: &[&str] =
    &["runs", "unfinished", "failed", "lower_bound", "mean", "sd", "min", "max", "p95", "ci95_low", "ci95_high"];
const DIFFERENCE_COLUMNS: &[&str] = &["difference", "difference_ci95_low", "difference_ci95_high"];

fn tally_fields(tally: &Tally, has_variants: bool) -> Vec<String> {
    let (statistics, estimate) = (tally.statistics, tally.statistics.map(|statistics| statistics.estimate));
    let end = |estimate: Option<Estimate>, end: usize| Some(estimate?.interval?[end]);
    let mut times = vec![
        estimate.map(|estimate| estimate.mean),
        estimate.and_then(|estimate| estimate.deviation),
        statistics.map(|statistics| statistics.min),
        statistics.map(|statistics| statistics.max),
        statistics.map(|statistics| statistics.p95),
        end(estimate, 0),
        end(estimate, 1),
    ];
    if has_variants {
        times.extend([
            tally.difference.map(|estimate| estimate.mean),
            end(tally.difference, 0),
            end(tally.difference, 1),
        ]);
    }
    let counts = [tally.runs, tally.unfinished, tally.failed].map(|count| count.to_string());
    counts.into_iter().chain([(tally.unfinished > 0).to_string()]).chain(times.into_iter().map(seconds)).collect()
}

#[derive(Default)]
struct Totals {
    unfinished: usize,
    failed: usize,
    not_analysed: usize,
    first_cause: Option<String>,
    /// The fewest times that the statistics of a combination rest on.
    fewest: Option<usize>,
}

impl Totals {
    fn warnings(&self, runs: usize) -> Vec<Fault> {
        let Self { unfinished, failed, not_analysed, .. } = *self;
        let cause = format!("results.csv has each cause; the first is: {}", self.first_cause.as_deref().unwrap_or(""));
        let warning = |count: usize, what: &str, help: &str| {
            (count > 0).then(|| Fault::warning(format!("{count} of {runs} runs {what}")).help(help))
        };
        let too_few = self.fewest.filter(|&fewest| fewest < FEWEST_FOR_PERCENTILE).map(|fewest| {
            Fault::warning(format!("too few seeds for a 95th percentile: with {fewest} it is only the maximum"))
                .help(format!("use --seeds {FEWEST_FOR_PERCENTILE} or more"))
        });
        let inside = "ended with people inside, so the times of their combinations are lower bounds";
        [
            warning(unfinished, inside, "raise max_sim_time, or see in results.csv why people are stuck"),
            warning(failed, "failed, and are left out of the statistics", &cause),
            warning(not_analysed, "could not be analysed", &cause),
            too_few,
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

impl State<'_> {
    /// Writes the tables and the report. No run may be missing.
    pub fn collect(&self) -> Result<Results, Fault> {
        let study = self.study;
        let master = &self.study.master;
        let keys = master.keys();
        let has_variants = !master.variants.is_empty();
        let seeds = master.seed_count();
        let mut runs = Table::create(study, "results.csv", &[&["run"], &keys, RUN_COLUMNS])?;
        let differences = if has_variants { DIFFERENCE_COLUMNS } else { &[] };
        let mut tallies = Table::create(study, "summary.csv", &[&keys, TALLY_COLUMNS, differences])?;
        let figures = study
            .analysis
            .as_ref()
            .map(|_| Table::create(study, "analysis.csv", &[&["run"], &keys, &["seed", "figure", "value"]]));
        let mut figures = figures.transpose()?;

        let mut records = self.records()?;
        let mut report = Report::new(study, &self.program);
        let mut totals = Totals::default();
        // NaN stands for a run that failed.
        let mut times = Vec::new();
        let mut first_variant = None::<Vec<f64>>;
        for combination in 0..master.combinations() {
            let labels = master.labels(combination);
            let mut unfinished = 0;
            times.clear();
            for seed in 0..seeds {
                let record = records.next_record()?;
                let number = combination * seeds + seed + 1;
                let run = || [number.to_string()].into_iter().chain(labels.iter().cloned());
                runs.row(run().chain(run_fields(&record)))?;
                for figure in record.figures.iter().flatten() {
                    figures.iter_mut().try_for_each(|table| {
                        table.row(run().chain([record.seed.to_string()]).chain(figure.clone()))
                    })?;
                }
                if record.status == Status::Failed || record.figures.is_none() {
                    totals.first_cause.get_or_insert_with(|| record.cause.clone());
                }
                totals.not_analysed += usize::from(record.figures.is_none());
                unfinished += usize::from(matches!(record.status, Status::TimeLimit | Status::Stuck));
                times.push(record.time().unwrap_or(f64::NAN));
                report.add_run(number, &labels, record);
            }

            let mut difference = None;
            if combination % master.variant_count() == 0 {
                first_variant = (has_variants && unfinished == 0).then(|| times.clone());
            } else if let Some(first) = first_variant.as_ref().filter(|_| unfinished == 0) {
                difference =
                    Estimate::of(times.iter().zip(first).map(|(own, first)| own - first).filter(|gap| !gap.is_nan()));
            }
            times.retain(|time| !time.is_nan());
            let statistics = Statistics::of(&mut times);
            let failed = seeds - times.len();
            let tally = Tally { combination, runs: seeds, unfinished, failed, statistics, difference };
            tallies.row(labels.iter().cloned().chain(tally_fields(&tally, has_variants)))?;
            report.add_combination(&tally, &labels, &times);
            totals.unfinished += unfinished;
            totals.failed += failed;
            totals.fewest = totals.fewest.into_iter().chain(statistics.map(|_| times.len())).min();
        }

        let warnings = totals.warnings(study.runs());
        let path = study.folder.join("report.html");
        let table = report.comparison();
        report.into_page(&warnings).save(&path)?;
        figures.into_iter().chain([tallies, runs]).try_for_each(|table| table.0.finish())?;
        Ok(Results { table, warnings, failed: totals.failed + totals.not_analysed, report: path })
    }
}
