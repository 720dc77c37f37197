//! Writing results so that a crash never costs an earlier one.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::fault::Fault;
use crate::partial::{PartialFile, partial_path, write_fault};

const BUFFER_BYTES: usize = 1 << 17;

/// A buffered file that is `NAME.partial` until [`OutputFile::finish`] makes it `NAME`. Only one writer at a time can
/// have it, in any process.
#[derive(Debug)]
pub struct OutputFile {
    writer: BufWriter<File>,
    path: PathBuf,
    /// A device has none. It comes after the writer, which so is flushed before the name is given up.
    partial: Option<PartialFile>,
}

impl OutputFile {
    /// Starts the file, and creates its folder.
    pub fn create(path: &Path) -> Result<Self, Fault> {
        let partial = if Self::is_device(path) { None } else { Some(PartialFile::create(path)?) };
        let file = File::create(partial.as_ref().map_or(path, PartialFile::partial_path));
        let file = file.map_err(|cause| write_fault(path, &cause))?;
        Ok(Self { writer: BufWriter::with_capacity(BUFFER_BYTES, file), path: path.to_owned(), partial })
    }

    /// Whether a path must be written to rather than replaced: a device, a pipe, or a link such as `/dev/stdout`.
    pub fn is_device(path: &Path) -> bool {
        let is_special = fs::metadata(path).is_ok_and(|data| !data.is_file() && !data.is_dir());
        is_special || (path.starts_with("/dev") && !path.starts_with("/dev/shm"))
    }

    /// Writes a whole file at once.
    pub fn save(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Fault> {
        let mut file = Self::create(path)?;
        file.write_all(contents.as_ref()).map_err(|cause| file.fault(cause))?;
        file.finish()
    }

    /// The name that `path` has while it is written.
    pub fn partial_path(path: &Path) -> PathBuf {
        partial_path(path)
    }

    /// The final name.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A failed write as a fault that names this file.
    pub fn fault(&self, cause: io::Error) -> Fault {
        write_fault(&self.path, &cause)
    }

    /// Gives the file its final name, replacing an earlier one.
    pub fn finish(self) -> Result<(), Fault> {
        drop(self.writer.into_inner().map_err(|error| write_fault(&self.path, error.error()))?);
        self.partial.map_or(Ok(()), PartialFile::finish)
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shared_memory_holds_ordinary_files() {
        assert_eq!(
            ["/dev/stdout", "/dev/shm/run.txt"].map(|path| OutputFile::is_device(Path::new(path))),
            [true, false]
        );
    }

    #[test]
    fn writers_that_race_leave_the_whole_text_of_one() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result.txt");
        let write_often = |letter: u8| {
            for _ in 0..20 {
                OutputFile::save(&path, vec![letter; 1000 * usize::from(letter)]).unwrap();
                let found = fs::read(&path).unwrap();
                assert_eq!(found, vec![found[0]; 1000 * usize::from(found[0])]);
            }
        };
        std::thread::scope(|scope| (b'a'..=b'd').for_each(|letter| _ = scope.spawn(move || write_often(letter))));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_result_that_cannot_take_its_name_is_kept_and_named() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result.txt");
        let mut file = OutputFile::create(&path).unwrap();
        file.write_all(b"whole").unwrap();
        fs::create_dir(&path).unwrap();
        assert!(file.finish().unwrap_err().remedy().unwrap().contains("result.txt.partial"));
        assert_eq!(fs::read_to_string(OutputFile::partial_path(&path)).unwrap(), "whole");
    }

    #[test]
    fn a_file_that_is_held_open_is_named_as_such() {
        let fault = write_fault(Path::new("agents.csv"), &io::ErrorKind::ResourceBusy.into());
        assert!(fault.message().starts_with("cannot write agents.csv: another program has it open"));
    }

    #[test]
    fn an_unfinished_file_leaves_the_earlier_result_whole() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/result.txt");
        OutputFile::save(&path, "first").unwrap();
        OutputFile::create(&path).unwrap().write_all(b"sec").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "first");
        assert_eq!(fs::read_to_string(OutputFile::partial_path(&path)).unwrap(), "sec");
    }
}
