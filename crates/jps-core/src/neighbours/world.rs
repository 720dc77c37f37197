//! A read-only view of a running simulation.

use jps_geometry::{Point, Vector};

use super::homes::HomeIndex;
use crate::clock::Clock;
use crate::crowd::{Crowd, Location, Slot};
use crate::scene::Scene;

/// The scene and the crowd as they are now.
#[derive(Clone, Copy)]
pub(crate) struct World<'a> {
    pub scene: &'a Scene,
    pub crowd: &'a Crowd,
    pub index: &'a HomeIndex,
    pub clock: &'a Clock,
}

impl World<'_> {
    /// Visits everybody within `radius` of `point` in plan, on any storey, with the vector that leads to them.
    pub fn visit_near(&self, point: Point, radius: f64, visit: impl FnMut(Slot, Vector)) {
        self.index.within(self.crowd, point, radius, visit);
    }

    /// Visits everybody whom the person in `slot` sees within `radius`.
    pub fn visit_in_sight(&self, slot: Slot, radius: f64, mut visit: impl FnMut(Slot, Vector)) {
        self.visit_seen_from(self.crowd.location(slot), radius, |other, offset| {
            if other != slot {
                visit(other, offset);
            }
        });
    }

    /// Visits everybody who is in sight of a place within `radius`.
    pub fn visit_seen_from(&self, from: Location, radius: f64, mut visit: impl FnMut(Slot, Vector)) {
        self.visit_near(from.point, radius, |other, offset| {
            let to = self.crowd.location(other);
            if self.scene.periodic().is_across_seam(from.point, to.point, offset) || self.scene.sees(from, to) {
                visit(other, offset);
            }
        });
    }
}
