//! The entities of model space, with their blocks unfolded, as polylines and texts.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use jps_geometry::{MAX_VERTICES, Point, Vector};
use jps_input::{Fault, Place};

use super::read::{Record, unescaped};
use super::{APPLICATION, Dxf, curves};

/// Blocks that each hold the next twice soon make more entities than any plan has.
const MAX_VISITS: usize = 5_000_000;
const MAX_DEPTH: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Figure {
    Open,
    Closed,
    /// An open arc of about a quarter circle round this centre, as a door's swing is.
    Swing(Point),
    /// A text, or without one a dot.
    Text(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub layer: String,
    pub figure: Figure,
    /// There is at least one.
    pub points: Vec<[f64; 3]>,
    /// What our own export has attached.
    pub attributes: BTreeMap<String, String>,
}

impl Shape {
    pub fn ring(&self) -> Vec<Point> {
        self.points.iter().map(|at| Point::new(at[0], at[1])).collect()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Flat {
    pub shapes: Vec<Shape>,
    /// How many entities of each layer and kind have no shape.
    pub others: BTreeMap<(String, String), usize>,
    pub in_paper_space: usize,
}

/// From a block's coordinates to the plan's.
#[derive(Clone, Copy)]
struct Transform {
    axes: [Vector; 2],
    origin: Point,
    /// z is scaled by the first, and then the second is added.
    height: [f64; 2],
}

impl Transform {
    fn flat(&self, point: Point) -> Point {
        self.origin + self.axes[0] * point.x + self.axes[1] * point.y
    }

    fn apply(&self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        let at = self.flat(Point::new(x, y));
        [at.x, at.y, z * self.height[0] + self.height[1]]
    }

    /// For an entity whose extrusion points down.
    fn mirrored(&self) -> Self {
        Self { axes: [-self.axes[0], self.axes[1]], height: [-self.height[0], self.height[1]], ..*self }
    }
}

struct Unfolding<'a> {
    dxf: &'a Dxf<'a>,
    tolerance: f64,
    flat: Flat,
    /// The blocks that are being unfolded, from the outermost in.
    open: Vec<&'a str>,
    visits: usize,
    vertices: usize,
}

impl Dxf<'_> {
    /// Lengths are multiplied by `scale`, and chords then stay within `tolerance` of their curves.
    pub fn flatten(&self, scale: f64, tolerance: f64) -> Result<Flat, Fault> {
        let mut unfolding =
            Unfolding { dxf: self, tolerance, flat: Flat::default(), open: Vec::new(), visits: 0, vertices: 0 };
        let transform = Transform {
            axes: [Vector::x() * scale, Vector::y() * scale],
            origin: Point::origin(),
            height: [scale, 0.0],
        };
        unfolding.add_all(&self.entities, &transform, None)?;
        Ok(unfolding.flat)
    }
}

impl<'a> Unfolding<'a> {
    fn fault(&self, record: &Record<'_>, message: String, help: &str) -> Fault {
        Fault::error(message).at(Place::line_of(self.dxf.path, record.line)).help(help)
    }

    fn visit(&mut self, record: &Record<'_>) -> Result<(), Fault> {
        self.visits += 1;
        if self.visits > MAX_VISITS || self.vertices > 2 * MAX_VERTICES {
            let message =
                format!("the plan unfolds into more than {MAX_VISITS} entities or {} vertices", 2 * MAX_VERTICES);
            return Err(self.fault(
                record,
                message,
                "remove furniture and details in your CAD program, and check the unit",
            ));
        }
        Ok(())
    }

    /// `host` is the layer of the insert that they are in.
    fn add_all(&mut self, records: &'a [Record<'a>], transform: &Transform, host: Option<&str>) -> Result<(), Fault> {
        for (place, record) in records.iter().enumerate() {
            if ["VERTEX", "SEQEND", "ATTRIB", "ATTDEF", "VIEWPORT"].contains(&record.kind) {
                continue;
            }
            self.visit(record)?;
            if record.number(67, 0.0) == 1.0 {
                self.flat.in_paper_space += 1;
                continue;
            }
            let own = record.layer();
            let layer = host.filter(|_| own == "0").map_or(own, str::to_owned);
            let normal = [record.number(210, 0.0), record.number(220, 0.0), record.number(230, 1.0)];
            let is_in_own_plane =
                !["LINE", "SPLINE", "ELLIPSE", "POINT", "MTEXT"].contains(&record.kind) && !is_spatial(record);
            let local = if is_in_own_plane && normal[2] < 0.0 { transform.mirrored() } else { *transform };
            let skipped = match record.kind {
                _ if record.number(60, 0.0) == 1.0 => Some("invisible".into()),
                _ if is_in_own_plane && normal[0].hypot(normal[1]) > 1e-6 * normal[2].abs() => Some("tilted".into()),
                "INSERT" => self.insert(record, &local, &layer)?,
                kind => match self.shape(record, &records[place + 1..], &local).filter(|shape| !shape.1.is_empty()) {
                    Some((figure, points)) => {
                        self.vertices += points.len();
                        self.flat.shapes.push(Shape {
                            layer: layer.clone(),
                            figure,
                            points,
                            attributes: attributes(record),
                        });
                        None
                    }
                    None => Some(kind.into()),
                },
            };
            skipped.into_iter().for_each(|kind| *self.flat.others.entry((layer.clone(), kind)).or_default() += 1);
        }
        Ok(())
    }

    /// Returns why it adds nothing, if so.
    fn insert(&mut self, record: &'a Record<'a>, outer: &Transform, layer: &str) -> Result<Option<String>, Fault> {
        let name = record.text(2).unwrap_or("");
        let Some(block) = self.dxf.blocks.get(&name.to_lowercase()) else {
            return Ok(Some("INSERT of a missing block".into()));
        };
        if let Some(first) = self.open.iter().position(|open| open.eq_ignore_ascii_case(name)) {
            let message = format!("blocks are nested in a circle: {} holds {name}", self.open[first..].join(" holds "));
            return Err(self.fault(record, message, "explode or repair one of them in your CAD program"));
        } else if self.open.len() == MAX_DEPTH {
            return Err(self.fault(
                record,
                format!("blocks are nested more than {MAX_DEPTH} deep"),
                "explode some of them",
            ));
        } else if block.entities.is_empty() {
            return Ok(Some("INSERT of an empty block".into()));
        } else if layer != "0" && self.dxf.hidden.contains(&layer.to_lowercase()) {
            return Ok(Some("INSERT".into()));
        }
        let ([x, y, z], (sin, cos)) = (record.point(10), record.number(50, 0.0).to_radians().sin_cos());
        let turned =
            [Vector::new(cos, sin), Vector::new(-sin, cos)].map(|axis| outer.axes[0] * axis.x + outer.axes[1] * axis.y);
        let [wide, deep, high] = [41, 42, 43].map(|code| record.number(code, 1.0));
        let axes = [turned[0] * wide, turned[1] * deep];
        let origin = outer.flat(Point::new(x, y)) - axes[0] * block.base[0] - axes[1] * block.base[1];
        let height = [outer.height[0] * high, outer.apply([x, y, z - high * block.base[2]])[2]];
        let [columns, rows] = [70, 71].map(|code| (record.number(code, 1.0) as u32).max(1));
        self.open.push(name);
        for (column, row) in
            (0..rows).flat_map(|row| (0..columns).map(move |column| (f64::from(column), f64::from(row))))
        {
            let origin =
                origin + turned[0] * column * record.number(44, 0.0) + turned[1] * row * record.number(45, 0.0);
            self.visit(record)?;
            self.add_all(&block.entities, &Transform { axes, origin, height }, Some(layer))?;
        }
        self.open.pop();
        Ok(None)
    }

    /// `rest` holds the vertices of an old polyline.
    fn shape(
        &self,
        record: &Record<'_>,
        rest: &[Record<'_>],
        transform: &Transform,
    ) -> Option<(Figure, Vec<[f64; 3]>)> {
        let ([x, y, z], stretch) = (record.point(10), transform.axes[0].norm().max(transform.axes[1].norm()));
        let (centre, tolerance, is_flagged) = (Point::new(x, y), self.tolerance / stretch, record.flags() & 1 != 0);
        let at = |points: Vec<Point>, z: f64| {
            points.into_iter().map(|point| transform.apply([point.x, point.y, z])).collect::<Vec<_>>()
        };
        let round = [Vector::x(), Vector::y()].map(|axis| axis * record.number(40, 0.0));
        let mut figure = Figure::Open;
        let (is_closed, mut points) = match record.kind {
            "LINE" => return Some((figure, [10, 11].map(|code| transform.apply(record.point(code))).to_vec())),
            "POINT" | "TEXT" | "MTEXT" => return Some((Figure::Text(text(record)), vec![transform.apply([x, y, z])])),
            "LWPOLYLINE" => {
                (is_flagged, at(curves::bulged(&light_vertices(record), is_flagged, tolerance), record.number(38, 0.0)))
            }
            // 16 and 64 are meshes, and a vertex with 16 is a spline's control point.
            "POLYLINE" if record.flags() & (16 | 64) == 0 => {
                let vertices =
                    rest.iter().take_while(|next| next.kind == "VERTEX").filter(|vertex| vertex.flags() & 16 == 0);
                let flat = |vertex: &Record<'_>| {
                    (Point::new(vertex.number(10, 0.0), vertex.number(20, 0.0)), vertex.number(42, 0.0))
                };
                match is_spatial(record) {
                    true => (is_flagged, vertices.map(|vertex| transform.apply(vertex.point(10))).collect()),
                    false => (
                        is_flagged,
                        at(curves::bulged(&vertices.map(flat).collect::<Vec<_>>(), is_flagged, tolerance), z),
                    ),
                }
            }
            "CIRCLE" => (true, at(curves::arc(centre, round, 0.0, TAU, tolerance), z)),
            "ARC" => {
                let [start, end] = [50, 51].map(|code| record.number(code, 0.0).to_radians());
                if (80.0..=100.0).contains(&curves::sweep(start, end).to_degrees()) {
                    figure = Figure::Swing(transform.flat(centre));
                }
                (false, at(curves::arc(centre, round, start, curves::sweep(start, end), tolerance), z))
            }
            "ELLIPSE" => {
                let (major, start) =
                    (Vector::new(record.number(11, 0.0), record.number(21, 0.0)), record.number(41, 0.0));
                let minor = Vector::new(-major.y, major.x) * record.number(40, 1.0) * record.number(230, 1.0).signum();
                (
                    false,
                    at(
                        curves::arc(
                            centre,
                            [major, minor],
                            start,
                            curves::sweep(start, record.number(42, TAU)),
                            tolerance,
                        ),
                        z,
                    ),
                )
            }
            "SPLINE" => (is_flagged, at(curves::spline(record, tolerance), z)),
            _ => return None,
        };
        let (first, last) = (*points.first()?, *points.last()?);
        let comes_back =
            points.len() > 3 && (first[0] - last[0]).hypot(first[1] - last[1]) < self.tolerance.min(0.01) / 10.0;
        points.truncate(points.len() - usize::from(comes_back));
        Some((if (is_closed || comes_back) && points.len() > 2 { Figure::Closed } else { figure }, points))
    }
}

