//! The whole geometry.

use std::fmt;
use std::ops::Index;

use jps_input::{Fault, Faults};

use crate::{Bounds, Point, Polygon, Segment, Storey, Subroom, SubroomId, SubroomIndex};

/// The caption of a room that counts as outside.
pub(crate) const OUTSIDE_CAPTION: &str = "outside";

/// A room's id in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RoomId(pub i64);

/// A door's id in the file. A crossing's is unique only within its room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DoorId(pub i64);

impl DoorId {
    pub(crate) fn default_caption(self) -> String {
        format!("door {self}")
    }
}

/// A door's place in [`Building::doors`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DoorIndex(pub u32);

macro_rules! display_as_number {
    ($($id:ty),*) => {$(
        impl fmt::Display for $id {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}
display_as_number!(RoomId, SubroomId, DoorId);

/// A named set of subrooms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Room {
    /// Its id.
    pub id: RoomId,
    /// Its caption.
    pub caption: String,
    /// Its subrooms, in the file's order.
    pub subrooms: Vec<SubroomIndex>,
}

impl Room {
    /// Whether it counts as outside: people without a goal have arrived when they enter it.
    pub fn is_outside(&self) -> bool {
        self.caption == OUTSIDE_CAPTION
    }
}

/// The two ways in which a file joins subrooms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DoorKind {
    /// A line between subrooms of one room, which is always open.
    Crossing,
    /// A door between rooms or to the outside, which can be closed.
    Transition,
}

/// A crossing or a transition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Door {
    /// Its id.
    pub id: DoorId,
    /// How the file gives it.
    pub kind: DoorKind,
    /// Its caption.
    pub caption: String,
    /// Where it is, with `inside` to the left.
    pub line: Segment,
    /// The subroom on one side.
    pub inside: SubroomIndex,
    /// The subroom on the other side, or `None` for an exit.
    pub beyond: Option<SubroomIndex>,
}

impl Door {
    /// Whether it leads out of the building.
    pub fn is_exit(&self) -> bool {
        self.beyond.is_none()
    }

    /// Where it leads from `subroom`; `None` is the outside.
    #[inline]
    pub fn other_side(&self, subroom: SubroomIndex) -> Option<SubroomIndex> {
        if subroom == self.inside { self.beyond } else { Some(self.inside) }
    }

    /// Its line, with `subroom` to the left.
    #[inline]
    pub fn line_from(&self, subroom: SubroomIndex) -> Segment {
        if subroom == self.inside { self.line } else { self.line.reversed() }
    }
}

impl fmt::Display for Door {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", if self.kind == DoorKind::Crossing { "crossing" } else { "transition" }, self.id)
    }
}

/// A checked geometry. Index it with a [`SubroomIndex`] or a [`DoorIndex`].
#[derive(Clone, Debug)]
pub struct Building {
    pub(crate) caption: String,
    pub(crate) rooms: Vec<Room>,
    pub(crate) subrooms: Vec<Subroom>,
    pub(crate) doors: Vec<Door>,
    pub(crate) storeys: Vec<Storey>,
    pub(crate) warnings: Faults,
}

impl Building {
    /// What was odd in the geometry, but not wrong.
    pub fn warnings(&self) -> &[Fault] {
        &self.warnings
    }

    /// The geometry's caption.
    pub fn caption(&self) -> &str {
        &self.caption
    }

    /// The rooms, in the file's order.
    pub fn rooms(&self) -> &[Room] {
        &self.rooms
    }

    /// The subrooms of all rooms, in the file's order.
    pub fn subrooms(&self) -> &[Subroom] {
        &self.subrooms
    }

    /// The crossings, then the transitions.
    pub fn doors(&self) -> &[Door] {
        &self.doors
    }

    /// The storeys, from the lowest up.
    pub fn storeys(&self) -> &[Storey] {
        &self.storeys
    }

    /// The index of each subroom.
    pub fn subroom_indices(&self) -> impl Iterator<Item = SubroomIndex> + use<> {
        (0..self.subrooms.len() as u32).map(SubroomIndex)
    }

    /// The index of each door.
    pub fn door_indices(&self) -> impl Iterator<Item = DoorIndex> + use<> {
        (0..self.doors.len() as u32).map(DoorIndex)
    }

    /// The room with this id.
    pub fn room(&self, id: RoomId) -> Option<&Room> {
        self.rooms.iter().find(|room| room.id == id)
    }

