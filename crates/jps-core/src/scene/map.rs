//! The ways through each subroom. Each is worked out when somebody first needs it, by whichever thread that is.

use std::sync::OnceLock;

use jps_geometry::{
    Building, Corner, Door, DoorIndex, Field, MIN_GAP, Paths, Point, Segment, Subroom, SubroomIndex, Way,
};

use super::passage::Passage;
use crate::crowd::Target;
use crate::project::Project;

/// Paths end at least this far from the ends of a door or an Hline, in metres.
const POST_CLEARANCE: f64 = 0.2;
/// A door's end that is this near to a wall, in metres, is at a post.
const AT_POST: f64 = 0.03;

#[derive(Debug)]
pub(crate) struct Map {
    paths: Vec<OnceLock<Paths>>,
    /// By passage.
    to_doors: Vec<OnceLock<Field>>,
    to_hlines: Vec<OnceLock<Field>>,
    to_goals: Vec<OnceLock<Field>>,
    /// Per subroom, the walking distance from each of its doors to each.
    spans: Vec<OnceLock<Vec<f32>>>,

    is_narrow: Vec<bool>,
}

/// The shortest paths to one target.
pub(crate) struct Course<'a> {
    subroom: &'a Subroom,
    paths: &'a Paths,
    field: &'a Field,
}

impl Course<'_> {
    /// Paths end this far before a door's line, so that the door itself is not in their way.
    pub const INSET: f64 = 1e-3;

    pub fn is_free(&self, line: &Segment) -> bool {
        self.paths.is_free(self.subroom, line)
    }

    pub fn corner(&self, corner: usize) -> Corner {
        self.paths.corners()[corner]
    }

    pub fn way(&self, from: Point) -> Option<Way> {
        self.paths.way(self.subroom, self.field, from)
    }

    pub fn way_out_of_gap(&self, from: Point) -> Option<Way> {
        self.paths.way_out_of_gap(self.subroom, self.field, from)
    }

    pub fn way_from_corner(&self, corner: usize) -> Option<Way> {
        self.field.from_corner(corner)
    }
}

fn inset(line: &Segment) -> Segment {
    let part = line.shortened(POST_CLEARANCE);
    let shift = line.left() * Course::INSET;
    Segment::new(part.start + shift, part.end + shift)
}

/// Whether `door` is a gap between two walls that is too narrow for a body. A short door beside another one is not.
fn is_narrow(building: &Building, door: &Door) -> bool {
    let sides = || [Some(door.inside), door.beyond].into_iter().flatten();
    let is_post = |end: Point| sides().any(|side| building[side].walls().any(|wall| wall.distance(end) < AT_POST));
    door.line.length() < MIN_GAP - 1e-6 && is_post(door.line.start) && is_post(door.line.end)
}

impl Map {
    pub fn new(project: &Project) -> Self {
        fn unknown<T>(count: usize) -> Vec<OnceLock<T>> {
            std::iter::repeat_with(OnceLock::new).take(count).collect()
        }
        let building = project.building();

        Self {
            paths: unknown(building.subrooms().len()),
            to_doors: unknown(Passage::count(building)),
            to_hlines: unknown(project.hlines.len()),
            to_goals: unknown(project.goals.len()),
            spans: unknown(building.subrooms().len()),

            is_narrow: building.doors().iter().map(|door| is_narrow(building, door)).collect(),
        }
    }

    pub fn is_narrow(&self, door: DoorIndex) -> bool {
        self.is_narrow[door.0 as usize]
    }

    pub fn course<'a>(&'a self, project: &'a Project, index: SubroomIndex, target: Target) -> Option<Course<'a>> {
        let subroom = &project.building()[index];
        let paths = self.paths[index.0 as usize].get_or_init(|| Paths::new(subroom));
        let field = match target {
            Target::Door(door) => self.to_doors[Passage::new(project.building(), door, index).index()]
                .get_or_init(|| paths.field(subroom, inset(&project.building()[door].line_from(index)))),
            Target::Hline(hline, _) => self.to_hlines[hline as usize]
                .get_or_init(|| paths.field(subroom, project.hlines[hline as usize].line.shortened(POST_CLEARANCE))),
            Target::Goal(goal) => {
                let centre = project.goal(goal).centre;
                self.to_goals[usize::from(goal.0)].get_or_init(|| paths.field(subroom, Segment::new(centre, centre)))
            }
            Target::Nowhere | Target::Spot(..) => return None,
        };
        Some(Course { subroom, paths, field })
    }

    /// The walking distance to a door: to its middle if that is in sight.
    pub fn distance(&self, project: &Project, subroom: SubroomIndex, from: Point, door: DoorIndex) -> Option<f64> {
        let line = Segment::new(from, inset(&project.building()[door].line_from(subroom)).middle());
        if project.building()[subroom].is_convex() {
            return Some(line.length());
        }
        let course = self.course(project, subroom, Target::Door(door))?;
        if course.is_free(&line) { Some(line.length()) } else { course.way(from).map(|way| way.length) }
    }

    /// Where somebody stands who has just come through a door. An obstacle may cover a part of it.
    pub fn threshold(&self, subroom: &Subroom, door: &Segment) -> Option<Point> {
        let line = inset(door);
        [line.middle(), line.start, line.end].into_iter().find(|&point| subroom.contains(point))
    }

    /// Each door of a subroom, with the walking distance from there to its door `to`.
    pub fn spans_to<'a>(
        &'a self,
        project: &'a Project,
        index: SubroomIndex,
        to: DoorIndex,
    ) -> impl Iterator<Item = (DoorIndex, f64)> {
        let subroom = &project.building()[index];
        let spans = self.spans[index.0 as usize].get_or_init(|| {
            let starts: Vec<Option<Point>> = subroom.doors().map(|(_, line)| self.threshold(subroom, &line)).collect();
            let span = |start: Option<Point>, door| self.distance(project, index, start?, door);
            let spans = subroom.doors().flat_map(|(door, _)| starts.iter().map(move |&start| span(start, door)));
            spans.map(|span| span.map_or(f32::INFINITY, |span| span as f32)).collect()
        });
        let row = subroom.doors().position(|(door, _)| door == to).unwrap_or(0) * subroom.doors().count();
        subroom
            .doors()
            .zip(&spans[row..])
            .map(|((door, _), &span)| (door, f64::from(span)))
            .filter(move |(door, span)| *door != to && span.is_finite())
    }
}
