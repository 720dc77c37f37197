//! Doors and windows as architects draw them, and what an import says of all that it leaves out.

use crate::dxf::{METRES, dxf, import, path, rectangle};
use crate::{Desk, facts};

/// Two rooms of 4 m × 5 m with an exit on the left. The wall between them is open from y = 2 to 3.
fn two_rooms() -> String {
    rectangle("w", [0.0, 0.0, 8.0, 5.0])
        + &path("doors", 0, &[[0.0, 2.0], [0.0, 3.0]])
        + &path("w", 0, &[[4.0, 0.0], [4.0, 2.0]])
        + &path("w", 0, &[[4.0, 3.0], [4.0, 5.0]])
}

/// A leaf that is closed at one angle and open at another, in degrees.
fn swing(layer: &str, [x, y]: [f64; 2], radius: f64, closed: f64, open: f64) -> String {
    let (sin, cos) = open.to_radians().sin_cos();
    let arc = format!("0 ARC 8 {layer} 10 {x} 20 {y} 40 {radius} 50 {} 51 {} ", closed.min(open), closed.max(open));
    arc + &path(layer, 0, &[[x, y], [x + radius * cos, y + radius * sin]])
}

fn widths(building: &jps_geometry::Building) -> Vec<f64> {
    let mut widths: Vec<f64> = building.doors().iter().map(|door| (door.line.length() * 1e3).round() / 1e3).collect();
    widths.sort_by(f64::total_cmp);
    widths
}

#[test]
fn a_swing_is_a_door_on_any_layer_at_any_angle_and_in_any_form() {
    for layer in ["w", "0", "doors", "Doors_and_Windows"] {
        let quarter = (std::f64::consts::PI / 8.0).tan();
        let mut symbols: Vec<String> =
            [0.0, 30.0, 68.0, 135.0, 180.0, -45.0].map(|open| swing(layer, [4.0, 2.0], 1.0, 90.0, open)).into();
        symbols.extend([
            format!("0 LWPOLYLINE 8 {layer} 70 0 10 4 20 2 10 5 20 2 42 {quarter} 10 4 20 3"),
            swing(layer, [4.0, 2.0], 0.5, 90.0, 0.0) + &swing(layer, [4.0, 3.0], 0.5, 270.0, 360.0),
            swing(layer, [4.0, 2.0], 0.7, 90.0, 0.0) + &swing(layer, [4.0, 3.0], 0.3, 270.0, 360.0),
            swing(layer, [4.0, 2.0], 1.0, 90.0, 0.0) + &swing(layer, [4.0, 2.0], 1.0, 90.0, 180.0),
            // Within a frame of 5 cm, and with a threshold.
            swing(layer, [4.0, 2.05], 0.9, 90.0, 0.0),
            swing(layer, [4.0, 2.0], 1.0, 90.0, 0.0) + &path(layer, 0, &[[4.0, 2.0], [4.0, 3.0]]),
        ]);
        for symbol in symbols {
            let (building, report) = import("", &(two_rooms() + &symbol));
            assert_eq!(
                (facts(&building), widths(&building)),
                ((2, 2, 1, 1, 40.0), vec![1.0, 1.0]),
                "{symbol}\n{report}"
            );
            assert!(!report.contains("warning"), "{symbol}\n{report}");
        }
    }
}

#[test]
fn a_window_with_a_swing_is_no_exit_and_a_round_wall_is_no_door() {
    let inner = swing("w", [4.0, 2.0], 1.0, 90.0, 0.0);
    for (layer, is_named) in [("w", true), ("A-GLAZ", false)] {
        let glass = [0.0, 0.1].map(|x| path(layer, 0, &[[8.0 + x, 2.0], [8.0 + x, 3.0]])).concat();
        let (building, report) =
            import("", &(two_rooms() + &inner + &glass + &swing(layer, [8.0, 2.0], 1.0, 90.0, 180.0)));
        assert_eq!(facts(&building), (2, 2, 1, 1, 40.0), "{report}");
        assert_eq!(report.contains("if one is a door, give --door=8,2,8,3"), is_named, "{report}");
    }
    let (building, _) = import("", &(two_rooms() + &inner + "0 ARC 8 w 10 8 20 0 40 1 50 90 51 180"));
    assert!((facts(&building).4 - (40.0 - std::f64::consts::FRAC_PI_4)).abs() < 0.02);
}

