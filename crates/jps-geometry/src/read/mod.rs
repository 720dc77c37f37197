//! From a geometry file to a checked [`Building`].

mod doors;
mod network;
mod outline;

use std::collections::HashSet;

use jps_input::{Document, Element, Fault, Faults, Files, Place, Reader, Tag};

use crate::subroom::Shape;
use crate::{Building, Door, DoorIndex, Edge, Plane, Point, Polygon, Room, RoomId, Segment, Subroom, SubroomId};
use crate::{SubroomIndex, storey};

/// The most vertices that a geometry may have.
pub const MAX_VERTICES: usize = 1_000_000;
/// The largest size of a coordinate, in metres. Survey coordinates stay well below it.
pub const MAX_COORDINATE: f64 = 1e8;

/// A subroom as the file has it, before its outline is known.
struct Draft {
    room: RoomId,
    id: SubroomId,
    caption: String,
    class: String,
    plane: Plane,
    up_and_down: Option<(Point, Point)>,
    speed: f64,
    walls: Vec<Segment>,
    obstacles: Vec<Polygon>,
    place: Place,
}

pub(crate) fn building(reader: &Reader, document: &Document, files: &Files) -> Option<Building> {
    let root = reader.root(document);
    check_root(&root)?;
    let (mut rooms, mut drafts, mut room_ids) = (Vec::new(), Vec::new(), HashSet::new());
    let mut doors = doors::DoorList::default();
    let list = root.need_child("rooms")?;
    for tag in list.children("room") {
        tag.ignore(&["zpos"]);
        let Some(id) = tag.need("id").map(RoomId) else { continue };
        if !room_ids.insert(id) {
            tag.error("id", format!("there are two rooms with the id {id}"), "give each room its own id");
            continue;
        }
        let caption = tag.get("caption").unwrap_or_else(|| format!("room {id}"));
        let mut room = Room { id, caption, subrooms: Vec::new() };
        for subroom in tag.children("subroom") {
            let Some(draft) = draft(&subroom, id) else { continue };
            let index = SubroomIndex(drafts.len() as u32);
            if !doors.add_subroom(id, draft.id, index) {
                let message = format!("room {id} has two subrooms with the id {}", draft.id);
                subroom.error("id", message, "give each subroom of a room its own id");
                continue;
            }
            room.subrooms.push(index);
            drafts.push(draft);
        }
        doors.read_crossings(&tag, id);
        rooms.push(room);
    }
    doors.read_transitions(&root, document, files);
    if drafts.is_empty() && reader.error_count() == 0 {
        list.error("", "the geometry has no subroom", "add a <room> with a <subroom> and its walls");
    }
    // A door or vertex that could not be read would show as a gap as well.
    if reader.error_count() > 0 {
        return None;
    }
    let mut doors = doors.finish();
    let mut subrooms = close_outlines(reader, drafts, &mut doors)?;
    let storeys = storey::assign(&mut subrooms);
    let doors = doors.into_iter().map(|(door, _)| door).collect();
    let caption = root.get("caption").unwrap_or_default();
    Some(Building { caption, rooms, subrooms, doors, storeys, warnings: Faults::new() })
}

fn check_root(root: &Tag<'_>) -> Option<()> {
    fn vertices(element: &Element) -> usize {
        usize::from(element.name == "vertex") + element.children().map(vertices).sum::<usize>()
    }
    root.ignore(&["version", "caption", "gridSizeX", "gridSizeY", "Hlines"]);
    if root.name() != "geometry" {
        let message = format!("the file starts with <{}>, so it is no geometry", root.name());
        root.error("", message, "name a file that starts with <geometry>");
    } else if let Some(unit) = root.raw("unit").filter(|unit| !unit.eq_ignore_ascii_case("m")) {
        root.error("unit", format!("the unit is \"{unit}\""), "give all coordinates in metres, and write unit=\"m\"");
    } else if vertices(root.element()) > MAX_VERTICES {
        root.error("", format!("the geometry has more than {MAX_VERTICES} vertices"), "simplify its curves");
    } else {
        return Some(());
    }
    None
}

