//! Rooms from lines, and edits of a geometry that exists.

use jps_editor::{Item, Kind, Workspace};
use jps_geometry::{Building, DoorId, DoorKind, Point, RoomId};

use crate::{Desk, corners, facts, item, line, walls};

/// Draws into a new file, and returns what is saved and what the checks say.
fn drawn(items: impl IntoIterator<Item = Item>) -> (Building, String) {
    let desk = Desk::new();
    let mut workspace = desk.open("geo.xml");
    workspace.add(items).unwrap();
    workspace.save(false).unwrap();
    (desk.building("geo.xml"), remarks(&workspace))
}

fn remarks(workspace: &Workspace) -> String {
    workspace.faults().map(|fault| format!("{} at {:?}\n", fault.message(), fault.position())).collect()
}

/// A room of 10 m × 6 m with an exit on the right, and more.
fn hall(more: impl IntoIterator<Item = Item>) -> impl Iterator<Item = Item> {
    walls([0.0, 0.0, 10.0, 6.0], 0.0).into_iter().chain([line(Kind::Door, [10.0, 2.0, 10.0, 3.0])]).chain(more)
}

#[test]
fn a_door_joins_rooms_and_a_crossing_subrooms() {
    let wall = line(Kind::Wall, [4.0, -1.0, 4.0, 5.995]);
    let (rooms, said) = drawn(hall([wall.clone(), line(Kind::Door, [4.0, 1.0, 4.0, 2.0])]));
    assert_eq!((facts(&rooms).0, facts(&rooms).2, facts(&rooms).3), (2, 1, 1));
    assert_eq!(said, "a wall ends here, and closes no room at Some([4.0, -1.0])\n");
    assert_eq!(facts(&drawn(hall([line(Kind::Crossing, [4.0, 0.0, 4.0, 6.0])])).0), (1, 2, 1, 1, 60.0));
    let (shut, said) = drawn(hall([wall]));
    assert!(shut.dead_ends().len() == 1 && said.contains("no doors lead from"), "{said}");
}

#[test]
fn what_stands_in_a_room_is_an_obstacle_until_it_has_a_door() {
    let (booth, door) = (walls([2.0, 2.0, 4.0, 4.0], 0.0), line(Kind::Door, [2.0, 2.5, 2.0, 3.5]));
    assert_eq!(facts(&drawn(hall(booth.clone())).0), (1, 1, 0, 1, 56.0));
    assert_eq!(facts(&drawn(hall(booth.clone()).chain([door.clone()])).0), (2, 2, 1, 1, 60.0));
    let yard = item(Kind::Outside, &[[3.0, 3.0]], 0.0, &[]);
    assert_eq!(facts(&drawn(hall(booth).chain([door, yard])).0), (1, 1, 0, 2, 56.0));
    let over_the_wall = item(Kind::Obstacle, &corners([-1.0, -1.0, 1.0, 2.0]), 0.0, &[]);
    assert_eq!(facts(&drawn(hall([over_the_wall])).0).4, 58.0);
}

#[test]
fn a_door_in_the_wrong_place_is_shown_there_and_is_no_exit() {
    for (door, said) in [
        (vec![line(Kind::Door, [3.0, 3.0, 4.0, 3.0])], "on no wall of a room at Some([3.5, 3.0])"),
        (
            walls([-0.2, 0.0, 0.0, 6.0], 0.0).into_iter().chain([line(Kind::Door, [0.0, 2.0, 0.0, 3.0])]).collect(),
            "double wall",
        ),
    ] {
        let (building, remarks) = drawn(hall(door));
        assert!(facts(&building) == (1, 1, 0, 1, 60.0) && remarks.contains(said), "{remarks}");
    }
}

#[test]
fn a_stair_joins_two_storeys_and_is_cut_out_of_both() {
    let points = vec![[2.0, 4.0, 0.0], [2.0, 5.0, 0.0], [7.0, 5.0, 3.0], [7.0, 4.0, 3.0]];
    let stair = Item { kind: Kind::Stair, points, attributes: Default::default() };
    let (building, said) = drawn(hall(walls([0.0, 0.0, 10.0, 6.0], 3.0)).chain([stair.clone()]));
    assert_eq!((facts(&building), building.storeys().len(), said.as_str()), ((3, 3, 2, 1, 115.0), 2, ""));
    let flight = building.subrooms().iter().find(|subroom| subroom.class == "stair").unwrap();
    assert!((flight.plane.height(Point::new(4.5, 4.5)) - 1.5).abs() < 1e-6 && building.warnings().is_empty());
    assert_eq!(flight.up_and_down, Some((Point::new(7.0, 4.5), Point::new(2.0, 4.5))));
    assert!(drawn(hall([stair])).1.contains("meets no floor"));
}

