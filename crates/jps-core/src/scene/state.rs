//! The scene, and what its walls and doors mean to people now.

use jps_geometry::{Building, DoorIndex, Edge, Point, Segment, SubroomIndex};

use super::doors::Doors;
use super::map::{Course, Map};
use crate::crowd::{Location, Person, Target};
use crate::periodic::Periodic;
use crate::project::{Group, Project, Walking};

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

    #[inline]
    pub fn periodic(&self) -> &Periodic {
        &self.project.walking.periodic
    }

    pub fn group(&self, person: &Person) -> &Group {
        &self.project.groups[person.group as usize]
    }

    /// Whether `edge` is a wall or a closed door.
    #[inline]
    pub fn is_solid(&self, edge: &Edge) -> bool {
        edge.door.is_none_or(|door| !self.doors.is_open(door)) && !self.periodic().is_seam(&edge.line)
    }

    #[inline]
    pub fn repels(&self, edge: &Edge) -> bool {
        self.is_solid(edge) && edge.line.vector().norm_squared() >= MIN_WALL * MIN_WALL
    }

    /// Whether the line between two places, followed from subroom to subroom, meets only open doors.
    pub fn sees(&self, from: Location, to: Location) -> bool {
        if from.subroom == to.subroom && self.building()[from.subroom].is_convex() {
            return true;
        }
        let line = Segment::new(from.point, to.point);
        self.building().follow(from.subroom, &line, |door| self.doors.is_open(door)) == Some(to.subroom)
    }

    /// The shortest paths to a door, an Hline or a goal in `subroom`.
    pub fn course(&self, subroom: SubroomIndex, target: Target) -> Option<Course<'_>> {
        self.map.course(&self.project, subroom, target)
    }

    /// The walking distance to a door: to its middle if that is in sight.
    pub fn distance_to_door(&self, subroom: SubroomIndex, from: Point, door: DoorIndex) -> Option<f64> {
        self.map.distance(&self.project, subroom, from, door)
    }

    /// Each other door of a subroom, with the walking distance from there to its door `to`.
    pub fn spans_to(&self, subroom: SubroomIndex, to: DoorIndex) -> impl Iterator<Item = (DoorIndex, f64)> {
        self.map.spans_to(&self.project, subroom, to)
    }
}
