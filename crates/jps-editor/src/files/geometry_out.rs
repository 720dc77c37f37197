//! From rooms and doors back into a geometry file.

use std::collections::BTreeMap;

use jps_geometry::{Point, Vector};
use jps_input::{Document, Element};

use super::document::{self, DRAWING, belongs_to_geometry};
use super::geometry_in::{LOOSE, with_all_transitions};
use super::{Base, Purpose, xml};
use crate::drawing::{Drawing, Item, Kind, tidy};
use crate::parts::is_part;
use crate::rooms::{Doorway, Layout, Piece, is_same};

/// What a room holds, by id.
#[derive(Default)]
struct Contents<'a> {
    pieces: BTreeMap<i64, &'a Piece>,
    crossings: BTreeMap<i64, &'a Doorway>,
}

fn empty() -> Element {
    Element::new("geometry").with("version", "0.8").with("unit", "m")
}

impl Base {
    fn is_geometry_changed(&self, drawing: &Drawing, layout: &Layout) -> bool {
        // The rules of a door that is in use stand in the project.
        let is_in_use = |door: &Item| layout.doors.iter().any(|own| std::ptr::eq(&*own.item, door) && !own.is_crossing);
        let is_change = |versions: [Option<&Item>; 2]| match versions {
            [Some(old), Some(new)] if is_same(old, new) && !is_part(new) && is_in_use(new) => false,
            _ => versions.into_iter().flatten().any(belongs_to_geometry),
        };
        layout.ledger != self.layout.ledger || drawing.changes(&self.drawing).any(is_change)
    }

    pub(super) fn write_geometry(&self, whole: &Drawing, layout: &Layout, purpose: Purpose) -> Document {
        let mut document = match &self.geometry {
            Some(old) if self.original.is_some() && !self.is_geometry_changed(whole, layout) => return old.clone(),
            Some(old) => with_all_transitions(old),
            None => Document::new(empty(), &self.paths.geometry),
        };
        let drawing = &layout.built.drawing;
        let (mut rooms, mut transitions) = (BTreeMap::<i64, Contents>::new(), BTreeMap::new());
        for piece in &layout.pieces {
            rooms.entry(piece.ids.0).or_default().pieces.insert(piece.ids.1, piece);
        }
        for door in &layout.doors {
            let room = layout.pieces[door.inside].ids.0;
            (if door.is_crossing { &mut rooms.entry(room).or_default().crossings } else { &mut transitions })
                .insert(door.id, door);
        }
        let root = &mut document.root;
        let list = root.child_or_new("rooms");
        xml::retain(list, "room", |room| match xml::id(room, "id").and_then(|id| rooms.remove(&id)) {
            Some(contents) => {
                self.fill_room(room, contents, drawing, layout);
                true
            }
            None => room.child("subroom").is_none(),
        });
        let new_room = |(id, contents)| {
            let mut room = Element::new("room").with("id", id);
            self.fill_room(&mut room, contents, drawing, layout);
            room
        };
        xml::insert_by_id(list, rooms.into_iter().map(new_room).collect());
        fill_doors(root, ["transitions", "transition"], transitions, layout);

        LOOSE.remove(root);
        DRAWING.remove(root);
        if purpose != Purpose::Simulating {
            let loose: Vec<&Item> = layout.loose.iter().chain(drawing.of(Kind::Picture).map(|pair| pair.1)).collect();
            if !loose.is_empty() {
                LOOSE.add(root, &loose);
            }
        }
        if purpose == Purpose::Saving {
            document::write(root, whole, layout);
        }
        document
    }

    fn fill_room(
        &self,
        room: &mut Element,
        Contents { mut pieces, crossings }: Contents<'_>,
        drawing: &Drawing,
        layout: &Layout,
    ) {
        let markers = || pieces.values().filter_map(|piece| piece.name).map(|key| (key, &drawing.0[&key]));
        if markers().all(|(_, marker)| marker.get("room_id").is_none()) {
            xml::assign(room, "caption", markers().find_map(|(_, marker)| marker.get("caption")));
        }
        for (key, marker) in markers().filter(|(_, marker)| marker.get("room_id").is_some()) {
            // Each subroom's marker bears the room's caption, and the one that was edited counts.
            let (caption, before) =
                (marker.get("caption"), self.drawing.0.get(&key).and_then(|own| own.get("caption")));
            if caption != before || (caption.is_some() && room.nodes.is_empty()) {
                xml::assign(room, "caption", caption);
            }
        }
        xml::retain(room, "subroom", |subroom| {
            let piece = xml::id(subroom, "id").and_then(|id| pieces.remove(&id));
            piece.filter(|piece| !piece.is_kept).into_iter().for_each(|piece| fill_subroom(subroom, piece, drawing));
            piece.is_some()
        });
        xml::insert_by_id(room, pieces.into_values().map(|piece| new_subroom(piece, drawing)).collect());
        fill_doors(room, ["crossings", "crossing"], crossings, layout);
    }
}

fn new_subroom(piece: &Piece, drawing: &Drawing) -> Element {
    let mut subroom = Element::new("subroom").with("id", piece.ids.1);
    fill_subroom(&mut subroom, piece, drawing);
    subroom
}

