//! Making a [`Building`].
//!
//! [`Draft`] takes loose walls and doors with known sides, and holds the checks that every building passes. The reader
//! of files fills one directly. [`BuildingBuilder`] fills one from polygons, and finds the sides of their doors.

mod doors;
pub(crate) mod draft;
pub(crate) mod floor;
mod network;
mod outline;
mod parts;
mod sides;
mod values;

use std::collections::HashMap;

use jps_input::{Fault, Faults};

use crate::building::OUTSIDE_CAPTION;
use crate::limits::PLANE;
use crate::{Building, RoomId, SubroomId};
use draft::Draft;
use floor::CheckedFloor;
use parts::Opening;
pub use parts::{DoorBuilder, Escalator, RoomBuilder, SubroomBuilder};
use values::Ids;

/// The most vertices that a door adds to a file: its own, and the ends of the walls that it cuts on both sides.
const VERTICES_PER_DOOR: usize = 10;

/// A building in the making, from [`Building::builder`]. Its parts may come in any order, and nothing is checked before
/// [`build`](Self::build). The [crate's front page](crate) has an example.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct BuildingBuilder {
    caption: String,
    rooms: Vec<RoomBuilder>,
    doors: Vec<(Opening, DoorBuilder)>,
    storeys: Vec<(f64, String)>,
}

impl Building {
    /// Starts a building that is made in code.
    pub fn builder() -> BuildingBuilder {
        BuildingBuilder::default()
    }
}

impl BuildingBuilder {
    /// Sets the building's caption.
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Names the storey that has a floor at this height. That floor then never counts as a landing or a tier.
    pub fn storey(mut self, height: f64, caption: impl Into<String>) -> Self {
        self.storeys.push((height, caption.into()));
        self
    }

    /// Adds a room: a [`RoomBuilder`], or a [`SubroomBuilder`] or [`Polygon`](crate::Polygon) that is all of it.
    pub fn room(mut self, room: impl Into<RoomBuilder>) -> Self {
        self.rooms.push(room.into());
        self
    }

    /// Adds a door between two subrooms, which can be closed. See [`DoorBuilder`].
    pub fn door(mut self, door: impl Into<DoorBuilder>) -> Self {
        self.doors.push((Opening::Door, door.into()));
        self
    }

    /// Adds a door that leads out of the building. See [`DoorBuilder`].
    pub fn exit(mut self, exit: impl Into<DoorBuilder>) -> Self {
        self.doors.push((Opening::Exit, exit.into()));
        self
    }

    /// Adds an opening between two subrooms of one room, which is always open. See [`DoorBuilder`].
    pub fn crossing(mut self, crossing: impl Into<DoorBuilder>) -> Self {
        self.doors.push((Opening::Crossing, crossing.into()));
        self
    }

    /// Checks all parts and makes the building. What is odd but not wrong is in its [`warnings`](Building::warnings).
    ///
    /// The rooms are checked first, then the doors, then how both fit. The first stage that fails returns all its faults.
    pub fn build(self) -> Result<Building, Faults> {
        draft::check_vertex_count(self.vertex_count())?;
        if self.rooms.is_empty() {
            return Err(Fault::error("the building has no room").help("add a room").into());
        }
        let caption = values::caption("the building", &self.caption)?.unwrap_or_default();
        let mut draft = Draft::default();
        let mut faults = Faults::new();
        for (height, caption) in &self.storeys {
            values::check_number("the height", "a storey", *height, &PLANE)?;
            if let Some(caption) = values::caption("a storey", caption)? {
                draft.name_storey(*height, caption, None);
            }
        }

        let (room_places, floors) = add_rooms(self.rooms, &mut draft, &mut faults);
        if faults.has_errors() {
            return Err(faults);
        }

        let doors = doors::place(self.doors, &floors, &mut faults);
        if faults.has_errors() {
            return Err(faults);
        }
        let mut door_rings = vec![Vec::new(); floors.len()];
        for side in doors.iter().flat_map(|door| door.sides()) {
            door_rings[side.subroom.0 as usize].push(side.ring);
        }
        for (floor, door_rings) in floors.iter().zip(&door_rings) {
            let subroom = floor.draft(door_rings, &mut faults);
            let added = subroom.and_then(|subroom| draft.add_subroom(room_places[&floor.room], subroom));
            faults.extend(added.err());
        }
        for door in doors::numbered(doors, &room_places) {
            faults.extend(draft.claim_door(door.name).err());
            draft.add_door(door);
        }
        if faults.has_errors() {
            return Err(faults);
        }

        let Some(building) = draft.finish(caption, &mut faults) else { return Err(faults) };
        for (floor, subroom) in floors.iter().zip(building.subrooms()) {
            faults.extend(floor.check_found(subroom).err());
        }
        if faults.has_errors() { Err(faults) } else { Ok(Building { warnings: faults, ..building }) }
    }

    /// No fewer than the building's file has.
    fn vertex_count(&self) -> usize {
        let mut count = VERTICES_PER_DOOR * self.doors.len();
        for subroom in self.rooms.iter().flat_map(|room| &room.subrooms) {
            let rings = [&subroom.outline].into_iter().chain(&subroom.holes).chain(&subroom.obstacles);
            count += rings.map(|ring| ring.len() + 1).sum::<usize>();
        }
        count
    }
}

/// Adds the rooms to `draft`. Returns the place of each in its list, and their subrooms.
fn add_rooms(
    rooms: Vec<RoomBuilder>,
    draft: &mut Draft,
    faults: &mut Faults,
) -> (HashMap<RoomId, usize>, Vec<CheckedFloor>) {
    let mut places = HashMap::new();
    let mut floors = Vec::new();
    let mut room_ids = Ids::new(rooms.iter().filter_map(|room| room.id).map(|id| id.0));
    for room in rooms {
        let id = room.id.unwrap_or_else(|| RoomId(room_ids.next_free()));
        match check_room(id, &room).and_then(|caption| draft.add_room(id, caption)) {
            Ok(place) => _ = places.insert(id, place),
            Err(fault) => faults.push(fault),
        }
        let mut subroom_ids = Ids::new(room.subrooms.iter().filter_map(|subroom| subroom.id).map(|id| id.0));
        for subroom in room.subrooms {
            let subroom_id = subroom.id.unwrap_or_else(|| SubroomId(subroom_ids.next_free()));
            match CheckedFloor::new(id, subroom_id, subroom) {
                Ok(floor) => floors.push(floor),
                Err(fault) => faults.push(fault),
            }
        }
    }
    (places, floors)
}

/// Checks a room apart from its subrooms, and returns its caption.
fn check_room(id: RoomId, room: &RoomBuilder) -> Result<Option<String>, Fault> {
    let name = format!("room {id}");
    values::check_id(&name, id.0)?;
    if room.subrooms.is_empty() {
        return Err(Fault::error(format!("{name} has no subroom")).help("add a subroom, or leave the room out"));
    }
    // A file has no other way than the caption to say that a room is outside.
    match (values::caption(&name, &room.caption)?, room.is_outside) {
        (None, true) => Ok(Some(OUTSIDE_CAPTION.into())),
        (Some(caption), true) if caption != OUTSIDE_CAPTION => {
            let fault = Fault::error(format!("{name} counts as outside, so it cannot be captioned \"{caption}\""));
            Err(fault.help("give the caption to its subroom"))
        }
        (Some(caption), false) if caption == OUTSIDE_CAPTION => {
            let fault = Fault::error(format!("{name} is captioned \"{caption}\", but does not count as outside"));
            Err(fault.help("make it count as outside, or choose another caption"))
        }
        (caption, _) => Ok(caption),
    }
}
