//! The cost of the way from every door to a goal.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::sync::Arc;

use jps_geometry::{Door, Subroom, SubroomIndex};

use super::{Passage, Queues};
use crate::crowd::Target;
use crate::project::GoalIndex;
use crate::scenario::{Belief, Knowledge};
use crate::scene::Scene;

/// What makes an exit the last resort, and a closed door the very last, in metres.
const RELUCTANCE: f64 = 1e4;
const DESPAIR: f64 = 1e9;
const MAX_TABLES: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Metric {
    /// The classic graph: a metre counts so many times, except in subrooms of class `floor` or `dA`.
    Classic(u8),
    /// Metres walked. A goal stands for the exit nearest to it, and escalators lead one way.
    Walking,
    /// The same, as far as the next stair that leads onwards.
    ToStair,
    /// The same, with the queue at each door counted as the metres that one could walk meanwhile.
    WithQueues,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Request {
    pub metric: Metric,
    pub goal: Option<GoalIndex>,
    pub belief: Belief,
    /// Whether doors that are believed closed may be gone to, to wait there.
    pub hopes: bool,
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
            let spans = scene.map.spans_to(scene, subroom, passage.door());
            let onward = spans.map(|(door, span)| (Passage::new(building, door, subroom), span));
            let nearer = onward.filter(|&(next, _)| self.of(next) < self.of(passage));
            nearer.min_by(|a, b| (self.of(a.0) + a.1).total_cmp(&(self.of(b.0) + b.1))).map(|best| best.0)
        };
        std::iter::successors(Some(passage), next).any(|later| later.to(building) == passage.from(building))
    }
}

#[derive(Debug, Default)]
pub(super) struct Tables(HashMap<Request, Costs>);

impl Tables {
    pub fn forget(&mut self, is_outdated: impl Fn(Metric) -> bool) {
        self.0.retain(|request, _| !is_outdated(request.metric));
    }

    pub fn get(&mut self, scene: &Scene, knowledge: &Knowledge, queues: &Queues, request: Request) -> Costs {
        if let Some(costs) = self.0.get(&request) {
            return costs.clone();
        }
        if self.0.len() >= MAX_TABLES {
            self.0.clear();
        }
        let whole_way = (request.metric == Metric::ToStair)
            .then(|| self.get(scene, knowledge, queues, Request { metric: Metric::Walking, ..request }));
        let costs = Search { scene, knowledge, queues, request, whole_way }.run();
        self.0.insert(request, costs.clone());
        costs
    }
}

struct Search<'a> {
    scene: &'a Scene,
    knowledge: &'a Knowledge,
    queues: &'a Queues,
    request: Request,
    whole_way: Option<Costs>,
}

impl Search<'_> {
    /// Dijkstra's algorithm, backwards from where the way ends.
    fn run(&self) -> Costs {
        let building = self.scene.building();
        let mut costs = vec![f64::INFINITY; 2 * building.doors().len()];
        // Costs are not negative, so their bits sort as they do.
        let entry = |passage, rest: f64| Some(Reverse(((rest + self.toll(passage)?).to_bits(), passage)));
        let mut open: BinaryHeap<_> =
            Passage::all(building).filter_map(|passage| entry(passage, self.end(passage)?)).collect();
        while let Some(Reverse((bits, passage))) = open.pop() {
            let Some(subroom) = passage.from(building).filter(|_| costs[passage.index()].is_infinite()) else {
                continue;
            };
            costs[passage.index()] = f64::from_bits(bits);
            for (door, span) in self.scene.map.spans_to(self.scene, subroom, passage.door()) {
                let entering = Passage::new(building, door, subroom).reversed();
                if costs[entering.index()].is_infinite() {
                    open.extend(entry(entering, f64::from_bits(bits) + self.penalty(subroom) * span));
                }
            }
        }
        Costs(costs.into())
    }

    fn penalty(&self, subroom: SubroomIndex) -> f64 {
        match self.request.metric {
            Metric::Classic(penalty) if !matches!(self.scene.building()[subroom].class.as_str(), "floor" | "dA") => {
                penalty.into()
            }
            _ => 1.0,
        }
    }

    /// What it costs to pass, if one can.
    fn toll(&self, passage: Passage) -> Option<f64> {
        let (scene, door, building) = (self.scene, passage.door(), self.scene.building());
        let end_of_escalator =
            |side: Option<SubroomIndex>| side.and_then(|side| is_entrance(&building[side], &building[door]));
        let is_wrong_way = end_of_escalator(passage.from(building)) == Some(true)
            || end_of_escalator(passage.to(building)) == Some(false);
        if scene.map.is_narrow(door) || is_wrong_way && !matches!(self.request.metric, Metric::Classic(_)) {
            return None;
        }
        if self.knowledge.believes_closed(&scene.doors, self.request.belief, door) {
            return (self.request.hopes && scene.doors.has_events(door)).then_some(DESPAIR);
        }
        Some(if self.request.metric == Metric::WithQueues {
            self.queues.delay_in_metres(building, passage)
        } else {
            0.0
        })
    }

    /// The cost of the rest, if the way can end after this passage.
    fn end(&self, passage: Passage) -> Option<f64> {
        let (scene, building) = (self.scene, self.scene.building());
        let (door, from, to) = (&building[passage.door()], passage.from(building)?, passage.to(building));
        if let (Some(whole_way), Some(to)) = (&self.whole_way, to) {
            let is_stair = |subroom: SubroomIndex| building[subroom].plane.slope() > 0.0;
            if is_stair(to) && !is_stair(from) && whole_way.leads_on(passage) {
                return Some(whole_way.of(passage) / 100.0);
            }
        }
        let Some(index) = self.request.goal else { return to.is_none_or(|to| scene.map.is_outside(to)).then_some(0.0) };
        let goal = &scene.project.goals[usize::from(index.0)];
        match (goal.inside, self.request.metric) {
            (Some(inside), _) => {
                let start = scene.map.threshold(&building[inside], &door.line_from(to.filter(|&to| to == inside)?))?;
                Some(self.penalty(inside) * scene.map.course(scene, inside, Target::Goal(index))?.way(start)?.length)
            }
            (None, _) if to.is_some() => None,
            (None, Metric::Classic(penalty)) => Some(f64::from(penalty) * door.line.distance(goal.centre)),
            (None, _) => {
                let exits = building.doors().iter().filter(|door| door.is_exit());
                let nearest = exits.map(|exit| exit.line.distance(goal.centre)).fold(f64::INFINITY, f64::min);
                Some(RELUCTANCE * (door.line.distance(goal.centre) - nearest))
            }
        }
    }
}

/// Whether `door` is where people get on `subroom`, if that is an escalator that runs one way.
fn is_entrance(subroom: &Subroom, door: &Door) -> Option<bool> {
    let goes_up = ["escalator_down", "escalator_up"].iter().position(|&class| class == subroom.class)? == 1;
    let (middle, (low, high)) = (door.line.middle(), subroom.heights());
    let is_at_foot = match subroom.up_and_down {
        Some((up, down)) => (middle - down).norm() < (middle - up).norm(),
        None if low < high => subroom.plane.height(middle) < low.midpoint(high),
        None => return None,
    };
    Some(is_at_foot == goes_up)
}
