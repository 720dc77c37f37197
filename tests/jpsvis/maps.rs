//! The maps of a whole run.

use crate::{Desk, FLOOR, HEAD, room};

const WORST: [u8; 3] = [68, 1, 84];

/// 64 people, 0.4 m apart, who walk at 1 m/s from x = 1 to 4 and stand there for 10 s.
fn block(z: f64) -> String {
    let row = |(frame, id): (u8, u8)| {
        let x = 1.0 + f64::from(frame.min(30)) / 10.0 + 0.4 * f64::from(id % 8);
        format!("{id} {frame} {x:.2} {:.2} {z}\n", 1.6 + 0.4 * f64::from(id / 8))
    };
    HEAD.to_owned() + &(0..130).flat_map(|frame| (0..64).map(move |id| (frame, id))).map(row).collect::<String>()
}

#[test]
fn a_map_shows_the_whole_run_on_its_own_storey() {
    let desk = Desk::with("block.txt", block(3.0));
    desk.write("room.xml", room().rectangle([0.0, 0.0, 10.0, 6.0]).at_height(3.0).to_xml());
    let places = |flags: &str| {
        let still = desk.still(&format!("block.txt {flags}"));
        [4.25, 5.75, 9.5].map(|x| still.at(x, 3.25))
    };
    assert_eq!(places("--overlay highest-density"), [WORST, WORST, FLOOR]);
    assert_eq!(places("--overlay jam-time")[1..], [WORST, FLOOR]);
    assert_eq!(places("--overlay highest-density --storey 0"), [FLOOR; 3]);
    assert_eq!(places("--overlay jam-time --storey 0"), [FLOOR; 3]);
    let passed = |overlay: &str| desk.still(&format!("block.txt --frame 100 --overlay {overlay}")).at(2.25, 3.25);
    assert_eq!([passed("highest-density"), passed("jam-time")], [WORST, FLOOR]);
}

#[test]
fn people_without_a_building_have_maps_too() {
    let desk = Desk::with("block.txt", block(0.0).replace("# geometry: room.xml\n", ""));
    for view in ["plan", "3d"] {
        let still = desk.still(&format!("block.txt --overlay jam-time --view {view}"));
        assert!(still.0.chunks(3).filter(|pixel| *pixel == WORST).count() > 2000, "{view}");
    }
    desk.write("room.xml", room().to_xml());
    assert!(desk.render("room.xml -o still.png --overlay jam-time").stderr.contains("no people to measure"));
}

#[test]
fn a_map_says_so_if_frames_were_left_out() {
    // People off the floor have no cells, which keeps this quick.
    let row =
        |row: u32| format!("{} {} {} 2 0\n", row % 2100, row / 2100, if row.is_multiple_of(2100) { 5 } else { 50 });
    let desk = Desk::with("long.txt", HEAD.to_owned() + &(0..2_100_000).map(row).collect::<String>());
    desk.write("room.xml", room().to_xml());
    desk.succeed("long.txt -o still.svg --overlay highest-density");
    assert!(desk.text("still.svg").contains("Highest density (1/m²), from a frame every 0.20 s"));
}
