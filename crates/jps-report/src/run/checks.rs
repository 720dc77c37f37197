//! What is odd about a trajectory, and about the areas and lines that it is measured with.

use std::ops::Range;

use jps_input::{Fault, Place};
use jps_trajectory::Table;
use rayon::prelude::*;

use super::level::{Level, SAME_HEIGHT, Scope};
use super::section::Section;
use super::trial::Trial;
use crate::methods::quality::{self, LEAST_OFF_FLOOR};
use crate::project::NamedArea;
use crate::space::Footing;
use crate::tracks::Tracks;

pub(super) fn describe_file(table: &Table, section: &mut Section) {
    let (first, last) = table.frame_range().unwrap_or_default();
    let fps = table.header.fps;
    let seconds = (last - first) as f64 / fps;
    let size = format!("{} people, {} rows", table.tracks().count(), table.len());
    section.fact("Trajectory", format!("{size}, frames {first} to {last} at {fps} fps ({seconds:.1} s)"));
}

pub(super) fn check_tracks(trial: &Trial, tracks: &Tracks, section: &mut Section) -> Result<(), Fault> {
    let table = tracks.table();
    let file = Place::file(&trial.source.path);
    let people = table.tracks().count();
    let rows = table.len();

    let gaps = quality::gaps(tracks);
    let jumps = tracks.tracks().len() - people - gaps;
    if gaps + jumps > 0 {
        section.fact("Tracks", format!("{}, split at {gaps} gaps and {jumps} jumps", tracks.tracks().len()));
    }
    if gaps > (rows - people) / 2 {
        let message =
            format!("{gaps} of {} steps skip frames, so most tracks are too short to have a speed", rows - people);
        return Err(Fault::error(message).help("save the trajectory with the same step between all frames"));
    }
    if let Some(short) = tracks.many_without_speed() {
        let message = format!("{short} of {rows} rows are in tracks shorter than the frame step, and get the speed 0");
        section.warn(&Fault::warning(message).at(file.clone()).help("make frame_step smaller"));
    }
    let keeps_z = |track: &Range<usize>| track.clone().all(|row| table.z[row] == table.z[track.start]);
    if tracks.rule().along_slope && tracks.tracks().iter().all(keeps_z) {
        let warning = Fault::warning("along_slope has no effect, since nobody's z changes: speeds are those in plan");
        section.warn(&warning.at(file).help("give a trajectory whose z follows the floor"));
    }
    Ok(())
}

pub(super) fn check_floor(
    trial: &Trial,
    tracks: &Tracks,
    footing: Option<&Footing>,
    section: &mut Section,
) -> Result<(), Fault> {
    let Some(footing) = footing else { return Ok(()) };
    let rows = tracks.row_count();
    let outside = quality::outside(tracks, footing).count();
    quality::check_heights(tracks, footing)?;
    let units = "check that the geometry belongs to this trajectory, and the unit of each";
    if outside == rows {
        return Err(Fault::error(format!("all {rows} rows lie outside the floor")).help(units));
    } else if outside == 0 {
        return Ok(());
    }
    if quality::outside(tracks, footing).all(|row| quality::is_on_boundary(tracks, footing, row)) {
        section.fact("Rows on the floor's boundary", format!("{outside}, which have no Voronoi cell"));
    } else {
        let message = format!("{outside} of {rows} rows lie outside the floor, and have no Voronoi cell");
        let help = if outside > rows / 2 { units } else { "<check_tracks enabled=\"true\"/> lists them" };
        section.fact("Rows outside the floor", outside.to_string());
        section.warn(&Fault::warning(message).at(Place::file(&trial.source.path)).help(help));
    }
    Ok(())
}

pub(super) fn check_shapes(trial: &Trial, section: &mut Section) {
    for line in trial.project.lines() {
        check_height(trial, trial.levels.of_line(line), line.z, &line.place, section);
    }
    for area in trial.project.areas() {
        let level = trial.levels.of_area(area);
        check_height(trial, level, area.z, &area.place, section);
        if is_cut_by_height(level, area) {
            let message = format!(
                "people of {} leave the {SAME_HEIGHT} m round zPos while they are in area {}, so its figures are too low",
                trial.source.name, area.id
            );
            let help = "give a geometry with the slope that they walk on, or set zPos to None";
            section.warn(&Fault::warning(message).at(area.place.clone()).help(help));
        }
        let on_floor = level.floor_area.or_else(|| Some(level.floor().ok()?.overlap(area.shape.mesh())));
        let off = on_floor.map_or(0.0, |on_floor| 1.0 - on_floor / area.shape.area());
        if off > LEAST_OFF_FLOOR {
            let message =
                format!("{:.1}% of area {} lies off the floor of {}", 100.0 * off, area.id, trial.source.name);
            let help = "densities are per m² of the whole area; draw it on the floor if that is not meant";
            section.warn(&Fault::warning(message).at(area.place.clone()).help(help));
        }
    }
}

fn check_height(trial: &Trial, level: &Level, z: Option<f64>, place: &Place, section: &mut Section) {
    let Some(z) = z else { return };
    let message = match level.floor_area {
        Some(0.0) => format!("there is no floor here within {SAME_HEIGHT} m of zPos = {z}"),
        None if level.tracks.row_count() == 0 => {
            format!("no row of {} has a z within {SAME_HEIGHT} m of zPos = {z}", trial.source.name)
        }
        _ => return,
    };
    let help = "correct zPos, or set it to None; in PeTrack files z is the person's height";
    section.warn(&Fault::warning(message).at(place.clone()).help(help));
}

/// Whether `zPos` keeps only a part of somebody's way through the area.
fn is_cut_by_height(level: &Level, area: &NamedArea) -> bool {
    let tracks = &level.tracks;
    let is_inside = |row: usize| area.shape.holds(tracks.position(row));
    let is_cut = |kept: &Range<usize>| {
        let longer = tracks.with_ends(kept);
        (longer.start < kept.start && is_inside(longer.start) && is_inside(kept.start))
            || (longer.end > kept.end && is_inside(kept.end - 1) && is_inside(kept.end))
    };
    matches!(level.scope, Scope::Height(_)) && tracks.tracks().iter().any(is_cut)
}
