//! A run as the page shows it.

use jps_grid::{Measurement, Scenario, Simulation};
use serde_json::{Value, json};

/// A series is shown as at most this many means.
const MAX_SAMPLES: usize = 120;
/// Charts show this many measuring points, and this many people with an age.
const MAX_SERIES: usize = 6;
const MAX_AGES: usize = 2000;
/// The level of an infinite cost.
const NO_WAY: u8 = 255;

/// Time, density, speed and flow.
fn series(simulation: &Simulation, found: &Measurement) -> Value {
    let rules = &simulation.scenario().rules;
    let windows = found.series.chunks(found.series.len().div_ceil(MAX_SAMPLES).max(1));
    let means =
        windows.map(|window| (rules.seconds(window[window.len() / 2].step), found.over(window).physical(rules)));
    means.map(|(time, figures)| json!([time, figures.density, figures.speed, figures.flow])).collect()
}

/// The state after some steps, in which `trails` were walked: x and y before and after each move.
pub(crate) fn state(simulation: &Simulation, trails: &[u32]) -> impl serde::Serialize + use<> {
    #[derive(serde::Serialize)]
    struct State {
        /// x and y of everybody. They bypass `Value`, which is slow for so many numbers.
        people: Vec<u32>,
        trails: Vec<u32>,
        #[serde(flatten)]
        rest: Value,
    }
    let (scenario, rules) = (simulation.scenario(), &simulation.scenario().rules);
    let walks = scenario.people().iter().zip(simulation.walkers()).filter_map(|(person, walker)| {
        let time = rules.seconds(walker.arrival.filter(|&step| step > 0)?);
        Some([person.age?, time, walker.distance * rules.cell_size / time])
    });
    let warnings = simulation.end().map(|_| simulation.summary().warnings(rules.periodic_x));
    let rest = json!({
        "step": simulation.steps(),
        "time": rules.seconds(simulation.steps()),
        "agents": simulation.walkers().len(),
        "arrived": simulation.arrived(),
        "end": simulation.end(),
        "warnings": warnings.iter().flatten().map(|warning| warning.message()).collect::<Vec<_>>(),
        "points": simulation.point_results(),
        "series": simulation.measurements().iter().take(MAX_SERIES).map(|found| series(simulation, found)).collect::<Value>(),
        "ages": walks.take(MAX_AGES).collect::<Vec<_>>(),
    });
    let people = simulation.present().flat_map(|(_, walker)| [walker.cell.x, walker.cell.y]).collect();
    State { people, trails: trails.to_vec(), rest }
}

/// The greatest finite cost, in cells.
pub(crate) fn highest_cost(simulation: &Simulation) -> f64 {
    simulation.field().values().iter().copied().filter(|cost| cost.is_finite()).fold(0.0, f64::max)
}

/// A byte for each cell, from 0 on a target to 254 at the highest cost.
pub(crate) fn cost_levels(simulation: &Simulation) -> Vec<u8> {
    let scale = f64::from(NO_WAY - 1) / highest_cost(simulation).max(1.0);
    simulation
        .field()
        .values()
        .iter()
        .map(|&cost| if cost.is_finite() { (cost * scale) as u8 } else { NO_WAY })
        .collect()
}

/// The lowest and the highest free speed in m/s, if there is anybody.
pub(crate) fn speeds(scenario: &Scenario) -> Option<[f64; 2]> {
    let all = || scenario.people().iter().map(|person| scenario.rules.metres_per_second(person.speed));
    Some([all().reduce(f64::min)?, all().reduce(f64::max)?])
}
