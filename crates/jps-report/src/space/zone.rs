//! The subrooms on which something is measured, in a building whose floors lie over each other.

use std::collections::BTreeMap;

use jps_geometry::{Building, Point, SubroomIndex};

use super::convex::{Convex, Corner, area_of};
use super::finder::{ABOVE_FLOOR, SLACK};
use super::shapes::Area;
use super::surface::{Facet, HEADROOM, Surface};

/// A smaller share of a shape comes from rounding, or from walls that were typed a little off.
const LEAST_SHARE: f64 = 1e-3;

/// A set of subrooms.
#[derive(Clone, Debug)]
pub(crate) struct Zone(Vec<bool>);

impl Zone {
    pub fn of_storey(building: &Building, storey: usize) -> Self {
        Self(building.subrooms().iter().map(|subroom| subroom.storey == storey).collect())
    }

    pub fn has(&self, subroom: SubroomIndex) -> bool {
        self.0[subroom.0 as usize]
    }
}

/// The floor that a measurement area lies on.
pub(crate) struct Footprint {
    pub zone: Zone,
    /// How much of the shape lies on it, in m².
    pub area: f64,
    /// The storey that has the most of it.
    pub storey: usize,
}

/// What one subroom has of a shape.
struct Piece<'a> {
    subroom: SubroomIndex,
    polygons: Vec<(&'a Facet, Vec<Corner>)>,
    area: f64,
    low: f64,
    high: f64,
}

impl Piece<'_> {
    /// In whole millimetres, so that rounding decides no tie.
    fn distance(&self, z: f64) -> f64 {
        ((self.low - z).max(z - self.high).max(0.0) * 1000.0).round() / 1000.0
    }

    fn area_passed_by(&self, other: &Self, origin: Point) -> f64 {
        let pairs = self.polygons.iter().flat_map(|own| other.polygons.iter().map(move |other| (own.0, other)));
        pairs.map(|(facet, (other, corners))| facet.area_passed_by(corners, &other.plane, origin)).sum()
    }
}

/// From the lowest up.
fn pieces_of<'a>(surface: &'a Surface, shape: &Area, origin: Point) -> Vec<Piece<'a>> {
    let mut pieces: BTreeMap<SubroomIndex, Piece> = BTreeMap::new();
    let mut polygon = Convex::default();
    for part in &shape.mesh().parts {
        for facet in surface.near(&part.bounds) {
            polygon.set(&part.polygon(origin));
            facet.part.clip(&mut polygon, origin);
            if polygon.is_empty() {
                continue;
            }
            let subroom = facet.subroom;
            let empty = Piece { subroom, polygons: Vec::new(), area: 0.0, low: f64::MAX, high: f64::MIN };
            let piece = pieces.entry(subroom).or_insert(empty);
            for height in polygon.corners().iter().map(|corner| facet.plane.height(origin + corner.at)) {
                piece.low = piece.low.min(height);
                piece.high = piece.high.max(height);
            }
            piece.area += area_of(polygon.corners());
            piece.polygons.push((facet, polygon.corners().to_vec()));
        }
    }
    let mut pieces: Vec<Piece> = pieces.into_values().collect();
    pieces.sort_by(|a, b| a.low.total_cmp(&b.low));
    pieces
}

/// The floor's height that `z` means: itself, or else that of the floor on which it is the height of a head.
fn floor_height(pieces: &[Piece], z: f64) -> Option<f64> {
    if pieces.iter().any(|piece| piece.distance(z) <= SLACK) {
        return Some(z);
    }
    pieces.iter().map(|piece| piece.high).filter(|high| ABOVE_FLOOR.contains(&(z - high))).reduce(f64::max)
}

impl Footprint {
    /// The floor under `shape` that is nearest to the height `z`, with its whole slope, and all that goes on from it
    /// without passing over it. It is empty if there is no floor at that height.
    ///
    /// Without `z` it is all floor under the shape. If some of that lies over other, the error has the middle heights.
    pub fn new(building: &Building, surface: &Surface, shape: &Area, z: Option<f64>) -> Result<Self, Vec<f64>> {
        let origin = shape.bounds().min;
        let mut pieces = pieces_of(surface, shape, origin);
        let clashes = |piece: &Piece, others: &[Piece]| {
            others.iter().any(|other| piece.area_passed_by(other, origin) > LEAST_SHARE * shape.area())
        };
        let Some(z) = z else {
            if (0..pieces.len()).any(|index| clashes(&pieces[index], &pieces[..index])) {
                return Err(pieces.iter().map(|piece| f64::midpoint(piece.low, piece.high)).collect());
            }
            return Ok(Self::of_pieces(building, &pieces));
        };
        let mut taken: Vec<Piece> = Vec::new();
        if let Some(z) = floor_height(&pieces, z) {
            pieces.sort_by(|a, b| a.distance(z).total_cmp(&b.distance(z)));
            let goes_on = |piece: &Piece, taken: &[Piece]| {
                let doors = building[piece.subroom].doors();
                let mut beyond = doors.filter_map(|(door, _)| building[door].other_side(piece.subroom));
                piece.distance(z) < HEADROOM || beyond.any(|other| taken.iter().any(|own| own.subroom == other))
            };
            while let Some(next) = pieces.iter().position(|piece| goes_on(piece, &taken)) {
                let piece = pieces.remove(next);
                if !clashes(&piece, &taken) {
                    taken.push(piece);
                }
            }
        }
        Ok(Self::of_pieces(building, &taken))
    }

    fn of_pieces(building: &Building, pieces: &[Piece]) -> Self {
        let mut zone = Zone(vec![false; building.subrooms().len()]);
        let mut areas = vec![0.0; building.storeys().len()];
        for piece in pieces {
            zone.0[piece.subroom.0 as usize] = true;
            areas[building[piece.subroom].storey] += piece.area;
        }
        let storey = (0..areas.len()).rev().max_by(|&a, &b| f64::total_cmp(&areas[a], &areas[b])).unwrap_or(0);
        Self { zone, area: areas.iter().sum(), storey }
    }
}
