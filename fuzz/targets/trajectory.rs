//! A trajectory in any format of text, XML or JSON, as a table and frame by frame.

#![no_main]

use jps_trajectory::{ReadOptions, Source, Unit, read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    jps_fuzz::on_this_thread();
    let path = jps_fuzz::as_file(bytes);
    let mut options =
        if bytes.len() % 2 == 0 { ReadOptions::default() } else { ReadOptions::new(Some(Unit::Metre), Some(8.0)) };
    options.extra = true;
    if let Ok(reading) = read(&path, &options) {
        assert!(reading.table.x.iter().chain(&reading.table.y).all(|value| value.is_finite()));
    }
    if let Ok(mut source) = Source::open(&path, &options) {
        let _ = source.frame(1);
    }
});
