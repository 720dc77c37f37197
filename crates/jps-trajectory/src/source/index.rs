//! A file in order of frames, of which only the places of the blocks are kept.

use std::ops::{Range, RangeInclusive};

use jps_input::Fault;

use super::Facts;
use crate::read::blocks::{Blocks, Cut, cut_warning};
use crate::read::input::Input;
use crate::read::scale::{Scale, check_coordinates};
use crate::read::{ReadOptions, check_span, in_two_places};
use crate::{Header, Row, Table};

/// This many frames show whether the speeds are plausible.
const SAMPLE_FRAMES: usize = 3;

pub(super) struct Index {
    pub facts: Facts,
    pub blocks: Blocks,
    pub cut_warning: Option<String>,
    pub odd_cell_warning: Option<String>,
    scale: Scale,
    places: Vec<(Range<u64>, RangeInclusive<i64>)>,
    /// The last frame seen and its head count, while more of it may follow.
    open: Option<(i64, u32)>,
    next: u64,
    /// The length and the state of the file when its end was last reached.
    end: Option<(u64, bool)>,
    /// The first rows, until they have been checked.
    sample: Option<Table>,
    /// The block that was parsed last, by its index in `places`.
    cached: Option<(usize, Table)>,
}

impl Index {
    pub fn new(input: &Input, blocks: Blocks, options: &ReadOptions) -> Result<Self, Fault> {
        let scale = blocks.stated.resolve(input.path(), options)?;
        let header = Header { fps: scale.fps, ..blocks.header.clone() };
        let format = blocks.format;
        let unit = scale.unit;
        let warnings = blocks.warnings.clone();
        Ok(Self {
            facts: Facts { header, format, unit, census: Vec::new(), bounds: None, warnings },
            next: blocks.start,
            blocks,
            cut_warning: None,
            odd_cell_warning: None,
            scale,
            places: Vec::new(),
            open: None,
            end: None,
            sample: Some(Table::empty(Header::new(scale.fps))),
            cached: None,
        })
    }

    /// Whether more remains, or nothing if the file turns out not to be in order of frames.
    pub fn scan(&mut self, input: &Input) -> Result<Option<bool>, Fault> {
        let state = (input.len()?, input.is_partial());
        match self.end {
            Some(end) if end == state => return Ok(Some(false)),
            Some(_) => self.reopen(input)?,
            None => {}
        }
        let mut batch = self.blocks.batch(input, self.next)?;
        let frames = batch.blocks.iter().flat_map(|(_, rows)| &rows.table.frame);
        if !self.open.iter().map(|open| &open.0).chain(frames).is_sorted() {
            return Ok(None);
        }
        for (_, rows) in &mut batch.blocks {
            self.scale.apply(&mut rows.table);
            check_coordinates(input.path(), &rows.table)?;
            if let Some(&last) = rows.table.frame.last() {
                let first = self.places.first().map_or(rows.table.frame[0], |place| *place.1.start());
                check_span(input.path(), first, last)?;
            }
        }
        if self.odd_cell_warning.is_none() {
            self.odd_cell_warning = batch.odd_cell_warning(input);
        }
        for (place, rows) in batch.blocks {
            self.add(place, &rows.table);
        }
        self.next = batch.next;
        if let Some(cut) = batch.end {
            self.facts.census.extend(self.open.filter(|_| cut != Cut::WithinFrame));
            // Counting the lines of a growing file again and again would be slow.
            self.cut_warning = cut_warning(input, if cut == Cut::WithinFrame { Cut::BetweenFrames } else { cut });
            self.end = Some(state);
        }
        if let Some(mut sample) =
            self.sample.take_if(|_| self.facts.census.len() >= SAMPLE_FRAMES || batch.end.is_some())
        {
            sample.sort();
            self.facts.warnings.extend(self.scale.check(input.path(), &sample)?);
        }
        Ok(Some(batch.end.is_none()))
    }

    fn add(&mut self, place: Range<u64>, rows: &Table) {
        let Some((bounds, (first, last))) = rows.bounds().zip(rows.frame_range()) else { return };
        let old = self.facts.bounds.unwrap_or(bounds);
        self.facts.bounds =
            Some([old[0].min(bounds[0]), old[1].min(bounds[1]), old[2].max(bounds[2]), old[3].max(bounds[3])]);
        self.places.push((place, first..=last));
        self.sample.iter_mut().for_each(|sample| sample.append(rows));
        for run in rows.frame.chunk_by(|a, b| a == b) {
            match &mut self.open {
                Some((frame, count)) if *frame == run[0] => *count += run.len() as u32,
                open => self.facts.census.extend(open.replace((run[0], run.len() as u32))),
            }
        }
    }

    /// Takes back what was concluded from the end of a file that has since grown.
    fn reopen(&mut self, input: &Input) -> Result<(), Fault> {
        (self.end, self.cached) = (None, None);
        self.facts.census.pop_if(|last| Some(*last) == self.open);
        // A last row without a line end will be read again, whole.
        if self.places.pop_if(|place| place.0.start >= self.next).is_some() {
            self.open = match self.open {
                Some((frame, count @ 2..)) => Some((frame, count - 1)),
                _ => self.facts.census.pop(),
            };
        }
        if input.len()? < self.next {
            return Err(crate::error::bad(input.path(), "the file was overwritten while it was open", "open it again"));
        }
        Ok(())
    }

    pub fn rows(&mut self, input: &Input, frame: i64) -> Result<Vec<Row>, Fault> {
        let start = self.places.partition_point(|place| *place.1.end() < frame);
        let end = start + self.places[start..].partition_point(|place| place.1.contains(&frame));
        let cached = self.cached.take().filter(|cached| cached.0 == start && start < end).map(|cached| cached.1);
        let missing = &self.places[start + usize::from(cached.is_some())..end];
        let parsed = self.blocks.again(input, &missing.iter().map(|place| place.0.clone()).collect::<Vec<_>>())?;
        let scaled = parsed.into_iter().map(|mut rows| {
            self.scale.apply(&mut rows.table);
            rows.table
        });
        let mut tables: Vec<Table> = cached.into_iter().chain(scaled).collect();
        let own =
            |table: &Table| table.frame.partition_point(|&f| f < frame)..table.frame.partition_point(|&f| f <= frame);
        let mut rows = Vec::with_capacity(tables.iter().map(|table| own(table).len()).sum());
        tables.iter().for_each(|table| rows.extend(own(table).map(|row| table.row(row))));
        self.cached = tables.pop().map(|table| (end - 1, table));
        if !rows.is_sorted_by_key(|row| row.id) {
            rows.sort_by_key(|row| row.id);
        }
        rows.dedup_by_key(|row| (row.id, row.x, row.y));
        match rows.windows(2).find(|pair| pair[0].id == pair[1].id) {
            Some(pair) => Err(in_two_places(input, Some(&self.blocks), pair[0].id, frame)),
            None => Ok(rows),
        }
    }
}
