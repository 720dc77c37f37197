//! Who chooses their way to safety when, and what follows from it.

use std::collections::BTreeMap;

use jps_input::Fault;

use super::bank::Bank;
use super::choice::{Choice, Way};
use super::lobby::Passenger;
use super::refuges::Refuges;
use crate::behaviour::change::{Change, Note};
use crate::behaviour::interface::{Behaviour, Context, Happening, Outlook, REVIEW, is_free, wait_here};
use crate::behaviour::person_parameters::Motion;
use crate::crowd::{Awaited, Location, Serial, Slot, Target};
use crate::neighbours::World;
use crate::population::{Parties, naming};
use crate::project::{CarShare, GoalIndex, Group, Mobility, SAME_STOREY};
use crate::random::{Purpose, Stream};
use crate::scene::Scene;

/// People think again after so many seconds: when they are bound for a lift or a refuge, and when they have no way.
const RETHINK: f64 = 10.0;
const RETRY: f64 = 2.0;

#[derive(Debug)]
struct Egress {
    banks: Vec<Bank>,
    refuges: Refuges,
    parties: Parties,
    /// By serial.
    plans: Vec<Option<Plan>>,
    /// The step in which a door last opened.
    last_opening: Option<i32>,
}

#[derive(Clone, Copy, Debug)]
struct Plan {
    way: Way,
    /// Where they want to go in the end, and whether they had helpers when they chose.
    goal: Option<GoalIndex>,
    is_assisted: bool,
    made: i32,
}

pub(in crate::behaviour) fn start(scene: &Scene) -> Option<Box<dyn Behaviour>> {
    let project = &scene.project;
    let facilities = &project.facilities;
    let has_profiles = project.groups.iter().any(|group| group.mobility != Mobility::walker() || group.is_assisted);
    if facilities.lifts.is_empty() && facilities.refuges.is_empty() && !has_profiles {
        return None;
    }
    Some(Box::new(Egress {
        banks: facilities.lifts.iter().enumerate().map(|(index, lift)| Bank::new(index, lift)).collect(),
        refuges: Refuges::new(project),
        parties: Parties::new(project),
        plans: Vec::new(),
        last_opening: None,
    }))
}

impl Behaviour for Egress {
    fn reads_targets(&self) -> bool {
        true
    }

    fn act(&mut self, context: &mut Context<'_>) {
        let world = context.world;
        self.refuges.end_manoeuvres(&world, context.changes);
        if world.clock.is_due(REVIEW) {
            self.review(context);
        }
        self.refuges.step(&world, context.changes);
        for bank in &mut self.banks {
            bank.step(&world, &self.parties, context.changes);
        }
    }

    fn react(&mut self, happening: Happening, context: &mut Context<'_>) {
        if matches!(happening, Happening::DoorOpened(_)) {
            self.last_opening = Some(context.world.clock.step());
        }
    }

    fn outlook(&self, world: &World<'_>) -> Outlook {
        // Those in a refuge have yet to hear of that door, and to think again.
        let has_news = self.last_opening.is_some_and(|step| world.clock.since(step) <= 2.0 * RETHINK);
        let will_act = has_news || self.refuges.will_act(world) || self.banks.iter().any(|bank| bank.will_act(world));
        Outlook { will_act, ..Outlook::default() }
    }
}

impl Egress {
    /// The goal that a plan gives somebody now.
    fn next_goal(&self, world: &World<'_>, serial: Serial, plan: Plan) -> Option<GoalIndex> {
        match plan.way {
            Way::Lift { lift, stop } => Some(world.scene.project.facilities.lifts[lift].stops[stop].goal),
            Way::Refuge(refuge) => self.refuges.goal(world, refuge, serial),
            Way::OnFoot | Way::AwaitHelpers | Way::None => plan.goal,
        }
    }

    fn plan(&self, serial: Serial) -> Option<Plan> {
        self.plans[serial.0 as usize]
    }

