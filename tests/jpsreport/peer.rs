//! The analyses that PedPy defines, beside PedPy itself.

use std::path::Path;
use std::process::Command;

use crate::scene::shared;

#[test]
#[ignore = "needs ../shared, and PedPy from .ci/steps/pedpy (or a python that has it in JPS_PYTHON)"]
fn the_analyses_of_pedpy_agree_with_it_on_a_real_crossing() {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/jpsreport/peer.py");
    let python = std::env::var_os("JPS_PYTHON")
        .unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/target/pedpy/bin/python").into());
    let output =
        Command::new(python).arg(script).arg(env!("CARGO_BIN_EXE_jpsreport")).arg(shared("crossing")).output().unwrap();
    assert!(
        output.status.success(),
        "{}{}",
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr)
    );
}
