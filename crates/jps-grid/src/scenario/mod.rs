//! What is on the grid before the first step.

mod output_name;
mod raster;
mod read;
mod write;

use std::collections::HashSet;

use jps_input::Fault;

use crate::{Cell, MAX_CELLS, MeasuringPoint, Rules, Terrain};
pub(crate) use read::whole;

/// In cells per step.
const MAX_SPEED: f64 = 1000.0;
const MAX_POINTS: usize = 1000;

/// Somebody at the start.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Person {
    /// Unique in the scenario.
    pub id: u64,
    /// Where they start.
    pub cell: Cell,
    /// In cells per step.
    pub speed: f64,
    /// In years. It is only passed on to the results.
    pub age: Option<f64>,
    /// The steps that pass before they start to walk.
    pub delay: u32,
}

impl Person {
    /// Somebody of no age, who starts at once.
    pub fn new(id: u64, cell: Cell, speed: f64) -> Self {
        Self { id, cell, speed, age: None, delay: 0 }
    }
}

/// A grid with its people and rules. Its methods keep everybody on the grid, off obstacles and off each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    /// The options of the run.
    pub rules: Rules,
    /// The name that the file suggests for results, without folder or suffix.
    pub output_name: Option<String>,
    /// Where the grid's lower left corner is in trajectories, in metres.
    pub origin: [f64; 2],
    /// The JSON of the file's `output_filename`, where it says more than `output_name`.
    output_filename: Option<String>,
    width: u32,
    terrain: Vec<Terrain>,
    is_taken: Vec<bool>,
    people: Vec<Person>,
    ids: HashSet<u64>,
    points: Vec<MeasuringPoint>,
}

impl Scenario {
    /// An empty grid, with the default rules.
    pub fn new(width: u64, height: u64) -> Result<Self, Fault> {
        let cells @ 1..=MAX_CELLS = width.saturating_mul(height) else {
            let fault = Fault::error(format!("the grid is {width} × {height} cells"));
            return Err(fault.help(format!("it needs at least one cell, and the limit is {MAX_CELLS}")));
        };
        Ok(Self {
            rules: Rules::default(),
            output_name: None,
            origin: [0.0; 2],
            output_filename: None,
            width: width as u32,
            terrain: vec![Terrain::Empty; cells as usize],
            is_taken: vec![false; cells as usize],
            people: Vec::new(),
            ids: HashSet::new(),
            points: Vec::new(),
        })
    }

    /// The number of columns.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.terrain.len() as u32 / self.width
    }

    /// All cells, row by row from the top.
    pub fn terrain(&self) -> &[Terrain] {
        &self.terrain
    }

    /// What a cell is. Outside the grid is obstacle.
    pub fn terrain_at(&self, cell: Cell) -> Terrain {
        self.index(cell).map_or(Terrain::Obstacle, |index| self.terrain[index])
    }

    /// Whether somebody could be put on a cell.
    pub fn is_free(&self, cell: Cell) -> bool {
        self.index(cell).is_ok_and(|index| self.terrain[index] != Terrain::Obstacle && !self.is_taken[index])
    }

    /// The cells of one kind, row by row.
    pub fn cells_of(&self, kind: Terrain) -> impl Iterator<Item = Cell> + '_ {
        let found = self.terrain.iter().zip(0..).filter(move |(terrain, _)| **terrain == kind);
        found.map(|(_, index)| Cell::new(index % self.width, index / self.width))
    }

    /// The people, in the order in which they were added.
    pub fn people(&self) -> &[Person] {
        &self.people
    }

    /// The measuring points.
    pub fn points(&self) -> &[MeasuringPoint] {
        &self.points
    }

    /// A cell's centre in metres, with y upwards.
    pub fn centre(&self, cell: Cell) -> [f64; 2] {
        self.in_metres(f64::from(cell.x) + 0.5, f64::from(cell.y) + 0.5)
    }

    pub(crate) fn in_metres(&self, x: f64, y: f64) -> [f64; 2] {
        let size = self.rules.cell_size;
        [self.origin[0] + x * size, self.origin[1] + (f64::from(self.height()) - y) * size]
            .map(|metres| (metres * 1e6).round() / 1e6)
    }

    fn index(&self, cell: Cell) -> Result<usize, Fault> {
        let index = cell.y as usize * self.width as usize + cell.x as usize;
        if cell.x < self.width && cell.y < self.height() { Ok(index) } else { Err(self.off_grid(cell)) }
    }

    fn off_grid(&self, cell: impl std::fmt::Display) -> Fault {
        let help = format!("x runs from 0 to {}, and y from 0 to {}", self.width - 1, self.height() - 1);
        Fault::error(format!("the cell {cell} is off the grid")).help(help)
    }

    /// Makes a cell empty, a target or, unless somebody stands there, an obstacle.
    pub fn set_terrain(&mut self, cell: Cell, terrain: Terrain) -> Result<(), Fault> {
        let index = self.index(cell)?;
        if terrain == Terrain::Obstacle && self.is_taken[index] {
            return Err(Fault::error(format!("somebody stands on {cell}")).help("remove them first"));
        }
        self.terrain[index] = terrain;
        Ok(())
    }

    /// Puts somebody on a free cell.
    pub fn add_person(&mut self, person: Person) -> Result<(), Fault> {
        let (index, Person { id, cell, speed, .. }) = (self.index(person.cell)?, person);
        let (problem, help) = if self.terrain[index] == Terrain::Obstacle {
            (format!("stands on the obstacle at {cell}"), "move one of them".into())
        } else if self.is_taken[index] {
            (format!("stands on {cell}, where somebody is already"), "a cell holds one person".into())
        } else if !(0.0..=MAX_SPEED).contains(&speed) {
            (format!("has the speed {speed}"), format!("give 0 to {MAX_SPEED} cells per step"))
        } else if !self.ids.insert(id) {
            ("is listed twice".into(), "give everybody an ID of their own".into())
        } else {
            self.is_taken[index] = true;
            self.people.push(person);
            return Ok(());
        };
        Err(Fault::error(format!("pedestrian {id} {problem}")).help(help))
    }

    /// Takes off the grid everybody for whom `goes` is true.
    pub fn remove_people(&mut self, mut goes: impl FnMut(&Person) -> bool) {
        for person in self.people.extract_if(.., |person| goes(person)) {
            self.is_taken[(person.cell.y * self.width + person.cell.x) as usize] = false;
            self.ids.remove(&person.id);
        }
    }

    /// Adds a measuring point. What reaches over the grid's edge is cut off.
    pub fn add_point(&mut self, mut point: MeasuringPoint) -> Result<(), Fault> {
        self.index(point.upper_left)?;
        point.width = point.width.min(self.width - point.upper_left.x);
        point.height = point.height.min(self.height() - point.upper_left.y);
        let (problem, help) = if point.width == 0 || point.height == 0 {
            ("has no area", "give it a width and a height of at least 1".into())
        } else if self.points.iter().any(|other| other.id == point.id) {
            ("is listed twice", "give each an ID of its own".into())
        } else if self.points.len() == MAX_POINTS {
            ("is one too many", format!("the limit is {MAX_POINTS}"))
        } else {
            self.points.push(point);
            return Ok(());
        };
        Err(Fault::error(format!("measuring point {} {problem}", point.id)).help(help))
    }

    /// Removes the measuring point with this id, if there is one.
    pub fn remove_point(&mut self, id: u64) {
        self.points.retain(|point| point.id != id);
    }
}
