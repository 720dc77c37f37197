//! What `jpsreport`'s methods find in a whole recording: the highest densities and the jams.

use jps_geometry::{Bounds, Building, Point};
use jps_input::Fault;
use jps_report::{
    Component, Footing, Grid, JamRule, SpeedRule, SubroomFinder, Tracks, congestion_by_storey, highest_density,
};
use jps_trajectory::{Header, Row, TableBuilder};
use serde::Serialize;

use crate::density::{CUT_OFF, open_ground};
use crate::recording::Recording;
use crate::site::Site;

/// Of a larger recording, only every so many frames are looked at.
const MOST_ROWS: usize = 2_000_000;

pub(crate) struct Survey {
    /// One for each storey if they lie over each other, and else one for all.
    floors: Vec<FloorMaps>,
    pub peak: Option<Peak>,
    /// Of any tile, in seconds.
    pub longest_jam_time: f64,
    /// The last frame that the recording had.
    pub last: i64,
    /// The seconds between the frames that were looked at, unless that was all.
    pub interval: Option<f64>,
}

pub(crate) struct FloorMaps {
    pub grid: Grid,
    /// For each tile, in 1/m².
    pub highest_density: Vec<f64>,
    /// For each tile, in seconds.
    pub jam_time: Vec<f64>,
}

/// The densest cell of all.
#[derive(Serialize)]
pub(crate) struct Peak {
    density: f64,
    /// As text: JavaScript would round a large one.
    id: String,
    frame: i64,
    time: f64,
    place: [f64; 2],
    subroom: Option<usize>,
}

impl Survey {
    pub fn floor(&self, storey: usize) -> &FloorMaps {
        &self.floors[storey.min(self.floors.len() - 1)]
    }
}

/// The rows for a survey. They are taken frame by frame and measured apart, so that the viewer can go on meanwhile.
pub(crate) struct Samples {
    building: Option<Building>,
    /// Its frames count from `first`, in steps of `step`.
    table: TableBuilder,
    first: i64,
    last: i64,
    step: i64,
    is_thinned: bool,
    fps: f64,
    wanted: std::vec::IntoIter<i64>,
}

impl Samples {
    /// For the frames that the recording has now.
    pub fn new(site: &Site, recording: &Recording) -> Result<Self, Fault> {
        let (first, last) = recording.range().ok_or_else(no_people)?;
        let census = || recording.census().iter().filter(|frame| frame.0 >= first);
        let every = census().map(|frame| frame.1 as usize).sum::<usize>().div_ceil(MOST_ROWS).max(1);
        let step = recording.stride() * every as i64;
        let wanted: Vec<i64> = census().map(|frame| frame.0).filter(|frame| (frame - first) % step == 0).collect();
        let fps = recording.header().fps;
        Ok(Self {
            building: site.building.clone(),
            table: TableBuilder::new(Header::new(fps / step as f64)),
            first,
            last,
            step,
            is_thinned: wanted.len() < census().count(),
            fps,
            wanted: wanted.into_iter(),
        })
    }

    /// Says whether there was another frame to take.
    pub fn take_next(&mut self, recording: &mut Recording) -> Result<bool, Fault> {
        let Some(index) = self.wanted.next() else { return Ok(false) };
        for row in &recording.frame(index)?.rows {
            self.table.push((index - self.first) / self.step, &Row::new(row.id, row.x, row.y, row.z));
        }
        Ok(true)
    }

    pub fn measure(self) -> Result<Survey, Fault> {
        let table = self.table.finish();
        let [left, low, right, high] = table.bounds().ok_or_else(no_people)?;
        let ground = match &self.building {
            Some(building) => jps_report::Site::new(building.clone())?,
            None => {
                let people = Bounds::at(Point::new(left, low)).with(Point::new(right, high));
                open_ground(people).ok_or_else(no_people)?
            }
        };
        let footing = Footing::new(&ground, &table);
        let frame_step = (SpeedRule::default().frame_step / self.step as usize).max(2);
        let tracks = Tracks::new(&table, SpeedRule::new(frame_step, Component::Length))?;
        let rule = JamRule::default();
        let too_large = |fault: Fault| {
            Fault::error(format!("the maps cannot be made: {}", fault.message()))
                .help("use jpsreport with larger tiles")
        };
        let densest = highest_density(&tracks, &footing, CUT_OFF, rule.grid_size).map_err(too_large)?;
        let jams = congestion_by_storey(&tracks, &footing, rule)?;
        let longest_jam_time = jams.iter().flat_map(|floor| &floor.seconds).copied().fold(0.0, f64::max);
        let floors = densest.maps.into_iter().zip(jams);
        let floors =
            floors.map(|((grid, highest_density), jams)| FloorMaps { grid, highest_density, jam_time: jams.seconds });
        let peak = densest.peak.map(|(row, density)| {
            let Row { id, x, y, z, .. } = table.row(row);
            let frame = self.first + table.frame[row] * self.step;
            let subroom = self
                .building
                .as_ref()
                .and_then(|building| SubroomFinder::new(building).nearest(building, Point::new(x, y), z));
            let subroom = subroom.map(|subroom| subroom.0 as usize);
            Peak { density, id: id.to_string(), frame, time: frame as f64 / self.fps, place: [x, y], subroom }
        });
        let interval = self.is_thinned.then_some(self.step as f64 / self.fps);
        Ok(Survey { floors: floors.collect(), peak, longest_jam_time, last: self.last, interval })
    }
}

pub(crate) fn no_people() -> Fault {
    Fault::error("there are no people to measure").help("open a trajectory")
}
