//! The routers that go by distance alone.

use jps_geometry::DoorIndex;

use super::choice::{DoorChoice, Listed};
use crate::project::RouterKind;
use crate::routing::costs::{Metric, WRONG_EXIT_COST};
use crate::routing::decision::{Candidate, Decision, least};
use crate::scene::Passage;

pub(super) const GLOBAL: Listed = Listed {
    kind: RouterKind { knows_hlines: true, ..RouterKind::new("global_shortest") },
    start: |_| Box::new(ByDistance(global)),
};
pub(super) const LOCAL: Listed = Listed {
    kind: RouterKind { knows_hlines: true, ..RouterKind::new("local_shortest") },
    start: |_| Box::new(ByDistance(local)),
};
pub(super) const WALKING: Listed = Listed {
    kind: RouterKind { uses_floor_field: true, ..RouterKind::new("ff_global_shortest") },
    start: |_| Box::new(ByDistance(walking)),
};
pub(super) const NEAREST_STAIR: Listed = Listed {
    kind: RouterKind { uses_floor_field: true, ..RouterKind::new("ff_local_shortest") },
    start: |_| Box::new(ByDistance(nearest_stair)),
};

/// How many times a metre off the escape routes counts for `global_shortest`, as in the classic program.
const PENALTY: u8 = 10;

#[derive(Debug)]
struct ByDistance(fn(&mut Decision<'_>) -> Option<DoorIndex>);

impl DoorChoice for ByDistance {
    fn choose(&mut self, decision: &mut Decision<'_>) -> Option<DoorIndex> {
        self.0(decision)
    }
}

/// The door with the least way to it plus penalised way behind it. An exit of one's own subroom nearly always wins.
fn global(decision: &mut Decision<'_>) -> Option<DoorIndex> {
    least(&decision.candidates(Metric::Classic(PENALTY)), Candidate::total)
}

/// The nearest door that leads onwards, however far it is from there.
fn local(decision: &mut Decision<'_>) -> Option<DoorIndex> {
    let best = walking(decision)?;
    let building = decision.scene().building();
    let costs = decision.costs(Metric::Walking);
    let leads_onwards = |passage| costs.of(passage).is_finite() && !costs.leads_back(decision.scene(), passage);
    let mut candidates = decision.candidates_among(Metric::Walking, &costs, leads_onwards);
    // Each door must bring one nearer than the last, or the nearest ones could lead in a circle.
    let entered =
        decision.person.last_passage.map(|last| Passage::new(building, last.door, decision.person.subroom).reversed());
    let limit = entered.map_or(f64::INFINITY, |entered| costs.of(entered));
    // The exit of somebody else's goal does not lead onwards, if it is half a metre farther from one's own.
    let most = costs.of(Passage::new(building, best, decision.person.subroom)) + WRONG_EXIT_COST / 2.0;
    candidates.retain(|candidate| candidate.rest < limit.min(most) && Some(candidate.passage.reversed()) != entered);
    least(&candidates, |candidate| candidate.distance).or(Some(best))
}

/// The door on the shortest walk.
fn walking(decision: &mut Decision<'_>) -> Option<DoorIndex> {
    least(&decision.candidates(Metric::Walking), Candidate::total)
}

/// The door on the shortest walk to a stair that leads onwards, or to an exit.
fn nearest_stair(decision: &mut Decision<'_>) -> Option<DoorIndex> {
    if decision.scene().project.terrain(decision.person.subroom).slopes() {
        return walking(decision);
    }
    least(&decision.candidates(Metric::ToStair), Candidate::total).or_else(|| walking(decision))
}
