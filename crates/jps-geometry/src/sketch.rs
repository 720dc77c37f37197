//! Floor plans drawn in a few lines of code, for tests, benchmarks and the verification suites.

use jps_input::{Element, Fault, Faults};

use crate::builder::draft::Surface;
use crate::builder::floor::stair;
use crate::write::point_element;
use crate::{Building, BuildingBuilder, DoorBuilder, DoorId, Point, Polygon, RoomBuilder, Segment};
use crate::{SubroomBuilder, SubroomIndex};

/// A floor plan in the making. Rooms and doors are numbered from 0 in the order in which they are drawn.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    rooms: Vec<Room>,
    /// With the room that each was drawn in.
    doors: Vec<(usize, Segment)>,
    is_one_room: bool,
}

#[derive(Clone, Debug)]
struct Room {
    outline: Polygon,
    obstacles: Vec<Vec<Point>>,
    surface: Surface,
}

fn corners([left, bottom, right, top]: [f64; 4]) -> [[f64; 2]; 4] {
    [[left, bottom], [right, bottom], [right, top], [left, top]]
}

fn points(ring: &[[f64; 2]]) -> Vec<Point> {
    ring.iter().copied().map(Point::from).collect()
}

impl Sketch {
    /// Adds a room with these corners.
    pub fn room(mut self, ring: &[[f64; 2]]) -> Self {
        let outline = Polygon::new(points(ring));
        self.rooms.push(Room { outline, obstacles: Vec::new(), surface: Surface::default() });
        self
    }

    /// Adds a room from its left, bottom, right and top.
    pub fn rectangle(self, sides: [f64; 4]) -> Self {
        self.room(&corners(sides))
    }

    fn with_last(mut self, change: impl FnOnce(&mut Room)) -> Self {
        self.rooms.last_mut().map(change);
        self
    }

    /// Lifts the last room.
    pub fn at_height(self, z: f64) -> Self {
        self.with_last(|room| room.surface.plane.c = z)
    }

    /// Makes the last room a stair that rises from `foot` to `head`, each given as x, y and z.
    pub fn rising(self, foot: [f64; 3], head: [f64; 3]) -> Self {
        self.with_last(|room| room.surface = stair(foot, head))
    }

    /// Sets the last room's class.
    pub fn of_class(self, class: &'static str) -> Self {
        self.with_last(|room| room.surface.class = class.into())
    }

    /// Puts an obstacle with these corners into the last room.
    pub fn obstacle(self, ring: &[[f64; 2]]) -> Self {
        self.with_last(|room| room.obstacles.push(points(ring)))
    }

    /// Puts a rectangular obstacle into the last room.
    pub fn block(self, sides: [f64; 4]) -> Self {
        self.obstacle(&corners(sides))
    }

    /// Draws a door on a wall of the last room. It leads to the room that shares that wall, or else outside.
    pub fn door(mut self, [x1, y1, x2, y2]: [f64; 4]) -> Self {
        self.doors.push((self.rooms.len().saturating_sub(1), Segment::new(Point::new(x1, y1), Point::new(x2, y2))));
        self
    }

    /// Writes the rooms as the subrooms of room 0, with crossings between them.
    pub fn as_one_room(self) -> Self {
        Self { is_one_room: true, ..self }
    }

    /// Moves every point of a level plan.
    pub fn mapped(mut self, map: impl Fn(Point) -> Point) -> Self {
        let rings = self.rooms.iter_mut().flat_map(|room| room.obstacles.iter_mut().chain([&mut room.outline.outline]));
        let ends = self.doors.iter_mut().flat_map(|(_, line)| [&mut line.start, &mut line.end]);
        rings.flatten().chain(ends).for_each(|point| *point = map(*point));
        self
    }

