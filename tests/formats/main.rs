//! Trajectory files: `jpsreport info` and `convert`, and the library's sinks and sources with every format switched on.

mod bad_input;
mod other_tools;
mod round_trips;
mod source;
mod stream;
mod text_styles;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use jps_trajectory::{Frame, ReadOptions, Reading, Row};
use tempfile::TempDir;

const HEAD: &str = "# framerate: 10 fps\n# id frame x/m y/m z/m\n";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }
}

fn jpsreport(command: &str, files: &[&Path], flags: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_jpsreport")).arg(command).args(files).args(flags).output().unwrap()
}

fn info(file: &Path, flags: &[&str]) -> serde_json::Value {
    let output = jpsreport("info", &[file], &[flags, &["--json"]].concat());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn with_extra() -> ReadOptions {
    let mut options = ReadOptions::default();
    options.extra = true;
    options
}

fn read(contents: impl AsRef<[u8]>) -> Reading {
    let result = jps_trajectory::read(&Folder::new().file("t.txt", &contents), &ReadOptions::default());
    result.unwrap_or_else(|fault| panic!("{fault}\n{}", String::from_utf8_lossy(contents.as_ref())))
}

/// People side by side who walk 1.25 m/s at 10 frames per second.
fn crowd(people: u64, index: i64) -> Frame {
    Frame { index, rows: (1..=people).map(|id| Row::new(id, index as f64 / 8.0, id as f64 / 2.0, 3.0)).collect() }
}
