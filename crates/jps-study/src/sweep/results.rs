//! From the records to the tables, in one pass.

use std::path::PathBuf;

use jps_core::Project;
use jps_input::{Fault, Faults};

use super::criteria::{self, Criterion};
use super::csv::Tables;
use super::fire_warnings::FireWarnings;
use super::layout::Layout;
use super::margins::{AsetMaps, Maps};
use super::record::Status;
use super::refuge_danger::RefugeDanger;
use super::report::Report;
use super::state::{Records, State};
use super::statistics::{Estimate, FEWEST_FOR_INTERVAL, FEWEST_FOR_PERCENTILE, Statistics};
use super::study::Study;
use super::tally::Tally;

/// What a finished study has found.
#[derive(Debug)]
pub struct Results {
    /// The headings and the first rows of the table that compares the combinations.
    pub table: Vec<Vec<String>>,
    /// Each criterion with its verdict, in words.
    pub verdicts: Vec<String>,
    /// What the reader must know about the figures.
    pub warnings: Vec<Fault>,
    /// How many runs, or analyses of runs, failed.
    pub failed: usize,
    /// The HTML report.
    pub report: PathBuf,
}

#[derive(Default)]
struct Totals {
    unfinished: usize,
    sheltered: usize,
    harmful: usize,
    refuge_danger: RefugeDanger,
    /// The unfinished runs that left only the incapacitated and those in refuges.
    incapacitated: usize,
    failed: usize,
    not_analysed: usize,
    first_cause: Option<String>,
    /// The fewest times that the statistics of a combination rest on.
    fewest: Option<usize>,
    /// The runs with a warning of their own.
    doubted: usize,
    /// The combinations that have not reached the precision.
    imprecise: usize,
}

impl Totals {
    fn warnings(&self, study: &Study) -> Vec<Fault> {
        let runs = study.runs();
        let Self { unfinished, failed, not_analysed, .. } = *self;
        let cause = format!("results.csv has each cause; the first is: {}", self.first_cause.as_deref().unwrap_or(""));
        let warning = |count: usize, what: &str, help: &str| {
            (count > 0).then(|| Fault::warning(format!("{count} of {runs} runs {what}")).help(help))
        };
        let too_few = self.fewest.filter(|&fewest| fewest < FEWEST_FOR_PERCENTILE).map(|fewest| {
            Fault::warning(format!("too few seeds for a 95th percentile: with {fewest} it is only the maximum"))
                .help(format!("use --seeds {FEWEST_FOR_INTERVAL} or more, which also gives its confidence interval"))
        });
        let imprecise = study.master.request.aim().filter(|_| self.imprecise > 0).map(|aim| {
            let seeds = study.master.seed_count();
            let message = format!(
                "the study was to run until {aim}, but {} of {} combinations fall short of that after {seeds} seeds",
                self.imprecise,
                study.master.combinations()
            );
            Fault::warning(message).help("raise --seeds; all runs must also end with everybody out")
        });
        let [reached, unknown] = self.refuge_danger.warnings(runs);
        let in_refuges = "ended with people in refuges, so the times of their combinations are lower bounds";
        let inside = "ended with people inside, so the times of their combinations are lower bounds";
        [
            warning(
                self.harmful,
                "gave somebody a dose that incapacitates",
                "results.csv and doses.csv have the figures",
            ),
            warning(
                self.incapacitated,
                "ended with incapacitated people inside, and so have no evacuation time",
                "results.csv says where and when",
            ),
            reached,
            unknown,
            warning(
                unfinished - self.incapacitated,
                inside,
                "raise max_sim_time, or see in results.csv why people are stuck",
            ),
            warning(
                self.sheltered,
                in_refuges,
                "refuges.csv says when everybody was out or in a refuge, and --shelter-time judges that",
            ),
            warning(failed, "failed, and are left out of the statistics", &cause),
            warning(not_analysed, "could not be analysed", &cause),
            warning(self.doubted, "gave warnings", "the report lists them, and warnings.csv has each"),
            imprecise,
            too_few,
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

/// Takes the records in order, and hands each to the tables and the report.
struct Collector<'a> {
    study: &'a Study,
    criteria: &'a [Criterion],
    records: Records,
    tables: Tables,
    report: Report<'a>,
    totals: Totals,
    aset_maps: AsetMaps,
    of_fires: FireWarnings,
    /// The times of the last first variant, if everybody got out.
    first_variant: Option<Vec<f64>>,
}

impl State<'_> {
    /// Writes the tables and the report. No run may be missing.
    pub fn collect(&self) -> Result<Results, Fault> {
        let study = self.study;
        let criteria = criteria::of(&study.master);
        let mut collector = Collector {
            study,
            criteria: &criteria,
            records: self.records()?,
            tables: Tables::create(study, &criteria)?,
            report: Report::new(study, &self.program, &criteria),
            totals: Totals::default(),
            aset_maps: AsetMaps::default(),
            of_fires: FireWarnings::default(),
            first_variant: None,
        };
        (0..study.master.combinations()).try_for_each(|combination| collector.add_combination(combination))?;

        let Collector { tables, report, totals, of_fires, .. } = collector;
        let warnings = totals.warnings(study);
        let path = study.folder.join("report.html");
        let table = report.comparison();
        let verdicts = report.verdicts();
        report.into_page(&warnings).save(&path)?;
        tables.finish()?;
        let warnings = of_fires.into_faults().into_iter().chain(warnings).collect();
        Ok(Results { table, verdicts, warnings, failed: totals.failed + totals.not_analysed, report: path })
    }
}

impl Collector<'_> {
    fn add_combination(&mut self, combination: usize) -> Result<(), Fault> {
        let master = &self.study.master;
        let labels = master.labels(combination);
        let case = master.case(combination).map_err(Faults::from);
        let scene = case.and_then(|case| Ok((case.project()?, case)));
        let tally = self.tally(combination, &labels, scene.as_ref().ok().map(|(project, _)| project))?;
        let layout = scene.as_ref().ok().map(|(project, _)| Layout::new(project.building()));
        self.tables.add_combination(&labels, &tally, layout.as_ref())?;
        self.report.add_combination(&tally, &labels, &scene);
        scene.iter().for_each(|(project, _)| self.of_fires.add(project, self.criteria, &tally));

        let totals = &mut self.totals;
        totals.unfinished += tally.unfinished - tally.sheltered;
        totals.sheltered += tally.sheltered;
        totals.harmful += tally.harmful;
        totals.refuge_danger.merge(&master.describe(combination), &tally.refuge_danger);
        totals.failed += tally.failed;
        totals.fewest = totals.fewest.into_iter().chain(tally.statistics.map(|_| tally.times.len())).min();
        totals.imprecise += usize::from(!tally.is_whole() || !master.request.is_reached(&tally.times));
        Ok(())
    }

