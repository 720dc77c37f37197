//! The frames of a file or of a running simulation, and the speeds that follow from them.

use std::collections::VecDeque;
use std::sync::Arc;

use jps_geometry::{Bounds, Point};
use jps_input::Fault;
use jps_trajectory::{Frame, Header, Row, Source};

/// Frames of a file stay in memory while they have no more rows than this, in all.
const CACHED_ROWS: usize = 1_500_000;
const CACHED_FRAMES: usize = 2000;
/// The same for a live stream, whose older frames are gone for good.
const LIVE_ROWS: usize = 3_000_000;
/// A file is indexed in pieces of 4 MB, so many of them at once when it is opened.
const FIRST_PIECES: usize = 5;
/// Speeds are taken over this many seconds, which evens out swaying and the steps of a grid.
const SPEED_SPAN: f64 = 0.5;
/// Whoever is faster, in m/s, has jumped, as at the end of a periodic corridor.
pub(crate) const JUMP_SPEED: f64 = 12.0;

pub(crate) struct Recording {
    store: Store,
    /// A file's frames, the last used at the back; or the stream's, in order.
    frames: VecDeque<Arc<Frame>>,
    rows: usize,
    /// Whether more frames are known to come.
    pub is_growing: bool,
    /// Whether a stream has ended before its run did.
    pub is_broken_off: bool,
    /// Why the frames end early.
    pub fault: Option<Fault>,
}

enum Store {
    File(Box<Source>),
    Live { header: Box<Header>, census: Vec<(i64, u32)>, bounds: Bounds },
}

/// A person's speed in m/s, which may be NaN, and their direction.
#[derive(Clone, Copy)]
pub(crate) struct Motion {
    pub speed: f32,
    pub direction: [f32; 2],
}

pub(crate) fn position(row: &Row) -> Point {
    Point::new(row.x, row.y)
}

pub(crate) fn find(frame: &Frame, id: u64) -> Option<&Row> {
    frame.rows.binary_search_by_key(&id, |row| row.id).ok().map(|index| &frame.rows[index])
}

impl Recording {
    fn new(store: Store) -> Self {
        Self { store, frames: VecDeque::new(), rows: 0, is_growing: true, is_broken_off: false, fault: None }
    }

    pub fn of_file(source: Source) -> Self {
        Self::new(Store::File(Box::new(source)))
    }

    pub fn live(header: Header) -> Self {
        Self::new(Store::Live { header: Box::new(header), census: Vec::new(), bounds: Bounds::EMPTY })
    }

    pub fn is_live(&self) -> bool {
        matches!(self.store, Store::Live { .. })
    }

    pub fn header(&self) -> &Header {
        match &self.store {
            Store::File(source) => source.header(),
            Store::Live { header, .. } => header,
        }
    }

    /// The number and the head count of each frame in which there is somebody.
    pub fn census(&self) -> &[(i64, u32)] {
        match &self.store {
            Store::File(source) => source.census(),
            Store::Live { census, .. } => census,
        }
    }

    /// The first and the last frame that can be shown.
    pub fn range(&self) -> Option<(i64, i64)> {
        let first = if self.is_live() { self.frames.front()?.index } else { self.census().first()?.0 };
        Some((first, self.census().last()?.0))
    }

    /// The step from one frame's number to the next, which is more than 1 in a file that has been thinned out.
    pub fn stride(&self) -> i64 {
        self.census().windows(2).take(100).map(|pair| pair[1].0 - pair[0].0).min().unwrap_or(1)
    }

