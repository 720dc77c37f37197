use std::io::Write;

use jps_trajectory::{Format, Header, ReadOptions, Source};

use crate::{Desk, HEAD, crowd};

fn bytes(format: Format, people: u64, frames: i64) -> Vec<u8> {
    let (desk, mut header) = (Desk::new(), Header::new(10.0));
    header.precision = 3;
    let mut sink = jps_trajectory::create(&desk.path("t"), format, &header).unwrap();
    (0..frames).for_each(|index| sink.write(&crowd(people, index)).unwrap());
    sink.finish().unwrap();
    std::fs::read(desk.path("t")).unwrap()
}

#[test]
fn a_large_file_opens_before_it_is_indexed_and_gives_any_frame() {
    for (format, people) in [(Format::Plain, 12_000), (Format::XmlPlain, 5000)] {
        let desk = Desk::new();
        let mut source = Source::open(&desk.write("t", bytes(format, people, 40)), &ReadOptions::default()).unwrap();
        assert!((1..40).contains(&source.census().len()));
        for index in [39, 0, 17, 18] {
            assert!(source.frame(index).unwrap() == crowd(people, index));
        }
        assert!(source.frame(40).unwrap().rows.is_empty());
        assert_eq!(source.census(), (0..40).map(|index| (index, people as u32)).collect::<Vec<_>>());
        source.seek(38);
        assert_eq!(source.map(|frame| frame.unwrap().index).collect::<Vec<_>>(), [38, 39]);
    }
}

#[test]
fn a_file_sorted_by_person_gives_whole_frames_even_if_that_shows_late() {
    let track = |id: u64| (0..250_000).map(move |k| format!("{id} {k} {} {} 3\n", k as f64 / 8.0, id as f64 / 2.0));
    let (desk, rows) = (Desk::new(), track(1).chain(track(2)).collect::<String>());
    let mut source = Source::open(&desk.write("t", format!("{HEAD}{rows}")), &ReadOptions::default()).unwrap();
    while source.index_more().unwrap() {}
    assert_eq!(source.frame(7).unwrap(), crowd(2, 7));
}

#[test]
fn a_cut_off_file_is_read_up_to_its_last_whole_frame_and_says_so() {
    for (format, cut) in [(Format::Plain, 10), (Format::XmlPlain, 40)] {
        let (desk, whole) = (Desk::new(), bytes(format, 3, 5));
        let file = desk.write("t", &whole[..whole.len() - cut]);
        let reading = jps_trajectory::read(&file, &ReadOptions::default()).unwrap();
        assert_eq!((reading.table.len(), reading.table.frame_range()), (12, Some((0, 3))));
        let source = Source::open(&file, &ReadOptions::default()).unwrap();
        assert!(reading.warnings[0].contains("cut off") && source.warnings()[0].contains("cut off"));
        assert_eq!(source.census().last(), Some(&(3, 3)));
    }
}

#[test]
fn a_file_is_followed_as_it_grows_byte_by_byte() {
    for format in [Format::Plain, Format::XmlPlain] {
        let (desk, whole) = (Desk::new(), bytes(format, 3, 8));
        let (start, rest) = whole.split_at(whole.len() * 2 / 3);
        let path = desk.write("t", start);
        let mut source = Source::open(&path, &ReadOptions::default()).unwrap();
        let mut file = std::fs::File::options().append(true).open(&path).unwrap();
        for &byte in rest {
            file.write_all(&[byte]).unwrap();
            source.index_more().unwrap();
        }
        assert!(source.warnings().is_empty());
        assert_eq!(source.census(), (0..8).map(|index| (index, 3)).collect::<Vec<_>>());
        assert_eq!(source.map(Result::unwrap).collect::<Vec<_>>(), (0..8).map(|k| crowd(3, k)).collect::<Vec<_>>());
    }
}
