//! What a router has to go by when it chooses a door for one person.

use jps_geometry::{DoorIndex, MIN_GAP, Point, Vector};

use super::costs::{Costs, Metric, Request, Tables};
use super::{Cause, Passage, Queues};
use crate::crowd::{Crowd, Person, Target};
use crate::neighbours::Grid;
use crate::scenario::Knowledge;
use crate::scene::Scene;

pub(super) struct Decision<'a> {
    pub scene: &'a Scene,
    pub crowd: &'a Crowd,
    pub grid: &'a Grid,
    pub knowledge: &'a Knowledge,
    pub queues: &'a Queues,
    pub tables: &'a mut Tables,
    pub person: &'a Person,
    pub position: Point,
    pub v0: f64,
    pub cause: Cause,
    /// Whether doors that are believed closed may be gone to, to wait there.
    pub hopes: bool,
    /// Whether the person may leave through a gap that paths avoid.
    pub squeezes: bool,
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

/// The door with the least `cost`, and among equals the first.
pub(super) fn least(candidates: &[Candidate], cost: impl Fn(&Candidate) -> f64) -> Option<DoorIndex> {
    candidates
        .iter()
        .map(|candidate| (cost(candidate), candidate.door))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|best| best.1)
}

impl Decision<'_> {
    pub fn desired_speed(&self) -> f64 {
        self.v0.max(0.01)
    }

    pub fn believes_closed(&self, door: DoorIndex) -> bool {
        let may_open = self.hopes && self.scene.doors.has_events(door);
        !may_open && self.knowledge.believes_closed(&self.scene.doors, self.person.belief, door)
    }

    pub fn costs(&mut self, metric: Metric) -> Costs {
        let request = Request { metric, goal: self.person.goal, belief: self.person.belief, hopes: self.hopes };
        self.tables.get(self.scene, self.knowledge, self.queues, request)
    }

    /// The length of the shortest walk to `target`.
    pub fn way_to(&self, target: Target) -> Option<f64> {
        let course = self.scene.map.course(self.scene, self.person.subroom, target)?;
        let way = course.way(self.position).or_else(|| self.squeezes.then(|| course.way_out_of_gap(self.position))?);
        way.map(|way| way.length)
    }

    /// The walking distance to a door's middle.
    pub fn distance_to(&self, door: DoorIndex) -> Option<f64> {
        let distance = self.scene.map.distance(self.scene, self.person.subroom, self.position, door);
        distance.or_else(|| self.squeezes.then(|| self.way_to(Target::Door(door)))?)
    }

    pub fn candidates(&mut self, metric: Metric) -> Vec<Candidate> {
        let costs = self.costs(metric);
        let onward = self.candidates_among(metric, &costs, |passage| costs.leads_on(passage));
        if onward.is_empty() {
            self.candidates_among(metric, &costs, |passage| costs.of(passage).is_finite())
        } else {
            onward
        }
    }

    pub fn candidates_among(
        &self,
        metric: Metric,
        costs: &Costs,
        is_wanted: impl Fn(Passage) -> bool,
    ) -> Vec<Candidate> {
        let (building, subroom) = (self.scene.building(), self.person.subroom);
        let candidate = |passage: Passage| {
            let door = passage.door();
            let ends_here = building[door].is_exit() && !matches!(metric, Metric::Classic(_));
            let distance = if ends_here { self.way_to(Target::Door(door)) } else { self.distance_to(door) };
            Some(Candidate { door, passage, distance: distance?, rest: costs.of(passage) })
        };
        let passages = building[subroom].doors().map(|(door, _)| Passage::new(building, door, subroom));
        passages.filter(|&passage| is_wanted(passage)).filter_map(candidate).collect()
    }

    /// Whether the person stands where a body of the usual width has no room.
    pub fn is_in_gap(&self) -> bool {
        let subroom = &self.scene.building()[self.person.subroom];
        let has_room = |step: u8| {
            let (sin, cos) = libm::sincos(f64::from(step) * std::f64::consts::FRAC_PI_4);
            let spot = self.position + Vector::new(cos, sin) * if step == 8 { 0.0 } else { MIN_GAP * 0.75 };
            subroom.is_clear(&jps_geometry::Segment::new(self.position, spot))
                && subroom.clearance(spot, MIN_GAP) >= MIN_GAP / 2.0
        };
        !(0..=8).any(has_room)
    }
}
