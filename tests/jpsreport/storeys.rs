//! What a storey is, and measuring on stairs and between storeys.

use jps_geometry::{Building, Sketch};

use crate::common::{Desk, JPSCORE};
use crate::scene::{FILES, METHOD_D, SHAPES, Scene, lattice, moved, trajectory};
use crate::stairs::{dog_leg, standing_in};

const METHODS: &str = r#"<method_A enabled="true"><measurement_area id="2"/></method_A>
    <method_B enabled="true"><measurement_area id="1"/></method_B>
    <method_C enabled="true"><measurement_area id="1"/></method_C>
    <method_D enabled="true"><measurement_area id="1"/></method_D>
    <method_H enabled="true"><measurement_area id="1"/></method_H>"#;
const ALL_CELLS: &str = r#"<method_I enabled="true"/>"#;

fn storeys_of(plan: &Sketch) -> usize {
    let said = Desk::with("geo.xml", plan.to_xml()).run(JPSCORE, "check geo.xml").succeeded().stdout;
    said.split_once("fine: ").unwrap().1.split(' ').next().unwrap().parse().unwrap()
}

/// A dog-leg of 4.4 m a storey, which stands in a lobby that runs on under it. The top floor has this length.
fn stair_in_lobby(storeys: u32, top: f64) -> Sketch {
    let mut plan = Sketch::default().rectangle([0.0, 0.0, 5.3, 2.6]);
    for storey in 1..storeys {
        let z = 4.4 * f64::from(storey);
        let half = z - 2.2;
        plan = plan.rectangle([if storey + 1 == storeys { -top } else { 0.0 }, 0.0, 1.5, 2.6]).at_height(z);
        plan = plan.rectangle([4.0, 0.0, 5.3, 2.6]).at_height(half);
        plan = plan.rectangle([1.5, 1.4, 4.0, 2.6]).rising([1.5, 2.0, z - 4.4], [4.0, 2.0, half]);
        plan = plan.door([4.0, 1.4, 4.0, 2.6]);
        if storey > 1 {
            plan = plan.door([1.5, 1.4, 1.5, 2.6]);
        }
        plan = plan.rectangle([1.5, 0.0, 4.0, 1.2]).rising([4.0, 0.6, half], [1.5, 0.6, z]);
        plan = plan.door([1.5, 0.0, 1.5, 1.2]).door([4.0, 0.0, 4.0, 1.2]);
    }
    plan
}

#[test]
fn a_half_landing_over_a_lobby_is_no_storey() {
    assert_eq!([(2, 30.0), (4, 0.0)].map(|(storeys, top)| storeys_of(&stair_in_lobby(storeys, top))), [2, 4]);
}

#[test]
fn landings_and_seat_tiers_are_no_storeys() {
    assert_eq!(storeys_of(&dog_leg(8, 3.0, 14.0)), 8);
    assert_eq!(storeys_of(&dog_leg(3, 5.0, 14.0)), 3, "one could stand under the half landings");
    for height in [3.0, 5.0] {
        assert_eq!(storeys_of(&dog_leg(6, height, 0.0)), 6, "the stairwell alone");
    }
    let mut stand = Sketch::default().rectangle([0.0, -8.0, 20.0, 0.0]);
    for row in (0..25).map(f64::from) {
        stand = stand.rectangle([0.0, row, 20.0, row + 1.0]).at_height(0.35 * (row + 1.0));
    }
    assert_eq!(storeys_of(&stand), 1);
    assert_eq!(storeys_of(&stand.rectangle([0.0, 25.0, 20.0, 45.0]).at_height(9.2)), 2, "a concourse at the top");
}

/// The corridor of [`Scene::corridor`], which falls by 3 m between x = 3 and 7 to the height `foot`.
fn with_flight(plan: Sketch, foot: f64) -> Sketch {
    let ends =
        plan.rectangle([0.0, 0.0, 3.0, 2.0]).at_height(foot + 3.0).rectangle([7.0, 0.0, 10.0, 2.0]).at_height(foot);
    let flight = ends.rectangle([3.0, 0.0, 7.0, 2.0]).rising([7.0, 1.0, foot], [3.0, 1.0, foot + 3.0]);
    flight.door([3.0, 0.0, 3.0, 2.0]).door([7.0, 0.0, 7.0, 2.0])
}

fn down_the_flight(spacing: f64, foot: f64) -> String {
    moved(&lattice(spacing, 1.0), |[x, y, _]| [x, y, foot + 0.75 * (7.0 - x).clamp(0.0, 4.0)])
}

