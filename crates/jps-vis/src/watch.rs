//! Whether files are still as they were when they were read.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use same_file::Handle;

/// A longer file has only grown if this many bytes before its old end are the same.
const TAIL_BYTES: u64 = 4096;

#[derive(Default)]
pub(crate) struct Watch(Vec<Watched>);

struct Watched {
    path: PathBuf,
    /// Nothing if there is no such file.
    stamp: Option<Stamp>,
    growth: Option<Growth>,
}

#[derive(Clone, Copy, PartialEq)]
struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
}

/// What tells a file that grows from one that has been replaced.
struct Growth {
    file: Handle,
    tail: Option<Vec<u8>>,
}

fn stamp(path: &Path) -> Option<Stamp> {
    let data = path.metadata().ok().filter(|data| data.is_file())?;
    Some(Stamp { length: data.len(), modified: data.modified().ok() })
}

fn tail(path: &Path, end: u64) -> Option<Vec<u8>> {
    let mut file = File::open(path).ok()?;
    let mut bytes = vec![0; end.min(TAIL_BYTES) as usize];
    file.seek(SeekFrom::Start(end - bytes.len() as u64)).ok()?;
    file.read_exact(&mut bytes).ok()?;
    Some(bytes)
}

pub(crate) fn is_partial(path: &Path) -> bool {
    path.extension().is_some_and(|suffix| suffix == "partial")
}

/// Whether both files exist, and the first was written later.
pub(crate) fn is_newer(path: &Path, other: &Path) -> bool {
    stamp(path).zip(stamp(other)).is_some_and(|(own, other)| own.modified > other.modified)
}

impl Watch {
    /// Notes a file before it is read, and says whether it exists. Its coming is a change too.
    pub fn add(&mut self, path: &Path) -> bool {
        let stamp = stamp(path);
        if self.0.iter().all(|watched| watched.path != path) {
            self.0.push(Watched { path: path.to_owned(), stamp, growth: None });
        }
        stamp.is_some()
    }

    /// From now on it is no change if this file only grows.
    pub fn let_grow(&mut self, path: &Path) {
        for watched in self.0.iter_mut().filter(|watched| watched.path == path) {
            watched.growth = watched
                .stamp
                .and_then(|stamp| Some(Growth { file: Handle::from_path(path).ok()?, tail: tail(path, stamp.length) }));
        }
    }

    pub fn has_changed(&mut self) -> bool {
        self.0.iter_mut().any(Watched::has_changed)
    }
}

impl Watched {
    fn has_changed(&mut self) -> bool {
        let now = stamp(&self.path);
        let (Some(old), Some(new), Some(growth)) = (self.stamp, now, &mut self.growth) else {
            return now != self.stamp;
        };
        if !Handle::from_path(&self.path).is_ok_and(|file| file == growth.file) {
            return true;
        }
        // A writer never starts its partial file again, but a database changes anywhere as it grows.
        if old == new || is_partial(&self.path) {
            return false;
        }
        let has_grown = new.length > old.length && tail(&self.path, old.length) == growth.tail;
        if has_grown {
            self.stamp = now;
            growth.tail = tail(&self.path, new.length);
        }
        !has_grown
    }
}
