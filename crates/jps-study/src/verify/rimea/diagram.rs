//! Tests of speed against density.

use jps_input::Faults;
use jps_report::plot::Plot;
use jps_report::weidmann;

use crate::verify::empirical::file_speeds;
use crate::verify::scene::{self, Scene};
use crate::verify::trial::Trial;
use crate::verify::{curve, listed, mean, rises};

const DENSITIES: [f64; 7] = [0.5, 1., 2., 3., 4., 5., 6.];
const SETTLED: f64 = 10.0;

/// People per metre, and the 10th and the 90th percentile of measured speeds in m/s.
const ENVELOPE: [[f64; 3]; 8] = [
    [0.5, 0.71, 1.39],
    [0.7, 0.60, 1.31],
    [0.9, 0.45, 1.10],
    [1.1, 0.32, 0.84],
    [1.3, 0.19, 0.61],
    [1.5, 0.11, 0.49],
    [1.9, 0.05, 0.31],
    [2.3, 0.03, 0.24],
];

pub(super) fn corridor(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let length = if trial.settings.is_rough { 12.0 } else { 1000.0 };
    let (first, second) = (0.45 * length, 0.5 * length);
    let areas = [[first, 4., first + 2., 6.], [second, 4., second + 2., 6.], [second, 2., second + 2., 4.]];
    let (mut everybody, mut measured) = (Vec::new(), Vec::new());
    for density in DENSITIES {
        let scene = Scene::new(format!("density_{density}"), &scene::corridor(length, 10.)).periodic(length);
        let scene = scene.group(|group| group.density(density)).lasting(SETTLED + 60.0).fps(1.0);
        let (speed, samples) = trial.once(&scene, |run| {
            (run.mean_speed(SETTLED), areas.map(|area| run.samples(area, &(SETTLED..f64::INFINITY))))
        })?;
        everybody.push(speed);
        measured.push(samples.map(|own| [mean(own.iter().map(|at| at.density)), mean(own.iter().map(|at| at.speed))]));
    }
    let in_areas: Vec<f64> = measured.iter().map(|areas| mean(areas.map(|[_, speed]| speed))).collect();
    let flows = measured.iter().map(|areas| mean(areas.map(|[density, speed]| density * speed)));
    let misses = everybody.iter().zip(DENSITIES).map(|(speed, density)| speed - weidmann(density));
    let finding = &mut trial.finding;
    finding.at_most("Rise of the speed with density (m/s)", rises(&everybody).chain(rises(&in_areas)), 0.03);
    finding.within("Everybody's mean speed less Weidmann's (m/s)", misses, -0.25, 0.25);
    finding.within("Greatest flow in the areas (1/(m·s))", flows.reduce(f64::max), 1.1, 1.9);
    finding.note("Everybody's mean speed at 0.5, 1, 2, 3, 4, 5 and 6 /m² (m/s)", listed(&everybody));
    let reference = (2..=60).map(|tenths| f64::from(tenths) / 10.0).map(|density| [density, weidmann(density)]);
    let plot = Plot::new("Density (1/m²)", "Speed (m/s)").reference("Weidmann 1993", reference);
    finding.plot("diagram", plot.line("Everybody", curve(DENSITIES, &everybody)).scatter("Areas", measured.concat()));
    Ok(())
}

pub(super) fn single_file(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let densities = ENVELOPE.map(|[density, ..]| density);
    let speeds = file_speeds(trial, 30.0, 1.19, &densities)?;
    for ([density, low, high], &speed) in ENVELOPE.into_iter().zip(&speeds) {
        trial.finding.within(&format!("Mean speed at {density} /m (m/s)"), [speed], low, high);
    }
    let plot = Plot::new("Density (1/m)", "Speed (m/s)");
    let plot = plot.reference("10th and 90th percentile", ENVELOPE.map(|[density, low, _]| [density, low]));
    let plot = plot.reference("", ENVELOPE.map(|[density, _, high]| [density, high]));
    trial.finding.plot("diagram", plot.line("Simulated", curve(densities, &speeds)));
    Ok(())
}
