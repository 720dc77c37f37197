//! Text and XML cut into blocks that can be parsed apart: on many threads, or again later for one frame.

use std::ops::Range;

use jps_input::Fault;
use rayon::prelude::*;

use super::input::Input;
use super::scale::Stated;
use super::{InputFormat, Raw, Rows, check_rows};
use crate::Header;

/// Small enough to stay in the cache between reading and parsing.
const BLOCK_BYTES: usize = 1 << 18;
const BLOCKS_PER_BATCH: usize = 16;

/// What is wrong at some offset within a block.
#[derive(Debug)]
pub(crate) struct BadRow {
    pub offset: usize,
    pub message: String,
    pub help: String,
}

/// What a format must know to be read in blocks.
pub(crate) trait Parser: Send + Sync {
    /// The longest that a block may have to be, and what would be too long then.
    fn limit(&self) -> (usize, &'static str);

    /// The length of the longest start of `bytes` that holds only whole rows or frames.
    fn whole(&self, bytes: &[u8]) -> Option<usize>;

    fn parse(&self, bytes: &[u8]) -> Result<Rows, BadRow>;

    /// Parses what follows the last whole block, and says whether the file is cut off there.
    fn parse_tail(&self, bytes: &[u8], is_partial: bool) -> Result<(Rows, Cut), BadRow>;

    /// The offsets of a person's rows in a frame, if the format can tell.
    fn find(&self, _bytes: &[u8], _id: u64, _frame: i64) -> Vec<usize> {
        Vec::new()
    }
}

/// How a file ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    Nowhere,
    /// Frames are missing, but those that were read are whole.
    BetweenFrames,
    /// The last frame that was read may lack people.
    WithinFrame,
}

pub(crate) struct Blocks {
    pub format: InputFormat,
    pub header: Header,
    pub stated: Stated,
    pub warnings: Vec<String>,
    /// Whether rows have times in place of frames.
    pub is_timed: bool,
    /// Where the first row starts.
    pub start: u64,
    pub parser: Box<dyn Parser>,
}

/// Some consecutive blocks.
pub(crate) struct Batch {
    pub blocks: Vec<(Range<u64>, Rows)>,
    /// Where the next whole block would start.
    pub next: u64,
    /// How the file ends, if this batch reaches its end. The last block is then the tail.
    pub end: Option<Cut>,
}

impl Batch {
    /// A warning about the first cell of an optional column that could not be read.
    pub fn odd_cell_warning(&self, input: &Input) -> Option<String> {
        self.blocks.iter().find_map(|(range, rows)| {
            let (offset, cell) = rows.odd_cell.as_ref()?;
            let line = input.line_at(range.start + *offset as u64);
            Some(format!("in line {line}, {cell}; it and all such cells are read as 0"))
        })
    }
}

impl Blocks {
    /// The whole block at `offset`, or as `Err` the file's tail.
    fn block(&self, input: &Input, offset: u64) -> Result<Result<Vec<u8>, Vec<u8>>, Fault> {
        let (limit, what) = self.parser.limit();
        let mut size = BLOCK_BYTES;
        loop {
            let mut bytes = input.read_at(offset, size)?;
            if let Some(whole) = self.parser.whole(&bytes) {
                bytes.truncate(whole);
                return Ok(Ok(bytes));
            } else if bytes.len() < size {
                return Ok(Err(bytes));
            } else if size >= limit {
                let message = format!("this {what} is longer than the limit of {} MB", limit >> 20);
                return Err(input.fault_at(offset, message, "check that this is the file that you meant"));
            }
            size *= 4;
        }
    }

