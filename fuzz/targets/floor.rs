//! A floor in well-known text, as databases and the viewer have it.

#![no_main]

use jps_geometry::Polygon;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(pieces) = Polygon::from_wkt(&jps_input::decode(bytes)) {
        jps_report::Floor::new(&pieces.iter().flat_map(Polygon::rings).map(<[_]>::to_vec).collect::<Vec<_>>());
    }
});
