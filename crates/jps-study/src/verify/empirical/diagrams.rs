//! Speed against density in one-way streams. The measured figures are class means of the Jülich experiments.

use jps_input::Faults;
use jps_report::Sample;
use jps_report::plot::Plot;

use super::class_speed;
use crate::Finding;
use crate::verify::curve;
use crate::verify::scene::{Scene, corridor};
use crate::verify::trial::Trial;

const LENGTH: f64 = 26.0;
const SETTLED: f64 = 20.0;
const END: f64 = 80.0;
/// A band judges the mean of at least so many samples, which are half a second apart.
const LEAST_SAMPLES: f64 = 20.0;

/// A density, the speed that was measured at it, and how far a simulation may be off.
pub(super) type Band = [f64; 3];

const NARROW: [Band; 6] =
    [[0.6, 1.37, 0.24], [1.1, 1.17, 0.22], [1.6, 0.99, 0.20], [2.1, 0.63, 0.23], [2.6, 0.42, 0.20], [3.1, 0.33, 0.20]];
const WIDE: [Band; 6] =
    [[0.65, 1.42, 0.22], [1.3, 1.20, 0.22], [1.7, 1.04, 0.22], [2.3, 0.53, 0.22], [2.7, 0.39, 0.22], [3.2, 0.22, 0.22]];
const FILE: [Band; 6] = [
    [0.64, 0.93, 0.15],
    [0.85, 0.86, 0.15],
    [1.14, 0.54, 0.15],
    [1.38, 0.35, 0.15],
    [1.59, 0.25, 0.15],
    [1.9, 0.15, 0.15],
];
/// A closed ring 1.8 m wide, whose people had a free speed of only 1.14 m/s.
const SLOW_RING: [[f64; 2]; 8] =
    [[0.33, 1.11], [0.72, 0.94], [1.27, 0.70], [1.71, 0.56], [2.26, 0.42], [2.70, 0.35], [3.27, 0.23], [3.71, 0.17]];

/// Judges each speed by its band, and draws both over `plot`.
fn judge(finding: &mut Finding, plot: Plot, unit: &str, bands: &[Band], speeds: &[f64]) {
    for (&[density, measured, margin], &speed) in bands.iter().zip(speeds) {
        finding.within(&format!("Speed at {density} {unit} (m/s)"), [speed], measured - margin, measured + margin);
    }
    let plot = plot.x_label(&format!("Density (1{unit})")).y_label("Speed (m/s)").y_limits(Some(0.0), None);
    let plot = plot.error_bars("Experiment, with band", bands.iter().map(|&[x, y, margin]| [x, y, 0.0, margin]));
    finding.plot("diagram", plot.line("Simulated", curve(bands.iter().map(|band| band[0]), speeds)));
}

/// Judges samples of Method D, pooled by density.
pub(super) fn judge_samples(finding: &mut Finding, plot: Plot, bands: &[Band], samples: &[Sample]) {
    let speeds: Vec<f64> = bands.iter().map(|band| class_speed(samples, band[0]).0).collect();
    let counts = bands.iter().map(|band| class_speed(samples, band[0]).1 as f64);
    finding.at_least("Samples in each density class", counts, LEAST_SAMPLES);
    let dots = samples.iter().step_by(samples.len() / 1500 + 1).map(|sample| [sample.density, sample.speed]);
    judge(finding, plot.scatter("Simulated", dots), "/m²", bands, &speeds);
}

fn ring(width: f64, density: f64) -> Scene {
    let scene = Scene::new(format!("density_{density}"), &corridor(LENGTH, width)).periodic(LENGTH);
    scene.group(|group| group.density(density)).lasting(END)
}

fn one_way(trial: &mut Trial<'_>, plot: Plot, [width, free_speed]: [f64; 2], bands: &[Band]) -> Result<(), Faults> {
    let (mut samples, area) = (Vec::new(), [LENGTH / 2.0 - 1.0, 0., LENGTH / 2.0 + 1.0, width]);
    for band in bands {
        let scene = ring(width, band[0]).free_speed(free_speed);
        samples.extend(trial.each(&scene, |run| run.samples(area, &(SETTLED..END)))?.concat());
    }
    judge_samples(&mut trial.finding, plot, bands, &samples);
    Ok(())
}

pub(super) fn narrow_corridor(trial: &mut Trial<'_>) -> Result<(), Faults> {
    one_way(trial, Plot::default().reference("Ring of slow people, not judged", SLOW_RING), [1.8, 1.40], &NARROW)
}

pub(super) fn wide_corridor(trial: &mut Trial<'_>) -> Result<(), Faults> {
    one_way(trial, Plot::default(), [3.0, 1.47], &WIDE)
}

/// The criteria are those that hold in every comparison.
pub(super) fn dense_crowd(trial: &mut Trial<'_>) -> Result<(), Faults> {
    [4.0, 3.5].into_iter().try_for_each(|density| trial.each(&ring(3.0, density), |_| ()).map(drop))
}

/// The mean speed at each density in a periodic lane 0.5 m wide, where people start up to 2 cm off its middle.
pub(in crate::verify) fn file_speeds(
    trial: &mut Trial<'_>,
    length: f64,
    free_speed: f64,
    densities: &[f64],
) -> Result<Vec<f64>, Faults> {
    let speed = |&density: &f64| {
        // The length gives way a little, so that a whole number of people makes the density.
        let people = (length * density).ceil();
        let (length, places) = (people / density, (0..people as u32).map(f64::from));
        let scene = Scene::new(format!("density_{density}"), &corridor(length, 0.5)).periodic(length);
        let scene = places.fold(scene, |scene, k| scene.person((k + 0.5) / density, 0.25 + 0.02 * (2.4 * k).sin()));
        trial.mean(&scene.free_speed(free_speed).lasting(END + SETTLED).fps(4.0), |run| run.mean_speed(2.0 * SETTLED))
    };
    densities.iter().map(speed).collect()
}

pub(super) fn single_file(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let speeds = file_speeds(trial, LENGTH, 1.17, &FILE.map(|band| band[0]))?;
    judge(&mut trial.finding, Plot::default(), "/m", &FILE, &speeds);
    Ok(())
}
