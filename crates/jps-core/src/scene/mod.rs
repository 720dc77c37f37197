//! What every stage reads: the project, the ways through its building, and the state of its doors.

use jps_geometry::{Building, Edge, Point, Segment, SubroomIndex, Vector};

use crate::crowd::{Crowd, Person, Slot};
use crate::neighbours::Grid;
use crate::project::{Group, Project, Walking};
use crate::routing::Map;
use crate::scenario::Doors;

/// Walls that are shorter than this, in metres, keep people in but exert no force.
const MIN_WALL: f64 = 0.03;

#[derive(Debug)]
pub(crate) struct Scene {
    pub project: Project,
    pub map: Map,
    pub doors: Doors,
}

impl Scene {
    pub fn new(project: &Project) -> Self {
        Self { map: Map::new(project), doors: Doors::new(project), project: project.clone() }
    }

    #[inline]
    pub fn building(&self) -> &Building {
        &self.project.building
    }

    #[inline]
    pub fn walking(&self) -> &Walking {
        &self.project.walking
    }

    pub fn group(&self, person: &Person) -> &Group {
        &self.project.groups[person.group as usize]
    }

    /// Whether `line` lies where a periodic corridor joins itself. Whatever is drawn there is not there.
    #[inline]
    pub fn is_seam(&self, line: &Segment) -> bool {
        let is_at = |x: f64| (line.start.x - x).abs() < MIN_WALL && (line.end.x - x).abs() < MIN_WALL;
        self.walking().periodic.is_some_and(|(from, to)| is_at(from) || is_at(to))
    }

    /// What must be added to x after `step`, to stay in a periodic corridor.
    #[inline]
    pub fn wrap(&self, step: &Segment) -> f64 {
        match self.walking().periodic {
            Some((from, to)) if step.start.x < to && step.end.x >= to => from - to,
            Some((from, to)) if step.start.x >= from && step.end.x < from => to - from,
            _ => 0.0,
        }
    }

    /// Whether `edge` is a wall or a closed door.
    #[inline]
    pub fn is_solid(&self, edge: &Edge) -> bool {
        edge.door.is_none_or(|door| !self.doors.is_open(door)) && !self.is_seam(&edge.line)
    }

    #[inline]
    pub fn repels(&self, edge: &Edge) -> bool {
        self.is_solid(edge) && edge.line.vector().norm_squared() >= MIN_WALL * MIN_WALL
    }

    /// Whether the line between two places, followed from subroom to subroom, meets only open doors.
    pub fn sees(&self, from: (SubroomIndex, Point), to: (SubroomIndex, Point)) -> bool {
        from.0 == to.0 && self.building()[from.0].is_convex()
            || self.building().follow(from.0, &Segment::new(from.1, to.1), |door| self.doors.is_open(door))
                == Some(to.0)
    }

    /// Visits everybody whom the person in `slot` sees within `radius`, with the vector that leads to them.
    pub fn visit_in_sight(
        &self,
        crowd: &Crowd,
        grid: &Grid,
        slot: Slot,
        radius: f64,
        mut visit: impl FnMut(Slot, Vector),
    ) {
        let place = (crowd.person(slot).subroom, crowd.position(slot));
        self.visit_seen_from(crowd, grid, place, radius, |other, offset| {
            if other != slot {
                visit(other, offset);
            }
        });
    }

    /// Visits everybody who is in sight of `place` within `radius`.
    pub fn visit_seen_from(
        &self,
        crowd: &Crowd,
        grid: &Grid,
        place: (SubroomIndex, Point),
        radius: f64,
        mut visit: impl FnMut(Slot, Vector),
    ) {
        grid.within(crowd, place.1, radius, |other, offset| {
            let position = crowd.position(other);
            let is_across_seam = (position.x - place.1.x - offset.x).abs() > 1.0;
            if is_across_seam || self.sees(place, (crowd.person(other).subroom, position)) {
                visit(other, offset);
            }
        });
    }
}
