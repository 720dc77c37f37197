//! The checks that every building passes, whether it comes from a file or from code.

use std::collections::{BTreeMap, HashSet};
use std::fmt::{self, Display};

use jps_input::{Fault, Faults, Place};

use super::network::JOIN;
use super::outline::{self, Problem, show};
use crate::index::BoxIndex;
use crate::limits::MAX_VERTICES;
use crate::storey::StoreyName;
use crate::subroom::Shape;
use crate::{Bounds, Building, Door, DoorId, DoorIndex, DoorKind, Edge, Plane, Point, Polygon, Room, RoomId, Segment};
use crate::{Subroom, SubroomId, SubroomIndex, storey};

/// Floors that differ by more than this in height, in metres, do not meet.
pub(super) const MAX_STEP: f64 = 0.5;
/// A door must be wider than this, in metres.
const MIN_DOOR_WIDTH: f64 = 0.001;

/// What people walk on in a subroom. The fields are those of [`Subroom`].
#[derive(Clone, Debug)]
pub(crate) struct Surface {
    pub class: String,
    pub plane: Plane,
    pub up_and_down: Option<(Point, Point)>,
    pub speed: f64,
}

impl Default for Surface {
    fn default() -> Self {
        Self { class: "subroom".into(), plane: Plane::default(), up_and_down: None, speed: 0.0 }
    }
}

/// The walls and obstacles of a subroom, before its outline is known.
pub(crate) struct Walls {
    lines: Vec<Segment>,
    obstacles: Vec<Polygon>,
}

impl Walls {
    pub fn new(lines: Vec<Segment>) -> Self {
        Self { lines, obstacles: Vec::new() }
    }

    /// Adds what `sides` enclose. Returns the error if that fails, or a warning if it had to be closed.
    pub fn add_obstacle(&mut self, sides: &[Segment]) -> Option<Fault> {
        let found = match outline::obstacle(sides) {
            Ok(found) => found,
            Err(fault) => return Some(fault),
        };
        self.obstacles.extend(found.areas);
        self.lines.extend(found.thin_walls);
        let gap = found.closed_gap?;
        let message =
            format!("an obstacle is open between {} and {}, and is taken as closed", show(gap.start), show(gap.end));
        Some(Fault::warning(message).help("repeat its first vertex at its end"))
    }

    /// An obstacle with a door on its side is a well, and its sides are walls. Tells whether there is any.
    fn open_wells(&mut self, doors: &[Edge]) -> bool {
        let walls = BoxIndex::new(self.lines.iter().map(Segment::bounds));
        let is_off_the_walls = |&middle: &Point| {
            let mut is_off = true;
            walls.within(&Bounds::at(middle).grown(JOIN), |wall| is_off &= self.lines[wall].distance(middle) > JOIN);
            is_off
        };
        let middles: Vec<Point> = doors.iter().map(|door| door.line.middle()).filter(is_off_the_walls).collect();
        let has_door = |obstacle: &mut Polygon| {
            obstacle.sides().any(|side| middles.iter().any(|&middle| side.distance(middle) <= JOIN))
        };
        let wells: Vec<Polygon> = self.obstacles.extract_if(.., has_door).collect();
        self.lines.extend(wells.iter().flat_map(Polygon::sides));
        !wells.is_empty()
    }
}

pub(crate) struct SubroomDraft {
    pub id: SubroomId,
    pub caption: String,
    pub surface: Surface,
    pub walls: Walls,
    /// Where a file gives it.
    pub place: Option<Place>,
}

/// What tells a door from all others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct DoorName {
    pub id: DoorId,
    /// The room of a crossing, or `None` for a transition.
    pub crossing_in: Option<RoomId>,
}

