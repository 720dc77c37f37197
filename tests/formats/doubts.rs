//! Files that could be read wrongly without anybody noticing.

use crate::{Desk, HEAD, JPSREPORT, Ran, info};

fn run(command: &str, contents: &str) -> Ran {
    Desk::with("t.txt", contents).run(JPSREPORT, command)
}

#[track_caller]
fn assert_says(ran: Ran, code: i32, parts: &[&str]) {
    assert!(ran.code == code && parts.iter().all(|part| ran.stderr.contains(part)), "{ran:?}");
}

#[test]
fn a_second_header_must_agree_with_the_first() {
    let joined = |second: &str| run("info t.txt", &format!("{HEAD}1 0 0.1 1 0\n1 1 0.2 1 0\n{second}2 0 0.1 2 0\n"));
    assert_eq!(joined(&HEAD.replace("10", "10.00")).succeeded().stderr, "");
    assert_says(joined(&HEAD.replace("10", "25")), 2, &["t.txt:5", "frame rate 25", "have 10"]);
    assert_says(joined(&HEAD.replace("/m", "/cm")), 2, &["t.txt:6", "unit cm", "have m"]);
    assert_says(joined("#X,Y,Z: the coordinates (in cm)\n"), 2, &["t.txt:5", "unit cm"]);
    assert_says(joined("# frame id x/m y/m z/m\n"), 2, &["t.txt:5", "another order"]);
}

#[test]
fn an_unreadable_cell_of_an_optional_column_is_named() {
    let table = |angles: [&str; 2]| {
        let rows = (0..2).map(|frame| format!("1,{frame},0.{frame},0.{frame},1,0.2,0.3,{}\n", angles[frame]));
        "id,frame,time_s,x_m,y_m,a_m,b_m,angle\n".to_owned() + &rows.collect::<String>()
    };
    let desk = Desk::with("t.csv", table(["9-", "12"]));
    assert_says(desk.run(JPSREPORT, "convert t.csv u.csv"), 0, &["line 2, angle is \"9-\"", "read as 0"]);
    assert!(desk.text("u.csv").ends_with(",0.20,0.30,12.00\n"));
    assert_says(run("convert t.txt u.csv", &table(["9", "left"])), 0, &["line 3, angle is \"left\""]);
    assert_says(run("convert t.txt u.csv", &table(["9°", "8°"])), 0, &["line 2, angle is \"9°\"", "left out"]);
}

#[test]
fn times_with_their_unit_are_named_where_the_frame_rate_depends_on_them() {
    let table = "id,frame,time,x_m,y_m\n1,0,0 s,0.1,1\n1,1,0.1 s,0.2,1\n";
    assert_says(run("info t.txt", table), 2, &["t.txt:2", "time is \"0 s\""]);
    assert_eq!(run("info t.txt --fps 10", table).succeeded().stderr, "");
}

#[test]
fn coordinates_whose_mark_may_part_the_thousands_get_a_warning_with_both_readings() {
    let table = |rows: &str| run("info t.txt", &format!("id;frame;time_s;x_m;y_m\n{rows}"));
    assert_says(table("1;0;0,0;2.250;1.500\n1;1;0,5;2.750;1.500\n"), 0, &["line 2", "read as 2.25 but may mean 2250"]);
    assert_says(table("1;0;0;2,250;900\n1;1;1;2,750;900\n"), 0, &["may mean 2250"]);
    assert_eq!(table("1;0;0.0;2.250;1.500\n1;1;0.5;2.750;1.500\n").succeeded().stderr, "");
    assert_eq!(table("1;0;0,0;2,250;1,500\n1;1;0,5;2,750;1,500\n").succeeded().stderr, "");
}

#[test]
fn petracks_xml_is_read_in_centimetres() {
    let frame = |k: u32| {
        let agent = format!(r#"<agent ID="3" xPos="{}" yPos="50" zPos="170" radiusA="18" radiusB="15"/>"#, 100 + 5 * k);
        format!("<frame ID=\"{k}\">{agent}</frame>\n")
    };
    let head = r#"<trajectoriesDataset><header version="1.0"><frameRate>20</frameRate></header>
        <shape><agentInfo ID="3" height="170"/></shape>"#;
    let desk = Desk::with("t.trav", format!("{head}{}</trajectoriesDataset>", (0..5).map(frame).collect::<String>()));
    let found = info(&desk.path("t.trav"), &[]);
    assert_eq!((&found["unit"], &found["bounds"]), (&"cm".into(), &vec![1.0, 0.5, 1.2, 0.5].into()));
    assert_eq!(desk.run(JPSREPORT, "convert t.trav t.csv").succeeded().stderr, "");
    assert!(desk.text("t.csv").contains("\n3,0,0,1.000000,0.500000,1.700000,"));
}

#[test]
fn petracks_file_in_pixels_is_named_as_such() {
    let tracks = "version 4\n1\n1 180 0 1 1 -1 -1 -1 -1 2\n\n640 200 -1 -1 -1 100\n644 200 -1 -1 -1 100\n";
    assert_says(run("info t.txt --unit cm --fps 25", tracks), 2, &["PeTrack", "pixels", "as .txt"]);
}
