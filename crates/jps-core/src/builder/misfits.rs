//! What can be simulated, but not as its author is likely to expect.

use std::collections::BTreeSet;

use jps_geometry::Subroom;
use jps_input::{Fault, list};

use super::rooms::exit_heights;
use crate::project::{Floors, Incline, Lift, Project, SAME_STOREY, STEEPEST_RAMP, Terrain};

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
    warnings.extend(of_lifts(project));
    warnings.extend(project.facilities.lifts.iter().flat_map(|lift| of_service(project, lift)));
    warnings.extend(of_refuges(project));
    warnings
}

fn of_lifts(project: &Project) -> Vec<Fault> {
    let lifts = &project.facilities.lifts;
    let mut warnings = Vec::new();
    for lift in lifts {
        // Those who wait for helpers ride with them.
        let riders = project.groups.iter().filter(|group| group.with_helpers.is_none());
        let misfits: BTreeSet<String> = riders.filter_map(|group| lift.misfit(group)).collect();
        let help = "correct the lift's size, or keep it for other profiles";
        warnings.extend(misfits.into_iter().map(|misfit| lift.origin.blame(Fault::warning(misfit).help(help))));
        let is_had = |name: &&String| project.groups.iter().any(|group| group.mobility.name.eq_ignore_ascii_case(name));
        for name in lift.profiles.iter().filter(|name| !is_had(name)) {
            let message = format!("lift {} is kept for the profile \"{name}\", which no group has", lift.id);
            warnings.push(lift.origin.blame(Fault::warning(message).help("check the name's spelling")));
        }
    }
    for group in project.groups.iter().filter(|group| group.lift_share > 0.0 && !group.is_assisted) {
        if lifts.iter().all(|lift| lift.share_of_car(project.moving(group)).is_err()) {
            let message = format!("a share of group {} is to take a lift, but no lift takes them", group.id);
            warnings.push(group.origin.blame(Fault::warning(message).help("add a lift, or remove the share")));
        }
    }
    warnings
}

/// Why a lift may do less than was meant.
fn of_service(project: &Project, lift: &Lift) -> Vec<Fault> {
    let (building, id) = (project.building(), lift.id);
    let mut warnings = Vec::new();
    if let Some(alarm) = project.facilities.alarm.filter(|&alarm| lift.start_time > 0.0 && lift.start_time <= alarm) {
        let message = format!("lift {id} is ready at {} s, which is not after the alarm at {alarm} s", lift.start_time);
        warnings.push(Fault::warning(message).help("its times count from the start of the run, so add the alarm's"));
    }
    if let Some(end) = lift.out_of_service.filter(|&end| lift.start_time > 0.0 && end <= lift.start_time) {
        let message = format!("lift {id} is ready at {} s, but out of service from {end} s on", lift.start_time);
        warnings.push(Fault::warning(message).help("it will take nobody; both times count from the start of the run"));
    }
    let needing = || project.groups.iter().filter(|group| !group.profile.uses_stairs);
    let height = lift.stops[lift.discharge].height;
    if needing().next().is_some() && exit_heights(building).all(|exit| (exit - height).abs() > SAME_STOREY) {
        let message = format!("lift {id} lets people out at a height of {height:.2} m, where there is no exit");
        warnings.push(Fault::warning(message).help("give it a stop on a storey with an exit, unless a ramp leads on"));
    }
    let riders = needing().filter(|group| lift.share_of_car(group).is_ok());
    for party in riders.filter_map(|group| group.companions.party).collect::<BTreeSet<_>>() {
        let mut members = project.groups.iter().filter(|group| group.companions.party == Some(party));
        if let Some(group) = members.find(|group| lift.share_of_car(group).is_err()) {
            let message = format!("party {party} will not take lift {id}, since that does not take group {}", group.id);
            warnings
                .push(Fault::warning(message).help("give that group a profile of its own, and allow it in the lift"));
        }
    }
    warnings.into_iter().map(|warning| lift.origin.blame(warning)).collect()
}

fn of_refuges(project: &Project) -> impl Iterator<Item = Fault> {
    let mut floors = Floors::default();
    project.facilities.refuges.iter().enumerate().filter_map(move |(index, refuge)| {
        let places = floors.book_those_sent(project, index).err()?;
        let people: usize = project.sent_to(index).map(|group| group.number).sum();
        let ids = list(project.sent_to(index).map(|group| group.id).collect::<BTreeSet<_>>());
        let message = format!("refuge {} is too small for those who are sent to it, of the groups {ids}", refuge.id);
        let help = format!("it has places for {places} of the {people}; the rest will take another refuge, or leave");
        Some(Fault::warning(message).help(help))
    })
}

fn of_floor(project: &Project, subroom: &Subroom, terrain: &Terrain) -> Option<Fault> {
    let is_design = project.walking.design.is_some();
    let is_upside_down =
        subroom.up_and_down.is_some_and(|(up, down)| subroom.plane.height(down) > subroom.plane.height(up) + MIN_RISE);
    let (what, help) = if terrain.runs_up.is_some() && is_upside_down {
        ("is an escalator whose point up lies below its point down, so it runs the other way", "swap the two points")
    } else if !terrain.has_steps && subroom.plane.slope() > STEEPEST_RAMP {
        ("is a ramp that rises by more than 1 in 6, and wheelchairs will take it", "check its slope, or its class")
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
