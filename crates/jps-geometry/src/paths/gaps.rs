//! The places where a floor is narrowest: from a corner straight across to the wall that it faces.

use super::WIDTH_TOLERANCE;
use super::corners::Corner;
use crate::chains::Chain;
use crate::index::BoxIndex;
use crate::{Bounds, Point, Segment, Subroom, Vector};

/// A corner faces this much past the square to its walls, in radians, since plans are rounded.
const SLACK: f64 = 0.03;
/// A corner's surroundings are searched to each of these distances in turn, in metres. Beyond the last, free width
/// makes no difference to anyone.
const REACHES: [f64; 4] = [1.5, 5.0, 12.0, 30.0];
/// A gap counts as an opening up to this width, in metres.
const MAX_OPENING: f64 = 12.0;

/// The walls of a subroom as its chains give them, and its doors.
#[derive(Clone, Debug)]
pub(super) struct Borders {
    /// The walls come first.
    pub lines: Vec<Segment>,
    wall_count: usize,
    index: BoxIndex,
}

impl Borders {
    pub fn new(subroom: &Subroom, chains: &[Chain]) -> Self {
        let mut lines: Vec<Segment> = chains.iter().flat_map(Chain::walls).collect();
        let wall_count = lines.len();
        lines.extend(subroom.doors().map(|(_, line)| line));
        Self { index: BoxIndex::new(lines.iter().map(Segment::bounds)), lines, wall_count }
    }

    /// Visits the line from `tip` to each border within `reach` that lies in front of its `arms`, and tells whether
    /// that is a wall.
    fn facing(&self, tip: Point, arms: [Vector; 2], reach: f64, mut visit: impl FnMut(Segment, bool)) {
        let arms = arms.map(|arm| arm.normalize());
        self.index.within(&Bounds::at(tip).grown(reach), |border| {
            let across = Segment::new(tip, self.lines[border].nearest(tip));
            let length = across.length();
            if length > 1e-6 && length <= reach && arms.iter().all(|arm| across.vector().dot(arm) <= SLACK * length) {
                visit(across, border < self.wall_count);
            }
        });
    }

    /// A line across each gap between walls that is narrower than `width`. The floor goes on beyond a door, so a door
    /// makes no gap, but its posts do.
    pub fn barriers(&self, chains: &[Chain], width: f64) -> Vec<Segment> {
        let mut barriers = Vec::new();
        for joint in chains.iter().flat_map(Chain::joints) {
            let [before, after] = joint.arms;
            let (Some(first), Some(second)) = (before.or(after), after.or(before)) else { continue };
            self.facing(joint.point, [first, second], width - WIDTH_TOLERANCE, |across, is_wall| {
                if is_wall {
                    barriers.push(across);
                }
            });
        }
        barriers
    }

    /// The free width in front of a corner.
    pub fn width(&self, tip: Point, arms: [Vector; 2]) -> f64 {
        let mut width = REACHES[REACHES.len() - 1];
        for reach in REACHES {
            self.facing(tip, arms, reach, |across, _| width = width.min(across.length()));
            if width <= reach {
                break;
            }
        }
        width
    }

    /// The lines from a corner to the nearest wall on its left and on its right, unless one is far longer than the other.
    pub fn openings(&self, corner: &Corner) -> impl Iterator<Item = Segment> + use<> {
        let mut nearest: [Option<Segment>; 2] = [None; 2];
        let mut limit = MAX_OPENING;
        for reach in REACHES {
            self.facing(corner.point, corner.arms, reach.min(limit), |across, is_wall| {
                let known = &mut nearest[usize::from(corner.outward.perp(&across.vector()) > 0.0)];
                if is_wall && known.is_none_or(|known| across.length() < known.length()) {
                    *known = Some(across);
                }
            });
            limit = nearest.iter().flatten().map(|across| 2.0 * across.length()).fold(MAX_OPENING, f64::min);
            if limit <= reach || nearest.iter().all(Option::is_some) {
                break;
            }
        }
        nearest.into_iter().flatten().filter(move |across| across.length() <= limit)
    }
}
