//! The subrooms that obstacles stand in, and what they leave of floors and doors.

use foldhash::{HashMap, HashMapExt};
use jps_geometry::{BoxIndex, Plane, Point, Polygon, Segment};

use super::sheet::Sheet;
use super::{Finder, Piece};
use crate::drawing::{Item, Kind, signed_area};

/// An obstacle is on a floor if their heights differ by less than this, in metres.
const ON_FLOOR: f64 = 0.02;
/// A door is measured this far into its rooms, in metres, as the simulator measures it.
const INSET: f64 = 1e-3;

fn stands_on(obstacle: &Item, plane: Plane) -> bool {
    (plane.height(obstacle.point(0)) - obstacle.z()).abs() < ON_FLOOR
}

impl Finder<'_> {
    pub(super) fn add_obstacles(&mut self) {
        let pieces = &mut self.layout.pieces;
        let index = BoxIndex::new(pieces.iter().map(|piece| piece.outline.bounds()));
        let mut faces = HashMap::<usize, (&Sheet, usize)>::new();
        for (sheet, own) in &self.sheets {
            faces.extend(own.iter().enumerate().filter_map(|(face, piece)| Some(((*piece)?, (sheet, face)))));
        }
        // Clipping is slow, and most obstacles stand clear of all walls. By piece: those that do, and the others.
        let mut sorted: Vec<[Vec<&Item>; 2]> = vec![Default::default(); pieces.len()];
        let mut at_walls = Vec::new();
        for (key, obstacle) in self.drawing.of(Kind::Obstacle) {
            let bounds = obstacle.bounds();
            let level = self.sheets.iter().find(|own| own.0.plane.slope() == 0.0 && stands_on(obstacle, own.0.plane));
            let mut is_at_wall = level.is_none() || obstacle.points.iter().any(|at| at[2] != obstacle.z());
            if let Some((sheet, _)) = level {
                sheet.faces.network.index.within(&bounds.grown(2.0 * INSET), |_| is_at_wall = true);
            }
            let mut is_placed = false;
            index.within(&bounds, |at| {
                let piece = &pieces[at];
                let holds = |point: Point| match faces.get(&at).filter(|_| piece.outline.sides().nth(32).is_some()) {
                    Some((sheet, face)) => sheet.faces.face_at(point) == Some(*face),
                    None => piece.outline.contains(point),
                };
                let overlaps = || {
                    let polygon = obstacle.polygon();
                    polygon.sides().any(|side| holds(side.middle() + side.left() * 0.002))
                        || polygon.intersection(&piece.outline).iter().any(|part| part.area() > 1e-4)
                };
                if stands_on(obstacle, piece.plane) && if is_at_wall { overlaps() } else { holds(obstacle.point(0)) } {
                    is_placed = true;
                    pieces[at].obstacles.push(key);
                    if !pieces[at].is_kept {
                        sorted[at][usize::from(is_at_wall)].push(obstacle);
                    }
                }
            });
            if !is_placed {
                self.layout.loose.push(obstacle.clone());
            } else if is_at_wall {
                at_walls.push(obstacle);
            }
        }
        for (piece, [clear, at_wall]) in pieces.iter_mut().zip(sorted).filter(|own| !own.0.is_kept) {
            piece.area = free_area(piece, &clear, &at_wall);
        }

        let index = BoxIndex::new(at_walls.iter().map(|obstacle| obstacle.bounds()));
        for door in &mut self.layout.doors {
            let mut near = Vec::new();
            index.within(&door.line.bounds().grown(2.0 * INSET), |at| near.push(at_walls[at]));
            near.retain(|obstacle| stands_on(obstacle, self.layout.pieces[door.inside].plane));
            door.width = clear_width(door.line, &near.into_iter().map(Item::polygon).collect::<Vec<_>>());
        }
    }
}

fn free_area(piece: &Piece, clear: &[&Item], at_walls: &[&Item]) -> f64 {
    let boxes: Vec<_> = clear.iter().chain(at_walls).map(|obstacle| obstacle.bounds()).collect();
    // From left to right, so that each box is compared only with the few that start beside it.
    let mut order: Vec<usize> = (0..boxes.len()).collect();
    order.sort_unstable_by(|&a, &b| boxes[a].min.x.total_cmp(&boxes[b].min.x));
    let mut is_alone: Vec<bool> = (0..boxes.len()).map(|at| at < clear.len()).collect();
    for (place, &own) in order.iter().enumerate() {
        for &other in order[place + 1..].iter().take_while(|&&other| boxes[other].min.x <= boxes[own].max.x) {
            if boxes[own].meets(&boxes[other]) {
                (is_alone[own], is_alone[other]) = (false, false);
            }
        }
    }
    let mut covered = 0.0;
    let mut cut = Vec::new();
    for (obstacle, is_alone) in clear.iter().chain(at_walls).zip(is_alone) {
        if is_alone {
            covered += signed_area(&obstacle.ring()).abs();
        } else {
            cut.push(obstacle.polygon());
        }
    }
    let rest = if cut.is_empty() { piece.area } else { piece.outline.without(&cut).iter().map(Polygon::area).sum() };
    rest - covered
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
