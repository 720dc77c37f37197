//! Stairs that several storeys feed.

use jps_input::Faults;
use jps_report::plot::Plot;

use crate::verify::run::Run;
use crate::verify::scene::{Scene, plan, within};
use crate::verify::stairwell::Stairwell;
use crate::verify::trial::Trial;
use crate::verify::{listed, mean, percentile};

const STOREYS: u8 = 4;
const PEOPLE: u64 = 80;
/// People are abreast if they are less than a body's depth apart along a flight, in metres.
const ABREAST: f64 = 0.24;

/// Of those who pass a storey's landing while the stair is full, the share in per cent that comes from that storey.
fn merging_share(run: &Run<'_>, storey: u64) -> f64 {
    let storeys = run.departures().into_iter().map(|(id, _)| (id - 1) / PEOPLE + 1);
    let passing: Vec<u64> = storeys.filter(|&own| own >= storey).collect();
    // The stair is full from the first person from above until the storey is all but empty.
    let first = passing.iter().position(|&own| own > storey).unwrap_or(0);
    let last = (0..passing.len()).filter(|&index| passing[index] == storey).nth_back(9).unwrap_or(0);
    100.0 * mean((first..last).map(|index| f64::from(passing[index] == storey)))
}

pub(super) fn full_stair(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let stair = Stairwell::OFFICE;
    let scene = Scene::new("dog_leg", &stair.building(STOREYS, 0.9)).fps(2.0);
    let scene =
        (0..STOREYS).fold(scene, |scene, room| scene.group_in(room.into(), |group| group.number(PEOPLE as usize)));
    let runs = trial.each(&scene, |run| {
        let mut densest: f64 = f64::NAN;
        let mut is_three_abreast = Vec::new();
        for flight in stair.flights(STOREYS) {
            let frames = flight.occupants(run);
            densest = densest.max(percentile(frames.iter().map(|places| places.len() as f64 / flight.area()), 0.8));
            let triples = frames.iter().flat_map(|places| places.windows(3));
            is_three_abreast.extend(triples.map(|three| f64::from(three[2] - three[0] < ABREAST)));
        }
        [densest, 100.0 * mean(is_three_abreast), merging_share(run, 1), merging_share(run, 2), run.outflow()]
    })?;
    let [density, abreast, first, second, flow] =
        [0, 1, 2, 3, 4].map(|figure| mean(runs.iter().map(|run| run[figure])));
    trial.finding.at_most("80th percentile of the density on the fullest flight (1/m²)", [density], 4.0);
    trial.finding.at_most("Positions on flights that are three abreast (%)", [abreast], 0.1);
    trial.finding.within(
        "Share of the first and of the second storey at their landings (%)",
        [first, second],
        35.0,
        65.0,
    );
    trial.finding.note("Flow out of the stair (1/s)", listed(&[flow]));
    Ok(())
}

/// The drill of Hostikka and others (2007), after the FDS+Evac guide. For each floor, whether they came by the eastern
/// door, a time in seconds, and how many entered in each 10 s from then on.
const ENTRIES: [(usize, bool, f64, &[usize]); 11] = [
    (1, true, 40., &[1, 4, 1, 0, 0, 0, 0, 3, 12, 8, 1, 6, 3, 8, 4, 6, 8, 7, 1, 3, 1, 2]),
    (1, false, 170., &[1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]),
    (2, false, 140., &[3, 0, 0, 0, 0, 0, 0, 0, 2]),
    (3, true, 40., &[4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2]),
    (3, false, 60., &[7, 0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2]),
    (4, true, 90., &[1, 9, 11, 11, 13, 12, 10, 9, 9, 8, 7, 2, 9, 7, 0, 0, 0, 0, 0, 0, 0, 0, 4]),
    (4, false, 70., &[4, 7]),
    (5, true, 120., &[1, 3, 2]),
    (5, false, 250., &[2]),
    (6, true, 60., &[7, 5, 0, 0, 0, 0, 0, 0, 1, 2, 1, 0, 0, 0, 0, 0, 0, 3]),
    (6, false, 20., &[2, 1, 2, 0, 0, 0, 3, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1, 2]),
];
const BIN: f64 = 10.0;
/// Times in seconds, and how many had left.
const COUNTS: [[f64; 2]; 9] = [
    [120., 21.],
    [150., 53.],
    [180., 91.],
    [210., 133.],
    [240., 175.],
    [270., 213.],
    [300., 249.],
    [330., 272.],
    [360., 281.],
];

fn drill_scene() -> Scene {
    /// The hall, then a landing, two flights and a half landing for each upper floor.
    const ROOMS_PER_FLOOR: usize = 4;
    let stair = Stairwell { width: 1.25, well: 0.25, run: 3.25, rise: 1.75, landing_depth: 3.25 };
    let hall = plan().rectangle([0., 1., 2.75, 11.75]).door([0.84, 11.75, 1.91, 11.75]);
    let upper = |plan, z: f64| stair.storey(plan, z, [0., z - 3.5]);
    let plan = [7.5, 11., 14.5, 18.].into_iter().fold(stair.storey(hall, 4., [1., 0.]), upper);
    let mut scene = Scene::new("helsinki", &plan).fps(2.0);
    for (floor, is_east, start, counts) in ENTRIES {
        let room = if floor == 1 { 0 } else { 1 + ROOMS_PER_FLOOR * (floor - 2) };
        let left = if is_east { 2.0 } else { 0.0 };
        scene = scene.group_in(room, |group| group.bounds(within([left, 1.5, left + 0.75, 2.5])));
        for (bin, &count) in (0..).zip(counts).filter(|&(_, &count)| count > 0) {
            let from = start + BIN * f64::from(bin);
            scene = scene.entries(count, from..from + BIN);
        }
    }
    scene
}

pub(super) fn drill(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let runs = trial.each(&drill_scene(), |run| run.evacuation_curve())?;
    let out_by =
        |time: f64| mean(runs.iter().map(|curve| curve[1..].iter().filter(|out| out[0] <= time).count() as f64));
    let leads = COUNTS.map(|[time, count]| out_by(time) - count);
    trial.finding.within("People out, less the measured count", leads, -20.0, 20.0);
    let plot = Plot::new("Time (s)", "People out").scatter("Measured", COUNTS);
    trial.finding.plot("counts", plot.line("Simulated", runs[0].clone()));
    Ok(())
}
