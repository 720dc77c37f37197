//! Buildings that are made in code.

use jps_geometry::{Building, BuildingBuilder, DoorBuilder, DoorId, DoorKind, Escalator, Point, Polygon};
use jps_geometry::{MAX_VERTICES, RoomBuilder, RoomId, Sketch, SubroomBuilder, SubroomId};

/// The east wall of the hall has room for this door.
const EAST: [[f64; 2]; 2] = [[10., 2.], [10., 4.]];
const WEST: [[f64; 2]; 2] = [[0., 2.], [0., 4.]];

fn hall() -> SubroomBuilder {
    SubroomBuilder::rectangle([0., 0.], [10., 6.])
}

/// It lies east of the hall.
fn annex() -> SubroomBuilder {
    SubroomBuilder::rectangle([10., 0.], [14., 6.])
}

fn square(left: f64, bottom: f64, size: f64) -> [[f64; 2]; 4] {
    [[left, bottom], [left + size, bottom], [left + size, bottom + size], [left, bottom + size]]
}

fn only(room: impl Into<RoomBuilder>) -> BuildingBuilder {
    Building::builder().room(room)
}

fn two_storeys() -> BuildingBuilder {
    only(hall()).room(annex()).room(hall().at_height(3.)).room(annex().at_height(3.))
}

/// For each door, the places of the subroom inside and of the one beyond.
fn sides(builder: BuildingBuilder) -> Vec<(u32, Option<u32>)> {
    let building = builder.build().unwrap();
    building.doors().iter().map(|door| (door.inside.0, door.beyond.map(|beyond| beyond.0))).collect()
}

/// A little of everything.
fn station() -> Building {
    let concourse = RoomBuilder::new()
        .caption(" <Tür> & \"hall\"\n2 ")
        .subroom(hall().hole(square(2., 2., 2.)).obstacle(square(6., -1., 2.)).obstacle([[8., 6.], [8., 4.]]))
        .subroom(annex().corridor().caption("annex"));
    let escalator = SubroomBuilder::rectangle([14., 1.], [20., 2.]);
    let platform = RoomBuilder::new()
        .id(RoomId(0))
        .subroom(SubroomBuilder::rectangle([20., 0.], [24., 6.]).at_height(3.))
        .subroom(SubroomBuilder::rectangle([24., 0.], [28., 6.]).at_height(3.).id(SubroomId(0)));
    Building::builder()
        .caption("station")
        .exit(DoorBuilder::new([28., 1.], [28., 2.]).caption("train"))
        .crossing([[24., 0.], [24., 6.]])
        .crossing(DoorBuilder::from(EAST).caption("arch"))
        .door(DoorBuilder::new([14., 1.], [14., 2.]).id(DoorId(0)))
        .door([[20., 1.], [20., 2.]])
        .door([[2., 2.5], [2., 3.5]])
        .door(WEST)
        .room(concourse)
        .room(escalator.escalator([14., 1., 0.], [20., 1., 3.], Escalator::Up(0.5)))
        .room(platform)
        .room(SubroomBuilder::polygon(square(2., 2., 2.)))
        .room(RoomBuilder::new().outside().subroom(SubroomBuilder::rectangle([0., 0.], [-5., 6.])))
        .build()
        .unwrap()
}

#[test]
fn parts_get_the_lowest_free_ids_and_doors_find_their_subrooms() {
    let building = station();
    let ids: Vec<_> = building.subrooms().iter().map(|subroom| (subroom.room.0, subroom.id.0)).collect();
    assert_eq!(ids, [(1, 0), (1, 1), (2, 0), (0, 1), (0, 0), (3, 0), (4, 0)]);
    let doors = building.doors().iter();
    let doors: Vec<_> = doors.map(|door| (door.to_string(), door.inside.0, door.beyond.map(|side| side.0))).collect();
    let expected = [
        ("crossing 0", 0, Some(1)),
        ("crossing 0", 3, Some(4)),
        ("transition 1", 4, None),
        ("transition 0", 1, Some(2)),
        ("transition 2", 2, Some(3)),
        ("transition 3", 0, Some(5)),
        ("transition 4", 0, Some(6)),
    ];
    assert_eq!(doors, expected.map(|(name, inside, beyond)| (name.to_owned(), inside, beyond)));
    assert_eq!(building.rooms().iter().position(|room| room.is_outside()), Some(4));
    assert_eq!(building.subrooms()[1].class, "floor");
    assert!((building.subrooms()[0].area() - 54.0).abs() < 1e-6);
    assert_eq!(building.storeys().iter().map(|storey| storey.height).collect::<Vec<_>>(), [0., 3.]);
    assert!(building.warnings().is_empty() && building.dead_ends().is_empty());
}

