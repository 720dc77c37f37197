//! Door states and rules, events and schedules.

use std::collections::BTreeMap;

use jps_geometry::DoorIndex;
use jps_input::{Tag, list};

use super::header::Header;
use super::{Context, Dialect, MAX_SIM_TIME, not_negative, positive};
use crate::project::{DoorRule, DoorState, Event, WordOfMouth};

const STATES: [(&str, DoorState); 3] =
    [("open", DoorState::Open), ("close", DoorState::Closed), ("temp_close", DoorState::TempClosed)];

pub(super) fn read(
    context: &Context<'_>,
    root: &Tag<'_>,
    header: &Header<'_, '_>,
) -> (Vec<DoorRule>, Vec<Event>, Option<WordOfMouth>) {
    let mut rules = vec![DoorRule::default(); context.building.doors().len()];
    let (mut events, mut word_of_mouth) = (Vec::new(), None);
    if let Some(constraints) = root.child("traffic_constraints") {
        context.with_external(&constraints, "traffic_constraints", |constraints| {
            constraints.ignore(&["rooms"]);
            for doors in constraints.children("doors") {
                for door in doors.children("door") {
                    rule(context, &door, &mut rules);
                }
                // Real files of 0.9 name their external list here as well.
                for file in doors.children("file") {
                    context.with_file(&file, |root| {
                        for doors in
                            root.need_child("traffic_constraints").iter().flat_map(|list| list.children("doors"))
                        {
                            doors.children("door").for_each(|door| rule(context, &door, &mut rules));
                        }
                    });
                }
            }
        });
    }
    if let Some(file) = header.child("events_file") {
        context.with_file(&file, |root| {
            for list in root.need_child("events").iter() {
                list.ignore(&["agents_color_by_knowledge"]);
                let period = positive(list, "update_frequency", 1e4).or(positive(list, "update_time", 1e4));
                let radius = not_negative(list, "update_radius", 1e4).unwrap_or(2.0);
                word_of_mouth =
                    (context.dialect != Dialect::V09).then_some(WordOfMouth { period: period.unwrap_or(1.0), radius });
                events.extend(list.children("event").filter_map(|tag| event(context, &tag)));
            }
        });
    }
    if let Some(file) = header.child("schedule_file") {
        context.with_file(&file, |root| schedule(context, root, &mut rules, &mut events));
    }
    events.sort_by(|a, b| a.time.total_cmp(&b.time));
    (rules, events, word_of_mouth)
}

fn rule(context: &Context<'_>, tag: &Tag<'_>, rules: &mut [DoorRule]) {
    tag.ignore(&["caption", "dt"]);
    let Some(door) = context.transition(tag, "trans_id") else { return };
    let rule = &mut rules[door.0 as usize];
    if let Some(text) = tag.raw("state") {
        match STATES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
            Some(&(_, state)) => rule.state = state,
            None => tag.warn(
                "state",
                format!("the door state \"{text}\" is unknown, so the door stays open"),
                "write open, close or temp_close",
            ),
        }
    }
    let batch = tag.number("dn", "1 or more", |people| people >= 1.0).unwrap_or(1.0) as usize;
    rule.outflow = positive(tag, "outflow", 1e6).map(|outflow| (outflow, batch)).or(rule.outflow);
    rule.max_people = tag.get("max_agents").or(rule.max_people);
}

fn event(context: &Context<'_>, tag: &Tag<'_>) -> Option<Event> {
    tag.ignore(&["caption"]);
    tag.choice("type", &[("door", ())]);
    tag.need::<f64>("time")?;
    tag.need::<String>("state")?;
    let states = STATES.map(|(name, state)| (name, (state, false)));
    let (state, resets) = tag.choice("state", &[&states[..], &[("reset", (DoorState::Open, true))]].concat())?;
    Some(Event { time: not_negative(tag, "time", 1e9)?, door: context.transition(tag, "id")?, state, resets })
}

fn schedule(context: &Context<'_>, root: &Tag<'_>, rules: &mut [DoorRule], events: &mut Vec<Event>) {
    let mut groups = BTreeMap::<i64, Vec<DoorIndex>>::new();
    for group in root.need_child("groups").iter().flat_map(|groups| groups.children("group")) {
        group.ignore(&["caption"]);
        let doors: Vec<DoorIndex> =
            group.children("member").filter_map(|member| context.transition(&member, "t_id")).collect();
        if let Some(max_people) = group.get("max_agents") {
            doors.iter().for_each(|door| rules[door.0 as usize].max_people = Some(max_people));
        }
        if group.need("id").is_some_and(|id| groups.insert(id, doors).is_some()) {
            group.error("id", "two groups of doors have this id", "give each its own id");
        }
    }
    for times in root.need_child("times").iter().flat_map(|times| times.children("time")) {
        let (Some(id), Some(_)) = (times.need::<i64>("group_id"), times.need::<f64>("closing_time")) else { continue };
        let Some(doors) = groups.get(&id) else {
            times.error(
                "group_id",
                format!("there is no group {id} of doors, only {}", list(groups.keys())),
                "correct group_id",
            );
            continue;
        };
        let (open_for, resets) =
            (not_negative(&times, "closing_time", MAX_SIM_TIME).unwrap_or(0.0), times.get("reset").unwrap_or(false));
        let mut openings: Vec<f64> =
            times.children("t").filter_map(|t| t.need::<f64>("t").and(not_negative(&t, "t", 1e9))).collect();
        openings.sort_by(f64::total_cmp);
        for (i, &time) in openings.iter().enumerate() {
            let closing = Some(time + open_for).filter(|&end| openings.get(i + 1).is_none_or(|&next| end < next));
            for &door in doors {
                events.push(Event { time, door, state: DoorState::Open, resets });
                events.extend(closing.map(|time| Event { time, door, state: DoorState::Closed, resets: false }));
            }
        }
    }
}