const TWO_ROOMS: &str = r#"<geometry version="0.8" author="me"><!-- by hand --><rooms>
  <room id="7" caption="foyer"><subroom id="3" class="corridor" mood="calm"><notes>tiles</notes><polygon caption="wall">
    <vertex px="0" py="0"/><vertex px="4" py="0"/><vertex px="4" py="6"/><vertex px="0" py="6"/><vertex px="0" py="0"/>
  </polygon></subroom></room>
  <room id="2" caption="hall"><subroom id="0"><polygon caption="brick">
    <vertex px="4" py="0"/><vertex px="10.0" py="0"/><vertex px="10" py="6"/><vertex px="4" py="6"/><vertex px="4" py="0"/>
  </polygon></subroom></room></rooms>
  <transitions>
    <transition id="40" caption="inner" room1_id="2" subroom1_id="0" room2_id="7" subroom2_id="3"><vertex px="4" py="1"/><vertex px="4" py="2"/></transition>
    <transition id="41" caption="main" type="emergency" room1_id="7" subroom1_id="3" room2_id="-1" subroom2_id="-1"><vertex px="0" py="1"/><vertex px="0" py="2"/></transition>
  </transitions><undefined><sketch/></undefined></geometry>"#;

#[test]
fn an_edit_keeps_ids_captions_unknown_elements_and_the_rooms_that_it_does_not_touch() {
    let desk = Desk::with("geo.xml", TWO_ROOMS);
    let mut workspace = desk.open("geo.xml");
    workspace.add([line(Kind::Wall, [0.0, 5.0, 4.0, 5.0]), line(Kind::Door, [1.0, 5.0, 2.0, 5.0])]).unwrap();
    workspace.save(false).unwrap();
    let (building, text) = (desk.building("geo.xml"), desk.text("geo.xml"));
    assert_eq!(facts(&building), (3, 3, 2, 1, 60.0));
    let foyer = &building[building.room(RoomId(7)).unwrap().subrooms[0]];
    assert_eq!((foyer.id.0, foyer.area(), foyer.class.as_str()), (3, 20.0, "corridor"));
    assert_eq!(building.doors().iter().map(|door| door.id.0).collect::<Vec<_>>(), [40, 41, 42]);
    let kept = [
        "author=",
        "by hand",
        "mood=",
        "<notes>",
        "\"brick\"",
        "px=\"10.0\"",
        "\"emergency\"",
        "<sketch/>",
        "\"foyer\"",
        "\"main\"",
    ];
    assert_eq!(kept.into_iter().find(|part| !text.contains(part)), None, "{text}");
}

#[test]
fn deleting_merges_rooms_and_a_room_behind_an_exit_makes_it_a_door() {
    let desk = Desk::with("geo.xml", TWO_ROOMS);
    let mut workspace = desk.open("geo.xml");
    workspace.add(walls([-3.0, 0.0, 0.0, 3.0], 0.0)).unwrap();
    workspace.save(false).unwrap();
    let building = desk.building("geo.xml");
    assert_eq!(facts(&building), (3, 3, 2, 0, 69.0));
    assert_eq!(building[building.transition(DoorId(41)).unwrap()].caption, "main");

    let between = |kind| workspace.drawing().of(kind).filter(|(_, item)| item.points.iter().all(|at| at[0] == 4.0));
    workspace.edit(between(Kind::Wall).chain(between(Kind::Door)).map(|(key, _)| (key, None)).collect()).unwrap();
    workspace.save(false).unwrap();
    assert_eq!(facts(&desk.building("geo.xml")), (2, 2, 1, 0, 69.0));
}

