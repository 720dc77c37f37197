//! Why the figures of a run are not to be trusted.

use jps_input::Fault;
use serde::{Serialize, Serializer};

use super::records::Records;
use super::trouble::{CRUSH_DENSITY, OVERLAP, Spot};
use crate::crowd::{Awaited, Crowd, Location, Person, Target};
use crate::model::RECOMMENDED_MODEL;
use crate::population::naming;
use crate::project::Project;
use crate::scene::Scene;

/// So many cases of a kind are no accident.
const FEWEST_CASES: u64 = 5;
/// The shares from which there is a warning: of the people who got the right of way at all, and in a deadlock; of the
/// steps that the guard corrected; and of the positions that overlap.
const OVERRULED_SHARE: f64 = 0.5;
const DEADLOCK_SHARE: f64 = 0.05;
const CORRECTED_SHARE: f64 = 0.01;
const OVERLAPPING_SHARE: f64 = 0.002;
/// A crush that lasts so many seconds gets a warning.
const LASTING: f64 = 20.0;

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WarningKind {
    /// Something in the project, which [`Project::warnings`] has named before the run.
    Input,
    /// The preset is known to give too short a time, or an exit stage has taken people faster than a door would.
    ShortTimes,
    /// The step is too long for the model.
    StepSize,
    /// The model was overruled often.
    Corrections,
    /// Bodies were deep in each other.
    Overlap,
    /// A dense crowd did not move for long.
    Crush,
    /// The run ended before everybody was out.
    Unfinished,
    /// At the end, people still waited for their helpers or for a lift.
    LeftWaiting,
    /// Somebody's dose has reached their threshold.
    Incapacitated,
    /// Somebody was in irritant gases that incapacitate, which the run does not model.
    Irritants,
    /// The fire reaches people who stay in a refuge.
    UntenableRefuge,
    /// The fire does not tell the air of people in a refuge, or not until they are likely to be rescued.
    UnknownRefuge,
    /// The fire does not tell something. In files it has that kind's own name, such as `fire_missing_gas`.
    #[serde(untagged, serialize_with = "name_of_fire_warning")]
    Fire(jps_fire::WarningKind),
}

fn name_of_fire_warning<S: Serializer>(kind: &jps_fire::WarningKind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(kind.name())
}

/// A reason to doubt a run.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// What it is about.
    pub kind: WarningKind,
    /// What has happened, in words.
    pub message: String,
    /// What to do about it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
    /// Where it was worst: x, y and z.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<[f64; 3]>,
    /// When it began there, in seconds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<f64>,
}

/// To the centimetre.
pub(super) fn place(project: &Project, Location { subroom, point }: Location) -> [f64; 3] {
    let height = project.building()[subroom].plane.height(point);
    [point.x, point.y, height].map(|metres| (metres * 100.0).round() / 100.0 + 0.0)
}

impl Warning {
    pub(super) fn new(kind: WarningKind, message: String, help: impl Into<String>) -> Self {
        Self { kind, message, help: Some(help.into()), place: None, time: None }
    }

    fn at(self, project: &Project, spot: &Spot, time: f64) -> Self {
        let floor = &project.building()[spot.location.subroom];
        let [x, y, z] = place(project, spot.location);
        let message = format!("{}; worst at ({x}, {y}, {z}) in room {}, from {time:.0} s on", self.message, floor.room);
        Self { message, place: Some([x, y, z]), time: Some(time), ..self }
    }

    /// In the form in which the programs print it.
    pub fn to_fault(&self) -> Fault {
        let mut fault = Fault::warning(&self.message);
        if let Some(help) = &self.help {
            fault = fault.help(help);
        }
        if let Some([x, y, _]) = self.place {
            fault = fault.in_plan(x, y);
        }
        fault
    }
}

impl Project {
    /// The reasons to doubt a run that are known before it: its preset, its step, and what its fire does not tell.
    pub fn doubts(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let kind = self.walking.model.kind;
        if let Some(why) = kind.preset.too_fast.filter(|_| self.walking.is_preset) {
            let gives = if kind.is_of_jupedsim_1() { "may give" } else { "gives" };
            let message = format!("the preset of model {} {gives} evacuation times that are too short: {why}", kind.id);
            let help = format!("for a safety case use preset=\"design\", with model {RECOMMENDED_MODEL}");
            warnings.push(Warning::new(WarningKind::ShortTimes, message, help));
        }
        if self.walking.step > kind.max_step {
            let message = format!(
                "the step of {} s is too long for model {}: people walk into each other before they react",
                self.walking.step, kind.id
            );
            let help = format!("use a <stepsize> of at most {}", kind.max_step);
            warnings.push(Warning::new(WarningKind::StepSize, message, help));
        }
        warnings.extend(self.gaps_of_fire(0.0));
        warnings
    }
}

