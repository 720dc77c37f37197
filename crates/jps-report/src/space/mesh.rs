//! A shape of any form as convex parts that know their neighbours.
//!
//! Cutting a convex cell to such a shape takes only half planes, and "the piece that holds the person" is a walk from
//! part to part. Walls of no thickness are edges that the walk does not cross.

use std::collections::HashMap;

use jps_geometry::{Bounds, Point, Segment, Vector};

use super::convex::{Convex, Corner, Edge, HalfPlane};
use super::triangles::triangulate;

/// A point this close to a side, in metres, is on it.
const TOUCHING: f64 = 1e-9;

#[derive(Clone, Debug)]
struct Side {
    start: Point,
    /// Unit length, pointing out of the part.
    normal: Vector,
    edge: Edge,
}

#[derive(Clone, Debug)]
pub(crate) struct Part {
    sides: Vec<Side>,
    pub bounds: Bounds,
}

impl Part {
    pub fn holds(&self, point: Point) -> bool {
        let margin = |side: &Side| if side.edge == Edge::Border { -TOUCHING } else { TOUCHING };
        self.sides.iter().all(|side| side.normal.dot(&(point - side.start)) <= margin(side))
    }

    /// Cuts a polygon, whose corners are relative to `origin`, to this part.
    pub fn clip(&self, polygon: &mut Convex, origin: Point) {
        for side in &self.sides {
            let offset = side.normal.dot(&(side.start - origin));
            polygon.clip(HalfPlane { normal: side.normal, offset, edge: side.edge });
        }
    }

    fn area(&self) -> f64 {
        let first = self.sides[0].start;
        self.edges().map(|(line, _)| (line.start - first).perp(&(line.end - first))).sum::<f64>() / 2.0
    }

    /// The sides, anticlockwise, each with what lies beyond it.
    pub fn edges(&self) -> impl Iterator<Item = (Segment, Edge)> + '_ {
        let ends = self.sides.iter().cycle().skip(1);
        self.sides.iter().zip(ends).map(|(side, next)| (Segment::new(side.start, next.start), side.edge))
    }

    /// The part as a polygon whose corners are relative to `origin`.
    pub fn polygon(&self, origin: Point) -> Vec<Corner> {
        self.corners().map(|(at, edge)| Corner { at: at - origin, edge }).collect()
    }

    /// The anticlockwise corners, each with the edge that leaves it.
    pub fn corners(&self) -> impl Iterator<Item = (Point, Edge)> + '_ {
        self.sides.iter().map(|side| (side.start, side.edge))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Mesh {
    pub parts: Vec<Part>,
    pub bounds: Bounds,
    pub area: f64,
    /// A square grid over the bounds, with the parts that may reach into each tile.
    tiles: Vec<Vec<u32>>,
    /// For each tile, the part that holds all of it, if one does.
    filled_by: Vec<Option<u32>>,
    tiles_per_side: usize,
    tiles_per_metre: Vector,
}

impl Mesh {
    /// Splits the plane along `borders`, and keeps the parts that are `inside`. Gives nothing if no area is left.
    pub fn new(borders: &[[Point; 2]], inside: impl Fn(Point) -> bool) -> Option<Self> {
        let parts = convex_parts(borders, inside, |_| false, 0)?;
        let area = parts.iter().map(Part::area).sum::<f64>();
        (area > 1e-12).then(|| Self::with_tiles(parts, area))
    }

    fn with_tiles(parts: Vec<Part>, area: f64) -> Self {
        let bounds = Bounds::around(parts.iter().flat_map(|part| [part.bounds.min, part.bounds.max]));
        let tiles_per_side = (8 * parts.len().isqrt()).clamp(48, 512);
        let tiles_per_metre = bounds.size().map(|length| tiles_per_side as f64 / length);
        let mut mesh =
            Self { parts, bounds, area, tiles: Vec::new(), filled_by: Vec::new(), tiles_per_side, tiles_per_metre };
        let mut tiles = vec![Vec::new(); tiles_per_side * tiles_per_side];
        let mut filled_by = vec![None; tiles.len()];
        let half_tile = bounds.size() / (2 * tiles_per_side) as f64;
        for (index, part) in mesh.parts.iter().enumerate() {
            let reach = part.bounds.grown(TOUCHING);
            let [left, bottom] = mesh.tile_of(reach.min);
            let [right, top] = mesh.tile_of(reach.max);
            for (row, column) in (bottom..=top).flat_map(|row| (left..=right).map(move |column| (row, column))) {
                let steps = Vector::new((2 * column + 1) as f64, (2 * row + 1) as f64);
                let centre = bounds.min + half_tile.component_mul(&steps);
                // How far the centre lies beyond each side, where 1 clears the whole tile.
                let beyond =
                    |side: &Side| side.normal.dot(&(centre - side.start)) / (side.normal.abs().dot(&half_tile) + 1e-6);
                let farthest = part.sides.iter().map(beyond).fold(f64::MIN, f64::max);
                if farthest < -1.0 {
                    filled_by[row * tiles_per_side + column] = Some(index as u32);
                } else if farthest <= 1.0 {
                    tiles[row * tiles_per_side + column].push(index as u32);
                }
            }
        }
        (mesh.tiles, mesh.filled_by) = (tiles, filled_by);
        mesh
    }

