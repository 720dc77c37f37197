//! The routers that go by distance alone.

use jps_geometry::DoorIndex;

use super::choice::{DoorChoice, Listed};
use crate::project::RouterKind;
use crate::routing::decision::{Candidate, Decision, least};
use crate::routing::metric::{Metric, WRONG_EXIT_COST};
use crate::scene::Passage;

pub(super) const GLOBAL: Listed = Listed {
    kind: RouterKind { knows_hlines: true, ..RouterKind::new("global_shortest") },
    start: |_| Box::new(ByDistance { choose: global, minds_all_news: false }),
};
pub(super) const LOCAL: Listed = Listed {
    kind: RouterKind { knows_hlines: true, ..RouterKind::new("local_shortest") },
    start: |_| Box::new(ByDistance { choose: local, minds_all_news: false }),
};
pub(super) const WALKING: Listed = Listed {
    kind: RouterKind { uses_floor_field: true, ..RouterKind::new("ff_global_shortest") },
    start: |_| Box::new(ByDistance { choose: walking, minds_all_news: false }),
};
pub(super) const NEAREST_STAIR: Listed = Listed {
    kind: RouterKind { uses_floor_field: true, ..RouterKind::new("ff_local_shortest") },
    start: |_| Box::new(ByDistance { choose: nearest_stair, minds_all_news: true }),
};

/// How many times a metre off the escape routes counts for `global_shortest`, as in the classic program.
const PENALTY: u8 = 10;

#[derive(Debug)]
struct ByDistance {
    choose: fn(&mut Decision<'_>) -> Option<Candidate>,
    minds_all_news: bool,
}

impl DoorChoice for ByDistance {
    fn choose(&mut self, decision: &mut Decision<'_>) -> Option<DoorIndex> {
        (self.choose)(decision).map(|best| best.door)
    }

    fn minds_all_news(&self) -> bool {
        self.minds_all_news
    }
}

/// The door with the least way to it plus penalised way behind it. An exit of one's own subroom nearly always wins.
fn global(decision: &mut Decision<'_>) -> Option<Candidate> {
    decision.nearest(Metric::Classic(PENALTY))
}

/// The nearest door that leads onwards, however far it is from there.
fn local(decision: &mut Decision<'_>) -> Option<Candidate> {
    let best = walking(decision)?;
    // The field that has found that door does not lead to the others.
    decision.onward = None;
    let scene = decision.scene();
    let costs = decision.costs(Metric::Walking);
    // Each door must bring one nearer than the last, or the nearest ones could lead in a circle.
    let person = decision.person;
    let entered = person.last_passage.map(|last| Passage::new(scene.building(), last.door, person.subroom).reversed());
    let limit = entered.map_or(f64::INFINITY, |entered| costs.of(scene, entered));
    // The exit of somebody else's goal does not lead onwards, if it is half a metre farther from one's own.
    let most = best.rest + WRONG_EXIT_COST / 2.0;
    let leads_onwards = |passage: Passage| {
        costs.of(scene, passage) < limit.min(most)
            && Some(passage.reversed()) != entered
            && !costs.leads_back(scene, passage, usize::MAX)
    };
    least(&decision.candidates_among(Metric::Walking, &costs, leads_onwards), |candidate| candidate.distance)
        .or(Some(best))
}

/// The door on the shortest walk.
fn walking(decision: &mut Decision<'_>) -> Option<Candidate> {
    decision.nearest(Metric::Walking)
}

/// The door on the shortest walk to a stair that leads onwards, or to an exit.
fn nearest_stair(decision: &mut Decision<'_>) -> Option<Candidate> {
    if decision.scene().project.terrain(decision.person.subroom).slopes() {
        return walking(decision);
    }
    decision.nearest(Metric::ToStair).or_else(|| walking(decision))
}
