//! Writing results so that a crash never costs an earlier one.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::Fault;

/// A buffered file that is `NAME.partial` until [`OutputFile::finish`] makes it `NAME`.
#[derive(Debug)]
pub struct OutputFile {
    writer: BufWriter<File>,
    path: PathBuf,
    partial: Option<PathBuf>,
}

impl OutputFile {
    /// Starts the file, and creates its folder.
    pub fn create(path: &Path) -> Result<Self, Fault> {
        let failed = |cause| Fault::cannot_write(path, cause);
        if path.is_dir() {
            return Err(Fault::error(format!("{} is a folder", path.display())).help("name a file to write to"));
        }
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).map_err(failed)?;
        }
        let partial = (!Self::is_device(path)).then(|| Self::partial_path(path));
        let file = File::create(partial.as_deref().unwrap_or(path)).map_err(failed)?;
        Ok(Self { writer: BufWriter::with_capacity(1 << 16, file), path: path.to_owned(), partial })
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
        let mut name = path.as_os_str().to_owned();
        name.push(".partial");
        name.into()
    }

    /// The final name.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A failed write as a fault that names this file.
    pub fn fault(&self, cause: io::Error) -> Fault {
        Fault::cannot_write(&self.path, cause)
    }

    /// Gives the file its final name, replacing an earlier one.
    pub fn finish(self) -> Result<(), Fault> {
        let failed = |cause| Fault::cannot_write(&self.path, cause);
        drop(self.writer.into_inner().map_err(|error| failed(error.into_error()))?);
        self.partial.map_or(Ok(()), |partial| fs::rename(partial, &self.path).map_err(failed))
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
    fn an_unfinished_file_leaves_the_earlier_result_whole() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/result.txt");
        OutputFile::save(&path, "first").unwrap();
        OutputFile::create(&path).unwrap().write_all(b"sec").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "first");
        assert_eq!(fs::read_to_string(OutputFile::partial_path(&path)).unwrap(), "sec");
    }
}
