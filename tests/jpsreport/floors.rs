//! Geometries of simulators, many rooms and storeys, and areas that do not fit them.

use crate::scene::{FILES, METHOD_D, SHAPES, Scene, lattice, polygon, rectangle, trajectory};

const SERIES: &str = "rho_v_Voronoi_run.txt_id_1.csv";
const ALL_CELLS: &str = r#"<method_I enabled="true"/>"#;

fn door(id: u32, rooms: [i32; 2], x: f64, [from, to]: [f64; 2]) -> String {
    let [inside, beyond] = rooms;
    format!(
        r#"<transition id="{id}" room1_id="{inside}" subroom1_id="0" room2_id="{beyond}" subroom2_id="{}">
        <vertex px="{x}" py="{from}"/><vertex px="{x}" py="{to}"/></transition>"#,
        beyond.min(0)
    )
}

fn building(rooms: &[(String, f64)], doors: &[String]) -> String {
    let room = |(id, (walls, z)): (usize, &(String, f64))| {
        format!(r#"<room id="{id}"><subroom id="0" C_z="{z}">{walls}</subroom></room>"#)
    };
    format!(
        "<geometry><rooms>{}</rooms><transitions>{}</transitions></geometry>",
        rooms.iter().enumerate().map(room).collect::<String>(),
        doors.concat()
    )
}

#[test]
fn a_simulators_geometry_is_the_same_floor_as_a_closed_polygon() {
    let scene = Scene::corridor();
    scene.run(&[FILES, ALL_CELLS]);
    let closed = scene.column("IFD_global_run.txt.csv", "density_per_m2");
    let left =
        [polygon(&[(5.0, 2.0), (0.0, 2.0)]), polygon(&[(0.0, 0.0), (5.0, 0.0)]), polygon(&[(0.0, 0.0), (0.0, 2.0)])];
    let right = [polygon(&[(10.0, 0.0), (5.0, 0.0)]), polygon(&[(10.0, 2.0), (5.0, 2.0)])];
    let doors = [door(1, [0, 1], 5.0, [0.0, 2.0]), door(2, [1, -1], 10.0, [2.0, 0.0])];
    scene.write("geo.xml", &building(&[(left.concat(), 0.0), (right.concat(), 0.0)], &doors));
    scene.run(&[FILES, ALL_CELLS]);
    let open = scene.column("IFD_global_run.txt.csv", "density_per_m2");
    assert!(open.len() == closed.len() && open.iter().zip(closed).all(|(open, closed)| (open - closed).abs() < 2e-6));
}

#[test]
fn a_thin_wall_between_rooms_separates_cells_and_its_door_does_not() {
    let scene = Scene::corridor();
    let room = |far: f64| (polygon(&[(5.0, 0.5), (5.0, 2.0), (far, 2.0), (far, 0.0), (5.0, 0.0)]), 0.0);
    scene.write("geo.xml", &building(&[room(0.0), room(10.0)], &[door(1, [0, 1], 5.0, [0.0, 0.5])]));
    scene.write("run.txt", &trajectory(2, 20, |id, _| Some([2.0, 0.5 + f64::from(id), 0.0])));
    scene.run(&[FILES, ALL_CELLS]);
    assert_eq!(scene.column("IFD_global_run.txt.csv", "density_per_m2")[..2], [0.1, 0.2]);
}

#[test]
fn z_keeps_storeys_apart() {
    let scene = Scene::corridor();
    scene.write(
        "geo.xml",
        &building(&[(rectangle(0.0, 0.0, 10.0, 2.0), 0.0), (rectangle(0.0, 0.0, 10.0, 2.0), 3.0)], &[]),
    );
    let upstairs = lattice(1.0, 1.0).replace("\t1.7\n", "\t3\n");
    let upstairs: String = upstairs.lines().skip(3).map(|line| format!("1000{line}\n")).collect();
    scene.write("run.txt", &(lattice(0.5, 1.0) + &upstairs));

    let ran = scene.try_run(&[FILES, SHAPES, METHOD_D]);
    assert!(ran.code == 2 && ran.stderr.contains("zPos"), "{}", ran.stderr);
    scene.run(&[FILES, &SHAPES.replace(r#"<area_B id="1""#, r#"<area_B id="1" zPos="3""#), METHOD_D, ALL_CELLS]);
    scene.assert_all(SERIES, "density_per_m2", 2.0);
    assert_eq!(scene.column("IFD_global_run.txt_storey_0.csv", "id").len(), 80 * 301);
    scene.assert_all("IFD_global_run.txt_storey_1.csv", "z_m", 3.0);
}

#[test]
fn many_rows_outside_the_floor_get_one_warning_with_their_count() {
    let scene = Scene::corridor();
    let strays: String = (0..250).map(|frame| format!("9000\t{frame}\t5\t2.1\t1.7\n")).collect();
    scene.write("run.txt", &(lattice(0.5, 1.0) + &strays));
    let ran = scene.try_run(&[FILES, SHAPES, METHOD_D, r#"<check_tracks enabled="true"/>"#]);
    assert!(
        ran.code == 0 && ran.stderr.matches("warning").count() == 1 && ran.stderr.contains("250 of"),
        "{}",
        ran.stderr
    );
    scene.assert_all(SERIES, "density_per_m2", 4.0);
    assert_eq!(scene.column("outside_run.txt.csv", "id"), [9000.0; 250]);
}

#[test]
fn an_area_may_be_wound_either_way_or_be_in_centimetres() {
    let scene = Scene::corridor();
    let shapes = r#"<measurement_areas unit="cm"><area_B id="1"><vertex px="400" py="0"/><vertex px="400" py="200"/>
        <vertex px="600" py="200"/><vertex px="600" py="0"/><vertex px="400" py="0"/></area_B></measurement_areas>"#;
    scene.run(&[FILES, shapes, METHOD_D]);
    scene.assert_all(SERIES, "density_per_m2", 4.0);
}

#[test]
fn an_area_larger_than_the_floor_gets_a_warning() {
    let scene = Scene::corridor();
    let ran = scene.try_run(&[FILES, &SHAPES.replace(r#"y="2""#, r#"y="4""#), METHOD_D]);
    assert!(ran.code == 0 && ran.stderr.contains("50.0% of area 1 lies off the floor"), "{}", ran.stderr);
    scene.assert_all(SERIES, "density_per_m2", 2.0);
}

#[test]
fn several_areas_give_what_each_gives_alone() {
    let scene = Scene::corridor();
    let other = r#"<measurement_areas><area_B id="3"><vertex x="0" y="0"/><vertex x="1" y="0"/><vertex x="0" y="2"/></area_B></measurement_areas>"#;
    scene.run(&[FILES, other, &METHOD_D.replace(r#""1""#, r#""3""#)]);
    let alone = scene.output("rho_v_Voronoi_run.txt_id_3.csv");
    scene.run(&[FILES, SHAPES, other, &METHOD_D.replace("/>", r#"/><measurement_area id="3"/>"#)]);
    assert_eq!(scene.output("rho_v_Voronoi_run.txt_id_3.csv"), alone);
    scene.assert_all(SERIES, "density_per_m2", 4.0);
}

#[test]
fn without_a_geometry_only_the_methods_with_cells_fail() {
    let scene = Scene::corridor();
    let files = r#"<trajectories><file name="run.txt"/></trajectories>"#;
    scene.run(&[files, SHAPES, &METHOD_D.replace("_D", "_C")]);
    let ran = scene.try_run(&[files, SHAPES, METHOD_D]);
    assert!(ran.code == 2 && ran.stderr.contains("<geometry"), "{}", ran.stderr);
}

#[test]
fn an_outline_without_its_last_side_is_closed_with_a_notice() {
    let scene = Scene::corridor();
    scene.write("geo.xml", &building(&[(polygon(&[(0.0, 0.0), (10.0, 0.0), (10.0, 2.0), (0.0, 2.0)]), 0.0)], &[]));
    let ran = scene.try_run(&[FILES, SHAPES, METHOD_D]).succeeded();
    assert!(ran.stderr.contains("is taken as closed") && ran.stderr.contains("geo.xml:1:"), "{}", ran.stderr);
    scene.assert_all(SERIES, "density_per_m2", 4.0);
}

#[test]
fn a_faulty_geometry_stops_only_the_methods_that_need_it() {
    let scene = Scene::corridor();
    let two_walls = polygon(&[(0.0, 0.0), (10.0, 0.0)]) + &polygon(&[(0.0, 2.0), (10.0, 2.0)]);
    scene.write("geo.xml", &building(&[(two_walls, 0.0)], &[]));
    assert_eq!(scene.try_run(&[FILES, SHAPES, METHOD_D]).code, 2);
    let ran = scene.try_run(&[FILES, SHAPES, &METHOD_D.replace("_D", "_C")]).succeeded();
    assert!(ran.stderr.contains("the geometry is left out"), "{}", ran.stderr);
    scene.assert_all("rho_v_Classic_run.txt_id_1.csv", "density_per_m2", 4.0);
}

#[test]
fn the_geometry_may_be_well_known_text() {
    let scene = Scene::corridor();
    scene.write("floor.wkt", "POLYGON ((0 0, 10 0, 10 2, 0 2, 0 0), (1 0.5, 3 0.5, 3 1.5, 1 1.5, 1 0.5))\n");
    scene.write("run.txt", &trajectory(1, 20, |_, time| Some([5.0 + time, 1.0, 0.0])));
    scene.run(&[&FILES.replace("geo.xml", "floor.wkt"), ALL_CELLS]);
    scene.assert_all("IFD_global_run.txt.csv", "density_per_m2", 1.0 / 18.0);

    scene.write("floor.wkt", "POLYGON ((0 0, 10 0, 10");
    let ran = scene.try_run(&[&FILES.replace("geo.xml", "floor.wkt"), ALL_CELLS]);
    assert!(ran.code == 2 && ran.stderr.contains("floor.wkt"), "{}", ran.stderr);
}

#[test]
fn polygons_that_touch_or_overlap_are_one_floor_also_with_quotes_or_an_srid() {
    let scene = Scene::corridor();
    scene.write("run.txt", &trajectory(1, 20, |_, time| Some([4.0 + time, 1.0, 0.0])));
    for floor in [
        "MULTIPOLYGON (((0 0, 5 0, 5 2, 0 2, 0 0)), ((5 0, 10 0, 10 2, 5 2, 5 0)))",
        "POLYGON ((0 0, 8 0, 8 2, 0 2, 0 0))\nPOLYGON ((7 0, 10 0, 10 2, 7 2, 7 0))",
        "SRID=25832;POLYGON ((0 0, 10 0, 10 2, 0 2, 0 0))",
        "\"POLYGON ((0 0, 10 0, 10 2, 0 2, 0 0))\"",
    ] {
        scene.write("floor.wkt", floor);
        scene.run(&[&FILES.replace("geo.xml", "floor.wkt"), ALL_CELLS]);
        scene.assert_all("IFD_global_run.txt.csv", "density_per_m2", 1.0 / 20.0);
    }
}

#[test]
fn a_single_file_needs_no_floor() {
    let scene = Scene::corridor();
    scene.write("run.txt", &trajectory(30, 50, |id, time| Some([0.8 * f64::from(id) - 10.0 + 0.5 * time, 1.0, 0.0])));
    let files = r#"<trajectories><file name="run.txt"/></trajectories>"#;
    scene.run(&[files, SHAPES, &METHOD_D.replace("/>", r#" local_IFD="true"/><one_dimensional enabled="true"/>"#)]);
    scene.assert_all(SERIES, "density_per_m", 1.25);
    scene.assert_all("IndividualFDrun.txt_id_1.csv", "headway_m", 0.8);
}

#[test]
fn a_profile_has_the_values_of_the_floor_in_tiles_that_a_wall_cuts() {
    let scene = Scene::corridor();
    // Tiles of 0.8 m from the top: the third row is half floor.
    scene.run(&[FILES, r#"<mean_profiles enabled="true" grid_size="0.8"/>"#]);
    let in_the_middle = |column: &str| {
        let values = scene.column("mean_profile_Voronoi_run.txt.csv", column);
        [6, 32].map(|tile| (values[tile] * 1e4).round() / 1e4)
    };
    assert_eq!(["density_per_m2", "speed_m_s"].map(in_the_middle), [[4.0, 2.0], [1.0, 0.5]]);
    assert_eq!(in_the_middle("floor_m2"), [0.64, 0.32]);
    assert_eq!(["floor_density_per_m2", "floor_speed_m_s"].map(in_the_middle), [[4.0, 4.0], [1.0, 1.0]]);
}
