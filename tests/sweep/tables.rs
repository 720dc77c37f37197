//! The tables over the seeds, and the variants that block something.

use jps_geometry::{Building, DoorBuilder, RoomBuilder, SubroomBuilder};

use crate::common::Desk;
use crate::scene::{GROUP, names_in, room};

#[test]
fn the_only_room_is_clear_when_the_last_person_is_out_in_mean_and_spread() {
    let scene = Desk::with_study("", GROUP);
    scene.sweep(&["--seeds", "5"], 0);
    let summary = &scene.table("out/summary.csv")[0];
    for (table, figure) in [("storeys", "clearing_time"), ("rooms", "clearing_time"), ("groups", "last_time")] {
        let row = &scene.table(&format!("out/{table}.csv"))[0];
        for statistic in ["mean", "sd", "min", "max"] {
            assert_eq!(row[&format!("{figure}_{statistic}")], summary[statistic], "{table}");
        }
    }
}

#[test]
fn people_who_have_not_set_off_are_no_queue() {
    let scene =
        Desk::with_study("", r#"<group room_id="0" number="6" pre_movement_mean="30" pre_movement_sigma="15"/>"#);
    scene.sweep(&[], 0);
    assert!(scene.column("out/doors.csv", "longest_queue_max").iter().all(|queue| ["0", "1"].contains(&&**queue)));
    assert!(!scene.text("out/report.html").contains("sets off at once"));
}

#[test]
fn each_exit_is_blocked_in_turn_and_a_door_is_set_by_its_caption() {
    let variants = r#"<variants><variant name="by caption"><set element="door" id="&lt;b&gt;0" state="close"/></variant>
        <block each="exit"/></variants>"#;
    let scene = Desk::with_study(variants, GROUP);
    scene.sweep(&[], 0);
    assert_eq!(scene.column("out/summary.csv", "variant"), ["by caption", "<b>0 blocked", "<b>1 blocked"]);
    assert_eq!(scene.column("out/doors.csv", "people_mean"), ["0", "8", "0", "8", "8", "0"]);
}

/// An office above a hall, and two stairs between them. All have this caption.
fn house(caption: &str, is_one_room: bool) -> String {
    let flight = |y: f64| SubroomBuilder::rectangle([10.0, y], [15.0, y + 1.2]).stair([10.0, y, 0.0], [15.0, y, 3.0]);
    let office = SubroomBuilder::polygon([[15.0, 0.0], [21.0, 0.0], [21.0, 9.0], [5.0, 9.0], [5.0, 6.0], [15.0, 6.0]])
        .at_height(3.0);
    let floors = [office, SubroomBuilder::rectangle([0.0, 0.0], [10.0, 9.0]), flight(1.0), flight(4.0)];
    let mut house = Building::builder();
    if is_one_room {
        house = house.room(floors.into_iter().fold(RoomBuilder::new(), RoomBuilder::subroom));
    } else {
        for floor in floors {
            house = house.room(RoomBuilder::new().subroom(floor).caption(caption));
        }
    }
    for [x, y] in [[10.0, 1.0], [15.0, 1.0], [10.0, 4.0], [15.0, 4.0]] {
        let door = DoorBuilder::new([x, y], [x, y + 1.2]).caption(caption);
        house = if is_one_room { house.crossing(door) } else { house.door(door) };
    }
    house.exit(DoorBuilder::new([0.0, 2.0], [0.0, 4.0]).caption(caption)).build().unwrap().to_xml()
}

#[test]
fn captions_with_markup_or_formulas_stay_text() {
    const CAPTION: &str = "=1+1<script>\"&{{7*7}}</svg>";
    let scene = Desk::with_study("", GROUP);
    scene.write("room.xml", house(CAPTION, false));
    scene.sweep(&["--block", "stairs", "--title", CAPTION], 0);
    let report = scene.text("out/report.html");
    assert!(!report.contains("<script") && report.contains("<h1>=1+1&lt;script&gt;") && report.contains("{{7*7}}"));
    assert_eq!(report.matches("<svg").count(), report.matches("</svg>").count());
    for name in names_in(&scene.path("out")).iter().filter(|name| name.ends_with(".csv")) {
        let rows = scene.table(&format!("out/{name}"));
        assert!(rows.iter().flat_map(|row| row.values()).all(|field| !field.starts_with('=')), "{name}");
    }
    assert!(scene.column("out/stairs.csv", "stair")[1].ends_with("</svg> #2"));
    assert_eq!(scene.column("out/stairs.csv", "people_mean")[2..], ["0", "8", "8", "0"]);
}

#[test]
fn a_stair_that_crossings_lead_through_is_counted_but_cannot_be_blocked() {
    let scene = Desk::with_study("", r#"<group room_id="0" subroom_id="0" number="8"/>"#);
    scene.write("room.xml", house("door", true));
    assert!(scene.sweep(&["--block", "stairs"], 2).stderr.contains("stair #1 cannot be blocked"));
    scene.sweep(&[], 0);
    let numbers = |table: &str, column: &str| -> Vec<f64> {
        scene.column(table, column).iter().map(|field| field.parse().unwrap()).collect()
    };
    assert_eq!(numbers("out/stairs.csv", "people_mean").iter().sum::<f64>(), 8.0);
    assert_eq!(numbers("out/storeys.csv", "people_mean"), [0.0, 8.0]);
    let cleared = numbers("out/storeys.csv", "clearing_time_mean");
    assert!(cleared[0] == numbers("out/summary.csv", "mean")[0] && cleared[1] < cleared[0] - 10.0, "{cleared:?}");
}

fn with_wheelchairs(facility: &str) -> Desk {
    let groups = r#"<group group_id="1" room_id="0" number="4"/>
        <group group_id="2" room_id="0" number="2" profile="wheelchair"/>"#;
    let scene = Desk::with_study(&format!(r#"<criteria time="900"/><facilities>{facility}</facilities>"#), groups);
    scene.write("room.xml", house("part", false));
    scene
}

#[test]
fn a_lift_has_its_passengers_and_its_riders_have_left_their_storey() {
    let scene = with_wheelchairs(
        r#"<lift id="3" caption="=east &lt;i&gt;" width="1.1" depth="1.4" speed="0.2" profiles="wheelchair">
            <stop room_id="0" x="8" y="9"/><stop room_id="1" x="8" y="9" discharge="true"/></lift>"#,
    );
    scene.sweep(&["--seeds", "2"], 0);
    let lift = &scene.table("out/lifts.csv")[0];
    assert_eq!(["lift", "caption", "passengers_mean"].map(|name| &lift[name]), ["3", "'=east <i>", "2"]);
    let cleared: f64 = scene.column("out/storeys.csv", "clearing_time_mean")[1].parse().unwrap();
    assert!(cleared + 15.0 <= lift["last_time_mean"].parse().unwrap(), "{cleared}: {lift:?}");
    assert_eq!(scene.column("out/profiles.csv", "profile"), ["walker", "wheelchair"]);
    assert_eq!(scene.column("out/profiles.csv", "people_mean"), ["4", "2"]);
    assert!(scene.text("out/report.html").contains("=east &lt;i&gt;"));
}

#[test]
fn people_in_a_refuge_are_still_inside() {
    let scene = with_wheelchairs(REFUGE);
    assert!(scene.sweep(&["--seeds", "2"], 0).stderr.contains("2 of 2 runs ended with people in refuges"));
    assert_eq!(scene.column("out/results.csv", "status"), ["sheltered"; 2]);
    assert_eq!(scene.column("out/summary.csv", "time_verdict"), ["not met"]);
    assert_eq!(scene.column("out/refuges.csv", "people_mean"), ["2"]);
    assert_eq!(scene.column("out/profiles.csv", "left_inside_mean"), ["0", "2"]);
    assert_eq!(
        scene.column("out/refuges.csv", "shelter_time_max"),
        scene.column("out/groups.csv", "last_time_max")[..1]
    );
}

const REFUGE: &str = r#"<refuge id="1" room_id="0" x_min="18" x_max="21" y_min="0" y_max="3"/>"#;

#[test]
fn a_figure_that_only_some_runs_have_says_so_and_such_a_shelter_time_is_not_given() {
    let scene = with_wheelchairs(REFUGE);
    scene.sweep(&["--seeds", "4"], 0);
    assert_eq!(scene.column("out/refuges.csv", "shelter_time_runs"), ["4"]);
    assert!(!scene.text("out/report.html").contains("never in"));

    let end = scene.column("out/refuges.csv", "shelter_time_max")[0].parse::<f64>().unwrap() - 0.2;
    let cut_off = format!("<max_sim_time>{end}</max_sim_time><criteria");
    scene.write("ini.xml", scene.text("ini.xml").replace("<criteria", &cut_off));
    scene.sweep(&["--seeds", "4", "--restart"], 0);
    let sheltered = scene.column("out/results.csv", "status").iter().filter(|status| *status == "sheltered").count();
    assert!((1..4).contains(&sheltered), "{sheltered}");
    let row = &scene.table("out/refuges.csv")[0];
    assert_eq!(
        ["runs", "people_runs", "shelter_time_mean", "shelter_time_max"].map(|name| &row[name]),
        ["4", "4", "", ""]
    );
    assert_eq!(row["shelter_time_runs"], sheltered.to_string());
    assert!(scene.text("out/report.html").contains(&format!("never in {} of 4 runs", 4 - sheltered)));
}

#[test]
fn the_time_of_a_door_that_only_some_runs_use_says_how_many_they_are() {
    let scene = Desk::with_study("", r#"<group room_id="0" number="1"/>"#);
    scene.sweep(&["--seeds", "8"], 0);
    for door in scene.table("out/doors.csv") {
        let users = door["people_mean"].parse::<f64>().unwrap() * 8.0;
        assert!(0.0 < users && users < 8.0, "{door:?}");
        assert_eq!(door["last_time_runs"], users.to_string());
        assert!(scene.text("out/report.html").contains(&format!(" in {users} of 8 runs")));
    }
}

#[test]
fn the_shelter_time_is_met_with_people_in_refuges_or_out_but_not_with_any_elsewhere() {
    let variants = r#"<criteria time="900" shelter_time="100"/><max_sim_time>200</max_sim_time>
        <facilities><refuge id="1" room_id="0" x_min="3" x_max="5"/></facilities>
        <variants><variant name="out"/><variant name="sheltered"><set element="group" id="2" refuge_id="1"/></variant>
        <variant name="cut off"><set element="max_sim_time">1</set></variant></variants>"#;
    let groups = r#"<group group_id="1" room_id="0" number="1" pre_movement_mean="5" pre_movement_sigma="1"/>
        <group group_id="2" room_id="0" number="1" x_max="2"/>"#;
    let scene = Desk::with_study(variants, groups);
    let verdicts = |flags: &[&str]| {
        scene.sweep(&[flags, &["--seeds", "72", "--no-jam-map"]].concat(), 0);
        scene.column("out/summary.csv", "shelter_verdict")
    };
    assert_eq!(verdicts(&[]), ["met", "met", "not met"]);
    assert_eq!(scene.column("out/summary.csv", "time_verdict"), ["met", "not met", "not met"]);
    assert!(scene.text("out/report.html").contains("72 of 72 runs left people inside and in no refuge"));

    // With 72 runs, the interval ends at the longest.
    let longest: f64 = scene.column("out/refuges.csv", "shelter_time_max")[1].parse().unwrap();
    for (limit, verdict) in [(longest + 0.01, "met"), (longest - 0.01, "not shown"), (3.0, "not met")] {
        assert_eq!(verdicts(&["--shelter-time", &limit.to_string()])[1], verdict);
    }
}

#[test]
fn a_table_without_rows_is_not_written_nor_left_from_an_earlier_study() {
    let scene = with_wheelchairs(REFUGE);
    scene.sweep(&[], 0);
    assert!(scene.path("out/refuges.csv").exists() && !scene.path("out/doses.csv").exists());
    scene.write("ini.xml", Desk::with_study("", GROUP).text("ini.xml"));
    scene.write("room.xml", room(8.0));
    scene.sweep(&["--restart"], 0);
    let files = "doors.csv groups.csv profiles.csv report.html results.csv rooms.csv state storeys.csv summary.csv warnings.csv";
    assert_eq!(names_in(&scene.path("out")).join(" "), files);
}

#[test]
fn the_assumptions_have_the_lifts_refuges_and_help_with_their_defaults() {
    let settings = format!(
        r#"<alarm time="7"/><max_sim_time>2</max_sim_time><facilities>{REFUGE}
        <refuge id="2" caption="a: b" room_id="0" x_max="8" capacity="3"/>
        <lift id="3" width="1.4" depth="2.4" start_time="90" out_of_service="200">
        <stop room_id="0" x="12" y="9"/><stop room_id="1" x="8" y="9" discharge="true"/></lift></facilities>"#
    );
    let groups = r#"<group group_id="1" room_id="0" number="2" assists="2"/>
        <group group_id="2" room_id="0" number="1" profile="bed"/>"#;
    let scene = Desk::with_study(&settings, groups);
    scene.write("room.xml", house("part", false));
    scene.write("ini.xml", scene.text("ini.xml").replace("default", "design"));
    scene.sweep(&[], 0);
    let report = scene.text("out/report.html").replace("&#x2f;", "/");
    for text in [
        "At 7 s.",
        "1 car 1.4 m wide and 2.4 m deep, for 14 people on foot; 1 m/s",
        "doors of 1.2 m open in 2 s and close in 3 s",
        "ready at 90 s; out of service from 200 s",
        "9.0 m²; by that floor a capacity of 18 (walker) or 2 (bed)",
        "a: b; 9.0 m²; a given capacity of 3",
        "2 helpers; 60 s to prepare; 10 s to hand over; 0.8 m/s on the level, not down stairs",
        ">walker, assists 2<",
        ">only with help<",
    ] {
        assert!(report.contains(text), "{text}");
    }
}
