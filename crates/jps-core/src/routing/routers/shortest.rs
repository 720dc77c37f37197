//! The routers that go by distance alone.

use jps_geometry::DoorIndex;

use super::costs::Metric;
use super::{Candidate, Decision, Passage, least};

/// The door with the least way to it plus penalised way behind it. An exit of one's own subroom nearly always wins.
pub(super) fn global(decision: &mut Decision<'_>) -> Option<DoorIndex> {
    least(&decision.candidates(Metric::Classic(10)), Candidate::total)
}

/// The nearest door that leads onwards, however far it is from there.
pub(super) fn local(decision: &mut Decision<'_>) -> Option<DoorIndex> {
    let best = walking(decision)?;
    let (building, costs) = (decision.scene.building(), decision.costs(Metric::Walking));
    let leads_onwards = |passage| costs.of(passage).is_finite() && !costs.leads_back(decision.scene, passage);
    let mut candidates = decision.candidates_among(Metric::Walking, &costs, leads_onwards);
    // Each door must bring one nearer than the last, or the nearest ones could lead in a circle.
    let entered =
        decision.person.last_passage.map(|last| Passage::new(building, last.door, decision.person.subroom).reversed());
    let limit = entered.map_or(f64::INFINITY, |entered| costs.of(entered));
    // The exit of somebody else's goal does not lead onwards.
    let most = costs.of(Passage::new(building, best, decision.person.subroom)) + 5e3;
    candidates.retain(|candidate| candidate.rest < limit.min(most) && Some(candidate.passage.reversed()) != entered);
    least(&candidates, |candidate| candidate.distance).or(Some(best))
}

/// The door on the shortest walk.
pub(super) fn walking(decision: &mut Decision<'_>) -> Option<DoorIndex> {
    least(&decision.candidates(Metric::Walking), Candidate::total)
}

/// The door on the shortest walk to a stair that leads onwards, or to an exit.
pub(super) fn nearest_stair(decision: &mut Decision<'_>) -> Option<DoorIndex> {
    if decision.scene.building()[decision.person.subroom].plane.slope() > 0.0 {
        return walking(decision);
    }
    least(&decision.candidates(Metric::ToStair), Candidate::total).or_else(|| walking(decision))
}
