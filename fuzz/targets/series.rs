//! A table of frame, density and speed.

#![no_main]

use jps_report::{read_series, steady_state};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(series) = read_series(&jps_fuzz::as_file(bytes))
        && series.len() < 40
    {
        let _ = steady_state(&series, None);
    }
});
