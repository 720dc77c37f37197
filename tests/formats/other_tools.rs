use jps_trajectory::ReadOptions;
use serde_json::{Value, json};

use crate::{Desk, info, jpsreport, read, shared};

fn assert_bounds(facts: &Value, expected: [f64; 4], tolerance: f64) {
    let is_near = |k: usize| (facts["bounds"][k].as_f64().unwrap() - expected[k]).abs() <= tolerance;
    assert!((0..4).all(is_near), "{facts}");
}

#[test]
#[ignore = "needs ../shared"]
fn real_files_give_what_pedpy_reads_before_and_after_conversion() {
    let desk = Desk::new();
    for (name, format, counts, bounds) in [
        ("petrack_cm.txt", "plain", json!([51, 6157, 94, 400, 25.0]), [-5.588, 0.178, 4.529, 3.729]),
        ("petrack_m.txt", "plain", json!([75, 7532, 0, 100, 25.0]), [-2.604, -1.846, 2.264, 5.980]),
        ("archive.h5", "hdf5", json!([46, 30701, 0, 942, 25.0]), [-1.791, -2.676, 2.324, 5.100]),
        ("jupedsim.sqlite", "sqlite", json!([30, 8083, 0, 490, 25.0]), [-7.379, 1.795, 7.610, 8.929]),
        ("viswalk.pp", "viswalk", json!([12, 22, 1, 2, 20.0]), [0.849, 0.351, 4.825, 9.539]),
        ("crowdit.csv.gz", "crowdit", json!([20, 791, 0, 68, 2.0]), [29.8, 10.09, 58.06, 40.77]),
    ] {
        let original = shared("formats").join(name);
        assert_eq!(info(&original, &[])["format"], format);
        let copies = ["t.txt", "t.xml", "t.csv", "t.sqlite"].map(|copy| desk.path(copy));
        assert!(copies.iter().all(|copy| jpsreport("convert", &[&original, copy], &[]).code == 0));
        for file in copies.iter().chain([&original]) {
            let facts = info(file, &[]);
            assert_eq!(json!(["people", "rows", "first_frame", "last_frame", "fps"].map(|key| &facts[key])), counts);
            assert_bounds(&facts, bounds, 0.001);
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn real_files_with_times_give_their_people_and_rates() {
    for (name, flags, people, fps) in [
        ("formats/pathfinder.csv", &[][..], 150, 1.0),
        ("formats/pathfinder.json", &[], 11, 1.0),
        ("formats/vadere.traj", &["--fps", "10"], 20, 10.0),
        ("report/xml_plain/traj.xml", &[], 25, 8.0),
    ] {
        let facts = info(&shared(name), flags);
        assert_eq!((&facts["people"], &facts["fps"]), (&json!(people), &json!(fps)), "{name}");
    }
    assert_bounds(&info(&shared("formats/vadere.traj"), &["--fps", "10"]), [1.166, 1.167, 6.692, 8.798], 0.2);
}

#[test]
#[ignore = "needs ../shared"]
fn real_databases_bring_their_floor() {
    for name in ["formats/archive.h5", "formats/jupedsim.sqlite"] {
        let header = jps_trajectory::read(&shared(name), &ReadOptions::default()).unwrap().table.header;
        assert!(header.floor_wkt.unwrap().contains("POLYGON"), "{name}");
    }
}

#[test]
fn pathfinder_counts_those_who_wait_but_not_those_who_left() {
    let mut text =
        String::from("\"t\",\"id\",\"active\",\"x\",\"y\",\"location\"\n\"s\",\"\",\"\",\"ft\",\"ft\",\"\"\n");
    for t in 0..14 {
        let (active, location) = (u8::from((1..12).contains(&t)), if t < 12 { "Hall, east" } else { "" });
        text += &format!("{t}.0,7,{active},{},10,\"{location}\"\n", t * 4);
    }
    let reading = read(text + "11.775,7,1,47,10,\"Hall\"\n");
    assert_eq!(reading.table.frame, (0..12).collect::<Vec<_>>());
    assert!((reading.table.y[0] - 3.048).abs() < 1e-12);
    assert_eq!(reading.warnings, ["1 rows fall between frames, and are left out"]);
}

#[test]
fn vadere_footsteps_are_interpolated_and_people_stand_between_them() {
    let text = "pedestrianId simTime endTime-PID1 startX-PID1 startY-PID1 endX-PID1 endY-PID1 targetId-PID2\n\
                4 0.25 1.25 0 0 1 2 8\n4 2.0 3.0 1 2 2 2 8\n";
    let table =
        jps_trajectory::read(&Desk::new().write("s.traj", text), &ReadOptions::new(None, Some(2.0))).unwrap().table;
    assert_eq!(table.frame, [1, 2, 3, 4, 5, 6]);
    assert_eq!(table.x, [0.25, 0.75, 1.0, 1.0, 1.5, 2.0]);
    assert_eq!(table.y, [0.5, 1.5, 2.0, 2.0, 2.0, 2.0]);
}

#[test]
fn rounded_times_give_the_true_frame_rate() {
    for (fps, decimals) in [(30.0, 2), (30.0, 3), (29.97, 3), (2.5, 1), (16.0, 2), (1.0 / 0.3, 1)] {
        let rows: String =
            (3..900).map(|k| format!("{:.decimals$},1,{},0\n", k as f64 / fps, k as f64 / fps)).collect();
        let table = read(format!("time,id,x [m],y [m]\n{rows}")).table;
        assert_eq!((table.header.fps, table.frame), (fps, (3..900).collect()));
    }
}

#[test]
fn old_xml_is_in_centimetres_and_spells_its_attributes_out() {
    let frame = |k: i32| {
        let size = "radiusA=\"18\" radiusB=\"25\"";
        format!("<frame ID=\"{k}\"><agent ID=\"1\" xPos=\"{}\" yPos=\"333\" zPos=\"30\" {size}/></frame>", 600 + 15 * k)
    };
    let head = "<trajectories><header version=\"0.5\"><frameRate>8</frameRate></header><!---- a <frame > --->";
    let table = read(format!("{head}{}<!-- {} -->{}</trajectories>", frame(0), frame(1), frame(2))).table;
    assert_eq!((table.frame, table.x, table.z), (vec![0, 2], vec![6.0, 6.3], vec![0.0, 0.0]));
}
