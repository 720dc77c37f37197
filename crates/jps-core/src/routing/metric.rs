//! What a route costs: each walk across a subroom, each door, and its end.

use jps_geometry::{DoorIndex, Point, SubroomIndex};

use super::beliefs::Beliefs;
use super::queues::Queues;
use crate::crowd::{Belief, Target};
use crate::project::{GoalIndex, Profile};
use crate::scene::{Link, Pace, Passage, Scene, threshold};

/// What an exit costs for each metre by which it is farther from the goal than the nearest. It is a last resort.
pub(super) const WRONG_EXIT_COST: f64 = 1e4;
/// What a door costs that is believed closed. It is the very last resort.
pub(super) const CLOSED_DOOR_COST: f64 = 1e9;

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

    /// The cost of a metre in a subroom, whichever way it leads.
    pub fn per_metre(self, scene: &Scene, subroom: SubroomIndex) -> f64 {
        self.walk(scene, subroom, Point::origin(), Point::origin(), 1.0)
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

/// What all tables of costs are worked out from.
#[derive(Clone, Copy)]
pub(super) struct Facts<'a> {
    pub scene: &'a Scene,
    pub beliefs: &'a Beliefs,
    pub queues: &'a Queues,
}

impl Request {
    /// What it costs to pass. That is infinite if one cannot.
    pub fn toll(&self, Facts { scene, beliefs, queues }: Facts<'_>, passage: Passage) -> f64 {
        let door = passage.door();
        if !scene.may_pass(passage, &self.profile) || !self.metric.is_classic() && is_against_escalator(scene, passage)
        {
            f64::INFINITY
        } else if beliefs.believes_closed(&scene.doors, self.belief, door) {
            if self.waits_at_closed_doors && scene.doors.has_events(door) { CLOSED_DOOR_COST } else { f64::INFINITY }
        } else if self.metric == Metric::WithQueues {
            queues.delay_in_metres(scene.building(), passage)
        } else {
            0.0
        }
    }

    /// The passages after which the way can end, each with the cost of the rest.
    pub fn ends(&self, scene: &Scene) -> Vec<(Passage, f64)> {
        let project = &scene.project;
        let building = scene.building();
        let leaving = || Passage::all(building).filter(|passage| passage.from(building).is_some());
        let Some(index) = self.goal else {
            let leads_out = |passage: &Passage| passage.to(building).is_none_or(|to| project.terrain(to).is_outside);
            return leaving().filter(leads_out).map(|passage| (passage, 0.0)).collect();
        };
        let goal = project.goal(index);
        if let Some(inside) = goal.inside {
            let end = |(door, line)| {
                let start = threshold(&building[inside], &line)?;
                let course = scene.ways(&self.profile).course(project, inside, Target::Goal(index), None)?;
                let rest = self.metric.walk(scene, inside, start, goal.centre, course.way(start)?.length);
                Some((Passage::new(building, door, inside).reversed(), rest))
            };
            return building[inside].doors().filter_map(end).collect();
        }
        let distance = |exit: Passage| (exit, building[exit.door()].line.distance(goal.centre));
        let exits: Vec<(Passage, f64)> =
            leaving().filter(|passage| passage.to(building).is_none()).map(distance).collect();
        let nearest = exits.iter().map(|exit| exit.1).fold(f64::INFINITY, f64::min);
        let rest = |distance: f64| match self.metric {
            Metric::Classic(penalty) => f64::from(penalty) * distance,
            _ => WRONG_EXIT_COST * (distance - nearest),
        };
        exits.into_iter().map(|(exit, distance)| (exit, rest(distance))).collect()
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
