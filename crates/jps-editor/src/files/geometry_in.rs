//! From a geometry file to items.

use std::collections::HashMap;
use std::sync::Arc;

use jps_geometry::{
    Bounds, BoxIndex, Building, DoorKind, Plane, PlaneGraph, Point, Polygon, Segment, Subroom, SubroomIndex,
};
use jps_input::{Document, Element, Fault, Files, resolve};

use super::Base;
use super::document::{self, DRAWING};
use super::notes::Note;
use super::xml::{self, named};
use crate::drawing::{Drawing, Item, Kind, OUTSIDE, SAME_LEVEL, inner_point};
use crate::rooms::{Original, Start, mark_outside};

/// It is read only where the whole drawing is not there, or is outdated.
pub(super) const LOOSE: Note = Note(" jpseditor keeps here what is part of no subroom: ");

impl Base {
    pub(super) fn read_geometry(&mut self) -> Result<(), Fault> {
        let Some(document) = &self.geometry else { return Ok(()) };
        let building = Building::from_document(document, &Files::disk());
        if let Some(mut stored) = document::read(&document.root) {
            let building = building.or_else(|faults| {
                self.faults = faults.into_iter().filter(|_| subrooms(&document.root).next().is_some()).collect();
                Building::from_document(&document::only_kept(document, &stored.ledger), &Files::disk())
            });
            match building {
                Ok(building) => {
                    let doors = document::doors_of_file(&stored.drawing, &building);
                    self.original = Some(Original { building, doors });
                }
                Err(_) => stored.ledger.kept.clear(),
            }
            (self.drawing, self.has_drawing) = (stored.drawing, true);
            self.layout =
                Arc::new(self.layout_of(&self.drawing.clone().into(), Start::Ledger(&Arc::new(stored.ledger)))?);
            return Ok(());
        }
        self.has_lost_drawing = DRAWING.is_in(&document.root);
        match building {
            Ok(building) => {
                self.drawing = of_building(&building, &document.root)?;
                // A drawing starts with the building's doors, in their order.
                let doors = self.drawing.items().zip(building.door_indices());
                let doors = doors.map(|((key, item), index)| (key, (item.clone(), index))).collect();
                self.original = Some(Original { building, doors });
            }
            Err(faults) => {
                self.drawing = of_elements(&with_all_transitions(document).root);
                // A file of lines that close no room yet is the editor's own, and fine.
                self.faults = faults.into_iter().filter(|_| !self.drawing.0.is_empty()).collect();
            }
        }
        let loose: Vec<Item> = LOOSE.read(&document.root).unwrap_or_default();
        self.drawing.extend(loose.into_iter().filter(|item| item.check().is_ok() && !crate::parts::is_part(item)));
        let is_read = self.original.is_some();
        self.layout = Arc::new(mark_outside(&mut self.drawing, self.original.as_ref(), |layout| {
            layout.pieces.iter().map(|piece| is_read && !piece.is_kept).collect()
        })?);
        Ok(())
    }
}

/// The document, with the transitions of any file that it names in place of that name.
pub(super) fn with_all_transitions(document: &Document) -> Document {
    let mut whole = document.clone();
    for list in whole.root.children_mut().filter(|child| child.name == "transitions") {
        let name = list.child("file").and_then(Element::text);
        let Some(external) = name.and_then(|name| Document::load(&resolve(document.path(), name)).ok()) else {
            continue;
        };
        xml::replace(
            list,
            &["file"],
            named(&external.root, "transitions").flat_map(|list| named(list, "transition")).cloned(),
        );
    }
    whole
}

/// Each subroom's element, with its room's.
pub(super) fn subrooms(root: &Element) -> impl Iterator<Item = (&Element, &Element)> {
    let rooms = root.child("rooms").into_iter().flat_map(|rooms| named(rooms, "room"));
    rooms.flat_map(|room| named(room, "subroom").map(move |subroom| (room, subroom)))
}

fn ids(room: &Element, subroom: &Element) -> Option<(i64, i64)> {
    xml::id(room, "id").zip(xml::id(subroom, "id"))
}

