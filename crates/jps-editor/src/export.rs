//! A workspace in the formats of other programs.

use jps_geometry::{Bounds, BoxIndex, Building, Polygon, Segment, Storey};
use jps_input::{Fault, Faults};

use crate::drawing::{inner_point, show};
use crate::{Workspace, dxf, files};

/// WKT has no lines, so a wall with floor on both sides becomes a gap of this width, in metres.
const THIN_WALL: f64 = 0.02;

impl Workspace {
    /// The drawing as DXF, with a layer for each kind of thing.
    pub fn to_dxf(&self) -> String {
        dxf::write(&self.layout)
    }

    /// The walkable area of a storey as WKT. The only one need not be named.
    pub fn to_wkt(&self, storey: Option<usize>) -> Result<String, Faults> {
        let building = self.building()?;
        let count = building.storeys().len();
        let own = storey.or((count == 1).then_some(0)).and_then(|storey| building.storeys().get(storey));
        let fault = Fault::error(format!("WKT holds one storey, and the building has {count}"));
        Ok(wkt(&building, own.ok_or(fault.help(format!("choose one with --storey, from 0 to {}", count - 1)))?))
    }

    /// The same for the storey at a height.
    pub(crate) fn to_wkt_at(&self, z: f64) -> Result<String, Faults> {
        let building = self.building()?;
        let above = building.storeys().partition_point(|storey| storey.height <= z + 0.01);
        Ok(wkt(&building, &building.storeys()[above.saturating_sub(1)]))
    }

    fn building(&self) -> Result<Building, Faults> {
        let files = files::overlay(self.base.write(&self.drawing, &self.layout, files::Purpose::Simulating));
        Building::from_document(&files.document(&self.base.paths.geometry)?, &files)
    }
}

fn wkt(building: &Building, storey: &Storey) -> String {
    let subrooms = || storey.subrooms.iter().map(|&index| &building[index]);
    let index = BoxIndex::new(subrooms().map(|subroom| subroom.bounds()));
    let is_floor = |point| {
        let mut found = false;
        index.within(&Bounds::at(point), |at| found |= building[storey.subrooms[at]].contains(point));
        found
    };
    let is_thin = |wall: &Segment| {
        [0.1, 0.5, 0.9]
            .iter()
            .any(|&share| [1e-3, -1e-3].iter().all(|&aside| is_floor(wall.at(share) + wall.left() * aside)))
    };
    let gap = |wall: Segment| {
        let aside = wall.left() * THIN_WALL / 2.0;
        Polygon::new(vec![wall.start - aside, wall.end - aside, wall.end + aside, wall.start + aside])
    };
    let gaps: Vec<Polygon> = subrooms().flat_map(|subroom| subroom.walls()).filter(is_thin).map(gap).collect();
    let cut = |piece: Polygon| if gaps.is_empty() { vec![piece] } else { piece.without(&gaps) };
    Polygon::to_wkt(&building.walkable_area(storey).into_iter().flat_map(cut).collect::<Vec<_>>()) + "\n"
}

/// What other programs will not take in a floor that [`Workspace::to_wkt`] has written.
pub fn warning_of_wkt(wkt: &str) -> Option<Fault> {
    let parts = Polygon::from_wkt(wkt).ok().filter(|parts| parts.len() > 1)?;
    let smallest = parts.iter().min_by(|a, b| a.area().total_cmp(&b.area()))?;
    let message = format!(
        "the floor is in {} separate parts, which JuPedSim and PedPy refuse; the smallest has {:.1} m², at {}",
        parts.len(),
        smallest.area(),
        show(inner_point(smallest))
    );
    Some(Fault::warning(message).help("join them with doors, or export each as a geometry of its own"))
}
