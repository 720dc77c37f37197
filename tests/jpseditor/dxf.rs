//! DXF and WKT as CAD programs write them, from small files that are written here.

use std::f64::consts::PI;

use jps_geometry::{Building, Point, Sketch};

use crate::{Desk, area, facts};

/// A file from group codes and values that blanks separate.
pub fn dxf(header: &str, blocks: &str, entities: &str) -> String {
    let sections = [("HEADER", header), ("BLOCKS", blocks), ("ENTITIES", entities)];
    let text: String = sections.map(|(name, body)| format!("0 SECTION 2 {name} {body} 0 ENDSEC ")).concat() + "0 EOF";
    text.split_whitespace().map(|word| format!("{word}\r\n")).collect()
}

pub const METRES: &str = "9 $INSUNITS 70 6";

pub fn path(layer: &str, flags: u8, points: &[[f64; 2]]) -> String {
    format!(
        "0 LWPOLYLINE 8 {layer} 70 {flags} {}",
        points.iter().map(|[x, y]| format!("10 {x} 20 {y} ")).collect::<String>()
    )
}

pub fn rectangle(layer: &str, sides: [f64; 4]) -> String {
    path(layer, 1, &crate::corners(sides))
}

pub fn import(blocks: &str, entities: &str) -> (Building, String) {
    let desk = Desk::with("plan.dxf", dxf(METRES, blocks, entities));
    let report = desk.succeed("import plan.dxf -o geo.xml");
    (desk.building("geo.xml"), report)
}

fn is_floor(building: &Building, x: f64, y: f64) -> bool {
    building.locate(Point::new(x, y), 0.0).is_some()
}

#[test]
fn curves_have_their_areas_and_their_sides() {
    let (bowl, _) = import("", "0 LWPOLYLINE 8 w 70 1 10 0 20 0 42 1 10 2 20 0 10 2 20 2 10 0 20 2");
    assert!(is_floor(&bowl, 1.0, -0.98) && !is_floor(&bowl, 1.0, -1.01));
    let third = 0.5f64.sqrt();
    let quarter =
        format!("0 SPLINE 8 w 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 {third} 41 1 10 4 20 0 10 4 20 4 10 0 20 4 ");
    let old = "0 POLYLINE 8 w 70 1 0 VERTEX 8 w 10 0 20 0 42 -1 0 VERTEX 8 w 10 4 20 0 0 SEQEND";
    let (sin, cos) = 10f64.to_radians().sin_cos();
    let wedge = path("w", 0, &[[9.0 * cos, -9.0 * sin], [0.0, 0.0], [9.0 * cos, 9.0 * sin]]);
    for (entities, expected) in [
        ("0 CIRCLE 8 w 10 5 20 5 40 3".to_owned(), 9.0 * PI),
        ("0 ELLIPSE 8 w 10 1 20 1 11 3 21 4 40 0.4".to_owned(), 10.0 * PI),
        (quarter + &path("w", 0, &[[0.0, 4.0], [0.0, 0.0], [4.0, 0.0]]), 4.0 * PI),
        (old.to_owned(), 2.0 * PI),
        (wedge + "0 ARC 8 w 10 0 20 0 40 9 50 350 51 10", 81.0 * PI / 18.0),
    ] {
        let (building, _) = import("", &entities);
        let around: f64 = building.subrooms()[0].walls().map(|wall| wall.length()).sum();
        assert!((0.0..0.0067 * around).contains(&(expected - area(&building))), "{entities}: {}", area(&building));
    }
}

#[test]
fn blocks_are_moved_turned_scaled_and_mirrored_and_take_the_inserts_layer() {
    let blocks = format!(
        "0 BLOCK 2 desk 10 1 20 1 {} 0 ENDBLK 0 BLOCK 2 pair 10 0 20 0 0 INSERT 8 0 2 DESK 10 0 20 0 70 2 44 3 0 ENDBLK",
        rectangle("0", [1.0, 1.0, 2.0, 1.5])
    );
    let inserts = "0 INSERT 8 obstacles 2 pair 10 5 20 1 50 90 41 2 42 2 0 INSERT 8 obstacles 2 desk 10 3 20 0 230 -1 \
                   0 CIRCLE 8 obstacles 10 7 20 7 40 1 230 -1 0 LINE 8 w 67 1 10 0 20 0 11 900 21 0";
    let (building, report) = import(&blocks, &(rectangle("walkable_area", [-10.0, -10.0, 10.0, 10.0]) + inserts));
    let solid = [(4.5, 2.9), (4.5, 7.1), (-3.9, 0.2), (-7.0, 7.0)];
    assert!(solid.iter().all(|&(x, y)| !is_floor(&building, x, y)) && is_floor(&building, 4.5, 5.0));
    assert!((area(&building) - (400.0 - 4.5 - PI)).abs() < 0.05 && report.contains("1 × in paper space"), "{report}");
}

