//! Who decides when, and what becomes of the door that their router chooses.

use super::beliefs::Beliefs;
use super::costs::{Metric, Tables};
use super::decision::{Cause, Decision};
use super::hlines::Hlines;
use super::queues::Queues;
use super::routers::{self, DoorChoice};
use crate::clock::Clock;
use crate::crowd::{Awaited, Crowd, Person, Serial, Slot, Target};
use crate::movement::Notice;
use crate::neighbours::{HomeIndex, World};
use crate::project::DoorState;
use crate::scene::Scene;
use crate::steering;

#[derive(Debug)]
pub(crate) struct Planner {
    /// By group.
    routers: Vec<Box<dyn DoorChoice>>,
    /// Who is to decide next.
    due: Vec<(Serial, Cause)>,
    tables: Tables,
    queues: Queues,
    /// The step in which the tables last took in the queues.
    queues_counted: i32,
    hlines: Hlines,
}

impl Planner {
    pub fn new(scene: &Scene) -> Self {
        Self {
            routers: scene.project.groups.iter().map(routers::start).collect(),
            due: Vec::new(),
            tables: Tables::default(),
            queues: Queues::default(),
            queues_counted: 0,
            hlines: Hlines::new(scene),
        }
    }

    pub fn ask(&mut self, serial: Serial, cause: Cause) {
        self.due.push((serial, cause));
    }

    /// What everybody knows of the doors has changed.
    pub fn doors_announced(&mut self, crowd: &Crowd) {
        self.tables.forget(|_| true);
        self.due.extend(crowd.slots().map(|slot| (crowd.person(slot).serial, Cause::News)));
    }

    /// Somebody has left.
    pub fn forget(&mut self, person: &Person) {
        self.routers[person.group as usize].forget(person.serial);
    }

    /// Looks at the queues, and at whose time to think has come.
    pub fn review(&mut self, world: &World<'_>) {
        let World { scene, crowd, clock, .. } = *world;
        if self.routers.iter().any(|router| router.watches_queues()) {
            self.queues.observe(scene, crowd, clock.step());
        }
        let mut intervals = self.routers.iter().filter_map(|router| router.queue_interval());
        if intervals.any(|interval| clock.since(self.queues_counted) >= interval) {
            self.tables.forget(|metric| metric == Metric::WithQueues);
            self.queues_counted = clock.step();
        }
        if scene.project.hlines.is_empty() && !self.routers.iter().any(|router| router.thinks_again()) {
            return;
        }
        for slot in crowd.slots() {
            let person = crowd.person(slot);
            if person.target.door().is_some() && self.routers[person.group as usize].is_due(person, clock) {
                self.ask(person.serial, Cause::Time);
            } else if let Target::Hline(hline, door) = person.target
                && self.hlines.is_past(scene, crowd.location(slot), hline, door)
            {
                self.ask(person.serial, Cause::AtHline);
            }
        }
    }

    /// Gives everybody who is due their target and steers them to it. Returns who is at it already.
    pub fn choose_targets(
        &mut self,
        scene: &Scene,
        crowd: &mut Crowd,
        index: &HomeIndex,
        clock: &Clock,
        beliefs: &Beliefs,
    ) -> Vec<(Slot, Notice)> {
        let mut notices = Vec::new();
        for (serial, cause) in std::mem::take(&mut self.due) {
            let Some(slot) = crowd.slot_of(serial) else { continue };
            let target = self.target(World { scene, crowd, index, clock }, beliefs, slot, cause);
            let person = crowd.person_mut(slot);
            if cause != Cause::AtHline {
                person.decided = clock.step();
                person.track.jammed = 0.0;
            }
            if target != person.target || cause == Cause::NewPlace {
                person.set_target(target);
                person.track.forget_target();
                if let Some(Notice::Reached) = steering::steer_slot(scene, crowd, slot) {
                    notices.push((slot, Notice::Reached));
                }
            }
        }
        notices
    }

    fn target(&mut self, world: World<'_>, beliefs: &Beliefs, slot: Slot, cause: Cause) -> Target {
        let World { scene, crowd, .. } = world;
        let person = crowd.person(slot);
        match (person.target, cause) {
            (Target::Hline(hline, door), Cause::AtHline) => {
                return self.hlines.after(scene, person.subroom, hline, door);
            }
            (_, Cause::AtHline) | (Target::Spot(_, Awaited::Release), Cause::News | Cause::Time) => {
                return person.target;
            }
            _ => {}
        }
        let door = match self.choose(world, beliefs, slot, cause) {
            Target::Door(door) => door,
            other => return other,
        };
        let keeps_door = cause != Cause::NewPlace && person.target.door() == Some(door);
        if scene.doors.state(door) == DoorState::TempClosed {
            if keeps_door && matches!(person.target, Target::Spot(..)) {
                return person.target;
            }
            if let Some(spot) = steering::waiting_spot(scene, person, crowd.position(slot), Awaited::Door(door)) {
                return spot;
            }
        }
        let router = &scene.group(person).router;
        match person.target {
            Target::Door(_) | Target::Hline(..) if keeps_door && cause == Cause::Time => person.target,
            _ if router.follows_hlines && router.kind.knows_hlines => {
                self.hlines.first(scene, crowd.location(slot), door)
            }
            _ => Target::Door(door),
        }
    }

    /// The person's goal if they can walk to it in their subroom, or else the door that their router chooses.
    fn choose(&mut self, world: World<'_>, beliefs: &Beliefs, slot: Slot, cause: Cause) -> Target {
        let project = &world.scene.project;
        let person = world.crowd.person(slot);
        let mut decision = Decision {
            world,
            beliefs,
            queues: &self.queues,
            tables: &mut self.tables,
            person,
            position: world.crowd.position(slot),
            v0: world.crowd.walker(slot).v0.into(),
            cause,
            waits_at_closed_doors: false,
            leaves_gap: false,
        };
        let router = &mut self.routers[person.group as usize];
        let goal_here = person.goal.filter(|&goal| project.goal(goal).inside == Some(person.subroom));
        let mut choose = |decision: &mut Decision<'_>| {
            let goal = goal_here.map(Target::Goal).filter(|&goal| decision.way_to(goal).is_some());
            goal.or_else(|| router.choose(decision).map(Target::Door))
        };
        if let Some(target) = choose(&mut decision) {
            return target;
        }
        // Whoever had a way a moment ago has been pushed into a gap, and may leave it again.
        decision.leaves_gap = person.target != Target::Nowhere || decision.is_in_gap();
        decision.waits_at_closed_doors = project.word_of_mouth.is_some();
        choose(&mut decision).unwrap_or(Target::Nowhere)
    }
}
