//! Shortest walking paths inside one subroom. Their cost grows about as n·log n with its corners.

mod corners;
mod funnel;
mod gaps;
mod mesh;
mod wave;
mod windows;

pub use corners::Corner;
pub use funnel::{Bend, Funnel};

use self::gaps::Borders;
use self::mesh::{Mesh, Pivot};
use self::wave::{Leg, LegEnd, Wave};
use crate::chains::{self, Chain};
use crate::index::BoxIndex;
use crate::{Bounds, Point, Segment, Subroom, Vector};

/// Paths avoid gaps that are narrower than this, in metres, unless they are made for another width.
pub const MIN_GAP: f64 = 0.4;
/// A gap may be this much narrower than a body, in metres, since plans are rounded.
pub const WIDTH_TOLERANCE: f64 = 0.002;
/// The way out of a gap is looked for within each of these distances in turn, and ends this far beyond it, in metres.
const GAP_REACHES: [f64; 4] = [1.0, 4.0, 16.0, 64.0];
const BEYOND_GAP: f64 = 0.05;

/// The corners of one subroom, and the floor between them. Its methods take that same subroom.
#[derive(Clone, Debug)]
pub struct Paths {
    corners: Vec<Corner>,
    borders: Borders,
    /// Across the gaps that are too narrow.
    barriers: Vec<Segment>,
    barrier_index: BoxIndex,
    /// A floor on which every way is straight has none.
    mesh: Option<Box<Mesh>>,
}

/// The shortest paths from everywhere to one line, or to the best of several.
#[derive(Clone, Debug)]
pub struct Field {
    /// Each with the length of the way on from there.
    targets: Vec<(Segment, f64)>,
    wave: Option<Wave>,
    /// Per corner, the way on from there.
    ways: Vec<Option<Way>>,
}

/// The start of a shortest path.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Way {
    /// The length of the whole path.
    pub length: f64,
    /// The end of its first straight leg.
    pub next: Point,
    /// The corner there, in [`Paths::corners`], or `None` if the leg ends at the target.
    pub corner: Option<usize>,
    /// The target that it leads to, by its place among those of [`Paths::field_to_any`].
    pub target: usize,
}

impl Field {
    /// The way on from a corner, if there is one.
    pub fn from_corner(&self, corner: usize) -> Option<Way> {
        self.ways[corner]
    }
}

impl Paths {
    /// For a body that needs [`MIN_GAP`].
    pub fn new(subroom: &Subroom) -> Self {
        Self::for_width(subroom, MIN_GAP)
    }

    /// For a body that passes no gap narrower than `width`, in metres.
    pub fn for_width(subroom: &Subroom, width: f64) -> Self {
        let chains = Chain::all(subroom);
        let borders = Borders::new(subroom, &chains);
        let mut barriers = borders.barriers(&chains, width);
        let mut mesh = None;
        if !subroom.is_convex() || !barriers.is_empty() {
            mesh = Mesh::new(subroom, &[borders.lines.as_slice(), &barriers].concat()).map(Box::new);
        }
        let mut corners = Vec::new();
        if let Some(mesh) = &mesh {
            let jutting = mesh.pivots.iter().take_while(|pivot| pivot.juts());
            corners.extend(jutting.map(|pivot| corner(mesh, pivot, &borders)));
        }
        // They must reach the walls as those were drawn.
        for barrier in &mut barriers {
            *barrier = barrier.shortened(-chains::TOLERANCE);
        }
        Self { barrier_index: BoxIndex::new(barriers.iter().map(Segment::bounds)), corners, borders, barriers, mesh }
    }

    /// The corners that paths bend round.
    pub fn corners(&self) -> &[Corner] {
        &self.corners
    }

    /// Whether every way on this floor is a straight line.
    pub fn are_straight(&self) -> bool {
        self.mesh.is_none()
    }

    /// A number that two points of the floor share if there is a way between them.
    pub fn part(&self, point: Point) -> Option<usize> {
        match &self.mesh {
            Some(mesh) => Some(mesh.part(mesh.locate(point - mesh.origin.coords)?)),
            None => Some(0),
        }
    }

