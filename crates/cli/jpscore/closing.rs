//! What a run tells people when it ends.

use std::time::Duration;

use jps_core::{End, Fault, Outcome, Project, Summary, Warning, WarningKind};
use jps_input::OutputFile;

use crate::outputs::Outputs;

const STUCK_SHOWN: usize = 5;

fn people(count: usize) -> String {
    format!("{count} {}", if count == 1 { "person" } else { "people" })
}

/// What is wrong with a project whose files are in order.
pub fn doubts(project: &Project) -> Vec<Fault> {
    let mut doubts = project.building().raised_exits();
    doubts.extend(project.doubts().iter().map(Warning::to_fault));
    doubts
}

/// The design preset's assumptions under a heading, if it is used.
pub fn assumptions(project: &Project) -> Option<String> {
    let lines = project.assumptions();
    (!lines.is_empty()).then(|| format!("The design preset assumes:\n  {}", lines.join("\n  ")))
}

/// What the fire does to people under a heading, if there is one.
pub fn fire(project: &Project) -> Option<String> {
    let fire = project.fire()?;
    let end = fire.field().ok()?.span().1;
    let known = if end.is_finite() { format!("is known until {end:.1} s") } else { "does not change".into() };
    Some(format!("The fire {known}:\n  {}", fire.describe().join("\n  ")))
}

/// What went wrong in the run, and with the way in which it ended.
pub fn warnings(project: &Project, summary: &Summary) -> Vec<Fault> {
    let left = people(summary.remaining);
    let time = summary.simulated_time;
    let mut warnings = match summary.end {
        End::TimeLimit => {
            vec![
                Fault::warning(format!("the time limit of {time} s is reached with {left} inside"))
                    .help("raise max_sim_time, or use --max-sim-time"),
            ]
        }
        End::Stuck => {
            let why = if summary.stuck.is_empty() { "their desired speed is 0" } else { "nobody can move any more" };
            vec![Fault::warning(format!(
                "the run ends at {time} s with {left} inside: {why}, and nothing is scheduled"
            ))]
        }
        _ => Vec::new(),
    };
    for stuck in summary.stuck.iter().take(STUCK_SHOWN) {
        let place = format!("({:.2}, {:.2}, {:.2})", stuck.x, stuck.y, stuck.z);
        warnings.push(Fault::warning(format!(
            "person {} is stuck at {place} since {} s: {}",
            stuck.id, stuck.since, stuck.cause
        )));
    }
    if summary.stuck.len() > STUCK_SHOWN {
        warnings.push(
            Fault::warning(format!("{} more are stuck", summary.stuck.len() - STUCK_SHOWN))
                .help("--summary lists them all"),
        );
    }
    let known = project.doubts();
    let is_new = |warning: &&Warning| match warning.kind {
        WarningKind::Input | WarningKind::ShortTimes | WarningKind::Unfinished => false,
        kind => known.iter().all(|known| known.kind != kind),
    };
    warnings.extend(summary.warnings.iter().filter(is_new).map(Warning::to_fault));
    if summary.not_entered > 0 {
        warnings.push(Fault::warning(format!("sources found no room for {}", people(summary.not_entered))));
    }
    warnings
}

/// What has come of the alarm, the refuges, the lifts and the services, a line each.
fn facilities(summary: &Summary) -> Vec<String> {
    let name = |kind: &str, id: i64, caption: &str| {
        format!("{kind} {id}{}", if caption.is_empty() { String::new() } else { format!(" ({caption})") })
    };
    let mut lines = Vec::new();
    if let Some(time) = summary.shelter_time {
        lines.push(format!("All who are inside are in a refuge. Everybody was out or in one after {time:.2} s."));
    }
    if let Some((alarm, end)) = summary.alarm_time.zip(summary.evacuation_time.or(summary.shelter_time)) {
        lines.push(format!("That is {:.2} s after the alarm at {alarm} s.", end - alarm));
    }
    for refuge in summary.refuges.iter().filter(|refuge| refuge.count > 0) {
        lines.push(format!("{}: {} to be rescued.", name("Refuge", refuge.id, &refuge.caption), people(refuge.count)));
    }
    for lift in &summary.lifts {
        let (name, riders) = (name("Lift", lift.id, &lift.caption), people(lift.passengers));
        let (mean, longest) = (lift.mean_wait, lift.longest_wait);
        let trips = if lift.trips == 1 { "1 trip".into() } else { format!("{} trips", lift.trips) };
        let waits = match (lift.passengers, people(lift.unserved)) {
            _ if lift.unserved == 0 => format!("they waited {mean:.0} s on average, and up to {longest:.0} s"),
            (0, others) => format!("{others} waited in vain, for up to {longest:.0} s"),
            (_, others) => {
                format!(
                    "they waited {mean:.0} s on average. {others} waited in vain. The longest wait was {longest:.0} s"
                )
            }
        };
        lines.push(format!("{name}: {riders} in {trips}; {waits}."));
    }
    for service in &summary.services {
        let (name, served) = (name("Service", service.id, &service.caption), people(service.served));
        let (mean, longest) = (service.mean_wait, service.longest_wait);
        lines.push(format!("{name}: {served} served; they waited {mean:.0} s on average, and up to {longest:.0} s."));
    }
    lines
}

