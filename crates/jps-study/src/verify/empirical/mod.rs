//! Comparisons with crowds that were measured. Of the preset, only the mean free speed is set per experiment.

mod counterflow;
mod diagrams;
mod flows;

use jps_report::Sample;

pub(super) use diagrams::file_speeds;
pub(super) use flows::stair_corridor;

use super::{Entry, mean};

pub(super) const TESTS: [Entry; 8] = [
    (
        "Corridor of 1.8 m",
        "Zhang and others 2011, free speed 1.40 m/s. A periodic corridor of 26 m stands in for the open one. Method D \
         in 2 m of it, pooled by density. The preset is fitted on this.",
        diagrams::narrow_corridor,
    ),
    ("Corridor of 3 m", "The same study and method, with a free speed of 1.47 m/s.", diagrams::wide_corridor),
    (
        "Bottlenecks",
        "160 people wait at 3 /m² before a passage 3 m long; free speed 1.34 m/s. The flow is taken from the 10th \
         person to the last but 10th. The preset is fitted on this.",
        flows::bottlenecks,
    ),
    (
        "Counterflow",
        "Zhang and others 2012, free speed 1.50 m/s. Two equal streams are fed into a corridor 3.6 m wide, at several \
         rates. Method D in its middle, pooled by density.",
        counterflow::streams,
    ),
    ("Single file", "Seyfried and others 2010, free speed 1.17 m/s, in a ring of 26 m.", diagrams::single_file),
    ("Stairs", "150 people with the stair speeds of ages 30 to 50 queue for a stair 2 m wide.", flows::stairs),
    ("Bodies stay bodies", "A periodic corridor 3 m wide, at 3.5 and at 4 /m².", diagrams::dense_crowd),
    ("Exits", "The crowd of the bottlenecks leaves by an exit, behind which nothing is simulated.", flows::exits),
];

/// The mean speed of the samples within 0.125 /m² of a density, and their number.
pub(super) fn class_speed(samples: &[Sample], density: f64) -> (f64, usize) {
    let class = || samples.iter().filter(|sample| (sample.density - density).abs() <= 0.125);
    (mean(class().map(|sample| sample.speed)), class().count())
}