#[test]
fn nobody_walks_inside_double_walls_and_door_symbols_become_doors() {
    // Two rooms in walls of 0.2 m. The outer doorway has jambs, and the wall between the rooms is open at its ends.
    let outer = [
        [0.0, 1.0],
        [0.0, 0.0],
        [8.0, 0.0],
        [8.0, 4.0],
        [0.0, 4.0],
        [0.0, 2.0],
        [-0.2, 2.0],
        [-0.2, 4.2],
        [8.2, 4.2],
        [8.2, -0.2],
        [-0.2, -0.2],
        [-0.2, 1.0],
    ];
    let between = [4.0, 4.2]
        .map(|x| path("A-WALL", 0, &[[x, 0.0], [x, 1.0]]) + &path("A-WALL", 0, &[[x, 1.9], [x, 4.0]]))
        .concat();
    let symbol = "0 ARC 8 A-DOOR 10 4.2 20 1 40 0.9 50 0 51 90 0 LINE 8 A-DOOR 10 4.2 20 1 11 5.1 21 1 ";
    let (building, report) =
        import("", &(path("A-WALL", 1, &outer) + &between + symbol + &rectangle("A-DOOR", [-0.2, 1.0, 0.0, 2.0])));
    assert_eq!(facts(&building), (2, 2, 1, 1, 32.0 - 0.62 + 0.1), "{report}");
    assert!(report.contains("2 open ends of double walls closed") && !report.contains("warning"), "{report}");
}

#[test]
fn small_gaps_close_within_the_tolerance_and_an_opening_never_does() {
    let plan = |gap: f64| dxf(METRES, "", &path("w", 0, &[[gap, 0.0], [6.0, 0.0], [6.0, 4.0], [0.0, 4.0], [0.0, 0.0]]));
    assert!(
        Desk::with("a.dxf", plan(0.008))
            .succeed("import a.dxf -o geo.xml")
            .contains("1 gap closed, the widest 8.00 mm")
    );
    let desk = Desk::with("a.dxf", plan(0.05));
    assert!(desk.refuse("import a.dxf -o geo.xml").contains("--tolerance"));
    desk.succeed("import a.dxf -o geo.xml --tolerance 0.06");
    assert!(desk.refuse("import a.dxf -o geo.xml --tolerance 0.3").contains("less than 0.3"));
}

#[test]
fn the_unit_is_checked_against_the_size() {
    let plan =
        |header: &str, size: f64| Desk::with("a.dxf", dxf(header, "", &rectangle("w", [0.0, 0.0, size, size / 2.0])));
    for (header, size, flags) in [
        ("9 $INSUNITS 70 4", 8000.0, ""),
        (METRES, 8000.0, "--unit mm"),
        ("", 800.0, "--unit cm"),
        ("9 $INSUNITS 70 21", 26.24667, ""),
    ] {
        let desk = plan(header, size);
        desk.succeed(&format!("import a.dxf -o geo.xml {flags}"));
        assert_eq!(facts(&desk.building("geo.xml")).4, 32.0);
    }
    assert!(plan(METRES, 8000.0).refuse("import a.dxf -o geo.xml").contains("--unit mm (8 m long)"));
    assert!(plan("", 800.0).refuse("import a.dxf -o geo.xml").contains("does not state its unit"));
    assert!(plan("", 4.0).succeed("import a.dxf -o geo.xml").contains("m, the only one"));
}

#[test]
fn layers_are_known_in_any_code_page_and_the_user_has_the_last_word() {
    let entities = rectangle("w", [0.0, 0.0, 6.0, 4.0])
        + &path("T@R", 0, &[[0.0, 1.0], [0.0, 2.0]])
        + &rectangle("desks", [1.0, 1.0, 2.0, 2.0]);
    let text = dxf(&format!("9 $ACADVER 1 AC1015 9 $DWGCODEPAGE 3 ANSI_1250 {METRES}"), "", &entities);
    for name in [&b"\xdc"[..], "Ü".as_bytes(), br"\U+00DC"] {
        let desk = Desk::with("a.dxf", text.as_bytes().split(|&byte| byte == b'@').collect::<Vec<_>>().join(name));
        assert!(desk.succeed("import a.dxf -o geo.xml").contains("TÜR    door"));
        assert_eq!(facts(&desk.building("geo.xml")), (1, 1, 0, 1, 23.0));
        desk.succeed("import a.dxf -o geo.xml --layer DESKS=ignore --layer tür=wall");
        assert_eq!(facts(&desk.building("geo.xml")), (1, 1, 0, 0, 24.0));
    }
}

