//! The tiles of profiles and maps.

use std::ops::Range;

use jps_geometry::{Bounds, Point, Vector};
use jps_input::Fault;

const MOST_TILES: f64 = 4e6;

/// Equal tiles that start at the top left corner of a rectangle, and cover it. They are numbered row by row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    top_left: Point,
    tile: Vector,
    columns: usize,
    rows: usize,
}

impl Grid {
    /// The grid with tiles of this width and height in metres. More than 4 million tiles are refused.
    pub fn new(bounds: Bounds, width: f64, height: f64) -> Result<Self, Fault> {
        // 6 / 0.25 is 24 rows, even if rounding makes it a little more.
        let [columns, rows] =
            [bounds.size().x / width, bounds.size().y / height].map(|count| (count - 1e-7).ceil().max(1.0));
        if !(width > 0.0 && height > 0.0 && columns * rows <= MOST_TILES) {
            let message = format!(
                "a grid of {width} by {height} m has {} tiles here, and the limit is {MOST_TILES}",
                columns * rows
            );
            return Err(Fault::error(message).help("make the grid size larger; it is in metres"));
        }
        let top_left = Point::new(bounds.min.x, bounds.max.y);
        Ok(Self { top_left, tile: Vector::new(width, height), columns: columns as usize, rows: rows as usize })
    }

    /// The number of tiles from left to right.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of tiles from top to bottom.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The tile in this row and column.
    pub fn tile(&self, row: usize, column: usize) -> Bounds {
        let corner = |row: usize, column: usize| {
            self.top_left + Vector::new(column as f64 * self.tile.x, -(row as f64) * self.tile.y)
        };
        Bounds { min: corner(row + 1, column), max: corner(row, column + 1) }
    }

    /// The number of the tile that holds the point. A point on an edge belongs to the tile right of it or above it.
    pub fn index_of(&self, point: Point) -> Option<usize> {
        let (column, row) = self.place(point);
        let inside = (0.0..=self.columns as f64).contains(&column) && (0.0..=self.rows as f64).contains(&row);
        let column = (column + 1e-9) as usize;
        let row = (row - 1e-9) as usize;
        inside.then(|| row.min(self.rows - 1) * self.columns + column.min(self.columns - 1))
    }

    pub(crate) fn len(&self) -> usize {
        self.rows * self.columns
    }

    pub(crate) fn tile_area(&self) -> f64 {
        self.tile.x * self.tile.y
    }

    pub(crate) fn centre(&self, index: usize) -> Point {
        self.tile(index / self.columns, index % self.columns).min + self.tile / 2.0
    }

    /// The rows and the columns that reach into a rectangle.
    pub(crate) fn tiles_under(&self, bounds: &Bounds) -> (Range<usize>, Range<usize>) {
        let (left, bottom) = self.place(bounds.min);
        let (right, top) = self.place(bounds.max);
        let span = |from: f64, to: f64, count: usize| (from as usize).min(count)..(to.ceil() as usize).min(count);
        (span(top, bottom, self.rows), span(left, right, self.columns))
    }

    fn place(&self, point: Point) -> (f64, f64) {
        ((point.x - self.top_left.x) / self.tile.x, (self.top_left.y - point.y) / self.tile.y)
    }
}
