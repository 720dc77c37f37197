//! JPScore's XML, in the pieces that both a file and the live stream are made of.

use jps_input::xml_text;
use quick_xml::events::Event;

use super::digits;
use super::text_file::TextFormat;
use crate::{Columns, Frame, Header};

/// The format's z is this far above the floor, in metres.
pub(crate) const Z_OFFSET: f64 = 0.3;

pub(super) fn document(header: &Header, geometry_name: Option<&str>) -> TextFormat {
    let properties = [
        ("x", "xPosition"),
        ("y", "yPosition"),
        ("z", "zPosition"),
        ("rA", "radiusA"),
        ("rB", "radiusB"),
        ("eC", "ellipseColor"),
        ("eO", "ellipseOrientation"),
    ];
    let properties = properties.map(|(tag, name)| format!("\t<property tag=\"{tag}\" description=\"{name}\"/>\n"));
    let start = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<trajectories>\n{}{}\
         <AttributeDescription>\n{}</AttributeDescription>\n",
        header_element(header),
        geometry_element(header, geometry_name),
        properties.concat()
    );
    let columns = header.columns;
    let encode = Box::new(move |out: &mut Vec<u8>, frame: &Frame| frame_element(out, frame, columns));
    TextFormat { start, encode, end: "</trajectories>\n" }
}

pub(super) fn header_element(header: &Header) -> String {
    let agents = header.agents.map_or(String::new(), |agents| format!("\t<agents>{agents}</agents>\n"));
    let seed = header.seed.map_or(String::new(), |seed| format!("\t<seed>{seed}</seed>\n"));
    let rate = digits::rate(header.fps);
    format!("<header version=\"0.5.1\">\n{agents}{seed}\t<frameRate>{rate}</frameRate>\n</header>\n")
}

/// The geometry file's own root element, with the file's name, the Hlines and the goals added to its children.
pub(super) fn geometry_element(header: &Header, name: Option<&str>) -> String {
    let points = |points: &[[f64; 3]]| -> String {
        points.iter().map(|[x, y, z]| format!("\t\t<point xPos=\"{x}\" yPos=\"{y}\" zPos=\"{z}\"/>\n")).collect()
    };
    let (attributes, children) = header.geometry_xml.as_deref().and_then(open_root).unwrap_or_default();
    let mut text = format!("<geometry{attributes}>\n");
    text.extend(name.map(|name| format!("\t<file location=\"{}\"/>\n", xml_text(name))));
    text.extend(header.hlines.iter().map(|line| {
        format!(
            "\t<hline ID=\"{}\" room_id=\"{}\" subroom_id=\"{}\" color=\"250\" caption=\"{}\">\n{}\t</hline>\n",
            line.id,
            line.room_id,
            line.subroom_id,
            xml_text(&line.caption),
            points(&line.ends)
        )
    }));
    text.extend(header.goals.iter().map(|outline| format!("\t<wall>\n{}\t</wall>\n", points(outline))));
    text + &children + "</geometry>\n"
}

/// The attributes and the content of a document's root, without comments: people write ones that XML forbids.
fn open_root(xml: &str) -> Option<(String, String)> {
    let xml = &xml[xml.find('<')?..];
    let mut reader = quick_xml::Reader::from_str(xml);
    let mut attributes = String::new();
    let mut children = String::new();
    let mut depth = 0;
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().ok()?;
        let text = xml.get(start..reader.buffer_position() as usize)?;
        match event {
            Event::Eof => return None,
            Event::Comment(_) => {}
            Event::Start(_) if depth == 0 => {
                attributes = text.trim_end_matches('>').trim_start_matches(|c: char| !c.is_whitespace()).to_owned();
                depth = 1;
            }
            Event::End(_) if depth == 1 => return Some((attributes, children)),
            _ if depth == 0 => {}
            _ => {
                depth += i32::from(matches!(event, Event::Start(_))) - i32::from(matches!(event, Event::End(_)));
                children += text;
            }
        }
    }
}

pub(super) fn frame_element(out: &mut Vec<u8>, frame: &Frame, columns: Columns) {
    #[inline(always)]
    fn real(out: &mut Vec<u8>, before: &[u8], value: f64, decimals: usize) {
        out.extend_from_slice(before);
        digits::fixed(out, value, decimals);
    }
    out.extend_from_slice(b"<frame ID=\"");
    digits::signed(out, frame.index);
    out.extend_from_slice(b"\">\n");
    for row in &frame.rows {
        out.extend_from_slice(b"<agent ID=\"");
        digits::unsigned(out, row.id);
        real(out, b"\" x=\"", row.x, 6);
        real(out, b"\" y=\"", row.y, 6);
        real(out, b"\" z=\"", row.z + Z_OFFSET, 6);
        if columns.ellipse {
            real(out, b"\" rA=\"", row.extra.a.into(), 2);
            real(out, b"\" rB=\"", row.extra.b.into(), 2);
            real(out, b"\" eO=\"", row.extra.angle.into(), 2);
        }
        if columns.colour {
            out.extend_from_slice(b"\" eC=\"");
            digits::signed(out, row.extra.colour.into());
        }
        out.extend_from_slice(b"\"/>\n");
    }
    out.extend_from_slice(b"</frame>\n");
}
