//! Person-updates per second on one thread, and the time and memory of a grid of 5,000 × 5,000.
//!
//! `cargo bench --bench steps`

use std::time::Instant;

use jps_grid::{Cell, Cost, Fault, Person, Rules, Scenario, Simulation, Terrain, presets};

/// Runs to the end, and returns the person-updates and the seconds that they took.
fn timed(simulation: &mut Simulation) -> (f64, f64) {
    let (start, mut updates) = (Instant::now(), 0);
    while simulation.end().is_none() {
        updates += simulation.walkers().len() - simulation.arrived();
        simulation.step();
    }
    (updates as f64, start.elapsed().as_secs_f64())
}

fn show(what: &str, (updates, seconds): (f64, f64)) {
    println!(
        "{what}: {:.0} million updates in {seconds:.1} s, {:.1} million per second",
        updates / 1e6,
        updates / seconds / 1e6
    );
}

/// A square hall with pillars, a target in the middle of one wall, and a person on every `spacing`th cell each way.
fn hall(side: u32, spacing: usize, cost: Cost, r_max: f64) -> Result<Scenario, Fault> {
    let mut scenario = Scenario::new(side.into(), side.into())?;
    scenario.rules = Rules::physical();
    (scenario.rules.cost, scenario.rules.r_max, scenario.rules.max_steps) = (cost, r_max, Some(200));
    let lattice = |from, step| {
        (from..side).step_by(step).flat_map(move |y| (from..side).step_by(step).map(move |x| Cell::new(x, y)))
    };
    lattice(11, 20).try_for_each(|cell| scenario.set_terrain(cell, Terrain::Obstacle))?;
    scenario.set_terrain(Cell::new(side - 1, side / 2), Terrain::Target)?;
    lattice(0, spacing).zip(1..).try_for_each(|(cell, id)| scenario.add_person(Person::new(id, cell, 0.33)))?;
    Ok(scenario)
}

fn main() -> Result<(), Fault> {
    let mut total = (0.0, 0.0);
    for density in [0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0] {
        let (updates, seconds) = timed(&mut Simulation::new(presets::build("rimea4", 0, density)?)?);
        total = (total.0 + updates, total.1 + seconds);
    }
    show("RiMEA 4, seven densities", total);
    show("Hall, 40,000 people", timed(&mut Simulation::new(hall(400, 2, Cost::Dijkstra, 0.0)?)?));
    show("The same with r_max 2", timed(&mut Simulation::new(hall(400, 2, Cost::Dijkstra, 2.0)?)?));
    for cost in [Cost::Euclidean, Cost::FastMarching, Cost::Dijkstra] {
        let start = Instant::now();
        let mut simulation = Simulation::new(hall(5000, 10, cost, 0.0)?)?;
        println!("5,000 × 5,000, {cost:?}: set up in {:.1?}", start.elapsed());
        if cost == Cost::Dijkstra {
            show("5,000 × 5,000, 250,000 people", timed(&mut simulation));
        }
    }
    // Only Linux tells.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status
        .lines()
        .filter_map(|line| line.strip_prefix("VmHWM:"))
        .for_each(|peak| println!("Peak memory: {}", peak.trim()));
    Ok(())
}
