//! Cells, and the moves between them.

use std::f64::consts::SQRT_2;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Neighbourhood, Rules};

/// The most cells that a grid may have: 8,000 × 8,000.
pub const MAX_CELLS: u64 = 64_000_000;

/// A cell, counted from the upper left, with y downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Cell {
    /// The column.
    pub x: u32,
    /// The row.
    pub y: u32,
}

impl Cell {
    /// The cell in column `x` and row `y`.
    pub const fn new(x: u32, y: u32) -> Self {
        Self { x, y }
    }

    /// The straight distance between two centres, in cells.
    pub fn distance(self, other: Self) -> f64 {
        let (dx, dy) = (f64::from(self.x.abs_diff(other.x)), f64::from(self.y.abs_diff(other.y)));
        (dx * dx + dy * dy).sqrt()
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

/// What a cell is, whether or not somebody stands on it. The numbers are those of the course's grid dumps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terrain {
    /// Floor.
    Empty = 0,
    /// Where people want to be.
    Target = 1,
    /// Where they cannot.
    Obstacle = 2,
}

/// The eight directions, clockwise from +x. The even ones are straight, and the odd ones diagonal.
pub(crate) const DIRECTIONS: [(i32, i32); 8] = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];

#[inline(always)]
pub(crate) fn length(direction: usize) -> f64 {
    [1.0, SQRT_2][direction & 1]
}

/// The directions whose bits are set.
#[inline(always)]
pub(crate) fn each(mut bits: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let direction = (bits != 0).then(|| bits.trailing_zeros() as usize & 7)?;
        bits &= bits - 1;
        Some(direction)
    })
}

/// Which moves are legal. Fields and walkers both use this, so they cannot disagree.
#[derive(Clone, Debug)]
pub(crate) struct Graph {
    pub width: usize,
    /// Per cell, a bit for each direction.
    pub moves: Vec<u8>,
    offsets: [isize; 8],
    is_periodic: bool,
}

impl Graph {
    pub fn new(width: usize, terrain: &[Terrain], rules: &Rules) -> Self {
        let rows: Vec<&[Terrain]> = terrain.chunks(width).collect();
        let mut moves = Vec::with_capacity(terrain.len());
        for (y, row) in rows.iter().enumerate() {
            let near = [rows.get(y.wrapping_sub(1)).copied(), Some(*row), rows.get(y + 1).copied()];
            moves.extend((0..width).map(|x| {
                let columns = match rules.periodic_x {
                    true => [(x + width - 1) % width, x, (x + 1) % width],
                    false => [x.wrapping_sub(1), x, x + 1],
                };
                let is_open = |(dx, dy): (i32, i32)| {
                    let cell = near[(dy + 1) as usize].and_then(|row| row.get(columns[(dx + 1) as usize]));
                    cell.is_some_and(|&cell| cell != Terrain::Obstacle)
                };
                let open = DIRECTIONS.into_iter().rfold(0u8, |bits, step| bits << 1 | u8::from(is_open(step)));
                let straight = open & 0b0101_0101;
                match rules.neighbourhood {
                    _ if row[x] == Terrain::Obstacle => 0,
                    Neighbourhood::VonNeumann => straight,
                    Neighbourhood::Moore if rules.corner_cutting => open,
                    Neighbourhood::Moore => straight | (open & straight.rotate_left(1) & straight.rotate_right(1)),
                }
            }));
        }
        let offsets = DIRECTIONS.map(|(dx, dy)| dy as isize * width as isize + dx as isize);
        Self { width, moves, offsets, is_periodic: rules.periodic_x }
    }

    /// The index of a neighbour, on a grid whose edges do not join. The move must be legal.
    #[inline(always)]
    pub fn beside(&self, index: usize, direction: usize) -> usize {
        index.wrapping_add_signed(self.offsets[direction])
    }

    /// Where a legal move leads.
    #[inline(always)]
    pub fn step(&self, cell: Cell, direction: usize) -> Cell {
        let (dx, dy) = DIRECTIONS[direction];
        let mut x = cell.x.wrapping_add_signed(dx);
        if self.is_periodic && x >= self.width as u32 {
            x = if dx > 0 { 0 } else { self.width as u32 - 1 };
        }
        Cell::new(x, cell.y.wrapping_add_signed(dy))
    }

    #[inline(always)]
    pub fn index(&self, cell: Cell) -> usize {
        cell.y as usize * self.width + cell.x as usize
    }
}