#[test]
fn a_room_that_is_saved_open_gets_its_ids_back() {
    let desk = Desk::with("geo.xml", TWO_ROOMS);
    let mut workspace = desk.open("geo.xml");
    let (key, wall) =
        workspace.drawing().of(Kind::Wall).find(|(_, wall)| wall.points.iter().all(|at| at[0] == 10.0)).unwrap();
    let wall = wall.clone();
    workspace.edit(vec![(key, None)]).unwrap();
    workspace.save(false).unwrap();
    assert!(desk.building("geo.xml").room(RoomId(2)).is_none());
    let mut workspace = desk.open("geo.xml");
    workspace.add([wall]).unwrap();
    workspace.save(false).unwrap();
    let building = desk.building("geo.xml");
    assert_eq!((facts(&building), building.room(RoomId(2)).unwrap().caption.as_str()), ((2, 2, 1, 1, 60.0), "hall"));
}

#[test]
fn a_geometry_with_a_gap_opens_and_can_be_mended() {
    let desk = Desk::with(
        "geo.xml",
        TWO_ROOMS.replacen(
            r#"<vertex px="10" py="6"/>"#,
            r#"<vertex px="10" py="5"/></polygon><polygon><vertex px="10" py="6"/>"#,
            1,
        ),
    );
    let mut workspace = desk.open("geo.xml");
    assert!(remarks(&workspace).contains("closes no room at Some([10.0, 5.0])"));
    workspace.add([line(Kind::Crossing, [10.0, 5.0, 10.0, 6.0])]).unwrap();
    workspace.save(false).unwrap();
    let building = desk.building("geo.xml");
    assert_eq!((facts(&building), building.room(RoomId(2)).unwrap().caption.as_str()), ((2, 2, 1, 2, 60.0), "hall"));
    assert!(building.doors().iter().all(|door| door.kind == DoorKind::Transition));
}

#[test]
fn what_is_part_of_no_room_is_saved_too() {
    let desk = Desk::new();
    let loose = [
        line(Kind::Wall, [20.0, 0.0, 25.0, 0.1 + 0.2]),
        item(Kind::Door, &[[3.0, 3.0], [4.0, 3.0]], 0.0, &[("caption", "a --> <b>")]),
    ];
    for more in [Vec::new(), hall([]).collect()] {
        let mut workspace = desk.open("geo.xml");
        workspace.add(if more.is_empty() { loose.to_vec() } else { more }).unwrap();
        workspace.save(false).unwrap();
        let again = desk.open("geo.xml");
        assert!(loose.iter().all(|item| again.drawing().of(item.kind).filter(|(_, own)| *own == item).count() == 1));
    }
    assert!(desk.building("geo.xml").warnings().is_empty());
}

#[test]
fn a_file_that_changed_on_disk_is_not_replaced_unasked() {
    let desk = Desk::with("geo.xml", TWO_ROOMS);
    let mut workspace = desk.open("geo.xml");
    assert!(workspace.save(false).unwrap().is_empty() && desk.text("geo.xml") == TWO_ROOMS);
    workspace.add([line(Kind::Wall, [1.0, 3.0, 2.0, 3.0])]).unwrap();
    desk.write("geo.xml", "theirs");
    assert!(workspace.save(false).unwrap() == [desk.path("geo.xml")] && desk.text("geo.xml") == "theirs");
    workspace.save(true).unwrap();
    assert_eq!((facts(&desk.building("geo.xml")).4, desk.path("").read_dir().unwrap().count()), (60.0, 1));
}

#[test]
fn random_lines_always_give_a_geometry_that_reads_and_does_not_overlap() {
    let mut state = 1u64;
    let mut random = move |count: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 33) % count) as f64
    };
    for round in 0..300 {
        let mut items: Vec<Item> = hall([]).collect();
        for _ in 0..8 {
            let kind = [Kind::Wall, Kind::Wall, Kind::Door, Kind::Crossing][random(4) as usize];
            let (x, y, noise) = (random(11), random(7), random(7) / 1000.0);
            items.push(line(
                kind,
                [[x, y, x + noise, random(7)], [x, y, random(11), y - noise], [x, y, random(11), random(7)]][round % 3],
            ));
        }
        let (building, said) = drawn(items);
        let inside = building.subrooms().iter().filter(|subroom| subroom.contains(Point::new(9.99, 2.5013))).count();
        assert!(
            facts(&building).4 <= 60.1 && inside <= 1 && (round % 3 == 2 || facts(&building).4 > 30.0),
            "{round}: {said}"
        );
    }
}
