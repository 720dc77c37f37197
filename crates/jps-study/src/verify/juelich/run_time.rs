//! The tests of run time. They judge that the way of computing changes no result, and only report the timings.

use jps_core::Kernel;
use jps_input::{Fault, Faults};

use crate::verify::run::Run;
use crate::verify::scene::{Scene, bottleneck, corridor};
use crate::verify::trial::Trial;
use crate::verify::{listed, mean};

const SEEDS: u64 = 10;

struct Measured {
    fingerprint: u64,
    flow: f64,
    simulated: f64,
    seconds: f64,
}

fn measure(run: &Run<'_>) -> Measured {
    let (fingerprint, flow) = (run.fingerprint(), run.flow([1., -2., 1., 2.], 0));
    Measured { fingerprint, flow, simulated: run.duration(), seconds: run.record.seconds }
}

fn crowd_at_bottleneck(people: usize) -> Scene {
    Scene::new("bottleneck", &bottleneck([10., 4.], 1.2, 2.)).people(people)
}

fn on_threads(trial: &mut Trial<'_>, threads: usize, seeds: u64, scene: &Scene) -> Result<Vec<Measured>, Faults> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|cause| Fault::failure(format!("cannot start threads: {cause}")))?;
    pool.install(|| trial.times(seeds, &scene.variant(format!("{threads}_threads")), measure))
}

/// How many runs differ from those of the first series with the same seed.
fn differing(series: &[Vec<Measured>]) -> [f64; 1] {
    let pairs = series.iter().flat_map(|runs| runs.iter().zip(&series[0]));
    [pairs.filter(|(run, first)| run.fingerprint != first.fingerprint).count() as f64]
}

fn timings(series: &[Vec<Measured>]) -> String {
    listed(&series.iter().map(|runs| 1000.0 * mean(runs.iter().map(|run| run.seconds))).collect::<Vec<_>>())
}

pub(super) fn threads(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let hall = Scene::new("hall", &corridor(50., 25.)).people(2000).lasting(5.0).fps(1.0);
    for (scene, seeds) in [(crowd_at_bottleneck(100), SEEDS), (hall, 1)] {
        let series: Vec<_> =
            (1..=8).map(|threads| on_threads(trial, threads, seeds, &scene)).collect::<Result<_, _>>()?;
        let name = &scene.name;
        trial.finding.equal(&format!("Trajectories that differ from one thread's ({name})"), differing(&series), 0.0);
        if seeds == 1 {
            trial.finding.note(format!("Time to compute the {name} on 1 to 8 threads (ms)"), timings(&series));
        }
    }
    Ok(())
}

pub(super) fn neighbour_search(trial: &mut Trial<'_>) -> Result<(), Faults> {
    /// Over a longer time, rounding alone would part the two runs. It is in seconds.
    const MOMENT: f64 = 0.25;
    let scene = crowd_at_bottleneck(50);
    let dense = crowd_at_bottleneck(160).variant("dense").lasting(MOMENT).fps(1.0 / MOMENT);
    let last_positions = |run: &Run<'_>| run.people().map(|rows| run.tracks.position(rows.end - 1)).collect::<Vec<_>>();
    let with_lists = trial.times(SEEDS, &scene, measure)?;
    let positions = trial.times(SEEDS, &dense, last_positions)?;
    trial.kernel = Kernel::Scalar;
    let plain = trial.times(SEEDS, &scene.variant("plain_search"), measure)?;
    let plain_positions = trial.times(SEEDS, &dense.variant("plain_search"), last_positions)?;

    let pairs = positions.iter().flatten().zip(plain_positions.iter().flatten());
    let share = mean(pairs.map(|(own, plain)| f64::from((own - plain).norm() > 0.001)));
    trial.finding.at_most("People who are over 1 mm from their place with the plain search (%)", [100.0 * share], 1.0);
    let flow = |runs: &[Measured]| mean(runs.iter().map(|run| run.flow));
    let difference = flow(&plain) - flow(&with_lists);
    trial.finding.within("Mean flow with the plain search, less that with lists (1/s)", [difference], -0.5, 0.5);
    trial
        .finding
        .note("Time to compute a run with lists, and with the plain search (ms)", timings(&[with_lists, plain]));
    Ok(())
}

pub(super) fn large_crowd(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let scene = Scene::new("hall", &corridor(60., 40.)).people(3500).fps(1.0);
    let series = [on_threads(trial, 1, 1, &scene)?, on_threads(trial, 2, 1, &scene)?];
    trial.finding.equal("Trajectories that differ from one thread's", differing(&series), 0.0);
    trial.finding.note("Evacuation time (s)", listed(&[series[0][0].simulated]));
    trial.finding.note("Time to compute on one thread and on two (ms)", timings(&series));
    Ok(())
}