/// All that a building holds, but not at which corner its rings start.
fn contents(building: &Building) -> String {
    let mut text = format!("{:?}", (building.caption(), building.rooms(), building.doors(), building.storeys()));
    for subroom in building.subrooms() {
        let mut edges: Vec<String> = subroom.edges().iter().map(|edge| format!("{edge:?}")).collect();
        edges.sort();
        let names = (subroom.room, subroom.id, &subroom.caption, &subroom.class);
        text += &format!("\n{:?}", (names, subroom.plane, subroom.up_and_down, subroom.speed, subroom.area(), edges));
    }
    text
}

#[test]
fn the_file_of_a_built_building_reads_back_as_the_same_building() {
    let ring_corridor = only(hall().hole([[1., 1.], [9., 1.], [9., 5.], [1., 5.]])).build().unwrap();
    for building in [station(), ring_corridor] {
        let copy = Building::parse(&building.to_xml(), "copy.xml").unwrap();
        assert_eq!(contents(&copy), contents(&building));
        assert!(copy.warnings().is_empty());
    }
}

#[test]
fn a_slope_gets_the_class_and_the_plane_of_a_file() {
    let (foot, head) = ([2., 1., 1.], [10., 1., 5.]);
    for (slope, class, speed) in [
        (hall().stair(foot, head), "stair", 0.),
        (hall().ramp(foot, head), "ramp", 0.),
        (hall().escalator(foot, head, Escalator::Up(0.5)), "escalator_up", 0.5),
        (hall().escalator(foot, head, Escalator::Down(0.6)), "escalator_down", 0.6),
        (hall().escalator(foot, head, Escalator::BothWays), "escalator", 0.),
        (hall().escalator(foot, head, Escalator::Idle), "idle_escalator", 0.),
    ] {
        let building = only(slope.at_height(3.)).build().unwrap();
        let subroom = &building.subrooms()[0];
        assert_eq!((subroom.class.as_str(), subroom.speed), (class, speed));
        assert_eq!([subroom.plane.a, subroom.plane.b, subroom.plane.c], [0.5, 0., 3.]);
        assert_eq!(subroom.up_and_down, Some((Point::new(10., 1.), Point::new(2., 1.))));
    }
}

#[test]
fn a_height_or_a_name_chooses_the_storey_of_a_door() {
    let door = || DoorBuilder::from(EAST);
    let exit = || DoorBuilder::from(WEST);
    assert_eq!(sides(two_storeys().door(door().at_height(3.)).exit(exit().at_height(0.))), [(2, Some(3)), (0, None)]);
    let named = two_storeys().door(door().beside(RoomId(1))).exit(exit().beside_subroom(RoomId(2), SubroomId(0)));
    assert_eq!(sides(named), [(1, Some(0)), (2, None)]);
    // Only the ground floor has something on both sides.
    assert_eq!(sides(only(hall().at_height(3.)).room(hall()).room(annex()).door(EAST)), [(1, Some(2))]);
}

#[test]
fn a_door_between_two_named_storeys_gets_a_warning() {
    let building = two_storeys().door(DoorBuilder::from(EAST).beside(RoomId(0)).beside(RoomId(3))).build().unwrap();
    assert_eq!(building.warnings()[0].message(), "transition 0 joins floors at the heights 0.00 m and 3.00 m");
}

#[test]
fn a_door_may_span_corners_in_a_line_and_lie_a_little_off_its_wall() {
    let clockwise = SubroomBuilder::polygon([[0., 0.], [0., 6.], [10., 6.], [10., 3.], [10., 0.], [0., 0.]]);
    let building = only(clockwise).room(annex()).door([[10.02, 2.], [10.02, 4.]]).build().unwrap();
    let door = &building.doors()[0];
    assert_eq!((door.kind, door.is_exit()), (DoorKind::Transition, false));
    assert!(door.line.side(Point::new(5., 3.)) > 0.0);
}

