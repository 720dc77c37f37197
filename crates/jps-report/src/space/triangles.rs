//! Triangles whose edges follow borders, which may cross, touch and repeat each other.

use std::collections::HashMap;

use jps_geometry::{Point, Segment};
use spade::Triangulation;
use spade::handles::FixedVertexHandle;

type Triangulated = spade::ConstrainedDelaunayTriangulation<spade::Point2<f64>>;

/// Coordinates beyond this, in metres, are no place on Earth.
const FARTHEST: f64 = 1e9;
/// A crossing this close to a corner, in metres, is at that corner.
const SAME_PLACE: f64 = 1e-6;
/// No floor's borders cross more often than this, beyond a few times each.
const MAX_CROSSINGS: usize = 100_000;

/// The points, the triangles inside as indices into them, and the sorted edges that lie on a border.
type Triangles = (Vec<Point>, Vec<Vec<usize>>, Vec<[usize; 2]>);

pub(super) fn triangulate(borders: &[[Point; 2]], inside: impl Fn(Point) -> bool) -> Option<Triangles> {
    if !borders.iter().flatten().all(|point| point.x.abs() < FARTHEST && point.y.abs() < FARTHEST) {
        return None;
    }
    let mut mesh = Triangulated::new();
    let mut corners = Corners::default();
    let mut ends = Vec::new();
    for border in borders {
        let [a, b] = border.map(|point| corners.insert(&mut mesh, point));
        ends.push([a?, b?]);
    }
    constrain(&mut mesh, &mut corners, ends)?;
    let points: Vec<Point> =
        mesh.vertices().map(|vertex| Point::new(vertex.position().x, vertex.position().y)).collect();
    let triangles = mesh
        .inner_faces()
        .filter(|face| inside(Point::new(face.center().x, face.center().y)))
        .map(|face| face.vertices().map(|vertex| vertex.index()).to_vec())
        .collect();
    let mut walls: Vec<[usize; 2]> = mesh
        .undirected_edges()
        .filter(|edge| edge.is_constraint_edge())
        .map(|edge| edge.vertices().map(|vertex| vertex.index()))
        .map(|[a, b]| [a.min(b), a.max(b)])
        .collect();
    walls.sort_unstable();
    Some((points, triangles, walls))
}

/// The corners so far, by the cell of a fine grid. Two that differ only by rounding would have edges crossing between them.
#[derive(Default)]
struct Corners(HashMap<[i64; 2], FixedVertexHandle>);

impl Corners {
    fn insert(&mut self, mesh: &mut Triangulated, point: Point) -> Option<FixedVertexHandle> {
        let cell =
            |[dx, dy]: [f64; 2]| [point.x / SAME_PLACE + dx, point.y / SAME_PLACE + dy].map(|at| at.floor() as i64);
        if let Some(&known) =
            [[0.5, 0.5], [-0.5, 0.5], [0.5, -0.5], [-0.5, -0.5]].iter().find_map(|&by| self.0.get(&cell(by)))
        {
            return Some(known);
        }
        let new = mesh.insert(spade::mitigate_underflow(spade::Point2::new(point.x, point.y))).ok()?;
        self.0.insert(cell([0.0; 2]), new);
        Some(new)
    }
}

/// Makes edges of the borders, cut where they cross. spade's own cutting panics where three meet in nearly one point.
fn constrain(mesh: &mut Triangulated, known: &mut Corners, mut borders: Vec<[FixedVertexHandle; 2]>) -> Option<()> {
    let mut crossings_left = MAX_CROSSINGS + 4 * borders.len();
    borders.reverse();
    while let Some([a, b]) = borders.pop() {
        if a == b {
            continue;
        }
        let crossed = mesh.get_conflicting_edges_between_vertices(a, b).next();
        let Some((edge, [c, d])) = crossed.map(|edge| (edge.fix(), edge.vertices().map(|end| end.fix()))) else {
            mesh.try_add_constraint(a, b);
            continue;
        };
        crossings_left = crossings_left.checked_sub(1)?;
        let corners = [a, b, c, d].map(|end| (end, Point::from(<[f64; 2]>::from(mesh.vertex(end).position()))));
        let (new, old) = (Segment::new(corners[0].1, corners[1].1), Segment::new(corners[2].1, corners[3].1));
        // Lines that all but lie on each other may not cross once rounded. They then meet at the nearest end.
        let gap = |at: Point| new.distance(at) + old.distance(at);
        let crossing = old.crossing(&new).map(|share| old.at(share));
        let nearest = corners.into_iter().min_by(|p, q| gap(p.1).total_cmp(&gap(q.1)))?;
        mesh.remove_constraint_edge(edge.as_undirected());
        let middle = match crossing.filter(|_| gap(nearest.1) > SAME_PLACE) {
            Some(crossing) => known.insert(mesh, crossing)?,
            None => nearest.0,
        };
        borders.extend([[middle, b], [a, middle], [middle, d], [c, middle]]);
    }
    Some(())
}
