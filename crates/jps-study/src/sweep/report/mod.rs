//! The report of a study, for whoever has to check it.

mod detail;
mod trends;

use jps_input::{Fault, list};
use jps_report::JamRule;
use jps_report::page::{Listing, Page, Part};

use self::detail::Detail;
use self::trends::Trends;
use super::program::Program;
use super::record::{Record, Status};
use super::statistics::Estimate;
use super::study::Study;
use super::tally::Tally;

/// Takes the runs in order, and after the last of each combination its tally.
pub(super) struct Report<'a> {
    study: &'a Study,
    /// What made the runs.
    program: &'a Program,
    comparison: Listing,
    troubled: Listing,
    trends: Trends,
    detail: Detail,
    details: Vec<Part>,
}

impl<'a> Report<'a> {
    pub fn new(study: &'a Study, program: &'a Program) -> Self {
        let keys = study.master.keys();
        let statistics =
            ["Runs", "Unfinished", "Failed", "Mean", "SD", "Min", "Max", "95th percentile", "95% CI of the mean"];
        let difference: &[&str] = if study.master.variants.is_empty() { &[] } else { &["Against the first variant"] };
        let troubled = [&["Run"], &keys[..], &["Seed", "Status", "Ended at (s)", "People inside", "Cause"]].concat();
        Self {
            study,
            program,
            comparison: Listing::new("Evacuation time (s)", &[&keys[..], &statistics, difference].concat(), Vec::new()),
            troubled: Listing::new("Runs that failed or left people inside", &troubled, Vec::new()),
            trends: Trends::default(),
            detail: Detail::default(),
            details: Vec::new(),
        }
    }

    pub fn add_run(&mut self, number: usize, labels: &[String], record: Record) {
        if record.status != Status::Evacuated || record.figures.is_none() {
            let ran = |text: String| record.time().map_or(String::new(), |_| text);
            let fields = [
                record.seed.to_string(),
                record.status.name().into(),
                ran(format!("{:.1}", record.simulated_time)),
                ran(record.agents.saturating_sub(record.evacuated).to_string()),
                record.cause.clone(),
            ];
            self.troubled.push([&[number.to_string()], labels, &fields].concat());
        }
        self.detail.add(record);
    }

    /// `times` are those of the runs that did not fail.
    pub fn add_combination(&mut self, tally: &Tally, labels: &[String], times: &[f64]) {
        let master = &self.study.master;
        let mut row = [labels, &tally_fields(tally)].concat();
        row.truncate(self.comparison.columns.len());
        self.comparison.push(row);
        self.trends.add(master, tally);
        let detail = std::mem::take(&mut self.detail);
        if self.study.is_detailed(tally.combination) {
            let names = master.keys().into_iter().zip(labels).enumerate().map(|(index, (key, label))| {
                if index < master.axes.len() { format!("{key} {label}") } else { label.clone() }
            });
            let title = names.reduce(|all, next| format!("{all}, {next}")).unwrap_or("The runs".into());
            self.details.push(detail.into_part(self.study, self.program, title, tally, times));
        }
    }

    /// The table of the combinations, below its headings.
    pub fn comparison(&self) -> Vec<Vec<String>> {
        [self.comparison.columns.clone()].into_iter().chain(self.comparison.rows.iter().cloned()).collect()
    }

    pub fn into_page(self, warnings: &[Fault]) -> Page {
        let study = self.study;
        let master = &self.study.master;
        let mut results = Part::new("Results");
        results.messages = warnings.iter().map(ToString::to_string).collect();
        results.listings = vec![self.comparison, self.troubled];
        let mut trends = Part::new("Time against each parameter");
        self.trends.plots(master).for_each(|(caption, plot)| trends.plot(caption, &plot));
        let trends = Some(trends).filter(|part| !part.pictures.is_empty());
        let design = design(study, self.details.len());
        let parts = [Some(results), trends, Some(design)]
            .into_iter()
            .flatten()
            .chain(self.details)
            .chain([basis(study, self.program)]);
        Page { title: master.title(), program: "jpscore sweep", parts: parts.collect() }
    }
}

fn tally_fields(tally: &Tally) -> Vec<String> {
    let mut fields = [tally.runs, tally.unfinished, tally.failed].map(|count| count.to_string()).to_vec();
    let Some(statistics) = tally.statistics else { return [fields, vec!["-".into(); 7]].concat() };
    let bound = |time: f64| format!("{}{time:.1}", if tally.unfinished > 0 { "≥ " } else { "" });
    let interval = |estimate: Estimate| estimate.interval.map(|[low, high]| format!("{low:.1} to {high:.1}"));
    let estimate = statistics.estimate;
    let difference = tally.difference.map(|difference| {
        format!("{:+.1}{}", difference.mean, interval(difference).map_or(String::new(), |ends| format!(" ({ends})")))
    });
    let figures = [
        Some(bound(estimate.mean)),
        estimate.deviation.map(|deviation| format!("{deviation:.1}")),
        Some(bound(statistics.min)),
        Some(bound(statistics.max)),
        Some(bound(statistics.p95)),
        interval(estimate).filter(|_| tally.unfinished == 0),
        difference,
    ];
    fields.extend(figures.map(|figure| figure.unwrap_or("-".into())));
    fields
}

fn design(study: &Study, detailed: usize) -> Part {
    let master = &study.master;
    let mut part = Part::new("The study");
    let seeds = master.seed_count();
    let combinations = master.combinations();
    part.fact("Combinations × seeds", format!("{combinations} × {seeds} = {} runs", study.runs()));
    let first = master.seed(0);
    let last = master.seed(seeds - 1);
    let counts_up = seeds > 2 && (0..seeds).all(|index| master.seed(index).checked_sub(first) == Some(index as u64));
    let listed = || list((0..seeds).map(|index| master.seed(index)));
    part.fact("Seeds", if counts_up { format!("{first} to {last}") } else { listed() });
    for axis in &master.axes {
        part.fact(&axis.key, list((0..axis.len()).map(|index| axis.label(index))));
    }
    for variant in master.variants.iter().take(jps_report::page::ROWS_SHOWN) {
        part.fact(format!("Variant \"{}\"", variant.name), variant.changes());
    }
    if detailed < combinations {
        part.fact("Shown below", format!("{detailed} of the combinations, spread evenly"));
    }
    part
}

fn basis(study: &Study, program: &Program) -> Part {
    let master = &study.master;
    let mut part = Part::new("Assumptions and inputs");
    part.messages = study.warnings().map(|warning| format!("warning: {}", warning.message())).collect();
    part.fact("Program", program.to_string());
    part.fact("Evacuation time", "from the start of a run until the last person arrives, pre-movement time included");
    part.fact("95th percentile", "the shortest time that 95% of the runs do not exceed");
    part.fact("Confidence intervals", "by Student's t; they cover the scatter between seeds, not the model's error");
    if study.options.jam_map {
        let JamRule { density, speed, duration, .. } = JamRule::default();
        part.fact(
            "Jam",
            format!("three or more neighbours at {density} /m² or more and {speed} m/s or less, for {duration} s"),
        );
    }
    part.fact("Scope", "A simulation is no certificate of safety. Fire, smoke and injury are not modelled.");
    let hashes = master.inputs.hashes(master.path()).into_iter().map(|(name, hash)| vec![name, hash]);
    part.listings.push(Listing::new("Inputs", &["File", "SHA-256"], hashes.collect()));
    part.verbatim = master.text();
    part
}
