//! The first page: what was asked, and whether it is met.

use jps_core::Project;
use jps_input::Fault;
use jps_report::page::{Listing, Part};

use super::assumptions::model;
use super::warnings::Warnings;
use crate::sweep::criteria::{Criterion, Verdict};
use crate::sweep::margins::whole;
use crate::sweep::master::Case;
use crate::sweep::measure::{GROUPS, Key};
use crate::sweep::program::Program;
use crate::sweep::record::Record;
use crate::sweep::statistics::{FEWEST_FOR_INTERVAL, Statistics};
use crate::sweep::study::Study;
use crate::sweep::tally::Tally;

const COLUMNS: [&str; 3] = ["Runs", "95th percentile", "Its 95% confidence interval"];
const RULE: &str = "A criterion is met only if every run ended with everybody out, and the whole confidence interval \
                    of the 95th percentile is within the limit. It is not shown if more runs are needed to tell.";
const IMO_RULE: &str = "The time is met only if every run ended with everybody out, and the 95th percentile is within \
                        the limit after 500 runs or IMO's convergence test.";
const NOT_DESIGN: &str = "Warning: not all runs have the preset \"design\", so people may pass doors and stairs faster \
                          than SFPE's hydraulic method allows.";
const SCOPE: &str = "A simulation is no certificate of safety. These figures hold for the assumptions on the next \
                     pages.";
const NO_FIRE: &str = "Fire, smoke and injury are not modelled.";
const GIVEN_FIRE: &str = "The fire is an input, and neither people nor doors change it.";
const MARGIN_COLUMNS: [&str; 3] = ["Runs", "5th percentile", COLUMNS[2]];
const MARGIN_RULE: &str = "For the margin it is the 5th percentile, and the air must be known wherever anybody was.";
const SHELTER_RULE: &str = "For the time until everybody is out or in a refuge, a run may also end with people in \
                            refuges, if the air there is known to be tenable until the limit. \
                            Their rescue is not simulated.";
const FIRE_COLUMNS: [&str; 6] =
    ["Least margin (s)", "Negative (m²)", "Unknown (m²)", "Highest toxic dose", "Highest heat dose", "Incapacitated"];

pub(super) struct Front<'a> {
    study: &'a Study,
    criteria: &'a [Criterion],
    /// Of the evacuation time, for a study that has no criterion for it.
    times: Listing,
    /// For each criterion, its table and the number of combinations with each verdict.
    judged: Vec<(Listing, [usize; 3])>,
    fire: Listing,
    /// The fewest and the most in a run.
    people: Option<[usize; 2]>,
    /// The longest that anybody has drawn.
    pre_movement: Option<f64>,
    models: Vec<String>,
    is_all_design: bool,
    building: String,
}

impl<'a> Front<'a> {
    pub fn new(study: &'a Study, criteria: &'a [Criterion]) -> Self {
        let mut keys = study.master.keys();
        if !study.master.variants.is_empty() {
            keys.splice(keys.len() - 1.., ["Variant"]);
        }
        let table = |criterion: &Criterion| {
            let figures = if criterion.is_margin { MARGIN_COLUMNS } else { COLUMNS };
            let columns = [&keys[..], &figures, &["Limit", "Verdict", "Why"]].concat();
            let mut listing = Listing::new(criterion.heading, &columns, Vec::new());
            listing.strong = Some(columns.len() - 2);
            (listing, [0; 3])
        };
        let times = Listing::new("Evacuation time (s)", &[&keys[..], &COLUMNS].concat(), Vec::new());
        let mut fire =
            Listing::new("The fire, at its worst in all runs", &[&keys[..], &FIRE_COLUMNS].concat(), Vec::new());
        fire.note =
            "The areas are of floor that was used: in untenable air, and in air that the fire does not tell.".into();
        let judged = criteria.iter().map(table).collect();
        Self {
            study,
            criteria,
            times,
            judged,
            fire,
            people: None,
            pre_movement: None,
            models: Vec::new(),
            is_all_design: true,
            building: String::new(),
        }
    }