    fn tile_of(&self, point: Point) -> [usize; 2] {
        let scaled = (point - self.bounds.min).component_mul(&self.tiles_per_metre);
        [scaled.x, scaled.y].map(|tile| (tile as u32 as usize).min(self.tiles_per_side - 1))
    }

    /// The part that holds the point. The boundary is outside.
    #[inline]
    pub fn locate(&self, point: Point) -> Option<u32> {
        let [column, row] = self.tile_of(point);
        let tile = row * self.tiles_per_side + column;
        // A point beyond the bounds falls in a tile at the rim, and those are never filled.
        self.filled_by[tile]
            .or_else(|| self.tiles[tile].iter().copied().find(|&index| self.parts[index as usize].holds(point)))
    }
}

/// The convex parts of what is `inside` the borders. They are numbered from `first`. A stretch of a border is a wall
/// unless it `is_door`.
pub(super) fn convex_parts(
    borders: &[[Point; 2]],
    inside: impl Fn(Point) -> bool,
    is_door: impl Fn([Point; 2]) -> bool,
    first: u32,
) -> Option<Vec<Part>> {
    let (points, mut rings, fixed) = triangulate(borders, inside)?;
    // What lies beyond an edge that is part of a border.
    let border = |a: usize, b: usize| {
        fixed.binary_search(&[a.min(b), a.max(b)]).ok()?;
        Some(if is_door([points[a], points[b]]) { Edge::Door } else { Edge::Border })
    };
    let mut owners: HashMap<[usize; 2], usize> = HashMap::new();
    for (index, ring) in rings.iter().enumerate() {
        owners.extend(ring_edges(ring).map(|edge| (edge, index)));
    }
    merge_convex(&points, &mut rings, &mut owners, border);

    let mut numbers = vec![0; rings.len()];
    for (number, index) in (first..).zip((0..rings.len()).filter(|&index| !rings[index].is_empty())) {
        numbers[index] = number;
    }
    let side = |[a, b]: [usize; 2]| {
        let along = (points[b] - points[a]).normalize();
        let inner = owners.get(&[b, a]).map(|&index| Edge::Inner(numbers[index]));
        let edge = border(a, b).or(inner).unwrap_or(Edge::Border);
        Side { start: points[a], normal: Vector::new(along.y, -along.x), edge }
    };
    let part = |ring: &Vec<usize>| Part {
        sides: ring_edges(ring).map(side).collect(),
        bounds: Bounds::around(ring.iter().map(|&index| points[index])),
    };
    Some(rings.iter().filter(|ring| !ring.is_empty()).map(part).collect())
}

fn ring_edges(ring: &[usize]) -> impl Iterator<Item = [usize; 2]> + '_ {
    (0..ring.len()).map(|i| [ring[i], ring[(i + 1) % ring.len()]])
}

/// Removes inner edges, the longest first, wherever the result is still convex (Hertel and Mehlhorn 1983).
fn merge_convex(
    points: &[Point],
    rings: &mut [Vec<usize>],
    owners: &mut HashMap<[usize; 2], usize>,
    border: impl Fn(usize, usize) -> Option<Edge>,
) {
    /// Every cell in a part is tested against all its sides, so a round hall is better off in several parts.
    const MOST_SIDES: usize = 16;
    let is_wall = |a: usize, b: usize| border(a, b) == Some(Edge::Border);
    let is_inner = |&[a, b]: &[usize; 2]| a < b && owners.contains_key(&[b, a]) && border(a, b).is_none();
    let mut inner: Vec<[usize; 2]> = rings.iter().flat_map(|ring| ring_edges(ring)).filter(is_inner).collect();
    let length = |[a, b]: [usize; 2]| (points[a] - points[b]).norm_squared();
    inner.sort_by(|&one, &other| length(other).total_cmp(&length(one)));
    for [a, b] in inner {
        let left = owners[&[a, b]];
        let right = owners[&[b, a]];
        if left == right || rings[left].len() + rings[right].len() - 2 > MOST_SIDES {
            continue;
        }
        let from = |ring: &[usize], first: usize| -> Vec<usize> {
            ring.iter().cycle().skip_while(|&&index| index != first).take(ring.len() - 1).copied().collect()
        };
        let joined = [from(&rings[left], b), from(&rings[right], a)].concat();
        let convex = (0..joined.len()).all(|i| {
            let [p, q, r] = [0, 1, 2].map(|step| joined[(i + step) % joined.len()]);
            let before = (points[q] - points[p]).normalize();
            let after = (points[r] - points[q]).normalize();
            // Clipping cannot tell two sides on one line apart, so only walls may continue each other.
            let is_straight_wall =
                before.perp(&after) >= 0.0 && before.dot(&after) > 0.0 && is_wall(p, q) && is_wall(q, r);
            before.perp(&after) > 1e-6 || is_straight_wall
        });
        if convex {
            owners.extend(ring_edges(&joined).map(|edge| (edge, left)));
            rings[left] = joined;
            rings[right].clear();
        }
    }
}
