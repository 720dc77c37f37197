//! A part's door, which goes through the double wall that the part stands against.

use jps_geometry::{Bounds, Segment};

use crate::doorway::{Opening, SAME_LINE, THICKEST_WALL, is_parallel};
use crate::drawing::{Drawing, Item, Kind, tidy};

/// The drawn walls round a part's doors, on all storeys.
pub(super) struct Walls<'a>(Vec<&'a Item>);

impl<'a> Walls<'a> {
    pub fn near(bounds: Bounds, drawing: &'a Drawing) -> Self {
        let reach = bounds.grown(THICKEST_WALL + SAME_LINE);
        Self(drawing.of(Kind::Wall).map(|own| own.1).filter(|wall| wall.bounds().meets(&reach)).collect())
    }

    /// Moves a door to the far face of the double wall on its right, and returns the doorway that leads there.
    pub fn pierce(&self, door: &mut Item) -> Vec<Item> {
        let (opening, z) = (Opening::in_single_wall(door.line()), door.z());
        let width = opening.line.length();
        let walls = self.0.iter().filter(|wall| wall.is_at(z)).map(|wall| wall.line());
        let is_before = |wall: &Segment| {
            let [from, to] = opening.span(wall);
            is_parallel(&opening.line, wall) && (from..=to).contains(&(width / 2.0))
        };
        let depth = |wall: Segment| -opening.aside(wall.nearest(opening.line.middle()));
        let mut faces: Vec<f64> = walls.filter(is_before).map(depth).collect();
        faces.retain(|depth| (-SAME_LINE..THICKEST_WALL + SAME_LINE).contains(depth));
        faces.sort_by(f64::total_cmp);
        faces.dedup_by(|a, b| *a - *b < SAME_LINE);
        let [first, .., last] = faces[..] else { return Vec::new() };
        if first > SAME_LINE {
            return Vec::new();
        }
        let line = |kind: Kind, ends: [(f64, f64); 2]| {
            Item::level(kind, ends.map(|(along, depth)| opening.at(along, -depth).map(tidy)), z)
        };
        let across = |kind: Kind, depth: f64| line(kind, [(0.0, depth), (width, depth)]);
        door.points = across(Kind::Door, last).points;
        let jambs = [0.0, width].map(|along| line(Kind::Wall, [(along, 0.0), (along, last)]));
        faces[..faces.len() - 1].iter().map(|&depth| across(Kind::Crossing, depth)).chain(jambs).collect()
    }
}