#[test]
fn the_floor_round_a_large_hole_is_not_mistaken_for_the_hole() {
    let floor = Polygon::from_wkt("POLYGON ((0 0, 10 0, 10 6, 0 6), (1 1, 9 1, 9 5, 1 5))").unwrap().remove(0);
    for builder in [only(floor.clone()), only(floor).exit(WEST)] {
        let building = builder.build().unwrap();
        assert_eq!(building.subrooms()[0].area(), 28.0);
        assert!(!building.subrooms()[0].contains(Point::new(5., 3.)));
    }
}

#[test]
fn each_mistake_is_a_fault_that_names_it() {
    let polygon = |corners: &[[f64; 2]]| only(SubroomBuilder::polygon(corners.iter().copied()));
    let pair = || only(hall()).room(annex());
    let room = || RoomBuilder::from(hall());
    let east = || DoorBuilder::from(EAST);
    let (foot, head) = ([0., 0., 0.], [10., 0., 3.]);
    let courtyard = hall().hole([[1., 1.], [9., 1.], [9., 5.], [1., 5.]]);
    let circle = (0..MAX_VERTICES).map(|i| <[f64; 2]>::from((i as f64).sin_cos()));
    let cases = [
        (Building::builder(), "the building has no room"),
        (only(RoomBuilder::new()), "room 0 has no subroom"),
        (polygon(&[]), "fewer than three corners"),
        (polygon(&[[0., 0.], [1., 0.], [0., 0.]]), "fewer than three corners"),
        (polygon(&[[0., 0.], [1., 0.], [2., 0.]]), "has no floor"),
        (polygon(&[[0., 0.], [1., f64::NAN], [0., 1.]]), "has the point (1.0, NaN)"),
        (polygon(&[[0., 0.], [1e300, 0.], [0., 1.]]), "has the point (1e300, 0.0)"),
        (polygon(&[[0., 0.], [2., 2.], [2., 0.], [0., 2.]]), "crosses itself at (1, 1)"),
        (polygon(&[[0., 0.], [1., 1.], [4., 4.], [4., -2.], [1., 1.], [0., 2.]]), "not one piece of floor"),
        (only(SubroomBuilder::polygon(circle)), "more than 1000000 vertices"),
        (only(hall().hole(square(9., 1., 2.))), "crosses its outline"),
        (only(hall().hole(square(1., 1., 2.)).hole(square(2., 2., 2.))), "another hole"),
        (only(hall().hole(square(20., 1., 2.))), "not one piece of floor"),
        (only(hall().hole(square(1., 1., 4.)).hole(square(2., 2., 1.))), "not one piece of floor"),
        (only(hall().hole(square(-5., -5., 20.))), "has no floor"),
        (only(courtyard).exit([[1., 2.], [1., 3.]]), "on a hole that is larger than its floor"),
        (only(hall().obstacle([[1., 1.]])), "fewer than two corners"),
        (only(hall().obstacle([[1., 1.], [f64::INFINITY, 1.]])), "an obstacle of subroom 0 of room 0 has the point"),
        (only(hall().obstacle([[5., 0.], [5., 6.]])).exit(WEST), "30.00 m² and not 60.00 m²"),
        (only(hall().at_height(f64::NAN)), "the height of subroom 0 of room 0 is NaN"),
        (only(hall().stair(foot, [0., 0., 3.])), "at the same place in the plan"),
        (only(hall().stair(head, foot)), "lower than its foot"),
        (only(hall().ramp(foot, [1., 0., f64::NAN])), "a coordinate of the head"),
        (only(hall().ramp(foot, [0.01, 0., 9e7])), "the rise along x"),
        (only(hall().escalator(foot, head, Escalator::Up(-1.))), "must be from 0 to 10"),
        (only(room().id(RoomId(2))).room(room().id(RoomId(2))), "two rooms with the id 2"),
        (only(room().id(RoomId(-1))), "room -1 has a negative id"),
        (only(room().subroom(annex().id(SubroomId(1))).subroom(hall().id(SubroomId(1)))), "two subrooms with the id 1"),
        (only(room().caption("a\0b")), "control character"),
        (only(room().caption("outside")), "does not count as outside"),
        (only(room().outside().caption("yard")), "cannot be captioned \"yard\""),
        (pair().door(east().id(DoorId(4))).exit(DoorBuilder::from(WEST).id(DoorId(4))), "transition 4 is used twice"),
        (pair().door([[10., 2.], [10., 2.]]), "has no width"),
        (pair().door([[10., 2.], [f64::NAN, 2.]]), "has the point (NaN, 2.0)"),
        (pair().door(east().at_height(f64::NAN)), "is NaN"),
        (pair().door([[5., 2.], [5., 4.]]), "the door from (5, 2) to (5, 4) is on no wall"),
        (pair().door([[10., 5.], [10., 7.]]), "is on no wall"),
        (pair().exit([[0., 1.], [1., 0.]]), "is on no wall"),
        (pair().door(WEST), "does not join two floors"),
        (only(hall()).room(annex().at_height(1.)).door(EAST), "does not join two floors"),
        (pair().exit(EAST), "has floor on both sides"),
        (pair().crossing(EAST), "joins the rooms 0 and 1"),
        (pair().door(EAST).door([[10., 5.], [10., 3.]]), "overlaps the door from (10, 2) to (10, 4)"),
        (pair().door(east().at_height(2.)), "the floors there are at 0.00 m"),
        (pair().door(east().beside(RoomId(9))), "is not on a wall of room 9"),
        (pair().exit(east().beside(RoomId(0)).beside(RoomId(1))), "names 2 sides"),
        (two_storeys().door(EAST), "fits more than one place"),
        (two_storeys().exit(WEST), "fits more than one place"),
    ];
    for (builder, expected) in cases {
        let Err(faults) = builder.build() else { panic!("no fault says: {expected}") };
        assert!(faults[0].message().contains(expected), "{faults}\ndoes not say: {expected}");
        assert!(faults.len() == 1 && faults[0].remedy().is_some(), "{faults}");
    }
}

