use crate::{Desk, FLOOR, PLAIN, Still};

#[test]
fn a_gif_lasts_as_long_as_the_run_and_ends_with_its_last_frame() {
    let desk = Desk::with_walk();
    desk.succeed("walk.txt -o walk.gif --size 640x360 --colour plain --to 59 --every 4 --speed 3");
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let (mut screen, mut delays) = (vec![[0; 3]; 640 * 360], Vec::new());
    for frame in options.read_info(std::fs::File::open(desk.path("walk.gif")).unwrap()).unwrap() {
        let frame = frame.unwrap();
        let changes = screen.iter_mut().zip(frame.buffer.chunks(4)).filter(|(_, new)| new[3] > 0);
        changes.for_each(|(old, new)| old.copy_from_slice(&new[..3]));
        delays.push(frame.delay);
    }
    let last = Still(screen.concat());
    assert_eq!((delays.len(), delays.iter().sum::<u16>()), (15, 200));
    assert_eq!([last.at(1.0 + 0.08 * 56.0, 1.0), last.at(1.0, 1.0), last.at(2.0, 5.0)], [PLAIN, FLOOR, PLAIN]);
}

#[test]
fn a_series_has_the_stills_of_its_frames() {
    let desk = Desk::with_walk();
    desk.succeed("walk.txt -o frames --size 640x360 --from 10 --to 30 --every 10 --trails 1");
    desk.still("walk.txt --frame 20 --trails 1 --threads 1");
    let read = |name| std::fs::read(desk.path(name)).unwrap();
    assert_eq!(desk.path("frames").read_dir().unwrap().count(), 3);
    assert!(
        read("frames/frame_000020.png") == read("still.png") && read("frames/frame_000030.png") != read("still.png")
    );
}

#[test]
fn without_ffmpeg_an_mp4_says_so_and_an_earlier_film_stays() {
    let desk = Desk::with_walk();
    desk.write("walk.mp4", "earlier");
    let output = desk.render("walk.txt -o walk.mp4");
    assert!(output.code == 1 && output.stderr.contains("MP4 needs ffmpeg"));
    assert!(desk.text("walk.mp4") == "earlier" && !desk.path("walk.mp4.partial").exists());
}
