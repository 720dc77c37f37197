use std::ops::Range;

use crate::{Extra, Frame, Header, Row};

/// A whole trajectory, column by column, sorted by id and then by frame. Tracks may have gaps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// The frame rate, the geometry and so on.
    pub header: Header,
    /// The person's id.
    pub id: Vec<u64>,
    /// The frame's number, as in the file.
    pub frame: Vec<i64>,
    /// Position in metres.
    pub x: Vec<f64>,
    /// Position in metres.
    pub y: Vec<f64>,
    /// Height in metres, or 0 where the file has none. The 0.3 m that XML files add is taken off.
    pub z: Vec<f64>,
    /// The column `VD`: the direction of movement in degrees, NaN for `B` (none). Empty without that column.
    pub direction: Vec<f64>,
    /// The optional columns. Empty unless the file has some and [`ReadOptions`](crate::ReadOptions) asks for them.
    pub extra: Vec<Extra>,
}

impl Table {
    pub(crate) fn empty(header: Header) -> Self {
        Self { header, id: vec![], frame: vec![], x: vec![], y: vec![], z: vec![], direction: vec![], extra: vec![] }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.id.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.id.is_empty()
    }

    /// The row at `index`, which must be below [`len`](Self::len).
    pub fn row(&self, index: usize) -> Row {
        let extra = self.extra.get(index).copied().unwrap_or_default();
        Row { id: self.id[index], x: self.x[index], y: self.y[index], z: self.z[index], extra }
    }

    /// The rows of each person, in order of id.
    pub fn tracks(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        self.id.chunk_by(|a, b| a == b).scan(0, |end, track| {
            *end += track.len();
            Some(*end - track.len()..*end)
        })
    }

    /// The first and the last frame, unless there are no rows.
    pub fn frame_range(&self) -> Option<(i64, i64)> {
        Some((*self.frame.iter().min()?, *self.frame.iter().max()?))
    }

    /// x min, y min, x max and y max, unless there are no rows.
    pub fn bounds(&self) -> Option<[f64; 4]> {
        let range = |values: &[f64]| values.iter().fold((f64::MAX, f64::MIN), |(a, b), &v| (a.min(v), b.max(v)));
        let (x, y) = (range(&self.x), range(&self.y));
        (!self.is_empty()).then_some([x.0, y.0, x.1, y.1])
    }

    /// Keeps the rows named in `order`, in that order.
    pub(crate) fn select(&mut self, order: &[u32]) {
        fn gather<T: Copy>(column: &mut Vec<T>, order: &[u32]) {
            if !column.is_empty() {
                *column = order.iter().map(|&row| column[row as usize]).collect();
            }
        }
        gather(&mut self.id, order);
        gather(&mut self.frame, order);
        gather(&mut self.x, order);
        gather(&mut self.y, order);
        gather(&mut self.z, order);
        gather(&mut self.direction, order);
        gather(&mut self.extra, order);
    }

    pub(crate) fn sort(&mut self) {
        let mut order: Vec<u32> = (0..self.len() as u32).collect();
        order.sort_by_key(|&row| (self.id[row as usize], self.frame[row as usize]));
        self.select(&order);
    }
}

/// Collects a [`Table`] in memory, from rows in any order. The optional columns are left out.
#[derive(Clone, Debug)]
pub struct TableBuilder(Table);

impl TableBuilder {
    /// Starts with no rows.
    pub fn new(header: Header) -> Self {
        Self(Table::empty(header))
    }

    /// Adds one row. A person should have at most one in each frame.
    pub fn push(&mut self, frame: i64, row: &Row) {
        self.0.id.push(row.id);
        self.0.frame.push(frame);
        self.0.x.push(row.x);
        self.0.y.push(row.y);
        self.0.z.push(row.z);
    }

    /// Adds all rows of a frame.
    pub fn push_frame(&mut self, frame: &Frame) {
        frame.rows.iter().for_each(|row| self.push(frame.index, row));
    }

    /// Sorts the rows.
    pub fn finish(mut self) -> Table {
        self.0.sort();
        self.0
    }
}
