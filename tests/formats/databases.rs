//! SQLite as other programs read and write it.

use jps_geometry::Polygon;
use jps_trajectory::{Format, Header, ReadOptions};
use rusqlite::Connection;

use crate::{Desk, HEAD, JPSREPORT, crowd, info};

#[test]
fn every_frame_from_zero_is_listed_so_that_a_player_reaches_late_rows() {
    let desk = Desk::with("t.txt", format!("{HEAD}1 40 0 0 0\n1 41 0.1 0 0\n1 45 0.5 0 0\n"));
    desk.run(JPSREPORT, "convert t.txt t.sqlite").succeeded();
    let database = Connection::open(desk.path("t.sqlite")).unwrap();
    let mut select = database.prepare("SELECT frame FROM frame_data").unwrap();
    let frames: Vec<i64> = select.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect();
    assert_eq!(frames, Vec::from_iter(0..=45));
    assert_eq!(info(&desk.path("t.sqlite"), &[])["first_frame"], 40);

    desk.write("t.txt", format!("{HEAD}1 -1 0 0 0\n1 0 0.1 0 0\n"));
    assert!(desk.run(JPSREPORT, "convert t.txt u.sqlite").succeeded().stderr.contains("counts frames from 0"));
}

#[test]
fn floors_that_a_run_switches_between_are_read_as_their_union() {
    let desk = Desk::with("t.txt", format!("{HEAD}1 0 1 1 0\n1 1 1.1 1 0\n"));
    desk.run(JPSREPORT, "convert t.txt t.sqlite").succeeded();
    let floors = "DELETE FROM geometry; INSERT INTO geometry VALUES
        (1, 'POLYGON ((0 0, 4 0, 4 2, 0 2, 0 0))'), (2, 'POLYGON ((0 0, 2 0, 2 5, 0 5, 0 0))')";
    Connection::open(desk.path("t.sqlite")).unwrap().execute_batch(floors).unwrap();
    assert!(desk.run(JPSREPORT, "convert t.sqlite u.sqlite").succeeded().stderr.contains("between 2 floors"));
    let header = jps_trajectory::read(&desk.path("u.sqlite"), &ReadOptions::default()).unwrap().table.header;
    let area: f64 = Polygon::from_wkt(&header.floor_wkt.unwrap()).unwrap().iter().map(Polygon::area).sum();
    assert!((area - 14.0).abs() < 1e-6, "{area}");
}

#[test]
fn a_database_that_a_crash_left_within_a_commit_is_read_up_to_the_one_before() {
    let desk = Desk::with("t.txt", format!("{HEAD}1 0 1 1 0\n1 1 1.1 1 0\n"));
    desk.run(JPSREPORT, "convert t.txt t.sqlite").succeeded();
    let database = Connection::open(desk.path("t.sqlite")).unwrap();
    // A small cache makes SQLite change the file before the commit.
    let unfinished = "PRAGMA cache_size = 1; BEGIN;
        WITH RECURSIVE n(k) AS (SELECT 2 UNION SELECT k + 1 FROM n WHERE k < 9000)
        INSERT INTO trajectory_data SELECT k, 1, 1, 1, 0, 0, 0 FROM n";
    database.execute_batch(unfinished).unwrap();
    for suffix in ["", "-journal"] {
        std::fs::copy(desk.path(&format!("t.sqlite{suffix}")), desk.path(&format!("u.partial{suffix}"))).unwrap();
    }
    assert_eq!(info(&desk.path("u.partial"), &[])["rows"], 2);
}

#[test]
fn a_reader_of_the_unfinished_database_neither_stops_the_run_nor_changes_its_bytes() {
    let desk = Desk::new();
    let mut sink = jps_trajectory::create(&desk.path("t.sqlite"), Format::Sqlite, &Header::new(10.0)).unwrap();
    let reader = Connection::open(desk.path("t.sqlite.partial")).unwrap();
    reader.execute_batch("BEGIN; SELECT * FROM metadata").unwrap();
    (0..12).for_each(|frame| sink.write(&crowd(1000, frame)).unwrap());
    drop(reader);
    sink.finish().unwrap();
    assert_eq!(info(&desk.path("t.sqlite"), &[])["rows"], 12_000);

    let mut sink = jps_trajectory::create(&desk.path("u.sqlite"), Format::Sqlite, &Header::new(10.0)).unwrap();
    (0..12).for_each(|frame| sink.write(&crowd(1000, frame)).unwrap());
    sink.finish().unwrap();
    assert!(std::fs::read(desk.path("t.sqlite")).unwrap() == std::fs::read(desk.path("u.sqlite")).unwrap());
}
