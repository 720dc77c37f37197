//! The walls as they push people. A curve is one wall however finely it is drawn, so only its nearest piece acts.

use jps_geometry::{Bounds, BoxIndex, Chain, DoorIndex, Joint, Point, Segment, Subroom, Vector};

/// A wall or a door that is shorter than this, in metres, is a part of its neighbours, or else exerts no force.
const MIN_WALL: f64 = 0.03;
/// Two pieces are one wall if it turns by less than the first angle, in degrees. In a tight curve, with pieces shorter
/// than so many metres, it may turn by the second. Beyond the third it folds back.
const CURVE: f64 = 40.0;
const TIGHT_CURVE: (f64, f64) = (0.15, 80.0);
const FOLD: f64 = 170.0;
/// Two pieces both act within this distance of the line between them, in metres, so that rounding leaves no gap.
pub(crate) const OVERLAP: f64 = 1e-5;
/// The side of a corner that the floor is on is tested at this distance, in metres.
const BESIDE: f64 = 0.015;

/// A straight piece of wall, or a door.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WallPiece {
    pub line: Segment,
    pub door: Option<DoorIndex>,
    /// At its start and its end: the normal of the line that parts it from the next piece of the same wall, pointing
    /// to its own side. It is zero where the wall ends.
    pub mitres: [Vector; 2],
    /// At each end, whether the wall goes on in a curve, and not round a corner.
    pub curves: [bool; 2],
}

impl WallPiece {
    /// Whether this piece, and not the one before or after it, acts on somebody at `point`.
    pub fn acts_at(&self, point: Point) -> bool {
        let [start, end] = self.mitres;
        start.dot(&(point - self.line.start)) >= -OVERLAP && end.dot(&(point - self.line.end)) >= -OVERLAP
    }

    /// The straight wall that it is to somebody at `point`. A curve has no ends, so there it is the tangent.
    pub fn as_seen_from(&self, point: Point) -> Segment {
        let share = self.line.project(point);
        let is_past_an_end = share < 0.0 && !self.curves[0] || share > 1.0 && !self.curves[1];
        if is_past_an_end || self.curves == [false; 2] {
            return self.line;
        }
        let nearest = self.line.nearest(point);
        let along = Segment::new(nearest, point).left();
        Segment::new(nearest - along, nearest + along)
    }
}

/// Those of one subroom.
#[derive(Debug)]
pub(super) struct Walls {
    pieces: Vec<WallPiece>,
    index: BoxIndex,
}

impl Walls {
    /// In the classic models both walls of a corner push, unless `corners_push_once`.
    pub fn new(subroom: &Subroom, corners_push_once: bool) -> Self {
        let door =
            |(door, line)| WallPiece { line, door: Some(door), mitres: [Vector::zeros(); 2], curves: [false; 2] };
        let mut pieces: Vec<WallPiece> = subroom.doors().map(door).collect();
        for chain in Chain::all(subroom) {
            let juts = |joint: &Joint, [back, forth]: [Vector; 2]| {
                let inner_side = joint.point + (back + forth).normalize() * BESIDE;
                if chain.is_obstacle { forth.perp(&back) > 0.0 } else { !subroom.contains(inner_side) }
            };
            let mitre =
                |joint: Joint| mitre(&joint, |arms| corners_push_once && juts(&joint, arms)).unwrap_or_default();
            let mitres: Vec<(Vector, bool)> = chain.joints().map(mitre).collect();
            let piece = |(line, pair): (Segment, &[(Vector, bool)])| WallPiece {
                line,
                door: None,
                mitres: [pair[0].0, -pair[1].0],
                curves: [pair[0].1, pair[1].1],
            };
            pieces.extend(chain.walls().zip(mitres.windows(2)).map(piece));
        }
        pieces.retain(|piece| piece.line.length() >= MIN_WALL || piece.mitres != [Vector::zeros(); 2]);
        // The order of a sum shows in its last bit, and must not depend on how the building was written.
        let key = |point: Point| [point.x, point.y];
        for piece in pieces.iter_mut().filter(|piece| key(piece.line.start) > key(piece.line.end)) {
            piece.line = piece.line.reversed();
            piece.mitres.reverse();
            piece.curves.reverse();
        }
        let ends = |piece: &WallPiece| [piece.line.start, piece.line.end].map(|end| key(end).map(f64::to_bits));
        pieces.sort_by_key(ends);
        Self { index: BoxIndex::new(pieces.iter().map(|piece| piece.line.bounds())), pieces }
    }

    #[inline]
    pub fn within(&self, bounds: &Bounds, mut visit: impl FnMut(&WallPiece)) {
        self.index.within(bounds, |piece| visit(&self.pieces[piece]));
    }
}

/// The direction in which a wall runs through a joint, if it is one wall on both sides, and whether it curves there.
fn mitre(joint: &Joint, is_one_corner: impl Fn([Vector; 2]) -> bool) -> Option<(Vector, bool)> {
    let arms = [joint.arms[0]?, joint.arms[1]?];
    let shorter = arms[0].norm().min(arms[1].norm());
    let [back, forth] = arms.map(|arm| arm.normalize());
    let turn = libm::acos((-back.dot(&forth)).clamp(-1.0, 1.0)).to_degrees();
    let is_curve = turn < CURVE || shorter < TIGHT_CURVE.0 && turn < TIGHT_CURVE.1 || shorter < MIN_WALL;
    (turn < FOLD && (is_curve || is_one_corner([back, forth]))).then(|| ((forth - back).normalize(), is_curve))
}
