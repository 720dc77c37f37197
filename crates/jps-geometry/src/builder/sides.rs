//! Finding the subrooms on the two sides of a door.

use jps_input::{Fault, list};

use super::draft::MAX_STEP;
use super::floor::CheckedFloor;
use super::network::JOIN;
use super::outline::show;
use super::parts::{DoorBuilder, Opening};
use crate::index::BoxIndex;
use crate::polygon::{sides, signed_area};
use crate::{RoomId, Segment, SubroomId, SubroomIndex};

/// A wall runs along a door if the cosine of the angle between them is above this.
const PARALLEL: f64 = 0.9;

/// A door, named by its line, since a crossing has no id before its room is known.
pub(super) fn describe(opening: Opening, line: &Segment) -> String {
    format!("the {} from {} to {}", opening.noun(), show(line.start), show(line.end))
}

/// A subroom on whose wall a door lies.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub subroom: SubroomIndex,
    /// The place of that wall's ring in [`CheckedFloor::rings`].
    pub ring: usize,
}

#[derive(Clone, Copy)]
struct Candidate {
    side: Side,
    is_left_of_door: bool,
    height: f64,
}

/// The walls of all subrooms, by place.
pub(super) struct WallFinder<'a> {
    floors: &'a [CheckedFloor],
    /// Each has its subroom to the left.
    walls: Vec<(Side, Segment)>,
    index: BoxIndex,
}

impl<'a> WallFinder<'a> {
    pub fn new(floors: &'a [CheckedFloor]) -> Self {
        let mut walls = Vec::new();
        for (subroom, floor) in (0..).map(SubroomIndex).zip(floors) {
            for (ring, corners) in floor.rings.iter().enumerate() {
                let has_floor_to_left = (signed_area(corners) > 0.0) == (ring == 0);
                for line in sides(corners) {
                    walls.push((Side { subroom, ring }, if has_floor_to_left { line } else { line.reversed() }));
                }
            }
        }
        let index = BoxIndex::new(walls.iter().map(|(_, line)| line.bounds()));
        Self { floors, walls, index }
    }

    /// The side inside the door, and the one beyond it unless it is an exit.
    pub fn sides(&self, opening: Opening, door: &DoorBuilder) -> Result<(Side, Option<Side>), Fault> {
        let middle = door.line.middle();
        let fault = |cause: String, help: &str| {
            Fault::error(format!("{} {cause}", describe(opening, &door.line))).help(help).in_plan(middle.x, middle.y)
        };
        let mut candidates = self.candidates(&door.line);
        if candidates.is_empty() {
            return Err(fault("is on no wall".into(), "put all of it on a side of a subroom, within 0.03 m"));
        }
        if let Some(height) = door.height {
            let heights = list(candidates.iter().map(|candidate| format!("{:.2} m", candidate.height)));
            candidates.retain(|candidate| (candidate.height - height).abs() <= MAX_STEP);
            if candidates.is_empty() {
                let cause = format!("is at the height {height:.2} m, but the floors there are at {heights}");
                return Err(fault(cause, "correct its height, or that of its subrooms"));
            }
        }
        let side_count = if opening == Opening::Exit { 1 } else { 2 };
        if door.named_sides.len() > side_count {
            let cause = format!("names {} sides", door.named_sides.len());
            return Err(fault(cause, "name at most one side of an exit, and two of a door or a crossing"));
        }
        for &named in &door.named_sides {
            if !candidates.iter().any(|candidate| self.has_name(candidate, named)) {
                let subroom = named.1.map(|id| format!("subroom {id} of ")).unwrap_or_default();
                let cause = format!("is not on a wall of {subroom}room {}, but of {}", named.0, self.list(&candidates));
                return Err(fault(cause, "correct the id, or move it"));
            }
        }
        let choices = self.choices(opening, door, &candidates);
        let subrooms = self.list(&candidates);
        match (choices.as_slice(), opening) {
            (&[only], _) => Ok(only),
            ([], Opening::Exit) => Err(fault(format!("has floor on both sides: {subrooms}"), "add it as a door")),
            ([], _) => Err(fault(
                format!("does not join two floors: it is on a wall of {subrooms}"),
                "make two subrooms meet there at the same height, or add it as an exit if it leads out",
            )),
            _ => Err(fault(
                format!("fits more than one place: it is on a wall of {subrooms}"),
                "say which you mean by its height, or by naming a room beside it",
            )),
        }
    }