/// Gives a room marker or a stair the ids and names of its subroom.
fn name(mut item: Item, room: &Element, subroom: &Element) -> Item {
    let pairs = [
        ("room_id", room, "id"),
        ("subroom_id", subroom, "id"),
        ("caption", room, "caption"),
        ("class", subroom, "class"),
        ("speed", subroom, "speed"),
    ];
    item.attributes.extend(
        pairs.into_iter().filter_map(|(own, element, name)| Some((own.into(), element.attribute(name)?.into()))),
    );
    if item.kind == Kind::Stair { item.with("bare", true) } else { item }
}

fn door(kind: Kind, line: Segment, planes: [Plane; 2]) -> Item {
    let [z, other] = planes.map(|plane| plane.height(line.middle()));
    let item = Item::level(kind, [line.start, line.end], z);
    if (z - other).abs() < 1e-4 { item } else { item.with("z2", other) }
}

fn of_building(building: &Building, root: &Element) -> Result<Drawing, Fault> {
    let mut drawing = Drawing::default();
    for own in building.doors() {
        let kind = if own.kind == DoorKind::Crossing { Kind::Crossing } else { Kind::Door };
        let item =
            door(kind, own.line, [own.inside, own.beyond.unwrap_or(own.inside)].map(|side| building[side].plane))
                .with("id", own.id);
        let side = |side: SubroomIndex| format!("{}/{}", building[side].room, building[side].id);
        let item = item.with("left", side(own.inside)).with("right", own.beyond.map_or(OUTSIDE.into(), side));
        drawing.add(if own.caption == format!("door {}", own.id) { item } else { item.with("caption", &own.caption) });
    }
    let elements: HashMap<_, _> = subrooms(root).filter_map(|pair| Some((ids(pair.0, pair.1)?, pair))).collect();
    let (mut levels, mut seen) = (Vec::<(f64, Vec<Segment>)>::new(), std::collections::HashSet::new());
    for (subroom, lies_across) in building.subrooms().iter().zip(lying_across(building)) {
        let Some(&(room, element)) = elements.get(&(subroom.room.0, subroom.id.0)) else { continue };
        let (low, high) = subroom.heights();
        if high - low < SAME_LEVEL && !lies_across {
            let known = levels.iter().position(|level| (level.0 - low).abs() < SAME_LEVEL);
            levels.extend(known.is_none().then(|| (low, Vec::new())));
            let place = known.unwrap_or(levels.len() - 1);
            levels[place].1.extend(walls(subroom));
            let floor =
                subroom.floor().iter().max_by(|a, b| a.area().total_cmp(&b.area())).unwrap_or(subroom.outline());
            drawing.add(name(Item::level(Kind::Room, [inner_point(floor)], levels[place].0), room, element));
        } else {
            drawing.add(name(
                Item::new(Kind::Stair, subroom.outline().outline.iter().copied(), subroom.plane),
                room,
                element,
            ));
        }
        let own: Vec<&Element> = named(element, "obstacle").collect();
        for (place, obstacle) in subroom.obstacles().iter().enumerate() {
            let mut item = Item::new(Kind::Obstacle, obstacle.outline.iter().copied(), subroom.plane);
            item.attributes = own
                .get(place)
                .filter(|_| own.len() == subroom.obstacles().len())
                .map(|own| xml::attributes(own))
                .unwrap_or_default();
            // One that reaches into two subrooms is listed in both.
            let bits: Vec<u64> = item.points.as_flattened().iter().map(|value| value.to_bits()).collect();
            drawing.extend(seen.insert(bits).then_some(item));
        }
    }
    for (z, lines) in levels {
        // Neighbours each have the wall between them, and the user should see one.
        let network = PlaneGraph::welded(&lines, 1e-4)?;
        drawing.extend(
            (0..network.edges.len())
                .map(|edge| network.line(edge))
                .map(|line| Item::level(Kind::Wall, [line.start, line.end], z)),
        );
    }
    Ok(drawing)
}

