//! What a router has to go by when it chooses a door for one person.

use jps_geometry::{DoorIndex, MIN_GAP, Point, Segment, Vector};

use super::beliefs::Beliefs;
use super::costs::{Costs, Metric, Request, Tables};
use super::queues::Queues;
use crate::crowd::{Person, Target};
use crate::neighbours::World;
use crate::scene::{Passage, Scene, may_pass};

/// Somebody who stands is routed as if they had this speed, in m/s.
const MIN_SPEED: f64 = 0.01;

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
    /// Whether doors that are believed closed may be gone to, to wait there.
    pub waits_at_closed_doors: bool,
    /// Whether the person may leave through a gap that paths avoid.
    pub leaves_gap: bool,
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

impl<'a> Decision<'a> {
    pub fn scene(&self) -> &'a Scene {
        self.world.scene
    }

    pub fn desired_speed(&self) -> f64 {
        self.v0.max(MIN_SPEED)
    }

    /// Whether the person could pass, as far as they know.
    pub fn can_pass(&self, passage: Passage) -> bool {
        let scene = self.scene();
        let door = passage.door();
        let may_open = self.waits_at_closed_doors && scene.doors.has_events(door);
        !scene.map.is_narrow(door)
            && may_pass(&scene.project, passage, &scene.group(self.person).profile)
            && (may_open || !self.beliefs.believes_closed(&scene.doors, self.person.belief, door))
    }

    pub fn costs(&mut self, metric: Metric) -> Costs {
        let request = Request {
            metric,
            profile: self.scene().group(self.person).profile,
            goal: self.person.goal,
            belief: self.person.belief,
            waits_at_closed_doors: self.waits_at_closed_doors,
        };
        self.tables.get(self.world.scene, self.beliefs, self.queues, request)
    }

    /// The length of the shortest walk to `target`.
    pub fn way_to(&self, target: Target) -> Option<f64> {
        let course = self.scene().course(self.person.subroom, target)?;
        let mut way = course.way(self.position);
        if way.is_none() && self.leaves_gap {
            way = course.way_out_of_gap(self.position);
        }
        way.map(|way| way.length)
    }

    /// The walking distance to a door's middle.
    pub fn distance_to(&self, door: DoorIndex) -> Option<f64> {
        let distance = self.scene().distance_to_door(self.person.subroom, self.position, door);
        if distance.is_none() && self.leaves_gap { self.way_to(Target::Door(door)) } else { distance }
    }

    /// The doors that lead onwards or, if there are none, all from which there is a way.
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
        let building = self.scene().building();
        let subroom = self.person.subroom;
        let candidate = |passage: Passage| {
            let door = passage.door();
            let ends_here = building[door].is_exit() && !metric.is_classic();
            let distance = if ends_here { self.way_to(Target::Door(door)) } else { self.distance_to(door) };
            Some(Candidate { door, passage, distance: distance?, rest: costs.of(passage) })
        };
        let passages = building[subroom].doors().map(|(door, _)| Passage::new(building, door, subroom));
        passages.filter(|&passage| is_wanted(passage)).filter_map(candidate).collect()
    }

    /// Whether the person stands where a body of the usual width has no room.
    pub fn is_in_gap(&self) -> bool {
        let subroom = &self.scene().building()[self.person.subroom];
        let around = (0..8).map(|eighth| {
            let (sin, cos) = libm::sincos(f64::from(eighth) * std::f64::consts::FRAC_PI_4);
            self.position + Vector::new(cos, sin) * (0.75 * MIN_GAP)
        });
        let has_room = |spot: Point| {
            subroom.is_clear(&Segment::new(self.position, spot)) && subroom.clearance(spot, MIN_GAP) >= MIN_GAP / 2.0
        };
        !around.chain([self.position]).any(has_room)
    }
}
