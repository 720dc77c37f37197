//! From a CAD plan, or a floor in WKT, to a drawing.

mod advice;
mod areas;
mod doors;
mod judge;
mod lines;
mod people;
mod roles;
mod strokes;
mod swings;
mod unit;

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use jps_geometry::{Bounds, MAX_COORDINATE, Polygon, Repairs, Segment};
use jps_input::{Fault, Place};
use serde::Deserialize;

use crate::drawing::{Drawing, Item, sides};
use crate::dxf::{self, Dxf, Figure, Shape};
use crate::rooms::Layout;
pub(crate) use advice::Advice;
use roles::Layer;
pub use roles::Role;
pub use unit::Unit;

/// Chords stay this close to their curves, in metres.
const CHORD_TOLERANCE: f64 = 0.01;
/// An opening of this width in metres is never closed.
const OPENING: f64 = 0.3;
/// Nobody fits through a narrower exit, in metres.
const NARROWEST_EXIT: f64 = 0.399;
/// Entities that are never walls, so that leaving them out needs no warning.
const ANNOTATIONS: [&str; 16] = [
    "DIMENSION",
    "ARC_DIMENSION",
    "HATCH",
    "IMAGE",
    "XLINE",
    "RAY",
    "LEADER",
    "MULTILEADER",
    "MLEADER",
    "WIPEOUT",
    "TOLERANCE",
    "ACAD_TABLE",
    "invisible",
    "INSERT",
    "INSERT of an empty block",
    "INSERT of an external reference",
];

/// What the user says of a plan.
#[derive(Clone, Debug, Deserialize)]
#[serde(default)]
pub struct ImportOptions {
    /// The unit, in place of the file's.
    pub unit: Option<Unit>,
    /// Roles of layers, in place of what their names suggest.
    pub layers: Vec<(String, Role)>,
    /// Ends that are closer than this, in metres, are joined.
    pub tolerance: f64,
    /// Doors that the plan lacks: x and y of both ends, in metres.
    pub doors: Vec<[f64; 4]>,
    /// How many start in an area that does not say, or on the whole floor if there is no start area.
    pub people: Option<u32>,
    /// Whether a project is to be written, which needs an exit and people.
    pub needs_project: bool,
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self { unit: None, layers: Vec::new(), tolerance: 0.01, doors: Vec::new(), people: None, needs_project: false }
    }
}

/// A plan that has been imported. It displays as a report.
#[derive(Debug)]
pub struct Import {
    /// What it has become.
    pub drawing: Drawing,
    /// What the user should decide on.
    pub warnings: Vec<Fault>,
    pub(crate) layers: Vec<Layer>,
    /// A heading and a text each.
    pub(crate) findings: Vec<(&'static str, String)>,
}

impl fmt::Display for Import {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.layers.iter().map(|layer| layer.name.chars().count()).max().unwrap_or(0);
        let layers = self.layers.iter().map(|Layer { name, role, count, note }| {
            ("Layers", format!("{name:width$}  {role:10} {count:>6}  {note}"))
        });
        let mut last = "";
        for (heading, text) in layers.chain(self.findings.iter().cloned()) {
            writeln!(
                f,
                "{:10}{}",
                if std::mem::replace(&mut last, heading) == heading { "" } else { heading },
                text.trim_end()
            )?;
        }
        Ok(())
    }
}

/// A plan on its way to a drawing.
struct Work<'a> {
    options: &'a ImportOptions,
    advice: Advice,
    /// Whether it has the outline of a floor, and not only lines.
    is_areas: bool,
    shapes: Vec<(Role, Shape)>,
    drawing: Drawing,
    /// Areas in which people are safe.
    exits: Vec<Polygon>,
    repaired: Vec<String>,
    left_out: BTreeMap<String, usize>,
    warnings: Vec<Fault>,
}

/// Whether a file's name says that it is for [`import`].
pub fn is_plan(path: &Path) -> bool {
    path.extension().is_some_and(|suffix| ["dxf", "dwg", "wkt"].iter().any(|known| suffix.eq_ignore_ascii_case(known)))
}

/// The layers of a DXF file, if it can be read that far.
pub(crate) fn layers(bytes: &[u8], options: &ImportOptions) -> Vec<Layer> {
    let read = || {
        let text = dxf::decode(bytes, "".as_ref())?;
        let dxf = Dxf::parse(&text, "".as_ref())?;
        roles::assign(&dxf, &dxf.flatten(1.0, f64::INFINITY)?, &options.layers)
    };
    read().map_or(Vec::new(), |layers| layers.into_values().collect())
}

/// Reads DXF or WKT. Faults name the file `path`.
pub fn import(bytes: &[u8], path: &Path, options: &ImportOptions) -> Result<Import, Fault> {
    import_with(bytes, path, options, Advice::CommandLine)
}

