//! From a building to a grid.

use std::collections::{HashSet, VecDeque};

use jps_geometry::{Building, DoorIndex, Point, Segment, Subroom};
use jps_input::Fault;

use super::Scenario;
use crate::{Cell, Rules, Terrain};

/// Plans have round numbers, so a grid that is moved by these odd amounts, in metres, has no centre on a wall.
const NUDGE: [f64; 2] = [1.3e-5, 0.7e-5];

/// A slope can pass over another floor of its own storey, as a stand does over its entrance.
fn check_one_floor(building: &Building, point: Point, z: f64) -> Result<(), Fault> {
    let is_elsewhere = |other: &Subroom| (other.plane.height(point) - z).abs() > 1.0 && other.contains(point);
    if !building.subrooms().iter().any(is_elsewhere) {
        return Ok(());
    }
    let message = format!("one floor lies over another at ({:.2}, {:.2}), and a grid has one", point.x, point.y);
    Err(Fault::error(message).help("simulate it with jpscore"))
}

impl Scenario {
    /// Rasterises a building of one storey, with nobody in it yet.
    ///
    /// A cell is floor if its centre is. A wall between two floor cells takes the nearer one, so that no wall leaks.
    /// The cells beyond the open exits are targets. Doors for which `is_open` is false are walls.
    pub fn from_building(
        building: &Building,
        rules: Rules,
        is_open: impl Fn(DoorIndex) -> bool,
    ) -> Result<Self, Fault> {
        rules.check()?;
        if building.storeys().len() > 1 {
            let fault =
                Fault::error(format!("the building has {} storeys, and a grid has one", building.storeys().len()));
            return Err(fault.help("simulate it with jpscore, or take one storey at a time"));
        }
        let bounds = building.bounds().grown(rules.cell_size);
        let cells = |length: f64| (length / rules.cell_size - 1e-6).ceil() as u64;
        let mut scenario = Self::new(cells(bounds.size().x), cells(bounds.size().y))?;
        (scenario.rules, scenario.origin) = (rules, [bounds.min.x - NUDGE[0], bounds.min.y - NUDGE[1]]);
        scenario.terrain.fill(Terrain::Obstacle);
        for subroom in building.subrooms() {
            let (low, high) = (scenario.cell_at(subroom.bounds().min), scenario.cell_at(subroom.bounds().max));
            for cell in (high.y..=low.y).flat_map(|y| (low.x..=high.x).map(move |x| Cell::new(x, y))) {
                let centre = Point::from(scenario.centre(cell));
                if subroom.contains(centre) {
                    if scenario.terrain_at(cell) == Terrain::Empty {
                        check_one_floor(building, centre, subroom.plane.height(centre))?;
                    }
                    scenario.set_terrain(cell, Terrain::Empty)?;
                }
            }
        }

        let doors = || building.door_indices().map(|door| (&building[door], is_open(door)));
        let mut thresholds = Vec::new();
        for (exit, _) in doors().filter(|&(door, is_open)| is_open && door.is_exit()) {
            for [a, b] in scenario.links_across(&exit.line) {
                let is_inside = |cell| building[exit.inside].contains(scenario.centre(cell).into());
                let (inner, outer) = if is_inside(a) { (a, b) } else { (b, a) };
                // Another room may lie right behind the exit.
                let has_room = scenario.terrain_at(outer) != Terrain::Empty;
                if is_inside(inner) {
                    scenario.set_terrain(if has_room { outer } else { inner }, Terrain::Target)?;
                    thresholds.push((inner, outer, &building[exit.inside]));
                }
            }
        }
        let shut = doors().filter(|&(_, is_open)| !is_open).map(|(door, _)| door.line);
        for wall in building.subrooms().iter().flat_map(|subroom| subroom.walls()).chain(shut) {
            for pair in scenario.links_across(&wall) {
                let blocked = match pair.map(|cell| scenario.terrain_at(cell)) {
                    [Terrain::Empty, Terrain::Empty | Terrain::Target] | [Terrain::Target, Terrain::Empty] => pair[0],
                    _ => continue,
                };
                let blocked =
                    pair.into_iter().find(|&cell| scenario.terrain_at(cell) == Terrain::Target).unwrap_or(blocked);
                scenario.set_terrain(blocked, Terrain::Obstacle)?;
            }
        }
        // A wall right behind an exit has taken its targets.
        for (inner, outer, subroom) in thresholds {
            let further = Cell::new((2 * inner.x).wrapping_sub(outer.x), (2 * inner.y).wrapping_sub(outer.y));
            let is_lost = ![inner, outer].iter().any(|&cell| scenario.terrain_at(cell) == Terrain::Target);
            let is_free = |&cell: &Cell| {
                scenario.terrain_at(cell) == Terrain::Empty && subroom.contains(scenario.centre(cell).into())
            };
            if let Some(cell) = [inner, further].into_iter().find(is_free).filter(|_| is_lost) {
                scenario.set_terrain(cell, Terrain::Target)?;
            }
        }
        Ok(scenario)
    }

