//! Reading crossings and transitions.

use jps_input::{Document, Files, Place, Tag, list, resolve};

use super::accept::accept;
use super::points::read_vertices;
use crate::builder::draft::{DoorDraft, DoorName, Draft, door_line};
use crate::{DoorId, RoomId, SubroomId, SubroomIndex};

/// The id that stands for the outside.
const OUTSIDE: i64 = -1;
/// For each side of a door, the attributes that name its room and its subroom.
const SIDE_ATTRIBUTES: [[&str; 2]; 2] = [["room1_id", "subroom1_id"], ["room2_id", "subroom2_id"]];

pub(super) fn read_crossings(tag: &Tag<'_>, room: RoomId, draft: &mut Draft) {
    for crossings in tag.children("crossings") {
        for crossing in crossings.children("crossing") {
            read_door(&crossing, Some(room), draft);
        }
    }
}

pub(super) fn read_transitions(root: &Tag<'_>, document: &Document, files: &Files, draft: &mut Draft) {
    let reader = root.reader();
    for transitions in root.children("transitions") {
        read_list(&transitions, draft);
        let Some((place, name)) = named_file(&transitions) else { continue };
        match files.document(&resolve(document.path(), &name)) {
            Ok(external) => {
                let external_root = reader.root(&external);
                external_root.ignore(&["project", "version"]);
                if let Some(transitions) = external_root.need_child("transitions") {
                    read_list(&transitions, draft);
                }
            }
            Err(fault) if fault.place().is_some() => reader.report(fault),
            Err(fault) => reader.report(fault.at(place)),
        }
    }
}

fn named_file(transitions: &Tag<'_>) -> Option<(Place, String)> {
    let file = transitions.child("file")?;
    Some((file.place(), file.value()?))
}

fn read_list(transitions: &Tag<'_>, draft: &mut Draft) {
    for transition in transitions.children("transition") {
        read_door(&transition, None, draft);
    }
}

/// Reads a crossing of the room `crossing_in`, or else a transition.
fn read_door(tag: &Tag<'_>, crossing_in: Option<RoomId>, draft: &mut Draft) -> Option<()> {
    tag.ignore(&["type", "open"]);
    let name = DoorName { id: DoorId(tag.need("id")?), crossing_in };
    accept(tag, "id", draft.claim_door(name))?;
    let [first, second] = SIDE_ATTRIBUTES.map(|attributes| side(tag, name, attributes, draft));
    let (inside, beyond) = accept(tag, "", name.sides([first?, second?]))?;
    let line = accept(tag, "", door_line(name, &read_vertices(tag)))?;
    draft.add_door(DoorDraft { name, caption: tag.get("caption"), line, inside, beyond, place: Some(tag.place()) });
    Some(())
}

/// One side of a door. The inner `None` is the outside.
fn side(
    tag: &Tag<'_>,
    door: DoorName,
    [room_attribute, subroom_attribute]: [&'static str; 2],
    draft: &Draft,
) -> Option<Option<SubroomIndex>> {
    let room = door.crossing_in.unwrap_or_else(|| RoomId(tag.get(room_attribute).unwrap_or(OUTSIDE)));
    let id = SubroomId(tag.get(subroom_attribute).unwrap_or(OUTSIDE));
    if room.0 == OUTSIDE || id.0 == OUTSIDE {
        return Some(None);
    }
    let rooms = draft.subroom_ids();
    let Some(subrooms) = rooms.get(&room) else {
        let message = format!("{door} leads to room {room}, but the rooms are {}", list(rooms.keys()));
        tag.error(room_attribute, message, format!("correct {room_attribute}; -1 is the outside"));
        return None;
    };
    let Some(&index) = subrooms.get(&id) else {
        let message = format!("{door} leads to subroom {id}, but room {room} has subrooms {}", list(subrooms.keys()));
        tag.error(subroom_attribute, message, format!("correct {subroom_attribute}; -1 is the outside"));
        return None;
    };
    Some(Some(index))
}
