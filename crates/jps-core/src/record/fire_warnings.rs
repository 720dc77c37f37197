//! What a run has to say of its fire.

use jps_fire::WarningKind as FireWarningKind;

use super::doses::Doses;
use super::records::Records;
use super::refuge_air;
use super::warnings::{Warning, WarningKind, place};
use crate::crowd::{Crowd, Location, Serial};
use crate::population::naming;
use crate::project::Project;
use crate::scene::Scene;

impl Project {
    /// What its fire does not tell, for a run that lasts until `end`.
    pub(super) fn gaps_of_fire(&self, end: f64) -> Vec<Warning> {
        let Some(Ok(field)) = self.fire().map(|fire| fire.field()) else { return Vec::new() };
        let all = field.warnings().iter().cloned().chain(field.time_warnings(0.0, end));
        all.map(|own| self.warning_of_fire(&own)).collect()
    }

    /// A warning of its fire, or of that fire's ASET map, in the form of a summary.
    pub fn warning_of_fire(&self, warning: &jps_fire::Warning) -> Warning {
        Warning {
            place: warning.place.map(|(subroom, point)| place(self, Location { subroom, point })),
            ..Warning::new(WarningKind::Fire(warning.kind), warning.message.clone(), warning.help)
        }
    }
}

/// All that was not known before the run.
pub(super) fn of(scene: &Scene, crowd: &Crowd, records: &Records, now: f64) -> Vec<Warning> {
    let project = &scene.project;
    let mut warnings = Vec::new();
    let outlasts = |warning: &Warning| warning.kind == WarningKind::Fire(FireWarningKind::AfterLastFrame);
    if !project.gaps_of_fire(0.0).iter().any(outlasts) {
        warnings.extend(project.gaps_of_fire(now).into_iter().filter(outlasts));
    }
    if let Some(fault) = &records.failure {
        let message = format!("the fire could not be read on, so no figure of this run holds: {}", fault.message());
        warnings.push(Warning::new(WarningKind::Unfinished, message, "mend the fire's files, and repeat the run"));
    }
    warnings.extend(refuge_air::after_the_run(scene, crowd, records, now));
    let Some(doses) = &records.doses else { return warnings };
    warnings.extend(over_the_threshold(records, doses, now));
    if let Some((location, time)) = doses.irritants {
        let message =
            format!("from {time:.0} s on, somebody was in irritant gases that incapacitate (FIC of 1 or more)");
        let help = "irritants stop nobody in the run; treat that way as untenable";
        let warning = Warning::new(WarningKind::Irritants, message, help);
        warnings.push(Warning { place: Some(place(project, location)), time: Some(time), ..warning });
    }
    warnings
}

fn over_the_threshold(records: &Records, doses: &Doses, now: f64) -> Option<Warning> {
    if let Some(first) = doses.incapacitations.first() {
        let mut ids: Vec<u64> = doses.incapacitations.iter().map(|own| own.id).collect();
        ids.sort_unstable();
        let message = format!(
            "the fire has incapacitated {}; the first at ({}, {}, {}) after {:.1} s, by {}",
            naming(&ids),
            first.x,
            first.y,
            first.z,
            first.time,
            first.cause
        );
        let warning = Warning::new(WarningKind::Incapacitated, message, "the summary lists each with place and time");
        return Some(Warning { place: Some([first.x, first.y, first.z]), time: Some(first.time), ..warning });
    }
    let is_over = |&serial: &Serial| (0..2).any(|i| doses.of(serial, now)[i] >= doses.thresholds(serial)[i]);
    let ids: Vec<u64> = (0..records.created() as u32).map(Serial).filter(is_over).map(|own| records.id(own)).collect();
    (!ids.is_empty()).then(|| {
        let message = format!("a dose that incapacitates did not stop {}", naming(&ids));
        Warning::new(WarningKind::Incapacitated, message, "incapacitation is switched off, so the times are too short")
    })
}
