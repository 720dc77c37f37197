//! The ways through each subroom. Each is worked out when somebody first needs it, by whichever thread that is.

use std::sync::OnceLock;

use jps_geometry::{
    Building, Corner, Door, DoorIndex, Field, MIN_GAP, Paths, Point, Segment, Subroom, SubroomIndex, Way,
};

use crate::crowd::Target;
use crate::project::Project;
use crate::scene::Scene;

/// A door, passed in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Passage(u32);

impl Passage {
    pub fn new(building: &Building, door: DoorIndex, from: SubroomIndex) -> Self {
        Self(2 * door.0 + u32::from(building[door].inside != from))
    }

    pub fn all(building: &Building) -> impl Iterator<Item = Self> + use<> {
        (0..2 * building.doors().len() as u32).map(Self)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn door(self) -> DoorIndex {
        DoorIndex(self.0 / 2)
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// The subroom that it leaves; `None` is the outside.
    pub fn from(self, building: &Building) -> Option<SubroomIndex> {
        let door = &building[self.door()];
        if self.0.is_multiple_of(2) { Some(door.inside) } else { door.beyond }
    }

    pub fn to(self, building: &Building) -> Option<SubroomIndex> {
        self.reversed().from(building)
    }
}

/// Which of a person's speeds holds on a slope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SlopeKind {
    Stair,
    Escalator,
    IdleEscalator,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Slope {
    pub kind: SlopeKind,
    /// What a running escalator adds, in m/s.
    pub own_speed: f64,
    pub angle: f64,
    pub heights: (f64, f64),
}

#[derive(Debug)]
pub(crate) struct Map {
    paths: Vec<OnceLock<Paths>>,
    /// By passage.
    to_doors: Vec<OnceLock<Field>>,
    to_hlines: Vec<OnceLock<Field>>,
    to_goals: Vec<OnceLock<Field>>,
    /// Per subroom, the walking distance from each of its doors to each.
    spans: Vec<OnceLock<Vec<f32>>>,
    slopes: Vec<Slope>,
    is_narrow: Vec<bool>,
    is_outside: Vec<bool>,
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
    let (part, shift) = (line.shortened(0.2), line.left() * Course::INSET);
    Segment::new(part.start + shift, part.end + shift)
}

fn slope(subroom: &Subroom) -> Slope {
    let (kind, own_speed) = match subroom.class.as_str() {
        "escalator" => (SlopeKind::Escalator, 0.0),
        "escalator_up" | "escalator_down" => (SlopeKind::Escalator, subroom.speed),
        "idle_escalator" => (SlopeKind::IdleEscalator, 0.0),
        _ => (SlopeKind::Stair, 0.0),
    };
    Slope { kind, own_speed, angle: libm::atan(subroom.plane.slope()), heights: subroom.heights() }
}

/// Whether `door` is a gap between two walls that is too narrow for a body. A short door beside another one is not.
fn is_narrow(building: &Building, door: &Door) -> bool {
    let sides = || [Some(door.inside), door.beyond].into_iter().flatten();
    let is_post = |end: Point| sides().any(|side| building[side].walls().any(|wall| wall.distance(end) < 0.03));
    door.line.length() < MIN_GAP - 1e-6 && is_post(door.line.start) && is_post(door.line.end)
}

impl Map {
    pub fn new(project: &Project) -> Self {
        fn unknown<T>(count: usize) -> Vec<OnceLock<T>> {
            std::iter::repeat_with(OnceLock::new).take(count).collect()
        }
        let building = project.building();
        let mut is_outside = vec![false; building.subrooms().len()];
        for room in building.rooms().iter().filter(|room| room.caption == "outside") {
            room.subrooms.iter().for_each(|subroom| is_outside[subroom.0 as usize] = true);
        }
        Self {
            paths: unknown(building.subrooms().len()),
            to_doors: unknown(2 * building.doors().len()),
            to_hlines: unknown(project.hlines.len()),
            to_goals: unknown(project.goals.len()),
            spans: unknown(building.subrooms().len()),
            slopes: building.subrooms().iter().map(slope).collect(),
            is_narrow: building.doors().iter().map(|door| is_narrow(building, door)).collect(),
            is_outside,
        }
    }

    pub fn slope(&self, subroom: SubroomIndex) -> &Slope {
        &self.slopes[subroom.0 as usize]
    }

    pub fn is_narrow(&self, door: DoorIndex) -> bool {
        self.is_narrow[door.0 as usize]
    }

    /// Whether it is part of a room that is captioned `outside`, where people without a goal have arrived.
    pub fn is_outside(&self, subroom: SubroomIndex) -> bool {
        self.is_outside[subroom.0 as usize]
    }

    pub fn course<'a>(&'a self, scene: &'a Scene, index: SubroomIndex, target: Target) -> Option<Course<'a>> {
        let (project, subroom) = (&scene.project, &scene.building()[index]);
        let paths = self.paths[index.0 as usize].get_or_init(|| Paths::new(subroom));
        let field = match target {
            Target::Door(door) => self.to_doors[Passage::new(scene.building(), door, index).index()]
                .get_or_init(|| paths.field(subroom, inset(&scene.building()[door].line_from(index)))),
            Target::Hline(hline, _) => self.to_hlines[hline as usize]
                .get_or_init(|| paths.field(subroom, project.hlines[hline as usize].line.shortened(0.2))),
            Target::Goal(goal) => {
                let centre = project.goals[usize::from(goal.0)].centre;
                self.to_goals[usize::from(goal.0)].get_or_init(|| paths.field(subroom, Segment::new(centre, centre)))
            }
            Target::Nowhere | Target::Spot(..) => return None,
        };
        Some(Course { subroom, paths, field })
    }

    /// The walking distance to a door: to its middle if that is in sight.
    pub fn distance(&self, scene: &Scene, subroom: SubroomIndex, from: Point, door: DoorIndex) -> Option<f64> {
        let line = Segment::new(from, inset(&scene.building()[door].line_from(subroom)).middle());
        if scene.building()[subroom].is_convex() {
            return Some(line.length());
        }
        let course = self.course(scene, subroom, Target::Door(door))?;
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
        scene: &'a Scene,
        index: SubroomIndex,
        to: DoorIndex,
    ) -> impl Iterator<Item = (DoorIndex, f64)> {
        let subroom = &scene.building()[index];
        let spans = self.spans[index.0 as usize].get_or_init(|| {
            let starts: Vec<Option<Point>> = subroom.doors().map(|(_, line)| self.threshold(subroom, &line)).collect();
            let span = |start: Option<Point>, door| self.distance(scene, index, start?, door);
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
