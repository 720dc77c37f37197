//! The building as it was drawn, in a comment of its geometry.

use std::collections::{HashMap, HashSet};

use jps_geometry::{Building, DoorIndex, DoorKind};
use jps_input::{Document, Element};
use serde::{Deserialize, Serialize};

use super::notes::{Note, fingerprint};
use super::xml;
use crate::drawing::{DOOR_RULES, Drawing, Item, Key, Kind};
use crate::parts::{self, FIRST_DERIVED, PEOPLE_SETTINGS};
use crate::rooms::{Layout, Ledger};

pub(super) const DRAWING: Note = Note(" jpseditor keeps here the drawing that the rooms were made from: ");

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    /// Of the rooms and the transitions.
    fingerprint: String,
    pub drawing: Drawing,
    pub ledger: Ledger,
}

pub(super) fn belongs_to_geometry(item: &Item) -> bool {
    item.kind.is_built() || item.kind == Kind::Picture
}

fn fingerprint_of(root: &Element) -> String {
    fingerprint(root.children().filter(|child| child.name == "rooms" || child.name == "transitions"))
}

/// Nothing if there is none, or if the rooms are no longer those that were made from it.
pub(super) fn read(root: &Element) -> Option<Stored> {
    let stored: Stored = DRAWING.read(root)?;
    let is_sound = |(key, item): (Key, &Item)| {
        key < FIRST_DERIVED / 2
            && belongs_to_geometry(item)
            && item.check().is_ok()
            && (!parts::is_part(item) || parts::fitted(item, &stored.drawing).is_ok())
    };
    (stored.fingerprint == fingerprint_of(root) && stored.drawing.items().all(is_sound)).then_some(stored)
}

/// What the project holds is left to it, since several projects may share a geometry.
pub(super) fn write(root: &mut Element, whole: &Drawing, layout: &Layout) {
    let transitions: HashSet<Key> = layout.doors.iter().filter(|door| !door.is_crossing).map(|door| door.key).collect();
    let mut drawing = whole.clone();
    drawing.0.retain(|_, item| belongs_to_geometry(item));
    for (key, item) in &mut drawing.0 {
        if item.get("occupied").is_some() {
            *item = Item::clone(item).without(&PEOPLE_SETTINGS).into();
        } else if transitions.contains(key) && !parts::is_part(item) && item.has_rule() {
            *item = Item::clone(item).without(&DOOR_RULES).into();
        }
    }
    let stored = Stored { fingerprint: fingerprint_of(root), drawing, ledger: Ledger::clone(&layout.ledger) };
    DRAWING.add(root, &stored);
}

/// The doors of a drawing that were once read from the file, and still lie where the building has them.
pub(super) fn doors_of_file(drawing: &Drawing, building: &Building) -> foldhash::HashMap<Key, (Item, DoorIndex)> {
    let mut by_id = HashMap::<(bool, i64), Vec<DoorIndex>>::new();
    for index in building.door_indices() {
        by_id.entry((building[index].kind == DoorKind::Crossing, building[index].id.0)).or_default().push(index);
    }
    let find = |(key, item): (Key, &Item)| {
        let line = item.line();
        let is_here = |index: &&DoorIndex| {
            let door = &building[**index];
            let rooms = [Some(door.inside), door.beyond].map(|side| side.map(|own| building[own].room.to_string()));
            // Crossings of rooms over each other may share an id.
            let is_in_room = door.kind != DoorKind::Crossing
                || rooms
                    .iter()
                    .flatten()
                    .any(|room| item.get("left").is_some_and(|own| own.split('/').next() == Some(room)));
            is_in_room
                && (door.line.middle() - line.middle()).norm() + (door.line.length() - line.length()).abs() < 1e-4
        };
        let index = by_id.get(&(item.kind == Kind::Crossing, item.id("id")?))?.iter().find(is_here)?;
        Some((key, (item.clone(), *index)))
    };
    drawing.items().filter(|(_, item)| item.kind.is_door() && item.get("left").is_some()).filter_map(find).collect()
}

/// A geometry with just the subrooms that no edit has touched. They are sound even if the drawing was saved with faults.
pub(super) fn only_kept(document: &Document, ledger: &Ledger) -> Document {
    let is_kept =
        |room: Option<i64>, subroom: Option<i64>| room.zip(subroom).is_some_and(|ids| ledger.kept.contains(&ids));
    // A door to any other subroom becomes an exit. `room` is that of a crossing.
    let mend = |door: &mut Element, room: Option<i64>| {
        let mut has_side = false;
        for [room_id, subroom_id] in [["room1_id", "subroom1_id"], ["room2_id", "subroom2_id"]] {
            if is_kept(room.or(xml::id(door, room_id)), xml::id(door, subroom_id)) {
                has_side = true;
            } else {
                door.set(subroom_id, -1);
                xml::assign(door, room_id, room.is_none().then_some("-1"));
            }
        }
        has_side
    };
    let mut reduced = document.clone();
    for list in reduced.root.children_mut() {
        xml::retain(list, "transition", |door| mend(door, None));
        xml::retain(list, "room", |room| {
            let id = xml::id(room, "id");
            xml::retain(room, "subroom", |subroom| is_kept(id, xml::id(subroom, "id")));
            room.children_mut().for_each(|list| xml::retain(list, "crossing", |door| mend(door, id)));
            room.child("subroom").is_some()
        });
    }
    reduced
}
