//! A master file, with its lists and variants.

#![no_main]

use jps_study::sweep::{Options, Study};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if jps_fuzz::stays_in_its_folder(bytes) {
        let path = jps_fuzz::as_file(bytes);
        let _ = Study::load(&path, &path.with_file_name("out"), Options::default());
    }
});
