//! A CAD plan, as far as the check of the files that it becomes.

#![no_main]

use jps_editor::{ImportOptions, Workspace, import};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = jps_fuzz::as_file(bytes);
    if let Ok(plan) = import(bytes, &path, &ImportOptions::default())
        && let Ok(workspace) = Workspace::of(plan.drawing, &path.with_file_name("geometry.xml"), None)
    {
        workspace.check();
    }
});
