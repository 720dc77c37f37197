//! Plots of one run.

use jps_geometry::{Bounds, Point};
use jps_grid::{Cell, Figures, Measurement, Simulation, Terrain};
use jps_report::Grid;
use jps_report::plot::Plot;

pub(super) const DENSITY: &str = "Density (1/m²)";
pub(super) const SPEED: &str = "Speed (m/s)";
pub(super) const FLOW: &str = "Flow (1/(m·s))";
/// A larger field is shown by samples.
const MAX_TILES_PER_SIDE: u32 = 220;
/// A series is shown as at most this many means.
const MAX_SAMPLES: usize = 100;
/// More measuring points would only clutter a plot.
const MAX_POINTS: usize = 10;

/// The plots that a run has data for, with names fit for files. `paths` holds the cells that people walked through.
pub fn plots(simulation: &Simulation, paths: &[Vec<Cell>]) -> Vec<(String, Plot)> {
    let mut plots = vec![("map".to_owned(), map(simulation, paths))];
    let found = &simulation.measurements()[..simulation.measurements().len().min(MAX_POINTS)];
    let mut add = |name: &str, [x, y]: [&str; 2], point: fn(f64, Figures) -> Option<[f64; 2]>| {
        let plot = found.iter().fold(Plot::new(x, y).y_limits(Some(0.0), None), |plot, measurement| {
            let label = format!("Point {}", measurement.point.id);
            let points = series(simulation, measurement).filter_map(|(time, figures)| point(time, figures));
            if x == DENSITY { plot.scatter(&label, points) } else { plot.line(&label, points) }
        });
        plots.extend((!found.is_empty()).then(|| (name.to_owned(), plot)));
    };
    add("density_time", ["Time (s)", DENSITY], |time, figures| Some([time, figures.density]));
    add("speed_time", ["Time (s)", SPEED], |time, figures| Some([time, figures.speed?]));
    add("speed_density", [DENSITY, SPEED], |_, figures| Some([figures.density, figures.speed?]));
    add("flow_density", [DENSITY, FLOW], |_, figures| Some([figures.density, figures.flow]));

    let people = simulation.summary().people;
    let walks = people.iter().filter_map(|person| Some((person.age?, person.arrival_time?, person.distance)));
    if walks.clone().next().is_some() {
        let speeds = walks.clone().map(|(age, time, distance)| [age, distance / time]);
        plots.push(("speed_age".into(), Plot::new("Age (years)", SPEED).scatter("", speeds)));
        let times = walks.map(|(age, time, _)| [age, time]);
        plots.push(("time_age".into(), Plot::new("Age (years)", "Arrival time (s)").scatter("", times)));
    }
    plots
}

fn series<'a>(simulation: &'a Simulation, found: &'a Measurement) -> impl Iterator<Item = (f64, Figures)> + 'a {
    let rules = &simulation.scenario().rules;
    let windows = found.series.chunks(found.series.len().div_ceil(MAX_SAMPLES).max(1));
    windows.map(move |window| (rules.seconds(window[window.len() / 2].step), found.over(window).physical(rules)))
}

/// The cost field, with the paths on it. Obstacles and cells that are cut off stay blank.
pub(super) fn map(simulation: &Simulation, paths: &[Vec<Cell>]) -> Plot {
    let scenario = simulation.scenario();
    let (size, centre) = (scenario.rules.cell_size, |cell: Cell| Point::from(scenario.centre(cell)));
    let every = scenario.width().max(scenario.height()).div_ceil(MAX_TILES_PER_SIDE);
    let far = [
        scenario.origin[0] + f64::from(scenario.width()) * size,
        scenario.origin[1] + f64::from(scenario.height()) * size,
    ];
    let (bounds, tile) = (Bounds::at(scenario.origin.into()).with(far.into()), f64::from(every) * size);
    let mut plot = Plot::map().colour_label("Cost (m)");
    if let Ok(grid) = Grid::new(bounds, tile, tile) {
        let cells = (0..grid.rows() as u32)
            .flat_map(|y| (0..grid.columns() as u32).map(move |x| Cell::new(x * every, y * every)));
        plot = plot.tiles(&grid, cells.map(|cell| Some(simulation.field().at(cell) * size)));
    }
    // A path is broken where it wraps round a periodic grid.
    for piece in paths.iter().flat_map(|path| path.chunk_by(|a, b| a.x.abs_diff(b.x) <= 1)) {
        plot = plot.outline("", piece.iter().map(|&cell| centre(cell)));
    }
    for corners in scenario.rectangles(Terrain::Target).into_iter().take(1000) {
        plot = plot.outline("", [0, 1, 2, 3, 0].map(|k| corners[k].into()));
    }
    plot.marks("", paths.iter().filter_map(|path| path.first()).map(|&cell| centre(cell)))
}
