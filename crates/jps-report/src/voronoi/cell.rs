//! One person's cell, and how it meets areas, lines and grids.

use std::collections::BTreeMap;
use std::ops::Range;

use jps_geometry::{Bounds, Point, SubroomIndex};

use crate::space::{Area, Convex, Corner, Edge, Grid, Line, Site, Zone, area_of, as_one_outline, rings_of};

/// Overlaps below this, in m², come from rounding.
const NO_AREA: f64 = 1e-12;

/// What a diagram keeps of a cell.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub person: u32,
    pub site: Point,
    /// How many people stand on this spot.
    pub sharers: u32,
    pub whole_area: f64,
    pub bounds: Bounds,
    pub fragments: Range<usize>,
}

/// A convex piece of a cell.
#[derive(Clone, Debug)]
pub(super) struct Fragment {
    pub corners: Range<usize>,
    /// It is known only where floors lie over each other.
    pub subroom: Option<SubroomIndex>,
}

/// The cell of one person. People on the same spot have the same outline, and an equal share of its area.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    entry: &'a Entry,
    fragments: &'a [Fragment],
    corners: &'a [Corner],
    /// What lies elsewhere is left out of outlines and overlaps, but not of the area.
    zone: Option<&'a Zone>,
}

impl<'a> Cell<'a> {
    pub(super) fn new(entry: &'a Entry, fragments: &'a [Fragment], corners: &'a [Corner]) -> Self {
        Self { entry, fragments, corners, zone: None }
    }

    /// What lies in a zone, if anything does.
    pub(crate) fn within(self, zone: Option<&'a Zone>) -> Option<Self> {
        let cell = Self { zone, ..self };
        cell.fragments().next().map(|_| cell)
    }

    /// All of it, in whichever zone.
    pub(crate) fn whole(self) -> Self {
        Self { zone: None, ..self }
    }

    /// The rings of what lies in each subroom of the site that it was built on.
    #[doc(hidden)]
    pub fn rings_by_subroom(&self, site: &Site) -> Vec<(SubroomIndex, Vec<Vec<Point>>)> {
        let origin = self.entry.site;
        let mut pieces: BTreeMap<SubroomIndex, Vec<Vec<Corner>>> = BTreeMap::new();
        let mut piece = Convex::default();
        for fragment in self.fragments {
            let corners = &self.corners[fragment.corners.clone()];
            if let Some(subroom) = fragment.subroom {
                pieces.entry(subroom).or_default().push(corners.to_vec());
                continue;
            }
            for facet in site.surface().into_iter().flat_map(|surface| surface.near(&self.entry.bounds)) {
                piece.set(corners);
                facet.part.clip(&mut piece, origin);
                if area_of(piece.corners()) > NO_AREA {
                    pieces.entry(facet.subroom).or_default().push(piece.corners().to_vec());
                }
            }
        }
        let rings = |pieces: Vec<Vec<Corner>>| rings_of(pieces.iter().map(Vec::as_slice), origin);
        pieces.into_iter().map(|(subroom, pieces)| (subroom, rings(pieces))).collect()
    }

    /// The person's index among those that the diagram was built from.
    pub fn person(&self) -> usize {
        self.entry.person as usize
    }

    /// The person's space, in m².
    pub fn area(&self) -> f64 {
        self.entry.whole_area * self.share()
    }

    /// The individual density: one over the area, in 1/m².
    pub fn density(&self) -> f64 {
        1.0 / self.area()
    }

    /// The outline, anticlockwise, and then any holes. The first corner of a ring is not repeated.
    pub fn rings(&self) -> Vec<Vec<Point>> {
        as_one_outline(rings_of(self.fragments(), self.entry.site))
    }

    fn share(&self) -> f64 {
        1.0 / f64::from(self.entry.sharers)
    }

    fn fragments(&self) -> impl Iterator<Item = &'a [Corner]> + use<'a> {
        let Self { fragments, corners, zone, .. } = *self;
        let is_in_zone = move |fragment: &&Fragment| zone.zip(fragment.subroom).is_none_or(|(zone, own)| zone.has(own));
        fragments.iter().filter(is_in_zone).map(move |fragment| &corners[fragment.corners.clone()])
    }

