//! A geometry as the editor opens it, which it does even if the file has faults.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if jps_fuzz::stays_in_its_folder(bytes)
        && let Ok(workspace) = jps_editor::Workspace::open(&jps_fuzz::as_file(bytes))
    {
        workspace.to_dxf();
    }
});
