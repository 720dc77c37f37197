//! Navigation lines.

use jps_geometry::{RoomId, Segment, SubroomId};
use jps_input::Fault;

use super::rooms::{Rooms, check_points};
use crate::project::{Hline, Origin};
use crate::setters::setters;

/// A navigation line, which the classic routers lead people over on their way to a door.
#[derive(Clone, Debug)]
pub struct HlineBuilder {
    id: i64,
    room: RoomId,
    pub(crate) subroom: Option<SubroomId>,
    line: Segment,
    pub(crate) origin: Origin,
}

impl HlineBuilder {
    /// A line in a room.
    pub fn new(id: i64, room: RoomId, line: Segment) -> Self {
        Self { id, room, subroom: None, line, origin: Origin::default() }
    }

    setters! {
        /// The subroom of that room. By default it is the first that holds the line's middle.
        subroom: SubroomId;
    }

    /// The fault for a line off the floor is only a warning.
    pub(super) fn build(&self, rooms: &Rooms<'_>) -> Result<Hline, Fault> {
        let Self { id, line, .. } = *self;
        let name = format!("Hline {id}");
        check_points(&name, [&line.start, &line.end])?;
        let subrooms = rooms.subrooms(&name, self.room, self.subroom, &self.origin)?;
        match subrooms.into_iter().find(|&subroom| rooms.building[subroom].contains(line.middle())) {
            Some(subroom) => Ok(Hline { id, subroom, line }),
            None => Err(Fault::warning(format!("{name} is not on the floor of its subroom, and is ignored"))
                .help("correct its ids or its two vertices")),
        }
    }
}
