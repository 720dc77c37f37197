use jps_trajectory::{ReadOptions, Source};

use crate::{Desk, HEAD, jpsreport, read};

fn assert_refused(contents: impl AsRef<[u8]>, flags: &[&str], parts: &[&str]) {
    let desk = Desk::new();
    let (file, out) = (desk.write("t.txt", contents), desk.write("out.xml", "earlier"));
    for output in [jpsreport("info", &[&file], flags), jpsreport("convert", &[&file, &out], flags)] {
        let message = &output.stderr;
        assert_eq!(output.code, 2, "{parts:?}: {message}");
        assert!(parts.iter().chain(&["t.txt", "help:"]).all(|part| message.contains(part)), "{parts:?}: {message}");
    }
    assert_eq!(std::fs::read_to_string(out).unwrap(), "earlier");
}

fn walk(step: f64) -> String {
    (0..50).map(|k| format!("1 {k} {} 0 0\n", f64::from(k) * step)).collect()
}

#[test]
fn a_missing_or_contradicted_unit_or_rate_is_never_guessed() {
    assert_refused(walk(0.1), &[], &["neither", "--unit", "--fps"]);
    assert_refused(walk(0.1), &["--fps", "10"], &["not state its unit"]);
    assert_refused(walk(0.1), &["--unit", "m"], &["not state its frame rate"]);
    assert_refused(walk(0.1), &["--unit", "m", "--fps", "0"], &["not a possible frame rate"]);
    assert_refused(format!("{HEAD}{}", walk(0.1)), &["--unit", "cm"], &["unit is m", "given as cm"]);
    assert_refused(format!("{HEAD}{}", walk(0.1)), &["--fps", "25"], &["rate is 10", "given as 25"]);
}

#[test]
fn impossible_speeds_point_at_the_unit() {
    assert_refused(format!("{HEAD}{}", walk(13.0)), &[], &["130 m/s", "probably cm"]);
    assert_refused(walk(0.13), &["--unit", "cm", "--fps", "10"], &["0.013 m/s", "probably m"]);
    assert!(read(format!("{HEAD}{}", walk(0.5))).warnings[0].contains("5.0 m/s"));
}

#[test]
fn a_bad_row_is_named_by_its_line_however_deep_it_lies() {
    assert_refused("id,frame,time_s,x_m,y_m\n1,0,NaN,0,0\n1,1,0.1,0.1,0\n", &[], &["t.txt:2", "time is \"NaN\""]);
    let rows: String = (0..400_000).map(|k| format!("1 {k} 0.5 0.5 0\r\n")).collect();
    assert_refused(format!("{HEAD}{rows}1 400000 0.5 O.5 0\n{}", walk(0.1)), &[], &["t.txt:400003", "y is \"O.5\""]);
    for (row, cause) in [
        ("2 0 nan 1 0", "finite"),
        ("2 0 1e999 1 0", "finite"),
        ("2 0 1 1", "4 columns"),
        ("2 0.5 1 1 0", "whole number"),
        ("-2 0 1 1 0", "0 or more"),
        ("2 0 1,234 1 0", "decimal mark"),
        ("1 49 7 7 0", "here and in line 52"),
    ] {
        assert_refused(format!("{HEAD}{}{row}\n", walk(0.1)), &[], &["t.txt:53", cause]);
    }
}

#[test]
fn shifted_columns_are_not_misread() {
    let wide = "#fps: 8\n#ID FR X/m Y/m Z/m A B\n1 0 1 2 0 0.2 0.2\n2 0 1 3 0 0.2 0.2\n3 0 1 4 0 0.2 0.2\n";
    assert_refused(format!("{wide}4 0 5 0 0.2 0.2\n"), &[], &["t.txt:6", "6 columns"]);
    assert_refused("#fps: 8\nid,frame,x_m,y_m\n1,0,2,5,3,5\n", &[], &["t.txt:3", "decimal commas"]);
    assert_refused("id,frame,t,x_m,y_m\n1,0,0,2,5\n1,1,0.1,N/A,5\n", &[], &["t.txt:3", "N/A"]);
    assert_refused("#fps: 8\nid,frame,east,north\n1,0,2,5\n", &[], &["t.txt:2", "no column for x"]);
}