    /// A point in metres as columns and rows, in which centres are whole numbers.
    fn in_cells(&self, point: Point) -> [f64; 2] {
        let [x, y] = [point.x - self.origin[0], point.y - self.origin[1]].map(|metres| metres / self.rules.cell_size);
        [x - 0.5, f64::from(self.height()) - y - 0.5]
    }

    fn cell_at(&self, point: Point) -> Cell {
        let [x, y] = self.in_cells(point).map(|value| value.round() as u32);
        Cell::new(x.min(self.width - 1), y.min(self.height() - 1))
    }

    /// The pairs of cells side by side whose centres a line separates, the nearer one first.
    fn links_across(&self, line: &Segment) -> Vec<[Cell; 2]> {
        let (start, end) = (self.in_cells(line.start), self.in_cells(line.end));
        let mut links = Vec::new();
        for (along, across) in [(0, 1), (1, 0)] {
            let (from, to) = (start[along], end[along]);
            for whole in from.min(to).ceil() as u32..from.max(to).ceil() as u32 {
                let at = start[across] + (f64::from(whole) - from) / (to - from) * (end[across] - start[across]);
                let sides = if at.fract() <= 0.5 { [at as u32, at as u32 + 1] } else { [at as u32 + 1, at as u32] };
                links.push(sides.map(|side| if along == 0 { Cell::new(whole, side) } else { Cell::new(side, whole) }));
            }
        }
        links
    }

    /// The empty, free cell that is nearest to a point in metres and reached from it without crossing a wall, among
    /// those for whose centres `is_allowed` holds, such as the ones in the same room.
    pub fn free_cell_near(&self, point: [f64; 2], is_allowed: impl Fn([f64; 2]) -> bool) -> Option<Cell> {
        let is_floor = |cell: Cell| self.terrain_at(cell) == Terrain::Empty && is_allowed(self.centre(cell));
        let around = |cell: Cell, steps: &'static [(i32, i32)]| {
            steps.iter().map(move |&(dx, dy)| Cell::new(cell.x.wrapping_add_signed(dx), cell.y.wrapping_add_signed(dy)))
        };
        let own = self.cell_at(point.into());
        let mut starts: Vec<Cell> =
            around(own, &crate::grid::DIRECTIONS).chain([own]).filter(|&c| is_floor(c)).collect();
        let distance = |cell: &Cell| (Point::from(self.centre(*cell)) - Point::from(point)).norm();
        starts.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let mut seen: HashSet<Cell> = starts.iter().copied().collect();
        let mut queue = VecDeque::from(starts);
        while let Some(cell) = queue.pop_front() {
            if self.is_free(cell) {
                return Some(cell);
            }
            queue.extend(around(cell, &[(1, 0), (0, 1), (-1, 0), (0, -1)]).filter(|&c| is_floor(c) && seen.insert(c)));
        }
        None
    }
}
