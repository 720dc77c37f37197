//! A JSON scenario of the automaton.

#![no_main]

use jps_grid::Scenario;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = Scenario::parse(&jps_input::decode(bytes), "a.json");
});