    fn tally(&mut self, combination: usize, labels: &[String], project: Option<&Project>) -> Result<Tally, Fault> {
        let master = &self.study.master;
        let mut tally = Tally { combination, runs: master.seed_count(), ..Tally::default() };
        if let Some((project, fire)) = project.and_then(|project| Some((project, project.fire()?))) {
            let aset = self.aset_maps.get(project, fire);
            tally.maps = Some(aset.map(Maps::new).map_err(|fault| self.study.cause(&fault.into())));
        }
        let mut figures = vec![Vec::new(); self.criteria.len()];
        for seed in 0..tally.runs {
            let mut record = self.records.next_record()?;
            let number = combination * tally.runs + seed + 1;
            record.fire.iter_mut().try_for_each(|fire| tally.add_fire(fire))?;
            self.tables.add_run(number, labels, &record)?;
            if record.status == Status::Failed || record.figures.is_none() {
                self.totals.first_cause.get_or_insert_with(|| record.cause.clone());
            }
            self.totals.not_analysed += usize::from(record.figures.is_none());
            self.totals.doubted += usize::from(record.doubts.iter().any(|doubt| !doubt.is_general));
            tally.unfinished += usize::from(!matches!(record.status, Status::Evacuated | Status::Failed));
            self.totals.incapacitated += usize::from(record.status == Status::Incapacitated);
            tally.sheltered += usize::from(record.status == Status::Sheltered);
            // Until the variants are compared, NaN stands for a run that failed.
            tally.times.push(record.time().unwrap_or(f64::NAN));
            for (figures, criterion) in figures.iter_mut().zip(self.criteria) {
                figures.extend((criterion.figure)(&record));
            }
            record.doubts.iter().for_each(|doubt| tally.doubts.add(record.seed, doubt));
            record.doubts.iter().for_each(|doubt| tally.refuge_danger.add(record.seed, doubt));
            tally.sums.add(std::mem::take(&mut record.measures));
            self.report.add_run(number, labels, record);
        }

        let of_maps: Vec<_> = tally.maps().into_iter().flat_map(Maps::doubts).collect();
        of_maps.iter().for_each(|doubt| tally.doubts.add(master.seed(0), doubt));
        if combination.is_multiple_of(master.variant_count()) {
            self.first_variant = (!master.variants.is_empty() && tally.unfinished == 0).then(|| tally.times.clone());
        } else if let Some(first) = self.first_variant.as_ref().filter(|_| tally.unfinished == 0) {
            let gaps = tally.times.iter().zip(first).map(|(own, first)| own - first);
            tally.difference = Estimate::of(gaps.filter(|gap| !gap.is_nan()));
        }
        tally.times.retain(|time| !time.is_nan());
        tally.failed = tally.runs - tally.times.len();
        tally.statistics = Statistics::of(&mut tally.times.clone());
        tally.judgements =
            self.criteria.iter().zip(&figures).map(|(criterion, figures)| criterion.judge(&tally, figures)).collect();
        Ok(tally)
    }
}
