//! What is odd about a trajectory, and about the areas and lines that it is measured with.

use jps_input::{Fault, Place};
use rayon::prelude::*;

use super::level::{Level, SAME_HEIGHT};
use super::section::Section;
use super::trial::Trial;
use crate::methods::quality::{self, Anomaly};
use crate::tracks::Tracks;

/// Sums up the file, and what is odd about it.
pub(super) fn describe(trial: &Trial, tracks: &Tracks, section: &mut Section) -> Result<(), Fault> {
    let table = tracks.table();
    let frames = tracks.frames();
    let file = Place::file(&trial.source.path);
    let people = table.tracks().count();
    let rows = table.len();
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
    let outside: usize = trial.storeys().map(outside_of).sum();
    let only_touches = |level: &Level| {
        level.floor.is_none_or(|floor| {
            let is_on_boundary = |row| quality::is_on_boundary(floor, level.tracks.position(row));
            quality::outside(&level.tracks, floor).all(is_on_boundary)
        })
    };
    let units = "check that the geometry belongs to this trajectory, and the unit of each";
    if outside == rows {
        return Err(Fault::error(format!("all {rows} rows lie outside the floor")).help(units));
    } else if outside > 0 && trial.storeys().all(only_touches) {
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
pub(super) fn check_shapes(trial: &Trial, section: &mut Section) -> Result<(), Fault> {
    let check_height = |level: &Level, place: &Place, section: &mut Section| {
        if let (Some(z), 0) = (level.z, level.tracks.row_count()) {
            let message = format!("no row of {} has a z within {SAME_HEIGHT} m of zPos = {z}", trial.source.name);
            section.warn(
                &Fault::warning(message)
                    .at(place.clone())
                    .help("correct zPos, or set it to None; in PeTrack files z is the person's height"),
            );
        }
    };
    for line in trial.project.lines() {
        check_height(trial.level_of_line(line)?, &line.place, section);
    }
    for area in trial.project.areas() {
        let level = trial.level_of_area(area)?;
        check_height(level, &area.place, section);
        let off = level.floor.map_or(0.0, |floor| 1.0 - floor.overlap(area.shape.mesh()) / area.shape.area());
        if off > 0.001 {
            let message =
                format!("{:.1}% of area {} lies off the floor of {}", 100.0 * off, area.id, trial.source.name);
            let help = "densities are per m² of the whole area; draw it on the floor if that is not meant";
            section.warn(&Fault::warning(message).at(area.place.clone()).help(help));
        }
    }
    Ok(())
}
