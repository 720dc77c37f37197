//! Goals and waiting areas.

use jps_geometry::{DoorId, Polygon, read_vertices};
use jps_input::Tag;

use super::context::{Context, Dialect};
use super::values::{destination, need_within, origin, origin_in_room, room, subroom, within};
use crate::builder::{GoalBuilder, ProjectBuilder, WaitUntil, WaitingAreaBuilder};
use crate::project::limits;

const FIELDS: [(&str, &str); 3] = [("id", "id"), ("door", "transition_id"), ("share", "p in <next_wa>")];

pub(super) fn read(context: &Context<'_>, root: &Tag<'_>, builder: &mut ProjectBuilder) {
    let Some(routing) = root.child("routing") else { return };
    routing.ignore(&["routes"]);
    for list in routing.children("goals") {
        context.with_external(&list, "goals", |list| {
            let tags = list.children("goal").chain(list.children("waiting_area"));
            builder.goals.extend(tags.filter_map(|tag| goal(context, &tag)));
        });
    }
}

fn goal(context: &Context<'_>, tag: &Tag<'_>) -> Option<GoalBuilder> {
    tag.ignore(&["caption", "room_id", "subroom_id"]);
    let id = tag.need("id")?;
    let mut corners = Vec::new();
    for polygon in tag.children("polygon") {
        polygon.ignore(&["caption"]);
        corners.extend(read_vertices(&polygon));
    }
    let is_final = tag.get("final").unwrap_or(true) || context.dialect == Dialect::V07;
    let mut goal = GoalBuilder::new(id, Polygon::new(corners)).only_chooses_exit(!is_final);
    goal.origin = origin_in_room(tag, &FIELDS);
    if tag.name() == "waiting_area" {
        goal = goal.waiting(waiting_area(tag));
    }
    if goal.waiting.is_some() || tag.raw("room_id").is_some() {
        goal.room = Some(room(tag));
        goal.subroom = subroom(tag);
    }
    Some(goal)
}

fn waiting_area(tag: &Tag<'_>) -> WaitingAreaBuilder {
    let time = within(tag, "waiting_time", limits::DURATION).unwrap_or(0.0);
    let is_global = tag.get("global_timer").unwrap_or(false);
    let until = match tag.get::<i64>("transition_id") {
        Some(id) if id >= 0 => WaitUntil::DoorOpen(DoorId(id)),
        _ if is_global => WaitUntil::Time(time),
        _ => WaitUntil::Elapsed(time),
    };
    let mut area = WaitingAreaBuilder::new(until)
        .min_people(tag.get("min_peds").unwrap_or(1))
        .max_people(tag.get("max_peds").unwrap_or(usize::MAX))
        .is_open(tag.get("is_open").unwrap_or(true));
    for next in tag.children("next_wa") {
        if let (Some(id), Some(share)) = (next.need("id"), need_within(&next, "p", limits::SHARE)) {
            area.next.push((destination(Some(id)), share, origin(&next, &[("destination", "id")])));
        }
    }
    area
}