    pub fn bounds(&self) -> Option<Bounds> {
        match &self.store {
            Store::File(source) => {
                source.bounds().map(|[l, b, r, t]| Bounds::at(Point::new(l, b)).with(Point::new(r, t)))
            }
            Store::Live { bounds, census, .. } => (!census.is_empty()).then_some(*bounds),
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        if let Store::File(source) = &self.store { source.warnings() } else { Vec::new() }
    }

    /// Looks through all of a small file, and of a large one enough to give the first frame its speeds.
    pub fn index_start(&mut self) {
        for _ in 0..FIRST_PIECES {
            self.index_more();
        }
    }

    /// Looks through some more of a file, and says whether more remains.
    pub fn index_more(&mut self) -> bool {
        let Store::File(source) = &mut self.store else { return false };
        let last = source.census().last().copied();
        self.is_growing =
            self.fault.is_none() && source.index_more().map_err(|fault| self.fault = Some(fault)) == Ok(true);
        // What was the last frame may have been only the start of it.
        if let Some((last, _)) = last.filter(|last| source.census().binary_search(last).is_err()) {
            self.frames.retain(|frame| frame.index < last);
            self.rows = self.frames.iter().map(|frame| frame.rows.len()).sum();
        }
        self.is_growing
    }

    /// Takes the next frame of a stream.
    pub fn push(&mut self, mut frame: Frame, now: &Header) {
        let Store::Live { header, census, bounds } = &mut self.store else { return };
        if !frame.rows.is_empty() && census.last().is_none_or(|last| last.0 < frame.index) {
            frame.rows.sort_by_key(|row| row.id);
            (header.columns, *bounds) = (now.columns, bounds.union(&Bounds::around(frame.rows.iter().map(position))));
            census.push((frame.index, frame.rows.len() as u32));
            self.keep(Arc::new(frame), LIVE_ROWS, usize::MAX);
        }
    }

    fn keep(&mut self, frame: Arc<Frame>, rows: usize, frames: usize) {
        self.rows += frame.rows.len();
        self.frames.push_back(frame);
        while self.frames.len() > frames || (self.rows > rows && self.frames.len() > 2) {
            self.rows -= self.frames.pop_front().map_or(0, |old| old.rows.len());
        }
    }

    /// The frame that is shown at `index`, sorted by id. It is empty while nobody is there.
    pub fn frame(&mut self, index: i64) -> Result<Arc<Frame>, Fault> {
        let before = self.census()[..self.census().partition_point(|frame| frame.0 <= index)].last();
        let Some(&(index, _)) = before.filter(|before| index - before.0 < self.stride()) else {
            return Ok(Arc::new(Frame { index, rows: Vec::new() }));
        };
        let Store::File(source) = &mut self.store else {
            let kept = self.frames.binary_search_by_key(&index, |frame| frame.index);
            return Ok(kept.map_or_else(|_| Arc::default(), |place| self.frames[place].clone()));
        };
        let place = self.frames.iter().rposition(|frame| frame.index == index);
        let frame = match place.and_then(|place| self.frames.remove(place)) {
            Some(frame) => {
                self.rows -= frame.rows.len();
                frame
            }
            None => Arc::new(source.frame(index)?),
        };
        self.keep(frame.clone(), CACHED_ROWS, CACHED_FRAMES);
        Ok(frame)
    }

    /// How each of `rows`, which are of the frame `index`, moves: from the file's columns, or else from where they were
    /// a moment ago, or will be.
    pub fn motions(&mut self, index: i64, rows: &[Row]) -> Result<Vec<Motion>, Fault> {
        let (columns, fps, stride) = (self.header().columns, self.header().fps, self.stride());
        let given = |row: &Row| {
            let [x, y] = row.extra.velocity;
            let speed = if columns.speed { row.extra.speed } else { x.hypot(y) };
            Motion { speed, direction: [x, y] }
        };
        if columns.velocity || (columns.speed && columns.ellipse) {
            return Ok(rows.iter().map(given).collect());
        }
        let (first, last) = self.range().unwrap_or((index, index));
        let span = ((SPEED_SPAN * fps / stride as f64).round() as i64).max(1) * stride;
        let mut motions = vec![Motion { speed: f32::NAN, direction: [0.0; 2] }; rows.len()];
        for other in [index - span, index + span, index - stride, index + stride].map(|at| at.clamp(first, last)) {
            if other == index || motions.iter().all(|motion| !motion.speed.is_nan()) {
                continue;
            }
            let other = self.frame(other)?;
            let (rate, mut rest) = (fps / (index - other.index) as f64, other.rows.iter().peekable());
            for (row, motion) in rows.iter().zip(&mut motions).filter(|pair| pair.1.speed.is_nan()) {
                while rest.next_if(|then| then.id < row.id).is_some() {}
                let Some(then) = rest.peek().filter(|then| then.id == row.id) else { continue };
                let (x, y) = ((row.x - then.x) * rate, (row.y - then.y) * rate);
                let speed = (x * x + y * y).sqrt();
                if speed < JUMP_SPEED {
                    *motion = Motion { speed: speed as f32, direction: [x as f32, y as f32] };
                }
            }
        }
        if columns.speed {
            rows.iter().zip(&mut motions).for_each(|(row, motion)| motion.speed = row.extra.speed);
        }
        Ok(motions)
    }

    /// Time and speed of somebody who is in the frame `index`, for as long as they stay.
    pub fn speeds(&mut self, id: u64, index: i64) -> Result<Vec<[f64; 2]>, Fault> {
        let Some((first, last)) = self.range() else { return Ok(Vec::new()) };
        let mut ends = [index; 2];
        for (inside, mut outside) in ends.iter_mut().zip([first - 1, last + 1]) {
            while inside.abs_diff(outside) > 1 {
                let middle = inside.midpoint(outside);
                *(if find(&*self.frame(middle)?, id).is_some() { &mut *inside } else { &mut outside }) = middle;
            }
        }
        let samples = (CACHED_ROWS / self.frame(index)?.rows.len().max(1)).clamp(20, 300);
        let mut speeds = Vec::new();
        for at in (ends[0]..=ends[1]).step_by((ends[1] - ends[0]) as usize / samples + 1) {
            let frame = self.frame(at)?;
            let motions = self.motions(frame.index, find(&frame, id).copied().as_slice())?;
            let known = motions.first().filter(|motion| !motion.speed.is_nan());
            speeds.extend(known.map(|motion| [frame.index as f64 / self.header().fps, motion.speed.into()]));
        }
        Ok(speeds)
    }
}