    fn each_overlap(&self, area: &Area, work: &mut Convex, mut visit: impl FnMut(&[Corner])) {
        for part in area.mesh().parts.iter().filter(|part| part.bounds.meets(&self.entry.bounds)) {
            for fragment in self.fragments() {
                work.set(fragment);
                part.clip(work, self.entry.site);
                visit(work.corners());
            }
        }
    }

    /// How much of the person's space lies in the area, in m².
    pub(crate) fn overlap(&self, area: &Area, work: &mut Convex) -> f64 {
        let mut sum = 0.0;
        self.each_overlap(area, work, |corners| sum += area_of(corners));
        if sum > NO_AREA { sum * self.share() } else { 0.0 }
    }

    pub(crate) fn overlap_rings(&self, area: &Area) -> Vec<Vec<Point>> {
        let mut pieces = Vec::new();
        self.each_overlap(area, &mut Convex::default(), |corners| pieces.push(corners.to_vec()));
        rings_of(pieces.iter().map(Vec::as_slice), self.entry.site)
    }

    /// Calls `visit` with the index of each grid tile that the cell reaches into, in rising order, and the overlap.
    pub(crate) fn each_tile(&self, grid: &Grid, mut visit: impl FnMut(usize, f64)) {
        let site = self.entry.site;
        let (rows, columns) = grid.tiles_under(&self.entry.bounds);
        let mut strip = Convex::default();
        let mut piece = Convex::default();
        let mut overlaps = vec![0.0; columns.len()];
        for row in rows {
            let band = grid.tile(row, 0);
            for fragment in self.fragments() {
                strip.set(fragment);
                strip.clip_to_strip(1, band.min.y - site.y, band.max.y - site.y);
                let reach = Bounds::around(strip.corners().iter().map(|corner| site + corner.at));
                for (overlap, column) in overlaps.iter_mut().zip(columns.clone()) {
                    let tile = grid.tile(row, column);
                    if tile.min.x < reach.max.x && reach.min.x < tile.max.x {
                        piece.set(strip.corners());
                        piece.clip_to_strip(0, tile.min.x - site.x, tile.max.x - site.x);
                        *overlap += area_of(piece.corners());
                    }
                }
            }
            for (overlap, column) in overlaps.iter_mut().map(std::mem::take).zip(columns.clone()) {
                if overlap > NO_AREA {
                    visit(row * grid.columns() + column, overlap * self.share());
                }
            }
        }
    }

    /// The person's share of the line, from 0 to 1. A stretch along an edge is shared with what lies beyond.
    pub(crate) fn share_of(&self, line: &Line) -> f64 {
        if !line.bounds().grown(1e-9).meets(&self.entry.bounds) {
            return 0.0;
        }
        let start = line.start() - self.entry.site;
        let along = line.end() - line.start();
        let inside = |fragment: &[Corner]| {
            let mut enter = 0.0_f64;
            let mut leave = 1.0_f64;
            let mut weight = 1.0;
            for (from, to) in Corner::edges(fragment) {
                let Some(side) = (to - from.at).try_normalize(1e-9) else { continue };
                let depth = side.perp(&(start - from.at));
                let gain = side.perp(&along);
                if gain > 1e-9 {
                    enter = enter.max(-depth / gain);
                } else if gain < -1e-9 {
                    leave = leave.min(-depth / gain);
                } else if depth < -1e-9 {
                    return 0.0;
                } else if depth < 1e-9 && from.edge != Edge::Border {
                    weight = 0.5;
                }
            }
            (leave - enter).max(0.0) * weight
        };
        self.fragments().map(inside).sum::<f64>() * self.share()
    }

    /// The people whose cells share an edge with this one, possibly more than once.
    pub(crate) fn neighbours(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.fragments().flat_map(Corner::edges).filter_map(|(from, to)| match from.edge {
            Edge::Person(other) if (to - from.at).norm_squared() > 1e-14 => Some(other as usize),
            _ => None,
        })
    }
}
