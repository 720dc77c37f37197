//! The cellular automaton: the program, its drawing board, and the library's rules.

mod bad_input;
#[path = "../browser/run.rs"]
mod browser;
mod course_files;
mod outputs;
mod projects;
mod rules;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// A working directory for the program.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let desk = Self::new();
        std::fs::write(desk.path(name), contents).unwrap();
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn jpsgrid(&self, args: &str) -> Output {
        Command::new(env!("CARGO_BIN_EXE_jpsgrid"))
            .args(args.split_whitespace())
            .current_dir(self.0.path())
            .output()
            .unwrap()
    }

    /// Standard output and standard error of a run that must succeed.
    fn succeed(&self, args: &str) -> (String, String) {
        let output = self.jpsgrid(args);
        let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(output.status.success(), "{args}: {out}{errors}");
        (out, errors)
    }

    fn summary(&self, args: &str) -> Value {
        self.succeed(&format!("{args} --summary summary.json"));
        serde_json::from_str(&self.text("summary.json")).unwrap()
    }
}

fn shared(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(name)
}

#[test]
fn every_check_of_verify_passes_and_leaves_its_plots() {
    let desk = Desk::new();
    let (out, _) = desk.succeed("verify --output-dir checks");
    assert_eq!(out.lines().filter(|line| line.starts_with("PASS")).count(), 13, "{out}");
    assert!(desk.text("checks/rimea4_speed.svg").contains("Weidmann") && desk.text("checks/verify.txt") == out);
}

#[test]
#[ignore = "needs Chromium and Node.js"]
fn the_drawing_board_works_in_a_browser() {
    browser::run("jpsgrid.test.js");
}
