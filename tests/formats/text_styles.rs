use std::io::Write;

use jps_trajectory::{ReadOptions, Unit};

use crate::{Desk, HEAD, read};

const ROWS: &str = "1 5 -0.5 2.25 1.75\n1 6 -0.375 2.25 1.75\n2 5 1 3 1.5\n";

fn assert_is_the_sample(contents: impl AsRef<[u8]>) {
    let (reading, shown) = (read(&contents), String::from_utf8_lossy(contents.as_ref()));
    let table = reading.table;
    assert_eq!((table.header.fps, table.id, table.frame), (10.0, vec![1, 1, 2], vec![5, 6, 5]), "{shown}");
    assert_eq!([table.x, table.y, table.z], [[-0.5, -0.375, 1.0], [2.25, 2.25, 3.0], [1.75, 1.75, 1.5]], "{shown}");
    assert_eq!(reading.warnings, [""; 0], "{shown}");
}

#[test]
fn every_style_of_header_gives_the_same_table() {
    for head in [
        HEAD,
        "#description: width in cm\n#framerate: 10.00\n#X,Y,Z: the agents coordinates (in metres)\n\n#ID\tFR\tX\tY\tZ\n",
        "# frame rate = 10\n# <number> <frame> <x> [in m] <y> [in m] <z> [in m]\n",
        "# framerate: 10\nid frame x y z\n- - m m m\n",
        "# 10 fps\n# unit: m\n",
        "Run 3 in the hall\nfps: 10\n\nPersID Frame x(m) y(m) z(m)\n",
        "# framerate: 10\n# Proband Frame X Y Z\n# coordinates in meters\n",
    ] {
        assert_is_the_sample(format!("{head}{ROWS}"));
    }
    assert_is_the_sample(
        "#framerate: 10\n# id frame x/cm y/cm z/cm\n1 5 -50 225 175\n1 6 -37.5 225 175\n2 5 100 300 150",
    );
}

#[test]
fn separators_line_ends_and_encodings_do_not_matter() {
    let text = format!("# Tür\n{HEAD}{ROWS}");
    let table = |separator: &str| format!("# framerate: 10\nid frame x_m y_m z_m\n{ROWS}").replace(' ', separator);
    for text in [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', "\t\n\n"),
        text.replace(' ', " \t "),
        text.replace('.', ","),
        format!("\u{feff}{text}"),
        format!("{HEAD}2 5 1 3 1.5\n# later\n1.0 6e0 -3.75e-1 +2.25 1.75 note\n1 5 -.5 2.2500000000000000000 1.75\n"),
        table(","),
        table(", "),
        table("\t"),
        table(";").replace('.', ",") + ";;;;\n",
        "\"y [m]\",name,frame,id,t,x [m],z\n\"2,25\",\"a, b\",5,1,0.5,-0.5,1.75\n2.25,,6,1,0.6,-0.375,1.75\n3,c,5,2,0.5,1,1.5\n".into(),
    ] {
        assert_is_the_sample(text);
    }
    assert_is_the_sample(text.chars().map(|c| c as u8).collect::<Vec<_>>());
    assert_is_the_sample(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    packed.write_all(text.as_bytes()).unwrap();
    assert_is_the_sample(packed.finish().unwrap());
}

#[test]
fn numbers_are_read_to_the_last_bit() {
    let number = |k: usize| format!("{:.*}", k % 19, (k as f64).sin() * 10f64.powi(k as i32 % 7));
    let rows: String = (0..40_000).map(|k| format!("{k} 0 {} 0 0\n", number(k))).collect();
    let expected: Vec<f64> = (0..40_000).map(|k| number(k).parse().unwrap()).collect();
    assert!(read(format!("{HEAD}{rows}")).table.x == expected);
}

#[test]
fn ids_have_64_bits_and_frames_start_anywhere() {
    let table = read(format!("{HEAD}18446744073709551615 -3 0 0\n9007199254740993 1000000 1 1\n")).table;
    assert_eq!((table.id, table.frame), (vec![9_007_199_254_740_993, u64::MAX], vec![1_000_000, -3]));
}

#[test]
fn a_file_without_a_header_takes_the_unit_and_rate_that_are_given() {
    let options = ReadOptions::new(Some(Unit::Centimetre), Some(16.0));
    let table = jps_trajectory::read(&Desk::new().write("t", "1 43 79 774\n1 44 79 766\n"), &options).unwrap().table;
    assert_eq!((table.header.fps, table.y, table.z), (16.0, vec![7.74, 7.66], vec![0.0, 0.0]));
}

#[test]
fn the_column_vd_gives_directions() {
    let rows = "1 0 0 0 0 X-\n2 0 1 0 0 Y+\n3 0 2 0 0 45\n4 0 3 0 0 B\n";
    let direction = read(format!("#fps: 8\n#ID FR X/m Y/m Z/m VD\n{rows}")).table.direction;
    assert!(direction[..3] == [180.0, 90.0, 45.0] && direction[3].is_nan());
}

#[test]
fn a_repeated_row_counts_once() {
    let reading = read(format!("{HEAD}{ROWS}{HEAD}{ROWS}"));
    assert_eq!((reading.table.len(), reading.warnings.len()), (3, 1));
}
