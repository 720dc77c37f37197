//! The floors of a building, which are one if none lies over another.

use jps_geometry::{Building, Point};
use jps_input::Fault;

use super::shapes::Floor;

/// A floor may lie this far above a person's z, in metres, and still be theirs.
const SLACK: f64 = 0.5;
/// What experiments add to z, in metres.
const BODY_HEIGHT: f64 = 1.7;

/// The floors of a building. Internal to jps.
#[derive(Debug)]
pub enum Site {
    /// Nothing lies over anything else, so z does not matter.
    Flat(Floor),
    /// A floor for each of the building's storeys.
    Stacked(Box<Building>, Vec<Floor>),
}

impl Site {
    /// How many floors there are.
    pub fn storeys(&self) -> usize {
        if let Self::Stacked(_, floors) = self { floors.len() } else { 1 }
    }

    /// The floor of a storey, counted from the lowest.
    pub fn floor(&self, storey: usize) -> &Floor {
        match self {
            Self::Flat(floor) => floor,
            Self::Stacked(_, floors) => &floors[storey],
        }
    }

    /// The highest storey that is not above this height.
    pub fn storey_at(&self, z: f64) -> usize {
        let Self::Stacked(building, _) = self else { return 0 };
        building.storeys().partition_point(|storey| storey.height <= z + SLACK).saturating_sub(1)
    }

    /// The storey of a person whose z is that of their feet or their head.
    pub fn storey_of(&self, position: Point, z: f64) -> usize {
        let Self::Stacked(building, _) = self else { return 0 };
        let under = |z_feet: f64| {
            Some(&building[building.locate(position, z_feet)?]).filter(|room| room.plane.height(position) <= z + SLACK)
        };
        under(z).or_else(|| under(z - BODY_HEIGHT)).map_or_else(|| self.storey_at(z), |subroom| subroom.storey)
    }

    /// It fails if the building has no walkable area.
    pub fn new(building: Building) -> Result<Self, Fault> {
        let no_floor = || Fault::error("the geometry has no walkable area").help("check its walls and obstacles");
        let floors: Option<Vec<Floor>> =
            building.storeys().iter().map(|storey| Floor::of_storey(&building, storey)).collect();
        let mut floors = floors.ok_or_else(no_floor)?;
        if (0..floors.len()).any(|upper| floors[..upper].iter().any(|lower| lower.overlap(floors[upper].mesh()) > 0.01))
        {
            return Ok(Self::Stacked(Box::new(building), floors));
        }
        let floor = if floors.len() == 1 { floors.pop() } else { Floor::of_subrooms(&building, |_| true) };
        floor.map(Self::Flat).ok_or_else(no_floor)
    }
}
