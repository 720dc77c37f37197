//! JPScore's XML, from a file or from the live stream, and PeTrack's older form of it.

use std::path::Path;

use jps_input::{Document, Element, Fault, MAX_FILE_BYTES, Node, Value, parse_number};
use memchr::memmem;
use quick_xml::events::{BytesStart, Event};

use super::blocks::{BadRow, Blocks, Cut, Parser};
use super::input::Input;
use super::scale::Stated;
use super::{InputFormat, ReadOptions, Rows, no_rows};
use crate::error::bad;
use crate::write::Z_OFFSET;
use crate::{Columns, Header, Hline, Row, Unit};

/// No body has a semi-axis of this many metres, or of fewer centimetres.
const LARGEST_RADIUS: f32 = 2.0;

pub(super) fn open(input: &Input, options: &ReadOptions) -> Result<Blocks, Fault> {
    let path = input.path();
    let mut size = 1 << 18;
    let (head, frames_at) = loop {
        let head = input.read_at(input.start, size)?;
        let first_frame = memmem::find_iter(&head, "<frame")
            .find(|&at| head.get(at + 6).is_some_and(u8::is_ascii_whitespace) && !ends_in_comment(&head[..at]));
        let is_all = head.len() < size || size as u64 >= MAX_FILE_BYTES;
        match first_frame {
            Some(at) if is_all || memmem::find(&head[at..], b"<agent").is_some_and(|to| at + to + 4096 < size) => {
                break (head, at);
            }
            None if is_all && memmem::find(&head, b"<trajectories").is_some() => return Err(no_rows(path)),
            None if is_all => {
                let help = "XML trajectories have the root <trajectories>, with <frame> elements in it";
                return Err(bad(path, "this XML file is not a trajectory", help));
            }
            _ => size *= 4,
        }
    };
    let is_petracks = memmem::find(&head[..frames_at], b"<trajectoriesDataset").is_some();
    let end = if is_petracks { "</trajectoriesDataset>" } else { "</trajectories>" };
    let document = Document::parse(&(jps_input::decode(&head[..frames_at]) + end), path)?;
    let (mut header, mut stated) = read_head(&document.root, Some(path));
    if is_petracks {
        stated.z_offset = 0.0;
    }
    let columns = inspect(&head[frames_at..], &mut stated);
    header.columns = if options.extra { columns } else { Columns::default() };
    let parser = Box::new(Frames { extra: header.columns != Columns::default() });
    let start = input.start + frames_at as u64;
    Ok(Blocks { format: InputFormat::XmlPlain, header, stated, warnings: Vec::new(), is_timed: false, start, parser })
}

/// Reads `<header>` and `<geometry>`. A geometry file is found from `path`.
pub(crate) fn read_head(root: &Element, path: Option<&Path>) -> (Header, Stated) {
    let setting = |name| root.child("header")?.child(name)?.text();
    let mut header = Header::new(0.0);
    header.agents = setting("agents").and_then(|text| text.trim().parse().ok());
    header.seed = setting("seed").and_then(|text| text.trim().parse().ok());
    if let Some(geometry) = root.child("geometry") {
        let named = |name| geometry.children().filter(move |child| child.name == name);
        let name = geometry.child("file").and_then(|file| file.attribute("location"));
        header.geometry_file = path.zip(name).map(|(path, name)| jps_input::resolve(path, name));
        header.hlines = named("hline").filter_map(hline).collect();
        header.goals = named("wall").map(points).collect();
        if geometry.child("rooms").is_some() {
            let mut own = geometry.clone();
            own.nodes.retain(|node| !matches!(node, Node::Element(e) if ["file", "hline", "wall"].contains(&&*e.name)));
            header.geometry_xml = Some(own.to_xml());
        }
    }
    let is_old = root.child("header").and_then(|header| header.attribute("version")) == Some("0.5");
    let usual_unit = (!is_old).then_some(Unit::Metre);
    (header, Stated { unit: None, usual_unit, fps: setting("frameRate").and_then(parse_number), z_offset: Z_OFFSET })
}

fn points(line: &Element) -> Vec<[f64; 3]> {
    let value = |point: &Element, name| point.attribute(name).and_then(parse_number);
    let point = |point| Some([value(point, "xPos")?, value(point, "yPos")?, value(point, "zPos").unwrap_or(0.0)]);
    line.children().filter_map(point).collect()
}

fn hline(line: &Element) -> Option<Hline> {
    let id = |name| line.attribute(name).and_then(|id| id.trim().parse().ok()).unwrap_or(-1);
    let caption = line.attribute("caption").unwrap_or("").to_owned();
    let ends = points(line).try_into().ok()?;
    Some(Hline { id: id("ID"), room_id: id("room_id"), subroom_id: id("subroom_id"), caption, ends })
}

