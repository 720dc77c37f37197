//! Reading crossings and transitions.

use std::collections::{BTreeMap, HashSet};

use jps_input::{Document, Files, Place, Tag, list, resolve};

use super::read_vertices;
use crate::{Door, DoorId, DoorKind, RoomId, Segment, SubroomId, SubroomIndex};

/// The id that stands for the outside.
const OUTSIDE: i64 = -1;

#[derive(Default)]
pub(super) struct DoorList {
    subrooms: BTreeMap<RoomId, BTreeMap<SubroomId, SubroomIndex>>,
    ids: HashSet<(Option<RoomId>, DoorId)>,
    doors: Vec<(Door, Place)>,
}

impl DoorList {
    /// Makes a subroom known to the doors, and tells whether its ids are new.
    pub(super) fn add_subroom(&mut self, room: RoomId, id: SubroomId, index: SubroomIndex) -> bool {
        *self.subrooms.entry(room).or_default().entry(id).or_insert(index) == index
    }

    pub(super) fn read_crossings(&mut self, tag: &Tag<'_>, room: RoomId) {
        for crossings in tag.children("crossings") {
            for crossing in crossings.children("crossing") {
                self.read(&crossing, Some(room));
            }
        }
    }

    pub(super) fn read_transitions(&mut self, root: &Tag<'_>, document: &Document, files: &Files) {
        for transitions in root.children("transitions") {
            for transition in transitions.children("transition") {
                self.read(&transition, None);
            }
            let Some((file, name)) =
                transitions.child("file").and_then(|file| Some((file.place(), file.value::<String>()?)))
            else {
                continue;
            };
            match files.document(&resolve(document.path(), &name)) {
                Ok(external) => {
                    let external_root = root.reader().root(&external);
                    external_root.ignore(&["project", "version"]);
                    for transition in
                        external_root.need_child("transitions").iter().flat_map(|list| list.children("transition"))
                    {
                        self.read(&transition, None);
                    }
                }
                Err(fault) if fault.place().is_some() => root.reader().report(fault),
                Err(fault) => root.reader().report(fault.at(file)),
            }
        }
    }

    pub(super) fn finish(self) -> Vec<(Door, Place)> {
        self.doors
    }

    /// Reads a crossing of `room`, or else a transition.
    fn read(&mut self, tag: &Tag<'_>, room: Option<RoomId>) -> Option<()> {
        tag.ignore(&["type", "open"]);
        let id = DoorId(tag.need("id")?);
        let name = format!("{} {id}", tag.name());
        if !self.ids.insert((room, id)) {
            tag.error("id", format!("the id of {name} is used twice"), format!("give each {} its own id", tag.name()));
            return None;
        }
        let sides =
            [("room1_id", "subroom1_id"), ("room2_id", "subroom2_id")].map(|names| self.side(tag, &name, room, names));
        let (inside, beyond) = match [sides[0]?, sides[1]?] {
            [Some(a), Some(b)] if a != b => (a, Some(b)),
            [Some(only), None] | [None, Some(only)] => (only, None),
            _ => {
                tag.error(
                    "",
                    format!("{name} has the same place on both sides"),
                    "name the subroom on each side, or -1 for the outside",
                );
                return None;
            }
        };
        let vertices = read_vertices(tag);
        let line = vertices.first().zip(vertices.last()).map(|(&start, &end)| Segment::new(start, end));
        let Some(line) = line.filter(|line| line.length() > 0.001) else {
            tag.error("", format!("{name} has no width"), "give it two vertices, one at each door post");
            return None;
        };
        let kind = if room.is_some() { DoorKind::Crossing } else { DoorKind::Transition };
        let caption = tag.get("caption").unwrap_or_else(|| format!("door {id}"));
        self.doors.push((Door { id, kind, caption, line, inside, beyond }, tag.place()));
        Some(())
    }

    /// One side of a door. The inner `None` is the outside.
    fn side(
        &self,
        tag: &Tag<'_>,
        door: &str,
        room: Option<RoomId>,
        (room_name, subroom_name): (&'static str, &'static str),
    ) -> Option<Option<SubroomIndex>> {
        let room = room.unwrap_or_else(|| RoomId(tag.get(room_name).unwrap_or(OUTSIDE)));
        let id = SubroomId(tag.get(subroom_name).unwrap_or(OUTSIDE));
        if room.0 == OUTSIDE || id.0 == OUTSIDE {
            return Some(None);
        }
        let Some(subrooms) = self.subrooms.get(&room) else {
            let message = format!("{door} leads to room {room}, but the rooms are {}", list(self.subrooms.keys()));
            tag.error(room_name, message, format!("correct {room_name}; -1 is the outside"));
            return None;
        };
        if !subrooms.contains_key(&id) {
            let message =
                format!("{door} leads to subroom {id}, but room {room} has subrooms {}", list(subrooms.keys()));
            tag.error(subroom_name, message, format!("correct {subroom_name}; -1 is the outside"));
        }
        subrooms.get(&id).map(|&index| Some(index))
    }
}