    fn review(&mut self, context: &mut Context<'_>) {
        let world = context.world;
        let World { scene, crowd, clock, .. } = world;
        self.plans.resize(crowd.next_serial().0 as usize, None);
        // By serial, since who chooses first gets the place.
        let serials = (0..self.plans.len() as u32).map(Serial);
        for serial in serials.clone() {
            let goal_now = crowd.slot_of(serial).map(|slot| crowd.person(slot).goal);
            if self.plan(serial).is_some_and(|plan| goal_now != Some(self.next_goal(&world, serial, plan))) {
                self.give_up(&world, serial, context.changes);
            }
        }
        self.refuges.review(&world, context.changes);
        let mut stranded = BTreeMap::<u32, Vec<Serial>>::new();
        let mut slots: Vec<Slot> = serials.clone().filter_map(|serial| crowd.slot_of(serial)).collect();
        // Those whose lift has stopped all ask at once, and must not have to get past each other.
        if scene.project.facilities.lifts.iter().any(|lift| !lift.is_in_service(clock.now())) {
            slots.sort_by_cached_key(|&slot| self.way_to_refuge(context, slot).unwrap_or(f64::INFINITY).to_bits());
        }
        for slot in slots {
            let serial = crowd.person(slot).serial;
            let had_way = self.plan(serial).is_none_or(|plan| plan.way != Way::None);
            if self.is_due(&world, slot) && self.choose(context, slot) == Way::None && had_way && clock.step() == 0 {
                stranded.entry(crowd.person(slot).group).or_default().push(serial);
            }
        }
        for (group, serials) in stranded {
            context.changes.push(Change::Warn(no_way(&scene.project.groups[group as usize], &serials)));
        }
        let without_way: Vec<Serial> = serials.filter(|&serial| self.could_make_way(&world, serial)).collect();
        self.refuges.clear_ways(&world, &without_way, context.changes);
    }

    /// How far somebody whose lift has stopped is from the nearest refuge, in metres.
    fn way_to_refuge(&self, context: &mut Context<'_>, slot: Slot) -> Option<f64> {
        let World { scene, crowd, clock, .. } = context.world;
        let facilities = &scene.project.facilities;
        let Way::Lift { lift, .. } = self.plan(crowd.person(slot).serial)?.way else { return None };
        let refuges = facilities.refuges.iter().filter(|_| !facilities.lifts[lift].is_in_service(clock.now()));
        let here = crowd.location(slot);
        let mut routes = context.planner.routes(context.world, context.beliefs);
        let seconds = refuges.filter_map(|refuge| {
            if refuge.area.holds(here.subroom, here.point) {
                Some(0.0)
            } else {
                routes.seconds(slot, here, Some(refuge.area.goal))
            }
        });
        Some(seconds.reduce(f64::min)? * f64::from(crowd.walker(slot).v0))
    }

    /// Whether somebody stands for want of a way, and can move.
    fn could_make_way(&self, World { scene, crowd, clock, .. }: &World<'_>, serial: Serial) -> bool {
        let has_no_way = self.plan(serial).is_some_and(|plan| plan.way == Way::None);
        crowd.slot_of(serial).filter(|_| has_no_way).is_some_and(|slot| {
            let (person, walker) = (crowd.person(slot), crowd.walker(slot));
            let can_move = walker.v0 > 0.0 && walker.start < clock.step();
            can_move && person.target == Target::Nowhere && !scene.project.terrain(person.subroom).has_steps
        })
    }

    fn is_due(&self, world: &World<'_>, slot: Slot) -> bool {
        let World { scene, crowd, clock, .. } = *world;
        let person = crowd.person(slot);
        let group = scene.group(person);
        let has_no_target = person.target == Target::Nowhere;
        let Some(plan) = self.plan(person.serial) else {
            // Who may walk weighs the lifts as they are when they set off.
            let sets_off =
                || crowd.blocks[slot.block()].walkers.start[slot.lane()] <= clock.step_at(clock.now() + REVIEW);
            return is_free(scene, person) && (has_no_target || group.with_helpers.is_some() || sets_off());
        };
        let age = clock.since(plan.made);
        let is_open = |lift: usize| scene.project.facilities.lifts[lift].is_in_service(clock.now());
        age > 0.0
            && match plan.way {
                _ if group.is_assisted && !plan.is_assisted => true,
                Way::Lift { lift, .. } => age >= RETHINK || has_no_target || !is_open(lift),
                Way::Refuge(_) => has_no_target || age >= RETHINK && group.with_helpers.is_none() && !group.is_assisted,
                Way::AwaitHelpers => is_free(scene, person),
                Way::OnFoot => has_no_target,
                Way::None => age >= RETRY,
            }
    }

