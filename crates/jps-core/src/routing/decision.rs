//! What a router has to go by when it chooses a door for one person.

use std::sync::Arc;

use jps_geometry::{DoorIndex, Point, Segment, Vector};

use super::beliefs::Beliefs;
use super::costs::{Costs, leaving};
use super::metric::{Facts, Metric, Request};
use super::queues::Queues;
use super::tables::Tables;
use crate::crowd::{Person, Slot, Target};
use crate::neighbours::World;
use crate::project::{GoalIndex, Profile, Role};
use crate::scene::{Onward, Passage, Scene, Ways, way_out_of_gap};

/// Somebody who stands is routed as if they had this speed, in m/s.
const MIN_SPEED: f64 = 0.01;
/// Of a large subroom's doors, people compare so many.
const SHORTLIST: usize = 12;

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

pub(super) struct Decision<'a> {
    pub world: World<'a>,
    pub beliefs: &'a Beliefs,
    pub queues: &'a Queues,
    pub tables: &'a mut Tables,
    pub person: &'a Person,
    pub position: Point,
    pub v0: f64,
    pub cause: Cause,
    /// What the person can use, with the width that they need.
    pub profile: Profile,
    /// Whether doors that are believed closed may be gone to, to wait there.
    pub waits_at_closed_doors: bool,
    /// Whether the person may leave through a gap that paths avoid.
    pub leaves_gap: bool,
    /// The field that has chosen the door, in a large subroom.
    pub onward: Option<Arc<Onward>>,
}

/// A door of the person's subroom that leads onwards, and that they can reach.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub door: DoorIndex,
    pub passage: Passage,
    pub distance: f64,
    /// The cost from the door on.
    pub rest: f64,
}

impl Candidate {
    pub fn total(&self) -> f64 {
        self.distance + self.rest
    }
}

/// The one with the least `cost`, and among equals the first.
pub(super) fn least(candidates: &[Candidate], cost: impl Fn(&Candidate) -> f64) -> Option<Candidate> {
    let costs = candidates.iter().map(|candidate| (cost(candidate), candidate));
    costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| *best.1)
}

impl<'a> Decision<'a> {
    pub fn new(
        world: World<'a>,
        beliefs: &'a Beliefs,
        queues: &'a Queues,
        tables: &'a mut Tables,
        slot: Slot,
        cause: Cause,
    ) -> Self {
        let person = world.crowd.person(slot);
        Self {
            world,
            beliefs,
            queues,
            tables,
            person,
            position: world.crowd.position(slot),
            v0: world.crowd.blocks[slot.block()].walkers.v0[slot.lane()].into(),
            cause,
            profile: world.scene.group(person).walking_profile,
            waits_at_closed_doors: false,
            leaves_gap: false,
            onward: None,
        }
    }

