//! Geometry files as people draw them.

use jps_geometry::{Building, Faults, Paths, Point, Segment, SubroomIndex};

fn polygon(points: &[(f64, f64)]) -> String {
    let vertices: String = points.iter().map(|(x, y)| format!("<vertex px='{x}' py='{y}'/>")).collect();
    format!("<polygon>{vertices}</polygon>")
}

fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> String {
    polygon(&[(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)])
}

fn obstacle(x0: f64, y0: f64, x1: f64, y1: f64) -> String {
    format!("<obstacle>{}</obstacle>", rectangle(x0, y0, x1, y1))
}

/// One subroom, with an exit from (10, 2) to (10, 3).
fn room(content: &[String]) -> Result<Building, Faults> {
    let exit =
        "<transition id='1' room1_id='0' subroom1_id='0'><vertex px='10' py='2'/><vertex px='10' py='3'/></transition>";
    let rooms = format!("<rooms><room id='0'><subroom id='0'>{}</subroom></room></rooms>", content.concat());
    Building::parse(&format!("<geometry>{rooms}<transitions>{exit}</transitions></geometry>"), "geo.xml")
}

fn way_to_exit(building: &Building, x: f64, y: f64) -> Option<f64> {
    let subroom = &building.subrooms()[0];
    let (paths, target) = (Paths::new(subroom), Point::new(9.999, 2.5));
    paths.way(subroom, &paths.field(subroom, Segment::new(target, target)), Point::new(x, y)).map(|way| way.length)
}

#[test]
fn walls_close_in_any_order_and_direction_with_small_gaps() {
    let walls = [
        polygon(&[(0., 5.), (10., 5.), (10., 3.02)]),
        polygon(&[(10., 2.), (10., 0.), (0., 0.)]),
        polygon(&[(0., 4.98), (0., -0.01)]),
    ];
    let building = room(&walls).unwrap();
    assert!((building.subrooms()[0].area() - 50.0).abs() < 0.01);
    assert!(building.doors()[0].line.side(Point::new(5.0, 2.0)) > 0.0);
}

#[test]
fn a_door_drawn_on_top_of_a_wall_is_open() {
    for x in [10.0, 10.02, 9.98] {
        let building = room(&[rectangle(0., 0., x, 5.)]).unwrap();
        let through = Segment::new(Point::new(9.0, 2.5), Point::new(11.0, 2.5));
        assert!(building.subrooms()[0].walls().all(|wall| through.crossing(&wall).is_none()));
    }
}

#[test]
fn a_curved_wall_in_pieces_under_3_cm_closes() {
    let arc = |i: i32| (f64::from(i) / 1000.0 * std::f64::consts::PI).sin_cos();
    let mut walls: Vec<String> =
        (0..1000).map(|i| polygon(&[arc(i), arc(i + 1)].map(|(s, c)| (-2.5 * s, 2.5 + 2.5 * c)))).collect();
    walls.push(polygon(&[(0., 5.), (10., 5.), (10., 0.), (0., 0.)]));
    assert!((room(&walls).unwrap().subrooms()[0].area() - 59.817).abs() < 0.001);
}

#[test]
fn a_gap_in_the_outer_wall_is_named_with_its_coordinates() {
    let walls = [polygon(&[(0., 1.), (0., 5.), (10., 5.), (10., 0.), (0., 0.), (0., 0.5)]), rectangle(4., 2., 5., 3.)];
    let faults = room(&walls).unwrap_err();
    assert!(faults[0].message().contains("gap of 0.50 m from (0, 1) to (0, 0.5)"), "{faults}");
}

#[test]
fn the_floor_is_what_obstacles_leave_when_they_cross_walls_and_each_other() {
    let building = room(&[rectangle(0., 0., 10., 5.), obstacle(2., -1., 4., 2.), obstacle(3., 1., 5., 3.)]).unwrap();
    let subroom = &building.subrooms()[0];
    assert!((subroom.area() - 43.0).abs() < 1e-5);
    assert!(!subroom.contains(Point::new(3.5, 1.5)) && subroom.contains(Point::new(4.5, 0.5)));
}

#[test]
fn the_shortest_path_bends_round_a_thin_wall() {
    let building = room(&[rectangle(0., 0., 10., 5.), polygon(&[(6., 0.), (6., 4.)])]).unwrap();
    let exact = 5.0 + f64::hypot(4.0, 1.5);
    assert!((way_to_exit(&building, 2.0, 1.0).unwrap() - exact).abs() < 0.05);
}

#[test]
fn paths_avoid_gaps_under_40_cm() {
    let plan =
        |top| room(&[rectangle(0., 0., 10., 5.), obstacle(5., 0., 6., 2.35), obstacle(5., 2.65, 6., top)]).unwrap();
    assert!(way_to_exit(&plan(4.5), 1.0, 2.5).unwrap() > 9.8);
    assert_eq!(way_to_exit(&plan(4.7), 1.0, 2.5), None);
}

#[test]
fn a_slope_belongs_to_the_storey_that_it_rises_from_and_sight_follows_doors() {
    let subroom = |id, plane, x0, x1| format!("<subroom id='{id}' {plane}>{}</subroom>", rectangle(x0, 0., x1, 2.));
    let crossing = |id, x| {
        format!(
            "<crossing id='{id}' subroom1_id='{id}' subroom2_id='{}'><vertex px='{x}' py='0'/><vertex px='{x}' py='1'/></crossing>",
            id + 1
        )
    };
    let subrooms = [
        subroom(0, "", 0., 4.),
        subroom(1, "A_x='0.5' C_z='-2'", 4., 10.),
        subroom(2, "C='3'", 10., 14.),
        subroom(3, "C_z='3.4'", 0., 4.),
    ];
    let xml = format!(
        "<geometry><rooms><room id='0'>{}<crossings>{}{}</crossings></room></rooms></geometry>",
        subrooms.concat(),
        crossing(0, 4),
        crossing(1, 10)
    );
    let building = Building::parse(&Building::parse(&xml, "geo.xml").unwrap().to_xml(), "copy.xml").unwrap();
    assert_eq!(building.subrooms().iter().map(|subroom| subroom.storey).collect::<Vec<_>>(), [0, 0, 1, 1]);
    assert_eq!(building.locate(Point::new(1.0, 1.0), 3.0), Some(SubroomIndex(3)));
    let along = |y| building.follow(SubroomIndex(0), &Segment::new(Point::new(1.0, y), Point::new(12.0, y)), |_| true);
    assert_eq!([along(0.5), along(1.5)], [Some(SubroomIndex(2)), None]);
}