    /// The subroom with these ids.
    pub fn subroom(&self, room: RoomId, id: SubroomId) -> Option<SubroomIndex> {
        self.room(room)?.subrooms.iter().copied().find(|&index| self[index].id == id)
    }

    /// The transition with this id.
    pub fn transition(&self, id: DoorId) -> Option<DoorIndex> {
        self.door_indices().find(|&index| self[index].id == id && self[index].kind == DoorKind::Transition)
    }

    /// The box around all subrooms.
    pub fn bounds(&self) -> Bounds {
        self.subrooms.iter().fold(Bounds::EMPTY, |bounds, subroom| bounds.union(&subroom.bounds()))
    }

    /// Of the subrooms whose floor holds `point` in plan, the one that is nearest to the height `z`.
    pub fn locate(&self, point: Point, z: f64) -> Option<SubroomIndex> {
        let gap = |index: &SubroomIndex| (self[*index].plane.height(point) - z).abs();
        self.subroom_indices().filter(|&index| self[index].contains(point)).min_by(|a, b| gap(a).total_cmp(&gap(b)))
    }

    /// A warning for each subroom from which no doors lead to an exit, or a single one if there is no exit at all.
    pub fn dead_ends(&self) -> Vec<Fault> {
        let help = "an exit is a transition with room2_id=\"-1\"";
        let mut open: Vec<SubroomIndex> =
            self.doors.iter().filter(|door| door.is_exit()).map(|door| door.inside).collect();
        if open.is_empty() {
            return vec![Fault::warning("the geometry has no exit, so nobody can leave it").help(help)];
        }
        let mut leads_out = vec![false; self.subrooms.len()];
        while let Some(index) = open.pop() {
            if !std::mem::replace(&mut leads_out[index.0 as usize], true) {
                open.extend(self[index].doors().filter_map(|(door, _)| self[door].other_side(index)));
            }
        }
        let warning = |subroom: &Subroom| {
            let centre = subroom.outline().centroid();
            Fault::warning(format!("no doors lead from subroom {} of room {} to an exit", subroom.id, subroom.room))
                .help(format!("add the missing door; {help}"))
                .in_plan(centre.x, centre.y)
        };
        self.subrooms
            .iter()
            .zip(leads_out)
            .filter(|(_, leads_out)| !leads_out)
            .map(|(subroom, _)| warning(subroom))
            .collect()
    }

    /// A warning for each exit that lies above the ground: whoever passes it counts as safe, with the stairs still ahead.
    ///
    /// The ground is at the height 0. If all floors are above 20 m, the lowest is taken for it.
    pub fn raised_exits(&self) -> Vec<Fault> {
        let mut warnings = Vec::new();
        for exit in self.doors.iter().filter(|door| door.is_exit()) {
            let middle = exit.line.middle();
            if let Some(rise) = self.rise_above_ground(exit.inside, middle) {
                let warning = Fault::warning(format!(
                    "{exit} is an exit {rise:.1} m above the ground, with nothing beyond it"
                ))
                .help("whoever passes it counts as safe; add the stair behind it, unless the street is at that height");
                warnings.push(warning.in_plan(middle.x, middle.y));
            }
        }
        warnings
    }

    /// How far a place is above the ground, if that is more than a few steps. Internal to jps.
    #[doc(hidden)]
    pub fn rise_above_ground(&self, subroom: SubroomIndex, point: Point) -> Option<f64> {
        /// In metres: a few steps down are usual, and heights above sea level are far from 0.
        const STEPS: f64 = 1.5;
        const SURVEYED: f64 = 20.0;
        let lows = || self.subrooms.iter().map(|subroom| subroom.heights().0);
        let ground = if lows().all(|low| low > SURVEYED) { lows().fold(f64::INFINITY, f64::min) } else { 0.0 };
        Some(self[subroom].plane.height(point) - ground).filter(|&rise| rise > STEPS)
    }

    /// The union of a storey's floors. Thin walls between its subrooms do not show in it.
    pub fn walkable_area(&self, storey: &Storey) -> Vec<Polygon> {
        Polygon::union(storey.subrooms.iter().flat_map(|&index| self[index].floor()))
    }
}

impl Index<SubroomIndex> for Building {
    type Output = Subroom;

    #[inline]
    fn index(&self, index: SubroomIndex) -> &Subroom {
        &self.subrooms[index.0 as usize]
    }
}

impl Index<DoorIndex> for Building {
    type Output = Door;

    #[inline]
    fn index(&self, index: DoorIndex) -> &Door {
        &self.doors[index.0 as usize]
    }
}
