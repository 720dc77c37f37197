//! Doors, exits, and openings that are very wide or very narrow.

use jps_geometry::Sketch;
use jps_input::Faults;
use jps_report::plot::Plot;

use super::flows::SPECIFIC_FLOW;
use crate::verify::run::Run;
use crate::verify::scene::{Scene, bottleneck, inner_door, left_of, plan, room_with_door};
use crate::verify::trial::Trial;
use crate::verify::{curve, listed, mean, percentile, rises};

const ROOM: [f64; 2] = [8., 7.];
/// People per second and metre of a wide opening (Liao and others 2014).
const WIDE_FLOW: f64 = 2.3;
/// A line just behind an opening at x = 0.
const BEHIND: [f64; 4] = [0.1, -9., 0.1, 9.];

fn crowd(name: String, plan: &Sketch, people: usize) -> Scene {
    Scene::new(name, plan).group(|group| group.number(people).bounds(left_of(-0.4))).free_speed(1.34).limit(600.0)
}

/// A flow may be a quarter under the measured one, but only a tenth above it.
fn judge_flow(trial: &mut Trial<'_>, width: f64, flow: f64, specific: f64) {
    let measured = specific * width;
    trial.finding.within(&format!("Flow at {width} m (1/s)"), [flow], 0.75 * measured, 1.1 * measured);
}

pub(super) fn exits(trial: &mut Trial<'_>) -> Result<(), Faults> {
    for width in [0.8, 1.2, 2.0] {
        let flow =
            trial.mean(&crowd(format!("width_{width}"), &room_with_door(ROOM, width), 160), |run| run.outflow())?;
        judge_flow(trial, width, flow, SPECIFIC_FLOW);
    }
    Ok(())
}

pub(super) fn wide(trial: &mut Trial<'_>) -> Result<(), Faults> {
    for width in [2.4, 3.6, 5.0] {
        let scene = crowd(format!("width_{width}"), &bottleneck([10., 12.], width, 1.), 350);
        let flow = trial.mean(&scene, |run| run.flow(BEHIND, 9))?;
        judge_flow(trial, width, flow, WIDE_FLOW);
    }
    Ok(())
}

pub(super) fn doors(trial: &mut Trial<'_>) -> Result<(), Faults> {
    for width in [0.7, 0.9, 1.2] {
        let runs = trial.each(&crowd(format!("inner_{width}"), &inner_door(ROOM, width), 120), |run| {
            let samples = run.samples([-2., -1., -0.5, 1.], &run.steady_time(BEHIND));
            [run.flow(BEHIND, 9), percentile(samples.iter().map(|sample| sample.density), 0.8)]
        })?;
        let [flow, density] = [0, 1].map(|figure| mean(runs.iter().map(|run| run[figure])));
        let outwards =
            trial.mean(&crowd(format!("exit_{width}"), &room_with_door(ROOM, width), 120), |run| run.outflow())?;
        judge_flow(trial, width, flow, SPECIFIC_FLOW);
        trial.finding.within(&format!("Flow at {width} m as an exit, over that"), [outwards / flow], 0.92, 1.08);
        trial.finding.within(&format!("80th percentile of the density before {width} m (1/m²)"), [density], 2.5, 5.7);
    }
    Ok(())
}

/// A passage 1.1 m long from x = 0 on, whose corners at the entrance are cut off by `chamfer`.
fn entrance(width: f64, chamfer: f64) -> Sketch {
    let half = width / 2.0;
    let mut side =
        vec![[-6.7, 2.8], [0., 2.8], [0., half + chamfer], [chamfer, half], [1.1, half], [1.1, 2.8], [3., 2.8]];
    side.dedup();
    let outline: Vec<[f64; 2]> = side.iter().map(|&[x, y]| [x, -y]).chain(side.iter().rev().copied()).collect();
    plan().room(&outline).door([3., -2.8, 3., 2.8])
}

pub(super) fn narrow(trial: &mut Trial<'_>) -> Result<(), Faults> {
    const WIDTHS: [f64; 6] = [0.5, 0.6, 0.7, 0.8, 0.9, 1.0];
    const INSIDE: [f64; 4] = [0.5, -1., 0.5, 1.];
    let measure = |run: &Run<'_>| {
        let times: Vec<f64> = run.passages(INSIDE).iter().map(|passage| passage.1).collect();
        [run.flow(INSIDE, 0), rises(&times).fold(f64::NAN, f64::max), run.overrulings()]
    };
    let mut flows = [Vec::new(), Vec::new()];
    for (flows, (corners, chamfer)) in flows.iter_mut().zip([("square", 0.0), ("chamfered", 0.15)]) {
        for width in WIDTHS {
            let runs = trial.each(&crowd(format!("{corners}_{width}"), &entrance(width, chamfer), 75), measure)?;
            let [flow, pause, overrulings] = [0, 1, 2].map(|figure| mean(runs.iter().map(|run| run[figure])));
            flows.push(flow);
            if width == WIDTHS[0] {
                let finding = &mut trial.finding;
                finding.within(&format!("Flow at 0.5 m, {corners} (1/s)"), [flow], 0.85, 1.25);
                finding.at_most(&format!("Longest pause at 0.5 m, {corners} (s)"), [pause], 2.5);
                finding.at_most(&format!("Deadlock and detour corrections at 0.5 m, {corners}"), [overrulings], 1.0);
            }
        }
        trial.finding.positive(&format!("Rise of the flow from one width to the next, {corners} (1/s)"), rises(flows));
        trial.finding.note(format!("Flows from 0.5 to 1 m, {corners} (1/s)"), listed(flows));
    }
    let [square, chamfered] = flows;
    let gains = chamfered.iter().zip(&square).map(|(chamfered, square)| chamfered - square);
    trial.finding.at_least("Flow with chamfered corners, less that with square ones (1/s)", gains, 0.0);
    let plot = Plot::new("Width (m)", "Flow (1/s)").line("Square", curve(WIDTHS, &square));
    trial.finding.plot("flow", plot.line("Chamfered", curve(WIDTHS, &chamfered)));
    Ok(())
}
