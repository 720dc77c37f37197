//! From a building back to XML.

use jps_input::Element;

use crate::{Building, Door, DoorKind, Point, Storey, Subroom};

impl Building {
    /// The building as one `<geometry>` element that names no other file, with its outlines as they were mended.
    pub fn to_xml(&self) -> String {
        let rooms = self.rooms.iter().map(|room| {
            let is_here = |door: &&Door| door.kind == DoorKind::Crossing && self[door.inside].room == room.id;
            let crossings = self.doors.iter().filter(is_here).map(|door| self.door_element(door));
            Element::new("room")
                .with("id", room.id)
                .with("caption", &room.caption)
                .with_children(room.subrooms.iter().map(|&index| subroom_element(&self[index])))
                .with_children([Element::new("crossings").with_children(crossings)])
        });
        let transitions = self.doors.iter().filter(|door| door.kind == DoorKind::Transition);
        Element::new("geometry")
            .with("version", "0.8")
            .with("caption", &self.caption)
            .with("unit", "m")
            .with_children(self.storeys_element())
            .with_children([Element::new("rooms").with_children(rooms)])
            .with_children([Element::new("transitions").with_children(transitions.map(|door| self.door_element(door)))])
            .to_xml()
    }

    fn storeys_element(&self) -> Option<Element> {
        let element = |storey: &Storey| {
            Some(Element::new("storey").with("height", storey.height).with("caption", storey.caption.as_ref()?))
        };
        let named: Vec<Element> = self.storeys.iter().filter_map(element).collect();
        (!named.is_empty()).then(|| Element::new("storeys").with_children(named))
    }

    fn door_element(&self, door: &Door) -> Element {
        let is_transition = door.kind == DoorKind::Transition;
        let mut element = Element::new(if is_transition { "transition" } else { "crossing" }).with("id", door.id);
        if is_transition || door.caption != door.id.default_caption() {
            element.set("caption", &door.caption);
        }
        for (n, side) in [(1, Some(door.inside)), (2, door.beyond)] {
            if is_transition {
                element.set(&format!("room{n}_id"), side.map_or(-1, |side| self[side].room.0));
            }
            element.set(&format!("subroom{n}_id"), side.map_or(-1, |side| self[side].id.0));
        }
        element.with_children([door.line.start, door.line.end].map(|point| point_element("vertex", point)))
    }
}

pub(crate) fn point_element(name: &str, point: Point) -> Element {
    Element::new(name).with("px", point.x).with("py", point.y)
}

fn subroom_element(subroom: &Subroom) -> Element {
    let polygon =
        |points: &[Point]| Element::new("polygon").with_children(points.iter().map(|&p| point_element("vertex", p)));
    let obstacle_sides: usize = subroom.obstacles().iter().map(|obstacle| obstacle.outline.len()).sum();
    let mut polylines: Vec<Vec<Point>> = Vec::new();
    for wall in subroom.walls().take(subroom.walls().count() - obstacle_sides) {
        match polylines.last_mut() {
            Some(polyline) if polyline.last() == Some(&wall.start) => polyline.push(wall.end),
            _ => polylines.push(vec![wall.start, wall.end]),
        }
    }
    let obstacles = subroom.obstacles().iter().enumerate().map(|(id, obstacle)| {
        let ring = [&obstacle.outline, &obstacle.outline[..1]].concat();
        Element::new("obstacle").with("id", id).with_children([polygon(&ring)])
    });
    let mut element = Element::new("subroom").with("id", subroom.id).with("class", &subroom.class);
    if !subroom.caption.is_empty() {
        element.set("caption", &subroom.caption);
    }
    if subroom.speed != 0.0 {
        element.set("speed", subroom.speed);
    }
    element
        .with("A_x", subroom.plane.a)
        .with("B_y", subroom.plane.b)
        .with("C_z", subroom.plane.c)
        .with_children(polylines.iter().map(|polyline| polygon(polyline)))
        .with_children(obstacles)
        .with_children(
            subroom
                .up_and_down
                .into_iter()
                .flat_map(|(up, down)| [point_element("up", up), point_element("down", down)]),
        )
}
