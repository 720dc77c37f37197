//! Trajectory files in any of the text formats.

use std::io::{self, Write};
use std::path::Path;
use std::thread::{self, JoinHandle};

use jps_input::{Fault, OutputFile};

use crate::Frame;

/// With threads to spare, a frame of so many bytes is written while the next is computed.
const LARGE_FRAME: usize = 1 << 18;

/// Appends the text of one frame.
pub(super) type Encode = Box<dyn FnMut(&mut Vec<u8>, &Frame) + Send>;

/// A text format: what comes before the frames, how each is written, and what comes after them.
pub(super) struct TextFormat {
    pub start: String,
    pub encode: Encode,
    pub end: &'static str,
}

/// A file, and the text that was last written to it.
struct Written {
    file: OutputFile,
    text: Vec<u8>,
    result: io::Result<()>,
}

/// Each frame is one write to the file's buffer. So only whole frames reach the disk, and all do if it is dropped.
pub(super) struct TextFile {
    /// One of these two holds the file.
    idle: Option<Written>,
    writing: Option<JoinHandle<Written>>,
    frame: Vec<u8>,
    format: TextFormat,
}

impl TextFile {
    pub fn create(path: &Path, format: TextFormat) -> Result<Self, Fault> {
        let mut file = OutputFile::create(path)?;
        file.write_all(format.start.as_bytes()).map_err(|cause| file.fault(cause))?;
        let idle = Some(Written { file, text: Vec::new(), result: Ok(()) });
        Ok(Self { idle, writing: None, frame: Vec::new(), format })
    }

    pub fn write_frame(&mut self, frame: &Frame) -> Result<(), Fault> {
        self.frame.clear();
        (self.format.encode)(&mut self.frame, frame);
        let Written { mut file, text, .. } = self.take_file()?;
        let text = std::mem::replace(&mut self.frame, text);
        let is_large = text.len() >= LARGE_FRAME;
        let write = move || Written { result: file.write_all(&text), file, text };
        if is_large && rayon::current_num_threads() > 1 {
            self.writing = Some(thread::spawn(write));
        } else {
            self.idle = Some(write().checked()?);
        }
        Ok(())
    }

    pub fn complete(mut self) -> Result<(), Fault> {
        let Written { mut file, .. } = self.take_file()?;
        file.write_all(self.format.end.as_bytes()).map_err(|cause| file.fault(cause))?;
        file.finish()
    }

    /// Waits for the last write.
    fn take_file(&mut self) -> Result<Written, Fault> {
        let written = self.writing.take().and_then(|thread| thread.join().ok()).or_else(|| self.idle.take());
        written.ok_or_else(|| Fault::error("an earlier frame could not be written to the trajectory"))?.checked()
    }
}

impl Written {
    fn checked(mut self) -> Result<Self, Fault> {
        std::mem::replace(&mut self.result, Ok(())).map_err(|cause| self.file.fault(cause))?;
        Ok(self)
    }
}

impl Drop for TextFile {
    fn drop(&mut self) {
        drop(self.take_file());
    }
}
