//! The cellular automaton: the program, its drawing board, and the library's rules.

mod bad_input;
#[path = "../common/mod.rs"]
mod common;
mod course_files;
mod outputs;
mod projects;
mod rules;

use common::{Desk, JPSGRID, Ran, shared};
use serde_json::Value;

impl Desk {
    fn jpsgrid(&self, args: &str) -> Ran {
        self.run(JPSGRID, args)
    }

    /// Standard output and standard error of a run that must succeed.
    #[track_caller]
    fn succeed(&self, args: &str) -> (String, String) {
        let Ran { stdout, stderr, .. } = self.jpsgrid(args).succeeded();
        (stdout, stderr)
    }

    fn summary(&self, args: &str) -> Value {
        self.succeed(&format!("{args} --summary summary.json"));
        serde_json::from_str(&self.text("summary.json")).unwrap()
    }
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
    common::test_in_browser("jpsgrid.test.js");
}