    /// Chooses for somebody and for their companions on the same storey.
    fn choose(&mut self, context: &mut Context<'_>, slot: Slot) -> Way {
        let world = context.world;
        let World { scene, crowd, clock, .. } = world;
        let person = crowd.person(slot);
        let before = self.plan(person.serial);
        let goal = before.map_or(person.goal, |plan| plan.goal);
        let height = |slot| scene.building()[crowd.person(slot).subroom].plane.height(crowd.position(slot));
        let goes_along = |&other: &Slot| {
            let them = crowd.person(other);
            let is_open = self.plan(them.serial).is_some() || is_free(scene, them);
            other == slot || is_open && (height(other) - height(slot)).abs() < SAME_STOREY
        };
        let party = self.parties.slots_with(crowd, &person.serial);
        let mut members: Vec<Slot> = party.filter(goes_along).collect();
        members.sort_by_key(|&member| scene.group(crowd.person(member)).freedom());

        let key = [self.parties.key(person.serial), 0];
        let share = scene.group(crowd.person(members[0])).lift_share;
        let way = Choice {
            world,
            routes: context.planner.routes(world, context.beliefs),
            banks: &self.banks,
            refuges: &mut self.refuges,
            changes: context.changes,
            members: &members,
            goal,
            prefers_lift: share > 0.0 && Stream::new(scene.project.seed, Purpose::Lift, key).share() < share,
            present: before.map_or(Way::None, |plan| plan.way),
        }
        .make();
        for member in members {
            let is_assisted = scene.group(crowd.person(member)).is_assisted;
            self.adopt(&world, member, Plan { way, goal, is_assisted, made: clock.step() }, context.changes);
        }
        way
    }

    fn adopt(&mut self, world: &World<'_>, slot: Slot, plan: Plan, changes: &mut Vec<Change>) {
        let World { scene, crowd, .. } = *world;
        let person = crowd.person(slot);
        let serial = person.serial;
        let group = scene.group(person);
        if self.plan(serial).is_none_or(|before| before.way != plan.way) {
            self.give_up(world, serial, changes);
            if let Way::Lift { lift, stop } = plan.way {
                let share = scene.project.facilities.lifts[lift].share_of_car(group).unwrap_or(CarShare::WHOLE);
                self.banks[lift].lobbies[stop].join(Passenger { serial, share, goal: plan.goal, waits: false });
            }
        }
        let next_goal = self.next_goal(world, serial, plan);
        if person.goal != next_goal {
            changes.push(Change::Retarget(serial, next_goal));
        } else if plan.way == Way::AwaitHelpers {
            changes.push(wait_here(world, slot, Awaited::Helpers));
            changes.extend(along_wall(world, slot));
        }
        self.plans[serial.0 as usize] = Some(plan);
    }

    fn give_up(&mut self, world: &World<'_>, serial: Serial, changes: &mut Vec<Change>) {
        match self.plans[serial.0 as usize].take().map(|plan| plan.way) {
            Some(Way::Lift { lift, stop }) => {
                let passenger = self.banks[lift].lobbies[stop].leave(serial);
                changes.extend(passenger.map(|_| Change::Note(Note::LeftLobby { serial })));
            }
            Some(Way::Refuge(refuge)) => self.refuges.leave(world, refuge, serial, changes),
            _ => {}
        }
    }
}

/// Turns a bed that has never moved to stand along the nearest wall.
fn along_wall(World { scene, crowd, clock, .. }: &World<'_>, slot: Slot) -> Option<Change> {
    let Location { subroom, point } = crowd.location(slot);
    let person = crowd.person(slot);
    scene.group(person).own_size.filter(|_| clock.step() == 0)?;
    let wall = scene.building()[subroom].walls().min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))?;
    Some(Change::SetMotion(person.serial, Motion::default().heading(wall.vector())))
}

/// For people who are there from the start, whose ids follow from their serials.
fn no_way(group: &Group, serials: &[Serial]) -> Fault {
    let ids: Vec<u64> = serials.iter().map(|serial| u64::from(serial.0) + 1).collect();
    let (who, name) = (naming(&ids), &group.mobility.name);
    let message = format!(
        "at the start there is no way out, no lift and no refuge with room for {who}, of group {} with the profile \"{name}\"",
        group.id
    );
    group.origin.blame(
        Fault::warning(message).help("they stay unless a door opens; look at the refuges' sizes and the closed doors"),
    )
}
