//! The floors that a trajectory is measured on.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jps_geometry::{Building, Point, Polygon};
use jps_input::{Fault, Faults, Place};
use jps_trajectory::Header;

use super::event::Stop;
use super::section::Section;
use crate::project::Source;
use crate::space::{Floor, Site};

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
                let pieces = Polygon::from_wkt(wkt).unwrap_or_default();
                let rings: Vec<Vec<Point>> = pieces.iter().flat_map(Polygon::rings).map(<[Point]>::to_vec).collect();
                Ok(Floor::new(&rings).map(|floor| Arc::new(Site::Flat(floor))))
            }
            (None, None, None, None) => Ok(None),
        }
    }
}

fn checked(building: Result<Building, Faults>, file: &Path, section: &mut Section) -> Result<Arc<Site>, Stop> {
    let building = building.map_err(|faults| Stop::Faults(faults.into_iter().filter(Fault::is_error).collect()))?;
    building.warnings().iter().for_each(|warning| section.warn(warning));
    Ok(Arc::new(Site::new(building).map_err(|fault| fault.at(Place::file(file)))?))
}
