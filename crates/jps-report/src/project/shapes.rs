//! `<measurement_areas>`: the polygons and lines that methods refer to.

use std::collections::{BTreeMap, BTreeSet};

use jps_geometry::Point;
use jps_input::{Place, Tag, list};
use jps_trajectory::Unit;

use super::values::Lenient;
use crate::space::{Area, Line};

const MOST_CORNERS: usize = 10_000;
const AREA: &str = "<area_B>";
const LINE: &str = "<area_L>";

#[derive(Clone, Debug)]
pub(crate) struct NamedArea {
    pub id: i64,
    pub shape: Area,
    pub z: Option<f64>,
    pub place: Place,
    /// Along the direction of movement, and across it.
    lengths: [Option<f64>; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct NamedLine {
    pub id: i64,
    pub shape: Line,
    pub z: Option<f64>,
    pub place: Place,
}

impl NamedArea {
    /// The lengths along the direction of movement and across it, for a method that needs them.
    pub(super) fn lengths(&self, user: &Tag) -> Option<[f64; 2]> {
        let [Some(along), across] = self.lengths else {
            let help = "add <length_in_movement_direction distance=\"...\"/> to that <area_B>";
            user.error("id", format!("this method needs the length of area {}", self.id), help);
            return None;
        };
        Some([along, across.unwrap_or(self.shape.area() / along)])
    }
}

/// Shapes by id. A faulty one is `None`, so that its users add no second error.
#[derive(Default)]
pub(super) struct Shapes {
    areas: BTreeMap<i64, Option<NamedArea>>,
    lines: BTreeMap<i64, Option<NamedLine>>,
    /// The element and the id of those that have no extent, which is an error only if they are used.
    empty: BTreeSet<(&'static str, i64)>,
    per_metre: f64,
}

impl Shapes {
    pub fn read(root: &Tag) -> Self {
        let mut shapes = Self { per_metre: 1.0, ..Self::default() };
        for group in root.all_children(&["measurement_areas", "measurementAreas"]) {
            shapes.per_metre = unit(&group).map_or(1.0, Unit::per_metre);
            for tag in group.all_children(&["area_B", "area_L"]) {
                tag.ignore(&["type"]);
                let Some(id) = tag.need::<i64>("id") else { continue };
                let z = tag.given::<f64>(&["zPos"]).map(|z| z / shapes.per_metre);
                let kind = if tag.name() == "area_B" { AREA } else { LINE };
                let is_empty = is_empty(&tag);
                if is_empty {
                    tag.skip();
                    tag.warn(
                        "",
                        format!("{kind} {id} is empty, and cannot be measured"),
                        "give it its points, or remove it",
                    );
                    shapes.empty.insert((kind, id));
                }
                let repeated = if kind == AREA {
                    let area = if is_empty { None } else { shapes.read_area(&tag, id, z) };
                    shapes.areas.insert(id, area).is_some()
                } else {
                    let shape = if is_empty { None } else { shapes.read_line(&tag, ["start", "end"]) };
                    shapes.lines.insert(id, shape.map(|shape| NamedLine { id, shape, z, place: tag.place() })).is_some()
                };
                if repeated {
                    tag.error("id", format!("two <{}> have the id {id}", tag.name()), "give each its own id");
                }
            }
        }
        shapes
    }

    /// The area that a `<measurement_area id>` names.
    pub fn area(&self, user: &Tag) -> Option<NamedArea> {
        self.find(&self.areas, user, "id", AREA)
    }

    /// The line that this attribute names.
    pub fn line(&self, user: &Tag, attribute: &'static str) -> Option<NamedLine> {
        self.find(&self.lines, user, attribute, LINE)
    }

    pub fn read_line(&self, tag: &Tag, ends: [&'static str; 2]) -> Option<Line> {
        let [start, end] = ends.map(|name| self.point(&tag.need_child(name)?));
        let line = Line::new(start?, end?);
        if line.is_none() {
            tag.error("", format!("<{}> and <{}> are the same point", ends[0], ends[1]), "move one of them");
        }
        line
    }

    fn read_area(&self, tag: &Tag, id: i64, z: Option<f64>) -> Option<NamedArea> {
        let length = |names| Some(tag.any_child(names)?.positive(&["distance"])? / self.per_metre);
        let lengths = [
            length(&["length_in_movement_direction", "Length_in_movement_direction"]),
            length(&["length_orthogonal_to_movement_direction"]),
        ];
        let corners: Vec<Point> = tag.children("vertex").map(|vertex| self.point(&vertex)).collect::<Option<_>>()?;
        if corners.len() > MOST_CORNERS {
            tag.error(
                "",
                format!("area {id} has {} vertices, and the limit is {MOST_CORNERS}", corners.len()),
                "simplify it",
            );
            return None;
        }
        let shape = Area::new(&corners);
        if shape.is_none() {
            let help = "give at least three vertices, in their order round the area";
            tag.error("", format!("area {id} encloses nothing, or its outline crosses itself"), help);
        }
        Some(NamedArea { id, shape: shape?, z, place: tag.place(), lengths })
    }

    fn find<T: Clone>(
        &self,
        shapes: &BTreeMap<i64, Option<T>>,
        user: &Tag,
        attribute: &'static str,
        kind: &'static str,
    ) -> Option<T> {
        let id = user.need::<i64>(attribute)?;
        if !shapes.contains_key(&id) {
            let help =
                format!("this needs an {kind}; add one, or use one of the ids there are: {}", list(shapes.keys()));
            user.error(attribute, format!("there is no {kind} with the id {id}"), help);
        } else if self.empty.contains(&(kind, id)) {
            user.error(attribute, format!("{kind} {id} is empty"), "give it its points: at least three for an area");
        }
        shapes.get(&id)?.clone()
    }

    fn point(&self, tag: &Tag) -> Option<Point> {
        tag.ignore(&["z", "pz"]);
        let [x, y] = [["x", "px"], ["y", "py"]].map(|names| tag.need::<f64>(tag.spelling(&names).unwrap_or(names[0])));
        Some(Point::new(x?, y?) / self.per_metre)
    }
}

/// Whether an area has fewer than three points, or a line none.
fn is_empty(shape: &Tag) -> bool {
    let children = || shape.element().children();
    if shape.name() == "area_B" {
        children().filter(|child| child.name == "vertex").count() < 3
    } else {
        children().next().is_none()
    }
}

pub(super) fn unit(tag: &Tag) -> Option<Unit> {
    let text: String = tag.given(&["unit"])?;
    text.parse().map_err(|_| tag.error("unit", format!("\"{text}\" is not a unit of length"), "write m or cm")).ok()
}