/// 4 /m² on a flight from 3 m down to 0, and 2 /m² on another that lies 3 m above it.
fn two_flights() -> Scene {
    let scene = Scene::corridor();
    scene.write("geo.xml", &with_flight(with_flight(Sketch::default(), 0.0), 3.0).to_xml());
    let above: String = down_the_flight(1.0, 3.0).lines().skip(3).map(|line| format!("1000{line}\n")).collect();
    scene.write("run.txt", &(down_the_flight(0.5, 0.0) + &above));
    scene
}

/// Area 1 and line 2 at this height, with the area's middle and the line at this x.
fn shapes(x: u32, z: f64) -> String {
    let placed = [("4", x - 1), ("5", x), ("6", x + 1)].iter().fold(SHAPES.to_owned(), |shapes, (old, new)| {
        shapes.replace(&format!(r#" x="{old}""#), &format!(r#" x="{new}.0""#))
    });
    placed.replace(" id=", &format!(r#" zPos="{z}" id="#))
}

#[track_caller]
fn assert_measures(scene: &Scene, shapes: &str, density: f64) {
    let said = scene.run(&[FILES, shapes, METHODS]).stdout;
    scene.assert_all("rho_v_Classic_run.txt_id_1.csv", "density_per_m2", density);
    scene.assert_all("rho_v_Voronoi_run.txt_id_1.csv", "density_per_m2", density);
    scene.assert_all("rho_v_Voronoi_run.txt_id_1.csv", "speed_m_s", 1.0);
    scene.assert_all("flow_rho_v_run.txt_id_1.csv", "flow_per_s", 2.0 * density);
    scene.assert_all("FDTinTout_run.txt_id_1.csv", "speed_m_s", 1.0);
    let counts = [format!(" {} pass", 60.0 * density), format!(" {} cross", 56.0 * density)];
    assert!(counts.iter().all(|count| said.contains(count)), "{said}");
}

#[test]
fn zpos_picks_a_floor_with_its_whole_slope_and_measuring_goes_on_into_the_next_storey() {
    let scene = two_flights();
    assert_measures(&scene, &shapes(5, 1.5), 4.0);
    assert_measures(&scene, &shapes(5, 4.5), 2.0);
    assert_measures(&scene, &shapes(3, 3.0), 4.0);
    assert_measures(&scene, &shapes(7, 3.0), 2.0);

    let asked = scene.try_run(&[FILES, SHAPES, METHOD_D]);
    assert!(asked.code == 2 && asked.stderr.contains("heights 1.50 and 4.50 m"), "{}", asked.stderr);
    assert!(scene.try_run(&[FILES, &shapes(5, 20.0), METHOD_D]).stderr.contains("there is no floor here"));
}

#[test]
fn zpos_keeps_a_lone_flight_whole_and_without_its_geometry_says_what_it_cuts() {
    let scene = Scene::corridor();
    scene.write("run.txt", &down_the_flight(0.5, 0.0));
    let level = scene.try_run(&[FILES, &shapes(5, 1.5), METHODS]).succeeded();
    assert!(level.stderr.contains("its figures are too low"), "{}", level.stderr);
    scene.write("geo.xml", &with_flight(Sketch::default(), 0.0).to_xml());
    assert_measures(&scene, &shapes(5, 1.5), 4.0);
}

#[test]
fn speed_can_be_measured_along_the_slope() {
    let scene = two_flights();
    let along_slope = r#"<velocity along_slope="true"/>"#;
    scene.run(&[FILES, &shapes(5, 1.5), METHODS, along_slope]);
    scene.assert_all("rho_v_Classic_run.txt_id_1.csv", "speed_m_s", 1.25);
    scene.assert_all("Passages_run.txt_id_2.csv", "speed_m_s", 1.25);

    let level = Scene::corridor().try_run(&[FILES, SHAPES, METHOD_D, along_slope]).succeeded();
    assert!(level.stderr.contains("nobody's z changes"), "{}", level.stderr);
}

#[test]
fn a_cell_at_the_head_of_a_flight_takes_in_the_empty_landing_and_the_hall() {
    let scene = Scene::corridor();
    scene.write("geo.xml", &dog_leg(2, 3.0, 2.0).to_xml());
    // Two at the head of the flight, and one on the ground floor right under the landing.
    let places = [[1.7, 0.6, 2.88], [2.3, 0.6, 2.52], [1.0, 0.6, 0.0]];
    scene.write("run.txt", &trajectory(3, 20, |id, _| Some(places[id as usize])));
    scene.run(&[FILES, ALL_CELLS]);
    let space = 1.0 / scene.column("IFD_global_run.txt_storey_0.csv", "density_per_m2")[0];
    assert!((space - (0.5 * 1.2 + 1.5 * 2.6 + 2.0 * 9.0)).abs() < 1e-3, "{space}");
}

#[test]
fn the_densities_of_a_building_with_stairs_add_up_to_its_head_count() {
    const CROWDS: [usize; 8] = [1, 2, 5, 12, 30, 80, 200, 500];
    for (storeys, height, hall) in [(3, 3.0, 5.0), (2, 2.4, 3.0), (4, 4.6, 0.0)] {
        let plan = dog_leg(storeys, height, hall).to_xml();
        let building = Building::parse(&plan, "geo.xml").unwrap();
        // Each frame has a crowd of its own.
        let mut rows = String::from("#framerate: 1\n#id frame x/m y/m z/m\n");
        for (frame, &people) in CROWDS.iter().cycle().take(24).enumerate() {
            for (id, [x, y, z]) in standing_in(&building, people, frame as u64).into_iter().enumerate() {
                rows += &format!("{} {frame} {x} {y} {z}\n", 1000 * frame + id);
            }
        }
        let scene = Scene::corridor();
        scene.write("geo.xml", &plan);
        scene.write("run.txt", &rows);
        scene
            .try_run(&[FILES, ALL_CELLS, r#"<mean_profiles enabled="true" grid_size="0.5" per_frame="true"/>"#])
            .succeeded();

        let mut heads = [0.0; 24];
        let mut space = [0.0; 24];
        for storey in 0..storeys {
            let by_frame =
                |name: String| scene.column(&name, "frame").into_iter().zip(scene.column(&name, "density_per_m2"));
            for (frame, density) in by_frame(format!("profiles_Voronoi_run.txt_storey_{storey}.csv")) {
                heads[frame as usize] += 0.25 * density;
            }
            for (frame, density) in by_frame(format!("IFD_global_run.txt_storey_{storey}.csv")) {
                space[frame as usize] += 1.0 / density;
            }
        }
        let floor: f64 = building.subrooms().iter().map(|subroom| subroom.area()).sum();
        for (frame, &people) in CROWDS.iter().cycle().take(24).enumerate() {
            assert!((heads[frame] - people as f64).abs() < 1e-3, "{storeys} storeys, frame {frame}: {heads:?}");
            assert!(
                space[frame] < floor + 1e-2 && (people < 500 || space[frame] > 0.9 * floor),
                "{space:?} of {floor}"
            );
        }
    }
}

#[test]
fn a_named_floor_is_a_storey_and_its_name_is_in_the_report() {
    let named =
        |storeys: &str| dog_leg(2, 3.0, 5.0).to_xml().replace("<rooms", &format!("<storeys>{storeys}</storeys><rooms"));
    let check = |storeys: &str| Desk::with("geo.xml", named(storeys)).run(JPSCORE, "check geo.xml").succeeded();
    assert!(check(r#"<storey height="1.5" caption="Mezzanine"/>"#).stdout.contains("3 storeys"));
    let astray = check(
        r#"<storey height="9" caption="Roof"/><storey height="0" caption="A"/><storey height="0.2" caption="B"/>"#,
    );
    for words in ["no floor at 9 m", "0.00, 1.50 and 3.00", "is called \"A\", and so not \"B\""] {
        assert!(astray.stderr.contains(words) && astray.stdout.contains("2 storeys"), "{astray:?}");
    }

    let geometry = named(r#"<storey height="3.1" caption="Wards &amp; &lt;labs&gt;"/>"#);
    let copy = Building::parse(&geometry, "geo.xml").unwrap().to_xml();
    let scene = Scene::corridor();
    scene.write("geo.xml", &copy);
    scene.write("run.txt", &trajectory(1, 20, |_, _| Some([-1.0, 0.0, 3.0])));
    scene.run(&[FILES, r#"<congestion enabled="true"/>"#]);
    assert!(scene.output("report.html").contains("storey 1 (Wards &amp; &lt;labs&gt;)"));
}

#[test]
fn storeys_are_not_measured_as_one_crowd_if_the_file_has_no_heights() {
    let scene = two_flights();
    scene.write("run.txt", &moved(&lattice(0.5, 1.0), |[x, y, _]| [x, y, 0.0]));
    let ran = scene.try_run(&[FILES, &shapes(9, 0.0), METHODS]);
    assert!(ran.code == 2 && ran.stderr.contains("all rows have the same z"), "{}", ran.stderr);

    scene.write("run.txt", &trajectory(1, 25, |_, time| Some([7.45 + time, 1.0, 0.0])));
    let on_the_ground = scene.run(&[FILES, &shapes(9, 0.0), METHODS]);
    assert!(on_the_ground.stdout.contains(" 1 pass"), "{}", on_the_ground.stdout);
}