#[test]
fn what_is_no_trajectory_is_refused() {
    assert_refused("", &[], &["no trajectory rows"]);
    assert_refused(HEAD, &[], &["no trajectory rows"]);
    assert_refused("<geometry><rooms/></geometry>", &[], &["not a trajectory"]);
    assert_refused("{\n\"grid_size\": 3}", &[], &["t.txt:2", "Pathfinder"]);
    assert_refused(b"\x89PNG\r\n\x1a\n\0\0", &[], &["any known format"]);
    assert_refused(b"SQLite format 3\0 and no more", &[], &["database"]);
    assert_refused(b"\x89HDF\r\n\x1a\n and no more", &[], &["HDF5"]);
    let xml =
        "<trajectories><header><frameRate>8</frameRate></header>\n<frame ID=\"0\">\n<agent ID=\"1\" x=\"a\" y=\"1\"/>";
    assert_refused(format!("{xml}</frame></trajectories>"), &[], &["t.txt:3", "x=\"a\""]);
}

#[test]
fn absurd_sizes_are_refused() {
    assert_refused(format!("{HEAD}1 0 0 0 0\n1 999999999999 1 1 0\n"), &[], &["limit"]);
    assert_refused(format!("{HEAD}1 0 1e300 0 0\n"), &[], &["person 1"]);
    assert_refused(format!("{HEAD}1 0 0 0 0\n{}", "1".repeat(2 << 20)), &[], &["t.txt:4", "limit"]);
    let steps = "pedestrianId simTime endTime startX startY endX endY\n1 0 1e12 0 0 1 1\n";
    assert_refused(steps, &["--fps", "10"], &["limit"]);
}

#[test]
fn convert_does_not_overwrite_its_input() {
    let desk = Desk::new();
    let text = format!("{HEAD}{}", walk(0.1));
    for (input, output) in [("t.txt", "./t.txt"), ("u.txt.partial", "u.txt"), ("v.txt", "v.doc")] {
        let file = desk.write(input, &text);
        assert_eq!(jpsreport("convert", &[&file, &desk.path(output)], &[]).code, 2);
        assert_eq!(std::fs::read_to_string(file).unwrap(), text);
    }
}

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    let xml = "<trajectories><header><frameRate>8</frameRate></header><frame ID=\"0\"><agent ID=\"1\" x=\"1\" y=\"1\" \
               rA=\"0.2\"/></frame><frame ID=\"1\"><agent ID=\"1\" x=\"1.1\" y=\"1\"/></frame></trajectories>";
    let samples = [
        &format!("{HEAD}1 0 0.5 1 0\n1 1 0.6 1 0\n2 1 3 1 0\n"),
        "time,pedID,posX,posY\n0.0,1,1,1\n0.5,1,1.5,1\n1.0,1,2,1\n",
        "id;frame;t;x_m;y_m\n1;0;0;1,5;1\n1;1;0,1;1,6;1\n",
        xml,
    ];
    let (desk, mut seed, mut accepted) = (Desk::new(), 1u64, 0);
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % limit
    };
    let pieces =
        ["", "\n", "\r", " ", "\t", ",", ";", "\"", "#", "-", "e300", "9999999999999999999", "<", "ü", "0", "."];
    for round in 0..2000 {
        let mut bytes = samples[round % samples.len()].as_bytes().to_vec();
        for _ in 0..=below(3) {
            let at = below(bytes.len() - 2);
            bytes.splice(at..at + below(3), pieces[below(pieces.len())].bytes());
        }
        bytes.truncate(below(4 * bytes.len()));
        let file = desk.write("t", bytes);
        accepted += usize::from(jps_trajectory::read(&file, &ReadOptions::default()).is_ok());
        Source::open(&file, &crate::with_extra()).into_iter().flatten().for_each(drop);
    }
    assert!((100..1900).contains(&accepted), "{accepted}");
}
