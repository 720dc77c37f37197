//! The entities of model space, with their blocks unfolded, as polylines and texts.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use jps_geometry::{MAX_VERTICES, Point, Polygon, Vector};
use jps_input::{Fault, Place};

use super::read::{Record, unescaped};
use super::{APPLICATION, Dxf, Figure, Shape, clip, entities};

/// Blocks that each hold the next twice soon make more entities than any plan has.
const MAX_VISITS: usize = 5_000_000;
const MAX_DEPTH: usize = 64;
/// A line that is narrower than this, in metres, has the width of a pen, and not that of a wall.
const PEN: f64 = 0.04;

#[derive(Debug, Default)]
pub(crate) struct Flat {
    pub shapes: Vec<Shape>,
    /// How many entities of each layer and kind have no shape.
    pub others: BTreeMap<(String, String), usize>,
    pub in_paper_space: usize,
    /// The layers and files of external references, whose content is not in the plan.
    pub external: BTreeSet<(String, String)>,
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
    /// The first spelling of each layer, by its name in lower case.
    spellings: HashMap<String, String>,
    visits: usize,
    vertices: usize,
}

impl Dxf<'_> {
    /// Lengths are multiplied by `scale`, and chords then stay within `tolerance` of their curves.
    pub fn flatten(&self, scale: f64, tolerance: f64) -> Result<Flat, Fault> {
        let mut unfolding = Unfolding {
            dxf: self,
            tolerance,
            flat: Flat::default(),
            open: Vec::new(),
            spellings: HashMap::new(),
            visits: 0,
            vertices: 0,
        };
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
            let own = self.spellings.entry(own.to_lowercase()).or_insert(own);
            let layer = host.filter(|_| own == "0").unwrap_or(own).to_owned();
            let normal = [record.number(210, 0.0), record.number(220, 0.0), record.number(230, 1.0)];
            let is_in_own_plane = !entities::is_spatial(record);
            let local = if is_in_own_plane && normal[2] < 0.0 { transform.mirrored() } else { *transform };
            let skipped = match record.kind {
                _ if record.number(60, 0.0) == 1.0 => Some("invisible".into()),
                _ if is_in_own_plane && normal[0].hypot(normal[1]) > 1e-6 * normal[2].abs() => Some("tilted".into()),
                "INSERT" => self.insert(record, &local, &layer)?,
                kind => {
                    let stretch = local.axes[0].norm().max(local.axes[1].norm());
                    let shapes = entities::shapes(record, &records[place + 1..], self.tolerance / stretch);
                    let is_unknown = shapes.is_empty();
                    for shape in shapes {
                        self.add(Shape { layer: layer.clone(), attributes: attributes(record), ..shape }, &local);
                    }
                    is_unknown.then(|| kind.into())
                }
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
        } else if layer != "0" && self.dxf.frozen.contains(&layer.to_lowercase()) {
            return Ok(Some("INSERT".into()));
        } else if let Some(file) = block.external.filter(|_| block.entities.is_empty()) {
            self.flat.external.insert((layer.into(), unescaped(file)));
            return Ok(Some("INSERT of an external reference".into()));
        } else if block.entities.is_empty() {
            return Ok(Some("INSERT of an empty block".into()));
        }
        let window = self.dxf.clip_of(record);
        let first = self.flat.shapes.len();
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
        if let Some(corners) = window {
            let transform = Transform { axes, origin, height };
            let window = Polygon::new(corners.into_iter().map(|corner| transform.flat(corner)).collect());
            let whole = self.flat.shapes.split_off(first);
            self.flat.shapes.extend(whole.into_iter().flat_map(|shape| clip::clipped(shape, &window)));
        }
        Ok(None)
    }

    /// Moves a shape from its block into the plan.
    fn add(&mut self, mut shape: Shape, transform: &Transform) {
        for at in &mut shape.points {
            *at = transform.apply(*at);
        }
        for bend in &mut shape.bends {
            bend.centre = transform.flat(bend.centre);
        }
        for piece in &mut shape.body {
            *piece = Polygon::new(piece.outline.iter().map(|&corner| transform.flat(corner)).collect());
        }
        let area: f64 = shape.body.iter().map(Polygon::area).sum();
        let length: f64 = shape.points.windows(2).map(|two| (two[1][0] - two[0][0]).hypot(two[1][1] - two[0][1])).sum();
        if area < PEN * length {
            shape.body.clear();
        }
        let (first, last) = (shape.points[0], shape.points[shape.points.len() - 1]);
        let gap = (first[0] - last[0]).hypot(first[1] - last[1]);
        if shape.points.len() > 3 && gap < self.tolerance.min(0.01) / 10.0 {
            shape.points.pop();
            shape.figure = Figure::Closed;
        }
        self.vertices += shape.points.len();
        self.flat.shapes.push(shape);
    }
}

fn attributes(record: &Record<'_>) -> BTreeMap<String, String> {
    let ours =
        record.pairs.iter().skip_while(|pair| **pair != (1001, APPLICATION)).skip(1).take_while(|pair| pair.0 == 1000);
    ours.filter_map(|pair| pair.1.split_once('=')).map(|(name, value)| (name.into(), unescaped(value))).collect()
}