    pub fn batch(&self, input: &Input, offset: u64) -> Result<Batch, Fault> {
        let mut whole = Vec::new();
        let mut tail = None;
        let mut next = offset;
        while tail.is_none() && next - offset < (BLOCK_BYTES * BLOCKS_PER_BATCH) as u64 {
            match self.block(input, next)? {
                Ok(bytes) => {
                    let range = next..next + bytes.len() as u64;
                    next = range.end;
                    whole.push((range, bytes));
                }
                Err(bytes) => tail = Some(bytes),
            }
        }
        let parsed: Vec<_> = whole.par_iter().map(|(_, bytes)| self.parser.parse(bytes)).collect();
        let mut batch = Batch { blocks: Vec::new(), next, end: None };
        for ((range, _), rows) in whole.into_iter().zip(parsed) {
            let rows = rows.map_err(|bad| fault(input, range.start, bad))?;
            batch.blocks.push((range, rows));
        }
        if let Some(bytes) = tail {
            let (rows, cut) =
                self.parser.parse_tail(&bytes, input.is_partial()).map_err(|bad| fault(input, next, bad))?;
            batch.blocks.push((next..next + bytes.len() as u64, rows));
            batch.end = Some(cut);
        }
        Ok(batch)
    }

    /// Parses blocks that earlier batches had.
    pub fn again(&self, input: &Input, ranges: &[Range<u64>]) -> Result<Vec<Rows>, Fault> {
        let read = |range: &Range<u64>| input.read_at(range.start, (range.end - range.start) as usize);
        let blocks: Vec<Vec<u8>> = ranges.iter().map(read).collect::<Result<_, _>>()?;
        let parse = |bytes: &Vec<u8>| match self.parser.whole(bytes) {
            Some(_) => self.parser.parse(bytes),
            None => self.parser.parse_tail(bytes, false).map(|(rows, _)| rows),
        };
        let parsed: Vec<_> = blocks.par_iter().map(parse).collect();
        parsed.into_iter().zip(ranges).map(|(rows, range)| rows.map_err(|bad| fault(input, range.start, bad))).collect()
    }

    pub fn read_all(&self, input: &Input) -> Result<Raw, Fault> {
        let mut all = Rows::default();
        let mut offset = self.start;
        let mut odd_cell = None;
        let cut = loop {
            let batch = self.batch(input, offset)?;
            odd_cell = odd_cell.or_else(|| batch.odd_cell_warning(input));
            for (_, rows) in &batch.blocks {
                all.table.append(&rows.table);
                all.times.extend_from_slice(&rows.times);
            }
            check_rows(input.path(), all.table.len())?;
            offset = batch.next;
            if let Some(cut) = batch.end {
                break cut;
            }
        };
        all.table.header = self.header.clone();
        // Half a crowd would pass for a thin one. In a file sorted by person, the last track just ends early.
        if cut == Cut::WithinFrame && !self.is_timed && all.table.frame.is_sorted() {
            let keep: Vec<bool> = all.table.frame.iter().map(|frame| Some(frame) != all.table.frame.last()).collect();
            all.table.retain(&keep);
        }
        let warnings = self.warnings.iter().cloned().chain(odd_cell).chain(cut_warning(input, cut)).collect();
        Ok(Raw { format: self.format, stated: self.stated, rows: all, warnings })
    }

    /// The lines that place a person in a frame.
    pub fn lines_of(&self, input: &Input, id: u64, frame: i64) -> Vec<usize> {
        let mut offsets = Vec::new();
        let mut offset = self.start;
        while let Ok(Ok(bytes) | Err(bytes)) = self.block(input, offset)
            && !bytes.is_empty()
        {
            offsets.extend(self.parser.find(&bytes, id, frame).into_iter().map(|at| offset + at as u64));
            offset += bytes.len() as u64;
        }
        offsets.first().into_iter().chain(offsets.iter().skip(1).next_back()).map(|&at| input.line_at(at)).collect()
    }
}

fn fault(input: &Input, block: u64, bad: BadRow) -> Fault {
    input.fault_at(block + bad.offset as u64, bad.message, bad.help)
}

pub(crate) fn cut_warning(input: &Input, cut: Cut) -> Option<String> {
    let place = match cut {
        Cut::Nowhere => return None,
        Cut::BetweenFrames => String::new(),
        Cut::WithinFrame => format!(" in line {}", input.line_at(input.len().unwrap_or(0))),
    };
    Some(format!("the file is cut off{place}, or still being written; it is read as far as it is whole"))
}
