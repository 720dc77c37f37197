//! The cost of the way from every door to a goal.

use std::collections::HashMap;
use std::sync::Arc;

use jps_geometry::{Dijkstra, DoorIndex, Point, SubroomIndex};

use super::beliefs::Beliefs;
use super::queues::Queues;
use crate::crowd::{Belief, Target};
use crate::project::{GoalIndex, Profile};
use crate::scene::{Link, Pace, Passage, Scene, may_pass};

/// What an exit costs for each metre by which it is farther from the goal than the nearest. It is a last resort.
pub(super) const WRONG_EXIT_COST: f64 = 1e4;
/// What a door costs that is believed closed. It is the very last resort.
const CLOSED_DOOR_COST: f64 = 1e9;
/// With [`Metric::ToStair`], the way beyond the stair counts this much less. That only settles ties.
const BEYOND_STAIR_DIVISOR: f64 = 100.0;
const MAX_TABLES: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Metric {
    /// The classic graph: a metre counts so many times, except on escape routes.
    Classic(u8),
    /// Metres walked. A goal stands for the exit nearest to it, and escalators lead one way.
    Walking,
    /// The same, as far as the next stair that leads onwards.
    ToStair,
    /// The same, with the queue at each door counted as the metres that one could walk meanwhile.
    WithQueues,
    /// Like `Walking`, but in the seconds that each link takes at this pace.
    Seconds(Pace),
}

impl Metric {
    /// The cost of a walk of some `length` between two points of a subroom.
    pub fn walk(self, scene: &Scene, subroom: SubroomIndex, from: Point, to: Point, length: f64) -> f64 {
        match self {
            Self::Classic(penalty) if !scene.project.terrain(subroom).is_escape_route => f64::from(penalty) * length,
            Self::Seconds(pace) => Link::across(&scene.project, subroom, from, to, length).seconds(&pace),
            _ => length,
        }
    }

    pub fn is_classic(self) -> bool {
        matches!(self, Self::Classic(_))
    }
}

/// All that a table of costs depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Request {
    pub metric: Metric,
    pub profile: Profile,
    pub goal: Option<GoalIndex>,
    pub belief: Belief,
    /// Whether doors that are believed closed may be gone to, to wait there.
    pub waits_at_closed_doors: bool,
}

/// By passage, the cost from there on.
#[derive(Clone, Debug)]
pub(super) struct Costs(Arc<[f64]>);

impl Costs {
    pub fn of(&self, passage: Passage) -> f64 {
        self.0[passage.index()]
    }

    /// Whether the way from this door goes on at its far side.
    pub fn leads_on(&self, passage: Passage) -> bool {
        self.of(passage).is_finite() && self.of(passage) <= self.of(passage.reversed())
    }

    /// Whether the best way from this door comes back to the subroom that it leaves.
    pub fn leads_back(&self, scene: &Scene, passage: Passage) -> bool {
        let building = scene.building();
        let next = |&passage: &Passage| {
            let subroom = passage.to(building)?;
            let spans = scene.spans_to(subroom, passage.door());
            let onward = spans.map(|(door, span)| (Passage::new(building, door, subroom), span));
            let nearer = onward.filter(|&(next, _)| self.of(next) < self.of(passage));
            nearer.min_by(|a, b| (self.of(a.0) + a.1).total_cmp(&(self.of(b.0) + b.1))).map(|best| best.0)
        };
        std::iter::successors(Some(passage), next).any(|later| later.to(building) == passage.from(building))
    }
}

/// The tables that have been asked for.
#[derive(Debug, Default)]
pub(super) struct Tables(HashMap<Request, Costs>);

impl Tables {
    pub fn forget(&mut self, is_outdated: impl Fn(Metric) -> bool) {
        self.0.retain(|request, _| !is_outdated(request.metric));
    }

    pub fn get(&mut self, scene: &Scene, beliefs: &Beliefs, queues: &Queues, request: Request) -> Costs {
        if let Some(costs) = self.0.get(&request) {
            return costs.clone();
        }
        if self.0.len() >= MAX_TABLES {
            self.0.clear();
        }
        let mut whole_way = None;
        if request.metric == Metric::ToStair {
            whole_way = Some(self.get(scene, beliefs, queues, Request { metric: Metric::Walking, ..request }));
        }
        let costs = Search { scene, beliefs, queues, request, whole_way }.run();
        self.0.insert(request, costs.clone());
        costs
    }
}

struct Search<'a> {
    scene: &'a Scene,
    beliefs: &'a Beliefs,
    queues: &'a Queues,
    request: Request,
    /// For [`Metric::ToStair`], the costs in metres walked.
    whole_way: Option<Costs>,
}

