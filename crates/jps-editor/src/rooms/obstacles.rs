//! The subrooms that obstacles stand in, and what they leave of floors and doors.

use std::collections::HashMap;

use jps_geometry::{Bounds, BoxIndex, Point, Polygon, Segment};

use super::Finder;
use super::sheet::Sheet;
use crate::drawing::{Item, Key, Kind};

/// An obstacle is on a floor if their heights differ by less than this, in metres.
const ON_FLOOR: f64 = 0.02;
/// A door is measured this far into its rooms, in metres, as the simulator measures it.
const INSET: f64 = 1e-3;

struct Obstacles<'a> {
    list: Vec<(Key, &'a Item, Bounds)>,
    index: BoxIndex,
}

impl Finder<'_> {
    pub(super) fn add_obstacles(&mut self) {
        let list: Vec<_> = self.drawing.of(Kind::Obstacle).map(|(key, item)| (key, item, item.bounds())).collect();
        let obstacles = Obstacles { index: BoxIndex::new(list.iter().map(|own| own.2)), list };
        let sheets: HashMap<usize, (&Sheet, usize)> = (self.sheets.iter())
            .flat_map(|(sheet, own)| {
                own.iter().enumerate().filter_map(move |(face, piece)| Some(((*piece)?, (sheet, face))))
            })
            .collect();
        let mut is_placed = vec![false; obstacles.list.len()];
        let mut is_at_wall = vec![false; obstacles.list.len()];
        for (at, piece) in self.layout.pieces.iter_mut().enumerate() {
            let mut own = obstacles.near(&piece.outline.bounds(), |point| piece.plane.height(point));
            if own.is_empty() {
                continue;
            }
            own.iter().for_each(|&place| is_at_wall[place] = false);
            for side in piece.outline.sides() {
                obstacles.index.within(&side.bounds(), |place| is_at_wall[place] = true);
            }
            let holds = |point: Point| match sheets
                .get(&at)
                .filter(|_| piece.outline.outline.len() > 16 || !piece.outline.holes.is_empty())
            {
                Some((sheet, face)) => sheet.faces.face_at(point) == Some(*face),
                None => piece.outline.contains(point),
            };
            own.retain(|&place| {
                let item = obstacles.list[place].1;
                if !is_at_wall[place] {
                    return holds(item.point(0));
                }
                let polygon = item.polygon();
                polygon.sides().any(|side| holds(side.middle() + side.left() * 0.002))
                    || polygon.intersection(&piece.outline).iter().any(|part| part.area() > 1e-4)
            });
            own.iter().for_each(|&place| is_placed[place] = true);
            piece.obstacles = own.iter().map(|&place| obstacles.list[place].0).collect();
            if !piece.is_kept {
                // Clipping is slow, and most obstacles stand alone.
                let (cut, alone): (Vec<usize>, Vec<usize>) =
                    own.iter().partition(|&&place| is_at_wall[place] || obstacles.has_neighbour(place));
                let cut: Vec<Polygon> = cut.iter().map(|&place| obstacles.list[place].1.polygon()).collect();
                if !cut.is_empty() {
                    piece.area = piece.outline.without(&cut).iter().map(Polygon::area).sum();
                }
                piece.area -= alone.iter().map(|&place| obstacles.list[place].1.polygon().area()).sum::<f64>();
            }
        }
        let unplaced = obstacles.list.iter().zip(is_placed).filter(|(_, is_placed)| !is_placed);
        self.layout.loose.extend(unplaced.map(|(own, _)| own.1.clone()));

        for door in &mut self.layout.doors {
            let plane = self.layout.pieces[door.inside].plane;
            let near = obstacles.near(&door.line.bounds().grown(2.0 * INSET), |point| plane.height(point));
            let near: Vec<Polygon> = near.into_iter().map(|place| obstacles.list[place].1.polygon()).collect();
            door.width = clear_width(door.line, &near);
        }
    }
}

impl Obstacles<'_> {
    /// Those in a box that stand on a floor, in the drawing's order.
    fn near(&self, bounds: &Bounds, height: impl Fn(Point) -> f64) -> Vec<usize> {
        let mut found = Vec::new();
        self.index.within(bounds, |place| {
            let item = self.list[place].1;
            if (height(item.point(0)) - item.z()).abs() < ON_FLOOR {
                found.push(place);
            }
        });
        found.sort_unstable();
        found
    }

    fn has_neighbour(&self, place: usize) -> bool {
        let mut count = 0;
        self.index.within(&self.list[place].2, |other| {
            count += usize::from((self.list[other].1.z() - self.list[place].1.z()).abs() < ON_FLOOR);
        });
        count > 1
    }
}

/// The longest stretch of a door that no obstacle covers on either side.
fn clear_width(door: Segment, obstacles: &[Polygon]) -> f64 {
    if obstacles.is_empty() {
        return door.length();
    }
    let lines =
        [INSET, -INSET].map(|inset| Segment::new(door.start + door.left() * inset, door.end + door.left() * inset));
    let sides = obstacles.iter().flat_map(Polygon::sides);
    let mut stops: Vec<f64> = sides.flat_map(|side| lines.map(|line| line.crossing(&side))).flatten().collect();
    stops.extend([0.0, 1.0]);
    stops.sort_by(f64::total_cmp);
    stops.dedup_by(|a, b| *a - *b < 1e-9);
    let is_clear = |share: f64| !obstacles.iter().any(|own| lines.iter().any(|line| own.contains(line.at(share))));
    let clear = stops.windows(2).filter(|pair| is_clear(pair[0].midpoint(pair[1])));
    clear.map(|pair| (pair[1] - pair[0]) * door.length()).fold(0.0, f64::max)
}