/// For each subroom, whether it overlaps a smaller one at the same height, as a concourse does in a stadium that is
/// given flat. Their walls could not be told apart.
fn lying_across(building: &Building) -> Vec<bool> {
    let subrooms = building.subrooms();
    let (index, mut found) = (BoxIndex::new(subrooms.iter().map(Subroom::bounds)), vec![false; subrooms.len()]);
    for (own, subroom) in subrooms.iter().enumerate() {
        let along = |side: Segment| {
            let count = (side.length() / 0.2).clamp(1.0, 20.0) as u32;
            (0..count).map(move |step| side.at((f64::from(step) + 0.5) / f64::from(count)) + side.left() * 0.02)
        };
        for probe in subroom.outline().sides().flat_map(along) {
            index.within(&Bounds::at(probe), |at| {
                let (other, z) = (&subrooms[at], subroom.plane.height(probe));
                let is_level = other.plane.slope() == 0.0
                    && subroom.plane.slope() == 0.0
                    && (other.plane.c - z).abs() < SAME_LEVEL;
                if at != own
                    && is_level
                    && other.contains(probe)
                    && other.clearance(probe, 0.05) >= 0.05
                    && subroom.contains(probe)
                {
                    found[if other.area() > subroom.area() { at } else { own }] = true;
                }
            });
        }
    }
    found
}

/// Without the sides of obstacles, which come last.
fn walls(subroom: &Subroom) -> impl Iterator<Item = Segment> {
    let sides: usize = subroom.obstacles().iter().map(|obstacle| obstacle.outline.len()).sum();
    subroom.walls().take(subroom.walls().count() - sides)
}

/// The lines of a geometry that has faults, just as they stand, so that they can be mended.
fn of_elements(root: &Element) -> Drawing {
    let (mut drawing, mut planes) = (Drawing::default(), HashMap::new());
    for (room, subroom) in subrooms(root) {
        let value = |name| xml::number(subroom, name);
        let plane = Plane {
            a: value("A_x").unwrap_or(0.0),
            b: value("B_y").unwrap_or(0.0),
            c: value("C").or(value("C_z")).unwrap_or(0.0),
        };
        planes.insert(ids(room, subroom), plane);
        let polylines: Vec<Vec<Point>> = named(subroom, "polygon").map(xml::vertices).collect();
        let mut corners = polylines.concat();
        let centre =
            Point::from(corners.iter().map(|at| at.coords).sum::<jps_geometry::Vector>() / corners.len() as f64);
        if plane.slope() > 0.0 {
            let angle = |at: &Point| (at.y - centre.y).atan2(at.x - centre.x);
            corners.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
            corners.dedup();
            drawing.add(name(Item::new(Kind::Stair, corners, plane), room, subroom));
        } else if corners.len() > 2 {
            let pairs = polylines.iter().flat_map(|polyline| polyline.windows(2));
            drawing.extend(pairs.map(|pair| Item::new(Kind::Wall, pair.iter().copied(), plane)));
            let around = Polygon::new(corners);
            drawing.add(name(
                Item::new(Kind::Room, [if around.contains(centre) { centre } else { inner_point(&around) }], plane),
                room,
                subroom,
            ));
        }
        drawing.extend(named(subroom, "obstacle").map(|own| Item {
            attributes: xml::attributes(own),
            ..Item::new(Kind::Obstacle, xml::ring_of(own), plane)
        }));
    }
    let rooms = root.child("rooms").into_iter().flat_map(|rooms| named(rooms, "room"));
    let crossings = rooms.flat_map(|room| {
        named(room, "crossings").flat_map(|list| named(list, "crossing")).map(move |own| (Some(room), own))
    });
    let transitions = named(root, "transitions").flat_map(|list| named(list, "transition")).map(|own| (None, own));
    for (room, element) in crossings.chain(transitions) {
        let side = |n: u8| {
            let room = room.map_or(xml::id(element, &format!("room{n}_id")), |room| xml::id(room, "id"));
            planes.get(&room.zip(xml::id(element, &format!("subroom{n}_id")))).copied()
        };
        let (ends, sides) =
            (xml::vertices(element), [side(1).or(side(2)), side(2).or(side(1))].map(Option::unwrap_or_default));
        let Some((&start, &end)) = ends.first().zip(ends.last()) else { continue };
        let mut item = door(if room.is_some() { Kind::Crossing } else { Kind::Door }, Segment::new(start, end), sides);
        item.attributes.extend(
            ["id", "caption"].into_iter().filter_map(|name| Some((name.into(), element.attribute(name)?.into()))),
        );
        drawing.add(item);
    }
    drawing.0.retain(|_, item| item.check().is_ok());
    drawing
}
