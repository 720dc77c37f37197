//! The lines and areas of single entities, in the coordinates of their block.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use jps_geometry::{Point, Polygon, Segment, Vector};

use super::curves;
use super::read::{Record, unescaped};

/// An upright face that starts this far above the foot of its mesh, as a share of the mesh's height, is a lintel.
const LINTEL: f64 = 0.5;
/// A corner of a wide line sticks out by at most this many half widths.
const MITRE_LIMIT: f64 = 4.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Figure {
    #[default]
    Open,
    Closed,
    /// A text, or without one a dot.
    Text(String),
}

/// A stretch of a shape that is an arc of a circle, as a door's swing is.
#[derive(Clone, Debug)]
pub(crate) struct Bend {
    pub centre: Point,
    /// The places of its first and its last point. That of a closed shape may end with the first point again.
    pub ends: [usize; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    pub layer: String,
    pub figure: Figure,
    /// There is at least one.
    pub points: Vec<[f64; 3]>,
    pub bends: Vec<Bend>,
    /// The area that it fills, if it has a width. The pieces may overlap.
    pub body: Vec<Polygon>,
    /// What our own export has attached.
    pub attributes: BTreeMap<String, String>,
}

impl Shape {
    pub fn ring(&self) -> Vec<Point> {
        self.points.iter().map(|at| Point::new(at[0], at[1])).collect()
    }

    fn spatial(points: Vec<[f64; 3]>, is_closed: bool) -> Self {
        let figure = if is_closed && points.len() > 2 { Figure::Closed } else { Figure::Open };
        Self { figure, points, ..Self::default() }
    }

    fn level(points: &[Point], z: f64, is_closed: bool) -> Self {
        Self::spatial(points.iter().map(|at| [at.x, at.y, z]).collect(), is_closed)
    }

    fn bent_round(self, centre: Point) -> Self {
        Self { bends: vec![Bend { centre, ends: [0, self.points.len() - 1] }], ..self }
    }
}

/// A corner of a polyline, and the piece that starts there.
struct Vertex {
    at: Point,
    /// tan(angle/4) of the arc to the next, positive anticlockwise.
    bulge: f64,
    /// At the start and at the end.
    widths: [f64; 2],
}

/// Whether an entity's points are the block's own, and not those of the plane that its extrusion gives.
pub(super) fn is_spatial(record: &Record<'_>) -> bool {
    ["LINE", "SPLINE", "ELLIPSE", "POINT", "MTEXT", "MLINE", "3DFACE"].contains(&record.kind)
        || (record.kind == "POLYLINE" && record.flags() & (8 | 64) != 0)
}

/// Nothing for a kind that is not read. `rest` holds the vertices of an old polyline.
pub(super) fn shapes(record: &Record<'_>, rest: &[Record<'_>], tolerance: f64) -> Vec<Shape> {
    let [x, y, z] = record.point(10);
    let centre = Point::new(x, y);
    let is_closed = record.flags() & 1 != 0;
    let round = [Vector::x(), Vector::y()].map(|axis| axis * record.number(40, 0.0));
    let vertices = rest.iter().take_while(|next| next.kind == "VERTEX");
    // A vertex with 16 is a spline's control point.
    let corners = vertices.clone().filter(|vertex| vertex.flags() & 16 == 0);
    let shape = match record.kind {
        "LINE" => Shape::spatial(vec![record.point(10), record.point(11)], false),
        "POINT" | "TEXT" | "MTEXT" => {
            Shape { figure: Figure::Text(text(record)), points: vec![[x, y, z]], ..Shape::default() }
        }
        "LWPOLYLINE" => polyline(&light_vertices(record), record.number(38, 0.0), is_closed, tolerance),
        "POLYLINE" if record.flags() & 64 != 0 => return mesh(&polyface(vertices)),
        // A mesh of rows and columns, as terrain is.
        "POLYLINE" if record.flags() & 16 != 0 => return Vec::new(),
        "POLYLINE" if is_spatial(record) => Shape::spatial(corners.map(|own| own.point(10)).collect(), is_closed),
        "POLYLINE" => {
            let vertex = |own: &Record<'_>| Vertex {
                at: Point::new(own.number(10, 0.0), own.number(20, 0.0)),
                bulge: own.number(42, 0.0),
                widths: [40, 41].map(|code| own.number(code, record.number(code, 0.0))),
            };
            polyline(&corners.map(vertex).collect::<Vec<_>>(), z, is_closed, tolerance)
        }
        "CIRCLE" => Shape::level(&curves::arc(centre, round, 0.0, TAU, tolerance), z, true),
        "ARC" => {
            let [start, end] = [50, 51].map(|code| record.number(code, 0.0).to_radians());
            let points = curves::arc(centre, round, start, curves::sweep(start, end), tolerance);
            Shape::level(&points, z, false).bent_round(centre)
        }
        "ELLIPSE" => {
            let major = Vector::new(record.number(11, 0.0), record.number(21, 0.0));
            let minor = Vector::new(-major.y, major.x) * record.number(40, 1.0) * record.number(230, 1.0).signum();
            let start = record.number(41, 0.0);
            let sweep = curves::sweep(start, record.number(42, TAU));
            Shape::level(&curves::arc(centre, [major, minor], start, sweep, tolerance), z, false).bent_round(centre)
        }
        "SPLINE" => Shape::level(&curves::spline(record, tolerance), z, is_closed),
        "MLINE" => multiline(record),
        "SOLID" | "TRACE" => {
            // Its corners come in a zigzag, and a triangle repeats the third or leaves it out.
            let codes = [10, 11, 13, 12].into_iter().filter(|&code| record.text(code).is_some());
            let mut ring: Vec<Point> = codes.map(|code| flat(record.point(code))).collect();
            ring.dedup();
            Shape { body: vec![Polygon::new(ring.clone())], ..Shape::level(&ring, z, true) }
        }
        "3DFACE" => {
            let codes = [10, 11, 12, 13].into_iter().filter(|&code| record.text(code).is_some());
            return mesh(&[codes.map(|code| record.point(code)).collect()]);
        }
        _ => return Vec::new(),
    };
    if shape.points.is_empty() { Vec::new() } else { vec![shape] }
}

