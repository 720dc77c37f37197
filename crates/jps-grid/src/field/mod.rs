//! The distance from each cell to the nearest target.

mod dijkstra;
mod euclidean;
mod marching;

use crate::grid::Graph;
use crate::{Cell, Cost, Neighbourhood, Rules, Scenario, Terrain};
pub(crate) use dijkstra::reachable;

/// The cost of each cell, in cells. It is infinite on obstacles, and where there is no way to a target.
#[derive(Clone, Debug)]
pub struct Field {
    width: u32,
    values: Vec<f64>,
}

impl Field {
    pub(crate) fn new(scenario: &Scenario, graph: &Graph) -> Self {
        let (terrain, width, rules) = (scenario.terrain(), graph.width, scenario.rules);
        let mut values = match rules.cost {
            _ if rules.periodic_x => (0..terrain.len()).map(|index| (width - index % width) as f64).collect(),
            Cost::Euclidean => euclidean::distances(terrain, width),
            Cost::Dijkstra => dijkstra::distances(terrain, graph),
            // The front needs diagonals. Without cut corners, each cell still has a lower one beside it.
            Cost::FastMarching if rules.neighbourhood == Neighbourhood::VonNeumann => {
                marching::distances(terrain, &Graph::new(width, terrain, &Rules::default()))
            }
            Cost::FastMarching => marching::distances(terrain, graph),
        };
        let on_obstacles = values.iter_mut().zip(terrain).filter(|(_, terrain)| **terrain == Terrain::Obstacle);
        on_obstacles.for_each(|(value, _)| *value = f64::INFINITY);
        Self { width: scenario.width(), values }
    }

    /// All costs, row by row from the top.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The cost of a cell.
    pub fn at(&self, cell: Cell) -> f64 {
        let index = cell.y as usize * self.width as usize + cell.x as usize;
        self.values.get(index).filter(|_| cell.x < self.width).copied().unwrap_or(f64::INFINITY)
    }
}

fn targets(terrain: &[Terrain]) -> impl Iterator<Item = usize> {
    (0..terrain.len()).filter(|&index| terrain[index] == Terrain::Target)
}

/// 0 on targets, and infinite elsewhere.
fn seeded(terrain: &[Terrain]) -> Vec<f64> {
    terrain.iter().map(|&cell| if cell == Terrain::Target { 0.0 } else { f64::INFINITY }).collect()
}
