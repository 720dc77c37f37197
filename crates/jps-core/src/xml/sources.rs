//! Sources, which add people during the run.

use std::collections::HashMap;

use jps_geometry::Point;
use jps_input::{Fault, Tag, list};
use jps_trajectory::ReadOptions;

use super::{Context, Dialect, bounds, not_negative, positive, start};
use crate::project::{Entry, Group, Releases, Source};

/// A source with any of these counts in cycles, as from version 0.8 on.
const CYCLE_ATTRIBUTES: [&str; 12] = [
    "N_create", "percent", "rate", "time_min", "time_max", "time", "agent_id", "startX", "startY", "greedy", "x_min",
    "y_min",
];

pub(super) fn read(context: &Context<'_>, agents: &Tag<'_>, groups: &[Group]) -> Vec<Source> {
    let mut sources = Vec::<Source>::new();
    for container in agents.child("agents_sources").iter() {
        context.with_external(container, "agents_sources", |container| {
            for tag in container.children("source") {
                let Some(source) = source(context, &tag, groups) else { continue };
                let initial: usize = groups.iter().map(|group| group.number).sum();
                let is_taken = |id: u64| {
                    (1..=initial as u64).contains(&id) || sources.iter().any(|other| other.person_id == Some(id))
                };
                if let Some(id) = source.person_id.filter(|&id| is_taken(id)) {
                    tag.error(
                        "agent_id",
                        format!("somebody else has the id {id}"),
                        format!("use an id above {initial}, once"),
                    );
                }
                sources.push(source);
            }
        });
    }
    sources
}

fn source(context: &Context<'_>, tag: &Tag<'_>, groups: &[Group]) -> Option<Source> {
    tag.ignore(&["caption"]);
    let (id, group_id) = (tag.get("id").unwrap_or(0), tag.need::<i64>("group_id")?);
    let Some(group) = groups.iter().position(|group| group.id == group_id) else {
        let message = format!(
            "source {id} makes people of group {group_id}, but the groups are {}",
            list(groups.iter().map(|g| g.id))
        );
        tag.error("group_id", message, "name a <group>; one with number=\"0\" serves only its source");
        return None;
    };
    let person_id = tag.get::<i64>("agent_id").and_then(|id| u64::try_from(id).ok());
    let releases = match tag.raw("trajectory") {
        Some(name) => Releases::Replay(replay(context, tag, name)?),
        None => cycles(context, tag)?,
    };
    let total = match (&releases, tag.get::<usize>("agents_max")) {
        _ if person_id.is_some() => 1,
        (Releases::Replay(entries), most) => entries.len().min(most.unwrap_or(usize::MAX)),
        (Releases::Cycles { .. }, most) => most.unwrap_or(10),
    };
    Some(Source {
        id,
        group,
        total,
        releases,
        bounds: bounds(tag).intersection(&groups[group].bounds),
        start: start(tag),
        person_id,
        greedy: tag.get("greedy").unwrap_or(false),
        starts_walking: context.dialect != Dialect::V09,
        place: tag.place(),
    })
}

fn cycles(context: &Context<'_>, tag: &Tag<'_>) -> Option<Releases> {
    let often = |name| tag.number(name, "from 0.001 to 1e9", |value| (0.001..=1e9).contains(&value));
    let frequency = often("frequency").unwrap_or(1.0);
    if context.dialect == Dialect::V07 && CYCLE_ATTRIBUTES.iter().all(|name| tag.raw(name).is_none()) {
        let period = 1.0 / frequency;
        return Some(Releases::Cycles {
            origin: 0.0,
            period,
            per_cycle: 1,
            batch: 1,
            spacing: period,
            from: 0.0,
            until: f64::INFINITY,
        });
    }
    let per_cycle = positive(tag, "N_create", 1e7).unwrap_or(1.0);
    let [origin, not_before, until] = ["time_min", "time", "time_max"].map(|name| not_negative(tag, name, 1e12));
    let (origin, until) = (origin.unwrap_or(0.0), until.unwrap_or(f64::INFINITY));
    let spacing = often("rate").unwrap_or(if context.dialect == Dialect::V09 { frequency } else { 1.0 });
    let share = tag.get::<f64>("percent").unwrap_or(1.0).clamp(0.0, 1.0);
    let from = origin.max(not_before.unwrap_or(0.0));
    if origin > until {
        tag.error("time_min", format!("time_min is {origin}, which is after time_max, {until}"), "swap them");
    }
    if per_cycle.fract() != 0.0 {
        let period = frequency / per_cycle;
        return Some(Releases::Cycles { origin, period, per_cycle: 1, batch: 1, spacing: period, from, until });
    }
    let batch = (per_cycle * share + 1e-9) as usize;
    if batch == 0 {
        tag.warn("percent", "N_create times percent is under 1, so this source makes nobody", "raise one of them");
    }
    Some(Releases::Cycles { origin, period: frequency, per_cycle: per_cycle as usize, batch, spacing, from, until })
}

/// Where and when each person of a trajectory first appears, counted from its first frame.
fn replay(context: &Context<'_>, tag: &Tag<'_>, name: &str) -> Option<Vec<Entry>> {
    let mut options = ReadOptions::default();
    options.fps = positive(tag, "framerate", 1e4);
    options.unit = tag.choice("unit", &[("m", jps_trajectory::Unit::Metre), ("cm", jps_trajectory::Unit::Centimetre)]);
    let delay = not_negative(tag, "time_min", 1e12).unwrap_or(0.0);
    if !context.files.uses_disk() {
        tag.error(
            "trajectory",
            "a trajectory can be replayed only from disk",
            "save the project, and run it from there",
        );
        return None;
    }
    let path = context.path(name);
    let failed = |error: Fault| {
        let fault = Fault::error(format!("cannot replay {}: {}", path.display(), error.message()));
        let help = "check the file; unit=\"cm\" and framerate=\"16\" on the source say what its header leaves out";
        tag.reader().report(fault.at(tag.place_of("trajectory")).help(help));
    };
    let table = jps_trajectory::read(&path, &options).map_err(failed).ok()?.table;
    context.files.note_read(&path);
    let mut first_rows = HashMap::new();
    for row in 0..table.len() {
        let first = first_rows.entry(table.id[row]).or_insert(row);
        *first = if table.frame[row] < table.frame[*first] { row } else { *first };
    }
    let mut rows: Vec<usize> = first_rows.into_values().collect();
    rows.sort_by_key(|&row| (table.frame[row], table.id[row]));
    let time = |row: usize| delay + (table.frame[row] - table.frame[rows[0]]) as f64 / table.header.fps;
    Some(rows.iter().map(|&row| Entry { time: time(row), position: Point::new(table.x[row], table.y[row]) }).collect())
}
