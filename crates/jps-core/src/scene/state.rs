//! The scene, and what its walls and doors mean to people now.

use jps_fire::Atmosphere;
use jps_geometry::{Bounds, Building, DoorIndex, Edge, Funnel, MIN_GAP, Segment, SubroomIndex};

use super::doors::Doors;
use super::link::Link;
use super::map::Map;
use super::openings::Lanes;
use super::passage::Passage;
use super::walls::WallPiece;
use super::ways::{Course, Ways};
use crate::crowd::{Crowd, Location, Opening, Person, Place, Serial, Target};
use crate::periodic::Periodic;
use crate::project::{Goal, GoalIndex, Group, Profile, Project, Role, Stop, Walking};

#[derive(Debug)]
pub(crate) struct Scene {
    pub project: Project,
    pub map: Map,
    pub doors: Doors,
    /// The air of the project's fire, once the run has begun.
    pub air: Option<Box<Atmosphere>>,
}

impl Scene {
    pub fn new(project: &Project) -> Self {
        let map = Map::new(project);
        Self { doors: Doors::new(project, |door| map.door_width(door)), map, air: None, project: project.clone() }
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

    /// A place on the floor.
    pub fn place(&self, location: Location) -> Place {
        Place { location, height: self.building()[location.subroom].plane.height(location.point), is_in_lift: false }
    }

    /// Where somebody is, on the floor or off it.
    pub fn place_of(&self, crowd: &Crowd, serial: Serial) -> Option<Place> {
        let on_floor = crowd.slot_of(serial).map(|slot| self.place(crowd.location(slot)));
        on_floor.or_else(|| Some(crowd.riders.get(&serial)?.place))
    }

    /// For somebody in a lift: its stop on the storey that is nearest to the car. They are taken to breathe the air there.
    pub fn lobby_near(&self, Place { location, height, .. }: Place) -> Option<&Stop> {
        let lifts = self.project.facilities.lifts.iter();
        let stops = lifts.flat_map(|lift| lift.stops.iter().map(move |stop| (lift, stop)));
        let distance = |stop: &Stop| (stop.door - location.point).norm();
        let from_lobby = stops.filter(|(_, stop)| stop.subroom == location.subroom);
        let (lift, _) = from_lobby.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)))?;
        lift.stops.iter().min_by(|a, b| (a.height - height).abs().total_cmp(&(b.height - height).abs()))
    }

    /// The smoke's extinction coefficient at head height, in 1/m.
    #[inline]
    pub fn extinction(&self, Location { subroom, point }: Location) -> f64 {
        self.air.as_ref().map_or(0.0, |air| air.extinction(subroom, point))
    }

    /// Adds a goal for a stage.
    pub fn add_goal(&mut self, goal: Goal) -> GoalIndex {
        let index = GoalIndex::new(self.project.goals.len());
        self.project.goals.push(goal);
        self.map.forget_goal(index);
        index
    }

    pub fn replace_goal(&mut self, index: GoalIndex, goal: Goal) {
        self.project.goals[index.get()] = goal;
        self.map.forget_goal(index);
    }

    /// That of the goal that somebody is walking to in their subroom.
    #[inline]
    pub fn role_of_target(&self, person: &Person) -> Option<Role> {
        let Target::Goal(goal) = person.target else { return None };
        Some(self.project.goal(goal).role)
    }

    /// Whether `edge` is a wall or a closed door.
    #[inline]
    pub fn is_solid(&self, edge: &Edge) -> bool {
        edge.door.is_none_or(|door| !self.doors.is_open(door)) && !self.periodic().is_seam(&edge.line)
    }

    /// Visits the walls and closed doors of a subroom that may push people within `bounds`.
    #[inline]
    pub fn walls_within(&self, subroom: SubroomIndex, bounds: &Bounds, mut visit: impl FnMut(&WallPiece)) {
        self.map.walls(&self.project, subroom).within(bounds, |piece| {
            if piece.door.is_none_or(|door| !self.doors.is_open(door)) && !self.periodic().is_seam(&piece.line) {
                visit(piece);
            }
        });
    }

    /// Whether the line between two places, followed from subroom to subroom, meets only open doors.
    pub fn sees(&self, from: Location, to: Location) -> bool {
        if from.subroom == to.subroom && self.building()[from.subroom].is_convex() {
            return true;
        }
        let line = Segment::new(from.point, to.point);
        self.building().follow(from.subroom, &line, |door| self.doors.is_open(door)) == Some(to.subroom)
    }

    /// What somebody can use now, with the width that they need.
    #[inline]
    pub fn profile(&self, person: &Person) -> Profile {
        let group = self.group(person);
        if person.squeezes { group.squeezing_profile } else { group.walking_profile }
    }

    /// Whether a door lets people through from this side, when it is open.
    pub fn lets_through(&self, door: DoorIndex, from: SubroomIndex) -> bool {
        self.project.door_rules[door.0 as usize].only_from.is_none_or(|side| side == from)
    }

    /// Whether somebody with this profile can use the door in this direction, and the floor behind it.
    pub fn may_pass(&self, passage: Passage, profile: &Profile) -> bool {
        let building = self.building();
        let door = passage.door();
        let middle = building[door].line.middle();
        let floor_behind = |subroom: SubroomIndex| {
            let bounds = building[subroom].bounds();
            Link::across(&self.project, subroom, middle, bounds.min + bounds.size() / 2.0, 0.0)
        };
        Link::Door { width: self.map.door_width(door) }.is_usable_by(profile)
            && passage.from(building).is_some_and(|from| self.lets_through(door, from))
            && passage.to(building).is_none_or(|subroom| floor_behind(subroom).is_usable_by(profile))
    }

    /// `profile` is one that some group walks or squeezes with.
    #[inline]
    pub fn ways(&self, profile: &Profile) -> &Ways {
        self.map.ways(&self.project, profile.width())
    }

    /// The ways of adults who walk.
    pub fn usual_ways(&self) -> &Ways {
        self.map.ways(&self.project, MIN_GAP)
    }

    /// Somebody's shortest paths to their door, Hline or goal, unless every way in their subroom is straight.
    #[inline]
    pub fn course(&self, person: &Person) -> Option<Course<'_>> {
        let ways = self.ways(&self.profile(person));
        if ways.paths(&self.project, person.subroom).are_straight() {
            return None;
        }
        let onward = if matches!(person.target, Target::Door(_)) { self.map.onward(person) } else { None };
        ways.course(&self.project, person.subroom, person.target, onward)
    }

    /// The triangles by which somebody finds their way round corners, if they do.
    #[inline]
    pub fn funnel(&self, person: &Person) -> Option<&Funnel> {
        if !self.walking().follows_triangles || !matches!(person.target, Target::Goal(_)) {
            return None;
        }
        self.map.funnel(&self.project, person.subroom)
    }

    #[inline]
    pub fn lanes(&self, subroom: SubroomIndex, opening: Opening) -> Lanes {
        match opening.passage(self.building()).map(Passage::door) {
            Some(door) => self.map.door_lanes(door, self.building()[door].inside == subroom),
            None => self.map.gaps(&self.project, subroom).lanes(opening),
        }
    }
}
