//! What a run has come to.

use jps_input::Fault;
use serde::Serialize;

use crate::{Cell, End, Figures, Simulation, Terrain};

/// A warning names this many people, and counts the rest.
const PEOPLE_NAMED: usize = 10;

/// The result of a run. It serialises as the summary file. Times are in seconds, and lengths in metres.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The seed.
    pub seed: u64,
    /// The steps made.
    pub steps: u32,
    /// Their duration.
    pub simulated_time: f64,
    /// How many people there were.
    pub agents: usize,
    /// How many have reached a target.
    pub evacuated: usize,
    /// How many have not.
    pub remaining: usize,
    /// Why the run ended.
    pub end: End,
    /// When the last one arrived, unless anyone remains.
    pub evacuation_time: Option<f64>,
    /// Those who will never arrive.
    pub stuck: Vec<Stuck>,
    /// Each measuring point's means.
    pub measuring_points: Vec<PointResult>,
    /// Everybody, in the scenario's order.
    pub people: Vec<PersonResult>,
}

/// Somebody who will never arrive.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Stuck {
    /// Their id.
    pub id: u64,
    /// Where they stand, as in the trajectory.
    pub x: f64,
    /// Where they stand, as in the trajectory.
    pub y: f64,
    /// Always 0.
    pub z: f64,
    /// Where they stand on the grid.
    pub cell: Cell,
    /// The time of their last move.
    pub since: f64,
    /// Why, in words.
    pub cause: &'static str,
}

/// One person's walk.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PersonResult {
    /// Their id.
    pub id: u64,
    /// Their age, if the scenario has it.
    pub age: Option<f64>,
    /// Their free speed in m/s.
    pub speed: f64,
    /// The step in which they entered a target.
    pub arrival_step: Option<u32>,
    /// The time at that step's end.
    pub arrival_time: Option<f64>,
    /// That target, or where they are now.
    pub cell: Cell,
    /// How far they have walked.
    pub distance: f64,
}

/// One measuring point's means.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PointResult {
    /// Its id.
    pub id: u64,
    /// The steps in which it was active.
    pub steps: usize,
    /// In cells and steps.
    #[serde(flatten)]
    pub grid: Figures,
    /// In metres and seconds.
    pub physical: Figures,
    /// How many crossed it from left to right.
    pub transits: usize,
}

impl Simulation {
    /// The result so far.
    pub fn summary(&self) -> Summary {
        let (rules, agents, evacuated) = (&self.scenario().rules, self.walkers().len(), self.arrived());
        let last_arrival = self.walkers().iter().try_fold(0, |last, walker| Some(walker.arrival?.max(last)));
        let people = self.scenario().people().iter().zip(self.walkers()).map(|(person, walker)| PersonResult {
            id: person.id,
            age: person.age,
            speed: rules.metres_per_second(person.speed),
            arrival_step: walker.arrival,
            arrival_time: walker.arrival.map(|step| rules.seconds(step)),
            cell: walker.cell,
            distance: walker.distance * rules.cell_size,
        });
        Summary {
            seed: rules.seed,
            steps: self.steps(),
            simulated_time: rules.seconds(self.steps()),
            agents,
            evacuated,
            remaining: agents - evacuated,
            end: self.end().unwrap_or(End::Interrupted),
            evacuation_time: last_arrival.map(|step| rules.seconds(step)),
            stuck: self.stuck(),
            measuring_points: self.point_results(),
            people: people.collect(),
        }
    }

    /// Each measuring point's means so far.
    pub fn point_results(&self) -> Vec<PointResult> {
        let results = self.measurements().iter().map(|found| {
            let (id, steps, grid, transits) = (found.point.id, found.series.len(), found.total(), found.transits.len());
            PointResult { id, steps, grid, physical: grid.physical(&self.scenario().rules), transits }
        });
        results.collect()
    }

    fn stuck(&self) -> Vec<Stuck> {
        let (scenario, is_still) = (self.scenario(), self.end() == Some(End::Stuck));
        let has_target = scenario.rules.periodic_x || scenario.terrain().contains(&Terrain::Target);
        let people = scenario.people().iter().zip(self.walkers()).enumerate();
        let stuck = people.filter_map(|(index, (person, walker))| {
            let cause = match () {
                () if walker.arrival.is_some() => return None,
                () if !has_target => "there is no target",
                () if !self.has_way(index) => "there is no way to a target",
                () if person.speed == 0.0 => "the speed is 0",
                () if !self.leads_on(walker.cell) => "an obstacle is in the way, and the field does not lead round it",
                () if is_still => "the way is blocked by people who stay",
                () => return None,
            };
            let ([x, y], since) = (scenario.centre(walker.cell), scenario.rules.seconds(walker.last_move));
            Some(Stuck { id: person.id, x, y, z: 0.0, cell: walker.cell, since, cause })
        });
        stuck.collect()
    }
}

impl Summary {
    /// A warning for each cause of being stuck, which names the people, and one for the step limit.
    pub fn warnings(&self, is_periodic: bool) -> Vec<Fault> {
        let mut stuck: Vec<&Stuck> = self.stuck.iter().collect();
        stuck.sort_by_key(|stuck| stuck.cause);
        let warnings = stuck.chunk_by(|a, b| a.cause == b.cause).map(|group| {
            let mut names: Vec<_> =
                group.iter().take(PEOPLE_NAMED).map(|one| format!("{} at {}", one.id, one.cell)).collect();
            names.extend((group.len() > PEOPLE_NAMED).then(|| format!("and {} more", group.len() - PEOPLE_NAMED)));
            let (count, cause, names) = (group.len(), group[0].cause, names.join(", "));
            Fault::warning(format!("{count} of {} cannot arrive, since {cause}: pedestrian {names}", self.agents))
        });
        let at_limit = (self.end == End::TimeLimit && !is_periodic).then(|| {
            let message =
                format!("{} of {} have not arrived at the limit of {} steps", self.remaining, self.agents, self.steps);
            Fault::warning(message).help("raise max_steps")
        });
        warnings.chain(at_limit).collect()
    }
}
