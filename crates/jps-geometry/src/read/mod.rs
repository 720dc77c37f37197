//! From a geometry file to a [`Building`]. This module knows the tags; the builder's [`Draft`] does the checking.

mod accept;
mod doors;
mod points;

use std::path::Path;

use jps_input::{Document, Element, Faults, Files, Reader, Tag};

use crate::builder::draft::{Draft, SubroomDraft, Surface, Walls, check_vertex_count};
use crate::limits::{BELT_SPEED, PLANE};
use crate::{Building, Plane, RoomId, Segment, SubroomId};
use accept::accept;
pub use points::read_vertices;
use points::{number, point};

impl Building {
    /// Reads a geometry file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Faults> {
        let files = Files::disk();
        Self::from_document(&files.document(path.as_ref())?, &files)
    }

    /// Reads the text of a geometry file. Faults name the file `name`, and no other file is read.
    pub fn parse(xml: &str, name: impl AsRef<Path>) -> Result<Self, Faults> {
        Self::from_document(&Document::parse(xml, name)?, &Files::memory())
    }

    /// Reads a document, with `files` for a list of transitions that it names.
    #[doc(hidden)]
    pub fn from_document(document: &Document, files: &Files) -> Result<Self, Faults> {
        let reader = Reader::new();
        let building = building(&reader, document, files);
        let warnings = reader.into_faults();
        match building {
            Some(building) if !warnings.has_errors() => Ok(Self { warnings, ..building }),
            _ => Err(warnings),
        }
    }
}

fn building(reader: &Reader, document: &Document, files: &Files) -> Option<Building> {
    let root = reader.root(document);
    check_root(&root)?;
    let mut draft = Draft::default();
    let rooms = root.need_child("rooms")?;
    for room in rooms.children("room") {
        read_room(&room, &mut draft);
    }
    doors::read_transitions(&root, document, files, &mut draft);
    for storey in root.children("storeys").flat_map(|storeys| storeys.children("storey")) {
        if let (Some(height), Some(caption)) = (storey.need("height"), storey.need("caption")) {
            draft.name_storey(height, caption, Some(storey.place()));
        }
    }
    if draft.subroom_ids().is_empty() && reader.error_count() == 0 {
        rooms.error("", "the geometry has no subroom", "add a <room> with a <subroom> and its walls");
    }
    // A door or vertex that could not be read would show as a gap as well.
    if reader.error_count() > 0 {
        return None;
    }
    let mut faults = Faults::new();
    let building = draft.finish(root.get("caption").unwrap_or_default(), &mut faults);
    for fault in faults {
        reader.report(fault);
    }
    building
}

fn check_root(root: &Tag<'_>) -> Option<()> {
    root.ignore(&["version", "caption", "gridSizeX", "gridSizeY", "Hlines"]);
    if root.name() != "geometry" {
        let message = format!("the file starts with <{}>, so it is no geometry", root.name());
        root.error("", message, "name a file that starts with <geometry>");
        return None;
    }
    if let Some(unit) = root.raw("unit").filter(|unit| !unit.eq_ignore_ascii_case("m")) {
        root.error("unit", format!("the unit is \"{unit}\""), "give all coordinates in metres, and write unit=\"m\"");
        return None;
    }
    accept(root, "", check_vertex_count(count_vertices(root.element())))
}

fn count_vertices(element: &Element) -> usize {
    usize::from(element.name == "vertex") + element.children().map(count_vertices).sum::<usize>()
}

fn read_room(tag: &Tag<'_>, draft: &mut Draft) -> Option<()> {
    tag.ignore(&["zpos"]);
    let id = RoomId(tag.need("id")?);
    let room = accept(tag, "id", draft.add_room(id, tag.get("caption")))?;
    for child in tag.children("subroom") {
        if let Some(subroom) = subroom(&child) {
            accept(&child, "id", draft.add_subroom(room, subroom));
        }
    }
    doors::read_crossings(tag, id, draft);
    Some(())
}

fn subroom(tag: &Tag<'_>) -> Option<SubroomDraft> {
    tag.ignore(&["closed"]);
    let id = SubroomId(tag.need("id")?);
    let plane = Plane {
        a: number(tag, "A_x", &PLANE).unwrap_or(0.0),
        b: number(tag, "B_y", &PLANE).unwrap_or(0.0),
        c: number(tag, "C", &PLANE).or(number(tag, "C_z", &PLANE)).unwrap_or(0.0),
    };
    let mut walls = Walls::new(polylines(tag));
    for obstacle in tag.children("obstacle") {
        obstacle.ignore(&["id", "caption", "closed", "height"]);
        if let Some(fault) = walls.add_obstacle(&polylines(&obstacle)) {
            tag.reader().report(fault.at(obstacle.place()));
        }
    }
    let [up, down] = ["up", "down"].map(|name| point(&tag.child(name)?));
    let caption = tag.get("caption").unwrap_or_default();
    let class = tag.get("class").unwrap_or(Surface::default().class);
    let speed = number(tag, "speed", &BELT_SPEED).unwrap_or(0.0);
    let surface = Surface { class, plane, up_and_down: up.zip(down), speed };
    Some(SubroomDraft { id, caption, surface, walls, place: Some(tag.place()) })
}

fn polylines(tag: &Tag<'_>) -> Vec<Segment> {
    let mut lines = Vec::new();
    for polygon in tag.children("polygon") {
        polygon.ignore(&["caption", "type", "track_id"]);
        lines.extend(read_vertices(&polygon).windows(2).map(|pair| Segment::new(pair[0], pair[1])));
    }
    lines
}
