//! An ini file of jpsreport.

#![no_main]

use jps_report::Project;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if jps_fuzz::stays_in_its_folder(bytes) {
        let _ = Project::load(&jps_fuzz::as_file(bytes));
    }
});
