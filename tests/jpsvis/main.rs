//! The viewer: `jpsvis render`, and the page in a browser.

mod bad_input;
#[path = "../browser/run.rs"]
mod browser;
mod films;
mod stills;

use std::path::PathBuf;
use std::process::{Command, Output};

use jps_geometry::Sketch;
use tempfile::TempDir;

const FLOOR: [u8; 3] = [255; 3];
const PLAIN: [u8; 3] = [0, 114, 178];
const HEAD: &str = "# framerate: 10\n# geometry: room.xml\n# id frame x/m y/m z/m\n";

/// A working directory with `room.xml`, of 10 m × 6 m, and `walk.txt`. In that, person 7 walks along y = 1 at 0.8 m/s
/// from x = 1, and person 8 stands at (2, 5).
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("room.xml", room().to_xml());
        let row =
            |frame: u8| format!("7 {frame} {:.2} 1.00 0.00\n8 {frame} 2.00 5.00 0.00\n", 1.0 + 0.08 * f64::from(frame));
        desk.write("walk.txt", HEAD.to_owned() + &(0..=100).map(row).collect::<String>());
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// There is no ffmpeg to be found.
    fn render(&self, args: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_jpsvis"));
        command
            .arg("render")
            .args(args.split_whitespace())
            .env("FFMPEG", "absent")
            .current_dir(&self.0)
            .output()
            .unwrap()
    }

    /// Returns standard error.
    fn succeed(&self, args: &str) -> String {
        let output = self.render(args);
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{args}: {errors}");
        errors
    }

    fn still(&self, args: &str) -> Still {
        self.succeed(&format!("{args} -o still.png --size 640x360"));
        let file = std::io::Cursor::new(std::fs::read(self.path("still.png")).unwrap());
        let mut pixels = vec![0; 640 * 360 * 3];
        png::Decoder::new(file).read_info().unwrap().next_frame(&mut pixels).unwrap();
        Still(pixels)
    }
}

fn room() -> Sketch {
    Sketch::default().rectangle([0.0, 0.0, 10.0, 6.0]).door([10.0, 2.0, 10.0, 4.0])
}

/// The RGB bytes of a picture of 640 × 360.
#[derive(PartialEq)]
struct Still(Vec<u8>);

impl Still {
    /// The colour at a point of the room, which fills the height but for margins of 36.4 pixels.
    fn at(&self, x: f64, y: f64) -> [u8; 3] {
        let scale = (360.0 - 72.8) / 6.0;
        self.0.as_chunks().0[(180.0 - (y - 3.0) * scale) as usize * 640 + (320.0 + (x - 5.0) * scale) as usize]
    }

    /// The mean row of the pixels that are as blue as people in the plain colour, and their number.
    fn blue(&self) -> (usize, usize) {
        let is_blue = |pixel: &[u8]| pixel[0] < 10 && pixel[2] > pixel[1].saturating_add(25);
        let rows: Vec<usize> =
            self.0.chunks(3).zip(0..).filter(|pixel| is_blue(pixel.0)).map(|pixel| pixel.1 / 640).collect();
        (rows.iter().sum::<usize>() / rows.len().max(1), rows.len())
    }
}

#[test]
#[ignore = "needs Chromium, Node.js, ffmpeg and ../shared"]
fn the_viewer_works_in_a_browser() {
    browser::run("jpsvis.test.js");
}