impl Search<'_> {
    /// Searches backwards from where the way ends.
    fn run(&self) -> Costs {
        let building = self.scene.building();
        let middle = |door: DoorIndex| building[door].line.middle();
        let mut search = Dijkstra::new(Passage::count(building));
        for passage in Passage::all(building) {
            if let Some(rest) = self.end(passage) {
                search.offer(passage.index(), rest + self.toll(passage));
            }
        }
        while let Some((node, cost)) = search.settle() {
            let leaving = Passage::with_index(node);
            let Some(subroom) = leaving.from(building) else { continue };
            for (door, span) in self.scene.spans_to(subroom, leaving.door()) {
                let entering = Passage::new(building, door, subroom).reversed();
                let rest =
                    cost + self.request.metric.walk(self.scene, subroom, middle(door), middle(leaving.door()), span);
                // Nobody comes in from outside.
                if rest < search.cost(entering.index()) && entering.from(building).is_some() {
                    search.offer(entering.index(), rest + self.toll(entering));
                }
            }
        }
        Costs(search.into_costs().into())
    }

    /// What it costs to pass. That is infinite if one cannot.
    fn toll(&self, passage: Passage) -> f64 {
        let Self { scene, request, .. } = self;
        let door = passage.door();
        if scene.map.is_narrow(door)
            || !may_pass(&scene.project, passage, &request.profile)
            || !request.metric.is_classic() && is_against_escalator(scene, passage)
        {
            f64::INFINITY
        } else if self.beliefs.believes_closed(&scene.doors, request.belief, door) {
            if request.waits_at_closed_doors && scene.doors.has_events(door) { CLOSED_DOOR_COST } else { f64::INFINITY }
        } else if request.metric == Metric::WithQueues {
            self.queues.delay_in_metres(scene.building(), passage)
        } else {
            0.0
        }
    }

    /// The cost of the rest, if the way can end after this passage.
    fn end(&self, passage: Passage) -> Option<f64> {
        let Self { scene, request, .. } = self;
        let project = &scene.project;
        let building = scene.building();
        let door = &building[passage.door()];
        let (from, to) = (passage.from(building)?, passage.to(building));
        if let Some(whole_way) = &self.whole_way
            && to.is_some_and(|to| project.terrain(to).slopes())
            && !project.terrain(from).slopes()
            && whole_way.leads_on(passage)
        {
            return Some(whole_way.of(passage) / BEYOND_STAIR_DIVISOR);
        }
        let Some(index) = request.goal else {
            return to.is_none_or(|to| project.terrain(to).is_outside).then_some(0.0);
        };
        let goal = project.goal(index);
        if to != goal.inside {
            return None;
        }
        match (goal.inside, request.metric) {
            (Some(inside), metric) => {
                let start = scene.map.threshold(&building[inside], &door.line_from(inside))?;
                let length = scene.course(inside, Target::Goal(index))?.way(start)?.length;
                Some(metric.walk(scene, inside, start, goal.centre, length))
            }
            (None, Metric::Classic(penalty)) => Some(f64::from(penalty) * door.line.distance(goal.centre)),
            (None, _) => {
                let exits = building.doors().iter().filter(|door| door.is_exit());
                let nearest = exits.map(|exit| exit.line.distance(goal.centre)).fold(f64::INFINITY, f64::min);
                Some(WRONG_EXIT_COST * (door.line.distance(goal.centre) - nearest))
            }
        }
    }
}

/// Whether a passage leads off an escalator where people get on, or onto one where they get off.
fn is_against_escalator(scene: &Scene, passage: Passage) -> bool {
    let building = scene.building();
    let is_entrance_of = |side: Option<SubroomIndex>| is_entrance(scene, side?, passage.door());
    is_entrance_of(passage.from(building)) == Some(true) || is_entrance_of(passage.to(building)) == Some(false)
}

/// Whether `door` is where people get on a subroom, if that is an escalator that runs one way.
fn is_entrance(scene: &Scene, index: SubroomIndex, door: DoorIndex) -> Option<bool> {
    let terrain = scene.project.terrain(index);
    let runs_up = terrain.runs_up?;
    let subroom = &scene.building()[index];
    let middle = scene.building()[door].line.middle();
    let (low, high) = terrain.heights;
    let is_at_foot = match subroom.up_and_down {
        Some((up, down)) => (middle - down).norm() < (middle - up).norm(),
        None if low < high => subroom.plane.height(middle) < low.midpoint(high),
        None => return None,
    };
    Some(is_at_foot == runs_up)
}
