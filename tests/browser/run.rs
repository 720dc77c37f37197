//! Runs a file of browser tests. A program's test target takes this in with `#[path = "../browser/run.rs"] mod browser`.

use std::path::Path;
use std::process::Command;

pub fn run(file: &str) {
    let programs = Path::new(env!("CARGO_BIN_EXE_jpscore")).parent().unwrap();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/browser");
    let output = Command::new("node").args(["--test", file]).current_dir(folder).env("JPS_BIN", programs).output();
    let output = output.expect("browser tests need Node.js; .ci/steps/browser installs the rest");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&[output.stdout, output.stderr].concat()));
}
