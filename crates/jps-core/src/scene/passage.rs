//! Doors with a direction, which are the nodes of every route.

use jps_geometry::{Building, DoorIndex, SubroomIndex};

/// A door, passed in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Passage(u32);

impl Passage {
    pub fn new(building: &Building, door: DoorIndex, from: SubroomIndex) -> Self {
        Self(2 * door.0 + u32::from(building[door].inside != from))
    }

    pub fn all(building: &Building) -> impl Iterator<Item = Self> + use<> {
        (0..Self::count(building)).map(Self::with_index)
    }

    pub fn count(building: &Building) -> usize {
        2 * building.doors().len()
    }

    pub fn with_index(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn door(self) -> DoorIndex {
        DoorIndex(self.0 / 2)
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// The subroom that it leaves; `None` is the outside.
    pub fn from(self, building: &Building) -> Option<SubroomIndex> {
        let door = &building[self.door()];
        if self.0.is_multiple_of(2) { Some(door.inside) } else { door.beyond }
    }

    /// The subroom that it enters; `None` is the outside.
    pub fn to(self, building: &Building) -> Option<SubroomIndex> {
        self.reversed().from(building)
    }
}