    pub fn add_run(&mut self, record: &Record) {
        if record.time().is_some() {
            let [fewest, most] = self.people.unwrap_or([record.agents; 2]);
            self.people = Some([fewest.min(record.agents), most.max(record.agents)]);
        }
    }

    pub fn add_combination(&mut self, tally: &Tally, labels: &[String], scene: Option<&(Project, Case)>) {
        self.times.push([labels, &percentile_fields(tally, tally.statistics, tally.unfinished)].concat());
        for ((criterion, judgement), (listing, counts)) in
            self.criteria.iter().zip(&tally.judgements).zip(&mut self.judged)
        {
            let verdict =
                [format!("{:.1}", criterion.limit.abs()), judgement.verdict.name().into(), judgement.reason.clone()];
            let fields = if criterion.is_margin {
                margin_fields(tally, judgement.statistics)
            } else {
                percentile_fields(tally, judgement.statistics, criterion.unfinished(tally))
            };
            listing.push([labels, &fields, &verdict].concat());
            counts[judgement.verdict as usize] += 1;
        }
        if tally.maps.is_some() {
            self.fire.push([labels, &fire_fields(tally)].concat());
        }
        let longest = |key: &Key| Some(tally.sums.get(&GROUPS, key, "longest_pre_movement")?.max);
        let groups = tally.sums.keys(&GROUPS).into_iter().filter_map(longest);
        self.pre_movement = groups.chain(self.pre_movement).reduce(f64::max);
        let Some((project, case)) = scene else { return };
        self.is_all_design &= !project.assumptions().is_empty();
        let model = model(project, case);
        if !self.models.contains(&model) {
            self.models.push(model);
        }
        if self.building.is_empty() {
            self.building = project.building().caption().into();
        }
    }

    pub fn title(&self) -> String {
        let master = &self.study.master;
        if let Some(title) = &master.request.title {
            return title.clone();
        }
        // Most projects are called ini.xml, or after their geometry with "_ini".
        let stem = master.path().file_stem().unwrap_or_default().to_string_lossy();
        let stem = stem.strip_suffix("_ini").unwrap_or(&stem);
        let names = master.title().into_iter().chain([self.building.trim(), stem]);
        match names.into_iter().find(|name| !["", "ini", "master"].contains(name)) {
            Some(name) => format!("Evacuation analysis: {name}"),
            None => "Evacuation analysis".into(),
        }
    }

    /// Each criterion, and its verdicts with the worst first.
    fn findings(&self) -> impl Iterator<Item = (&str, String)> {
        let all = self.study.master.combinations();
        let what = if self.study.master.axes.is_empty() { "variants" } else { "combinations" };
        self.criteria.iter().zip(&self.judged).map(move |(criterion, (_, counts))| {
            let given =
                [Verdict::NotMet, Verdict::NotShown, Verdict::Met].map(|own| (own.name(), counts[own as usize]));
            let verdict = match given.into_iter().find(|&(_, count)| count == all) {
                Some((name, 1)) => name.into(),
                Some((name, _)) => format!("{name} in all {all} {what}"),
                None => {
                    let some = given.iter().filter(|(_, count)| *count > 0);
                    let some: Vec<String> = some.map(|(name, count)| format!("{name} in {count}")).collect();
                    format!("{} of {all} {what}", some.join(", "))
                }
            };
            (criterion.demand.as_str(), verdict)
        })
    }

    pub fn verdicts(&self) -> Vec<String> {
        self.findings().map(|(demand, verdict)| format!("{demand}: {verdict}.")).collect()
    }