fn draft(tag: &Tag<'_>, room: RoomId) -> Option<Draft> {
    tag.ignore(&["closed"]);
    let id = SubroomId(tag.need("id")?);
    let number = |name| tag.number(name, "under 1e9 in size", |value| value.abs() < 1e9);
    let plane = Plane {
        a: number("A_x").unwrap_or(0.0),
        b: number("B_y").unwrap_or(0.0),
        c: number("C").or(number("C_z")).unwrap_or(0.0),
    };
    let mut walls = polylines(tag);
    let mut obstacles = Vec::new();
    for obstacle in tag.children("obstacle") {
        obstacle.ignore(&["id", "caption", "closed", "height"]);
        let sides = polylines(&obstacle);
        match outline::obstacle(&sides) {
            Ok(found) => {
                if let Some(gap) = found.closed_gap {
                    let message = format!("an obstacle is open between {} and {}", show(gap.start), show(gap.end));
                    obstacle.warn(
                        "",
                        format!("{message}, and is taken as closed"),
                        "repeat its first vertex at its end",
                    );
                }
                obstacles.extend(found.areas);
                walls.extend(found.thin_walls);
            }
            Err(fault) => tag.reader().report(fault.at(obstacle.place())),
        }
    }
    let [up, down] = ["up", "down"].map(|name| point(&tag.child(name)?));
    Some(Draft {
        room,
        id,
        caption: tag.get("caption").unwrap_or_default(),
        class: tag.get("class").unwrap_or_else(|| "subroom".into()),
        plane,
        up_and_down: up.zip(down),
        speed: tag.number("speed", "from 0 to 10", |speed| (0.0..=10.0).contains(&speed)).unwrap_or(0.0),
        walls,
        obstacles,
        place: tag.place(),
    })
}

fn polylines(tag: &Tag<'_>) -> Vec<Segment> {
    let polyline = |polygon: Tag<'_>| {
        polygon.ignore(&["caption", "type", "track_id"]);
        read_vertices(&polygon).windows(2).map(|pair| Segment::new(pair[0], pair[1])).collect::<Vec<_>>()
    };
    tag.children("polygon").flat_map(polyline).collect()
}

/// The `<vertex>` children of `tag`.
#[doc(hidden)]
pub fn read_vertices(tag: &Tag<'_>) -> Vec<Point> {
    tag.children("vertex").filter_map(|vertex| point(&vertex)).collect()
}

fn point(tag: &Tag<'_>) -> Option<Point> {
    tag.ignore(&["start"]);
    let [x, y] = ["px", "py"].map(|name| {
        tag.need::<f64>(name)?;
        tag.number(name, "under 1e8 in size", |value| value.abs() < MAX_COORDINATE)
    });
    Some(Point::new(x?, y?))
}

fn show(point: Point) -> String {
    let [x, y] = [point.x, point.y].map(|value| (value * 1000.0).round() / 1000.0 + 0.0);
    format!("({x}, {y})")
}

/// Finds each subroom's outline, and turns each door so that its first subroom is to its left.
fn close_outlines(reader: &Reader, drafts: Vec<Draft>, doors: &mut [(Door, Place)]) -> Option<Vec<Subroom>> {
    let mut doors_of = vec![Vec::new(); drafts.len()];
    for (index, (door, _)) in (0..).zip(doors.iter()) {
        for side in [Some(door.inside), door.beyond].into_iter().flatten() {
            doors_of[side.0 as usize].push(Edge { line: door.line, door: Some(DoorIndex(index)) });
        }
    }
    let mut subrooms = Vec::new();
    for (draft, own_doors) in drafts.into_iter().zip(doors_of) {
        let Draft { room, id, caption, class, plane, up_and_down, speed, walls, obstacles, place } = draft;
        let name = format!("subroom {id} of room {room}");
        match outline::subroom(&walls, &own_doors) {
            Ok((outline, border)) => {
                let shape = Shape::new(outline, obstacles, border);
                subrooms.push(Subroom { room, id, caption, class, plane, up_and_down, speed, storey: 0, shape });
            }
            Err(problem) => reader.report(problem.fault(&name, place, doors)),
        }
    }
    if reader.error_count() > 0 {
        return None;
    }
    for (index, (door, place)) in (0..).zip(doors) {
        let line_in = |side: SubroomIndex| subrooms[side.0 as usize].doors().find(|own| own.0 == DoorIndex(index));
        door.line = line_in(door.inside)?.1;
        let middle = door.line.middle();
        let Some(beyond) = door.beyond else { continue };
        let [here, there] = [door.inside, beyond].map(|side| subrooms[side.0 as usize].plane.height(middle));
        let fault = if line_in(beyond)?.1 == door.line {
            Fault::error(format!("both subrooms of {door} lie on the same side of it, at {}", show(middle)))
                .help("correct the door's subroom ids, or cut one subroom back so that they meet at the door")
        } else if (here - there).abs() > 0.5 {
            Fault::warning(format!("{door} joins floors at the heights {here:.2} m and {there:.2} m"))
                .help("check A_x, B_y and C_z of its subrooms")
        } else {
            continue;
        };
        reader.report(fault.at(place.clone()).in_plan(middle.x, middle.y));
    }
    Some(subrooms)
}
