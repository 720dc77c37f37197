//! A file's bytes, unpacked and decoded so that any part of them can be read.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use jps_input::{Fault, MAX_FILE_BYTES, Place};
use tempfile::NamedTempFile;

use crate::error::{bad, unreadable};

/// The most that is taken from a pipe or unpacked from gzip.
const MAX_SPOOL_BYTES: u64 = 8 << 30;
/// Trajectories shrink about fivefold. What shrinks this much is something else.
const MAX_GZIP_RATIO: u64 = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    Xml,
    Json,
    Sqlite,
    Hdf5,
}

#[derive(Debug)]
pub(crate) struct Input {
    path: PathBuf,
    file: File,
    /// The plain copy that is read in place of a packed or UTF-16 file.
    copy: Option<NamedTempFile>,
    pub kind: Kind,
    /// Where the content starts, after any byte-order mark.
    pub start: u64,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self, Fault> {
        if path.is_dir() {
            return Err(bad(path, "this is a folder", "name a trajectory file in it"));
        }
        let file = File::open(path).map_err(|cause| unreadable(path, cause))?;
        let mut input = Self { path: path.to_owned(), file, copy: None, kind: Kind::Text, start: 0 };
        let handle = |input: &Self| input.file.try_clone().map_err(|cause| unreadable(path, cause));
        if !path.is_file() {
            input.spool(handle(&input)?, MAX_FILE_BYTES)?;
        }
        if input.read_at(0, 2)? == [0x1f, 0x8b] {
            let limit = input.len()?.saturating_mul(MAX_GZIP_RATIO).clamp(1 << 24, MAX_SPOOL_BYTES);
            input.seek(0)?;
            input.spool(flate2::read::MultiGzDecoder::new(handle(&input)?), limit)?;
        }
        if jps_input::is_utf16(&input.read_at(0, 4)?) {
            let text = jps_input::read_text(input.plain_path())?;
            input.spool(text.as_bytes(), MAX_SPOOL_BYTES)?;
        }
        let head = input.read_at(0, 4096)?;
        let content = head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&head);
        input.start = (head.len() - content.len()) as u64;
        input.kind = match content.trim_ascii_start() {
            text if text.starts_with(b"SQLite format 3\0") => Kind::Sqlite,
            [0x89, b'H', b'D', b'F', ..] => Kind::Hdf5,
            [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                return Err(bad(path, "this is a workbook or a zip archive", "save the table as CSV, or unpack it"));
            }
            text if text.contains(&0) => {
                let help = "binary files must be JuPedSim's SQLite or the Jülich archive's HDF5";
                return Err(bad(path, "this is not a trajectory in any known format", help));
            }
            [b'<', ..] => Kind::Xml,
            [b'{', ..] => Kind::Json,
            _ => Kind::Text,
        };
        Ok(input)
    }

    fn spool(&mut self, from: impl Read, limit: u64) -> Result<(), Fault> {
        let failed = |cause| Fault::cannot_write(&std::env::temp_dir(), cause);
        let mut copy = NamedTempFile::new().map_err(failed)?;
        let mut from = from.take(limit + 1);
        let mut buffer = vec![0; 1 << 16];
        while let count @ 1.. = from.read(&mut buffer).map_err(|cause| unreadable(&self.path, cause))? {
            copy.write_all(&buffer[..count]).map_err(failed)?;
        }
        if from.limit() == 0 {
            let message = format!("the content is larger than the limit of {} MB for this file", limit >> 20);
            return Err(bad(&self.path, message, "unpack it into a plain file first"));
        }
        self.file = copy.reopen().map_err(failed)?;
        self.copy = Some(copy);
        Ok(())
    }

    /// The name that the user gave.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where the plain bytes are, for libraries that open files themselves.
    pub fn plain_path(&self) -> &Path {
        self.copy.as_ref().map_or(&self.path, NamedTempFile::path)
    }

    /// Whether the writer has not finished: it renames the file when it does.
    pub fn is_partial(&self) -> bool {
        self.path.extension().is_some_and(|suffix| suffix == "partial") && self.path.exists()
    }

    /// The present length, which grows while the file is being written.
    pub fn len(&self) -> Result<u64, Fault> {
        self.file.metadata().map(|data| data.len()).map_err(|cause| unreadable(&self.path, cause))
    }

    /// The file, positioned at `offset`.
    pub fn seek(&self, offset: u64) -> Result<&File, Fault> {
        (&self.file).seek(SeekFrom::Start(offset)).map_err(|cause| unreadable(&self.path, cause))?;
        Ok(&self.file)
    }

    /// Up to `count` bytes; fewer only at the end of the file.
    pub fn read_at(&self, offset: u64, count: usize) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::with_capacity(count);
        let read: io::Result<usize> = self.seek(offset)?.take(count as u64).read_to_end(&mut bytes);
        read.map(|_| bytes).map_err(|cause| unreadable(&self.path, cause))
    }

    /// The line that holds the byte at `offset`. Lines are counted only once something is wrong.
    pub fn line_at(&self, offset: u64) -> usize {
        const STEP: usize = 1 << 20;
        let mut line = 1;
        for from in (0..offset).step_by(STEP) {
            let count = STEP.min((offset - from) as usize);
            let bytes = self.read_at(from, count + 1).unwrap_or_default();
            let ends = memchr::memchr2_iter(b'\n', b'\r', &bytes).take_while(|&at| at < count);
            line += ends.filter(|&at| !bytes[at..].starts_with(b"\r\n")).count();
        }
        line
    }

    pub fn fault_at(&self, offset: u64, message: impl Into<String>, help: impl Into<String>) -> Fault {
        Fault::error(message).at(Place::line_of(&self.path, self.line_at(offset))).help(help)
    }
}