    pub fn scene(&self) -> &'a Scene {
        self.world.scene
    }

    pub fn ways(&self) -> &'a Ways {
        self.scene().ways(&self.profile)
    }

    pub fn desired_speed(&self) -> f64 {
        self.v0.max(MIN_SPEED)
    }

    /// Whether the person could pass, as far as they know.
    pub fn can_pass(&self, passage: Passage) -> bool {
        let scene = self.scene();
        let door = passage.door();
        let may_open = self.waits_at_closed_doors && scene.doors.has_events(door);
        scene.may_pass(passage, &self.profile)
            && (may_open || !self.beliefs.believes_closed(&scene.doors, self.person.belief, door))
    }

    fn facts(&self) -> Facts<'a> {
        Facts { scene: self.world.scene, beliefs: self.beliefs, queues: self.queues }
    }

    pub fn request(&self, metric: Metric) -> Request {
        let Person { goal, belief, .. } = *self.person;
        Request { metric, profile: self.profile, goal, belief, waits_at_closed_doors: self.waits_at_closed_doors }
    }

    /// The costs from every door of the building.
    pub fn costs(&mut self, metric: Metric) -> Arc<Costs> {
        self.tables.complete(self.facts(), self.request(metric), self.position)
    }

    /// The costs from at least those doors by which the way costs at most `limit`.
    pub fn costs_up_to(&mut self, metric: Metric, limit: f64) -> Arc<Costs> {
        let facts = self.facts();
        let costs = self.tables.get(facts, self.request(metric), self.position);
        if !costs.is_complete() {
            Arc::make_mut(costs).search_up_to(facts, self.position, limit);
        }
        Arc::clone(costs)
    }

    /// The length of the shortest walk to `target`.
    pub fn way_to(&self, target: Target) -> Option<f64> {
        let course = self.ways().course(&self.scene().project, self.person.subroom, target, None)?;
        let way = if self.leaves_gap { course.way_out_of_gap(self.position) } else { course.way(self.position) };
        way.map(|way| way.length)
    }

    /// For a goal in the person's subroom.
    pub fn has_way_to(&self, index: GoalIndex) -> bool {
        let project = &self.scene().project;
        let goal = project.goal(index);
        let subroom = self.person.subroom;
        let line = Segment::new(self.position, goal.centre);
        // A program may move a place at every step, and all ways to it would cost too much.
        goal.role == Role::Place && self.ways().paths(project, subroom).is_free(&project.building()[subroom], &line)
            || self.way_to(Target::Goal(index)).is_some()
    }

    /// The walking distance to a door's middle.
    pub fn distance_to(&self, door: DoorIndex) -> Option<f64> {
        let distance = self.ways().distance(&self.scene().project, self.person.subroom, self.position, door);
        if distance.is_none() && self.leaves_gap { self.way_to(Target::Door(door)) } else { distance }
    }

    /// The door with the least cost from there on, plus `walk` for its distance. In a large subroom, `walk` must be
    /// about `per_metre` times that distance.
    pub fn best(&mut self, metric: Metric, per_metre: f64, walk: impl Fn(&Candidate) -> f64) -> Option<Candidate> {
        let facts = self.facts();
        let request = self.request(metric);
        let subroom = self.person.subroom;
        loop {
            let best = if self.ways().is_large(&facts.scene.project, subroom) {
                self.best_by_field(metric, per_metre)
            } else {
                let costs = Arc::clone(self.tables.get(facts, request, self.position));
                least(&self.candidates_by(metric, &costs), |candidate| walk(candidate) + candidate.rest)
            };
            let costs = self.tables.get(facts, request, self.position);
            if costs.is_complete() {
                return best;
            }
            let has_searched = match best {
                Some(best) => Arc::make_mut(costs).search_up_to(facts, self.position, walk(&best) + best.rest),
                None => Arc::make_mut(costs).search_into(facts, subroom),
            };
            if !has_searched {
                return best;
            }
        }
    }

    /// The door with the least sum of its distance and the cost from there on.
    pub fn nearest(&mut self, metric: Metric) -> Option<Candidate> {
        self.best(metric, 1.0, |candidate| candidate.distance)
    }

    fn best_by_field(&mut self, metric: Metric, per_metre: f64) -> Option<Candidate> {
        let scene = self.scene();
        let index = self.person.subroom;
        let subroom = &scene.building()[index];
        let paths = self.ways().paths(&scene.project, index);
        let costs = Arc::make_mut(self.tables.get(self.facts(), self.request(metric), self.position));
        let onward = costs.onward(scene, index, per_metre);
        let way = if self.leaves_gap {
            way_out_of_gap(paths, subroom, &onward.field, self.position)?
        } else {
            paths.way(subroom, &onward.field, self.position)?
        };
        let (passage, added) = onward.doors[way.target];
        let rest = costs.of(scene, passage);
        self.onward = Some(onward);
        Some(Candidate { door: passage.door(), passage, distance: way.length - added, rest })
    }

    /// The doors that lead onwards or, if there are none, all from which there is a way.
    pub fn candidates(&mut self, metric: Metric) -> Vec<Candidate> {
        let costs = self.costs(metric);
        self.candidates_by(metric, &costs)
    }

    fn candidates_by(&self, metric: Metric, costs: &Costs) -> Vec<Candidate> {
        let onward = self.candidates_among(metric, costs, |passage| costs.leads_on(passage));
        if onward.is_empty() { self.candidates_among(metric, costs, |_| true) } else { onward }
    }

    pub fn candidates_among(
        &self,
        metric: Metric,
        costs: &Costs,
        is_wanted: impl Fn(Passage) -> bool,
    ) -> Vec<Candidate> {
        let scene = self.scene();
        let candidate = |&passage: &Passage| {
            let door = passage.door();
            let ends_here = scene.building()[door].is_exit() && !metric.is_classic();
            let distance = if ends_here { self.way_to(Target::Door(door)) } else { self.distance_to(door) };
            Some(Candidate { door, passage, distance: distance?, rest: costs.of(scene, passage) })
        };
        let (first, others) = self.shortlist(costs, is_wanted);
        let candidates: Vec<Candidate> = first.iter().filter_map(candidate).collect();
        if candidates.is_empty() { others.iter().filter_map(candidate).collect() } else { candidates }
    }

    /// The passages out of the subroom from which there is a way: those that look best as the crow flies, in the
    /// building's order and with the person's own among them, and the others.
    pub fn shortlist(&self, costs: &Costs, is_wanted: impl Fn(Passage) -> bool) -> (Vec<Passage>, Vec<Passage>) {
        let scene = self.scene();
        let has_way = |&passage: &Passage| costs.of(scene, passage).is_finite() && is_wanted(passage);
        let mut passages: Vec<Passage> = leaving(scene, self.person.subroom).filter(has_way).collect();
        if passages.len() <= SHORTLIST {
            return (passages, Vec::new());
        }
        passages.sort_by_cached_key(|&passage| {
            let cost = scene.building()[passage.door()].line.distance(self.position) + costs.of(scene, passage);
            (Some(passage.door()) != self.person.target.door(), cost.to_bits())
        });
        let others = passages.split_off(SHORTLIST);
        passages.sort_unstable();
        (passages, others)
    }

    /// Whether the person stands where their body has no room.
    pub fn is_in_gap(&self) -> bool {
        let subroom = &self.scene().building()[self.person.subroom];
        let width = self.profile.width();
        let around = (0..8).map(|eighth| {
            let (sin, cos) = libm::sincos(f64::from(eighth) * std::f64::consts::FRAC_PI_4);
            self.position + Vector::new(cos, sin) * (0.75 * width)
        });
        let has_room = |spot: Point| {
            subroom.is_clear(&Segment::new(self.position, spot)) && subroom.clearance(spot, width) >= width / 2.0
        };
        !around.chain([self.position]).any(has_room)
    }
}