#[test]
fn jambs_and_frames_on_a_layer_of_doors_are_no_exits() {
    let faces = [4.0, 4.35].map(|x| path("w", 0, &[[x, 0.0], [x, 2.0]]) + &path("w", 0, &[[x, 2.9], [x, 5.0]]));
    let jambs = [2.0, 2.9].map(|y| path("doors", 0, &[[4.0, y], [4.35, y]]));
    let shell = rectangle("w", [0.0, 0.0, 8.0, 5.0]) + &path("doors", 0, &[[0.0, 2.0], [0.0, 3.0]]);
    let symbol = swing("doors", [4.35, 2.9], 0.9, 270.0, 295.0) + &rectangle("doors", [4.3, 2.0, 4.35, 2.05]);
    let (building, report) = import("", &(shell.clone() + &faces.concat() + &jambs.concat() + &symbol));
    assert_eq!((facts(&building).0, widths(&building)), (2, vec![0.9, 1.0]), "{report}");

    let (building, report) = import("", &(shell + &path("doors", 0, &[[8.0, 1.0], [8.0, 1.2]])));
    assert!(widths(&building) == [1.0] && report.contains("that of 0.20 m at (8, 1.1)"), "{report}");
}

#[test]
fn a_given_door_reaches_the_wall_ends_opens_a_double_wall_and_is_not_asked_for_again() {
    let open = path("shell", 0, &[[0.0, 3.0], [0.0, 5.0], [8.0, 5.0], [8.0, 0.0], [0.0, 0.0], [0.0, 2.0]]);
    let double = rectangle("shell", [0.0, 0.0, 8.0, 5.0]) + &rectangle("shell", [-0.2, -0.2, 8.2, 5.2]);
    for (plan, door, area) in [
        (open.clone(), "0,2.03,0,2.95", 40.0),
        (open.clone() + &swing("shell", [0.0, 2.0], 1.0, 90.0, 180.0), "0,2,0,3", 40.0),
        (double.clone(), "0,2,0,3", 40.0),
    ] {
        let desk = Desk::with("a.dxf", dxf(METRES, "", &plan));
        let report = desk.succeed(&format!("import a.dxf -o geo.xml --project ini.xml --people 5 --door={door}"));
        let building = desk.building("geo.xml");
        assert_eq!((facts(&building), widths(&building)), ((1, 1, 0, 1, area), vec![1.0]), "{report}");
    }
    let desk = Desk::with("a.dxf", dxf(METRES, "", &(double + &path("openings", 0, &[[3.0, 2.0], [3.0, 3.0]]))));
    assert!(desk.refuse("import a.dxf -o geo.xml --project ini.xml").contains("the layers are openings and shell"));
    let said = desk.refuse("import a.dxf -o geo.xml --project ini.xml --door=5,1,5,2");
    assert!(said.contains("from (5, 1) to (5, 2) is on no wall") && !said.contains("--door"), "{said}");
}

#[test]
fn floor_and_walls_that_are_left_out_are_named_with_their_place() {
    for (more, warning) in [
        (path("w", 0, &[[4.0, 2.0], [4.0, 3.0]]), "20.0 m² at (6, 2.5"),
        (
            path("w", 0, &[[8.0, 0.0], [14.0, 0.0], [14.0, 4.0]]),
            "10.0 m of wall close no room and are left out, as at (11, 0)",
        ),
        ("0 REGION 8 w".into(), "1 × REGION on the layer \"w\" cannot be read"),
        ("0 INSERT 8 w 2 wing".into(), "the external reference \"wing.dwg\" is not in this file"),
    ] {
        let (_, report) = import("0 BLOCK 2 wing 70 4 1 wing.dwg 0 ENDBLK", &(two_rooms() + &more));
        assert!(report.lines().any(|line| line.starts_with("warning") && line.contains(warning)), "{report}");
    }
    let floors = rectangle("walkablearea", [0.0, 0.0, 8.0, 5.0]) + &rectangle("walkablearea", [9.0, 0.0, 12.0, 5.0]);
    assert!(import("", &floors).1.contains("15.0 m² at (10.5, 2.5"));
}
