//! The stage Route: which door or goal comes next. Routers decide when something changes, not at every step.

mod cognitive;
mod costs;
mod decision;
mod hlines;
mod map;
mod queues;
mod quickest;
mod shortest;
mod travel_time;

use std::collections::HashMap;

use jps_geometry::DoorIndex;

pub(crate) use cognitive::Sensors;
use costs::{Metric, Tables};
use decision::{Candidate, Decision, least};
pub(crate) use map::{Course, Map, Passage};
use queues::Queues;

use crate::clock::Clock;
use crate::crowd::{Awaited, Crowd, Person, Serial, Slot, Target};
use crate::movement::Notice;
use crate::neighbours::Grid;
use crate::project::DoorState;
use crate::scenario::{Knowledge, waiting_spot};
use crate::scene::Scene;
use crate::steering;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Router {
    GlobalShortest,
    LocalShortest,
    Quickest,
    CognitiveMap(Sensors),
    WalkingShortest,
    NearestStair,
    /// With the seconds between two looks at all queues.
    WalkingQuickest {
        interval: f64,
    },
}

impl Router {
    pub fn name(&self) -> &'static str {
        match self {
            Self::GlobalShortest => "global_shortest",
            Self::LocalShortest => "local_shortest",
            Self::Quickest => "quickest",
            Self::CognitiveMap(_) => "cognitive_map",
            Self::WalkingShortest => "ff_global_shortest",
            Self::NearestStair => "ff_local_shortest",
            Self::WalkingQuickest { .. } => "ff_quickest",
        }
    }

    fn choose(
        self,
        decision: &mut Decision<'_>,
        memories: &mut HashMap<Serial, cognitive::Memory>,
    ) -> Option<DoorIndex> {
        match self {
            Self::GlobalShortest => shortest::global(decision),
            Self::LocalShortest => shortest::local(decision),
            Self::Quickest => quickest::choose(decision),
            Self::CognitiveMap(sensors) => {
                cognitive::choose(decision, sensors, memories.entry(decision.person.serial).or_default())
            }
            Self::WalkingShortest => shortest::walking(decision),
            Self::NearestStair => shortest::nearest_stair(decision),
            Self::WalkingQuickest { .. } => travel_time::choose(decision),
        }
    }

    pub fn uses_floor_field(&self) -> bool {
        self.name().starts_with("ff_")
    }

    pub fn knows_hlines(&self) -> bool {
        matches!(self, Self::GlobalShortest | Self::LocalShortest | Self::Quickest)
    }

    fn watches_queues(&self) -> bool {
        matches!(
            self,
            Self::Quickest | Self::WalkingQuickest { .. } | Self::CognitiveMap(Sensors { avoids_jams: true, .. })
        )
    }

    /// Whether it is time for somebody to think again, though nothing has happened to them.
    fn is_due(self, person: &Person, patience: f64, clock: &Clock) -> bool {
        let waited = clock.since(person.decided);
        match self {
            Self::Quickest => f64::from(person.track.jammed) > patience,
            Self::CognitiveMap(_) => waited >= 30.0,
            // A tenth of the people think in each second, which keeps a crowd from swinging as one.
            Self::WalkingQuickest { .. } => waited >= 1.0 && clock.now() as u32 % 10 == person.serial.0 % 10,
            _ => false,
        }
    }
}

/// Why somebody's route is looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// They are new, have entered a subroom, or have a new goal.
    NewPlace,
    /// They have heard of a door, or find no way to their target.
    News,
    /// Their router's time has come.
    Time,
    /// They are at their Hline.
    AtHline,
}

#[derive(Debug)]
pub(crate) struct Routing {
    /// Who is to decide at the start of the next step.
    due: Vec<(Serial, Cause)>,
    tables: Tables,
    queues: Queues,
    hlines: hlines::Hlines,
    memories: HashMap<Serial, cognitive::Memory>,
    queues_counted: i32,
}

impl Routing {
    pub fn new(scene: &Scene) -> Self {
        let (tables, queues, memories) = Default::default();
        Self { due: Vec::new(), tables, queues, hlines: hlines::Hlines::new(scene), memories, queues_counted: 0 }
    }

    pub fn ask(&mut self, serial: Serial, cause: Cause) {
        self.due.push((serial, cause));
    }

    /// What everybody knows of the doors has changed.
    pub fn doors_announced(&mut self, crowd: &Crowd) {
        self.tables.forget(|_| true);
        self.due.extend(crowd.slots().map(|slot| (crowd.person(slot).serial, Cause::News)));
    }

    pub fn forget(&mut self, serial: Serial) {
        self.memories.remove(&serial);
    }

