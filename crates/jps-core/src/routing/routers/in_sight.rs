//! The router `quickest_in_sight`: the shortest walk, unless an opening in sight saves time. It is the planner's review
//! of the lanes that finds such an opening, since it may be a gap as well as a door.

use jps_geometry::{DoorIndex, Segment};

use super::choice::{DoorChoice, Listed};
use crate::project::{DoorState, RouterKind};
use crate::routing::decision::{Cause, Decision};
use crate::routing::metric::{CLOSED_DOOR_COST, Metric};
use crate::scene::{Passage, doorstep};

pub(super) const ROUTER: Listed = Listed {
    kind: RouterKind { minds_queues_in_sight: true, ..RouterKind::new("quickest_in_sight") },
    start: |_| Box::new(InSight),
};

#[derive(Debug)]
struct InSight;

impl DoorChoice for InSight {
    fn choose(&mut self, decision: &mut Decision<'_>) -> Option<DoorIndex> {
        let shortest = decision.nearest(Metric::Walking)?;
        Some(chosen_door(decision, shortest.total()).unwrap_or(shortest.door))
    }

    fn minds_all_news(&self) -> bool {
        false
    }
}

/// The door in sight that somebody is queueing for, unless the news has made it a bad one. They keep to it.
fn chosen_door(decision: &mut Decision<'_>, shortest: f64) -> Option<DoorIndex> {
    /// It may be so many metres longer than the shortest way.
    const MAX_DETOUR: f64 = 50.0;
    let scene = decision.scene();
    let person = decision.person;
    person.lane.filter(|lane| lane.is_followed && decision.cause != Cause::NewPlace)?;
    let door = person.target.door().filter(|&door| scene.doors.state(door) == DoorState::Open)?;
    let passage = Passage::new(scene.building(), door, person.subroom);
    let sight = Segment::new(decision.position, doorstep(&scene.building()[door].line_from(person.subroom)).middle());
    let costs = decision.costs_up_to(Metric::Walking, shortest);
    let is_good = costs.leads_on(passage)
        && costs.of(scene, passage) + sight.length() < (shortest + MAX_DETOUR).min(CLOSED_DOOR_COST)
        && decision.ways().paths(&scene.project, person.subroom).is_free(&scene.building()[person.subroom], &sight);
    is_good.then_some(door)
}