fn is_spatial(record: &Record<'_>) -> bool {
    record.kind == "POLYLINE" && record.flags() & 8 != 0
}

fn light_vertices(record: &Record<'_>) -> Vec<(Point, f64)> {
    let mut vertices: Vec<(Point, f64)> = Vec::new();
    for &(code, value) in &record.pairs {
        match (code, jps_input::parse_number(value), vertices.last_mut()) {
            (10, Some(x), _) => vertices.push((Point::new(x, 0.0), 0.0)),
            (20, Some(y), Some(last)) => last.0.y = y,
            (42, Some(bulge), Some(last)) => last.1 = bulge,
            _ => {}
        }
    }
    vertices
}

fn text(record: &Record<'_>) -> String {
    let parts = record.pairs.iter().filter(|pair| pair.0 == 3 || pair.0 == 1).map(|pair| pair.1);
    unescaped(&parts.collect::<String>()).replace("\\P", "\n")
}

fn attributes(record: &Record<'_>) -> BTreeMap<String, String> {
    let ours =
        record.pairs.iter().skip_while(|pair| **pair != (1001, APPLICATION)).skip(1).take_while(|pair| pair.0 == 1000);
    ours.filter_map(|pair| pair.1.split_once('=')).map(|(name, value)| (name.into(), unescaped(value))).collect()
}