    /// Looks at the queues, and at whose time to think has come.
    pub fn review(&mut self, scene: &Scene, crowd: &Crowd, clock: &Clock) {
        let routers = || scene.project.groups.iter().map(|group| group.routing.router);
        if routers().any(|router| router.watches_queues()) {
            self.queues.observe(scene, crowd, clock.step());
        } else if scene.project.hlines.is_empty() && routers().all(|router| !matches!(router, Router::CognitiveMap(_)))
        {
            return;
        }
        if routers().any(|router| matches!(router, Router::WalkingQuickest { interval } if clock.since(self.queues_counted) >= interval)) {
            self.tables.forget(|metric| metric == Metric::WithQueues);
            self.queues_counted = clock.step();
        }
        for slot in crowd.slots() {
            let (person, position) = (crowd.person(slot), crowd.position(slot));
            let group = scene.group(person);
            if group.routing.router.is_due(person, group.patience, clock) && person.target.door().is_some() {
                self.due.push((person.serial, Cause::Time));
            } else if let Target::Hline(hline, door) = person.target {
                // A crowd can carry somebody past their Hline without touching it.
                let is_past = self.hlines.next(scene, person.subroom, (hline, door), Some(position)).is_some();
                self.due.extend(is_past.then_some((person.serial, Cause::AtHline)));
            }
        }
    }

    /// Gives everybody who is due their target and steers them to it. Returns who is in their goal already.
    pub fn choose_targets(
        &mut self,
        scene: &Scene,
        crowd: &mut Crowd,
        grid: &Grid,
        knowledge: &Knowledge,
        clock: &Clock,
    ) -> Vec<(Slot, Notice)> {
        let mut notices = Vec::new();
        for (serial, cause) in std::mem::take(&mut self.due) {
            let Some(slot) = crowd.slot_of(serial) else { continue };
            let (mut walker, mut person) = (crowd.walker(slot), *crowd.person(slot));
            let target = self.target(scene, crowd, grid, knowledge, slot, cause);
            if cause != Cause::AtHline {
                (person.decided, person.track.jammed) = (clock.step(), 0.0);
            }
            if target != person.target || cause == Cause::NewPlace {
                (person.target, person.turn) = (target, None);
                person.track.has_new_target();
                let notice = steering::steer(scene, &mut walker, &mut person, || false);
                notices.extend(notice.filter(|notice| matches!(notice, Notice::Reached)).map(|notice| (slot, notice)));
            }
            crowd.set(slot, &walker, person);
        }
        notices
    }

    fn target(
        &mut self,
        scene: &Scene,
        crowd: &Crowd,
        grid: &Grid,
        knowledge: &Knowledge,
        slot: Slot,
        cause: Cause,
    ) -> Target {
        let (person, position) = (crowd.person(slot), crowd.position(slot));
        match (person.target, cause) {
            (Target::Hline(hline, door), Cause::AtHline) => {
                return self.hlines.next(scene, person.subroom, (hline, door), None).unwrap_or(Target::Door(door));
            }
            (_, Cause::AtHline) | (Target::Spot(_, Awaited::Release), Cause::News | Cause::Time) => {
                return person.target;
            }
            _ => {}
        }
        let (routing, v0) = (&scene.group(person).routing, crowd.walker(slot).v0.into());
        let (queues, tables) = (&self.queues, &mut self.tables);
        let mut decision = Decision {
            scene,
            crowd,
            grid,
            knowledge,
            queues,
            tables,
            person,
            position,
            v0,
            cause,
            hopes: false,
            squeezes: false,
        };
        let goal_here =
            person.goal.filter(|goal| scene.project.goals[usize::from(goal.0)].inside == Some(person.subroom));
        let mut choose = |decision: &mut Decision<'_>| {
            let goal = goal_here.map(Target::Goal).filter(|&goal| decision.way_to(goal).is_some());
            goal.or_else(|| routing.router.choose(decision, &mut self.memories).map(Target::Door))
        };
        let mut target = choose(&mut decision);
        if target.is_none() {
            // Whoever had a way a moment ago has been pushed into a gap, and may leave it again.
            decision.squeezes = person.target != Target::Nowhere || decision.is_in_gap();
            decision.hopes = scene.project.word_of_mouth.is_some();
            target = choose(&mut decision);
        }
        let Some(Target::Door(door)) = target else { return target.unwrap_or(Target::Nowhere) };
        let keeps_door = cause != Cause::NewPlace && person.target.door() == Some(door);
        match person.target {
            Target::Spot(..) if keeps_door && scene.doors.state(door) == DoorState::TempClosed => person.target,
            _ if scene.doors.state(door) == DoorState::TempClosed
                && let Some(spot) = waiting_spot(scene, person, position, Awaited::Door(door)) =>
            {
                spot
            }
            Target::Door(_) | Target::Hline(..) if keeps_door && cause == Cause::Time => person.target,
            _ if routing.follows_hlines => self.hlines.first(scene, person.subroom, position, door),
            _ => Target::Door(door),
        }
    }
}
