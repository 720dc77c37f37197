//! Any frame of a file, with little of it in memory.

mod index;
mod loaded;

use std::path::Path;

use jps_input::Fault;

use crate::read::input::Input;
use crate::read::{self, ReadOptions};
use crate::{Frame, Header, InputFormat, Unit};
use index::Index;
use loaded::Loaded;

/// A trajectory file that gives its frames in any order. As an iterator, it gives those in which there is somebody.
///
/// Text and XML in order of frames, as simulators write them, are indexed piece by piece: the first frames are there at
/// once, and the file may still grow. Other files are read into memory when they are opened.
///
/// ```no_run
/// let mut source = jps_trajectory::Source::open("hall.xml".as_ref(), &Default::default())?;
/// println!("{} people after a minute", source.frame(60 * source.header().fps as i64)?.rows.len());
/// # Ok::<(), jps_trajectory::Fault>(())
/// ```
pub struct Source {
    input: Input,
    options: ReadOptions,
    store: Store,
    /// The lowest frame that the iterator may give next.
    next: Option<i64>,
}

enum Store {
    Index(Box<Index>),
    Loaded(Box<Loaded>),
}

/// What is known of a file so far.
struct Facts {
    header: Header,
    format: InputFormat,
    unit: Unit,
    census: Vec<(i64, u32)>,
    bounds: Option<[f64; 4]>,
    warnings: Vec<String>,
}

impl Source {
    /// Opens a file, and reads it at least as far as its first whole frame.
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self, Fault> {
        let input = Input::open(path)?;
        let store = match read::open_blocks(&input, options)? {
            Some(blocks) if !blocks.is_timed => Store::Index(Box::new(Index::new(&input, blocks, options)?)),
            blocks => Store::Loaded(Box::new(Loaded::new(read::read_whole(&input, blocks.as_ref(), options)?))),
        };
        let mut source = Self { input, options: options.clone(), store, next: Some(i64::MIN) };
        while source.index_more()? && source.census().is_empty() {}
        if source.census().is_empty() { Err(read::no_rows(path)) } else { Ok(source) }
    }

    fn facts(&self) -> &Facts {
        match &self.store {
            Store::Index(index) => &index.facts,
            Store::Loaded(loaded) => &loaded.facts,
        }
    }

    /// The frame rate, the geometry and so on.
    pub fn header(&self) -> &Header {
        &self.facts().header
    }

    /// What kind of file it is.
    pub fn format(&self) -> InputFormat {
        self.facts().format
    }

    /// The unit of the lengths in the file. Frames are in metres.
    pub fn unit(&self) -> Unit {
        self.facts().unit
    }

    /// The number and the head count of each whole frame found so far, in order. Empty frames are not listed.
    pub fn census(&self) -> &[(i64, u32)] {
        &self.facts().census
    }

    /// x min, y min, x max and y max of the rows found so far.
    pub fn bounds(&self) -> Option<[f64; 4]> {
        self.facts().bounds
    }

    /// What the user should know, such as that the file is cut off. The messages do not name the file.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.facts().warnings.clone();
        if let Store::Index(index) = &self.store {
            warnings.extend(index.odd_cell_warning.clone());
            warnings.extend(index.cut_warning.clone());
        }
        warnings
    }

    /// Whether [`Source::index_more`] finds what is added to the file.
    #[doc(hidden)]
    pub fn follows_growth(&self) -> bool {
        matches!(self.store, Store::Index(_)) && self.input.plain_path() == self.input.path()
    }

    /// Indexes a few more megabytes, and says whether more remain. A later call finds what has been added to the file.
    /// After a fault, the frames before it can still be read.
    pub fn index_more(&mut self) -> Result<bool, Fault> {
        let Store::Index(index) = &mut self.store else { return Ok(false) };
        if let Some(has_more) = index.scan(&self.input)? {
            return Ok(has_more);
        }
        let reading = read::read_whole(&self.input, Some(&index.blocks), &self.options)?;
        self.store = Store::Loaded(Box::new(Loaded::new(reading)));
        Ok(false)
    }

    /// The first whole frame from `index` on in which there is somebody.
    fn find(&mut self, index: i64) -> Result<Option<i64>, Fault> {
        while self.census().last().is_none_or(|last| last.0 < index) && self.index_more()? {}
        let census = self.census();
        Ok(census.get(census.partition_point(|frame| frame.0 < index)).map(|frame| frame.0))
    }

    /// A frame, sorted by id. It is empty if the file has nobody in it.
    pub fn frame(&mut self, index: i64) -> Result<Frame, Fault> {
        let rows = match (self.find(index)? == Some(index), &mut self.store) {
            (false, _) => Vec::new(),
            (true, Store::Index(store)) => store.rows(&self.input, index)?,
            (true, Store::Loaded(store)) => store.rows(index),
        };
        Ok(Frame { index, rows })
    }

    /// Makes the iterator go on at frame `index`.
    pub fn seek(&mut self, index: i64) {
        self.next = Some(index);
    }
}

impl Iterator for Source {
    type Item = Result<Frame, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        let from = self.next?;
        let frame = self.find(from).transpose()?.and_then(|index| self.frame(index));
        self.next = frame.as_ref().ok().map(|frame| frame.index + 1);
        Some(frame)
    }
}
