//! A geometry file, with what is derived from it before anybody walks.

#![no_main]

use jps_geometry::Building;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(building) = Building::parse(&jps_input::decode(bytes), "geometry.xml") {
        building.dead_ends();
        building.to_xml();
        let _ = jps_report::Site::new(building);
    }
});
