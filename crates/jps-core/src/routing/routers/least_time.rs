//! The router `least_time`: the walk that takes least time with nobody in the way, at the group's mean speeds.

use jps_geometry::DoorIndex;

use super::choice::{DoorChoice, Listed};
use crate::project::RouterKind;
use crate::routing::costs::Metric;
use crate::routing::decision::{Decision, least};
use crate::scene::Pace;

pub(super) const ROUTER: Listed =
    Listed { kind: RouterKind::new("least_time"), start: |group| Box::new(LeastTime(Pace::new(&group.parameters))) };

#[derive(Debug)]
struct LeastTime(Pace);

impl DoorChoice for LeastTime {
    fn choose(&mut self, decision: &mut Decision<'_>) -> Option<DoorIndex> {
        let scene = decision.scene();
        let metric = Metric::Seconds(self.0);
        least(&decision.candidates(metric), |candidate| {
            let door = scene.building()[candidate.door].line.middle();
            metric.walk(scene, decision.person.subroom, decision.position, door, candidate.distance) + candidate.rest
        })
    }
}
