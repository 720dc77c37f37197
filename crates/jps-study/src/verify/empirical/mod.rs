//! Comparisons with crowds that were measured. Of the preset, only the mean free speed is set per experiment.

mod bodies;
mod counterflow;
mod crossings;
mod diagrams;
mod doors;
mod flows;
mod stairwells;

use jps_report::Sample;

pub(super) use diagrams::file_speeds;
pub(super) use flows::stair_corridor;

use super::{Entry, mean};

pub(super) const TESTS: [Entry; 16] = [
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
    ("Exits", "The crowd of the bottlenecks leaves by an exit, behind which nothing is simulated.", doors::exits),
    ("Adult bodies", "One person walks freely. Then one, and 30, pass a way of 0.45 m between seats.", bodies::adults),
    ("Wide bottlenecks", "Liao and others 2014: 350 people pass openings of 2.4 to 5 m.", doors::wide),
    (
        "Doors",
        "Kretz and others 2006: 120 people pass a door in a thin wall, to a room and to the outside. The density is \
         taken from 0.5 to 2 m before the door, over 2 m. The preset is fitted on this.",
        doors::doors,
    ),
    (
        "Narrow entrances",
        "Kretz and others 2006, Adrian and others 2020: 75 people enter a passage 1.1 m long, whose corners are square \
         or cut off by 0.15 m. The preset is fitted on this.",
        doors::narrow,
    ),
    (
        "A full stair",
        "Four storeys of 80 people feed a dog-leg stair of 1.2 m through doors of 0.9 m. The preset is fitted on this.",
        stairwells::full_stair,
    ),
    (
        "Crossings",
        "Two or four streams are fed with 3 people per second each into a crossing of corridors. The preset is fitted \
         on this.",
        crossings::crossings,
    ),
    (
        "Crowds that meet",
        "Two crowds of 60 meet at a door of 1 m, and on a stair of 1.2 m. The preset is fitted on this.",
        crossings::meetings,
    ),
    (
        "A staircase drill",
        "Hostikka and others 2007: 280 people enter the stair of an office in Helsinki on six floors, as they were \
         counted in each 10 s.",
        stairwells::drill,
    ),
];

/// The mean speed of the samples within 0.125 /m² of a density, and their number.
pub(super) fn class_speed(samples: &[Sample], density: f64) -> (f64, usize) {
    let class = || samples.iter().filter(|sample| (sample.density - density).abs() <= 0.125);
    (mean(class().map(|sample| sample.speed)), class().count())
}
