//! Who decides when, and what becomes of the door that their router chooses.

use std::sync::Arc;

use foldhash::HashMap;
use jps_geometry::{DoorIndex, SubroomIndex};

use super::beliefs::Beliefs;
use super::decision::{Cause, Decision};
use super::estimates::Routes;
use super::hlines::Hlines;
use super::lanes;
use super::metric::{Facts, Metric};
use super::queues::Queues;
use super::routers::{self, DoorChoice};
use super::tables::Tables;
use crate::clock::Clock;
use crate::crowd::{Awaited, Belief, Crowd, Person, Serial, Slot, Target};
use crate::movement::Notice;
use crate::neighbours::{HomeIndex, World};
use crate::project::{DoorState, GoalIndex, Role};
use crate::scene::{Onward, Passage, Scene};
use crate::simd::LANES;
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
    /// The doors that some people take out of their subroom, whatever their router says.
    preferred: HashMap<Serial, (SubroomIndex, DoorIndex)>,
    /// The ways that some people take to a goal in place of their router's.
    detours: HashMap<Serial, (Option<GoalIndex>, Vec<Passage>)>,
    /// Whether anybody has decided to squeeze since the last review.
    has_squeezers: bool,
    /// Whether lanes matter to any group, and how often they have been reviewed.
    has_lanes: bool,
    lane_rounds: u32,
    ways_on: lanes::WaysOn,
}

