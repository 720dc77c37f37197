//! What can be simulated, but not as its author is likely to expect.

use jps_geometry::Subroom;
use jps_input::Fault;

use crate::project::{Incline, Project, Terrain};

/// The points of an escalator are the wrong way round if `down` is higher by this, in metres.
const MIN_RISE: f64 = 0.1;

pub(super) fn warnings(project: &Project) -> Vec<Fault> {
    let floors = project.building().subrooms().iter().zip(project.terrain.iter());
    let mut warnings: Vec<Fault> =
        floors.filter_map(|(subroom, terrain)| of_floor(project, subroom, terrain)).collect();
    for goal in project.goals.iter().filter(|_| project.walking.is_preset) {
        if let Some(area) = goal.waiting.as_ref().filter(|area| area.min_people > area.max_people) {
            let message = format!(
                "waiting area {} waits for {} people, but takes only {}",
                goal.id, area.min_people, area.max_people
            );
            warnings.push(Fault::warning(message).help("lower the first number, or raise the second"));
        }
    }
    warnings
}

fn of_floor(project: &Project, subroom: &Subroom, terrain: &Terrain) -> Option<Fault> {
    let is_design = project.walking.design.is_some();
    let is_upside_down =
        subroom.up_and_down.is_some_and(|(up, down)| subroom.plane.height(down) > subroom.plane.height(up) + MIN_RISE);
    let (what, help) = if terrain.runs_up.is_some() && is_upside_down {
        ("is an escalator whose point up lies below its point down, so it runs the other way", "swap the two points")
    } else if is_design && terrain.incline == Incline::Escalator && terrain.belt_speed == 0.0 {
        ("is an escalator with no running belt, so it counts as a stair", "give it a direction and a speed")
    } else if is_design && terrain.is_stair && !terrain.slopes() {
        (
            "is a stair with no slope, so it passes as many people as a corridor",
            "give it its slope, or another class if it is a landing",
        )
    } else {
        return None;
    };
    let middle = subroom.outline().centroid();
    let message = format!("subroom {} of room {} {what}", subroom.id, subroom.room);
    Some(Fault::warning(message).help(help).in_plan(middle.x, middle.y))
}
