//! Tests with crowds.

use jps_core::Interaction::{People, Walls};
use jps_core::{Ellipse, ExitStrategy, ModelBuilder, ModelKind, Normal, Router};
use jps_geometry::{Bounds, Point, SubroomId};
use jps_input::Faults;
use jps_report::classic_series;
use jps_report::plot::Plot;
use statrs::distribution::{ChiSquared, ContinuousCDF};

use crate::verify::run::{Run, area};
use crate::verify::scene::{Scene, bottleneck, plan, strip};
use crate::verify::trial::Trial;
use crate::verify::{curve, listed, mean, rises};

/// Widths in metres, and the flows per second that the guide's test expects.
const REFERENCE_FLOWS: [[f64; 2]; 7] =
    [[1.0, 2.025], [1.2, 2.194], [1.4, 2.532], [1.6, 3.115], [2.0, 3.910], [2.2, 4.524], [2.5, 5.547]];

/// The parameters with which the classic program runs test 13.
fn classic_gompertz() -> ModelBuilder {
    let model = ModelBuilder::classic(ModelKind::named("gompertz").expect("it is one of the classic models"));
    let people = model.parameters().speed(Normal::exactly(1.34)).bmin(Normal::exactly(0.4)).atau(Normal::exactly(0.23));
    let model =
        model.step_size(0.001).exit_strategy(ExitStrategy::FootOrMiddle).ellipse(Ellipse::Swaying).people(people);
    let model = model.set(People, "nu", 0.5).set(People, "b", 0.06).set(People, "c", 3.45);
    model.set(Walls, "nu", 5.0).set(Walls, "b", 0.4).set(Walls, "c", 10.0)
}

pub(super) fn choice_of_exit(trial: &mut Trial<'_>) -> Result<(), Faults> {
    const DOORS: [[f64; 4]; 2] = [[1., 26., 2., 26.], [18., 1., 18., 2.]];
    let corridor = [[0., 26.], [18., 26.], [18., 0.], [20., 0.], [20., 28.], [0., 28.]];
    let plan = plan().rectangle([0., 0., 18., 26.]).door(DOORS[0]).door(DOORS[1]);
    let plan = plan.room(&corridor).of_class("floor").door([3., 28., 5., 28.]);
    let upper = Bounds { min: Point::new(f64::NEG_INFINITY, 23.), max: Point::new(17., 25.) };
    let lower = Bounds { min: Point::new(9., f64::NEG_INFINITY), max: Point::new(17., 9.) };
    let global = Router::named("global_shortest")?;
    let local = Router::named("local_shortest")?;
    let scene = Scene::new("groups", &plan).group(|group| group.number(3).bounds(upper).router(global));
    let scene = scene.group(|group| group.number(3).bounds(lower).router(local));
    let by_own_door = |run: &Run<'_>| {
        let count = |door, ids: [u64; 3]| run.passages(door).iter().filter(|passage| ids.contains(&passage.0)).count();
        (count(DOORS[0], [1, 2, 3]) + count(DOORS[1], [4, 5, 6])) as f64
    };
    let counts = trial.each(&scene, by_own_door)?;
    trial.finding.equal("People who take their router's door", counts, 6.0);
    for router in ["global_shortest", "quickest"] {
        let named = Router::named(router)?;
        let scene = Scene::new(router, &plan).group(|group| group.number(100).router(named));
        let counts = trial.each(&scene.exact_speed(1.0).shown(), |run| run.passages(DOORS[1]).len() as f64)?;
        trial.finding.equal(&format!("People who take the door far from the exit, with {router}"), counts, 0.0);
    }
    Ok(())
}

pub(super) fn subrooms(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let rooms = plan().rectangle([0., 0., 6., 6.]).door([6., 2.4, 6., 3.6]).rectangle([6., 0., 10., 6.]);
    let rooms = rooms.door([7., 6., 8.5, 6.]).rectangle([6., 6., 10., 10.]).door([10., 8., 10., 9.5]);
    let mut times = Vec::new();
    for (name, plan) in [("rooms", rooms.clone()), ("subrooms", rooms.as_one_room())] {
        let scene = Scene::new(name, &plan).group(|group| group.number(30).subroom(SubroomId(0)));
        times.push(mean(trial.times(10, &scene, |run| run.duration())?));
    }
    trial.finding.note("Mean times as rooms and as subrooms (s)", listed(&times));
    trial.finding.within("Difference of the mean times (s)", rises(&times), -0.5, 0.5);
    Ok(())
}