#[test]
fn a_sketch_builds_bit_for_bit_what_its_file_reads_as() {
    let flat = Sketch::default().rectangle([0., 0., 10., 6.]).block([2., 2., 3., 3.]).block([4., -1., 5., 1.]);
    let flat = flat.door([0., 1., 0., 2.3]).door([10., 2., 10., 4.]);
    let flat = flat.room(&[[10., 0.], [10., 6.], [14., 6.], [14., 0.]]).of_class("floor").door([14., 1., 14., 3.]);
    let stair =
        flat.clone().rectangle([14., 1., 21., 3.]).rising([14., 2., 0.], [21., 2., 3.]).door([21., 1., 21., 3.]);
    let stair = stair.rectangle([21., 0., 24., 6.]).at_height(3.);
    let mirrored = flat.mapped(|at| Point::new(5e5 + 0.6 * at.x + 0.8 * at.y, 0.8 * at.x - 0.6 * at.y));
    for sketch in [stair.clone(), stair.as_one_room(), mirrored] {
        let read = Building::parse(&sketch.to_xml(), "sketch.xml").unwrap();
        assert_eq!(format!("{:?}", sketch.build().unwrap()), format!("{read:?}"));
    }
    assert!(Sketch::default().door([0., 0., 1., 0.]).build().is_err());
}

#[test]
fn doors_find_their_rooms_in_a_turned_grid_of_many_storeys_far_from_the_origin() {
    const SIZE: u32 = 6;
    for turn in (0..20).map(|step| 0.37 * f64::from(step)) {
        let (sin, cos) = turn.sin_cos();
        let at = |x: f64, y: f64| [3.5e5 + 4.0 * (x * cos - y * sin), 5.6e6 + 4.0 * (x * sin + y * cos)];
        let mut builder = Building::builder();
        let mut expected = Vec::new();
        for room in 0..3 * SIZE * SIZE {
            let (column, row, storey) = (room % SIZE, room / SIZE % SIZE, room / (SIZE * SIZE));
            let (x, y, height) = (f64::from(column), f64::from(row), 3.0 * f64::from(storey));
            let corners = square(x, y, 1.0).map(|[x, y]| at(x, y));
            builder = builder.room(SubroomBuilder::polygon(corners).at_height(height));
            let west = DoorBuilder::new(at(x, y), at(x, y + 0.3)).at_height(height);
            if column == 0 {
                builder = builder.exit(west);
                expected.push((room, None));
            } else {
                builder = builder.door(west);
                expected.push((room - 1, Some(room)));
            }
        }
        let building = builder.clone().build().unwrap();
        assert_eq!(sides(builder), expected, "turned by {turn}");
        assert!(building.dead_ends().is_empty());
        assert_eq!(contents(&Building::parse(&building.to_xml(), "copy.xml").unwrap()), contents(&building));
    }
}
