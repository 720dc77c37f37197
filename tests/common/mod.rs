//! What the suites share. Each takes this in with `#[path = "../common/mod.rs"] mod common`.

#![allow(dead_code, reason = "no suite uses all of it")]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub const JPSCORE: &str = env!("CARGO_BIN_EXE_jpscore");
pub const JPSREPORT: &str = env!("CARGO_BIN_EXE_jpsreport");
pub const JPSGRID: &str = env!("CARGO_BIN_EXE_jpsgrid");
pub const JPSVIS: &str = env!("CARGO_BIN_EXE_jpsvis");
pub const JPSEDITOR: &str = env!("CARGO_BIN_EXE_jpseditor");

/// A working directory, which goes when the test ends.
pub struct Desk {
    pub folder: PathBuf,
    _root: TempDir,
}

impl Desk {
    pub fn new() -> Self {
        Self::named("")
    }

    pub fn named(name: &str) -> Self {
        let root = TempDir::new().unwrap();
        Self { folder: root.path().join(name), _root: root }
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let desk = Self::new();
        desk.write(name, contents);
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.folder).args(arguments);
        command
    }

    /// Runs a program with arguments that blanks separate.
    pub fn run(&self, program: &str, arguments: &str) -> Ran {
        finish(self.command(program, &[]).args(arguments.split_whitespace()))
    }
}

/// What a program has ended with.
#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.code, 0, "{}{}", self.stdout, self.stderr);
        self
    }
}

#[track_caller]
pub fn finish(command: &mut Command) -> Ran {
    let output = command.output().unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ran { code: output.status.code().unwrap_or_else(|| panic!("{command:?} was killed: {stderr}")), stdout, stderr }
}

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A file of the reference data.
pub fn shared(name: &str) -> PathBuf {
    let path = in_repository("../shared").join(name);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// The files in and below a folder, in order.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> =
        entries.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

/// Runs a file of `tests/browser`. `.ci/steps/browser` installs what it needs besides Node.js.
pub fn test_in_browser(file: &str) {
    test_in("chromium", file);
}

/// The same in `chromium` or in `firefox`.
pub fn test_in(browser: &str, file: &str) {
    let (mut node, programs) = (Command::new("node"), Path::new(JPSCORE).parent().unwrap());
    node.args(["--test", file]).current_dir(in_repository("tests/browser"));
    finish(node.env("JPS_BIN", programs).env("JPS_BROWSER", browser)).succeeded();
}
