//! The way on from each lane. Everybody who compares a lane shares it, for as long as it holds.

use std::sync::Arc;

use foldhash::HashMap;
use jps_geometry::{DoorIndex, Point, Segment, SubroomIndex};

use super::route::{self, Stop};
use crate::crowd::{Opening, Target};
use crate::routing::decision::Decision;
use crate::routing::metric::{Metric, Request};
use crate::routing::tables::Tables;

/// The way on from a gap starts this far beyond it, in metres.
const BEYOND_GAP: f64 = 0.01;
/// From the mouth of a deep gap the shortest way may lead back. It is then tried from these depths, in metres.
const DEPTHS: [f64; 8] = [0.4, 0.8, 1.2, 1.8, 2.5, 3.5, 5.0, 8.0];

#[derive(Debug)]
pub(super) struct WayOn {
    pub target: Target,
    /// In metres.
    pub length: f64,
    /// How far one must first walk straight on.
    pub depth: f64,
    pub stops: Vec<Stop>,
}

/// More ways than this are not kept from round to round.
const MOST_KEPT: usize = 200_000;

/// What the way on depends on besides the lane. For a router that keeps its door, that is the door too.
type Askers = (Request, Option<DoorIndex>);

/// The ways for some kinds of askers, each kind by its number.
#[derive(Debug, Default)]
struct Known {
    askers: HashMap<Askers, u32>,
    ways: HashMap<(u32, SubroomIndex, Opening, u8), Option<Arc<WayOn>>>,
}

#[derive(Debug, Default)]
pub(in crate::routing) struct WaysOn {
    /// Those that follow from the plan and a complete table of costs alone, and the edition of the tables.
    lasting: Known,
    edition: u64,
    of_round: Known,
}

/// The ways of one person.
pub(super) struct OwnWaysOn<'a> {
    all: &'a mut WaysOn,
    /// Whether they are lasting ones, and the person's number there. Most people never ask.
    kind: Option<(bool, u32)>,
}

impl WaysOn {
    pub(super) fn start_round(&mut self, tables: &Tables) {
        self.of_round = Known::default();
        if std::mem::replace(&mut self.edition, tables.edition) != tables.edition || self.lasting.ways.len() > MOST_KEPT
        {
            self.lasting = Known::default();
        }
    }

    pub(super) fn for_somebody(&mut self) -> OwnWaysOn<'_> {
        OwnWaysOn { all: self, kind: None }
    }

    fn known(&mut self, is_lasting: bool) -> &mut Known {
        if is_lasting { &mut self.lasting } else { &mut self.of_round }
    }
}

impl OwnWaysOn<'_> {
    /// The shortest way on from a lane, unless it turns back through the same opening.
    pub fn get(&mut self, decision: &mut Decision<'_>, opening: Opening, lane: u8) -> Option<Arc<WayOn>> {
        let scene = decision.scene();
        let person = decision.person;
        let keeps_door = !scene.group(person).router.kind.minds_queues_in_sight;
        let passage = opening.passage(scene.building());
        // Routes know only the middle of a door.
        let lane = if passage.is_some() { 0 } else { lane };
        let (is_lasting, kind) = *self.kind.get_or_insert_with(|| {
            let request = decision.request(Metric::Walking);
            let chooses_door = !keeps_door && matches!(person.target, Target::Door(_)) && !person.squeezes;
            let is_lasting = chooses_door && decision.tables.has_complete(&request);
            let askers = &mut self.all.known(is_lasting).askers;
            let next = askers.len() as u32;
            (is_lasting, *askers.entry((request, person.target.door().filter(|_| keeps_door))).or_insert(next))
        });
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
        let known = self.all.known(is_lasting).ways.entry((kind, person.subroom, opening, lane));
        known.or_insert_with(|| find().map(Arc::new)).clone()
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