#[test]
fn an_exit_area_is_cut_out_with_the_strip_behind_it_or_entered_where_it_touches() {
    let floor = rectangle("jps-walkablearea", [0.0, 0.0, 10.0, 2.0]);
    for (exit, expected) in [
        ([9.0, 0.1, 9.9, 1.9], (1, 1, 0, 1, 18.0)),
        ([9.0, 0.5, 11.0, 1.5], (1, 1, 0, 3, 19.0)),
        ([4.0, 0.5, 5.0, 1.5], (1, 1, 0, 4, 19.0)),
        ([10.0, 0.5, 11.0, 1.5], (1, 1, 0, 1, 20.0)),
    ] {
        let (building, report) = import("", &(floor.clone() + &rectangle("JPS-Exits", exit)));
        assert!(
            facts(&building) == expected && report.contains("20.00 m²"),
            "{exit:?}: {:?} {report}",
            facts(&building)
        );
    }
}

#[test]
fn export_and_import_keep_storeys_ids_captions_and_area() {
    let ground = Sketch::default()
        .rectangle([0.0, 0.0, 6.0, 4.0])
        .block([1.0, 1.0, 2.0, 2.0])
        .door([0.0, 1.0, 0.0, 2.0])
        .door([6.0, 0.0, 6.0, 1.5]);
    let stair =
        ground.rectangle([6.0, 0.0, 11.0, 1.5]).rising([6.0, 0.0, 0.0], [11.0, 0.0, 3.0]).door([11.0, 0.0, 11.0, 1.5]);
    let plan = stair.rectangle([11.0, 0.0, 14.0, 4.0]).at_height(3.0);
    for (plan, is_one_room) in [(plan.clone(), false), (plan.as_one_room(), true)] {
        let desk =
            Desk::with("a.xml", plan.to_xml().replace("<room id=\"0\"", "<room id=\"0\" caption=\"Foyer 北 \\P&lt;\""));
        desk.succeed("export a.xml -o a.dxf");
        desk.succeed("import a.dxf -o b.xml");
        let describe = |building: Building| {
            let doors = building
                .doors()
                .iter()
                .map(|door| (door.id, door.kind == jps_geometry::DoorKind::Crossing, door.line.middle()));
            let subrooms = building
                .subrooms()
                .iter()
                .map(|own| (own.room, own.id, own.class.clone(), own.area(), own.heights().1));
            format!(
                "{} {:.6?} {:.6?}",
                building.rooms()[0].caption,
                subrooms.collect::<Vec<_>>(),
                doors.collect::<Vec<_>>()
            )
        };
        assert_eq!(describe(desk.building("b.xml")), describe(desk.building("a.xml")), "{is_one_room}");
    }
}

#[test]
fn wkt_goes_in_and_out_and_keeps_thin_walls_as_gaps() {
    let desk = Desk::with(
        "a.wkt",
        "MULTIPOLYGON (((0 0, 8 0, 8 4, 0 4, 0 0), (1 1, 2 1, 2 2, 1 2, 1 1)), ((9 0, 12 0, 12 1, 9 1, 9 0)))",
    );
    assert!(desk.succeed("import a.wkt -o a.xml").contains("marks no exit"));
    desk.succeed("import a.wkt -o a.xml --door 0,1,0,2 --project ini.xml --people 5");
    assert_eq!(facts(&desk.building("a.xml")), (2, 2, 0, 1, 34.0));
    assert!(desk.succeed("export a.xml -o two.wkt").contains("in 2 separate parts"));

    desk.write(
        "b.xml",
        Sketch::default()
            .rectangle([0.0, 0.0, 4.0, 4.0])
            .door([4.0, 1.0, 4.0, 2.0])
            .rectangle([4.0, 0.0, 8.0, 4.0])
            .to_xml(),
    );
    desk.succeed("export b.xml -o b.wkt");
    let floor = jps_geometry::Polygon::from_wkt(&desk.text("b.wkt")).unwrap();
    assert!(
        floor.len() == 1
            && (floor[0].area() - (32.0 - 3.0 * 0.02)).abs() < 1e-6
            && !floor[0].contains(Point::new(4.0, 3.0))
    );
}

/// A hall of 20 m × 10 m with an exit, and more.
fn hall(more: &str) -> String {
    rectangle("w", [0.0, 0.0, 20.0, 10.0]) + &path("doors", 0, &[[20.0, 4.0], [20.0, 6.0]]) + more
}

