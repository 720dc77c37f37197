//! Two streams that meet, and the lanes that they form.

use jps_input::Faults;
use jps_report::plot::Plot;
use jps_report::{Component, Point, Sample, SpeedRule, Tracks};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::diagrams::{Band, judge_samples};
use crate::verify::run::Run;
use crate::verify::scene::{Scene, corridor, left_of, strip};
use crate::verify::trial::Trial;
use crate::verify::{listed, mean};

const BANDS: [Band; 3] = [[0.7, 1.32, 0.25], [1.2, 1.05, 0.25], [1.8, 0.78, 0.25]];
const LENGTH: f64 = 20.0;
const WIDTH: f64 = 3.6;
/// People per second at each end. By the experiment's figures they make about 0.7, 1.2 and 1.8 /m², and more.
const RATES: [f64; 5] = [1.6, 2.0, 2.3, 2.6, 3.0];
const STEADY: std::ops::Range<f64> = 15.0..60.0;
/// The greatest mean density at which lanes and freedom from deadlocks are asked for: the class of 1.2 /m².
const FLUID: f64 = 1.325;
/// People who are less than this apart across the corridor, in metres, share a lane.
const LANE: f64 = 0.25;

struct Measured {
    samples: Vec<Sample>,
    /// As it is, and with the directions shuffled.
    order: [f64; 2],
    deadlocks: f64,
    picture: Plot,
}

fn scene(rate: f64) -> Scene {
    let scene = Scene::new(format!("rate_{rate}"), &corridor(LENGTH, WIDTH).door([0., 0., 0., WIDTH]));
    let scene = scene.goal(0, LENGTH + 2., WIDTH / 2.).goal(1, -2., WIDTH / 2.);
    let people = (rate * STEADY.end).round() as usize;
    let scene = scene.stream(left_of(3.), 0, 1.0 / rate, people);
    scene.stream(strip(LENGTH - 3., f64::INFINITY), 1, 1.0 / rate, people).free_speed(1.5).limit(600.0)
}

/// The order parameter of Rex and Löwen (2007): 1 if nobody shares a lane with somebody who goes the other way.
fn lane_order(across: &[f64], goes_east: &[bool]) -> f64 {
    let own = |index: usize| {
        let lane = (0..across.len()).filter(|&other| (across[other] - across[index]).abs() < LANE);
        mean(lane.map(|other| if goes_east[other] { 1.0 } else { -1.0 })).powi(2)
    };
    mean((0..across.len()).map(own))
}

fn measure(run: &Run<'_>) -> Result<Measured, Faults> {
    let (table, tracks) = (run.table, Tracks::new(run.table, SpeedRule::new(5, Component::X))?);
    let mut goes_east = vec![false; table.len()];
    run.people().for_each(|rows| goes_east[rows.clone()].fill(table.x[rows.start] < LENGTH / 2.0));
    let (mut random, mut orders) = (ChaCha8Rng::seed_from_u64(0), Vec::new());
    for frame in tracks.frames().step_by(8).filter(|&frame| STEADY.contains(&run.time(frame))) {
        let rows = tracks.rows_in(frame).filter(|&row| (table.x[row] - LENGTH / 2.0).abs() < 4.0);
        let (across, mut ways): (Vec<f64>, Vec<bool>) = rows.map(|row| (table.y[row], goes_east[row])).unzip();
        let order = lane_order(&across, &ways);
        ways.shuffle(&mut random);
        orders.extend((!across.is_empty()).then(|| [order, lane_order(&across, &ways)]));
    }
    let trails = |east: bool| {
        let is_shown = |row: &usize| goes_east[*row] == east && (40.0..43.0).contains(&run.time(table.frame[*row]));
        run.people()
            .map(|rows| rows.filter(is_shown).map(|row| tracks.position(row)).collect())
            .collect::<Vec<Vec<Point>>>()
    };
    Ok(Measured {
        samples: run.samples_of(&tracks, [LENGTH / 2.0 - 1.0, 0., LENGTH / 2.0 + 1.0, WIDTH], &STEADY),
        order: [0, 1].map(|kind| mean(orders.iter().map(|order| order[kind]))),
        deadlocks: run.overrulings(),
        picture: Plot::map()
            .walls(run.site.floor(0))
            .paths("To the right", trails(true))
            .paths("To the left", trails(false)),
    })
}

pub(super) fn streams(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let (mut samples, mut fluid, mut densities) = (Vec::new(), Vec::new(), Vec::new());
    trial.counts_deadlocks = false;
    for rate in RATES {
        let runs: Vec<Measured> = trial.each(&scene(rate), measure)?.into_iter().collect::<Result<_, _>>()?;
        let density = mean(runs.iter().flat_map(|run| &run.samples).map(|sample| sample.density));
        samples.extend(runs.iter().flat_map(|run| &run.samples));
        densities.push(density);
        // In the experiment the first two rates stay under 1.2 /m², so a model that jams there is judged all the same.
        if density <= FLUID || rate <= RATES[1] {
            fluid.push(runs);
        }
    }
    let finding = &mut trial.finding;
    judge_samples(finding, Plot::default(), &BANDS, &samples);
    let order = |runs: &Vec<Measured>, kind: usize| mean(runs.iter().map(|run| run.order[kind]));
    let gains = fluid.iter().map(|runs| order(runs, 0) / order(runs, 1));
    finding.at_least("Lane order over that with shuffled directions, up to 1.2 /m²", gains, 2.0);
    finding.equal(
        "Deadlock and detour corrections up to 1.2 /m²",
        [fluid.iter().flatten().map(|run| run.deadlocks).sum::<f64>()],
        0.0,
    );
    finding.note(
        format!("Mean densities with {} people per second at each end (1/m²)", listed(&RATES)),
        listed(&densities),
    );
    finding.plots.extend(
        fluid.pop().map(|mut runs| ("lanes".into(), runs.swap_remove(0).picture.title("Three seconds of walking"))),
    );
    Ok(())
}
