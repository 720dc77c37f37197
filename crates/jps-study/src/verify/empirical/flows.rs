//! The flow through bottlenecks and over stairs.

use jps_core::Ages;
use jps_input::Faults;
use jps_report::plot::Plot;

use crate::verify::scene::{Scene, bottleneck, left_of, plan};
use crate::verify::trial::Trial;
use crate::verify::{curve, rises};

const WIDTHS: [f64; 7] = [0.6, 0.8, 1.0, 1.2, 1.6, 2.0, 2.5];
/// People per second and metre of width, over all the studies.
pub(super) const SPECIFIC_FLOW: f64 = 1.9;

/// Widths in metres and flows per second.
const STUDIES: [(&str, &[[f64; 2]]); 3] = [
    ("Kretz 2006", &[[0.6, 1.12], [0.7, 1.24], [0.8, 1.42], [0.9, 1.58], [1.0, 1.85], [1.2, 2.14]]),
    ("Seyfried 2009", &[[0.8, 1.29], [0.9, 1.67], [1.0, 1.90], [1.1, 2.12], [1.2, 2.36]]),
    (
        "Liddle 2009",
        &[[1.0, 1.83], [1.2, 2.31], [1.4, 2.71], [1.6, 2.84], [1.8, 3.55], [2.0, 3.55], [2.2, 4.06], [2.5, 5.12]],
    ),
];

pub(super) fn bottlenecks(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let mut flows = Vec::new();
    for width in WIDTHS {
        let scene = Scene::new(format!("width_{width}"), &bottleneck([8., 7.], width, 3.)).limit(600.0);
        let scene = scene.group(|group| group.number(160).bounds(left_of(-0.4))).free_speed(1.34);
        let flow = trial.mean(&scene, |run| run.flow([1.5, -2., 1.5, 2.], 9))?;
        let [low, high] = if width < 0.8 { [0.7, 1.4] } else { [0.8, 1.2].map(|share| share * SPECIFIC_FLOW * width) };
        trial.finding.within(&format!("Flow at {width} m (1/s)"), [flow], low, high);
        flows.push(flow);
    }
    trial.finding.positive("Rise of the flow from one width to the next (1/s)", rises(&flows[1..]));
    let bound = |share: f64| [0.8, 2.5].map(|width| [width, share * SPECIFIC_FLOW * width]);
    let plot = Plot::new("Width (m)", "Flow (1/s)").reference("1.9·b ± 20%", bound(0.8)).reference("", bound(1.2));
    let plot = STUDIES.iter().fold(plot, |plot, (study, flows)| plot.scatter(study, flows.iter().copied()));
    trial.finding.plot("flow", plot.line("Simulated", curve(WIDTHS, &flows)));
    Ok(())
}

/// A room of 10 m × 10 m, and from it a corridor 2 m wide with a stair from x = 15 to 20.
pub(in crate::verify) fn stair_corridor(name: &str, climbs: bool) -> Scene {
    let [first, last] = if climbs { [0., 2.9] } else { [2.9, 0.] };
    let ends = [[15., 5., first], [20., 5., last]];
    let plan = plan().rectangle([0., 0., 10., 10.]).at_height(first).door([10., 4., 10., 6.]);
    let plan = plan.rectangle([10., 4., 15., 6.]).at_height(first).door([15., 4., 15., 6.]);
    let plan = plan.rectangle([15., 4., 20., 6.]).rising(ends[usize::from(!climbs)], ends[usize::from(climbs)]);
    Scene::new(
        name,
        &plan.door([20., 4., 20., 6.]).rectangle([20., 4., 24., 6.]).at_height(last).door([24., 4., 24., 6.]),
    )
}

pub(super) fn stairs(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let mut flows = Vec::new();
    for (name, climbs) in [("up", true), ("down", false)] {
        let scene = stair_corridor(name, climbs).group(|group| group.number(150).ages(Ages::between(30., 50.)));
        let flow = trial.mean(&scene, |run| run.flow([17.5, 4., 17.5, 6.], 9) / 2.0)?;
        trial.finding.within(&format!("Flow {name} (1/(m·s))"), [flow], 0.7, 1.3);
        flows.push(flow);
    }
    trial.finding.positive("Flow down less flow up (1/(m·s))", rises(&flows));
    Ok(())
}