/// The closing summary. It ends with the lines that scripts for the classic program read.
pub fn report(project: &Project, outcome: &Outcome, outputs: &Outputs, warnings: usize, elapsed: Duration) -> String {
    let Outcome { summary, rooms, .. } = outcome;
    let seconds = |time: Option<f64>| time.map_or("-".into(), |time| format!("{time:.2}"));
    let mut lines = vec![match summary.evacuation_time {
        Some(time) => format!("{} of {} got out in {time:.2} s.", summary.evacuated, people(summary.agents)),
        None => format!(
            "{} of {} got out in {:.2} s; {} still inside.",
            summary.evacuated,
            people(summary.agents),
            summary.simulated_time,
            summary.remaining
        ),
    }];
    lines.extend(facilities(summary));
    if summary.incapacitated > 0 {
        lines.push(format!("Incapacitated by the fire: {}.", people(summary.incapacitated)));
    }
    if let Some((toxic, heat)) = summary.highest_fed.zip(summary.highest_fed_heat) {
        lines.push(format!("The highest doses: {toxic:.3} of toxic gases, and {heat:.3} of heat."));
    }
    let corrections = summary.corrections;
    lines.push(format!("Model {}, seed {}.", project.model_name(), summary.seed));
    lines.extend(assumptions(project));
    lines.extend(fire(project));
    lines.push(format!(
        "Corrections: {} at walls, {} of speed, {} deadlocks, {} detours round people who stand.",
        corrections.wall, corrections.speed, corrections.deadlock, corrections.detour
    ));
    if project.output.statistics {
        lines.push(format!("\n{:>6}  {:>15}  {:>6}  Caption", "Room", "Egress time [s]", "Inside"));
        lines.extend(rooms.iter().map(|room| {
            format!("{:>6}  {:>15}  {:>6}  {}", room.id, seconds(room.time), room.remaining, room.caption)
        }));
        lines.push(format!("\n{:>6}  {:>8}  {:>9}  {:>8}  Caption", "Door", "Passages", "First [s]", "Last [s]"));
        lines.extend(summary.doors.iter().map(|door| {
            format!(
                "{:>6}  {:>8}  {:>9}  {:>8}  {}",
                door.id,
                door.count,
                seconds(door.first),
                seconds(door.last),
                door.caption
            )
        }));
        lines.push(String::new());
    }
    if summary.end == End::Interrupted {
        lines.extend(
            outputs
                .trajectory
                .iter()
                .map(|path| format!("Interrupted. The frames so far: {}", OutputFile::partial_path(path).display())),
        );
    } else {
        lines.extend(outputs.trajectory.iter().map(|path| format!("Trajectory: {}", path.display())));
        lines.push(format!("Per person: {}", outputs.people.display()));
    }
    if summary.evacuation_time.is_none() {
        lines.push("Not everybody is out, so the lines below give only the simulated time.".into());
    }
    let elapsed = elapsed.as_secs_f64().max(1e-6);
    lines.push(format!("\nExec Time [s]     : {elapsed:.2}\nEvac Time [s]     : {:.2}", summary.simulated_time));
    lines.push(format!("Realtime Factor   : {:.1}", summary.simulated_time / elapsed));
    lines.push(format!(
        "Number of Threads : {}\nWarnings          : {warnings}\nErrors            : 0",
        rayon::current_num_threads()
    ));
    lines.join("\n")
}
