//! What is shown on the plan of a storey: tracks, jams and the RSET map.

use jps_geometry::Point;
use jps_input::Fault;

use super::level::Level;
use super::section::Section;
use super::sheet::Heading;
use super::trial::Trial;
use crate::methods::jams::{Congestion, Jam, JamRule};
use crate::methods::profiles::rset_map;
use crate::page::Listing;
use crate::plot::Plot;
use crate::project::PlotKind;
use crate::space::Grid;

/// Plots of tracks show at most this many, evenly chosen.
pub(super) const TRACKS_SHOWN: usize = 600;

/// The tracks, with the areas and lines on their storey.
pub(super) fn plan(trial: &Trial, level: &Level) -> Plot {
    let tracks = &level.tracks;
    let stride = level.tracks.tracks().len().div_ceil(TRACKS_SHOWN).max(1);
    let paths = tracks.tracks().iter().step_by(stride).map(|track| track.clone().map(|row| tracks.position(row)));
    let label = if stride > 1 {
        format!("Tracks (1 in {stride}){}", level.caption)
    } else {
        format!("Tracks{}", level.caption)
    };
    let areas = trial
        .project
        .areas()
        .filter(|area| trial.levels.of_area(area).storey == level.storey)
        .map(|area| ("Area", area.id, area.shape.outline().collect()));
    let lines = trial
        .project
        .lines()
        .filter(|line| trial.levels.of_line(line).storey == level.storey)
        .map(|line| ("Line", line.id, vec![line.shape.start(), line.shape.end()]));
    let mut shapes: Vec<(&str, i64, Vec<Point>)> = areas.chain(lines).collect();
    shapes.sort_by_key(|&(kind, id, _)| (kind, id));
    shapes.dedup();
    let plot = level.with_walls(Plot::map().paths(&label, paths));
    shapes
        .into_iter()
        .fold(plot, |plot, (kind, id, points)| plot.line(&format!("{kind} {id}"), points.into_iter().map(Into::into)))
}

pub(super) fn write_jams(
    trial: &Trial,
    level: &Level,
    rule: JamRule,
    found: &Congestion,
    section: &mut Section,
) -> Result<(), Fault> {
    let name = &level.name;
    let jams = || (1_usize..).zip(&found.jams);
    trial
        .table(
            format!("Congestion/jams_{name}"),
            "jam,x_m,y_m,start_s,duration_s,peak_density_per_m2,people,peak_people",
        )
        .write(jams(), |row, (number, jam)| {
            row.csv_whole(number)
                .csv([jam.place.x, jam.place.y, jam.start, jam.duration, jam.peak_density])
                .csv_whole(jam.people)
                .csv_whole(jam.peak_people)
        })?;
    let seconds: Vec<Option<f64>> = found.seconds.iter().map(|&seconds| (seconds > 0.0).then_some(seconds)).collect();
    write_map(&trial.table(format!("Congestion/jam_map_{name}"), "x_m,y_m,jammed_s"), &found.grid, &seconds)?;

    let longest = found.jams.iter().max_by(|a, b| a.duration.total_cmp(&b.duration));
    let describe = |jam: &Jam| {
        format!(
            "{}; the longest lasts {:.1} s at ({:.1}, {:.1})",
            found.jams.len(),
            jam.duration,
            jam.place.x,
            jam.place.y
        )
    };
    section.fact(format!("Jams{}", level.caption), longest.map_or("none".into(), describe));
    let row = |(number, jam): (usize, &Jam)| {
        let [x, y, start, duration, density] =
            [jam.place.x, jam.place.y, jam.start, jam.duration, jam.peak_density].map(|value| format!("{value:.1}"));
        vec![number.to_string(), x, y, start, duration, density, jam.people.to_string()]
    };
    section.listings.push(Listing::new(
        format!(
            "Jams{}: at least {} /m² and at most {} m/s, for {} s or more",
            level.caption, rule.density, rule.speed, rule.duration
        ),
        &["Jam", "x (m)", "y (m)", "Start (s)", "Duration (s)", "Peak density (1/m²)", "People"],
        jams().map(row).collect(),
    ));
    section.plot(PlotKind::JAMS, name, || {
        let plot = level.with_walls(
            Plot::map().colour_label("Time in a jam (s)").colour_limits(Some(0.0), None).tiles(&found.grid, seconds),
        );
        jams().take(100).fold(plot, |plot, (number, jam)| plot.note(&number.to_string(), jam.place.into()))
    });
    Ok(())
}

fn write_map(table: &Heading, grid: &Grid, values: &[Option<f64>]) -> Result<(), Fault> {
    let filled = values.iter().enumerate().filter_map(|(tile, value)| Some((grid.centre(tile), (*value)?)));
    table.write(filled, |row, (centre, value)| row.csv([centre.x, centre.y, value]))
}

pub(super) fn write_rset(trial: &Trial, level: &Level, size: f64, section: &mut Section) -> Result<(), Fault> {
    let grid = Grid::new(level.bounds(), size, size)?;
    let times = rset_map(&level.tracks, &grid);
    write_map(&trial.table(format!("RSET/rset_{}", level.name), "x_m,y_m,last_occupied_s"), &grid, &times)?;
    section.plot(PlotKind::RSET, &level.name, || {
        level.with_walls(Plot::map().colour_label("Last occupied (s)").tiles(&grid, times))
    });
    Ok(())
}
