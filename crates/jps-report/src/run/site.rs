//! The floors that a trajectory is measured on.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jps_geometry::Building;
use jps_input::{Fault, Faults, Place};
use jps_trajectory::Header;

use super::Stop;
use super::section::Section;
use crate::project::Source;
use crate::{Floor, Point};

/// A floor may lie this far above a person's z, in metres, and still be theirs.
const SLACK: f64 = 0.5;
/// What experiments add to z, in metres.
const BODY_HEIGHT: f64 = 1.7;

pub(super) enum Site {
    /// Nothing lies over anything else, so z does not matter.
    Flat(Floor),
    /// A floor for each of the building's storeys.
    Stacked(Box<Building>, Vec<Floor>),
}

impl Site {
    pub fn storeys(&self) -> usize {
        if let Self::Stacked(_, floors) = self { floors.len() } else { 1 }
    }

    pub fn floor(&self, storey: usize) -> &Floor {
        match self {
            Self::Flat(floor) => floor,
            Self::Stacked(_, floors) => &floors[storey],
        }
    }

    /// The highest storey that is not above this height.
    pub fn storey_at(&self, z: f64) -> usize {
        let Self::Stacked(building, _) = self else { return 0 };
        building.storeys().partition_point(|storey| storey.height <= z + SLACK).saturating_sub(1)
    }

    /// The storey of a person whose z is that of their feet or their head.
    pub fn storey_of(&self, position: Point, z: f64) -> usize {
        let Self::Stacked(building, _) = self else { return 0 };
        let under = |z_feet: f64| {
            Some(&building[building.locate(position, z_feet)?]).filter(|room| room.plane.height(position) <= z + SLACK)
        };
        under(z).or_else(|| under(z - BODY_HEIGHT)).map_or_else(|| self.storey_at(z), |subroom| subroom.storey)
    }

    fn new(building: Building, file: &Path) -> Result<Self, Fault> {
        let no_floor = || {
            Fault::error("the geometry has no walkable area")
                .at(Place::file(file))
                .help("check its walls and obstacles")
        };
        let floors: Option<Vec<Floor>> =
            building.storeys().iter().map(|storey| Floor::of_storey(&building, storey)).collect();
        let mut floors = floors.ok_or_else(no_floor)?;
        if (0..floors.len()).any(|upper| floors[..upper].iter().any(|lower| lower.overlap(floors[upper].mesh()) > 0.01))
        {
            return Ok(Self::Stacked(Box::new(building), floors));
        }
        let floor = if floors.len() == 1 { floors.pop() } else { Floor::of_subrooms(&building, |_| true) };
        floor.map(Self::Flat).ok_or_else(no_floor)
    }
}

/// The geometry files read so far.
#[derive(Default)]
pub(super) struct Sites(HashMap<PathBuf, Arc<Site>>);

impl Sites {
    /// The geometry that the ini file gives for the source, or else the one that the trajectory holds or names.
    pub fn of(&mut self, source: &Source, header: &Header, section: &mut Section) -> Result<Option<Arc<Site>>, Stop> {
        let named = header.geometry_file.as_ref().filter(|path| path.is_file());
        match (&source.geometry, &header.geometry_xml, &header.floor_wkt, named) {
            (Some(path), ..) | (None, None, None, Some(path)) => {
                if !self.0.contains_key(path) {
                    self.0.insert(path.clone(), checked(Building::load(path), path, section)?);
                }
                Ok(self.0.get(path).cloned())
            }
            (None, Some(xml), ..) => checked(Building::parse(xml, &source.path), &source.path, section).map(Some),
            (None, None, Some(wkt), _) => {
                Ok(rings_in(wkt).and_then(|rings| Floor::new(&rings)).map(|floor| Arc::new(Site::Flat(floor))))
            }
            (None, None, None, None) => Ok(None),
        }
    }
}

fn checked(building: Result<Building, Faults>, file: &Path, section: &mut Section) -> Result<Arc<Site>, Stop> {
    let building = building.map_err(|faults| Stop::Faults(faults.into_iter().filter(Fault::is_error).collect()))?;
    building.warnings().iter().for_each(|warning| section.warn(warning));
    Ok(Arc::new(Site::new(building, file)?))
}

/// The rings of any polygons in a WKT text, which are what its innermost brackets hold.
fn rings_in(wkt: &str) -> Option<Vec<Vec<Point>>> {
    let point = |text: &str| {
        let mut numbers = text.split_whitespace().map(str::parse::<f64>);
        Some(Point::new(numbers.next()?.ok()?, numbers.next()?.ok()?))
    };
    wkt.split('(')
        .filter_map(|part| part.split_once(')'))
        .map(|(ring, _)| ring.split(',').map(point).collect())
        .collect()
}
