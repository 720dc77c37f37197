//! The people who are measured together, and their floor.

use std::sync::Arc;

use jps_geometry::Bounds;
use jps_input::Fault;
use rayon::prelude::*;

use crate::plot::Plot;
use crate::project::Project;
use crate::space::{Floor, Site};
use crate::tracks::Tracks;

/// `zPos` keeps the rows within this many metres.
pub(super) const SAME_HEIGHT: f64 = 0.5;

/// The people who are measured together: all, those of one storey, or those at one `zPos`.
pub(super) struct Level<'a> {
    pub tracks: Arc<Tracks<'a>>,
    pub floor: Option<&'a Floor>,
    /// The `zPos` that it stands for, if it is not a whole storey.
    pub z: Option<f64>,
    /// The trajectory's name, with the storey's if there are several.
    pub name: String,
    /// ", storey 1" or nothing.
    pub caption: String,
}

impl<'a> Level<'a> {
    pub fn floor(&self) -> Result<&'a Floor, Fault> {
        self.floor.ok_or_else(|| {
            Fault::error("this analysis needs the floor, and neither the ini file nor the trajectory gives one")
                .help("add <geometry file=\"...\"/> to the ini file")
        })
    }

    pub fn is_storey(&self) -> bool {
        self.z.is_none()
    }

    /// The floor's extent, or without one the people's.
    pub fn bounds(&self) -> Bounds {
        let positions = self.tracks.tracks().iter().cloned().flatten().map(|row| self.tracks.position(row));
        self.floor.map_or_else(|| Bounds::around(positions), Floor::bounds)
    }

    pub fn with_walls(&self, plot: Plot) -> Plot {
        if let Some(floor) = self.floor { plot.walls(floor) } else { plot }
    }
}

pub(super) fn levels<'a>(
    project: &Project,
    name: &str,
    tracks: &Arc<Tracks<'a>>,
    site: Option<&'a Site>,
) -> Vec<Level<'a>> {
    let table = tracks.table();
    let level = |tracks, storey: usize, z| Level {
        tracks,
        floor: site.map(|site| site.floor(storey)),
        z,
        name: name.into(),
        caption: String::new(),
    };
    let mut levels = match site.filter(|site| site.storeys() > 1) {
        None => vec![level(tracks.clone(), 0, None)],
        Some(site) => {
            let storeys: Vec<u16> = (0..table.len())
                .into_par_iter()
                .map(|row| site.storey_of(tracks.position(row), table.z[row]) as u16)
                .collect();
            let storey = |storey: usize| Level {
                name: format!("{name}_storey_{storey}"),
                caption: format!(", storey {storey}"),
                ..level(Arc::new(tracks.select(|row| usize::from(storeys[row]) == storey)), storey, None)
            };
            (0..site.storeys()).map(storey).collect()
        }
    };
    for z in project.areas().map(|area| area.z).chain(project.lines().map(|line| line.z)).flatten() {
        if levels.iter().all(|level| level.z != Some(z)) {
            let people = tracks.select(|row| (table.z[row] - z).abs() <= SAME_HEIGHT);
            levels.push(level(Arc::new(people), site.map_or(0, |site| site.storey_at(z)), Some(z)));
        }
    }
    levels
}