    /// The building, which is the one that [`Sketch::to_xml`] describes.
    pub fn build(&self) -> Result<Building, Faults> {
        if self.rooms.is_empty() {
            return Err(Fault::error("the sketch has no room").help("draw a room before its doors").into());
        }
        let mut building = Building::builder();
        let subrooms = self.rooms.iter().map(Room::builder);
        if self.is_one_room {
            building = building.room(subrooms.fold(RoomBuilder::new(), RoomBuilder::subroom));
        } else {
            building = subrooms.fold(building, BuildingBuilder::room);
        }
        let index = |room: usize| SubroomIndex(room as u32);
        for (id, &(inside, line)) in (0..).zip(&self.doors) {
            let beyond = self.beyond(inside, &line);
            let door = DoorBuilder::from(line).id(DoorId(id)).with_sides(index(inside), beyond.map(index));
            building = match beyond {
                None => building.exit(door),
                Some(_) if self.is_one_room => building.crossing(door),
                Some(_) => building.door(door),
            };
        }
        building.build()
    }

    /// The geometry file, with the walls as they were drawn.
    pub fn to_xml(&self) -> String {
        let (mut crossings, mut transitions) = (Element::new("crossings"), Element::new("transitions"));
        for (id, &(inside, line)) in self.doors.iter().enumerate() {
            let sides = [Some(inside), self.beyond(inside, &line)].map(|side| side.map_or(-1, |side| side as i64));
            let is_crossing = self.is_one_room && sides[1] >= 0;
            let mut door = Element::new(if is_crossing { "crossing" } else { "transition" }).with("id", id);
            for (n, side) in (1..).zip(sides) {
                let (room, subroom) = if self.is_one_room { (side.min(0), side) } else { (side, side.min(0)) };
                if !is_crossing {
                    door.set(&format!("room{n}_id"), room);
                }
                door.set(&format!("subroom{n}_id"), subroom);
            }
            let list = if is_crossing { &mut crossings } else { &mut transitions };
            let door = door.with_children([line.start, line.end].map(|end| point_element("vertex", end)));
            *list = std::mem::replace(list, Element::new("")).with_children([door]);
        }
        let (room, numbered) = (|id: usize| Element::new("room").with("id", id), self.rooms.iter().enumerate());
        let rooms: Vec<Element> = if self.is_one_room {
            vec![room(0).with_children(numbered.map(|(id, part)| part.element(id))).with_children([crossings])]
        } else {
            numbered.map(|(id, whole)| room(id).with_children([whole.element(0)])).collect()
        };
        let root = Element::new("geometry").with("version", "0.8").with("unit", "m");
        root.with_children([Element::new("rooms").with_children(rooms), transitions]).to_xml()
    }

    fn beyond(&self, inside: usize, door: &Segment) -> Option<usize> {
        let (middle, height) = (door.middle(), self.rooms[inside].surface.plane.height(door.middle()));
        let has_door = |room: &Room| {
            (room.surface.plane.height(middle) - height).abs() < 0.01
                && room.outline.sides().any(|side| side.distance(middle) < 1e-3)
        };
        (0..self.rooms.len()).find(|&other| other != inside && has_door(&self.rooms[other]))
    }
}

impl Room {
    fn builder(&self) -> SubroomBuilder {
        let mut subroom = SubroomBuilder::from(self.outline.clone()).with_surface(self.surface.clone());
        for obstacle in &self.obstacles {
            subroom = subroom.obstacle(obstacle.iter().copied());
        }
        subroom
    }

    fn element(&self, id: usize) -> Element {
        let Surface { class, plane, up_and_down, .. } = &self.surface;
        let ring = |ring: &[Point]| {
            Element::new("polygon").with_children(ring.iter().chain(ring.first()).map(|&p| point_element("vertex", p)))
        };
        let obstacle = |(id, corners): (usize, &Vec<Point>)| {
            Element::new("obstacle").with("id", id).with_children([ring(corners)])
        };
        let ends = up_and_down.iter().flat_map(|&(up, down)| [point_element("up", up), point_element("down", down)]);
        let element = Element::new("subroom").with("id", id).with("class", class);
        let element = element.with("A_x", plane.a).with("B_y", plane.b).with("C_z", plane.c);
        element
            .with_children([ring(&self.outline.outline)])
            .with_children(self.obstacles.iter().enumerate().map(obstacle))
            .with_children(ends)
    }
}