    /// Lines across the places where the floor narrows: from each corner to the walls that it faces. Some come twice.
    pub fn openings(&self, subroom: &Subroom) -> impl Iterator<Item = Segment> {
        let all = self.corners.iter().flat_map(|corner| self.borders.openings(corner));
        all.filter(|opening| self.is_free(subroom, &opening.shortened(2.0 * chains::TOLERANCE)))
    }

    /// Whether one can walk along `line`: it meets no wall, no door and no gap that is too narrow.
    #[inline]
    pub fn is_free(&self, subroom: &Subroom, line: &Segment) -> bool {
        subroom.is_clear(line) && !self.barrier_index.any_along(line, |i| line.crossing(&self.barriers[i]).is_some())
    }

    /// The paths to `target`, which must lie on the floor, not on a door line. It may be a single point.
    pub fn field(&self, _subroom: &Subroom, target: Segment) -> Field {
        self.field_to_any(vec![(target, 0.0)])
    }

    /// The paths to whichever target is best. Each comes with a length that is added to the ways there, and that must
    /// not be negative.
    pub fn field_to_any(&self, targets: Vec<(Segment, f64)>) -> Field {
        let mut field = Field { targets, wave: None, ways: Vec::new() };
        if let Some(mesh) = &self.mesh {
            let local = |line: Segment| Segment::new(line.start - mesh.origin.coords, line.end - mesh.origin.coords);
            let wave = Wave::new(mesh, field.targets.iter().map(|&(target, length)| (local(target), length)));
            let way = |corner| Some(self.way_along(mesh, &field, wave.leg_from_corner(mesh, corner)?));
            field.ways = (0..self.corners.len()).map(way).collect();
            field.wave = Some(wave);
        }
        field
    }

    /// The shortest path from `from` to the field's target, if there is one.
    pub fn way(&self, subroom: &Subroom, field: &Field, from: Point) -> Option<Way> {
        if let Some((mesh, wave)) = self.mesh.as_ref().zip(field.wave.as_ref()) {
            return Some(self.way_along(mesh, field, wave.leg_from(mesh, from - mesh.origin.coords)?));
        }
        let straight = field.targets.iter().enumerate().map(|(target, (line, rest))| {
            let next = line.nearest(from);
            Way { length: rest + (next - from).norm(), next, corner: None, target }
        });
        let best = straight.min_by(|a, b| a.length.total_cmp(&b.length));
        best.filter(|way| subroom.is_clear(&Segment::new(from, way.next)))
    }

    /// Like [`Paths::way`], but the first leg may pass a narrow gap: the way out for someone who is in one.
    pub fn way_out_of_gap(&self, subroom: &Subroom, field: &Field, from: Point) -> Option<Way> {
        let by = |next: Point| {
            let onward = self.way(subroom, field, next).filter(|_| subroom.is_clear(&Segment::new(from, next)))?;
            Some(Way { length: onward.length + (next - from).norm(), next, corner: None, ..onward })
        };
        let within = |reach: f64| {
            let mut ways = Vec::new();
            self.barrier_index.within(&Bounds::at(from).grown(reach), |barrier| {
                let barrier = self.barriers[barrier];
                ways.extend(by(barrier.middle() - barrier.left() * BEYOND_GAP.copysign(barrier.side(from))));
            });
            ways.into_iter().min_by(|a, b| a.length.total_cmp(&b.length))
        };
        self.way(subroom, field, from).or_else(|| GAP_REACHES.into_iter().find_map(within))
    }

    fn way_along(&self, mesh: &Mesh, field: &Field, Leg { length, target, end }: Leg) -> Way {
        let (next, corner) = match end {
            LegEnd::Corner(corner) => (self.corners[corner].waypoint(), Some(corner)),
            LegEnd::TargetNear(point) => (field.targets[target].0.nearest(point + mesh.origin.coords), None),
        };
        Way { length, next, corner, target }
    }
}

fn corner(mesh: &Mesh, pivot: &Pivot, borders: &Borders) -> Corner {
    let point = mesh::line(mesh.side(pivot.first)).start + mesh.origin.coords;
    let [first, second] = pivot.arms.map(|arm| arm.normalize());
    // The sum of the arms vanishes for a blunt corner, and that of their normals for a sharp one.
    let normals = Vector::new(second.y - first.y, first.x - second.x);
    let outward = (normals - first - second).normalize();
    Corner { point, outward, arms: pivot.arms, width: borders.width(point, pivot.arms) }
}
