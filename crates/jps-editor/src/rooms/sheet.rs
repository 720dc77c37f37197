//! The lines of one level or one stair, and which of the areas between them are floor.

use jps_geometry::{Bounds, Plane, PlaneGraph, Segment};
use jps_input::Fault;

use super::{Faces, JOIN, TOLERANCE};
use crate::drawing::{Item, Key, Kind, inner_point, sides};

/// An area that is narrower than the first, in metres, lies between the lines of a double wall. So does a long one that
/// is narrower than the second.
const WALL_THICKNESS: [f64; 2] = [0.25, 0.4];
/// Unless this share of its border is doors: then it is a doorway through such a wall.
const DOORWAY_SHARE: f64 = 0.25;

/// Less than this, in m², is left between lines that were meant to meet.
const SPECK: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Use {
    /// With the item that names it.
    Floor(Option<Key>),
    /// Floor of a subroom that stays as the file has it.
    Kept,
    /// An obstacle.
    Solid,
    /// The inside of a double wall.
    Cavity,
    Outside,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source {
    /// By its place in the list of doors.
    Door(usize),
    Wall,
    StairSide,
}

pub(super) struct Sheet {
    pub plane: Plane,
    pub faces: Faces,
    pub sources: Vec<Source>,
    /// By face.
    pub uses: Vec<Use>,
}

impl Sheet {
    /// Doors come first, so that they cut the walls that they are drawn on.
    pub fn new(plane: Plane, doors: &[(usize, Segment)], walls: &[Segment], stairs: &[&Item]) -> Result<Self, Fault> {
        let (mut sources, mut lines): (Vec<Source>, Vec<Segment>) =
            doors.iter().map(|&(door, line)| (Source::Door(door), line)).unzip();
        lines.extend(walls);
        sources.resize(lines.len(), Source::Wall);
        stairs.iter().for_each(|stair| lines.extend(sides(&stair.ring())));
        sources.resize(lines.len(), Source::StairSide);
        Ok(Self { plane, faces: Faces::new(PlaneGraph::welded(&lines, TOLERANCE)?), sources, uses: Vec::new() })
    }

    pub fn source(&self, link: usize) -> Source {
        self.sources[self.faces.source(link)]
    }

    pub fn use_left_of(&self, link: usize) -> Use {
        self.faces.face_of(link).map_or(Use::Outside, |face| self.uses[face])
    }

    /// Whether a wall meets each end of a line.
    pub fn holds(&self, line: Segment) -> bool {
        let network = &self.faces.network;
        [line.start, line.end].iter().all(|&end| {
            let mut is_met = false;
            network.index.within(&Bounds::at(end).grown(TOLERANCE), |edge| {
                is_met |= self.source(2 * edge) == Source::Wall && network.line(edge).distance(end) <= TOLERANCE;
            });
            is_met
        })
    }

    /// Whether a link is of a door that has something else on its other side.
    fn is_doorway(&self, link: usize) -> bool {
        matches!(self.source(link), Source::Door(_)) && self.faces.face_of(link) != self.faces.face_of(link ^ 1)
    }

    /// On a stair's own sheet, the largest face is the stair.
    pub fn use_for_stair(&mut self, key: Key) {
        let faces = &self.faces.faces;
        let largest = (0..faces.len()).max_by(|&a, &b| faces[a].area.total_cmp(&faces[b].area));
        self.uses = (0..faces.len())
            .map(|face| if Some(face) == largest { Use::Floor(Some(key)) } else { Use::Outside })
            .collect();
    }

    /// Decides on each face of a level: by the marker in it, or else by `known` of a point in it, or else by its shape.
    pub fn decide<'a>(
        &mut self,
        markers: impl Iterator<Item = (Key, &'a Item, bool)>,
        known: Option<&dyn Fn(jps_geometry::Point) -> Option<Use>>,
    ) {
        let faces = &self.faces;
        let mut marked: Vec<Option<Use>> = vec![None; faces.faces.len()];
        let rank = |usage: Use| [matches!(usage, Use::Floor(_)), usage == Use::Outside];
        for (key, marker, is_kept) in markers {
            let Some(face) = faces.face_at(marker.point(0)) else { continue };
            let usage = match marker.kind {
                Kind::Outside => Use::Outside,
                _ if is_kept => Use::Kept,
                _ => Use::Floor(Some(key)),
            };
            marked[face] = marked[face].filter(|&earlier| rank(earlier) >= rank(usage)).or(Some(usage));
        }
        let mut has_door = vec![false; faces.parents.len()];
        for (index, face) in faces.faces.iter().enumerate() {
            has_door[face.part] |= faces.walk(&face.walks[0]).iter().any(|&link| self.is_doorway(link));
            has_door[face.part] |= matches!(marked[index], Some(Use::Floor(_)));
        }
        let mut uses = Vec::with_capacity(marked.len());
        for (index, (face, marked)) in faces.faces.iter().zip(marked).enumerate() {
            let parent = faces.parents[face.part].map(|parent| uses[parent]);
            let is_island = !has_door[face.part] && matches!(parent, Some(Use::Floor(_) | Use::Solid));
            let usage =
                marked.or(is_island.then_some(Use::Solid)).or_else(|| known?(inner_point(&faces.polygon(index))));
            uses.push(usage.unwrap_or_else(|| if self.is_cavity(index) { Use::Cavity } else { Use::Floor(None) }));
        }
        self.uses = uses;
    }

    fn is_cavity(&self, face: usize) -> bool {
        let length = |link: usize| self.faces.line(link).length();
        let border = self.faces.links(face).filter(|&link| self.faces.face_of(link ^ 1) != Some(face));
        let (around, doors): (f64, f64) =
            (border.clone().map(length).sum(), border.filter(|&link| self.is_doorway(link)).map(length).sum());
        let width = 2.0 * self.faces.faces[face].area / around;
        let is_thin = width < WALL_THICKNESS[0] || (width < WALL_THICKNESS[1] && around > 12.0 * width);
        width < JOIN || self.faces.faces[face].area < SPECK || (is_thin && doors < DOORWAY_SHARE * around)
    }
}
