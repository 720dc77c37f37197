//! A list of points in which those that nearly meet are one.

use std::collections::HashMap;

use crate::Point;

/// The size of the grid's cells, in tolerances.
const CELL_SIZE: f64 = 10.0;
/// A shift of the grid, in cells. It keeps round coordinates away from the borders, so one cell is mostly enough.
const GRID_SHIFT: f64 = 0.37;

pub(super) struct Points {
    pub list: Vec<Point>,
    tolerance: f64,
    /// The last point that was put into each cell of a grid.
    last_in_cell: HashMap<[i64; 2], u32>,
    /// For each point, the one before it in its cell.
    earlier: Vec<Option<u32>>,
}

impl Points {
    pub fn new(tolerance: f64, capacity: usize) -> Self {
        Self { list: Vec::new(), tolerance, last_in_cell: HashMap::with_capacity(capacity), earlier: Vec::new() }
    }

    /// The nearest known point within the tolerance, or else `point` as a new one; and how far that is from `point`.
    pub fn weld(&mut self, point: Point) -> (u32, f64) {
        let mut nearest: Option<(u32, f64)> = None;
        let [columns, rows] =
            [point.x, point.y].map(|value| self.cell(value - self.tolerance)..=self.cell(value + self.tolerance));
        for column in columns {
            for row in rows.clone() {
                let last = self.last_in_cell.get(&[column, row]).copied();
                for known in std::iter::successors(last, |&known| self.earlier[known as usize]) {
                    let gap = (self.list[known as usize] - point).norm();
                    if gap <= self.tolerance && nearest.is_none_or(|(_, least)| gap < least) {
                        nearest = Some((known, gap));
                    }
                }
            }
        }
        nearest.unwrap_or_else(|| (self.add(point), 0.0))
    }

    fn add(&mut self, point: Point) -> u32 {
        let new = self.list.len() as u32;
        let cell = [self.cell(point.x), self.cell(point.y)];
        self.earlier.push(self.last_in_cell.insert(cell, new));
        self.list.push(point);
        new
    }

    fn cell(&self, value: f64) -> i64 {
        (value / (CELL_SIZE * self.tolerance) + GRID_SHIFT).floor() as i64
    }
}
