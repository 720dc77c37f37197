//! A run: its state, its step and its end.

mod avoidance;
mod walking;

use jps_input::Fault;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde::Serialize;

use crate::grid::Graph;
use crate::rules::MAX_STEPS;
use crate::{Cell, Cost, Field, Measurement, Scenario, Terrain, Update};
use avoidance::Avoidance;
pub use avoidance::avoidance_cost;

/// As a cell's opening step: somebody stands there.
const TAKEN: u32 = u32::MAX;
const DEFAULT_STEPS: u32 = 100_000;
const DEFAULT_PERIODIC_STEPS: u32 = 1000;

/// Why a run has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum End {
    /// Everybody has arrived.
    Evacuated,
    /// Nobody can move any more.
    Stuck,
    /// The step limit is reached.
    TimeLimit,
    /// The caller stopped before any of those.
    Interrupted,
}

/// Somebody during a run. Walkers are in the order of [`Scenario::people`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Walker {
    /// Where they are, or the target where they left.
    pub cell: Cell,
    /// The step in which they entered a target; 0 if they started on one.
    pub arrival: Option<u32>,
    /// How far they have walked, in cells.
    pub distance: f64,
    /// How far they have come in +x, in cells, counting each lap of a periodic grid.
    pub advance: i64,
    /// The step of their last move, or 0.
    pub last_move: u32,
    speed: f64,
    credit: f64,
    delay: u32,
    /// The steps running in which no cell was better than theirs.
    stalled: u8,
    /// The directions in which the field falls from `cell`, as bits. Most steps then need not look at the field.
    downhill: u8,
}

/// One move to a neighbouring cell.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Move {
    /// The index among [`Simulation::walkers`].
    pub walker: usize,
    /// The cell that is left.
    pub from: Cell,
    /// The cell that is entered.
    pub to: Cell,
    pub(crate) direction: u8,
    /// The walker's distance afterwards.
    pub(crate) distance: f64,
}

/// A scenario in motion. One seed always gives the same run.
#[derive(Clone, Debug)]
pub struct Simulation {
    scenario: Scenario,
    graph: Graph,
    field: Field,
    avoidance: Option<Avoidance>,
    /// Per cell, the first step in which it may be entered.
    opens: Vec<u32>,
    /// The last step in which any cell opens again.
    last_opening: u32,
    /// The time gap in steps.
    gap: u32,
    walkers: Vec<Walker>,
    /// Whether each walker has a way to a target.
    has_way: Vec<bool>,
    /// The walkers who may still move.
    active: Vec<u32>,
    /// The walkers who have arrived in this step.
    arrivals: Vec<u32>,
    arrived: usize,
    moves: Vec<Move>,
    measurements: Vec<Measurement>,
    random: ChaCha8Rng,
    step: u32,
    /// Whether anyone in this step had a cell to go to, or was waiting to start.
    is_alive: bool,
}

fn check(scenario: &Scenario) -> Result<(), Fault> {
    let rules = &scenario.rules;
    rules.check()?;
    if rules.update == Update::Parallel
        && let Some(person) = scenario.people().iter().find(|person| person.speed > 1.0)
    {
        let fault = Fault::error(format!(
            "pedestrian {} has the speed {}, too fast for the parallel update",
            person.id, person.speed
        ));
        return Err(fault.help("it makes one move per step: give speeds of at most 1, with a shorter dt"));
    }
    let narrowest = 2.0 * rules.r_max.ceil() + 3.0;
    if rules.periodic_x && f64::from(scenario.width()) < narrowest {
        let help = format!("make it at least {narrowest} cells wide, so that nobody meets themselves");
        return Err(Fault::error("the grid is too narrow to be periodic").help(help));
    }
    Ok(())
}

impl Simulation {
    /// Computes the field, and stands everybody on their cell.
    pub fn new(scenario: Scenario) -> Result<Self, Fault> {
        check(&scenario)?;
        let (rules, terrain) = (scenario.rules, scenario.terrain());
        let graph = Graph::new(scenario.width() as usize, terrain, &rules);
        let field = Field::new(&scenario, &graph);
        let starts = || scenario.people().iter().map(|person| graph.index(person.cell));
        let has_way = if rules.cost == Cost::Euclidean && !rules.periodic_x {
            let is_reached = crate::field::reachable(terrain, &graph);
            starts().map(|index| is_reached[index]).collect()
        } else {
            starts().map(|index| field.values()[index].is_finite()).collect()
        };

        let mut opens = vec![0; terrain.len()];
        let mut avoidance = Avoidance::new(graph.width, terrain.len(), &rules);
        let (mut walkers, mut active, mut arrivals) = (Vec::new(), Vec::new(), Vec::new());
        for ((person, index), walker) in scenario.people().iter().zip(starts()).zip(0..) {
            let (cell, speed, delay) = (person.cell, person.speed, person.delay);
            let arrival = (terrain[index] == Terrain::Target).then_some(0);
            walkers.push(Walker {
                cell,
                arrival,
                distance: 0.0,
                advance: 0,
                last_move: 0,
                speed,
                credit: 0.0,
                delay,
                stalled: 0,
                downhill: walking::downhill(&graph, &field, &rules, cell),
            });
            opens[index] = TAKEN;
            avoidance.iter_mut().for_each(|avoidance| avoidance.stamp(cell, 1));
            if arrival.is_some() {
                arrivals.push(walker);
            } else if speed > 0.0 && field.values()[index].is_finite() {
                active.push(walker);
            }
        }
        Ok(Self {
            measurements: scenario.points().iter().map(|point| Measurement::new(*point, &scenario)).collect(),
            scenario,
            graph,
            field,
            avoidance,
            opens,
            last_opening: 0,
            gap: (rules.time_gap / rules.dt).round() as u32,
            walkers,
            has_way,
            is_alive: !active.is_empty(),
            active,
            arrived: arrivals.len(),
            arrivals,
            moves: Vec::new(),
            random: ChaCha8Rng::seed_from_u64(rules.seed),
            step: 0,
        })
    }

