//! The narrow places of a subroom, doors and gaps alike, and their lanes.

use jps_geometry::{Bounds, BoxIndex, Building, Paths, Point, Segment, Subroom, Vector};

use super::passage::Passage;
use super::ways::POST_CLEARANCE;
use crate::crowd::Opening;

/// An opening has a lane for about so many metres of its width, and at most so many.
const LANE_WIDTH: f64 = 1.0;
pub(crate) const MAX_LANES: usize = 24;
/// A crowd fills an opening up to this width, in metres, from any side. Changing lanes there would only hinder it.
const ONE_LANE: f64 = 2.6;
/// Gaps whose ends are nearer to each other than this, in metres, are the same.
const SAME_GAP: f64 = 0.05;

/// Where a subroom's floor narrows, with no door there.
#[derive(Debug)]
pub(crate) struct Gaps {
    lines: Vec<Segment>,
    /// Of each gap in both directions.
    lanes: Vec<Lanes>,
    index: BoxIndex,
    /// The openings are numbered with the building's passages first, and then each gap in both directions.
    first_opening: u32,
}

impl Opening {
    pub fn of_door(passage: Passage) -> Self {
        Self(passage.index() as u32)
    }

    pub fn passage(self, building: &Building) -> Option<Passage> {
        ((self.0 as usize) < Passage::count(building)).then(|| Passage::with_index(self.0 as usize))
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Gaps {
    pub(super) fn new(building: &Building, subroom: &Subroom, paths: &Paths, has_lanes: bool) -> Self {
        let all: Vec<Segment> = paths.openings(subroom).collect();
        let index = BoxIndex::new(all.iter().map(|line| Bounds::at(line.middle())));
        let is_first = |&(number, line): &(usize, &Segment)| {
            let mut is_first = true;
            index.within(&Bounds::at(line.middle()).grown(SAME_GAP), |other| {
                is_first &= other >= number || line.distance(all[other].start) > SAME_GAP;
            });
            is_first
        };
        let lines: Vec<Segment> = all.iter().enumerate().filter(is_first).map(|(_, line)| *line).collect();
        let index = BoxIndex::new(lines.iter().map(Segment::bounds));
        let lanes = lines.iter().flat_map(|line| [*line, line.reversed()]).map(|line| Lanes::new(line, has_lanes));
        Self { lanes: lanes.collect(), lines, index, first_opening: Passage::count(building) as u32 }
    }

    #[inline]
    pub(super) fn lanes(&self, opening: Opening) -> Lanes {
        self.lanes[(opening.0 - self.first_opening) as usize]
    }

    /// A gap as somebody at `from` would pass it.
    fn seen_from(&self, gap: usize, from: Point) -> Opening {
        Opening(self.first_opening + 2 * gap as u32 + u32::from(self.lines[gap].side(from) <= 0.0))
    }

    /// Visits the gaps that `leg` passes through, with the share of `leg` at which it does.
    pub fn crossed_by(&self, leg: &Segment, mut visit: impl FnMut(Opening, f64)) {
        self.index.any_along(leg, |gap| {
            if let Some(share) = leg.crossing(&self.lines[gap]) {
                visit(self.seen_from(gap, leg.start), share);
            }
            false
        });
    }

    /// The `count` gaps that are nearest to a point.
    pub fn nearest(&self, point: Point, count: usize) -> Vec<Opening> {
        let mut found = Vec::new();
        let mut reach = 2.0;
        while found.len() < count.min(self.lines.len()) {
            found.clear();
            self.index
                .within(&Bounds::at(point).grown(reach), |gap| found.push((self.lines[gap].distance(point), gap)));
            found.retain(|&(distance, _)| distance <= reach);
            reach *= 2.0;
        }
        found.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        found.iter().take(count).map(|&(_, gap)| self.seen_from(gap, point)).collect()
    }
}

/// An opening, cut into parts that each hold a file or two of people.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lanes {
    /// With those who are about to pass it to its left.
    pub line: Segment,
    /// The part of the line that keeps clear of the posts.
    pub whole: Segment,
    /// From one end of a lane to the other.
    step: Vector,
    pub width: f64,
    pub count: u8,
}

impl Lanes {
    #[inline]
    pub(super) fn new(line: Segment, may_be_many: bool) -> Self {
        let width = line.length();
        let count = if may_be_many && width > ONE_LANE {
            (width / LANE_WIDTH + 0.5).clamp(1.0, MAX_LANES as f64) as u8
        } else {
            1
        };
        let whole = line.shortened(POST_CLEARANCE);
        Self { line, whole, step: whole.vector() / f64::from(count), width, count }
    }

    /// The part of the line that people in this lane aim at.
    #[inline]
    pub fn lane(&self, number: u8) -> Segment {
        let start = self.whole.start + self.step * f64::from(number);
        Segment::new(start, start + self.step)
    }

    pub fn nearest(&self, point: Point) -> u8 {
        ((self.whole.project(point) * f64::from(self.count)) as u8).min(self.count - 1)
    }
}
