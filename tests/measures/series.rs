//! Tables of numbers that are read as a series.

use jps_report::{Fault, Sample, read_series};

fn read(text: &str) -> Result<Vec<Sample>, Fault> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("series"), text).unwrap();
    read_series(&folder.path().join("series"))
}

#[test]
fn columns_are_found_by_name_below_a_title() {
    assert_eq!(read("Run 7\nspeed;frame;density\n\n1,5;3;0,25\n").unwrap(), [Sample::new(3, 0.25, 1.5)]);
}

#[test]
fn a_bad_first_row_is_not_taken_for_a_header() {
    assert_eq!(read("1 n/a 0.5\n2 1.0 0.5\n").unwrap_err().place().unwrap().line(), Some(1));
}
