//! Films, and MP4 through the user's `ffmpeg`.

use std::fs::File;
use std::io::{ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use jps_input::{Fault, OutputFile};

/// Takes pictures as RGBA bytes. Only a film that is finished replaces an earlier one.
pub(super) trait Film {
    fn add(&mut self, pixels: &[u8]) -> Result<(), Fault>;
    fn finish(self: Box<Self>) -> Result<(), Fault>;
}

pub(super) struct Mp4 {
    encoder: Child,
    /// What the encoder says. A pipe could fill up while we write.
    log: File,
    path: PathBuf,
}

impl Mp4 {
    pub fn new(path: &Path, [width, height]: [u32; 2], rate: f64) -> Result<Self, Fault> {
        let (partial, failed) = (OutputFile::partial_path(path), |cause| Fault::cannot_write(path, cause));
        drop(OutputFile::create(path)?);
        let log = tempfile::tempfile().map_err(failed)?;
        let mut target = std::ffi::OsString::from("file:");
        target.push(&partial);
        let mut command = Command::new(std::env::var_os("FFMPEG").unwrap_or("ffmpeg".into()));
        command.args(["-v", "error", "-y", "-f", "rawvideo", "-pix_fmt", "rgba", "-s", &format!("{width}x{height}")]);
        command.args(["-framerate", &rate.to_string(), "-i", "-", "-c:v", "libx264", "-crf", "18", "-preset", "fast"]);
        // Browsers and slide shows play only this pixel format, which needs even sides.
        command.args(["-vf", "crop=trunc(iw/2)*2:trunc(ih/2)*2:0:0", "-pix_fmt", "yuv420p", "-movflags", "+faststart"]);
        command.args(["-f", "mp4"]).arg(target).stdin(Stdio::piped()).stdout(Stdio::null());
        let encoder = command.stderr(log.try_clone().map_err(failed)?).spawn().map_err(|cause| {
            let _ = std::fs::remove_file(&partial);
            let cause =
                if cause.kind() == ErrorKind::NotFound { "it is not installed".into() } else { cause.to_string() };
            Fault::failure(format!("MP4 needs ffmpeg, but {cause}"))
                .help("put ffmpeg on PATH or name it in FFMPEG; a .gif or a folder of frames needs nothing")
        })?;
        Ok(Self { encoder, log, path: path.to_owned() })
    }

    fn wait(&mut self) -> bool {
        drop(self.encoder.stdin.take());
        self.encoder.wait().is_ok_and(|status| status.success())
    }

    fn failure(&mut self) -> Fault {
        let mut said = String::new();
        self.wait();
        let _ = self.log.rewind().and_then(|()| self.log.read_to_string(&mut said));
        Fault::failure(format!("ffmpeg could not write {}: {}", self.path.display(), said.trim()))
            .help("check the free space, and that this ffmpeg has libx264; or write a .gif")
    }
}

impl Film for Mp4 {
    fn add(&mut self, pixels: &[u8]) -> Result<(), Fault> {
        let is_taken = self.encoder.stdin.as_mut().is_some_and(|pipe| pipe.write_all(pixels).is_ok());
        if is_taken { Ok(()) } else { Err(self.failure()) }
    }

    fn finish(mut self: Box<Self>) -> Result<(), Fault> {
        if !self.wait() {
            return Err(self.failure());
        }
        std::fs::rename(OutputFile::partial_path(&self.path), &self.path)
            .map_err(|cause| Fault::cannot_write(&self.path, cause))
    }
}

impl Drop for Mp4 {
    fn drop(&mut self) {
        let _ = self.encoder.kill();
        self.wait();
        // An MP4 without its end cannot be played.
        let _ = std::fs::remove_file(OutputFile::partial_path(&self.path));
    }
}