    pub fn into_part(self, program: &Program, faults: &[Fault], warnings: &Warnings) -> Part {
        let mut part = Part::new("Summary");
        part.messages = faults.iter().map(|fault| format!("Warning: {}.", fault.message())).collect();
        part.messages.extend(warnings.for_first_page());
        if !self.is_all_design && !self.criteria.is_empty() {
            part.messages.push(NOT_DESIGN.into());
        }
        if let Some([fewest, most]) = self.people {
            part.fact("People", if fewest == most { most.to_string() } else { format!("{fewest} to {most}") });
        }
        match self.pre_movement {
            Some(0.0) => part.fact("Pre-movement time", "None: everybody sets off at once."),
            Some(longest) => part.fact("Pre-movement time", format!("Up to {longest:.0} s, which the times include.")),
            None => {}
        }
        part.fact("Model", jps_input::list(&self.models));
        part.fact("Runs", self.study.runs().to_string());
        part.fact("Program", program.to_string());
        part.fact("Warnings", warnings.count_in_words());
        let has_fire = self.study.master.has_fire();
        part.fact("Scope", format!("{SCOPE} {}", if has_fire { GIVEN_FIRE } else { NO_FIRE }));

        let rows = self.findings().map(|(demand, verdict)| vec![demand.into(), verdict]).collect();
        let mut criteria = Listing::new("Criteria", &["Required", "Verdict"], rows);
        criteria.strong = Some(1);
        let rules = self.criteria.iter().map(|criterion| if criterion.is_by_imo { IMO_RULE } else { RULE });
        let mut rules: Vec<&str> = rules.collect();
        rules.dedup();
        rules.extend(self.criteria.iter().any(|criterion| criterion.accepts_refuges).then_some(SHELTER_RULE));
        rules.extend(has_fire.then_some(MARGIN_RULE));
        criteria.note = rules.join(" ");
        part.listings.push(criteria);
        if self.criteria.is_empty() {
            part.fact("Criteria", "None were given, so there is no verdict.");
        }
        if self.study.master.request.permitted_time().is_none() {
            part.listings.push(self.times);
        }
        part.listings.extend(self.judged.into_iter().map(|(listing, _)| listing));
        part.listings.push(self.fire);
        part
    }
}

/// The `statistics` are of the negated margins.
fn margin_fields(tally: &Tally, statistics: Option<Statistics>) -> [String; 3] {
    let negated = |own: Statistics| Statistics {
        p95_low: own.p95_high.map(|end| -end),
        p95_high: own.p95_low.map(|end| -end),
        ..own
    };
    let [runs, _, interval] = percentile_fields(tally, statistics.map(negated), tally.unfinished);
    let is_endless = statistics.is_some_and(|own| own.p95.is_infinite());
    [
        runs,
        statistics.map_or("-".into(), |own| tally.margin_bound(-own.p95)),
        if is_endless { "-".into() } else { interval },
    ]
}

fn fire_fields(tally: &Tally) -> [String; 6] {
    let margin = tally.maps().filter(|maps| maps.runs > 0).map(|maps| whole(&maps.storeys()));
    let [toxic, heat] = tally.highest_doses.map(|dose| dose.map(|dose| format!("{dose:.3}")));
    let fields = [
        margin.and_then(|own| own.least).map(|least| tally.margin_bound(least)),
        margin.map(|own| format!("{:.1}", own.negative_area)),
        margin.map(|own| format!("{:.1}", own.unknown_area)),
        toxic,
        heat,
        tally.highest_doses[0].map(|_| tally.most_incapacitated.to_string()),
    ];
    fields.map(|field| field.unwrap_or("-".into()))
}

fn percentile_fields(tally: &Tally, statistics: Option<Statistics>, unfinished: usize) -> [String; 3] {
    let interval = match statistics.map(|own| [own.p95_low, own.p95_high]) {
        None => "-".into(),
        Some(_) if unfinished > 0 => "none: people were left inside".into(),
        Some([Some(low), Some(high)]) => format!("{low:.1} to {high:.1}"),
        Some(_) => format!("none: it needs {FEWEST_FOR_INTERVAL} runs"),
    };
    let percentile = |own: Statistics| if unfinished > 0 { tally.bound(own.p95) } else { format!("{:.1}", own.p95) };
    [tally.times.len().to_string(), statistics.map_or("-".into(), percentile), interval]
}