#[test]
fn lines_with_a_width_and_filled_areas_are_walls_in_which_nobody_walks() {
    let mitred = |y: f64| format!("11 5 21 {y} 13 1 23 0 74 2 41 0.5 41 0 75 0 74 2 41 -0.5 41 0 75 0 ");
    let corners =
        [[2, 2, 0], [6, 2, 0], [6, 2, 3], [2, 2, 3]].map(|[x, y, z]| format!("0 VERTEX 70 192 10 {x} 20 {y} 30 {z} "));
    for (wall, covered, [x, y]) in [
        ("0 LWPOLYLINE 8 w 43 1 10 2 20 2 10 8 20 2 10 8 20 6".to_owned(), 10.0, [8.4, 1.6]),
        ("0 LWPOLYLINE 8 w 10 2 20 2 40 0 41 2 10 8 20 2".into(), 6.0, [7.5, 2.8]),
        ("0 POLYLINE 8 w 40 1 41 1 0 VERTEX 10 5 20 0 0 VERTEX 10 5 20 6 0 SEQEND".into(), 6.0, [5.4, 3.0]),
        (format!("0 MLINE 8 w 71 1 {}{}", mitred(0.0), mitred(7.0)), 7.0, [5.4, 3.0]),
        ("0 SOLID 8 w 10 0 20 0 11 4 21 0 12 0 22 3 13 4 23 3".into(), 12.0, [2.0, 0.5]),
        ("0 3DFACE 8 w 10 2 20 2 11 6 21 2 31 0 12 6 22 2 32 3 13 2 23 2 33 3".into(), 0.0, [4.0, 2.0]),
        (
            format!("0 POLYLINE 8 w 70 64 {}0 VERTEX 70 128 71 1 72 2 73 -3 74 4 0 SEQEND", corners.concat()),
            0.0,
            [4.0, 2.0],
        ),
    ] {
        let (building, report) = import("", &hall(&wall));
        let is_blocked = !is_floor(&building, x, y) || building.subrooms()[0].clearance(Point::new(x, y), 1.0) < 1e-6;
        assert!(facts(&building) == (1, 1, 0, 1, 200.0 - covered) && is_blocked, "{wall}: {report}");
        assert!(!report.contains("warning"), "{wall}: {report}");
    }
    let ring = "0 LWPOLYLINE 8 w 70 1 43 0.4 10 0 20 0 10 20 20 0 10 20 20 10 10 0 20 10 ".to_owned();
    let (building, report) = import("", &(ring + &path("doors", 0, &[[20.0, 4.0], [20.0, 6.0]])));
    assert_eq!(facts(&building), (1, 1, 0, 1, 188.56), "19.6 × 9.6 and half the doorway: {report}");
}

#[test]
fn a_spline_through_fit_points_is_the_natural_cubic() {
    // Each half is y = 6 u − 2 u³ over 3 m, under which lie 7.5 m².
    let arch = "0 SPLINE 8 w 71 3 11 0 21 0 11 3 21 4 11 6 21 0 ".to_owned() + &path("w", 0, &[[0.0, 0.0], [6.0, 0.0]]);
    assert!((area(&import("", &arch).0) - 15.0).abs() < 0.06);
}

#[test]
fn a_block_shows_within_its_clip_and_unless_its_layer_is_frozen() {
    let blocks = format!(
        "0 BLOCK 2 two {}{} 0 ENDBLK",
        rectangle("w", [1.0, 1.0, 2.0, 3.0]),
        rectangle("W", [4.0, 1.0, 5.0, 5.0])
    );
    let undo_shift = "40 1 40 0 40 0 40 -10 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0 ".repeat(2);
    let more = format!(
        "0 SECTION 2 TABLES 0 LAYER 2 off 62 -7 0 LAYER 2 frozen 70 1 0 ENDSEC 0 SECTION 2 OBJECTS \
         0 DICTIONARY 5 A 3 ACAD_FILTER 360 B 0 DICTIONARY 5 B 3 SPATIAL 360 C \
         0 SPATIAL_FILTER 5 C 70 2 10 10 20 0 10 13 20 9 71 1 {undo_shift} 0 ENDSEC "
    );
    let more: String = more.split_whitespace().map(|word| format!("{word}\r\n")).collect();
    for (insert, flags, area) in
        [("8 w 360 A", "", 198.0), ("8 off", "", 194.0), ("8 frozen", "", 200.0), ("8 w", "--layer W=wall", 194.0)]
    {
        let plan = dxf(METRES, &blocks, &hall(&format!("0 INSERT {insert} 2 two 10 10 20 0")));
        let desk = Desk::with("a.dxf", more.clone() + &plan);
        let report = desk.succeed(&format!("import a.dxf -o geo.xml {flags}"));
        assert!(facts(&desk.building("geo.xml")).4 == area && !report.contains("W  "), "{insert}: {report}");
    }
}