impl DoorName {
    fn noun(&self) -> &'static str {
        if self.crossing_in.is_some() { "crossing" } else { "transition" }
    }

    /// The subroom inside and the one beyond, from two sides of which `None` is the outside.
    pub fn sides(&self, sides: [Option<SubroomIndex>; 2]) -> Result<(SubroomIndex, Option<SubroomIndex>), Fault> {
        match sides {
            [Some(inside), Some(beyond)] if inside != beyond => Ok((inside, Some(beyond))),
            [Some(only), None] | [None, Some(only)] => Ok((only, None)),
            _ => Err(Fault::error(format!("{self} has the same place on both sides"))
                .help("name the subroom on each side, or -1 for the outside")),
        }
    }
}

/// The line of the door `name`, from its first vertex to its last.
pub(crate) fn door_line(name: impl Display, vertices: &[Point]) -> Result<Segment, Fault> {
    match *vertices {
        [start, .., end] if (end - start).norm() > MIN_DOOR_WIDTH => Ok(Segment::new(start, end)),
        _ => Err(Fault::error(format!("{name} has no width")).help("give it two vertices, one at each door post")),
    }
}

impl Display for DoorName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.noun(), self.id)
    }
}

pub(crate) struct DoorDraft {
    pub name: DoorName,
    pub caption: Option<String>,
    pub line: Segment,
    pub inside: SubroomIndex,
    pub beyond: Option<SubroomIndex>,
    /// Where a file gives it.
    pub place: Option<Place>,
}

/// A building in the making. Each part is checked as it is added, so that a file's faults come in the file's order.
/// Its numbers must be within their [limits](crate::limits).
#[derive(Default)]
pub(crate) struct Draft {
    rooms: Vec<Room>,
    room_ids: HashSet<RoomId>,
    subrooms: Vec<(RoomId, SubroomDraft)>,
    subroom_ids: BTreeMap<RoomId, BTreeMap<SubroomId, SubroomIndex>>,
    doors: Vec<Door>,
    door_places: Vec<Option<Place>>,
    door_names: HashSet<DoorName>,
    storey_names: Vec<StoreyName>,
}

pub(crate) fn check_vertex_count(count: usize) -> Result<(), Fault> {
    if count > MAX_VERTICES {
        let message = format!("the geometry has more than {MAX_VERTICES} vertices");
        return Err(Fault::error(message).help("simplify its curves"));
    }
    Ok(())
}

impl Draft {
    /// Adds a room, and returns its place in the list of rooms.
    pub fn add_room(&mut self, id: RoomId, caption: Option<String>) -> Result<usize, Fault> {
        if !self.room_ids.insert(id) {
            return Err(Fault::error(format!("there are two rooms with the id {id}")).help("give each room its own id"));
        }
        let caption = caption.unwrap_or_else(|| format!("room {id}"));
        self.rooms.push(Room { id, caption, subrooms: Vec::new() });
        Ok(self.rooms.len() - 1)
    }

    /// Adds a subroom to the room at this place in the list of rooms.
    pub fn add_subroom(&mut self, room: usize, subroom: SubroomDraft) -> Result<(), Fault> {
        let room = &mut self.rooms[room];
        let ids = self.subroom_ids.entry(room.id).or_default();
        if ids.contains_key(&subroom.id) {
            let message = format!("room {} has two subrooms with the id {}", room.id, subroom.id);
            return Err(Fault::error(message).help("give each subroom of a room its own id"));
        }
        let index = SubroomIndex(self.subrooms.len() as u32);
        ids.insert(subroom.id, index);
        room.subrooms.push(index);
        self.subrooms.push((room.id, subroom));
        Ok(())
    }

    /// The subrooms so far, by room and id.
    pub fn subroom_ids(&self) -> &BTreeMap<RoomId, BTreeMap<SubroomId, SubroomIndex>> {
        &self.subroom_ids
    }

    /// Reserves a door's id, before the rest of it is known.
    pub fn claim_door(&mut self, name: DoorName) -> Result<(), Fault> {
        if !self.door_names.insert(name) {
            let help = format!("give each {} its own id", name.noun());
            return Err(Fault::error(format!("the id of {name} is used twice")).help(help));
        }
        Ok(())
    }