/// Learns the optional columns and the unit from the first agent. The format names no unit, but a body's size tells.
pub(crate) fn inspect(frames: &[u8], stated: &mut Stated) -> Columns {
    let start = memmem::find(frames, b"<agent").unwrap_or(frames.len());
    let text = String::from_utf8_lossy(&frames[start..frames.len().min(start + 4096)]);
    let mut columns = Columns::default();
    if let Ok(Event::Empty(tag) | Event::Start(tag)) = quick_xml::Reader::from_str(&text).read_event() {
        let has = |name: &str| tag.try_get_attribute(name).is_ok_and(|found| found.is_some());
        columns.ellipse = has("rA") || has("radiusA");
        columns.colour = has("eC") || has("ellipseColor");
        match agent(&tag, true).map(|row| row.extra.a) {
            Ok(radius) if radius > LARGEST_RADIUS => stated.unit = Some(Unit::Centimetre),
            Ok(radius) if radius > 0.0 => stated.usual_unit = Some(Unit::Metre),
            _ if has("xPos") => stated.usual_unit = Some(Unit::Centimetre),
            _ => {}
        }
    }
    columns
}

fn ends_in_comment(bytes: &[u8]) -> bool {
    memmem::rfind(bytes, b"<!--").is_some_and(|at| memmem::find(&bytes[at..], b"-->").is_none())
}

fn agent(tag: &BytesStart<'_>, extra: bool) -> Result<Row, String> {
    let mut id = None;
    let mut x = None;
    let mut y = None;
    let mut row = Row::new(0, 0.0, 0.0, f64::NAN);
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|cause| format!("malformed XML: {cause}"))?;
        let name = attribute.key.0;
        let text = attribute.value.trim();
        let real = || parse_number(text).ok_or_else(|| format!("{name}=\"{text}\" is not a finite number"));
        match name {
            "ID" | "id" => id = Some(<u64 as Value>::parse(text).ok_or_else(|| format!("\"{text}\" is not an id"))?),
            "x" | "xPos" => x = Some(real()?),
            "y" | "yPos" => y = Some(real()?),
            "z" | "zPos" => row.z = real()?,
            _ if !extra => {}
            "rA" | "radiusA" => row.extra.a = real().unwrap_or(0.0) as f32,
            "rB" | "radiusB" => row.extra.b = real().unwrap_or(0.0) as f32,
            "eO" | "ellipseOrientation" => row.extra.angle = real().unwrap_or(0.0) as f32,
            "eC" | "ellipseColor" => row.extra.colour = real().unwrap_or(-1.0) as i32,
            _ => {}
        }
    }
    let (Some(id), Some(x), Some(y)) = (id, x, y) else { return Err("this <agent> lacks ID, x or y".into()) };
    Ok(Row { id, x, y, z: if row.z.is_nan() { Z_OFFSET } else { row.z }, ..row })
}

/// The parser of `<frame>` elements.
pub(crate) struct Frames {
    pub extra: bool,
}

impl Frames {
    /// The rows, and the number of the last frame, which may be empty.
    pub fn frames(&self, bytes: &[u8]) -> Result<(Rows, Option<i64>), BadRow> {
        let text = String::from_utf8_lossy(bytes);
        let mut reader = quick_xml::Reader::from_str(&text);
        reader.config_mut().allow_unmatched_ends = true;
        reader.config_mut().allow_dangling_amp = true;
        let mut rows = Rows::default();
        let mut frame = None;
        let mut is_open = false;
        loop {
            let offset = reader.buffer_position() as usize;
            let wrong = |message| BadRow { offset, message, help: "correct or remove this element".into() };
            let event = reader.read_event().map_err(|cause| wrong(format!("malformed XML: {cause}")))?;
            match &event {
                Event::Start(tag) | Event::Empty(tag) if tag.name().0 == "agent" => {
                    let frame =
                        frame.filter(|_| is_open).ok_or_else(|| wrong("this <agent> is in no <frame>".into()))?;
                    let row = agent(tag, self.extra).map_err(wrong)?;
                    rows.table.push(frame, &row);
                    rows.table.extra.extend(self.extra.then_some(row.extra));
                }
                Event::Start(tag) | Event::Empty(tag) if tag.name().0 == "frame" => {
                    let id = tag.attributes().flatten().find(|attribute| attribute.key.0.eq_ignore_ascii_case("ID"));
                    let id = id.and_then(|id| <i64 as Value>::parse(id.value.trim()));
                    frame = Some(id.ok_or_else(|| wrong("this <frame> has no whole number as its ID".into()))?);
                    is_open = matches!(event, Event::Start(_));
                }
                Event::End(tag) if tag.name().0 == "frame" => is_open = false,
                Event::Eof => return Ok((rows, frame)),
                _ => {}
            }
        }
    }
}

impl Parser for Frames {
    fn limit(&self) -> (usize, &'static str) {
        (1 << 28, "frame")
    }

    fn whole(&self, bytes: &[u8]) -> Option<usize> {
        const END: &str = "</frame>";
        let mut ends = memmem::rfind_iter(bytes, END).map(|at| at + END.len());
        ends.find(|&end| !ends_in_comment(&bytes[..end]))
    }

    fn parse(&self, bytes: &[u8]) -> Result<Rows, BadRow> {
        self.frames(bytes).map(|(rows, _)| rows)
    }

    fn parse_tail(&self, bytes: &[u8], _: bool) -> Result<(Rows, Cut), BadRow> {
        match memmem::find(bytes, b"</trajectories") {
            Some(end) => Ok((self.parse(&bytes[..end])?, Cut::Nowhere)),
            None => Ok((Rows::default(), Cut::BetweenFrames)),
        }
    }
}