/// A target, and what it takes to get there.
struct Choice {
    target: Target,
    squeezes: bool,
    onward: Option<Arc<Onward>>,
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
            preferred: HashMap::default(),
            detours: HashMap::default(),
            has_squeezers: false,
            has_lanes: scene.project.groups.iter().any(|group| lanes::matter_to(scene, group)),
            lane_rounds: 0,
            ways_on: lanes::WaysOn::default(),
        }
    }

    pub fn ask(&mut self, serial: Serial, cause: Cause) {
        self.due.push((serial, cause));
    }

    pub fn routes<'a>(&'a mut self, world: World<'a>, beliefs: &'a Beliefs) -> Routes<'a> {
        Routes { world, beliefs, queues: &self.queues, tables: &mut self.tables }
    }

    /// Somebody is to leave their subroom by this door, as long as they can, and until they have another goal.
    pub fn prefer(&mut self, person: &Person, door: DoorIndex) {
        self.preferred.insert(person.serial, (person.subroom, door));
        self.ask(person.serial, Cause::News);
    }

    /// Somebody is to take this way, as long as it is open, and until they have another goal.
    pub fn divert(&mut self, person: &Person, way: Vec<Passage>) {
        self.preferred.remove(&person.serial);
        self.detours.insert(person.serial, (person.goal, way));
        self.ask(person.serial, Cause::News);
    }

    pub fn is_diverted(&self, serial: Serial) -> bool {
        self.detours.contains_key(&serial)
    }

    /// The next door of somebody's detour. One that they have left, or that no longer leads on, is dropped.
    fn door_of_detour(&mut self, scene: &Scene, beliefs: &Beliefs, person: &Person) -> Option<DoorIndex> {
        let (goal, way) = self.detours.get(&person.serial)?;
        let here = way.iter().rposition(|passage| passage.from(scene.building()) == Some(person.subroom));
        let is_open = |&here: &usize| {
            scene.doors.state(way[here].door()) != DoorState::Closed
                && !way[here..].iter().any(|next| beliefs.believes_closed(&scene.doors, person.belief, next.door()))
        };
        let door = here.filter(is_open).filter(|_| *goal == person.goal).map(|here| way[here].door());
        if door.is_none() {
            self.detours.remove(&person.serial);
        }
        door
    }

    /// Everybody now knows that these doors have opened or closed. Those to whom it may matter are to decide again.
    pub fn doors_announced(&mut self, scene: &Scene, crowd: &Crowd, beliefs: &Beliefs, doors: &[DoorIndex]) {
        let changes = self.tables.repair(Facts { scene, beliefs, queues: &self.queues }, doors);
        for person in crowd.slots().map(|slot| crowd.person(slot)) {
            if person.target == Target::Nowhere
                || self.routers[person.group as usize].minds_all_news()
                || self.detours.contains_key(&person.serial)
                || changes.as_ref().is_none_or(|changes| changes.contains(&(person.goal, person.subroom)))
            {
                self.due.push((person.serial, Cause::News));
            }
        }
    }

    pub fn forget_beliefs(&mut self, is_held: impl Fn(Belief) -> bool) {
        self.tables.forget(|request| !is_held(request.belief));
    }

    /// A goal has moved.
    pub fn forget_goal(&mut self, goal: GoalIndex) {
        self.tables.forget(|request| request.goal == Some(goal));
    }

    /// Somebody has left.
    pub fn forget(&mut self, person: &Person) {
        self.routers[person.group as usize].forget(person.serial);
        self.preferred.remove(&person.serial);
        self.detours.remove(&person.serial);
    }

    /// Looks at the queues, and at whose time to think has come.
    pub fn review(&mut self, world: &World<'_>) {
        let World { scene, crowd, clock, .. } = *world;
        if self.routers.iter().any(|router| router.watches_queues()) {
            self.queues.observe(scene, crowd, clock.step());
        }
        let mut intervals = self.routers.iter().filter_map(|router| router.queue_interval());
        if intervals.any(|interval| clock.since(self.queues_counted) >= interval) {
            self.tables.forget(|request| request.metric == Metric::WithQueues);
            self.queues_counted = clock.step();
        }
        let thinks_again = self.routers.iter().any(|router| router.thinks_again());
        if scene.project.hlines.is_empty() && !thinks_again && !std::mem::take(&mut self.has_squeezers) {
            return;
        }
        for slot in crowd.slots() {
            let person = crowd.person(slot);
            if person.squeezes {
                // They stop as soon as there is a wider way.
                self.ask(person.serial, Cause::Time);
            } else if person.target.door().is_some() && self.routers[person.group as usize].is_due(person, clock) {
                self.ask(person.serial, Cause::Time);
            } else if let Target::Hline(hline, door) = person.target
                && self.hlines.is_past(scene, crowd.location(slot), hline, door)
            {
                self.ask(person.serial, Cause::AtHline);
            }
        }
    }

    /// Lets people in a crowd choose their lane, and another opening where that saves time.
    pub fn review_lanes(
        &mut self,
        scene: &Scene,
        crowd: &mut Crowd,
        index: &HomeIndex,
        clock: &Clock,
        beliefs: &Beliefs,
    ) {
        if !self.has_lanes {
            return;
        }
        let world = World { scene, crowd, index, clock };
        self.lane_rounds += 1;
        let facts = Facts { scene, beliefs, queues: &self.queues };
        for (slot, target, lane) in lanes::review(world, facts, &mut self.tables, &mut self.ways_on, self.lane_rounds) {
            let person = crowd.person_mut(slot);
            let was_followed = person.lane.is_some_and(|lane| lane.is_followed);
            if target != person.target {
                if self.preferred.contains_key(&person.serial) || self.detours.contains_key(&person.serial) {
                    continue;
                }
                person.set_target(target);
                person.track.forget_target();
            }
            person.lane = lane;
            if was_followed || lane.is_some_and(|lane| lane.is_followed) {
                // They are steered anew in the next step.
                crowd.blocks[slot.block()].walkers.leeway[slot.lane()] = 0.0;
            }
        }
    }

    /// Gives everybody who is due their target and steers them to it. Returns who is at it already.
    pub fn choose_targets(
        &mut self,
        scene: &mut Scene,
        crowd: &mut Crowd,
        index: &HomeIndex,
        clock: &Clock,
        beliefs: &Beliefs,
    ) -> Vec<(Slot, Notice)> {
        let mut notices = Vec::new();
        let due = std::mem::take(&mut self.due);
        for (done, &(serial, cause)) in due.iter().enumerate() {
            if let Some(&(later, _)) = due.get(done + LANES) {
                crowd.prefetch_slot_of(later);
            }
            let Some(slot) = crowd.slot_of(serial) else { continue };
            let Some(choice) = self.target(World { scene, crowd, index, clock }, beliefs, slot, cause) else {
                continue;
            };
            let Choice { target, squeezes, onward } = choice;
            let person = crowd.person_mut(slot);
            // Corners have other numbers for another width.
            let is_new = target != person.target || cause == Cause::NewPlace || squeezes != person.squeezes;
            person.squeezes = squeezes;
            self.has_squeezers |= squeezes;
            if target.door().is_some() {
                scene.map.set_onward(person, onward);
            }
            if cause != Cause::AtHline {
                person.decided = clock.step();
                person.track.jammed = 0.0;
            }
            if is_new {
                person.set_target(target);
                person.track.forget_target();
                if let Some(Notice::Reached) = steering::steer_slot(scene, crowd, slot) {
                    notices.push((slot, Notice::Reached));
                }
            }
        }
        notices
    }

    /// `None` if nothing changes.
    fn target(&mut self, world: World<'_>, beliefs: &Beliefs, slot: Slot, cause: Cause) -> Option<Choice> {
        let World { scene, crowd, .. } = world;
        let person = crowd.person(slot);
        match (person.target, cause) {
            (Target::Hline(hline, door), Cause::AtHline) => {
                let target = self.hlines.after(scene, person.subroom, hline, door);
                return Some(Choice { target, squeezes: person.squeezes, onward: None });
            }
            (_, Cause::AtHline) => return None,
            (target, Cause::News | Cause::Time) if target.is_wait() => return None,
            (_, Cause::NewPlace) if !self.preferred.is_empty() => drop(self.preferred.remove(&person.serial)),
            _ => {}
        }
        let mut choice = self.choose(world, beliefs, slot, cause);
        if let Target::Door(door) = choice.target {
            choice.target = self.towards(world, slot, door, cause);
            // From its Hlines, the field may lead to another door.
            choice.onward = choice.onward.filter(|_| !matches!(choice.target, Target::Hline(..)));
        }
        Some(choice)
    }

    /// The door, an Hline on the way to it, or a spot at which to wait for it.
    fn towards(&mut self, World { scene, crowd, .. }: World<'_>, slot: Slot, door: DoorIndex, cause: Cause) -> Target {
        let person = crowd.person(slot);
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
    fn choose(&mut self, world: World<'_>, beliefs: &Beliefs, slot: Slot, cause: Cause) -> Choice {
        let project = &world.scene.project;
        let detour = self.door_of_detour(world.scene, beliefs, world.crowd.person(slot));
        let mut decision = Decision::new(world, beliefs, &self.queues, &mut self.tables, slot, cause);
        let person = decision.person;
        let group = world.scene.group(person);
        let router = &mut self.routers[person.group as usize];
        if let Some(goal) = person.goal.filter(|&goal| project.goal(goal).role == Role::Bearing) {
            return Choice { target: Target::Goal(goal), squeezes: false, onward: None };
        }
        let preferred = self.preferred.get(&person.serial).filter(|own| own.0 == person.subroom).map(|own| own.1);
        let preferred = preferred.filter(|&door| world.scene.doors.state(door) != DoorState::Closed).or(detour);
        // A router that takes any exit still has to get people to a lift or a refuge.
        let needs_guidance = group.router.kind.ignores_goals && person.goal.is_some();
        let goal_here = person.goal.filter(|&goal| project.goal(goal).inside == Some(person.subroom));
        // Each attempt allows more than the one before.
        for (squeezes, is_last_resort) in [(false, false), (true, false), (false, true), (true, true)] {
            if squeezes && group.squeezing_profile == group.walking_profile {
                continue;
            }
            decision.profile = if squeezes { group.squeezing_profile } else { group.walking_profile };
            decision.waits_at_closed_doors = is_last_resort && project.word_of_mouth.is_some();
            // Whoever had a way a moment ago has been pushed into a gap, and may leave it again.
            decision.leaves_gap = is_last_resort && (person.target != Target::Nowhere || decision.is_in_gap());
            let goal = goal_here.filter(|&goal| decision.has_way_to(goal)).map(Target::Goal);
            let preferred = preferred.filter(|&door| {
                world.scene.may_pass(Passage::new(project.building(), door, person.subroom), &decision.profile)
                    && decision.way_to(Target::Door(door)).is_some()
            });
            let target = goal.or(preferred.map(Target::Door)).or_else(|| {
                let door = if needs_guidance {
                    decision.nearest(Metric::Walking)?.door
                } else {
                    router.choose(&mut decision)?
                };
                Some(Target::Door(door))
            });
            if let Some(target) = target {
                return Choice { target, squeezes, onward: decision.onward };
            }
        }
        Choice { target: Target::Nowhere, squeezes: false, onward: None }
    }
}