pub(super) fn bottleneck_flow(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let (mut flows, mut classic) = (Vec::new(), Vec::new());
    for [width, _] in REFERENCE_FLOWS {
        let scene = Scene::new(format!("width_{width}"), &bottleneck([10., 4.], width, 2.));
        let flow = |run: &Run<'_>| run.flow([1., -2., 1., 2.], 0);
        let start = strip(-6., f64::INFINITY);
        flows.push(mean(trial.times(
            10,
            &scene.clone().group(|group| group.number(60).bounds(start)).free_speed(1.34),
            flow,
        )?));
        if trial.settings.is_rough {
            continue;
        }
        let router = Router::named("global_shortest")?;
        let scene = scene.variant("classic").model(classic_gompertz());
        let scene = scene.group(|group| group.number(60).bounds(start).router(router));
        classic.push(mean(trial.times(3, &scene, flow)?));
    }
    let shares = |flows: &[f64]| flows.iter().zip(REFERENCE_FLOWS).map(|(flow, [_, wanted])| flow / wanted).collect();
    let (own_shares, classic_shares): (Vec<f64>, Vec<f64>) = (shares(&flows), shares(&classic));
    let finding = &mut trial.finding;
    finding.within("Flow over the reference flow", own_shares, 0.75, 1.25);
    finding.positive("Rise of the flow from one width to the next (1/s)", rises(&flows));
    finding.note("Flows with the preset (1/s)", listed(&flows));
    finding.note("Flows with the classic parameters of model 2, not judged (1/s)", listed(&classic));
    finding.note("Those over the reference flows", listed(&classic_shares));
    let distance = |flows: &[f64]| {
        flows.iter().zip(REFERENCE_FLOWS).map(|(flow, [_, wanted])| (flow - wanted).powi(2)).sum::<f64>().sqrt()
    };
    let distances = [distance(&flows), distance(&classic), distance(&REFERENCE_FLOWS.map(|[width, _]| 1.9 * width))];
    let name = "The guide's distance to the reference, meant to be 0.5 at most, for preset, classic and measured 1.9·b";
    finding.note(name, listed(&distances));
    let widths = REFERENCE_FLOWS.map(|[width, _]| width);
    let plot = Plot::new("Width (m)", "Flow (1/s)").reference("Reference", REFERENCE_FLOWS);
    finding
        .plot("flow", plot.line("Preset", curve(widths, &flows)).line("Classic parameters", curve(widths, &classic)));
    Ok(())
}

/// The chance that χ² with 9 degrees of freedom exceeds `x`.
fn p_value(x: f64) -> f64 {
    ChiSquared::new(9.0).map_or(f64::NAN, |distribution| distribution.sf(x))
}

pub(super) fn placement(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let plan = plan().rectangle([0., 0., 100., 100.]).door([100., 49., 100., 51.]);
    let scene = Scene::new("hall", &plan).people(2000).lasting(0.0);
    let runs = trial.times(1000, &scene, |run| {
        let count = |strip| classic_series(&run.tracks, &area(strip))[0].density * 1000.0;
        let strips = |axis| {
            (0..10)
                .map(|k| 10.0 * f64::from(k))
                .map(move |at| [[at, 0., at + 10., 100.], [0., at, 100., at + 10.]][axis])
        };
        [0, 1].map(|axis: usize| p_value(strips(axis).map(|strip| (count(strip) - 200.0).powi(2) / 200.0).sum()))
    })?;
    let mut plot = Plot::new("p-value", "Seeds");
    for (axis, name) in ["x", "y"].into_iter().enumerate() {
        let values: Vec<f64> = runs.iter().map(|run| run[axis]).collect();
        plot = plot.histogram(name, &values, 20);
        trial.finding.at_least(&format!("Mean p-value of the χ² test along {name}"), [mean(values)], 0.1);
    }
    trial.finding.plot("p_values", plot);
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn p_values_are_those_of_the_tables() {
        for (x, p) in [(4.168, 0.9), (8.343, 0.5), (16.919, 0.05)] {
            assert!((super::p_value(x) - p).abs() < 1e-4, "{x}");
        }
    }
}
