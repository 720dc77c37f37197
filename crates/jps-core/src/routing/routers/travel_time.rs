//! The router `ff_quickest`: the least time, with the queues all along the way known to everybody.

use jps_geometry::DoorIndex;

use super::costs::Metric;
use super::{Candidate, Cause, Decision, Queues, least};

/// Another door must save this share of the time, or two like queues would trade their people for ever.
const MIN_GAIN: f64 = 0.1;

pub(super) fn choose(decision: &mut Decision<'_>) -> Option<DoorIndex> {
    let (building, speed) = (decision.scene.building(), decision.desired_speed());
    let mut candidates = decision.candidates(Metric::WithQueues);
    let current = decision.person.target.door().filter(|_| decision.cause != Cause::NewPlace);
    // Queues change faster than one walks, so nobody turns back for them through the door that they came by.
    if candidates.len() > 1 {
        candidates.retain(|candidate| {
            decision.person.last_passage.is_none_or(|last| last.door != candidate.door)
                || Some(candidate.door) == current
        });
    }
    let time = |candidate: &Candidate| {
        let ahead = decision.queues.ahead(building, candidate.passage, decision.position).len();
        let rest = candidate.rest - decision.queues.delay_in_metres(building, candidate.passage);
        let time = (candidate.distance / speed).max(Queues::time_for(building, candidate.passage, ahead))
            + rest.max(0.0) / speed;
        if Some(candidate.door) == current { time * (1.0 - MIN_GAIN) } else { time }
    };
    least(&candidates, time)
}