/// Boolean operations panic on absurd numbers. Such a plan is refused later, once its unit is known.
pub(super) fn can_be_clipped(area: &Polygon) -> bool {
    area.outline.iter().all(|corner| corner.x.abs() < 1e15 && corner.y.abs() < 1e15)
}

fn flat([x, y, _]: [f64; 3]) -> Point {
    Point::new(x, y)
}

fn polyline(vertices: &[Vertex], z: f64, is_closed: bool, tolerance: f64) -> Shape {
    let mut points = Vec::new();
    let mut bends = Vec::new();
    // Each chord, with its widths.
    let mut chords: Vec<(Segment, [f64; 2])> = Vec::new();
    for (index, vertex) in vertices.iter().enumerate() {
        let next = vertices.get(index + 1).or(vertices.first().filter(|_| is_closed));
        let Some(next) = next.filter(|next| next.at != vertex.at) else {
            points.push(vertex.at);
            continue;
        };
        let mut along = vec![vertex.at, next.at];
        if vertex.bulge.abs() > 1e-9 {
            let centre;
            (centre, along) = curves::bulged(Segment::new(vertex.at, next.at), vertex.bulge, tolerance);
            bends.push(Bend { centre, ends: [points.len(), points.len() + along.len() - 1] });
        }
        points.extend(&along[..along.len() - 1]);
        let [from, to] = vertex.widths;
        let width = |step: usize| from + (to - from) * step as f64 / (along.len() - 1) as f64;
        for (step, pair) in along.windows(2).enumerate() {
            chords.push((Segment::new(pair[0], pair[1]), [width(step), width(step + 1)]));
        }
    }
    Shape { bends, body: widened(&chords), ..Shape::level(&points, z, is_closed) }
}

/// A band for each chord that has a width, and a mitre where two meet.
fn widened(chords: &[(Segment, [f64; 2])]) -> Vec<Polygon> {
    let mut body = Vec::new();
    for (index, &(chord, widths)) in chords.iter().enumerate().filter(|(_, own)| own.1.iter().any(|&w| w > 0.0)) {
        let [from, to] = widths.map(|width| chord.left() * width / 2.0);
        body.push(Polygon::new(vec![chord.start - from, chord.end - to, chord.end + to, chord.start + from]));
        let (next, next_widths) = chords[(index + 1) % chords.len()];
        if next.start == chord.end && next_widths[0] > 0.0 && widths[1] > 0.0 {
            let outwards = -chord.vector().perp(&next.vector()).signum();
            let closeness = (1.0 + chord.left().dot(&next.left())).max(2.0 / MITRE_LIMIT.powi(2));
            let onward = next.left() * next_widths[0] / 2.0;
            let corners = [Vector::zeros(), to, (to + onward) / closeness, onward];
            body.push(Polygon::new(corners.map(|offset| chord.end + offset * outwards).to_vec()));
        }
    }
    body
}

