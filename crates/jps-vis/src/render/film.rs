//! Films, and MP4 through the user's `ffmpeg`.

use std::fs::File;
use std::io::{ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use jps_input::{Fault, PartialFile};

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
    /// Until the film is whole.
    partial: Option<PartialFile>,
}

/// The filters of ffmpeg. Browsers and slide shows play only this pixel format, which needs even sides. Players guess the
/// colours of a film that does not state them, and so shift them against the legend.
const FILTERS: &str = "crop=trunc(iw/2)*2:trunc(ih/2)*2:0:0,scale=out_color_matrix=bt709:out_range=tv,format=yuv420p,\
                       setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1:range=tv";

impl Mp4 {
    pub fn new(path: &Path, [width, height]: [u32; 2], rate: f64) -> Result<Self, Fault> {
        let log = tempfile::tempfile().and_then(|log| Ok((log.try_clone()?, log)));
        let (stderr, log) = log.map_err(|cause| Fault::cannot_write(path, cause))?;
        let partial = PartialFile::create(path)?;
        let mut target = std::ffi::OsString::from("file:");
        target.push(partial.partial_path());
        let mut command = Command::new(std::env::var_os("FFMPEG").unwrap_or("ffmpeg".into()));
        command.args(["-v", "error", "-y", "-f", "rawvideo", "-pix_fmt", "rgba", "-s", &format!("{width}x{height}")]);
        command.args(["-framerate", &rate.to_string(), "-i", "-", "-c:v", "libx264", "-crf", "18", "-preset", "fast"]);
        command.args(["-vf", FILTERS, "-movflags", "+faststart", "-f", "mp4"]).arg(target);
        match command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(stderr).spawn() {
            Ok(encoder) => Ok(Self { encoder, log, path: path.to_owned(), partial: Some(partial) }),
            Err(cause) => {
                partial.discard();
                let cause =
                    if cause.kind() == ErrorKind::NotFound { "it is not installed".into() } else { cause.to_string() };
                Err(Fault::failure(format!("MP4 needs ffmpeg, but {cause}"))
                    .help("put ffmpeg on PATH or name it in FFMPEG; a .gif or a folder of frames needs nothing"))
            }
        }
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
        self.partial.take().map_or(Ok(()), PartialFile::finish)
    }
}

impl Drop for Mp4 {
    fn drop(&mut self) {
        let _ = self.encoder.kill();
        self.wait();
        // An MP4 without its end cannot be played.
        if let Some(partial) = self.partial.take() {
            partial.discard();
        }
    }
}
