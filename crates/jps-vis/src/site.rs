//! The place that people walk in.

use std::sync::OnceLock;

use jps_geometry::{Bounds, BoxIndex, Building, Point, Polygon, Sketch, Subroom};
use jps_input::Faults;
use jps_report::SubroomFinder;
use jps_trajectory::{Header, Hline};

use crate::look::Look;

/// A floor may lie this far above a person's z, in metres, and still be theirs.
const SLACK: f64 = 0.5;

pub(crate) struct Site {
    pub building: Option<Building>,
    pub hlines: Vec<Hline>,
    pub goals: Vec<Vec<[f64; 3]>>,
    /// What is drawn is relative to this, since survey coordinates do not fit 32 bits.
    pub origin: Point,
    /// The height of the floor, if it is the same everywhere.
    pub level: Option<f64>,
    finder: Option<SubroomFinder>,
    ground: OnceLock<Option<jps_report::Site>>,
}

impl Site {
    /// `near` is a point of the crowd, for a site without a building.
    pub fn new(building: Option<Building>, header: Option<&Header>, near: Point) -> Self {
        let subrooms = building.as_ref().map_or(&[][..], Building::subrooms);
        let (low, high) = heights(subrooms);
        Self {
            hlines: header.map(|header| header.hlines.clone()).unwrap_or_default(),
            goals: header.map(|header| header.goals.clone()).unwrap_or_default(),
            origin: building.as_ref().map_or(near, |building| building.bounds().min).map(f64::round),
            level: (!subrooms.is_empty() && high - low < 0.01).then_some(low),
            finder: building.as_ref().map(SubroomFinder::new),
            ground: OnceLock::new(),
            building,
        }
    }

    pub fn subrooms(&self) -> &[Subroom] {
        self.building.as_ref().map_or(&[], Building::subrooms)
    }

    pub fn storeys(&self) -> usize {
        self.building.as_ref().map_or(0, |building| building.storeys().len())
    }

    /// The lowest and the highest floor.
    pub fn heights(&self) -> (f64, f64) {
        if self.building.is_some() { heights(self.subrooms()) } else { (0.0, 0.0) }
    }

    pub fn bounds(&self) -> Option<Bounds> {
        let goals = Bounds::around(self.goals.iter().flatten().map(|&[x, y, _]| Point::new(x, y)));
        let building = self.building.as_ref()?.bounds();
        // A goal far away only picks an exit, and would shrink the building to a dot.
        let reach = building.grown(building.size().max() / 4.0);
        let is_near = !self.goals.is_empty() && reach.contains(goals.min) && reach.contains(goals.max);
        Some(if is_near { building.union(&goals) } else { building })
    }

    #[inline]
    pub fn local(&self, point: Point, z: f64) -> [f32; 3] {
        [(point.x - self.origin.x) as f32, (point.y - self.origin.y) as f32, z as f32]
    }

    /// For each subroom, whether it is shown.
    pub fn shown(&self, look: &Look) -> Vec<bool> {
        let is_on_storey = |subroom: &Subroom| look.storey.is_none_or(|storey| storey == subroom.storey);
        let mut shown: Vec<bool> = self.subrooms().iter().map(is_on_storey).collect();
        for &index in &look.hidden {
            shown.get_mut(index as usize).into_iter().for_each(|is_shown| *is_shown = false);
        }
        shown
    }

    /// The subroom of somebody whose z is that of their feet or their head. Those just off the floor count as on it.
    pub fn locate(&self, point: Point, z: f64) -> Option<usize> {
        let (finder, building) = self.finder.as_ref().zip(self.building.as_ref())?;
        finder.nearest(building, point, z).map(|subroom| subroom.0 as usize)
    }

    /// The highest storey that is not above `z`.
    pub fn storey_at(&self, z: f64) -> usize {
        let storeys = self.building.as_ref().map_or(&[][..], Building::storeys);
        storeys.partition_point(|storey| storey.height <= z + SLACK).saturating_sub(1)
    }

    /// Whether a storey lies over another, so that one plan cannot show both.
    pub fn is_stacked(&self) -> bool {
        let index = BoxIndex::new(self.subrooms().iter().map(Subroom::bounds));
        let is_covered = |subroom: &Subroom, point: Point| {
            let mut found = false;
            index.within(&Bounds::at(point), |other| {
                found |= self.subrooms()[other].storey != subroom.storey && self.subrooms()[other].contains(point);
            });
            found && subroom.contains(point)
        };
        self.storeys() > 1
            && self.subrooms().iter().any(|subroom| {
                subroom.outline().sides().any(|side| is_covered(subroom, side.middle() + side.left() * 0.3))
            })
    }

    /// How much to stretch heights so that one can look in between the storeys.
    pub fn spread(&self) -> f64 {
        let Some(building) = self.building.as_ref().filter(|_| self.is_stacked()) else { return 1.0 };
        let (low, high) = self.heights();
        let storey = ((high - low) / (self.storeys() - 1) as f64).max(3.0);
        (0.8 * building.bounds().size().min() / storey).clamp(1.0, 5.0)
    }

    /// The floors as `jpsreport` measures on them.
    pub fn ground(&self) -> Option<&jps_report::Site> {
        self.ground.get_or_init(|| jps_report::Site::new(self.building.clone()?).ok()).as_ref()
    }
}

fn heights(subrooms: &[Subroom]) -> (f64, f64) {
    let all = subrooms.iter().map(Subroom::heights);
    all.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), own| (low.min(own.0), high.max(own.1)))
}

/// A building with a room for each piece of a floor in well-known text.
pub(crate) fn building_of_wkt(text: &str) -> Result<Building, Faults> {
    let corners = |ring: &[Point]| ring.iter().map(|&point| point.into()).collect::<Vec<[f64; 2]>>();
    let add = |sketch: Sketch, piece: &Polygon| {
        piece.holes.iter().fold(sketch.room(&corners(&piece.outline)), |sketch, hole| sketch.obstacle(&corners(hole)))
    };
    let pieces = Polygon::union(&Polygon::from_wkt(text)?);
    Building::parse(&pieces.iter().fold(Sketch::default(), add).to_xml(), "the floor")
}
