//! All that a running simulation holds.

use jps_geometry::Point;
use jps_input::Fault;

use crate::behaviour::{self, Behaviour, Change, Context, Journeys, Motion, Outlook};
use crate::clock::Clock;
use crate::crowd::{Crowd, Serial};
use crate::movement::Movement;
use crate::neighbours::{Neighbours, World};
use crate::progress::Deadlocks;
use crate::project::Project;
use crate::record::Records;
use crate::routing::{Beliefs, Planner};
use crate::scene::{DoorChange, Scene};
use crate::steering::{self, Leavers, Pacing, SpeedLimits};

#[derive(Debug)]
pub(super) struct State {
    pub scene: Scene,
    pub clock: Clock,
    pub crowd: Crowd,
    pub neighbours: Neighbours,
    pub movement: Movement,
    pub leavers: Leavers,
    pub pacing: Option<Pacing>,
    pub speed_limits: SpeedLimits,
    pub planner: Planner,
    pub beliefs: Beliefs,
    pub deadlocks: Deadlocks,
    pub behaviours: Vec<Box<dyn Behaviour>>,
    pub journeys: Journeys,
    /// Who is taken out when the next step begins, and whether they have arrived.
    pub dismissed: Vec<(Serial, bool)>,
    /// Who has left by an exit or in a goal of the project in the last step.
    pub just_left: Vec<Serial>,
    pub casualties: Vec<Casualty>,
    pub records: Records,
    pub warnings: Vec<Fault>,
    pub pending: Pending,
    /// How many people a program has put into blocks of strangers since the crowd was last sorted.
    pub scattered: usize,
    /// The step before which a program last gave a command.
    pub last_command: i32,
    pub is_at_a_standstill: bool,
}

/// Somebody who was incapacitated in a lift. They ride on, and stop once they are out of it.
#[derive(Debug)]
pub(super) struct Casualty {
    pub serial: Serial,
    /// Where and when they were put down.
    pub landed: Option<(Point, f64)>,
}

/// Changes that are made, but that the neighbour lists and the routers have yet to follow.
#[derive(Debug, Default)]
pub(super) struct Pending {
    pub doors: Vec<DoorChange>,
    /// Everybody from this one on is new.
    pub first_newcomer: Option<Serial>,
    /// Those of them who enter at the speed of the people ahead, in order.
    pub walking_in: Vec<Serial>,
    /// Those whose motion is given.
    pub motions: Vec<(Serial, Motion)>,
}

impl State {
    /// With nobody in the building.
    pub fn new(project: &Project) -> Self {
        let scene = Scene::new(project);
        Self {
            clock: Clock::new(project.walking.step),
            crowd: Crowd::default(),
            neighbours: Neighbours::new(project.walking.periodic),
            movement: Movement::new(&scene, steering::steer),
            leavers: Leavers::new(&scene),
            pacing: Pacing::new(&scene),
            speed_limits: SpeedLimits::default(),
            planner: Planner::new(&scene),
            beliefs: Beliefs::new(),
            deadlocks: Deadlocks::default(),
            behaviours: behaviour::start(&scene),
            journeys: Journeys::default(),
            dismissed: Vec::new(),
            just_left: Vec::new(),
            casualties: Vec::new(),
            records: Records::new(project),
            warnings: Vec::new(),
            pending: Pending::default(),
            scattered: 0,
            last_command: 0,
            is_at_a_standstill: false,
            scene,
        }
    }

    pub fn world(&self) -> World<'_> {
        World { scene: &self.scene, crowd: &self.crowd, index: &self.neighbours.index, clock: &self.clock }
    }

    /// Makes a `call` to one behaviour, and returns the changes that it asks for.
    pub fn consult(
        &mut self,
        behaviour: usize,
        call: impl FnOnce(&mut dyn Behaviour, &mut Context<'_>),
    ) -> Vec<Change> {
        let world = World { scene: &self.scene, crowd: &self.crowd, index: &self.neighbours.index, clock: &self.clock };
        let mut changes = Vec::new();
        let mut context = Context {
            world,
            beliefs: &mut self.beliefs,
            planner: &mut self.planner,
            changes: &mut changes,
            warnings: &mut self.warnings,
        };
        call(&mut *self.behaviours[behaviour], &mut context);
        changes
    }

    /// What is still to come from all behaviours.
    pub fn outlook(&self) -> Outlook {
        self.behaviours.iter().map(|behaviour| behaviour.outlook(&self.world())).fold(Outlook::default(), Outlook::and)
    }

    /// Shows others the present state of some blocks.
    pub fn publish(&mut self, blocks: impl IntoIterator<Item = usize>) {
        self.movement.publish(&self.scene, &self.crowd, blocks);
    }

    pub fn renew_neighbours(&mut self) {
        if self.neighbours.sorts_at_next_renewal() {
            self.movement.free_spare_snapshot();
        }
        let has_sorted = self.neighbours.renew(&mut self.crowd);
        if has_sorted {
            self.scattered = 0;
            self.movement.publish_all(&self.scene, &mut self.crowd);
        }
    }
}
