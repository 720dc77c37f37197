//! Drawings with unsaved work, opened in the real editor by the calls that its page makes.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::common::{Desk, JPSCORE, JPSEDITOR, files_in};

const PATIENCE: Duration = Duration::from_secs(120);

/// The items of a drawing, by key.
type Items = BTreeMap<u64, Value>;

/// A running `jpseditor`, which ends when this is dropped.
struct Editor {
    process: Child,
    address: String,
}

impl Editor {
    fn start(desk: &Desk, file: &str) -> Self {
        let process = desk.command(JPSEDITOR, &[file, "--no-open", "--quiet"]).stdout(Stdio::piped()).spawn().unwrap();
        let mut editor = Self { process, address: String::new() };
        let mut url = String::new();
        BufReader::new(editor.process.stdout.as_mut().unwrap()).read_line(&mut url).unwrap();
        let address = url.trim().strip_prefix("http://").unwrap_or_else(|| panic!("jpseditor does not open {file}"));
        editor.address = address.trim_end_matches('/').to_owned();
        editor
    }

    fn bytes(&self, call: &str, argument: Value) -> Vec<u8> {
        let body = argument.to_string();
        let head = format!("POST /api/{call} HTTP/1.0\r\nHost: {}\r\nContent-Length: {}", self.address, body.len());
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes()).unwrap();
        let mut reply = Vec::new();
        stream.read_to_end(&mut reply).unwrap();
        assert!(reply.starts_with(b"HTTP/1.0 200"), "{call}: {}", String::from_utf8_lossy(&reply));
        let head_length = reply.windows(4).position(|bytes| bytes == b"\r\n\r\n").unwrap() + 4;
        reply.split_off(head_length)
    }

    fn call(&self, call: &str, argument: Value) -> Value {
        serde_json::from_slice(&self.bytes(call, argument)).unwrap()
    }

    /// Simulates the drawing as it is, and returns the summary.
    fn simulate(&self) -> Value {
        let start = Instant::now();
        let mut status = self.call("run", Value::Null);
        while status["summary"].is_null() {
            assert!(start.elapsed() < PATIENCE, "the run does not end: {status}");
            std::thread::sleep(Duration::from_millis(50));
            status = self.call("run_status", Value::Null);
        }
        status["summary"].take()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // It may have ended by itself.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// Applies a list of keys, each with its new item or with `null` to remove it.
fn apply(items: &mut Items, edit: &Value) {
    for change in edit.as_array().unwrap() {
        let key = change[0].as_u64().unwrap();
        match &change[1] {
            Value::Null => items.remove(&key),
            item => items.insert(key, item.clone()),
        };
    }
}

/// The drawing that a journal ends with: its first line holds a drawing, and each further line an edit.
fn unsaved_work(journal: &str) -> Items {
    let mut lines = journal.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let mut items: Items = serde_json::from_value(lines.next().unwrap()["drawing"].take()).unwrap();
    for edit in lines {
        apply(&mut items, &edit);
    }
    items
}

/// The drawing `name` opens with its unsaved work, and all its people get out: in the editor, and once it is saved.
pub fn check(desk: &Desk, name: &str, people: u64) {
    let expected = unsaved_work(&desk.text(&format!("{name}.xml.unsaved")));
    let editor = Editor::start(desk, &format!("{name}.xml"));
    let view = editor.call("open", Value::Null)["view"].take();
    let mut shown = Items::new();
    apply(&mut shown, &view["changes"]);
    assert_eq!(shown, expected);
    assert_eq!(view["isSaved"], false);

    for picture in files_in(&desk.folder).iter().filter(|file| file.extension().is_some_and(|suffix| suffix == "png")) {
        let name = picture.file_name().unwrap().to_str().unwrap();
        assert!(view["changes"].to_string().contains(name), "the drawing has lost {name}");
        assert_eq!(editor.bytes("picture", json!(name)), std::fs::read(picture).unwrap());
    }

    let in_editor = editor.simulate();
    assert_eq!(editor.call("save", json!(false)), json!([]), "these files count as changed by another program");
    desk.run(JPSCORE, &format!("{name}_ini.xml --output-dir out --summary summary.json")).succeeded();
    let saved: Value = serde_json::from_str(&desk.text("summary.json")).unwrap();
    for summary in [in_editor, saved] {
        assert_eq!([&summary["agents"], &summary["evacuated"]], [people, people], "{summary}");
    }
}