    /// Adds a door. The crossings must come first, room by room, and then the transitions.
    pub fn add_door(&mut self, door: DoorDraft) {
        let DoorDraft { name, caption, line, inside, beyond, place } = door;
        let kind = if name.crossing_in.is_some() { DoorKind::Crossing } else { DoorKind::Transition };
        let caption = caption.unwrap_or_else(|| name.id.default_caption());
        self.doors.push(Door { id: name.id, kind, caption, line, inside, beyond });
        self.door_places.push(place);
    }

    /// Names the storey that has a floor at this height.
    pub fn name_storey(&mut self, height: f64, caption: String, place: Option<Place>) {
        self.storey_names.push(StoreyName { height, caption, place });
    }

    /// Finds the outlines and the storeys. The result has no warnings yet: they are added to `faults`.
    pub fn finish(mut self, caption: String, faults: &mut Faults) -> Option<Building> {
        let mut subrooms = self.close_outlines(faults);
        if faults.has_errors() {
            return None;
        }
        for (index, door) in self.doors.iter_mut().enumerate() {
            let place = &self.door_places[index];
            let line_in = |side: SubroomIndex| {
                let mut doors = subrooms[side.0 as usize].doors();
                doors.find(|&(own, _)| own.0 as usize == index).map(|(_, line)| line)
            };
            door.line = line_in(door.inside)?;
            let Some(beyond) = door.beyond else { continue };
            let middle = door.line.middle();
            let [here, there] = [door.inside, beyond].map(|side| subrooms[side.0 as usize].plane.height(middle));
            let fault = if line_in(beyond)? == door.line {
                Fault::error(format!("both subrooms of {door} lie on the same side of it, at {}", show(middle)))
                    .help("correct the door's subroom ids, or cut one subroom back so that they meet at the door")
            } else if (here - there).abs() > MAX_STEP {
                let heights = if place.is_some() { "A_x, B_y and C_z" } else { "the heights" };
                Fault::warning(format!("{door} joins floors at the heights {here:.2} m and {there:.2} m"))
                    .help(format!("check {heights} of its subrooms"))
            } else {
                continue;
            };
            faults.push(located(fault.in_plan(middle.x, middle.y), place));
        }
        let storeys = storey::assign(&mut subrooms, self.storey_names, faults);
        Some(Building { caption, rooms: self.rooms, subrooms, doors: self.doors, storeys, warnings: Faults::new() })
    }

    /// The subrooms whose walls and doors close to an outline.
    fn close_outlines(&mut self, faults: &mut Faults) -> Vec<Subroom> {
        let mut doors_of = vec![Vec::new(); self.subrooms.len()];
        for (index, door) in (0..).zip(&self.doors) {
            for side in [Some(door.inside), door.beyond].into_iter().flatten() {
                doors_of[side.0 as usize].push(Edge { line: door.line, door: Some(DoorIndex(index)) });
            }
        }
        let mut subrooms = Vec::new();
        for ((room, draft), own_doors) in std::mem::take(&mut self.subrooms).into_iter().zip(doors_of) {
            let SubroomDraft { id, caption, surface, mut walls, place } = draft;
            let mut found = outline::subroom(&walls.lines, &own_doors);
            if found.is_err() && walls.open_wells(&own_doors) {
                found = outline::subroom(&walls.lines, &own_doors);
            }
            match found {
                Ok((outline, border)) => {
                    let Surface { class, plane, up_and_down, speed } = surface;
                    let shape = Shape::new(outline, walls.obstacles, border);
                    subrooms.push(Subroom { room, id, caption, class, plane, up_and_down, speed, storey: 0, shape });
                }
                Err(problem) => {
                    let fault = problem.fault(&format!("subroom {id} of room {room}"), &self.doors);
                    let place = match problem {
                        Problem::StrayDoor(door) => &self.door_places[door.0 as usize],
                        _ => &place,
                    };
                    faults.push(located(fault, place));
                }
            }
        }
        subrooms
    }
}

fn located(fault: Fault, place: &Option<Place>) -> Fault {
    match place {
        Some(place) => fault.at(place.clone()),
        None => fault,
    }
}
