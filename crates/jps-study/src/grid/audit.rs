//! Runs in which each single move is checked, by bookkeeping that shares nothing with the automaton's own.

use jps_grid::{Cell, Rules, Scenario, Simulation, Terrain, presets};
use jps_input::Fault;
use jps_report::map_in_parallel;

use super::SEEDS;

/// Runs to the end and calls `watch` after each step.
///
/// It fails if two people share a cell, someone enters an obstacle, jumps, cuts a corner against the rules or outruns
/// their speed, or the head count is wrong.
pub fn audited_run(scenario: Scenario, mut watch: impl FnMut(&Simulation)) -> Result<Simulation, Fault> {
    let mut simulation = Simulation::new(scenario.clone())?;
    let (rules, width) = (scenario.rules, scenario.width());
    let index = |cell: Cell| cell.y as usize * width as usize + cell.x as usize;
    let is_target = |cell: Cell| scenario.terrain_at(cell) == Terrain::Target;
    let is_obstacle = |x, y| scenario.terrain_at(Cell::new(x, y)) == Terrain::Obstacle;
    // Each person's cell, and how far they have walked.
    let mut people: Vec<(Cell, f64)> = scenario.people().iter().map(|person| (person.cell, 0.0)).collect();
    let mut is_taken = vec![false; scenario.terrain().len()];
    people.iter().for_each(|person| is_taken[index(person.0)] = true);
    let mut arrivals: Vec<Cell> = people.iter().map(|person| person.0).filter(|&cell| is_target(cell)).collect();
    let mut absorbed = 0;

    while simulation.end().is_none() {
        for cell in arrivals.drain(..).filter(|_| rules.is_absorbing) {
            is_taken[index(cell)] = false;
            absorbed += 1;
        }
        simulation.step();
        let broken = |what: &str| Err(Fault::failure(format!("in step {}, {what}", simulation.steps())));
        for made in simulation.moves() {
            let (from, to, (cell, walked)) = (made.from, made.to, &mut people[made.walker]);
            let (dx, dy) = (from.x.abs_diff(to.x), from.y.abs_diff(to.y));
            let dx = if rules.periodic_x { dx.min(width - dx) } else { dx };
            *walked += f64::from(dx + dy).sqrt();
            if *cell != from || dx.max(dy) != 1 || is_target(from) {
                return broken("someone jumped, or left a target");
            } else if is_obstacle(to.x, to.y)
                || (!rules.corner_cutting && (is_obstacle(from.x, to.y) || is_obstacle(to.x, from.y)))
            {
                return broken("someone entered an obstacle or cut a corner");
            } else if is_taken[index(to)] {
                return broken("two people shared a cell");
            } else if *walked > f64::from(simulation.steps()) * scenario.people()[made.walker].speed + 1e-6 {
                return broken("someone outran their speed");
            }
            (is_taken[index(from)], is_taken[index(to)], *cell) = (false, true, to);
            arrivals.extend(is_target(to).then_some(to));
        }
        if simulation.present().filter(|(k, walker)| people[*k].0 == walker.cell).count() + absorbed != people.len() {
            return broken("someone was lost");
        }
        watch(&simulation);
    }
    Ok(simulation)
}

/// A finished run, with each person's cells from first to last.
pub(super) struct Run {
    pub simulation: Simulation,
    pub paths: Vec<Vec<Cell>>,
}

impl Run {
    pub fn new(scenario: Scenario) -> Result<Self, Fault> {
        let mut paths: Vec<Vec<Cell>> = scenario.people().iter().map(|person| vec![person.cell]).collect();
        let simulation =
            audited_run(scenario, |now| now.moves().iter().for_each(|made| paths[made.walker].push(made.to)))?;
        Ok(Self { simulation, paths })
    }

    /// A preset with changed rules, for each of the seeds.
    pub fn each_seed(preset: &str, change: impl Fn(&mut Rules) + Sync) -> Result<Vec<Self>, Fault> {
        let run = |&seed: &u64| {
            let mut scenario = presets::build(preset, seed, 0.0)?;
            change(&mut scenario.rules);
            Self::new(scenario)
        };
        map_in_parallel(&Vec::from_iter(SEEDS), run).into_iter().collect()
    }

    /// Each person's arrival step, or infinity.
    pub fn arrivals(&self) -> impl Iterator<Item = f64> {
        self.simulation.walkers().iter().map(|walker| walker.arrival.map_or(f64::INFINITY, f64::from))
    }

    pub fn first(&self) -> f64 {
        self.arrivals().fold(f64::INFINITY, f64::min)
    }

    pub fn last(&self) -> f64 {
        self.arrivals().fold(0.0, f64::max)
    }

    pub fn remaining(&self) -> f64 {
        self.arrivals().filter(|step| step.is_infinite()).count() as f64
    }

    pub fn map(&self, name: &str) -> (String, jps_report::plot::Plot) {
        (name.into(), super::plots::map(&self.simulation, &self.paths))
    }
}
