//! Which value each place on the floor reads.

use std::sync::Arc;

use jps_geometry::{Bounds, Point, Vector};

use crate::air::Quantity;
use crate::series::Series;
use crate::slice_file::Pick;

/// The number of a sample, and whether it is only a guess for this place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reading(u32);

impl Reading {
    const GUESS: u32 = 1 << 31;
    /// Sample 0 is always clean air.
    pub const NOTHING: Self = Self(Self::GUESS);

    pub fn of(sample: u32) -> Self {
        Self(sample)
    }

    pub fn guessed(self) -> Self {
        Self(self.0 | Self::GUESS)
    }

    #[inline]
    pub fn sample(self) -> usize {
        (self.0 & !Self::GUESS) as usize
    }

    pub fn is_known(self) -> bool {
        self.0 & Self::GUESS == 0
    }
}

/// Equal rectangles, numbered row by row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    pub origin: Point,
    pub step: Vector,
    pub columns: usize,
    pub rows: usize,
}

impl Grid {
    pub fn len(&self) -> usize {
        self.columns * self.rows
    }

    /// The rectangle that is nearest to `point`.
    #[inline]
    pub fn index(&self, point: Point) -> usize {
        let (column, row) = self.column_and_row(point);
        row * self.columns + column
    }

    #[inline]
    fn column_and_row(&self, point: Point) -> (usize, usize) {
        let column = (((point.x - self.origin.x) / self.step.x) as u32 as usize).min(self.columns - 1);
        let row = (((point.y - self.origin.y) / self.step.y) as u32 as usize).min(self.rows - 1);
        (column, row)
    }

    pub fn centre(&self, index: usize) -> Point {
        let steps = Vector::new((index % self.columns) as f64 + 0.5, (index / self.columns) as f64 + 0.5);
        self.origin + self.step.component_mul(&steps)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds { min: self.origin, max: self.centre(self.len() - 1) + self.step / 2.0 }
    }

    pub fn neighbours(&self, index: usize) -> impl Iterator<Item = usize> + use<> {
        let column = index % self.columns;
        let left = (column > 0).then(|| index - 1);
        let right = (column + 1 < self.columns).then_some(index + 1);
        let above = Some(index + self.columns).filter(|&above| above < self.len());
        [left, right, index.checked_sub(self.columns), above].into_iter().flatten()
    }
}

/// The readings of one subroom. A point outside has that of the nearest border.
///
/// Several spots lie in one cell of the fire, so rows and columns that repeat are kept once. That fits the cache better.
pub(crate) struct Raster {
    pub grid: Grid,
    /// For each column and each row of the grid, its part of an index into the readings.
    columns: Vec<u32>,
    rows: Vec<u32>,
    readings: Vec<Reading>,
}

impl Raster {
    /// With a reading for each spot of the grid.
    pub fn new(grid: Grid, spots: &[Reading]) -> Self {
        let mut distinct_rows: Vec<&[Reading]> = Vec::new();
        let mut rows = Vec::with_capacity(grid.rows);
        for row in spots.chunks(grid.columns) {
            if distinct_rows.last() != Some(&row) {
                distinct_rows.push(row);
            }
            rows.push(distinct_rows.len() as u32 - 1);
        }
        let mut distinct_columns = Vec::new();
        let mut columns = Vec::with_capacity(grid.columns);
        for column in 0..grid.columns {
            if column == 0 || distinct_rows.iter().any(|row| row[column] != row[column - 1]) {
                distinct_columns.push(column);
            }
            columns.push(distinct_columns.len() as u32 - 1);
        }
        rows.iter_mut().for_each(|row| *row *= distinct_columns.len() as u32);
        let readings =
            distinct_rows.iter().flat_map(|row| distinct_columns.iter().map(|&column| row[column])).collect();
        Self { grid, columns, rows, readings }
    }

    pub fn uniform(reading: Reading) -> Self {
        let grid = Grid { origin: Point::origin(), step: Vector::repeat(f64::INFINITY), columns: 1, rows: 1 };
        Self::new(grid, &[reading])
    }

    #[inline]
    pub fn at(&self, point: Point) -> Reading {
        let (column, row) = self.grid.column_and_row(point);
        self.readings[(self.columns[column] + self.rows[row]) as usize]
    }
}

/// Quantities whose slices have the same shapes share one.
pub(crate) struct Layout {
    /// One for each subroom.
    pub rasters: Vec<Raster>,
    /// With sample 0.
    pub samples: usize,
}

/// The samples that come from one series.
pub(crate) struct Part {
    pub series: Arc<Series>,
    pub picks: Arc<[Pick]>,
}

/// One quantity in the whole building.
pub(crate) struct Channel {
    pub quantity: Quantity,
    pub layout: Arc<Layout>,
    pub parts: Vec<Part>,
}
