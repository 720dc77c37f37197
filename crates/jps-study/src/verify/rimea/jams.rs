//! Tests of where crowds are held up.

use jps_input::Faults;
use jps_report::Sample;
use jps_report::plot::Plot;

use crate::verify::empirical::{class_speed, stair_corridor};
use crate::verify::run::Run;
use crate::verify::scene::{Scene, corridor, left_of, plan};
use crate::verify::trial::Trial;
use crate::verify::{listed, mean, rises};

const IN_PASSAGE: [f64; 4] = [10.1, 0., 10.1, 10.];

fn two_rooms(width: f64, length: f64) -> Scene {
    let (low, high, x) = (5.0 - width / 2.0, 5.0 + width / 2.0, 10.0 + length);
    let plan = plan().rectangle([0., 0., 10., 10.]).door([10., low, 10., high]).rectangle([10., low, x, high]);
    let plan = plan.door([x, low, x, high]).rectangle([x, 0., x + 10., 10.]).door([x + 10., 4.5, x + 10., 5.5]);
    Scene::new(format!("passage_{width}_by_{length}"), &plan).group(|group| group.number(150).bounds(left_of(5.0)))
}

fn densities(samples: &[Sample]) -> impl Iterator<Item = f64> {
    samples.iter().map(|sample| sample.density)
}

pub(super) fn bottlenecks(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let flow = |run: &Run<'_>| run.flow(IN_PASSAGE, 9);
    let runs = trial.each(&two_rooms(1.0, 5.0), |run| {
        let before_passage = run.samples([8., 4., 10., 6.], &run.steady_time(IN_PASSAGE));
        let before_exit = run.samples([23., 4., 25., 6.], &run.steady_time([24., 0., 24., 10.]));
        let series = |samples: &[Sample]| samples.iter().map(|at| [run.time(at.frame), at.density]).collect::<Vec<_>>();
        let peak = densities(&before_passage).fold(f64::NAN, f64::max);
        let figures = [peak, mean(densities(&before_passage)), mean(densities(&before_exit)), flow(run)];
        (figures, [series(&before_passage), series(&before_exit)])
    })?;
    let [peak, at_passage, at_exit, long] = [0, 1, 2, 3].map(|figure| mean(runs.iter().map(|run| run.0[figure])));
    trial.finding.at_least("Greatest density before the passage (1/m²)", [peak], 3.0_f64.next_up());
    trial.finding.at_most("Mean density before the exit, over that before the passage", [at_exit / at_passage], 0.5);
    let plot = Plot::new("Time (s)", "Density (1/m²)").line("Before the passage", runs[0].1[0].clone());
    trial.finding.plot("densities", plot.line("Before the exit", runs[0].1[1].clone()));

    let short = trial.mean(&two_rooms(1.0, 0.2), flow)?;
    trial.finding.at_least("Flow through a passage of 0.2 m, less that through 5 m (1/s)", [short - long], 0.0);
    let flows = [trial.mean(&two_rooms(0.8, 5.0), flow)?, long, trial.mean(&two_rooms(1.2, 5.0), flow)?];
    trial.finding.positive("Rise of the flow from one width to the next (1/s)", rises(&flows));
    trial.finding.note("Flows at widths of 0.8, 1 and 1.2 m (1/s)", listed(&flows));
    Ok(())
}

pub(super) fn stairs(trial: &mut Trial<'_>) -> Result<(), Faults> {
    /// Who is slower than half the free speed of adults, in m/s, is queueing.
    const QUEUE_SPEED: f64 = 0.67;
    const FEWEST_SAMPLES: usize = 10;
    let (mut on_stair, mut plot) = (Vec::new(), Plot::new("Density on the stair (1/m²)", "Horizontal speed (m/s)"));
    for (name, climbs) in [("up", true), ("down", false)] {
        // Fewer seeds would leave the two stairs with no density class in common.
        let (seeds, scene) = (trial.settings.seeds.max(5), stair_corridor(name, climbs).people(100));
        let runs = trial.times(seeds, &scene, |run| {
            let before = run.samples([13., 4., 15., 6.], &run.steady_time([15., 4., 15., 6.]));
            (
                mean(before.iter().map(|at| at.speed)),
                run.samples([16., 4., 19., 6.], &run.steady_time([17.5, 4., 17.5, 6.])),
            )
        })?;
        let what = format!("Mean speed in the 2 m before the stair {name} (m/s)");
        trial.finding.at_most(&what, [mean(runs.iter().map(|run| run.0))], QUEUE_SPEED);
        let samples: Vec<Sample> = runs.into_iter().flat_map(|run| run.1).collect();
        plot = plot.scatter(name, samples.iter().map(|at| [at.density, at.speed]));
        on_stair.push(samples);
    }
    let lead = |density: f64| {
        let [(up, ups), (down, downs)] = [0, 1].map(|way| class_speed(&on_stair[way], density));
        (ups.min(downs) >= FEWEST_SAMPLES).then_some(down - up)
    };
    let leads = (1..24).filter_map(|quarters| lead(f64::from(quarters) / 4.0));
    trial.finding.positive("Speed down less speed up, in each density class that both have (m/s)", leads);
    trial.finding.plot("diagram", plot);
    Ok(())
}

pub(super) fn corner(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let turn =
        plan().room(&[[0., 0.], [50., 0.], [50., 35.], [30., 35.], [30., 20.], [0., 20.]]).door([30., 35., 50., 35.]);
    let mut times = Vec::new();
    for (name, plan) in [("corner", turn), ("inner_edge", corridor(45., 20.)), ("outer_edge", corridor(85., 20.))] {
        let scene = Scene::new(name, &plan).group(|group| group.number(500).bounds(left_of(6.0))).fps(4.0);
        times.push(trial.mean(&scene, |run| run.duration())?);
    }
    trial.finding.positive("Time round the corner, less that of the short corridor (s)", [times[0] - times[1]]);
    trial.finding.positive("Time of the long corridor, less that round the corner (s)", [times[2] - times[0]]);
    trial.finding.note("Mean times: corner, short and long (s)", listed(&times));
    Ok(())
}
