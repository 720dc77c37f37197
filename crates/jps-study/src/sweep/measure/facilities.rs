//! The use of lifts, refuges and services.

use super::topic::{Column, Finished, Key, Row, Topic, count, figure, label};
use crate::sweep::layout::Layout;

pub(super) const LIFTS: Topic = Topic {
    name: "lifts",
    title: "Lifts",
    method: "A trip brings people out. Waits are in the lobby, and the longest may be of somebody who never got in. \
             Helpers are no passengers.",
    labels: &[label("lift", "Lift"), label("caption", "Name")],
    figures: &[
        figure("trips", "Trips", 0),
        figure("passengers", "Passengers", 0),
        figure("mean_wait", "Mean wait (s)", 0),
        figure("longest_wait", "Longest wait (s)", 0),
        figure("last_time", "Last out at (s)", 0),
        figure("unserved", "Waited in vain", 0),
    ],
    measure: lifts,
    describe,
    is_shown: |_, _| true,
};

pub(crate) const REFUGES: Topic = Topic {
    name: "refuges",
    title: "Refuges",
    method: "People in a refuge are still inside. Their rescue is not simulated, so the run has no evacuation time.",
    labels: &[label("refuge", "Refuge"), label("caption", "Name")],
    figures: &[
        figure("people", "People at the end", 0),
        figure("last_time", "Last in at (s)", 0),
        Column { needs_all_runs: true, ..figure("shelter_time", "Everybody out or in a refuge at (s)", 0) },
    ],
    measure: refuges,
    describe,
    is_shown: |_, _| true,
};

pub(super) const SERVICES: Topic = Topic {
    name: "services",
    title: "Services",
    method: "A wait lasts from joining a queue until one's turn.",
    labels: &[label("service", "Service"), label("caption", "Name")],
    figures: &[
        figure("people", "People served", 0),
        figure("mean_wait", "Mean wait (s)", 0),
        figure("longest_wait", "Longest wait (s)", 0),
    ],
    measure: services,
    describe,
    is_shown: |_, _| true,
};

/// The building does not know these captions, so the key carries them.
fn key(id: i64, caption: &str) -> Key {
    Key::Name(format!("{id} {caption}"))
}

fn describe(_: &Layout, key: &Key) -> Option<Vec<String>> {
    Some(key.to_string().splitn(2, ' ').map(Into::into).collect())
}

fn lifts(run: &Finished) -> Vec<Row> {
    let mut rows = Vec::new();
    for lift in &run.outcome.summary.lifts {
        let mean = (lift.passengers > 0).then_some(lift.mean_wait);
        let longest = (lift.passengers + lift.unserved > 0).then_some(lift.longest_wait);
        let figures = [count(lift.trips), count(lift.passengers), mean, longest, lift.last, count(lift.unserved)];
        rows.push(Row::new(key(lift.id, &lift.caption), &figures));
    }
    rows
}

fn refuges(run: &Finished) -> Vec<Row> {
    let summary = &run.outcome.summary;
    let all_safe = summary.shelter_time.or(summary.evacuation_time);
    let refuges = summary.refuges.iter();
    refuges.map(|own| Row::new(key(own.id, &own.caption), &[count(own.count), own.last, all_safe])).collect()
}

fn services(run: &Finished) -> Vec<Row> {
    let mut rows = Vec::new();
    for service in &run.outcome.summary.services {
        let [mean, longest] =
            [service.mean_wait, service.longest_wait].map(|wait| (service.served > 0).then_some(wait));
        rows.push(Row::new(key(service.id, &service.caption), &[count(service.served), mean, longest]));
    }
    rows
}