pub(crate) fn import_with(bytes: &[u8], path: &Path, options: &ImportOptions, advice: Advice) -> Result<Import, Fault> {
    if options.doors.iter().any(|door| door[..2] == door[2..] || door.iter().any(|own| own.abs() >= MAX_COORDINATE)) {
        return Err(
            Fault::error("a given door has no width, or lies too far away").help("give x and y of both its ends")
        );
    } else if !(0.0..OPENING).contains(&options.tolerance) {
        return Err(
            Fault::error(format!("the tolerance is {} m", options.tolerance)).help(format!("give less than {OPENING}"))
        );
    }
    let (shapes, drawing, exits, repaired, left_out, warnings) = Default::default();
    let mut work = Work { options, advice, is_areas: false, shapes, drawing, exits, repaired, left_out, warnings };
    let text = dxf::decode(bytes, path)?;
    let is_wkt =
        text.trim_start().trim_start_matches(['"', '\'']).starts_with(char::is_alphabetic) && text.contains('(');
    let read = if is_wkt { work.read_wkt(&text) } else { work.read_dxf(&text, path) };
    let placed = |fault: Fault| if fault.place().is_some() { fault } else { fault.at(Place::file(path)) };
    let (layers, unit) = read.map_err(placed)?;
    work.finish(layers, unit, is_wkt).map_err(placed)
}

fn extent<'a>(shapes: impl Iterator<Item = (Role, &'a Shape)>) -> Option<Bounds> {
    let built = shapes.filter(|(role, shape)| role.is_built() && !matches!(shape.figure, Figure::Text(_)));
    Some(Bounds::around(built.flat_map(|(_, shape)| shape.ring()))).filter(|bounds| *bounds != Bounds::EMPTY)
}

fn unbound(file: &str) -> Fault {
    Fault::warning(format!("the external reference \"{file}\" is not in this file, so its walls are missing"))
        .help("bind it in your CAD program (XREF, Bind), and save the plan again")
}

fn count(number: usize, what: &str) -> String {
    format!("{number} {what}{}", if number == 1 { "" } else { "s" })
}

