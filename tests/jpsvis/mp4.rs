//! Films through the real ffmpeg.

use std::fs;
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::common::{Desk, JPSVIS, finish};
use crate::{PLAIN, Still};

fn signal(child: &Child, signal: &str) {
    finish(std::process::Command::new("kill").args([signal, &child.id().to_string()])).succeeded();
}

/// What ffprobe says of the film: its pictures and its colours.
fn probe(desk: &Desk, name: &str) -> String {
    let entries = "stream=nb_frames,color_range,color_space,color_transfer,color_primaries";
    desk.run("ffprobe", &format!("-v error -show_entries {entries} -of csv=p=0 {name}")).succeeded().stdout
}

#[test]
#[ignore = "needs ffmpeg"]
fn an_mp4_states_its_colours_and_shows_those_of_the_picture() {
    let desk = Desk::with_walk();
    desk.run(JPSVIS, "render walk.txt -o walk.mp4 --size 640x360 --colour plain --to 9").succeeded();
    assert_eq!(probe(&desk, "walk.mp4").trim(), "tv,bt709,iec61966-2-1,bt709,10");
    desk.run("ffmpeg", "-v error -i walk.mp4 -frames:v 1 -f rawvideo -pix_fmt rgb24 first.rgb").succeeded();
    let seen = Still(fs::read(desk.path("first.rgb")).unwrap()).at(2.0, 5.0);
    assert!((0..3).all(|channel| seen[channel].abs_diff(PLAIN[channel]) <= 4), "{seen:?}");
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_film_has_one_writer_and_is_kept_if_it_cannot_take_its_name() {
    for film in ["walk.mp4", "walk.gif"] {
        let desk = Desk::with_walk();
        let partial = format!("{film}.partial");
        let mut first = desk.command(JPSVIS, &["render", "walk.txt", "--threads", "1", "-o", film]);
        let first = first.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        while !desk.path(&partial).exists() {
            assert!(!desk.path(film).exists());
            std::thread::sleep(Duration::from_millis(1));
        }
        signal(&first, "-STOP");
        let second = desk.run(JPSVIS, &format!("render walk.txt --to 3 -o {film}"));
        let blocked = fs::create_dir(desk.path(film));
        signal(&first, "-CONT");
        blocked.unwrap();
        assert!(second.code == 1 && second.stderr.contains("another run is writing it"), "{second:?}");

        let first = first.wait_with_output().unwrap();
        let said = String::from_utf8_lossy(&first.stderr);
        assert!(first.status.code() == Some(1) && said.contains(&format!("rename {partial}")), "{said}");
        assert!(probe(&desk, &partial).trim().ends_with(",101"));
    }
}