/// All that there is to say of a run.
pub(super) fn of(project: &Project, records: &Records, is_unfinished: bool) -> Vec<Warning> {
    let input = |fault: &Fault| Warning {
        kind: WarningKind::Input,
        message: fault.message().into(),
        help: fault.remedy().map(Into::into),
        place: None,
        time: None,
    };
    let raised_exits = project.building().raised_exits();
    let mut warnings: Vec<Warning> = project.warnings().iter().chain(&raised_exits).map(input).collect();
    warnings.extend(project.doubts());
    if is_unfinished && project.periodic().is_none() {
        let message = "the run ended before everybody was out, so its time is no evacuation time".into();
        warnings.push(Warning::new(WarningKind::Unfinished, message, "see end and stuck"));
    }

    let Records { trouble, corrections, .. } = records;
    let is_many = |count: u64, share: f64, of: u64| count >= FEWEST_CASES && count as f64 >= share * of as f64;
    let mut warn = |kind, spot: Option<&Spot>, message: String, help: &str| {
        warnings.extend(spot.map(|spot| Warning::new(kind, message, help).at(project, spot, spot.time)));
    };
    let overrulings = corrections.deadlock + corrections.detour;
    let people = records.created() as u64;
    if is_many(corrections.deadlock, DEADLOCK_SHARE, people) || is_many(overrulings, OVERRULED_SHARE, people) {
        let message = format!(
            "people blocked each other, and were led past by a rule {overrulings} times ({} deadlocks, {} detours)",
            corrections.deadlock, corrections.detour
        );
        let help = "the time there is the rule's, not the model's; look at that place in jpsvis";
        warn(WarningKind::Corrections, trouble.overrulings.most_frequent(), message, help);
    }
    let corrected = corrections.wall + corrections.speed;
    if is_many(corrected, CORRECTED_SHARE, records.agent_steps) {
        let percent = 100.0 * corrected as f64 / records.agent_steps as f64;
        let message = format!("{percent:.1}% of all steps ran into a wall or were too fast, and were corrected");
        let help = "use a preset, or a shorter step";
        warn(WarningKind::Corrections, trouble.corrections.most_frequent(), message, help);
    }
    if is_many(trouble.overlaps.count(), OVERLAPPING_SHARE, trouble.samples) {
        let percent = 100.0 * trouble.overlaps.count() as f64 / trouble.samples as f64;
        let message = format!("bodies overlap deeply: {percent:.1}% of the positions have another within {OVERLAP} m");
        let help = if project.walking.is_preset && project.walking.model.kind.id == RECOMMENDED_MODEL {
            "flows and densities are too high there; look at that place in jpsvis"
        } else {
            "flows and densities are too high there; use the default preset, or a shorter step"
        };
        warn(WarningKind::Overlap, trouble.overlaps.most_frequent(), message, help);
    }
    if let Some(spot) = trouble.crushes.most_lasting().filter(|spot| spot.longest.1 >= LASTING) {
        let (start, length) = spot.longest;
        let message = format!("a crowd stood at over {CRUSH_DENSITY} people per m² for {length:.0} s");
        let help =
            "a real crowd is in danger there, and the model is not validated for it; widen the way, or send fewer";
        warnings.push(Warning::new(WarningKind::Crush, message, help).at(project, spot, start));
    }
    warnings
}

/// Names those who still wait for their helpers or for a lift at the end.
pub(super) fn of_the_waiting(scene: &Scene, crowd: &Crowd, records: &Records) -> Vec<Warning> {
    let stops = || scene.project.facilities.lifts.iter().flat_map(|lift| &lift.stops);
    let awaits_helpers = |person: &Person| matches!(person.target, Target::Spot(_, Awaited::Helpers));
    let awaits_lift = |person: &Person| stops().any(|stop| person.goal == Some(stop.goal));
    type Test<'a> = &'a dyn Fn(&Person) -> bool;
    let kinds: [(Test<'_>, _, _); 2] = [
        (&awaits_helpers, "no helpers had come for", "add helpers, see to their way back, or raise the time limit"),
        (&awaits_lift, "no lift had come for", "add cars, or raise the time limit"),
    ];
    let warning = |(waits, what, help): (Test<'_>, &str, &str)| {
        let waiting = crowd.slots().map(|slot| crowd.person(slot)).filter(|person| waits(person));
        let mut ids: Vec<u64> = waiting.map(|person| records.id(person.serial)).collect();
        ids.sort_unstable();
        (!ids.is_empty())
            .then(|| Warning::new(WarningKind::LeftWaiting, format!("at the end, {what} {}", naming(&ids)), help))
    };
    kinds.into_iter().filter_map(warning).collect()
}
