//! From [`DoorBuilder`]s to doors with ids and sides.

use std::collections::HashMap;

use jps_input::{Fault, Faults};

use super::draft::{DoorDraft, DoorName, door_line};
use super::floor::CheckedFloor;
use super::network::JOIN;
use super::parts::{DoorBuilder, Opening};
use super::sides::{Side, WallFinder, describe, stretch_along};
use super::values::{self, Ids, check_id, check_number, check_points};
use crate::index::BoxIndex;
use crate::limits::COORDINATE;
use crate::{DoorId, RoomId};

/// A door whose sides are known.
pub(super) struct PlacedDoor {
    inside: Side,
    beyond: Option<Side>,
    opening: Opening,
    given: DoorBuilder,
    caption: Option<String>,
    crossing_in: Option<RoomId>,
}

impl PlacedDoor {
    pub fn sides(&self) -> impl Iterator<Item = Side> {
        [Some(self.inside), self.beyond].into_iter().flatten()
    }
}

/// Finds the sides of each door. Those that have none are left out, with a fault.
pub(super) fn place(
    doors: Vec<(Opening, DoorBuilder)>,
    floors: &[CheckedFloor],
    faults: &mut Faults,
) -> Vec<PlacedDoor> {
    let finder = WallFinder::new(floors);
    let mut placed = Vec::new();
    for (opening, door) in doors {
        match place_one(opening, door, floors, &finder) {
            Ok(door) => placed.push(door),
            Err(fault) => faults.push(fault),
        }
    }
    report_overlaps(&placed, faults);
    placed
}

fn place_one(
    opening: Opening,
    given: DoorBuilder,
    floors: &[CheckedFloor],
    finder: &WallFinder<'_>,
) -> Result<PlacedDoor, Fault> {
    let ends = [given.line.start, given.line.end];
    check_points(&format!("one {}", opening.noun()), &ends)?;
    let name = describe(opening, &given.line);
    door_line(&name, &ends)?;
    check_id(&name, given.id.map_or(0, |id| id.0))?;
    check_number("the height", &name, given.height.unwrap_or(0.0), &COORDINATE)?;
    let caption = values::caption(&name, &given.caption)?;
    let (inside, beyond) = match given.known_sides {
        Some((inside, beyond)) => (Side { subroom: inside, ring: 0 }, beyond.map(|subroom| Side { subroom, ring: 0 })),
        None => finder.sides(opening, &given)?,
    };
    let room_of = |side: Side| floors[side.subroom.0 as usize].room;
    let room = room_of(inside);
    let other_room = beyond.map_or(room, room_of);
    if opening == Opening::Crossing && other_room != room {
        let middle = given.line.middle();
        return Err(Fault::error(format!("{name} joins the rooms {room} and {other_room}"))
            .help("add it as a door, since a crossing joins subrooms of one room")
            .in_plan(middle.x, middle.y));
    }
    let crossing_in = if opening == Opening::Crossing { Some(room) } else { None };
    Ok(PlacedDoor { inside, beyond, opening, given, caption, crossing_in })
}

/// People would be counted at only one of two doors that overlap.
fn report_overlaps(doors: &[PlacedDoor], faults: &mut Faults) {
    let doors: Vec<&PlacedDoor> = doors.iter().filter(|door| door.given.known_sides.is_none()).collect();
    let index = BoxIndex::new(doors.iter().map(|door| door.given.line.bounds().grown(JOIN)));
    for (place, door) in doors.iter().enumerate() {
        let line = door.given.line;
        index.any_along(&line, |earlier| {
            let other = doors[earlier];
            let shares_subroom = door.sides().any(|side| other.sides().any(|own| own.subroom == side.subroom));
            if earlier >= place || !shares_subroom {
                return false;
            }
            let other_line = other.given.line;
            let shared = stretch_along(&other_line, &line).or(stretch_along(&other_line.reversed(), &line));
            let overlaps = shared.is_some_and(|(from, to)| to - from > JOIN);
            if overlaps {
                let message =
                    format!("{} overlaps {}", describe(door.opening, &line), describe(other.opening, &other_line));
                let middle = line.middle();
                faults.push(Fault::error(message).help("remove one, or move them apart").in_plan(middle.x, middle.y));
            }
            overlaps
        });
    }
}

/// The doors with their ids, in the order of a file: the crossings room by room, and then the transitions.
pub(super) fn numbered(doors: Vec<PlacedDoor>, room_places: &HashMap<RoomId, usize>) -> Vec<DoorDraft> {
    let mut ids: HashMap<Option<RoomId>, Ids> = HashMap::new();
    for door in &doors {
        if let Some(id) = door.given.id {
            ids.entry(door.crossing_in).or_default().reserve(id.0);
        }
    }
    let mut drafts = Vec::new();
    for PlacedDoor { inside, beyond, given, caption, crossing_in, .. } in doors {
        let id = given.id.unwrap_or_else(|| DoorId(ids.entry(crossing_in).or_default().next_free()));
        drafts.push(DoorDraft {
            name: DoorName { id, crossing_in },
            caption,
            line: given.line,
            inside: inside.subroom,
            beyond: beyond.map(|side| side.subroom),
            place: None,
        });
    }
    drafts.sort_by_key(|door| door.name.crossing_in.map_or(usize::MAX, |room| room_places[&room]));
    drafts
}
