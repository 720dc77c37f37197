//! Exit stages that flatter a run. People vanish in one, with no door to hold them up and no stair ahead.

use super::records::Records;
use super::warnings::{Warning, WarningKind};
use crate::model::RECOMMENDED_MODEL;
use crate::project::{Goal, GoalIndex, Project, Role};

/// The flow is taken over so many people.
const SAMPLE: usize = 20;
/// The most that doors pass in experiments, in people per second and metre.
const DOOR_FLOW: f64 = 2.1;
/// People bunch on their way from a door, so a sample may have this much more than its flow.
const BUNCHING: f64 = 1.15;

pub(super) fn warnings(project: &Project, records: &Records) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (index, goal) in project.goals.iter().enumerate().filter(|(_, goal)| goal.role == Role::Exit) {
        let name = format!("the exit stage at ({:.2}, {:.2})", goal.centre.x, goal.centre.y);
        if let Some(rise) = goal.inside.and_then(|inside| project.building().rise_above_ground(inside, goal.centre)) {
            let help = "whoever reaches it counts as safe; put it below the stair, unless the street is at that height";
            warnings.push(Warning::new(WarningKind::Input, format!("{name} is {rise:.1} m above the ground"), help));
        }
        let steps = records.stage_exits.get(&GoalIndex::new(index)).map_or(&[][..], Vec::as_slice);
        if let Some(excess) = excess_flow(project, goal, steps) {
            let help = "if it stands for a door, draw that door's opening, and put the stage 1 m or more beyond it";
            warnings.push(Warning::new(WarningKind::ShortTimes, format!("{name} {excess}"), help));
        }
    }
    warnings
}

/// In words, if a preset's people have left by a stage faster than by a door as wide as it.
fn excess_flow(project: &Project, stage: &Goal, steps: &[i32]) -> Option<String> {
    let walking = &project.walking;
    if !walking.is_preset || walking.model.kind.id != RECOMMENDED_MODEL {
        return None;
    }
    let least = steps.windows(SAMPLE).map(|sample| sample[SAMPLE - 1] - sample[0]).min()?;
    let flow = (SAMPLE - 1) as f64 / (f64::from(least.max(1)) * walking.step);
    let width = stage.polygon.bounds().size().max();
    let capacity = walking.design.map_or(DOOR_FLOW * width, |design| design.door_flow * design.effective_width(width));
    (flow > BUNCHING * capacity)
        .then(|| format!("took {flow:.1} people per second, where a door of {width:.1} m passes {capacity:.1}"))
}