/// The band between the outermost of its parallel lines.
fn multiline(record: &Record<'_>) -> Shape {
    // Each corner with the direction of its mitre, and how far along that each line passes.
    let mut corners: Vec<(Point, Vector, Vec<f64>)> = Vec::new();
    let mut last_code = 0;
    for &(code, value) in &record.pairs {
        match (code, jps_input::parse_number(value), corners.last_mut()) {
            (11, Some(x), _) => corners.push((Point::new(x, 0.0), Vector::zeros(), Vec::new())),
            (21, Some(y), Some(last)) => last.0.y = y,
            (13, Some(x), Some(last)) => last.1.x = x,
            (23, Some(y), Some(last)) => last.1.y = y,
            (41, Some(offset), Some(last)) if last_code == 74 => last.2.push(offset),
            _ => {}
        }
        last_code = code;
    }
    let across = |(at, mitre, offsets): &(Point, Vector, Vec<f64>)| {
        let [low, high] = [f64::min, f64::max].map(|pick| offsets.iter().copied().reduce(pick).unwrap_or(0.0));
        Segment::new(at + mitre * low, at + mitre * high)
    };
    let is_closed = record.number(71, 0.0) as u32 & 2 != 0;
    let cuts: Vec<Segment> = corners.iter().chain(corners.first().filter(|_| is_closed)).map(across).collect();
    let band = |pair: &[Segment]| Polygon::new(vec![pair[0].start, pair[1].start, pair[1].end, pair[0].end]);
    let middles: Vec<Point> = cuts.iter().map(Segment::middle).collect();
    Shape { body: cuts.windows(2).map(band).collect(), ..Shape::level(&middles, record.number(30, 0.0), is_closed) }
}

fn polyface<'a>(vertices: impl Iterator<Item = &'a Record<'a>>) -> Vec<Vec<[f64; 3]>> {
    let (corners, faces): (Vec<_>, Vec<_>) = vertices.partition(|vertex| vertex.flags() & 64 != 0);
    // Corners count from 1, and a minus hides an edge.
    let corner = |number: f64| Some(corners.get((number.abs() as usize).checked_sub(1)?)?.point(10));
    faces.iter().map(|face| (71..=74).filter_map(|code| corner(face.number(code, 0.0))).collect()).collect()
}

/// The feet of the upright faces, or if there are none the outline of the others.
fn mesh(faces: &[Vec<[f64; 3]>]) -> Vec<Shape> {
    let heights = |corners: &[[f64; 3]]| {
        corners.iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], at| [low.min(at[2]), high.max(at[2])])
    };
    let [foot, head] = heights(&faces.concat());
    let mut shapes = Vec::new();
    let mut lying = Vec::new();
    for face in faces.iter().filter(|face| face.len() > 2) {
        let ring: Vec<Point> = face.iter().copied().map(flat).collect();
        let pairs = ring.iter().flat_map(|&a| ring.iter().map(move |&b| Segment::new(a, b)));
        let Some(longest) = pairs.max_by(|a, b| a.length().total_cmp(&b.length())) else { continue };
        if ring.iter().any(|&corner| longest.distance(corner) > 1e-4 * longest.length()) {
            lying.push(Polygon::new(ring));
        } else if heights(face)[0] <= foot + LINTEL * (head - foot) {
            shapes.push(Shape::level(&[longest.start, longest.end], foot, false));
        }
    }
    if shapes.is_empty() {
        let outlines = if lying.iter().all(can_be_clipped) { Polygon::union(&lying) } else { lying };
        shapes.extend(outlines.iter().flat_map(Polygon::rings).map(|ring| Shape::level(ring, foot, true)));
    }
    shapes
}

fn light_vertices(record: &Record<'_>) -> Vec<Vertex> {
    let widths = [record.number(43, 0.0); 2];
    let mut vertices: Vec<Vertex> = Vec::new();
    for &(code, value) in &record.pairs {
        match (code, jps_input::parse_number(value), vertices.last_mut()) {
            (10, Some(x), _) => vertices.push(Vertex { at: Point::new(x, 0.0), bulge: 0.0, widths }),
            (20, Some(y), Some(last)) => last.at.y = y,
            (40, Some(width), Some(last)) if widths[0] == 0.0 => last.widths[0] = width,
            (41, Some(width), Some(last)) if widths[0] == 0.0 => last.widths[1] = width,
            (42, Some(bulge), Some(last)) => last.bulge = bulge,
            _ => {}
        }
    }
    vertices
}

fn text(record: &Record<'_>) -> String {
    let parts = record.pairs.iter().filter(|pair| pair.0 == 3 || pair.0 == 1).map(|pair| pair.1);
    unescaped(&parts.collect::<String>()).replace("\\P", "\n")
}
