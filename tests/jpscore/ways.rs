//! Wells, narrow places, raised exits, one-way doors and the choice among openings, through the real program.

use serde_json::Value;

use crate::common::{Desk, JPSCORE, shared};

fn vertices(points: &[(f64, f64)]) -> String {
    points.iter().map(|(x, y)| format!(r#"<vertex px="{x}" py="{y}"/>"#)).collect()
}

fn rectangle([x0, y0, x1, y1]: [f64; 4]) -> String {
    format!("<polygon>{}</polygon>", vertices(&[(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]))
}

/// A gallery 2.5 m above `ground` with a well in it, the stair in that well, and a lobby with exit 2. `more` are
/// further doors of the gallery.
fn gallery(ground: f64, more: &[[f64; 4]]) -> String {
    let well = rectangle([4., 3., 9., 5.]);
    let rooms = [
        format!(r#"C_z="{}">{}<obstacle>{well}</obstacle>"#, ground + 2.5, rectangle([0., 0., 14., 8.])),
        format!(r#"class="stair" A_x="0.5" C_z="{}">{well}"#, ground - 2.0),
        format!(r#"C_z="{ground}">{}"#, rectangle([-2., 2., 4., 6.])),
    ];
    let rooms: String = rooms
        .iter()
        .zip(0..)
        .map(|(room, id)| format!(r#"<room id="{id}"><subroom id="0" {room}</subroom></room>"#))
        .collect();
    let doors = [(0, 1, [9., 3., 9., 5.]), (1, 2, [4., 3., 4., 5.]), (2, -1, [-2., 3., -2., 5.])];
    let door = |((from, to, [x0, y0, x1, y1]), id): ((i32, i32, [f64; 4]), i32)| {
        let sides = format!(r#"room1_id="{from}" subroom1_id="0" room2_id="{to}" subroom2_id="{}""#, to.min(0));
        format!(r#"<transition id="{id}" {sides}>{}</transition>"#, vertices(&[(x0, y0), (x1, y1)]))
    };
    let doors: String = doors.into_iter().chain(more.iter().map(|&line| (0, -1, line))).zip(0..).map(door).collect();
    format!("<geometry><rooms>{rooms}</rooms><transitions>{doors}</transitions></geometry>")
}

fn desk(geometry: String, settings: &str) -> Desk {
    let desk = Desk::new();
    desk.write("geo.xml", geometry);
    let agents = r#"<agents_distribution><group group_id="4" room_id="0" number="25"/></agents_distribution>"#;
    desk.write(
        "ini.xml",
        format!(
            r#"<JuPedSim><geometry>geo.xml</geometry>{settings}<agents preset="default">{agents}</agents></JuPedSim>"#
        ),
    );
    desk
}

fn summary(desk: &Desk, ini: &str) -> Value {
    desk.run(JPSCORE, &format!("{ini} --output-dir out --summary summary.json"));
    serde_json::from_str(&desk.text("summary.json")).unwrap()
}

fn counts(summary: &Value) -> Vec<u64> {
    summary["doors"].as_array().unwrap().iter().map(|door| door["count"].as_u64().unwrap()).collect()
}

#[test]
fn a_stair_starts_at_the_edge_of_a_well_that_is_drawn_as_an_obstacle() {
    let desk = desk(gallery(0.0, &[]), "");
    let check = desk.run(JPSCORE, "check ini.xml").succeeded();
    // The gallery without its well, the stair and the lobby.
    assert!(check.stderr.is_empty() && check.stdout.contains("136.0 m²"), "{}{}", check.stderr, check.stdout);
    assert_eq!(counts(&summary(&desk, "ini.xml")), [25, 25, 25]);
}

#[test]
fn check_names_an_exit_above_the_ground_and_a_door_that_is_too_narrow() {
    for ground in [0.0, 112.0] {
        let desk = desk(gallery(ground, &[[14., 1., 14., 2.], [0., 7., 0., 7.2]]), "");
        for file in ["geo.xml", "ini.xml"] {
            let warnings = desk.run(JPSCORE, &format!("check {file}")).succeeded().stderr;
            assert!(
                warnings.contains("transition 3 is an exit 2.5 m above the ground")
                    && !warnings.contains("transition 2"),
                "{warnings}"
            );
            let is_named = warnings.contains("transition 4 has a clear width of 0.20 m, so group 4 cannot use it");
            assert_eq!(is_named, file == "ini.xml", "{warnings}");
        }
        assert!(desk.run(JPSCORE, "ini.xml").stderr.contains("transition 3 is an exit 2.5 m above the ground"));
    }
}

#[test]
fn a_one_way_door_that_leads_only_up_sends_everybody_to_the_other_exit() {
    let rule = |room| {
        format!(
            r#"<traffic_constraints><doors><door trans_id="0" one_way_from="{room}"/></doors></traffic_constraints>"#
        )
    };
    let used = |room| counts(&summary(&desk(gallery(0.0, &[[0., 7., 0., 8.]]), &rule(room)), "ini.xml"));
    assert_eq!(used(1), [0, 0, 0, 25]);
    assert!(used(0)[0] > 0);
    let refused = desk(gallery(0.0, &[]), &rule(1)).run(JPSCORE, "ini.xml");
    assert!(refused.code == 2 && refused.stderr.contains("group 4 has no way out"), "{}", refused.stderr);
}

/// A copy of one of the inputs that once went wrong.
fn case(name: &str) -> Desk {
    let desk = Desk::new();
    for file in std::fs::read_dir(shared("cases").join(name)).unwrap().map(|entry| entry.unwrap().path()) {
        desk.write(file.file_name().unwrap().to_str().unwrap(), std::fs::read(&file).unwrap());
    }
    desk
}

fn time(desk: &Desk, ini: &str) -> f64 {
    summary(desk, ini)["evacuation_time"].as_f64().unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn the_reference_cases_of_wide_and_many_openings_give_their_right_results() {
    let desk = case("wide-exit-side");
    let geometry = desk.text("geometry.xml");
    let [two, three, four, six] = [32, 33, 34, 36].map(|end| {
        desk.write("geometry.xml", geometry.replace(r#"px="36.0000""#, &format!(r#"px="{end}""#)));
        time(&desk, "ini.xml")
    });
    println!("exits of 2, 3, 4 and 6 m: {two}, {three}, {four}, {six} s");
    assert!(four <= 0.7 * two && six <= 0.7 * three);

    let gates: Vec<u64> = counts(&summary(&case("gates-nearest"), "ini.xml")).into_iter().step_by(2).take(8).collect();
    let desk = case("gates-as-obstacles");
    assert_eq!(summary(&desk, "ini.xml --trajectory run.txt")["evacuated"], 450);
    let mut gate_of = std::collections::BTreeMap::new();
    for row in desk.text("run.txt").lines().filter(|line| line.starts_with(|c: char| c.is_ascii_digit())) {
        let cells: Vec<f64> = row.split_whitespace().map(|cell| cell.parse().unwrap()).collect();
        if cells[2] > 20.9 {
            gate_of.entry(cells[0] as u64).or_insert(((cells[3] - 4.5) / 0.9) as u64);
        }
    }
    let gaps: Vec<u64> = (0..8).map(|gate| gate_of.values().filter(|&&used| used == gate).count() as u64).collect();
    println!("gates as rooms {gates:?}, as gaps {gaps:?}");
    assert!(gates.iter().chain(&gaps).all(|&count| 16 * count >= 450));

    let desk = case("opening-with-or-without-door");
    let mean = |ini: &str| (1..=20).map(|seed| time(&desk, &format!("{ini} --seed {seed}"))).sum::<f64>() / 20.0;
    let [gap, door] = ["ini_one.xml", "ini_two.xml"].map(mean);
    println!("{gap:.1} s as a gap, {door:.1} s as a door");
    assert!((gap / door - 1.0).abs() <= 0.03);
}

#[test]
#[ignore = "needs ../shared"]
fn the_reference_cases_of_narrow_places_give_their_right_results() {
    let warnings = |desk: &Desk, file: &str| desk.run(JPSCORE, &format!("check {file}")).succeeded().stderr;
    let desk = case("exit-10cm");
    assert_eq!(counts(&summary(&desk, "ini.xml")), [40, 0, 20]);
    assert!(warnings(&desk, "ini.xml").contains("transition 1 has a clear width of 0.10 m"));
    let desk = case("seatway-035");
    assert_eq!(summary(&desk, "ini.xml")["evacuated"], 12);
    assert!(warnings(&desk, "ini.xml").contains("only sideways"));
    let desk = case("wheelchair-narrow-door");
    assert!(summary(&desk, "ini.xml")["stuck"][0]["cause"].as_str().unwrap().contains("narrower than 0.8 m"));
    assert!(warnings(&desk, "ini.xml").contains("somebody of group 1 has no way that is wide enough"));
    assert_eq!(warnings(&case("stair-in-obstacle"), "geo.xml"), "");
}