fn fill_subroom(subroom: &mut Element, piece: &Piece, drawing: &Drawing) {
    let (name, plane) = (piece.name.map(|key| &*drawing.0[&key]), piece.plane);
    let (stair, get) =
        (name.filter(|item| item.kind == Kind::Stair && plane.slope() > 1e-9), |attribute| name?.get(attribute));
    subroom.set("class", get("class").unwrap_or(if stair.is_some() { "stair" } else { "subroom" }));
    xml::assign(subroom, "speed", get("speed"));
    xml::assign(subroom, "C", None);
    // Far from the origin, a slope needs all its digits.
    let exact = |value: f64| (value * 1e12).round() / 1e12 + 0.0;
    [("A_x", exact(plane.a)), ("B_y", exact(plane.b)), ("C_z", tidy(plane.c))]
        .into_iter()
        .for_each(|(name, value)| subroom.set(name, value));
    let drawn = piece.obstacles.iter().map(|key| &drawing.0[key]).map(|item| {
        let attributes = item.attributes.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        xml::renewed(None, "obstacle", attributes).with_children([xml::polygon(&item.ring())])
    });
    let solids = piece.solids.iter().map(|ring| Element::new("obstacle").with_children([xml::polygon(ring)]));
    let obstacles = drawn.chain(solids).enumerate().map(|(id, obstacle)| obstacle.with("id", id));
    let ends = stair.into_iter().flat_map(|stair| {
        let [low, high] = stair.heights();
        let middle = |z: f64| {
            let corners: Vec<Vector> = stair
                .points
                .iter()
                .filter(|at| (at[2] - z).abs() <= (high - low) / 10.0)
                .map(|at| Vector::new(at[0], at[1]))
                .collect();
            Point::from(corners.iter().sum::<Vector>() / corners.len() as f64)
        };
        [xml::point("up", middle(high)), xml::point("down", middle(low))]
    });
    let walls = piece.walls.iter().map(|wall| xml::polyline(wall));
    xml::replace(subroom, &["polygon", "obstacle", "up", "down"], walls.chain(obstacles).chain(ends));
}

fn fill_doors(parent: &mut Element, [list, name]: [&str; 2], mut doors: BTreeMap<i64, &Doorway>, layout: &Layout) {
    for own in parent.children_mut().filter(|child| child.name == list) {
        xml::retain(own, name, |element| {
            xml::id(element, "id")
                .and_then(|id| doors.remove(&id))
                .map(|door| fill_door(element, door, layout))
                .is_some()
        });
    }
    let new_door = |door: &Doorway| {
        let mut element = Element::new(name).with("id", door.id);
        fill_door(&mut element, door, layout);
        element
    };
    if !doors.is_empty() {
        xml::insert_by_id(parent.child_or_new(list), doors.into_values().map(new_door).collect());
    }
    xml::retain(parent, list, |own| !own.nodes.is_empty());
}

fn fill_door(element: &mut Element, door: &Doorway, layout: &Layout) {
    let sides = [Some(door.inside), door.beyond].map(|side| side.map(|piece| layout.pieces[piece].ids));
    let stated = [1, 2].map(|n| {
        let room = if door.is_crossing { sides[0].map(|ids| ids.0) } else { xml::id(element, &format!("room{n}_id")) };
        room.zip(xml::id(element, &format!("subroom{n}_id"))).filter(|&(room, subroom)| room != -1 && subroom != -1)
    });
    if element.attribute("caption") != Some(&format!("door {}", door.id)) || door.item.get("caption").is_some() {
        let is_new = element.attribute("caption").is_none();
        xml::assign(element, "caption", door.item.get("caption"));
        if is_new && door.item.get("caption").is_some() {
            element.attributes.sort_by_key(|own| (own.name != "id", own.name != "caption"));
        }
    }
    for (n, side) in
        (1..).zip(sides).filter(|_| stated != sides && (stated != [sides[1], sides[0]] || !door.is_unmoved))
    {
        if !door.is_crossing {
            element.set(&format!("room{n}_id"), side.map_or(-1, |ids| ids.0));
        }
        element.set(&format!("subroom{n}_id"), side.map_or(-1, |ids| ids.1));
    }
    if !door.is_unmoved || element.child("vertex").is_none() {
        xml::replace(element, &["vertex"], [door.line.start, door.line.end].map(|end| xml::point("vertex", end)));
    }
}

/// A geometry of just these pieces, in which all their doors are exits.
pub(crate) fn trial_document(pieces: &[(Piece, Vec<&Doorway>)], drawing: &Drawing) -> Document {
    let (mut rooms, mut transitions) = (BTreeMap::<i64, Vec<Element>>::new(), Vec::new());
    for (piece, doors) in pieces {
        rooms.entry(piece.ids.0).or_default().push(new_subroom(piece, drawing));
        for door in doors {
            let exit = Element::new("transition")
                .with("id", transitions.len())
                .with("room1_id", piece.ids.0)
                .with("subroom1_id", piece.ids.1);
            transitions.push(exit.with_children([door.line.start, door.line.end].map(|end| xml::point("vertex", end))));
        }
    }
    let rooms = rooms.into_iter().map(|(id, subrooms)| Element::new("room").with("id", id).with_children(subrooms));
    let lists = [Element::new("rooms").with_children(rooms), Element::new("transitions").with_children(transitions)];
    Document::new(empty().with_children(lists), "drawing")
}
