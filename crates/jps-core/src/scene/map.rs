//! What is worked out from the building, each part when somebody first needs it.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use jps_geometry::{Door, DoorIndex, Funnel, MIN_GAP, SubroomIndex};

use super::door_width::clear_width;
use super::openings::{Gaps, Lanes};
use super::walls::Walls;
use super::ways::{Onward, Ways, unknown};
use crate::crowd::{Belief, Person};
use crate::project::{GoalIndex, Project};

/// What people have in common who are led by the same field: subroom, group, goal, belief, and whether they squeeze.
type Followers = (SubroomIndex, u32, Option<GoalIndex>, Belief, bool);

#[derive(Debug)]
pub(crate) struct Map {
    /// By the width that somebody needs, from the least up.
    ways: Vec<(f64, OnceLock<Ways>)>,
    walls: Vec<OnceLock<Walls>>,
    gaps: Vec<OnceLock<Gaps>>,
    funnels: Vec<OnceLock<Option<Box<Funnel>>>>,
    door_widths: Vec<f64>,
    /// Of each door from its inside, and from beyond.
    door_lanes: Vec<[Lanes; 2]>,
    /// The fields that have chosen people's doors in large subrooms, and so lead them there too.
    onward: HashMap<Followers, Arc<Onward>>,
}

fn followers(person: &Person) -> Followers {
    (person.subroom, person.group, person.goal, person.belief, person.squeezes)
}

impl Map {
    pub fn new(project: &Project) -> Self {
        let building = project.building();
        let profiles = project.groups.iter().flat_map(|group| [group.walking_profile, group.squeezing_profile]);
        let mut widths: Vec<f64> = profiles.map(|profile| profile.width()).chain([MIN_GAP]).collect();
        widths.sort_by(f64::total_cmp);
        widths.dedup();
        let both_ways = |door: &Door| {
            let line = door.line_from(door.inside);
            [line, line.reversed()].map(|line| Lanes::new(line, project.walking.has_lanes()))
        };
        Self {
            ways: widths.into_iter().map(|width| (width, OnceLock::new())).collect(),
            walls: unknown(building.subrooms().len()),
            gaps: unknown(building.subrooms().len()),
            funnels: unknown(building.subrooms().len()),
            door_widths: building.door_indices().map(|door| clear_width(building, door)).collect(),
            door_lanes: building.doors().iter().map(both_ways).collect(),
            onward: HashMap::default(),
        }
    }

    /// `width` is that of some group, or the usual one.
    #[inline]
    pub fn ways(&self, project: &Project, width: f64) -> &Ways {
        let (_, ways) = &self.ways[self.ways.partition_point(|known| known.0 < width)];
        ways.get_or_init(|| Ways::new(project, width))
    }

    #[inline]
    pub(super) fn walls(&self, project: &Project, subroom: SubroomIndex) -> &Walls {
        let new = || Walls::new(&project.building()[subroom], project.walking.uses_whole_width);
        self.walls[subroom.0 as usize].get_or_init(new)
    }

    pub fn gaps(&self, project: &Project, subroom: SubroomIndex) -> &Gaps {
        let building = project.building();
        let new = || {
            let paths = self.ways(project, MIN_GAP).paths(project, subroom);
            Gaps::new(building, &building[subroom], paths, project.walking.has_lanes())
        };
        self.gaps[subroom.0 as usize].get_or_init(new)
    }

    #[inline]
    pub(super) fn door_lanes(&self, door: DoorIndex, from_inside: bool) -> Lanes {
        self.door_lanes[door.0 as usize][usize::from(!from_inside)]
    }

    pub fn funnel(&self, project: &Project, subroom: SubroomIndex) -> Option<&Funnel> {
        self.funnels[subroom.0 as usize]
            .get_or_init(|| Funnel::new(&project.building()[subroom]).map(Box::new))
            .as_deref()
    }

    pub(super) fn forget_goal(&mut self, goal: GoalIndex) {
        for ways in self.ways.iter_mut().filter_map(|(_, ways)| ways.get_mut()) {
            ways.forget_goal(goal);
        }
    }

    /// In metres.
    pub fn door_width(&self, door: DoorIndex) -> f64 {
        self.door_widths[door.0 as usize]
    }

    #[inline]
    pub(super) fn onward(&self, person: &Person) -> Option<&Onward> {
        if self.onward.is_empty() { None } else { self.onward.get(&followers(person)).map(Arc::as_ref) }
    }

    /// Notes the field that has chosen somebody's door, or that none has.
    pub fn set_onward(&mut self, person: &Person, onward: Option<Arc<Onward>>) {
        match onward {
            Some(onward) => self.onward.insert(followers(person), onward),
            None => self.onward.remove(&followers(person)),
        };
    }

    pub fn forget_beliefs(&mut self, is_held: impl Fn(Belief) -> bool) {
        self.onward.retain(|&(.., belief, _), _| is_held(belief));
    }
}
