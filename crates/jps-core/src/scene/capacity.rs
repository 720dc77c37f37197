//! How many people per second the design preset lets through a door or a gap.

use jps_geometry::{DoorIndex, SubroomIndex};

use super::state::Scene;
use crate::project::Design;

impl Scene {
    /// A door at the end of a stair or an escalator passes no more than that does. A gate keeps its own time.
    pub fn door_capacity(&self, design: &Design, index: DoorIndex) -> f64 {
        let door = &self.building()[index];
        if self.project.door_rules[index.0 as usize].is_gate || self.periodic().is_seam(&door.line) {
            return f64::INFINITY;
        }
        // Doors side by side share their opening. Where that has no posts, a door has no boundary layers.
        let opening = self.map.door_width(index);
        let width = opening.min(door.line.length());
        let effective = if opening.is_finite() { design.effective_width(opening) * width / opening } else { width };
        let sides = [Some(door.inside), door.beyond].into_iter().flatten();
        let has_belt = |side: &SubroomIndex| self.project.terrain(*side).belt_speed > 0.0;
        // An escalator's planning capacity includes getting on and off.
        let at_belt = sides.clone().any(|side| has_belt(&side));
        let sides = sides.filter(|side| has_belt(side) == at_belt);
        sides.map(|side| self.capacity_on(design, side, width, effective)).fold(f64::INFINITY, f64::min)
    }

    pub fn gap_capacity(&self, design: &Design, subroom: SubroomIndex, width: f64) -> f64 {
        self.capacity_on(design, subroom, width, design.effective_width(width))
    }

    fn capacity_on(&self, design: &Design, subroom: SubroomIndex, width: f64, effective: f64) -> f64 {
        let terrain = self.project.terrain(subroom);
        if terrain.belt_speed > 0.0 {
            // Belts are rated along their slope.
            let rated_speed = terrain.belt_speed * self.building()[subroom].plane.slope().hypot(1.0);
            return design.escalator_capacity(width, rated_speed);
        }
        if !terrain.has_steps {
            return design.door_flow * effective;
        }
        // One may step onto a flight from the side, through a door that is wider than it.
        let floor = &self.building()[subroom];
        let slope = floor.plane.slope();
        let run = (terrain.heights.1 - terrain.heights.0) / slope;
        let flight_width = floor.area() / run;
        design.stair_flow(slope) * effective.min(design.effective_width(flight_width))
    }
}
