//! The analysis of one trajectory file, storey by storey.

use std::sync::Arc;

use jps_input::{Fault, Place, list};
use jps_trajectory::ReadOptions;
use rayon::prelude::*;

use super::section::Section;
use super::sheet::Heading;
use super::site::Sites;
use super::{Event, Listener, Stop, cell_pass, counts, extras, holl, profiles};
use crate::methods::quality::{self, Anomaly};
use crate::plot::Plot;
use crate::project::{NamedArea, NamedLine, Source};
use crate::{Bounds, Floor, Point, Project, Site, Tracks};

/// `zPos` keeps the rows within this many metres.
const SAME_HEIGHT: f64 = 0.5;

/// The people who are measured together: all, those of one storey, or those at one `zPos`.
pub(super) struct Level<'a> {
    pub tracks: Arc<Tracks<'a>>,
    floor: Option<&'a Floor>,
    /// The `zPos` that it stands for, if it is not a whole storey.
    z: Option<f64>,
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

pub(super) struct Trial<'a> {
    pub project: &'a Project,
    pub source: &'a Source,
    pub levels: Vec<Level<'a>>,
    index: usize,
    listener: Listener<'a>,
}

pub(super) fn analyse(
    project: &Project,
    index: usize,
    sites: &mut Sites,
    section: &mut Section,
    listener: Listener,
) -> Result<(), Stop> {
    let source = &project.sources[index];
    let trial = Trial { project, source, levels: Vec::new(), index, listener };
    trial.progress(0.0)?;
    let reading = jps_trajectory::read(&source.path, &ReadOptions::new(source.unit, source.fps))?;
    for warning in &reading.warnings {
        section.warn(&Fault::warning(warning).at(Place::file(&source.path)));
    }
    let site = sites.of(source, &reading.table.header, section)?;
    let tracks = Arc::new(Tracks::new(&reading.table, project.speed)?);
    let trial = Trial { levels: levels(project, &source.name, &tracks, site.as_deref()), ..trial };
    trial.describe(&tracks, section)?;
    trial.check_shapes(section)?;

    let stages = [counts::write, holl::write, cell_pass::write, profiles::write_counted, extras::write];
    for (stage, done) in stages.into_iter().zip([0.2, 0.25, 0.3, 0.8, 0.85]) {
        trial.progress(done)?;
        stage(&trial, section)?;
    }
    trial.progress(0.9)?;
    Ok(section.draw_plots()?)
}

