//! The name that a result has while it is written, which only one writer can hold.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use same_file::Handle;

use crate::fault::Fault;

/// A writer of a small file is done within this time, and so is waited for.
const PATIENCE: Duration = Duration::from_secs(2);
const PAUSE: Duration = Duration::from_millis(10);

/// The sole right to write `NAME.partial`, and to make it `NAME`. It is for files that a library or another program
/// writes; all others use [`OutputFile`](crate::OutputFile).
#[derive(Debug)]
pub struct PartialFile {
    path: PathBuf,
    partial: PathBuf,
    _lock: Lock,
}

impl PartialFile {
    /// Creates the folder and an empty `NAME.partial`. It fails while another writer holds that name, and replaces
    /// what a crash has left.
    pub fn create(path: &Path) -> Result<Self, Fault> {
        let failed = |cause| write_fault(path, &cause);
        if path.is_dir() {
            return Err(Fault::error(format!("{} is a folder", path.display())).help("name a file to write to"));
        }
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).map_err(failed)?;
        }
        let lock = Lock::wait_for(path)?;
        let partial = partial_path(path);
        // Whoever still has the old file open must not see, or spoil, the new one.
        let _ = fs::remove_file(&partial);
        File::create(&partial).map_err(failed)?;
        Ok(Self { path: path.to_owned(), partial, _lock: lock })
    }

    /// The final name.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The name to write to.
    pub fn partial_path(&self) -> &Path {
        &self.partial
    }

    /// Gives the file its final name, replacing an earlier one. If that fails, the file stays and the fault says where.
    pub fn finish(self) -> Result<(), Fault> {
        fs::rename(&self.partial, &self.path).map_err(|cause| {
            // Windows also denies access to a file that is open, such as a table in a spreadsheet.
            let is_held = is_held_open(&cause) || (cfg!(windows) && cause.kind() == ErrorKind::PermissionDenied);
            let rest = format!("rename {}, which holds the whole result", self.partial.display());
            if is_held {
                held_open(&self.path, &cause).help(format!("close it there, and {rest}"))
            } else {
                Fault::cannot_write(&self.path, cause).help(rest)
            }
        })
    }

    /// Removes what has been written.
    pub fn discard(self) {
        let _ = fs::remove_file(&self.partial);
    }
}

pub(crate) fn partial_path(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(".partial");
    name.into()
}

pub(crate) fn write_fault(path: &Path, cause: &io::Error) -> Fault {
    if is_held_open(cause) { held_open(path, cause) } else { Fault::cannot_write(path, cause) }
}

fn held_open(path: &Path, cause: &io::Error) -> Fault {
    Fault::cannot_write(path, format!("another program has it open ({cause})")).help("close it there")
}

fn is_held_open(cause: &io::Error) -> bool {
    /// Windows' sharing violation, lock violation and mapped file.
    const HELD_ON_WINDOWS: [i32; 3] = [32, 33, 1224];
    let is_held_on_windows = cause.raw_os_error().is_some_and(|code| HELD_ON_WINDOWS.contains(&code));
    matches!(cause.kind(), ErrorKind::ResourceBusy | ErrorKind::ExecutableFileBusy)
        || (cfg!(windows) && is_held_on_windows)
}

/// A lock that the system ends with its process. It is on a file of its own, `.NAME.lock`, since on Windows and on
/// network drives a lock on the result would keep out the viewer, SQLite and ffmpeg.
#[derive(Debug)]
struct Lock {
    path: PathBuf,
    _file: Handle,
}

impl Lock {
    fn wait_for(result: &Path) -> Result<Self, Fault> {
        let mut name = OsString::from(".");
        name.push(result.file_name().unwrap_or_default());
        name.push(".lock");
        let path = result.with_file_name(name);
        let deadline = Instant::now() + PATIENCE;
        loop {
            if let Some(lock) = Self::try_take(&path).map_err(|cause| write_fault(result, &cause))? {
                return Ok(lock);
            }
            if Instant::now() > deadline {
                return Err(Fault::cannot_write(result, "another run is writing it")
                    .help("let that run end, or give this one another output"));
            }
            std::thread::sleep(PAUSE);
        }
    }

    fn try_take(path: &Path) -> io::Result<Option<Self>> {
        let file = File::options().write(true).create(true).truncate(false).open(path)?;
        // Any other error means a file system without locks, on which one must still be able to work.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Ok(None);
        }
        // The last holder may have removed the file between our opening and our locking it.
        let file = Handle::from_file(file)?;
        if !Handle::from_path(path).is_ok_and(|named| named == file) {
            return Ok(None);
        }
        Ok(Some(Self { path: path.to_owned(), _file: file }))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