impl Work<'_> {
    fn of(&self, role: Role) -> impl Iterator<Item = &Shape> + Clone {
        self.shapes.iter().filter(move |shape| shape.0 == role).map(|shape| &shape.1)
    }

    fn leave_out(&mut self, what: impl Into<String>, count: usize) {
        if count > 0 {
            *self.left_out.entry(what.into()).or_default() += count;
        }
    }

    fn note_repairs(&mut self, Repairs { gaps, widest_gap, overlaps, specks, .. }: Repairs) {
        self.repaired.extend(
            (gaps > 0).then(|| format!("{} closed, the widest {:.2} mm", count(gaps, "gap"), widest_gap * 1000.0)),
        );
        self.repaired.extend((overlaps > 0).then(|| format!("{} merged", count(overlaps, "duplicate"))));
        self.leave_out("lines shorter than the tolerance", specks);
    }

    fn read_wkt(&mut self, text: &str) -> Result<(Vec<Layer>, String), Fault> {
        if text.matches('(').count() > text.matches(')').count() {
            return Err(Fault::error("the WKT is cut off").help("save or copy it again"));
        }
        let polygons = Polygon::from_wkt(text)?;
        let size = polygons.iter().fold(Bounds::EMPTY, |bounds, polygon| bounds.union(&polygon.bounds())).size().max();
        let (unit, _) = unit::choose(self.options.unit, unit::METRES, size, self.advice, &mut self.warnings)?;
        for ring in polygons.iter().flat_map(Polygon::rings) {
            let points = ring.iter().map(|at| [at.x * unit.metres, at.y * unit.metres, 0.0]).collect();
            self.shapes.push((Role::Floor, Shape { figure: Figure::Closed, points, ..Shape::default() }));
        }
        Ok((Vec::new(), unit.to_string()))
    }

    fn read_dxf(&mut self, text: &str, path: &Path) -> Result<(Vec<Layer>, String), Fault> {
        let dxf = Dxf::parse(text, path)?;
        // How fine curves must be is known only once the unit is.
        let coarse = dxf.flatten(1.0, f64::INFINITY)?;
        let layers = roles::assign(&dxf, &coarse, &self.options.layers)?;
        let Some(bounds) = extent(coarse.shapes.iter().map(|shape| (layers[&shape.layer].role, shape))) else {
            let names: Vec<&str> = layers.keys().map(String::as_str).collect();
            let help = match coarse.external.first() {
                Some((_, file)) => format!("bind the external reference \"{file}\" in your CAD program"),
                None => format!("switch their layers on, or {}", self.advice.any_layer("wall", &names)),
            };
            return Err(Fault::error("the plan has no walls and no floor in model space").help(help));
        };
        let size = bounds.size().max();
        let (unit, why) = unit::choose(self.options.unit, dxf.unit_code, size, self.advice, &mut self.warnings)?;
        let flat = dxf.flatten(unit.metres, CHORD_TOLERANCE)?;
        self.leave_out("in paper space", flat.in_paper_space);
        let is_ignored = |layer: &str| self.options.layers.iter().any(|own| own.0 == layer && own.1 == Role::Ignore);
        self.warnings.extend(flat.external.iter().filter(|own| !is_ignored(&own.0)).map(|own| unbound(&own.1)));
        for ((layer, kind), count) in flat.others {
            if layers[&layer].role.is_built() && !ANNOTATIONS.contains(&kind.as_str()) {
                let message =
                    format!("{count} × {kind} on the layer \"{layer}\" cannot be read, so walls may be missing");
                self.warnings.push(Fault::warning(message).help("explode or flatten them in your CAD program"));
            }
            self.leave_out(kind, count);
        }
        let mut unknown = BTreeMap::<&str, bool>::new();
        for shape in flat.shapes {
            let Layer { role, note, name, .. } = &layers[&shape.layer];
            let is_text = matches!(shape.figure, Figure::Text(_));
            if *note == roles::UNKNOWN && !is_text {
                *unknown.entry(name).or_default() |= shape.figure == Figure::Closed;
            }
            match role {
                Role::Ignore => self.leave_out("on ignored layers", 1),
                Role::Parameters | Role::Start | Role::Room | Role::Outside => self.shapes.push((*role, shape)),
                _ if is_text => self.leave_out("texts and dots", 1),
                _ => self.shapes.push((*role, shape)),
            }
        }
        for (name, has_areas) in unknown {
            let warning = Fault::warning(format!("the layer \"{name}\" follows no convention, and is left out"));
            let advice = self.advice.layer(name, if has_areas { "obstacle" } else { "wall" });
            self.warnings.push(warning.help(format!("to use it, {advice}")));
        }
        Ok((layers.values().cloned().collect(), format!("{unit}, {why}")))
    }

    fn finish(mut self, layers: Vec<Layer>, unit: String, is_wkt: bool) -> Result<Import, Fault> {
        let is_near = |shape: &Shape| {
            let corners = shape.body.iter().flat_map(|piece| &piece.outline).flat_map(|at| [at.x, at.y]);
            shape.points.as_flattened().iter().copied().chain(corners).all(|value| value.abs() < MAX_COORDINATE)
        };
        if let Some((_, shape)) = self.shapes.iter().find(|shape| !is_near(&shape.1)) {
            let fault =
                Fault::error(format!("something on the layer \"{}\" lies more than 100,000 km away", shape.layer));
            return Err(fault.help("remove it, or check the unit"));
        }
        // Other plans have stray heights, and no stairs that would join them.
        let is_ours = self.of(Role::Room).chain(self.of(Role::Stair)).any(|shape| !shape.attributes.is_empty());
        let lifted = self
            .shapes
            .iter_mut()
            .filter(|shape| !is_ours && shape.1.points.iter().any(|at| at[2].abs() > 0.5))
            .count();
        self.repaired.extend((lifted > 0).then(|| format!("{} at other heights laid flat", count(lifted, "shape"))));
        self.shapes.iter_mut().filter(|_| !is_ours).flat_map(|shape| &mut shape.1.points).for_each(|at| at[2] = 0.0);
        let is_areas = self.of(Role::Floor).next().is_some();
        self.is_areas = is_areas;
        let (bounds, area) = if is_areas {
            self.build_from_areas(is_wkt).map(|(bounds, area)| (bounds, Some(area)))?
        } else {
            let walls =
                if is_ours { self.build_from_export().map(|()| Bounds::EMPTY) } else { self.build_from_lines() }?;
            (walls.union(&Bounds::around(self.drawing.values().flat_map(Item::ring))), None)
        };
        self.drawing.values().try_for_each(Item::check)?;
        let mut layout = Layout::of(&self.drawing)?;
        if !is_ours && self.shut_narrow_exits(&layout) {
            layout = Layout::of(&self.drawing)?;
        }
        self.judge(&layout, &bounds, &layers)?;
        self.leave_out("spaces inside double walls", layout.cavities);
        let people = self.add_people(&layout);

        let mut rooms: Vec<i64> = layout.pieces.iter().map(|piece| piece.ids.0).collect();
        rooms.sort_unstable();
        rooms.dedup();
        let (area, exits) =
            (area.unwrap_or_else(|| layout.pieces.iter().map(|piece| piece.area).sum()), layout.exits().count());
        let mut findings = vec![
            ("Unit", unit),
            (
                "Extent",
                format!(
                    "x {:.3} to {:.3} m, y {:.3} to {:.3} m",
                    bounds.min.x, bounds.max.x, bounds.min.y, bounds.max.y
                ),
            ),
            (
                "Area",
                format!(
                    "{area:.2} m² walkable{}",
                    if is_areas && !self.exits.is_empty() { ", before exit areas are cut out" } else { "" }
                ),
            ),
            (
                "Found",
                [count(rooms.len(), "room"), count(layout.doors.len() - exits, "inner door"), count(exits, "exit")]
                    .join(", "),
            ),
        ];
        findings.extend(people.map(|text| ("People", text)));
        findings.extend(self.repaired.into_iter().map(|text| ("Repaired", text)));
        findings.extend(self.left_out.into_iter().map(|(what, count)| ("Left out", format!("{count} × {what}"))));
        Ok(Import { drawing: self.drawing, warnings: self.warnings, layers, findings })
    }
}

/// The straight pieces of a shape.
fn segments(shape: &Shape) -> Vec<Segment> {
    let ring = shape.ring();
    sides(&ring).take(ring.len() - usize::from(shape.figure != Figure::Closed)).collect()
}
