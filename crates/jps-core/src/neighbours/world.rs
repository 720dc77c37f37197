//! A read-only view of a running simulation.

use jps_geometry::{Bounds, Point, Vector};

use super::homes::HomeIndex;
use super::views;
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

    /// The same, but it may leave out those in other subrooms.
    pub fn visit_in_subroom(&self, around: Location, radius: f64, mut visit: impl FnMut(Slot, Vector)) {
        self.visit_in_any_of(&[(around.subroom.0, around.subroom.0)], around.point, radius, &mut visit);
    }

    /// The same, but it may leave out those who cannot be in sight, as all on other storeys.
    pub fn visit_on_storey(&self, from: Location, radius: f64, visit: &mut dyn FnMut(Slot, Vector)) {
        let mut views = Vec::new();
        views::find(self.scene, from.subroom, &Bounds::at(from.point), radius, &mut views);
        let subrooms: Vec<_> = views.iter().map(|view| (view.subroom.0, view.subroom.0)).collect();
        self.visit_in_any_of(&subrooms, from.point, radius, visit);
    }

    fn visit_in_any_of(&self, subrooms: &[(u32, u32)], point: Point, radius: f64, visit: &mut dyn FnMut(Slot, Vector)) {
        if self.scene.periodic().is_on() {
            self.visit_near(point, radius, visit);
        } else {
            self.index.within_subrooms(self.crowd, subrooms, (point, radius), visit);
        }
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
        self.visit_on_storey(from, radius, &mut |other, offset| {
            let to = self.crowd.location(other);
            if self.scene.periodic().is_across_seam(from.point, to.point, offset) || self.scene.sees(from, to) {
                visit(other, offset);
            }
        });
    }
}
