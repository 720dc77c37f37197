//! The router `ff_quickest`: the least time, with the queues all along the way known to everybody.

use jps_geometry::DoorIndex;

use super::choice::{DoorChoice, Listed};
use crate::clock::Clock;
use crate::crowd::Person;
use crate::project::RouterKind;
use crate::routing::decision::{Candidate, Cause, Decision, least};
use crate::routing::metric::Metric;
use crate::routing::queues::Queues;

pub(super) const ROUTER: Listed = Listed {
    kind: RouterKind { uses_floor_field: true, ..RouterKind::new("ff_quickest") },
    start: |group| Box::new(TravelTime { queue_interval: group.router.queue_interval }),
};

/// Everybody thinks once in so many seconds, and not all in the same one. That keeps a crowd from swinging as one.
const ROUND: u32 = 10;

/// Another door must save this share of the time, or two like queues would trade their people for ever.
const MIN_GAIN: f64 = 0.1;

#[derive(Debug)]
struct TravelTime {
    queue_interval: f64,
}

impl DoorChoice for TravelTime {
    fn choose(&mut self, decision: &mut Decision<'_>) -> Option<DoorIndex> {
        choose(decision)
    }

    fn thinks_again(&self) -> bool {
        true
    }

    fn is_due(&self, person: &Person, clock: &Clock) -> bool {
        clock.since(person.decided) >= 1.0 && clock.now() as u32 % ROUND == person.serial.0 % ROUND
    }

    fn watches_queues(&self) -> bool {
        true
    }

    fn queue_interval(&self) -> Option<f64> {
        Some(self.queue_interval)
    }
}

fn choose(decision: &mut Decision<'_>) -> Option<DoorIndex> {
    let building = decision.scene().building();
    let speed = decision.desired_speed();
    let mut candidates = decision.candidates(Metric::WithQueues);
    let current = decision.person.target.door().filter(|_| decision.cause != Cause::NewPlace);
    // Queues change faster than one walks, so nobody turns back for them through the door that they came by.
    if candidates.len() > 1 {
        candidates.retain(|candidate| {
            decision.person.last_passage.is_none_or(|last| !last.is_through(candidate.door))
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
    least(&candidates, time).map(|best| best.door)
}
