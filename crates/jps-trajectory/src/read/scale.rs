//! The unit and the frame rate: what the file says, what the user says, and whether people could move like that.

use std::path::Path;

use jps_input::Fault;

use super::ReadOptions;
use crate::error::bad;
use crate::{Table, Unit};

/// No crowd keeps up this speed, in m/s.
const IMPOSSIBLE_SPEED: f64 = 10.0;
/// A crowd this fast, in m/s, is running.
const RUNNING_SPEED: f64 = 3.5;
/// Someone slower than this, in m/s, is standing.
const STANDING_SPEED: f64 = 0.05;
/// No place on Earth has larger coordinates, in metres.
const MAX_COORDINATE: f64 = 1e8;
const FRAME_RATES: std::ops::RangeInclusive<f64> = 1e-6..=1e6;

/// What a file says of itself.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stated {
    pub unit: Option<Unit>,
    /// The unit that the format has unless the user knows better.
    pub usual_unit: Option<Unit>,
    pub fps: Option<f64>,
    /// What the format adds to z, in metres.
    pub z_offset: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub unit: Unit,
    pub fps: f64,
    z_offset: f64,
}

const GIVE_UNIT: &str = "the unit, as --unit m or --unit cm (in an ini file: unit=\"cm\" on <trajectories>)";
const GIVE_FPS: &str = "the frame rate, as in --fps 25 (in an ini file: framerate=\"25\" on <trajectories>)";

pub(super) fn check_rate(path: &Path, fps: f64) -> Result<f64, Fault> {
    if FRAME_RATES.contains(&fps) {
        return Ok(fps);
    }
    Err(bad(path, format!("{fps} is not a possible frame rate"), "give the frames per second, such as 25"))
}

pub(super) fn ask_for_rate(path: &Path, why: &str) -> Fault {
    bad(path, why, format!("give {GIVE_FPS}"))
}

impl Stated {
    pub fn resolve(&self, path: &Path, options: &ReadOptions) -> Result<Scale, Fault> {
        if let (Some(stated), Some(given)) = (self.unit, options.unit)
            && stated != given
        {
            let message = format!("the file says that its unit is {stated}, but the unit was given as {given}");
            return Err(bad(path, message, format!("give {stated} or no unit, or correct the file's header")));
        }
        // Headers round the rate to two decimals.
        if let (Some(stated), Some(given)) = (self.fps, options.fps)
            && (stated - given).abs() > 0.005_f64.min(0.02 * stated) + 1e-9
        {
            let message = format!("the file's frame rate is {stated}, but the frame rate was given as {given}");
            return Err(bad(path, message, format!("give {stated} or no frame rate, or correct the file's header")));
        }
        match (options.unit.or(self.unit).or(self.usual_unit), options.fps.or(self.fps)) {
            (Some(unit), Some(fps)) => Ok(Scale { unit, fps: check_rate(path, fps)?, z_offset: self.z_offset }),
            (Some(_), None) => Err(ask_for_rate(path, "the file does not state its frame rate")),
            (None, Some(_)) => Err(bad(path, "the file does not state its unit", format!("give {GIVE_UNIT}"))),
            (None, None) => Err(bad(
                path,
                "the file states neither its unit nor its frame rate",
                format!("give {GIVE_UNIT}, and {GIVE_FPS}"),
            )),
        }
    }
}

impl Scale {
    /// Turns a table's lengths into metres.
    pub fn apply(&self, table: &mut Table) {
        table.header.fps = self.fps;
        let per_metre = self.unit.per_metre();
        if self.unit != Unit::Metre {
            table.x.iter_mut().chain(&mut table.y).chain(&mut table.z).for_each(|value| *value /= per_metre);
            for extra in &mut table.extra {
                (extra.a, extra.b) = (extra.a / per_metre as f32, extra.b / per_metre as f32);
            }
        }
        if self.z_offset != 0.0 {
            table.z.iter_mut().for_each(|z| *z = ((*z - self.z_offset) * 1e9).round() / 1e9);
        }
    }

    /// Refuses a sorted table that no people could have walked, and warns of one that few would.
    pub fn check(&self, path: &Path, table: &Table) -> Result<Option<String>, Fault> {
        check_coordinates(path, table)?;
        let speeds = sample_speeds(table);
        let (Some(&fastest), Some([x_min, y_min, x_max, y_max])) = (speeds.last(), table.bounds()) else {
            return Ok(None);
        };
        let typical = speeds[speeds.len() / 2];
        let extent = (x_max - x_min).max(y_max - y_min);
        let reading = format!("read in {} at {} frames per second", self.unit, self.fps);
        if typical > IMPOSSIBLE_SPEED {
            let help = match self.unit {
                Unit::Metre if typical > 2.0 * IMPOSSIBLE_SPEED => "the unit is probably cm or mm",
                _ => "the frame rate is probably too high, or the unit too large",
            };
            let help = format!("{help}; correct the file's header, the ini file or --unit and --fps");
            return Err(bad(path, format!("{reading}, people would walk at {typical:.0} m/s"), help));
        }
        let is_crawling = speeds[speeds.len() * 99 / 100] < STANDING_SPEED;
        // People who stand cannot be told from shrunken walkers by their speed, but they need more room.
        if is_crawling && self.unit != Unit::Metre && extent < 2.0 {
            let message = format!("{reading}, people would walk at {typical:.3} m/s, all within {extent:.2} m");
            return Err(bad(
                path,
                message,
                "the unit is probably m; correct the file's header, the ini file or --unit",
            ));
        }
        Ok(match () {
            () if typical > RUNNING_SPEED => Some(format!("{reading}, people run at {typical:.1} m/s; check both")),
            () if is_crawling => Some(format!("{reading}, nobody is faster than {fastest:.3} m/s; check both")),
            () => None,
        })
    }
}

pub(crate) fn check_coordinates(path: &Path, table: &Table) -> Result<(), Fault> {
    let wild = |column: &[f64]| column.iter().position(|value| !(0.0..=MAX_COORDINATE).contains(&value.abs()));
    let Some(row) = wild(&table.x).or_else(|| wild(&table.y)).or_else(|| wild(&table.z)) else { return Ok(()) };
    let id = table.id[row];
    let frame = table.frame[row];
    let place = (table.x[row], table.y[row], table.z[row]);
    let help = format!("correct or remove that row; coordinates must be numbers within {MAX_COORDINATE:e} m");
    Err(bad(path, format!("person {id} is at {place:?} in frame {frame}"), help))
}

/// The sorted speeds of those who move at all, each over ten rows or so, which evens out rounding and grid steps.
fn sample_speeds(table: &Table) -> Vec<f64> {
    let mut speeds: Vec<f64> = (0..table.len())
        .step_by(table.len() / 4000 + 1)
        .filter_map(|a| {
            let b = (a + 1..table.len().min(a + 11)).take_while(|&b| table.id[b] == table.id[a]).last()?;
            let distance = (table.x[b] - table.x[a]).hypot(table.y[b] - table.y[a]);
            (distance > 0.0)
                .then(|| distance * table.header.fps / table.frame[b].abs_diff(table.frame[a]).max(1) as f64)
        })
        .collect();
    speeds.sort_by(f64::total_cmp);
    speeds
}

/// Checks a sorted table in metres that comes from no file, as those of files are checked. Internal to jps.
pub fn check_scale(table: &Table) -> Result<Option<String>, Fault> {
    Scale { unit: Unit::Metre, fps: table.header.fps, z_offset: 0.0 }.check("the data".as_ref(), table)
}
