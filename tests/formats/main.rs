//! Trajectory files: `jpsreport info` and `convert`, and the library's sinks and sources with every format switched on.

mod bad_input;
#[path = "../common/mod.rs"]
mod common;
mod databases;
mod doubts;
mod other_tools;
mod round_trips;
mod source;
mod stream;
mod text_styles;

use std::path::Path;
use std::process::Command;

use common::{Desk, JPSREPORT, Ran, finish, shared};
use jps_trajectory::{Frame, ReadOptions, Reading, Row};

const HEAD: &str = "# framerate: 10 fps\n# id frame x/m y/m z/m\n";

fn jpsreport(command: &str, files: &[&Path], flags: &[&str]) -> Ran {
    finish(Command::new(JPSREPORT).arg(command).args(files).args(flags))
}

fn info(file: &Path, flags: &[&str]) -> serde_json::Value {
    serde_json::from_str(&jpsreport("info", &[file], &[flags, &["--json"]].concat()).succeeded().stdout).unwrap()
}

fn with_extra() -> ReadOptions {
    let mut options = ReadOptions::default();
    options.extra = true;
    options
}

fn read(contents: impl AsRef<[u8]>) -> Reading {
    let result = jps_trajectory::read(&Desk::new().write("t.txt", &contents), &ReadOptions::default());
    result.unwrap_or_else(|fault| panic!("{fault}\n{}", String::from_utf8_lossy(contents.as_ref())))
}

/// People side by side who walk 1.25 m/s at 10 frames per second.
fn crowd(people: u64, index: i64) -> Frame {
    Frame { index, rows: (1..=people).map(|id| Row::new(id, index as f64 / 8.0, id as f64 / 2.0, 3.0)).collect() }
}
