//! How the people of a group are shared among the rooms under its area.

use std::collections::BTreeMap;

use crate::drawing::{Drawing, Item, Key, Kind};
use crate::rooms::{Floors, Home};

/// What ties a group to one room.
const ROOM: [&str; 2] = ["room_id", "subroom_id"];

/// Whole shares of a number, by area, that add up to it.
pub(crate) fn shares(number: f64, homes: &[Home]) -> Vec<f64> {
    let total: f64 = homes.iter().map(|home| home.area).sum();
    let mut covered = 0.0;
    let mut placed = 0.0;
    let share = |home: &Home| {
        covered += home.area;
        let share = (number * covered / total + 1e-6).round() - placed;
        placed += share;
        share
    };
    homes.iter().map(share).collect()
}

/// The head count, unless a density takes its place.
pub(crate) fn number_of(group: &Item) -> Option<f64> {
    group.number("number").filter(|_| group.get("density").is_none())
}

/// Whether groups that name their rooms are what sharing `whole` gives, but for rounding.
pub(crate) fn is_shared_as(whole: &Item, homes: &[Home], parts: &[&Item]) -> bool {
    let is_in = |part: &Item, home: &Home| {
        part.id("room_id").unwrap_or(0) == home.room
            && part.id("subroom_id").filter(|&id| id != -1).is_none_or(|id| home.subrooms == [id])
    };
    let shares = shares(number_of(whole).unwrap_or(0.0), homes);
    let has_its_share =
        |(home, share): (&Home, f64)| match parts.iter().filter(|part| is_in(part, home)).collect::<Vec<_>>()[..] {
            [] => share == 0.0 && number_of(whole).is_some_and(|number| number > 0.0) && !whole.is_source(),
            [part] => (number_of(part).unwrap_or(0.0) - share).abs() <= 1.0,
            _ => false,
        };
    parts.iter().all(|part| homes.iter().any(|home| is_in(part, home))) && homes.iter().zip(shares).all(has_its_share)
}

/// A classic file has a group for each room. Returns those that are one area with the people shared by it, and that area.
pub(crate) fn rejoined(drawing: &Drawing, floors: &Floors<'_>) -> Vec<(Vec<Key>, Item)> {
    let mut alike = BTreeMap::<String, Vec<(Key, &Item)>>::new();
    for (key, group) in drawing.of(Kind::Group).filter(|(_, own)| own.points.len() > 2 && own.get("room_id").is_some())
    {
        alike.entry(format!("{:?}", group.clone().without(&ROOM).without(&["number"]))).or_default().push((key, group));
    }
    let join = |groups: Vec<(Key, &Item)>| {
        let (keys, parts): (Vec<Key>, Vec<&Item>) = groups.into_iter().unzip();
        let mut whole = parts[0].clone().without(&ROOM);
        if parts.len() > 1 && number_of(&whole).is_some() {
            whole = whole.with("number", parts.iter().filter_map(|part| number_of(part)).sum::<f64>());
        }
        is_shared_as(&whole, &floors.homes(&whole), &parts).then_some((keys, whole))
    };
    alike.into_values().filter_map(join).collect()
}
