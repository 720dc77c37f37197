//! Ready-made parts: items with typed sizes, from which their walls, doors, stairs and people follow.
//!
//! A part is an item with the attribute `part`. Its first point and its `angle` place it, and its other points are only
//! its footprint, which [`fitted`] keeps true.

mod doors;
mod gates;
mod seats;
mod stairs;

use std::ops::RangeInclusive;
use std::sync::Arc;

use jps_geometry::{Point, Vector};
use jps_input::Fault;

use crate::drawing::{Drawing, Edit, Item, Key, Kind, tidy};
pub(crate) use seats::{PEOPLE_SETTINGS, audience};
pub(crate) use stairs::LEADS_IN;

/// The keys of what parts are made of start here, far above those of drawn items.
pub(crate) const FIRST_DERIVED: Key = Key::MAX / 2;

/// The drawn item that something comes from, and for a part its place among what that is made of.
pub(crate) type Source = (Key, u32);

/// A drawing with what its parts are made of in their place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Built {
    pub drawing: Arc<Drawing>,
    sources: Vec<Source>,
}

impl Built {
    pub fn new(drawing: &Arc<Drawing>) -> Result<Self, Fault> {
        let mut built = Self { drawing: drawing.clone(), sources: Vec::new() };
        for (key, part) in drawing.items().filter(|(_, item)| is_part(item)) {
            let items = &mut Arc::make_mut(&mut built.drawing).0;
            items.remove(&key);
            for (item, place) in made(part, drawing)?.items.into_iter().zip(0..) {
                items.insert(FIRST_DERIVED + built.sources.len() as Key, item.into());
                built.sources.push((key, place));
            }
        }
        Ok(built)
    }

    pub fn has_parts(&self) -> bool {
        !self.sources.is_empty()
    }

    pub fn source(&self, key: Key) -> Source {
        key.checked_sub(FIRST_DERIVED).map_or((key, 0), |place| self.sources[place as usize])
    }

    /// What the parts are made of, each with its part's key.
    pub fn derived(&self) -> impl Iterator<Item = (Key, &Item)> {
        self.drawing.0.range(FIRST_DERIVED..).map(|(&key, item)| (self.source(key).0, &**item))
    }
}

pub(crate) fn is_part(item: &Item) -> bool {
    item.kind != Kind::Wall && item.attributes.contains_key("part")
}

/// A part with the footprint that its sizes give it in this drawing.
pub(crate) fn fitted(part: &Item, drawing: &Drawing) -> Result<Item, Fault> {
    Ok(Item { points: made(part, drawing)?.footprint, ..part.clone() })
}

/// The edit that gives each part its footprint.
pub(crate) fn refitted(drawing: &Drawing) -> Result<Edit, Fault> {
    let mut edit = Edit::new();
    for (key, part) in drawing.items().filter(|(_, item)| is_part(item)) {
        let fitted = fitted(part, drawing)?;
        fitted.check()?;
        if fitted != *part {
            edit.push((key, Some(fitted)));
        }
    }
    Ok(edit)
}

struct Made {
    footprint: Vec<[f64; 3]>,
    items: Vec<Item>,
}

fn made(part: &Item, drawing: &Drawing) -> Result<Made, Fault> {
    match (part.get("part"), part.kind) {
        (Some("core"), Kind::Stair) => stairs::core(&Frame::of(part)?, drawing),
        (Some("escalator"), Kind::Stair) => stairs::escalator(&Frame::of(part)?, drawing),
        (Some("seats"), Kind::Obstacle) => seats::rows(&Frame::of(part)?),
        (Some("gates"), Kind::Door) => gates::line(&Frame::of(part)?, drawing),
        _ => Err(Fault::error("this is no known part").help("use a newer jpseditor")),
    }
}

/// A part's own axes: `u` runs along its front, and `v` into it.
struct Frame<'a> {
    part: &'a Item,
    origin: Point,
    along: Vector,
    z: f64,
}

impl<'a> Frame<'a> {
    fn of(part: &'a Item) -> Result<Self, Fault> {
        let mut frame = Self { part, origin: part.point(0), along: Vector::x(), z: part.z() };
        let (sin, cos) = frame.size("angle", 0.0, -360.0..=360.0)?.to_radians().sin_cos();
        frame.along = Vector::new(cos, sin);
        Ok(frame)
    }

    fn size(&self, name: &str, usual: f64, limits: RangeInclusive<f64>) -> Result<f64, Fault> {
        let Some(text) = self.part.get(name) else { return Ok(usual) };
        self.part.number(name).filter(|value| limits.contains(value)).ok_or_else(|| {
            Fault::error(format!("{text} is no possible {}", name.replace('_', " "))).help(format!(
                "give {} to {}",
                limits.start(),
                limits.end()
            ))
        })
    }

    fn count(&self, name: &str, usual: u32, limits: RangeInclusive<u32>) -> Result<u32, Fault> {
        let count = self.size(name, usual.into(), f64::from(*limits.start())..=f64::from(*limits.end()))?;
        if count.fract() != 0.0 {
            return Err(Fault::error(format!("there cannot be {count} {name}")).help("give a whole number"));
        }
        Ok(count as u32)
    }

    fn at(&self, u: f64, v: f64, z: f64) -> [f64; 3] {
        let point = self.origin + self.along * u + Vector::new(-self.along.y, self.along.x) * v;
        [point.x, point.y, z].map(tidy)
    }

    fn item(&self, kind: Kind, corners: &[[f64; 2]], z: f64) -> Item {
        Item { kind, points: corners.iter().map(|&[u, v]| self.at(u, v, z)).collect(), attributes: Default::default() }
    }

    /// A rectangle whose front is at one height and whose back is at another.
    fn rectangle(&self, kind: Kind, [left, right]: [f64; 2], [front, back]: [f64; 2], [z, far_z]: [f64; 2]) -> Item {
        let points = vec![
            self.at(left, front, z),
            self.at(right, front, z),
            self.at(right, back, far_z),
            self.at(left, back, far_z),
        ];
        Item { kind, points, attributes: Default::default() }
    }

    fn walls(&self, [left, right]: [f64; 2], [front, back]: [f64; 2], z: f64) -> [Item; 4] {
        let corners = [[left, front], [right, front], [right, back], [left, back]];
        [0, 1, 2, 3].map(|side| self.item(Kind::Wall, &[corners[side], corners[(side + 1) % 4]], z))
    }
}