    /// Each way to give the door its sides. Two are enough to tell that it is ambiguous.
    fn choices(&self, opening: Opening, door: &DoorBuilder, candidates: &[Candidate]) -> Vec<(Side, Option<Side>)> {
        let named = &door.named_sides;
        let fits =
            |place: usize, candidate: &Candidate| named.get(place).is_none_or(|&name| self.has_name(candidate, name));
        // Whoever names all sides means them, though there is a step or a floor beyond.
        let is_across = |inside: &Candidate, beyond: &Candidate| {
            inside.is_left_of_door != beyond.is_left_of_door
                && inside.side.subroom != beyond.side.subroom
                && (named.len() == 2 || (inside.height - beyond.height).abs() <= MAX_STEP)
        };
        let mut choices: Vec<(Side, Option<Side>)> = Vec::new();
        for inside in candidates.iter().filter(|inside| fits(0, inside)) {
            let mut across = candidates.iter().filter(|beyond| is_across(inside, beyond) && fits(1, beyond));
            if opening != Opening::Exit {
                for beyond in across {
                    let is_known = |&(first, second): &(Side, Option<Side>)| {
                        first.subroom == beyond.side.subroom && second.is_some_and(|s| s.subroom == inside.side.subroom)
                    };
                    if choices.len() < 2 && !choices.iter().any(is_known) {
                        choices.push((inside.side, Some(beyond.side)));
                    }
                }
            } else if !named.is_empty() || across.next().is_none() {
                choices.push((inside.side, None));
            }
            if choices.len() > 1 {
                break;
            }
        }
        choices
    }

    /// The subrooms whose walls run along all of `door`, in the order in which they were added.
    fn candidates(&self, door: &Segment) -> Vec<Candidate> {
        let mut near = Vec::new();
        self.index.within(&door.bounds().grown(JOIN), |wall| near.push(wall));
        near.sort_unstable();
        let mut candidates = Vec::new();
        let key = |wall: usize| (self.walls[wall].0.subroom, self.walls[wall].0.ring);
        for walls in near.chunk_by(|&a, &b| key(a) == key(b)) {
            let side = self.walls[walls[0]].0;
            let height = self.floor(side).surface.plane.height(door.middle());
            for (is_left_of_door, line) in [(true, *door), (false, door.reversed())] {
                if covers(walls.iter().map(|&wall| self.walls[wall].1), &line) {
                    candidates.push(Candidate { side, is_left_of_door, height });
                }
            }
        }
        candidates
    }

    fn floor(&self, side: Side) -> &CheckedFloor {
        &self.floors[side.subroom.0 as usize]
    }

    fn has_name(&self, candidate: &Candidate, (room, subroom): (RoomId, Option<SubroomId>)) -> bool {
        let floor = self.floor(candidate.side);
        floor.room == room && subroom.is_none_or(|id| floor.id == id)
    }

    fn list(&self, candidates: &[Candidate]) -> String {
        list(candidates.iter().map(|found| format!("{} (at {:.2} m)", self.floor(found.side).name(), found.height)))
    }
}

/// From where to where `line` lies on `door`, in metres from the door's start, if the two run the same way.
pub(super) fn stretch_along(line: &Segment, door: &Segment) -> Option<(f64, f64)> {
    if line.vector().dot(&door.vector()) <= PARALLEL * line.length() * door.length() {
        return None;
    }
    let from = door.project(line.start).max(0.0);
    let to = door.project(line.end).min(1.0);
    let is_near = |share: f64| line.distance(door.at(share)) <= JOIN;
    if from < to && is_near(from) && is_near(to) { Some((from * door.length(), to * door.length())) } else { None }
}

/// Whether `walls` run the way of `door`, and leave no part of it free.
fn covers(walls: impl Iterator<Item = Segment>, door: &Segment) -> bool {
    let mut stretches: Vec<(f64, f64)> = walls.filter_map(|wall| stretch_along(&wall, door)).collect();
    stretches.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut reached = 0.0;
    for &(from, to) in &stretches {
        if from <= reached + JOIN {
            reached = to.max(reached);
        }
    }
    !stretches.is_empty() && reached >= door.length() - JOIN
}