    /// Makes one step, even after the end.
    pub fn step(&mut self) {
        self.step = (self.step + 1).min(2 * MAX_STEPS);
        self.moves.clear();
        self.is_alive = false;
        self.absorb();
        let (step, is_absorbing) = (self.step, self.scenario.rules.is_absorbing);
        self.measurements.iter_mut().for_each(|point| point.note_who_is_inside(step, &self.walkers, is_absorbing));
        match self.scenario.rules.update {
            Update::Shuffled | Update::Ordered => self.walk_in_turn(),
            Update::Parallel => self.walk_at_once(),
        }
        self.measurements.iter_mut().for_each(|point| point.record(step, &self.walkers, &self.moves));
        if !self.arrivals.is_empty() {
            self.arrived += self.arrivals.len();
            self.active.retain(|&walker| self.walkers[walker as usize].arrival.is_none());
        }
    }

    /// Takes those who arrived in the last step off the grid, if targets absorb.
    fn absorb(&mut self) {
        for walker in self.arrivals.drain(..).filter(|_| self.scenario.rules.is_absorbing) {
            let cell = self.walkers[walker as usize].cell;
            self.opens[self.graph.index(cell)] = 0;
            self.avoidance.iter_mut().for_each(|avoidance| avoidance.stamp(cell, -1));
        }
    }

    /// Steps until the end.
    pub fn run(&mut self) -> End {
        loop {
            match self.end() {
                Some(end) => return end,
                None => self.step(),
            }
        }
    }

    /// Why the run is over, if it is.
    pub fn end(&self) -> Option<End> {
        if self.arrived == self.walkers.len() {
            Some(End::Evacuated)
        } else if !self.is_alive && self.last_opening <= self.step {
            Some(End::Stuck)
        } else {
            (self.step >= self.step_limit()).then_some(End::TimeLimit)
        }
    }

    /// The step after which the run ends in any case.
    pub fn step_limit(&self) -> u32 {
        let rules = &self.scenario.rules;
        rules.max_steps.unwrap_or_else(|| {
            let ends =
                self.scenario.points().iter().filter_map(|point| Some(point.duration?.saturating_add(point.delay)));
            if rules.periodic_x { ends.max().unwrap_or(DEFAULT_PERIODIC_STEPS).min(MAX_STEPS) } else { DEFAULT_STEPS }
        })
    }

    /// The scenario as it was at the start.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The cost field, without the avoidance cost.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The sum of everybody's avoidance cost on a cell, before it is weighted.
    pub fn avoidance_at(&self, cell: Cell) -> f64 {
        let is_on_grid = cell.x < self.scenario.width() && cell.y < self.scenario.height();
        self.avoidance.as_ref().filter(|_| is_on_grid).map_or(0.0, |avoidance| avoidance.sum(self.graph.index(cell)))
    }

    /// The number of steps made.
    pub fn steps(&self) -> u32 {
        self.step
    }

    /// Everybody, including those who have left.
    pub fn walkers(&self) -> &[Walker] {
        &self.walkers
    }

    /// Those who are on the grid, with their indices. People leave it in the step after their arrival.
    pub fn present(&self) -> impl Iterator<Item = (usize, &Walker)> {
        let is_absorbing = self.scenario.rules.is_absorbing;
        self.walkers.iter().enumerate().filter(move |(_, walker)| walker.is_present(self.step, is_absorbing))
    }

    /// How many have arrived.
    pub fn arrived(&self) -> usize {
        self.arrived
    }

    /// The moves of the last step, in order.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// What the measuring points have found so far.
    pub fn measurements(&self) -> &[Measurement] {
        &self.measurements
    }

    pub(crate) fn has_way(&self, walker: usize) -> bool {
        self.has_way[walker]
    }
}

impl Walker {
    pub(crate) fn is_present(&self, step: u32, is_absorbing: bool) -> bool {
        !is_absorbing || self.arrival.is_none_or(|arrival| arrival == step)
    }
}
