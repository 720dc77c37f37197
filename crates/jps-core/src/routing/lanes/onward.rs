//! The way on from each lane. Everybody who compares a lane in one round shares it.

use std::rc::Rc;

use foldhash::HashMap;
use jps_geometry::{DoorIndex, Point, Segment, SubroomIndex};

use super::route::{self, Stop};
use crate::crowd::{Opening, Target};
use crate::routing::decision::Decision;
use crate::routing::metric::{Metric, Request};

/// The way on from a gap starts this far beyond it, in metres.
const BEYOND_GAP: f64 = 0.01;
/// From the mouth of a deep gap the shortest way may lead back. It is then tried from these depths, in metres.
const DEPTHS: [f64; 8] = [0.4, 0.8, 1.2, 1.8, 2.5, 3.5, 5.0, 8.0];

pub(super) struct WayOn {
    pub target: Target,
    /// In metres.
    pub length: f64,
    /// How far one must first walk straight on.
    pub depth: f64,
    pub stops: Vec<Stop>,
}

/// A lane, and what the way on from it depends on. For a router that keeps its door, that is the door too.
type Key = (SubroomIndex, Opening, u8, Request, Option<DoorIndex>);

#[derive(Default)]
pub(super) struct WaysOn(HashMap<Key, Option<Rc<WayOn>>>);

impl WaysOn {
    /// The shortest way on from a lane, unless it turns back through the same opening.
    pub fn get(&mut self, decision: &mut Decision<'_>, opening: Opening, lane: u8) -> Option<Rc<WayOn>> {
        let scene = decision.scene();
        let person = decision.person;
        let keeps_door = !scene.group(person).router.kind.minds_queues_in_sight;
        let passage = opening.passage(scene.building());
        // Routes know only the middle of a door.
        let lane = if passage.is_some() { 0 } else { lane };
        let own_door = person.target.door().filter(|_| keeps_door);
        let key = (person.subroom, opening, lane, decision.request(Metric::Walking), own_door);
        let mut find = || {
            let Some(passage) = passage else { return beyond_gap(decision, opening, lane, keeps_door) };
            let length = if keeps_door { 0.0 } else { decision.costs_up_to(Metric::Walking, 0.0).of(scene, passage) };
            length.is_finite().then(|| WayOn {
                target: Target::Door(passage.door()),
                length,
                depth: 0.0,
                stops: Vec::new(),
            })
        };
        self.0.entry(key).or_insert_with(|| find().map(Rc::new)).clone()
    }
}

fn beyond_gap(decision: &mut Decision<'_>, gap: Opening, lane: u8, keeps_door: bool) -> Option<WayOn> {
    let scene = decision.scene();
    let subroom = decision.person.subroom;
    let lanes = scene.lanes(subroom, gap);
    let at = |depth: f64| lanes.lane(lane).middle() - lanes.line.left() * (BEYOND_GAP + depth);
    let leads_on = |way: &WayOn| way.stops.iter().all(|stop| stop.opening != gap.reversed());
    let from_mouth = way_from(decision, at(0.0), keeps_door)?;
    if leads_on(&from_mouth) {
        return Some(from_mouth);
    }
    let paths = decision.ways().paths(&scene.project, subroom);
    let is_free = |depth: &f64| paths.is_free(&scene.building()[subroom], &Segment::new(at(0.0), at(*depth)));
    DEPTHS.into_iter().take_while(is_free).find_map(|depth| {
        let mut way = way_from(decision, at(depth), keeps_door).filter(leads_on)?;
        way.stops.iter_mut().for_each(|stop| stop.distance += depth);
        Some(WayOn { length: way.length + depth, depth, ..way })
    })
}

fn way_from(decision: &mut Decision<'_>, start: Point, keeps_door: bool) -> Option<WayOn> {
    let scene = decision.scene();
    let person = decision.person;
    let mut target = person.target;
    let mut rest = 0.0;
    let mut onward = None;
    if !keeps_door && matches!(target, Target::Door(_)) {
        let position = std::mem::replace(&mut decision.position, start);
        let best = decision.nearest(Metric::Walking);
        decision.position = position;
        (target, rest, onward) = (Target::Door(best?.door), best?.rest, decision.onward.take());
    }
    let course = if onward.is_none() && target == person.target {
        scene.course(person)?
    } else {
        decision.ways().course(&scene.project, person.subroom, target, onward.as_deref())?
    };
    let length = course.way(start)?.length + rest;
    Some(WayOn { target, length, depth: 0.0, stops: route::stops(scene, person.subroom, start, target, Some(&course)) })
}
