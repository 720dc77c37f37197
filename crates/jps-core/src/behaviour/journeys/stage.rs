//! A stage, and who is bound for it.

use std::collections::BTreeSet;

use crate::crowd::{Location, Serial};
use crate::neighbours::World;
use crate::project::GoalIndex;

/// A free place goes to the nearest person in sight within this distance, in metres.
const PLACE_RANGE: f64 = 2.0;

#[derive(Debug)]
pub(crate) enum StageKind {
    Waypoint(GoalIndex),
    Exit(GoalIndex),
    Queue(Places),
    /// While it does not hold people, those without a place go on by `way_on`.
    WaitingSet {
        places: Places,
        way_on: GoalIndex,
        holds: bool,
    },
    /// Each of its people has a goal of their own, which a program moves.
    Steering,
}

/// Places that are taken in order.
#[derive(Debug)]
pub(crate) struct Places {
    /// There is at least one.
    goals: Vec<GoalIndex>,
    /// Who has the first places.
    pub(super) people: Vec<Serial>,
}

impl Places {
    pub fn new(goals: Vec<GoalIndex>) -> Self {
        Self { goals, people: Vec::new() }
    }

    /// Somebody's own place, or else the first that is free, or else the last.
    fn goal_of(&self, serial: Serial) -> GoalIndex {
        let place = self.people.iter().position(|&other| other == serial).unwrap_or(self.people.len());
        self.goals[place.min(self.goals.len() - 1)]
    }

    /// Gives out the free places to those who `may_take` one. Tells whether it has given any.
    fn fill(&mut self, world: &World<'_>, may_take: impl Fn(Serial) -> bool) -> bool {
        let taken = self.people.len();
        for goal in self.goals[taken..].iter().map(|&goal| world.scene.project.goal(goal)) {
            let Some(subroom) = goal.inside else { break };
            let mut near = Vec::new();
            world.visit_seen_from(Location { subroom, point: goal.centre }, PLACE_RANGE, |slot, offset| {
                near.push((offset.norm(), world.crowd.person(slot).serial));
            });
            near.retain(|&(_, serial)| may_take(serial) && !self.people.contains(&serial));
            let Some((_, nearest)) = near.into_iter().min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))) else {
                break;
            };
            self.people.push(nearest);
        }
        self.people.len() > taken
    }
}

#[derive(Debug)]
pub(super) struct StageState {
    pub kind: StageKind,
    /// Who is bound for it, or is at it.
    pub members: BTreeSet<Serial>,
    /// Those of them whom it lets go in the next step.
    pub released: Vec<Serial>,
    /// Whether its members' goals may be others than they were.
    pub has_changed: bool,
}

impl StageState {
    pub fn new(kind: StageKind) -> Self {
        Self { kind, members: BTreeSet::new(), released: Vec::new(), has_changed: false }
    }

    pub fn places(&self) -> Option<&Places> {
        match &self.kind {
            StageKind::Queue(places) | StageKind::WaitingSet { places, .. } => Some(places),
            _ => None,
        }
    }

    /// Where somebody has to go now, unless a program steers them.
    pub fn goal_of(&self, serial: Serial) -> Option<GoalIndex> {
        match &self.kind {
            StageKind::Waypoint(goal) | StageKind::Exit(goal) => Some(*goal),
            StageKind::WaitingSet { way_on, holds: false, .. } => Some(*way_on),
            StageKind::Queue(places) | StageKind::WaitingSet { places, .. } => Some(places.goal_of(serial)),
            StageKind::Steering => None,
        }
    }

    pub fn fill_places(&mut self, world: &World<'_>) {
        if let StageKind::Queue(places) | StageKind::WaitingSet { places, holds: true, .. } = &mut self.kind
            && self.members.len() > places.people.len()
        {
            let may_take = |serial| self.members.contains(&serial) && !self.released.contains(&serial);
            self.has_changed |= places.fill(world, may_take);
        }
    }

    /// Somebody is no longer bound for it. An open waiting set remembers who had its places, as in JuPedSim 1.x.
    pub fn leave(&mut self, serial: Serial) {
        self.members.remove(&serial);
        self.released.retain(|&other| other != serial);
        if let StageKind::Queue(places) | StageKind::WaitingSet { places, holds: true, .. } = &mut self.kind
            && let Some(place) = places.people.iter().position(|&other| other == serial)
        {
            places.people.remove(place);
            self.has_changed = true;
        }
    }

    /// Lets the first of a queue go, and the others move up.
    pub fn pop(&mut self, count: usize) {
        if let StageKind::Queue(places) = &mut self.kind {
            self.released.extend(places.people.drain(..count.min(places.people.len())));
            self.has_changed = true;
        }
    }

    pub fn set_holding(&mut self, is_to_hold: bool) {
        let StageKind::WaitingSet { places, holds, .. } = &mut self.kind else { return };
        if *holds == is_to_hold {
            return;
        }
        *holds = is_to_hold;
        self.has_changed = true;
        if is_to_hold {
            places.people.clear();
            self.released.clear();
        } else {
            self.released.clone_from(&places.people);
        }
    }
}
