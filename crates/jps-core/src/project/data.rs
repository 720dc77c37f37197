//! The project as a whole.

use std::path::PathBuf;
use std::sync::Arc;

use jps_geometry::{Building, DoorIndex, Polygon, SubroomIndex};
use jps_input::{Fault, Faults, list};

use super::doors::{DoorRule, DoorState, Event, WordOfMouth};
use super::goals::{Goal, GoalIndex, Hline, Role};
use super::output::Output;
use super::people::{Group, Source};
use super::terrain::Terrain;
use super::walking::Walking;

/// Everything that a simulation needs, checked. It comes from [`Project::builder`] or from [`Project::load`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Project {
    /// The seed of all random numbers.
    pub seed: u64,
    /// The simulated time in seconds at which the run ends, whoever is left.
    pub max_sim_time: f64,
    /// The number of threads that the file asks for. A simulation uses the rayon pool that it is called in.
    pub threads: Option<usize>,
    /// What the file asks to be written.
    pub output: Output,
    pub(crate) geometry_file: Option<PathBuf>,
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) building: Arc<Building>,
    /// One per subroom of the building.
    pub(crate) terrain: Arc<[Terrain]>,
    pub(crate) walking: Walking,
    pub(crate) groups: Vec<Group>,
    pub(crate) sources: Vec<Source>,
    pub(crate) goals: Vec<Goal>,
    pub(crate) hlines: Vec<Hline>,
    /// One per door of the building.
    pub(crate) door_rules: Vec<DoorRule>,
    /// Sorted by time.
    pub(crate) events: Vec<Event>,
    /// How news of doors spreads, or `None` if everybody knows at once.
    pub(crate) word_of_mouth: Option<WordOfMouth>,
    pub(crate) warnings: Faults,
}

impl Project {
    /// The geometry.
    pub fn building(&self) -> &Building {
        &self.building
    }

    /// What was odd in the project, but not wrong.
    pub fn warnings(&self) -> &[Fault] {
        &self.warnings
    }

    /// The files that were read.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    /// The time step in seconds.
    pub fn step_size(&self) -> f64 {
        self.walking.step
    }

    /// The x at which a periodic corridor begins and ends.
    pub fn periodic(&self) -> Option<(f64, f64)> {
        self.walking.periodic.0
    }

    /// The operational model's name, as project files spell it.
    pub fn model_name(&self) -> &'static str {
        self.walking.model.kind.name
    }

    /// What the design preset assumes, a line each. Without that preset there are none.
    pub fn assumptions(&self) -> Vec<String> {
        let Some(design) = &self.walking.design else { return Vec::new() };
        let mut shares: Vec<f64> =
            self.groups.iter().map(|group| 100.0 * group.parameters.escalator_standing).collect();
        shares.sort_by(f64::total_cmp);
        shares.dedup();
        let mut lines = design.describe();
        lines.push(format!("{}% stand on escalators (escalator_standing)", list(shares)));
        lines
    }

    /// The id and outline of each goal and waiting area.
    pub fn goals(&self) -> impl Iterator<Item = (i64, &Polygon)> {
        self.destinations().iter().map(|goal| (goal.id, &goal.polygon))
    }

    /// The doors that are closed at the start.
    pub fn closed_doors(&self) -> impl Iterator<Item = DoorIndex> {
        self.building.door_indices().filter(|door| self.door_rules[door.0 as usize].state != DoorState::Open)
    }

    /// The goals without those of stages, which come last.
    pub(crate) fn destinations(&self) -> &[Goal] {
        &self.goals[..self.goals.partition_point(|goal| goal.role == Role::Destination)]
    }

    #[inline]
    pub(crate) fn goal(&self, goal: GoalIndex) -> &Goal {
        &self.goals[goal.get()]
    }

    #[inline]
    pub(crate) fn terrain(&self, subroom: SubroomIndex) -> &Terrain {
        &self.terrain[subroom.0 as usize]
    }
}
