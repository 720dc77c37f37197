//! A file that is held in memory.

use rayon::prelude::*;

use super::Facts;
use crate::{Reading, Row, Table};

pub(super) struct Loaded {
    pub facts: Facts,
    table: Table,
    /// The table's rows by frame, and then by id.
    order: Vec<u32>,
}

impl Loaded {
    pub fn new(Reading { table, format, unit, warnings }: Reading) -> Self {
        let frame = |row: &u32| table.frame[*row as usize];
        let mut order: Vec<u32> = (0..table.len() as u32).collect();
        order.par_sort_by_key(frame);
        let frames = order.chunk_by(|a, b| frame(a) == frame(b));
        let census = frames.map(|rows| (frame(&rows[0]), rows.len() as u32)).collect();
        let facts = Facts { header: table.header.clone(), format, unit, census, bounds: table.bounds(), warnings };
        Self { facts, table, order }
    }

    pub fn rows(&self, frame: i64) -> Vec<Row> {
        let start = self.order.partition_point(|&row| self.table.frame[row as usize] < frame);
        let rows = self.order[start..].iter().map(|&row| row as usize);
        rows.take_while(|&row| self.table.frame[row] == frame).map(|row| self.table.row(row)).collect()
    }
}
