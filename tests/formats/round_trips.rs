use jps_trajectory::{Format, Frame, Header, Hline, Source};

use crate::{Desk, crowd, jpsreport, with_extra};

pub const GEOMETRY: &str = "<?xml version=\"1.0\"?>\n<!---- plan --->\n<geometry version=\"0.8\" unit=\"m\">\
    <rooms><!-- a -- b --><room id=\"0\" caption=\"Tür &amp; Tor\"/></rooms></geometry>";

pub fn full_header() -> Header {
    let mut header = Header::new(10.0);
    (header.seed, header.agents, header.precision) = (Some(7), Some(3), 3);
    header.geometry_xml = Some(GEOMETRY.into());
    let ends = [[0.0, 1.0, 0.0], [2.5, 1.0, 0.0]];
    header.hlines = vec![Hline { id: 4, room_id: 0, subroom_id: 1, caption: "<script>".into(), ends }];
    header.goals = vec![ends.to_vec()];
    (header.columns.ellipse, header.columns.colour) = (true, true);
    header
}

pub fn full_frame(index: i64) -> Frame {
    let mut frame = crowd(3, index);
    for row in &mut frame.rows {
        (row.extra.a, row.extra.b, row.extra.angle, row.extra.colour) = (0.18, 0.25, -168.5, -1);
    }
    frame
}

fn write_and_read(desk: &Desk, format: Format, header: &Header, frames: &[Frame]) -> (Header, Vec<Frame>) {
    let path = desk.path("out/t").with_extension(format.extension());
    let mut sink = jps_trajectory::create(&path, format, header).unwrap();
    frames.iter().for_each(|frame| sink.write(frame).unwrap());
    assert!(!path.exists(), "the file has its name before it is whole");
    assert!(sink.finish().unwrap().is_empty());
    let source = Source::open(&path, &with_extra()).unwrap();
    assert!(source.warnings().is_empty());
    (source.header().clone(), source.map(Result::unwrap).collect())
}

#[test]
fn plain_text_and_csv_keep_every_optional_column() {
    let mut header = full_header();
    let columns = &mut header.columns;
    (columns.speed, columns.velocity, columns.final_goal) = (true, true, true);
    (columns.intermediate_goal, columns.desired_direction, columns.group) = (true, true, true);
    let mut frames = [0, 1, 2].map(full_frame);
    for extra in frames.iter_mut().flat_map(|frame| &mut frame.rows).map(|row| &mut row.extra) {
        (extra.speed, extra.velocity, extra.desired_direction) = (1.25, [1.0, -0.75], [0.8, -0.6]);
        (extra.final_goal, extra.intermediate_goal, extra.group) = (-1, 12, 5);
    }
    let desk = Desk::new();
    for format in [Format::Plain, Format::Csv] {
        let (found, rows) = write_and_read(&desk, format, &header, &frames);
        assert_eq!((found.fps, found.columns, &rows[..]), (10.0, header.columns, &frames[..]));
    }
    let text = std::fs::read_to_string(desk.path("out/t.txt")).unwrap().replace('\t', " ");
    let start = "\n\n#ID FR X Y Z A B ANGLE COLOR V Vx Vy FG CG Dx Dy GROUP\n\
                 1 0 0.000 0.500 3.000 0.18 0.25 -168.50 -1 1.25 1.00 -0.75 -1 12 0.80 -0.60 5\n";
    assert!(text.contains("\n#framerate: 10.00\n") && text.contains(start), "{text}");
}

#[test]
fn xml_embeds_the_geometry_and_lifts_z() {
    let (desk, header, frames) = (Desk::new(), full_header(), [0, 1, 2].map(full_frame));
    let (found, rows) = write_and_read(&desk, Format::XmlPlain, &header, &frames);
    assert_eq!(rows, frames);
    assert_eq!((found.seed, found.agents, found.hlines, found.goals), (Some(7), Some(3), header.hlines, header.goals));
    let geometry = found.geometry_xml.unwrap();
    assert!(geometry.contains("Tür &amp; Tor") && geometry.contains("unit=\"m\"") && !geometry.contains("hline"));
    let text = std::fs::read_to_string(desk.path("out/t.xml")).unwrap();
    let agent = r#"<agent ID="1" x="0.125000" y="0.500000" z="3.300000" rA="0.18" rB="0.25" eO="-168.50" eC="-1"/>"#;
    assert!(text.contains(agent) && !text.contains("<!--") && !text.contains("<script>"), "{text}");
}

#[test]
fn every_format_keeps_positions_large_ids_and_an_odd_frame_rate() {
    let mut header = Header::new(1.0 / 0.3);
    header.precision = 3;
    let mut frames = [4, 5, 9].map(|index| crowd(2, index));
    for frame in &mut frames {
        (frame.rows[1].id, frame.rows[1].y) = (u64::MAX, 5_000_000.125);
    }
    for format in [Format::Plain, Format::XmlPlain, Format::Csv, Format::Sqlite] {
        let (found, rows) = write_and_read(&Desk::new(), format, &header, &frames);
        assert_eq!((found.fps, &rows[..]), (header.fps, &frames[..]), "{format}");
    }
}

#[test]
fn a_trajectory_finds_its_geometry_from_another_folder_and_convert_embeds_it() {
    let (desk, mut header) = (Desk::new(), Header::new(10.0));
    header.geometry_file = Some(desk.write("Plan 1.xml", GEOMETRY));
    let (found, _) = write_and_read(&desk, Format::Plain, &header, &[crowd(1, 0)]);
    assert_eq!(found.geometry_text().unwrap().unwrap(), GEOMETRY);
    assert!(std::fs::read_to_string(desk.path("out/t.txt")).unwrap().contains("#geometry: ../Plan 1.xml\n"));
    jpsreport("convert", &[&desk.path("out/t.txt"), &desk.path("t.xml")], &[]).succeeded();
    assert!(std::fs::read_to_string(desk.path("t.xml")).unwrap().contains("<room id=\"0\""));
}

#[test]
fn a_database_gets_the_floor_of_its_geometry() {
    let corners = [(0, 0), (4, 0), (0, 3), (0, 0)].map(|(x, y)| format!("<vertex px='{x}' py='{y}'/>")).concat();
    let room = format!("<room id='0'><subroom id='0'><polygon>{corners}</polygon></subroom></room>");
    let mut header = Header::new(10.0);
    header.geometry_xml = Some(format!("<geometry><rooms>{room}</rooms></geometry>"));
    let floor = write_and_read(&Desk::new(), Format::Sqlite, &header, &[crowd(1, 1)]).0.floor_wkt.unwrap();
    assert!(floor.starts_with("POLYGON ((") && ["0 0", "4 0", "0 3"].iter().all(|c| floor.contains(c)), "{floor}");
}
