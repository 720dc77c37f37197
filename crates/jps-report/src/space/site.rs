//! The floors of a building, which are one if none lies over another.

use std::sync::OnceLock;

use jps_geometry::{Building, Point, SubroomIndex};
use jps_input::Fault;
use jps_trajectory::Table;
use rayon::prelude::*;

use super::finder::{ABOVE_FLOOR, SLACK, SubroomFinder};
use super::shapes::Floor;
use super::surface::Surface;

/// A building whose heights differ by less than this, in metres, is level.
const LEVEL: f64 = 0.01;

/// The floors of a building. Internal to jps.
#[derive(Debug)]
pub struct Site {
    /// One for each storey if floors lie over each other, and else one for all.
    floors: Vec<Floor>,
    building: Option<(Building, SubroomFinder)>,
    is_level: bool,
    /// Whether floors lie over each other.
    is_stacked: bool,
    /// A level building seldom needs it.
    surface: OnceLock<Surface>,
}

impl Site {
    /// It fails if the building has no walkable area.
    pub fn new(building: Building) -> Result<Self, Fault> {
        let no_floor = || Fault::error("the geometry has no walkable area").help("check its walls and obstacles");
        let heights = || building.subrooms().iter().map(|subroom| subroom.heights());
        let lowest = heights().map(|(low, _)| low).fold(f64::INFINITY, f64::min);
        let is_level = heights().all(|(_, high)| high - lowest < LEVEL);
        let surface = OnceLock::new();
        let is_stacked = !is_level && surface.get_or_init(|| Surface::new(&building)).is_stacked();
        let floors: Option<Vec<Floor>> = if is_stacked {
            building.storeys().iter().map(|storey| Floor::of_storey(&building, storey)).collect()
        } else {
            Floor::of_subrooms(&building, |_| true).map(|floor| vec![floor])
        };
        let finder = SubroomFinder::new(&building);
        let floors = floors.ok_or_else(no_floor)?;
        Ok(Self { floors, building: Some((building, finder)), is_level, is_stacked, surface })
    }

    /// A level floor.
    pub fn of_floor(floor: Floor) -> Self {
        Self { floors: vec![floor], building: None, is_level: true, is_stacked: false, surface: OnceLock::new() }
    }

    /// How many floors there are.
    pub fn storeys(&self) -> usize {
        self.floors.len()
    }

    /// The plan of a storey, counted from the lowest.
    pub fn floor(&self, storey: usize) -> &Floor {
        &self.floors[storey.min(self.floors.len() - 1)]
    }

    /// The building and its surface, if floors lie over each other.
    pub(crate) fn stacked(&self) -> Option<(&Building, &Surface)> {
        let (building, _) = self.building.as_ref().filter(|_| self.is_stacked)?;
        Some((building, self.surface()?))
    }

    pub(crate) fn surface(&self) -> Option<&Surface> {
        let (building, _) = self.building.as_ref()?;
        Some(self.surface.get_or_init(|| Surface::new(building)))
    }

    fn uneven(&self) -> Option<&(Building, SubroomFinder)> {
        self.building.as_ref().filter(|_| !self.is_level)
    }

    /// The highest storey that is not above this height.
    pub fn storey_at(&self, z: f64) -> usize {
        let Some((building, _)) = self.stacked() else { return 0 };
        building.storeys().partition_point(|storey| storey.height <= z + SLACK).saturating_sub(1)
    }

    /// The storey of a person whose z is that of their feet or their head.
    pub fn storey_of(&self, position: Point, z: f64) -> usize {
        let Some((building, _)) = self.stacked() else { return 0 };
        self.subroom_under(position, z).map_or_else(|| self.storey_at(z), |subroom| building[subroom].storey)
    }

    /// The subroom of such a person, unless the building is level.
    pub(crate) fn subroom_under(&self, position: Point, z: f64) -> Option<SubroomIndex> {
        let (building, finder) = self.uneven()?;
        finder.under(building, position, z)
    }

    /// The same if floors lie over each other, and else nothing, since then a cell needs none.
    pub fn subroom_of_cell(&self, position: Point, z: f64) -> Option<SubroomIndex> {
        if self.is_stacked { self.subroom_under(position, z) } else { None }
    }

    /// Whether the building is not level, and has a floor on which somebody's feet or head would be at this height.
    pub(crate) fn is_uneven_at(&self, z: f64) -> bool {
        let subrooms = self.uneven().into_iter().flat_map(|(building, _)| building.subrooms());
        let mut heights = subrooms.map(|subroom| subroom.heights());
        heights.any(|(low, high)| (low + ABOVE_FLOOR.start..high + ABOVE_FLOOR.end).contains(&z))
    }
}

/// Where on a site each row of a table stands. Internal to jps.
#[derive(Debug)]
pub struct Footing<'a> {
    pub(crate) site: &'a Site,
    table: &'a Table,
    /// Empty unless floors lie over each other.
    subrooms: Vec<Option<SubroomIndex>>,
}

impl<'a> Footing<'a> {
    /// Puts each row on its floor.
    pub fn new(site: &'a Site, table: &'a Table) -> Self {
        let rows = if site.stacked().is_some() { table.len() } else { 0 };
        let subroom = |row: usize| site.subroom_of_cell(Point::new(table.x[row], table.y[row]), table.z[row]);
        Self { site, table, subrooms: (0..rows).into_par_iter().map(subroom).collect() }
    }

    /// Nothing unless floors lie over each other, and the row is on one or just beside it.
    pub(crate) fn subroom(&self, row: usize) -> Option<SubroomIndex> {
        *self.subrooms.get(row)?
    }

    pub(crate) fn storey(&self, row: usize) -> usize {
        match self.site.stacked().zip(self.subroom(row)) {
            Some(((building, _), subroom)) => building[subroom].storey,
            None => self.site.storey_at(self.table.z[row]),
        }
    }

    /// Whether a row's floor holds the point, which is the row's position or next to it.
    pub(crate) fn holds(&self, row: usize, point: Point) -> bool {
        match self.site.stacked() {
            Some((_, surface)) => self.subroom(row).is_some_and(|subroom| surface.facet_at(point, subroom).is_some()),
            None => self.site.floor(0).holds(point),
        }
    }
}
