//! Block references of which only a part shows (XCLIP).

use jps_geometry::{Point, Polygon, Segment};

use super::entities::can_be_clipped;
use super::read::Record;
use super::{Dxf, Figure, Shape};
use crate::drawing::sides;

impl Dxf<'_> {
    /// The outline that an insert is clipped to, in its block's coordinates.
    pub(super) fn clip_of(&self, insert: &Record<'_>) -> Option<Vec<Point>> {
        let object = |handle: &str| self.objects.get(handle);
        let entry = |dictionary: &Record<'_>, name: &str| {
            object(dictionary.pairs.iter().skip_while(|pair| **pair != (3, name)).nth(1)?.1)
        };
        let filter = entry(entry(object(insert.text(360)?)?, "ACAD_FILTER")?, "SPATIAL")?;
        if filter.number(71, 1.0) == 0.0 {
            return None;
        }
        let mut corners: Vec<Point> =
            filter.numbers(10).zip(filter.numbers(20)).map(|(x, y)| Point::new(x, y)).collect();
        if let [a, b] = corners[..] {
            corners = vec![a, Point::new(b.x, a.y), b, Point::new(a.x, b.y)];
        }
        // The record ends with two matrices of three rows. The first undoes the insert as it was when it was clipped.
        let numbers: Vec<f64> = filter.numbers(40).collect();
        if let Some(matrix) = numbers.len().checked_sub(24).map(|start| &numbers[start..]) {
            let row = |at: Point, row: &[f64]| row[0] * at.x + row[1] * at.y + row[3];
            for corner in &mut corners {
                *corner = Point::new(row(*corner, matrix), row(*corner, &matrix[4..]));
            }
        }
        (corners.len() > 2).then_some(corners)
    }
}

/// What shows of a shape.
pub(super) fn clipped(shape: Shape, window: &Polygon) -> Vec<Shape> {
    let ring = shape.ring();
    let shows = |point: Point| window.contains(point) || window.sides().any(|side| side.distance(point) < 1e-9);
    if ring.len() == 1 {
        return if shows(ring[0]) { vec![shape] } else { Vec::new() };
    }
    let mut paths: Vec<Vec<Point>> = Vec::new();
    let mut is_whole = true;
    for side in sides(&ring).take(ring.len() - usize::from(shape.figure != Figure::Closed)) {
        let mut shares: Vec<f64> = window.sides().filter_map(|edge| side.crossing(&edge)).chain([0.0, 1.0]).collect();
        shares.sort_by(f64::total_cmp);
        shares.dedup();
        for part in shares.windows(2).map(|pair| Segment::new(side.at(pair[0]), side.at(pair[1]))) {
            match paths.last_mut() {
                _ if !shows(part.middle()) => is_whole = false,
                Some(path) if (path[path.len() - 1] - part.start).norm() < 1e-9 => path.push(part.end),
                _ => paths.push(vec![part.start, part.end]),
            }
        }
    }
    if is_whole || !shape.body.iter().chain([window]).all(can_be_clipped) {
        return vec![shape];
    }
    let z = shape.points[0][2];
    let mut body: Vec<Polygon> = shape.body.iter().flat_map(|piece| piece.intersection(window)).collect();
    let part = |path: Vec<Point>| Shape {
        figure: Figure::Open,
        points: path.iter().map(|at| [at.x, at.y, z]).collect(),
        bends: Vec::new(),
        body: std::mem::take(&mut body),
        ..shape.clone()
    };
    paths.into_iter().map(part).collect()
}
