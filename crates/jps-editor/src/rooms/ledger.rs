//! What a drawing has been given in the course of its edits, and must keep: ids, which other files refer to.

use std::collections::BTreeSet;

use jps_geometry::Building;
use serde::{Deserialize, Serialize};

use crate::drawing::{Drawing, Item, Kind};
use crate::parts::Source;

/// Of a room, and of a subroom in it.
pub(crate) type Ids = (i64, i64);

/// A door's source, and for a stair which of its ends it is.
pub(crate) type DoorName = (Source, u32);

/// Ids that an item states itself are not in it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Ledger {
    /// The subrooms of the file that no edit has touched.
    pub kept: BTreeSet<Ids>,
    /// A point in each level subroom. Those that are gone come last, and get their ids back if they return.
    pub floors: Vec<(Ids, [f64; 3])>,
    pub stairs: Vec<(Source, Ids)>,
    pub doors: Vec<(DoorName, i64)>,
    /// No room or door has had these ids, or higher ones.
    pub next_room: i64,
    pub next_door: i64,
}

impl Ledger {
    /// For a drawing that has just been read from a geometry.
    pub fn of_file(building: Option<&Building>, drawing: &Drawing) -> Self {
        let subrooms = building.into_iter().flat_map(Building::subrooms);
        let mut ledger = Self { kept: subrooms.map(|own| (own.room.0, own.id.0)).collect(), ..Self::default() };
        let rooms = building.into_iter().flat_map(Building::rooms);
        ledger.next_room = rooms.map(|room| room.id.0.saturating_add(1)).fold(0, i64::max);
        ledger.reserve(drawing.values());
        ledger
    }

    /// Makes sure that the ids which items state are given to nothing else.
    pub fn reserve<'a>(&mut self, items: impl Iterator<Item = &'a Item>) {
        for item in items {
            let (name, next) = match item.kind {
                Kind::Room | Kind::Stair => ("room_id", &mut self.next_room),
                Kind::Door | Kind::Crossing => ("id", &mut self.next_door),
                _ => continue,
            };
            *next = item.id(name).map_or(*next, |id| id.saturating_add(1).max(*next));
        }
    }
}
