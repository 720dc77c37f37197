use std::ops::Range;

use rayon::prelude::*;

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

    pub(crate) fn reserve(&mut self, rows: usize) {
        self.id.reserve(rows);
        self.frame.reserve(rows);
        [&mut self.x, &mut self.y, &mut self.z].into_iter().for_each(|column| column.reserve(rows));
    }

    /// Adds a row without its optional columns.
    #[inline(always)]
    pub(crate) fn push(&mut self, frame: i64, row: &Row) {
        self.id.push(row.id);
        self.frame.push(frame);
        self.x.push(row.x);
        self.y.push(row.y);
        self.z.push(row.z);
    }

    pub(crate) fn append(&mut self, other: &Self) {
        self.id.extend_from_slice(&other.id);
        self.frame.extend_from_slice(&other.frame);
        self.x.extend_from_slice(&other.x);
        self.y.extend_from_slice(&other.y);
        self.z.extend_from_slice(&other.z);
        self.direction.extend_from_slice(&other.direction);
        self.extra.extend_from_slice(&other.extra);
    }

    pub(crate) fn retain(&mut self, keep: &[bool]) {
        fn filter<T>(column: &mut Vec<T>, keep: &[bool]) {
            let mut keep = keep.iter();
            column.retain(|_| keep.next() == Some(&true));
        }
        filter(&mut self.id, keep);
        filter(&mut self.frame, keep);
        filter(&mut self.extra, keep);
        [&mut self.x, &mut self.y, &mut self.z, &mut self.direction]
            .into_iter()
            .for_each(|column| filter(column, keep));
    }

    /// Moves each row to its place. One column is copied at a time, to keep the peak of memory low.
    fn scatter(&mut self, places: &[u32]) {
        fn moved<T: Copy + Default>(column: &mut Vec<T>, places: &[u32]) {
            let mut sorted = vec![T::default(); column.len()];
            column.iter().zip(places).for_each(|(&value, &place)| sorted[place as usize] = value);
            *column = sorted;
        }
        rayon::join(
            || {
                moved(&mut self.id, places);
                moved(&mut self.frame, places);
                moved(&mut self.extra, places);
            },
            || [&mut self.x, &mut self.y, &mut self.z, &mut self.direction].map(|column| moved(column, places)),
        );
    }

    fn keys(&self) -> impl Iterator<Item = (u64, i64)> + '_ {
        self.id.iter().copied().zip(self.frame.iter().copied())
    }

    pub(crate) fn sort(&mut self) {
        if self.keys().is_sorted() {
            return;
        }
        // Simulators write frame by frame and number people densely, so counting sorts their rows in one pass.
        let (low, high) = self.id.iter().fold((u64::MAX, 0), |(low, high), &id| (low.min(id), high.max(id)));
        if high - low <= self.len() as u64 && self.frame.is_sorted() {
            let places = counting_places(self.id.iter().map(|id| (id - low) as usize), (high - low) as usize + 1);
            return self.scatter(&places);
        }
        let mut order: Vec<((u64, i64), u32)> = self.keys().zip(0..).collect();
        order.par_sort_unstable();
        let mut places = vec![0; self.len()];
        order.into_iter().zip(0..).for_each(|((_, row), place)| places[row as usize] = place);
        self.scatter(&places);
    }

    /// Drops the rows of a sorted table that say the same as the one before, and counts them. A person who is in two
    /// places at once is returned, with the frame.
    pub(crate) fn drop_repeats(&mut self) -> Result<usize, (u64, i64)> {
        let is_repeat =
            |row: usize| row > 0 && self.frame[row] == self.frame[row - 1] && self.id[row] == self.id[row - 1];
        let repeats: Vec<usize> = (0..self.len()).filter(|&row| is_repeat(row)).collect();
        if let Some(&row) =
            repeats.iter().find(|&&row| self.x[row] != self.x[row - 1] || self.y[row] != self.y[row - 1])
        {
            return Err((self.id[row], self.frame[row]));
        }
        if !repeats.is_empty() {
            self.retain(&(0..self.len()).map(|row| !is_repeat(row)).collect::<Vec<_>>());
        }
        Ok(repeats.len())
    }
}

/// Where each key goes in a stable sort, for keys below `count`.
fn counting_places(keys: impl Iterator<Item = usize> + Clone, count: usize) -> Vec<u32> {
    let mut next = vec![0u32; count];
    keys.clone().for_each(|key| next[key] += 1);
    next.iter_mut().fold(0, |start, slot| start + std::mem::replace(slot, start));
    keys.map(|key| {
        next[key] += 1;
        next[key] - 1
    })
    .collect()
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
        self.0.push(frame, row);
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