fn levels<'a>(project: &Project, name: &str, tracks: &Arc<Tracks<'a>>, site: Option<&'a Site>) -> Vec<Level<'a>> {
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

impl<'a> Trial<'a> {
    /// Tells how much of this trajectory is done, and learns whether to stop.
    pub fn progress(&self, fraction: f64) -> Result<(), Stop> {
        let done = (self.index as f64 + fraction) / self.project.sources.len() as f64;
        if (self.listener)(Event::Progress(done, &self.source.name)).is_break() {
            Err(Stop::Interrupted)
        } else {
            Ok(())
        }
    }

    /// A table at this path below the output folder.
    pub fn table(&self, path: String, columns: &'static str) -> Heading {
        Heading { path: self.project.output.join(path), dat: None, csv: columns }
    }

    /// `T_id_K`, as in the classic names.
    pub fn subject(&self, id: i64) -> String {
        format!("{}_id_{id}", self.source.name)
    }

    pub fn storeys(&self) -> impl Iterator<Item = &Level<'a>> {
        self.levels.iter().filter(|level| level.is_storey())
    }

    pub fn level_of_area(&self, area: &NamedArea) -> Result<&Level<'a>, Fault> {
        self.level_of(area.z, &area.place, |floor| floor.overlap(area.shape.mesh()) > 1e-6)
    }

    pub fn level_of_line(&self, line: &NamedLine) -> Result<&Level<'a>, Fault> {
        let along = |k: u32| -> Point { line.shape.start().lerp(&line.shape.end(), (f64::from(k) + 0.5) / 32.0) };
        self.level_of(line.z, &line.place, |floor| (0..32).any(|k| floor.holds(along(k))))
    }

    fn level_of(&self, z: Option<f64>, place: &Place, lies_on: impl Fn(&Floor) -> bool) -> Result<&Level<'a>, Fault> {
        let mut candidates: Vec<&Level> = self.levels.iter().filter(|level| level.z == z).collect();
        let first = candidates[0];
        if candidates.len() > 1 {
            candidates.retain(|level| level.floor.is_some_and(&lies_on));
        }
        if candidates.len() > 1 {
            let storeys = list(candidates.iter().map(|level| level.caption.trim_start_matches(", ")));
            let help = "add zPos=\"...\" with the height of the storey to measure";
            return Err(Fault::error(format!("in plan, this lies on {storeys}")).at(place.clone()).help(help));
        }
        Ok(candidates.first().copied().unwrap_or(first))
    }

    /// Sums up the file, and what is odd about it.
    fn describe(&self, tracks: &Tracks, section: &mut Section) -> Result<(), Fault> {
        let (table, frames, file) = (tracks.table(), tracks.frames(), Place::file(&self.source.path));
        let (people, rows) = (table.tracks().count(), table.len());
        let seconds = tracks.time(frames.end() - frames.start());
        section.fact(
            "Trajectory",
            format!(
                "{people} people, {rows} rows, frames {} to {} at {} fps ({seconds:.1} s)",
                frames.start(),
                frames.end(),
                tracks.fps()
            ),
        );

        let gaps = quality::breaks(tracks).filter(|(_, anomaly)| *anomaly == Anomaly::Gap).count();
        let jumps = tracks.tracks().len() - people - gaps;
        if gaps + jumps > 0 {
            section.fact("Tracks", format!("{}, split at {gaps} gaps and {jumps} jumps", tracks.tracks().len()));
        }
        if gaps > (rows - people) / 2 {
            let message =
                format!("{gaps} of {} steps skip frames, so most tracks are too short to have a speed", rows - people);
            return Err(Fault::error(message)
                .help("if only every n-th frame was saved, divide the frame numbers and the frame rate by n"));
        }
        let short = tracks
            .tracks()
            .iter()
            .filter(|track| track.len() <= tracks.half_step())
            .map(|track| track.len())
            .sum::<usize>();
        if short > rows / 10 {
            let message =
                format!("{short} of {rows} rows are in tracks shorter than half the frame step, and get the speed 0");
            section.warn(&Fault::warning(message).at(file.clone()).help("make frame_step smaller"));
        }

        let outside_of = |level: &Level| level.floor.map_or(0, |floor| quality::outside(&level.tracks, floor).count());
        let outside: usize = self.storeys().map(outside_of).sum();
        let only_touches = |level: &Level| {
            level.floor.is_none_or(|floor| {
                let is_on_boundary = |row| quality::is_on_boundary(floor, level.tracks.position(row));
                quality::outside(&level.tracks, floor).all(is_on_boundary)
            })
        };
        let units = "check that the geometry belongs to this trajectory, and the unit of each";
        if outside == rows {
            return Err(Fault::error(format!("all {rows} rows lie outside the floor")).help(units));
        } else if outside > 0 && self.storeys().all(only_touches) {
            section.fact("Rows on the floor's boundary", format!("{outside}, which have no Voronoi cell"));
        } else if outside > 0 {
            let message = format!("{outside} of {rows} rows lie outside the floor, and have no Voronoi cell");
            let help = if outside > rows / 2 { units } else { "<check_tracks enabled=\"true\"/> lists them" };
            section.fact("Rows outside the floor", outside.to_string());
            section.warn(&Fault::warning(message).at(file).help(help));
        }
        Ok(())
    }

    /// Finds the faults of areas and lines before any file is written.
    fn check_shapes(&self, section: &mut Section) -> Result<(), Fault> {
        let check_height = |level: &Level, place: &Place, section: &mut Section| {
            if let (Some(z), 0) = (level.z, level.tracks.row_count()) {
                let message = format!("no row of {} has a z within {SAME_HEIGHT} m of zPos = {z}", self.source.name);
                section.warn(
                    &Fault::warning(message)
                        .at(place.clone())
                        .help("correct zPos, or set it to None; in PeTrack files z is the person's height"),
                );
            }
        };
        for line in self.project.lines() {
            check_height(self.level_of_line(line)?, &line.place, section);
        }
        for area in self.project.areas() {
            let level = self.level_of_area(area)?;
            check_height(level, &area.place, section);
            let off = level.floor.map_or(0.0, |floor| 1.0 - floor.overlap(area.shape.mesh()) / area.shape.area());
            if off > 0.001 {
                let message =
                    format!("{:.1}% of area {} lies off the floor of {}", 100.0 * off, area.id, self.source.name);
                let help = "densities are per m² of the whole area; draw it on the floor if that is not meant";
                section.warn(&Fault::warning(message).at(area.place.clone()).help(help));
            }
        }
        Ok(())
    }
}
