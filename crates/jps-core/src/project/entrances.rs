//! The doors and lifts of a subroom that holds a refuge.

use jps_geometry::{DoorIndex, Segment, SubroomIndex};

use super::data::Project;

/// Ways end this far before a door's line, and this far before the doors of a lift, in metres.
const INSET: f64 = 1e-3;
const BEFORE_LIFT: f64 = 0.6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entrance {
    /// With the subroom to its left.
    line: Segment,
    pub width: f64,
    pub is_lift: bool,
    pub leads_to_steps: bool,
}

impl Entrance {
    pub fn of_door(project: &Project, subroom: SubroomIndex, door: DoorIndex) -> Self {
        let door = &project.building()[door];
        let beyond = door.other_side(subroom);
        let line = door.line_from(subroom);
        let inset = line.left() * INSET;
        let mut areas = project.facilities.refuges.iter().map(|refuge| &refuge.area.subrooms);
        let is_inner = beyond.is_some_and(|beyond| areas.any(|area| area.contains(&subroom) && area.contains(&beyond)));
        // The aisles on both sides of a door within a refuge must meet, so they go through its middle.
        let part = line.shortened(if is_inner { f64::INFINITY } else { 0.0 });
        Self {
            line: Segment::new(part.start + inset, part.end + inset),
            width: line.length(),
            is_lift: false,
            leads_to_steps: beyond.is_some_and(|beyond| project.terrain(beyond).has_steps),
        }
    }

    pub(super) fn all(project: &Project, subroom: SubroomIndex) -> Vec<Self> {
        let doors = project.building()[subroom].doors();
        let mut entrances: Vec<Self> = doors.map(|(door, _)| Self::of_door(project, subroom, door)).collect();
        for lift in &project.facilities.lifts {
            for stop in lift.stops.iter().filter(|stop| stop.subroom == subroom) {
                let point = stop.door + (project.goal(stop.goal).centre - stop.door).normalize() * BEFORE_LIFT;
                let line = Segment::new(point, point);
                entrances.push(Self { line, width: lift.door_width, is_lift: true, leads_to_steps: false });
            }
        }
        entrances
    }

    /// Where the centre of a body of this width can pass.
    pub fn doorstep(&self, width: f64) -> Segment {
        self.line.shortened(width / 2.0)
    }
}
