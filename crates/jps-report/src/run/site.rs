//! The floors that a trajectory is measured on.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jps_geometry::{Building, Point, Polygon};
use jps_input::{Document, Element, Fault, Faults, Files, Node, Place, read_text};
use jps_trajectory::Table;

use super::event::Stop;
use super::section::Section;
use crate::project::{Project, Source};
use crate::space::{Floor, HEADROOM, Site};

/// The geometry files read so far.
#[derive(Default)]
pub(super) struct Sites(HashMap<PathBuf, Arc<Site>>);

impl Sites {
    /// The geometry that the ini file gives for the source, or else the one that the trajectory holds or names.
    pub fn of(
        &mut self,
        project: &Project,
        source: &Source,
        table: &Table,
        section: &mut Section,
    ) -> Result<Option<Arc<Site>>, Stop> {
        let header = &table.header;
        let named = header.geometry_file.as_ref().filter(|path| path.is_file());
        let site = match (&source.geometry, &header.geometry_xml, &header.floor_wkt, named) {
            (Some(path), ..) | (None, None, None, Some(path)) => {
                if let Some(site) = self.0.get(path) {
                    return Ok(Some(site.clone()));
                }
                let site = read(&read_text(path)?, path, &Files::disk(), section);
                site.inspect(|site| _ = self.0.insert(path.clone(), site.clone()))
            }
            (None, Some(text), ..) | (None, None, Some(text), _) => read(text, &source.path, &Files::memory(), section),
            (None, None, None, None) => return Ok(None),
        };
        let errors: Vec<Fault> = match site {
            Ok(site) => return Ok(Some(site)),
            Err(faults) => faults.into_iter().filter(Fault::is_error).collect(),
        };
        if project.needs_floor() || may_have_storeys(table) {
            return Err(Stop::Faults(errors));
        }
        for error in errors.into_iter().take(1) {
            section.warn(&error.into_warning().help("the geometry is left out, since no enabled method needs a floor"));
        }
        Ok(None)
    }
}

/// Without their geometry, people on storeys over each other would be measured as one crowd.
fn may_have_storeys(table: &Table) -> bool {
    let lowest = table.z.iter().copied().fold(f64::INFINITY, f64::min);
    table.z.iter().any(|z| z - lowest >= HEADROOM)
}

fn read(text: &str, path: &Path, files: &Files, section: &mut Section) -> Result<Arc<Site>, Faults> {
    let is_wkt = !text.trim_start().starts_with('<') && text.contains('(');
    let site = if is_wkt {
        floor_of_wkt(text).map(Site::of_floor)
    } else {
        let building = read_building(Document::parse(text, path)?, files, section)?;
        building.warnings().iter().for_each(|warning| section.warn(warning));
        Site::new(building)
    };
    Ok(Arc::new(site.map_err(|fault| fault.at(Place::file(path)))?))
}

fn floor_of_wkt(text: &str) -> Result<Floor, Fault> {
    let pieces = Polygon::union(&Polygon::from_wkt(text)?);
    let rings: Vec<Vec<Point>> = pieces.iter().flat_map(Polygon::rings).map(<[Point]>::to_vec).collect();
    Floor::new(&rings).ok_or_else(|| Fault::error("the floor has no area").help("check the corners of its polygons"))
}

/// JPSreport takes a subroom's only polygon as closed, so files written for it may leave the last side out.
fn read_building(mut document: Document, files: &Files, section: &mut Section) -> Result<Building, Faults> {
    let faults = match Building::from_document(&document, files) {
        Ok(building) => return Ok(building),
        Err(faults) => faults,
    };
    let original = document.clone();
    let mut closed = Vec::new();
    let rooms = document.root.children_mut().flat_map(Element::children_mut);
    for subroom in rooms.flat_map(Element::children_mut).filter(|element| element.name == "subroom") {
        let place = original.place_of(subroom);
        if faults.iter().any(|fault| fault.is_error() && fault.place() == Some(&place)) && close_outline(subroom) {
            closed.push(place);
        }
    }
    let building = Building::from_document(&document, files).map_err(|_| faults)?;
    for place in closed {
        let warning = Fault::warning("the outline of this subroom is open, and is taken as closed");
        section.warn(&warning.at(place).help("repeat its first vertex at its end"));
    }
    Ok(building)
}

/// Repeats the first vertex of the subroom's only polygon, and tells whether there was one.
fn close_outline(subroom: &mut Element) -> bool {
    let mut polygons = subroom.children_mut().filter(|child| child.name == "polygon");
    let (Some(polygon), None) = (polygons.next(), polygons.next()) else { return false };
    let Some(first) = polygon.child("vertex").cloned() else { return false };
    polygon.nodes.push(Node::Element(first));
    true
}
