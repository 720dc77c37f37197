//! From bytes to records of group codes and values.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use encoding_rs::Encoding;
use jps_input::{Fault, Place};

const SAVE_AS: &str = "save the plan as DXF in text form (ASCII) from your CAD program";

/// Checks that it is no other kind of file, and decodes it: by its code page before AutoCAD 2007, and else as UTF-8.
pub(crate) fn decode(bytes: &[u8], path: &Path) -> Result<String, Fault> {
    let other = match bytes {
        [b'A', b'C', b'1' | b'2', ..] => Some("a DWG file, whose format is closed"),
        _ if bytes.starts_with(b"AutoCAD Binary DXF") => Some("DXF in binary form"),
        _ if bytes.starts_with(b"%PDF") => Some("a PDF file"),
        _ => None,
    };
    if let Some(what) = other {
        return Err(Fault::error(format!("this is {what}")).at(Place::file(path)).help(SAVE_AS));
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 14)]);
    let variable = |name: &str| head.lines().map(str::trim).skip_while(|line| *line != name).nth(2);
    let page = variable("$DWGCODEPAGE").filter(|_| variable("$ACADVER").is_none_or(|version| version < "AC1021"));
    let label = page.map(|page| match page.to_uppercase().trim_start_matches("ANSI_") {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        number => format!("windows-{number}"),
    });
    // Some programs write UTF-8 whatever they state, and other text is hardly ever valid as that.
    Ok(match label.and_then(|label| Encoding::for_label(label.as_bytes())).filter(|_| str::from_utf8(bytes).is_err()) {
        Some(encoding) => encoding.decode(bytes).0.into_owned(),
        None => jps_input::decode(bytes).into_owned(),
    })
}

/// An entity, a table entry or a section's start: a pair with the code 0, and those that follow it.
#[derive(Clone, Debug)]
pub(super) struct Record<'a> {
    pub kind: &'a str,
    pub line: usize,
    pub pairs: Vec<(i32, &'a str)>,
}

impl<'a> Record<'a> {
    pub fn text(&self, code: i32) -> Option<&'a str> {
        self.pairs.iter().find(|pair| pair.0 == code).map(|pair| pair.1)
    }

    pub fn numbers(&self, code: i32) -> impl Iterator<Item = f64> {
        self.pairs.iter().filter(move |pair| pair.0 == code).filter_map(|pair| jps_input::parse_number(pair.1))
    }

    pub fn number(&self, code: i32, default: f64) -> f64 {
        self.numbers(code).next().unwrap_or(default)
    }

    pub fn flags(&self) -> u32 {
        self.number(70, 0.0) as u32
    }

    /// x, y and z, whose codes are ten apart.
    pub fn point(&self, code: i32) -> [f64; 3] {
        [0, 10, 20].map(|offset| self.number(code + offset, 0.0))
    }

    pub fn layer(&self) -> String {
        unescaped(self.text(8).filter(|name| !name.is_empty()).unwrap_or("0"))
    }
}

/// Text in which `\U+00FC` has become `ü`.
pub(super) fn unescaped(text: &str) -> String {
    let mut parts = text.split("\\U+");
    let mut units: Vec<u16> = parts.next().unwrap_or("").encode_utf16().collect();
    for part in parts {
        match part.get(..4).and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
            Some(unit) => units.extend([unit].into_iter().chain(part[4..].encode_utf16())),
            None => units.extend("\\U+".encode_utf16().chain(part.encode_utf16())),
        }
    }
    String::from_utf16_lossy(&units)
}

pub(super) struct Block<'a> {
    pub base: [f64; 3],
    /// The file that holds its content, if it is an external reference.
    pub external: Option<&'a str>,
    pub entities: Vec<Record<'a>>,
}

pub(crate) struct Dxf<'a> {
    /// `$INSUNITS`, or 0.
    pub unit_code: i64,
    /// The layers that are off or frozen, in lower case.
    pub hidden: HashSet<String>,
    /// Of those, the frozen ones. They hide all of a block, and not only what has the block's own layer.
    pub(super) frozen: HashSet<String>,
    pub(super) path: &'a Path,
    /// By name, in lower case.
    pub(super) blocks: HashMap<String, Block<'a>>,
    pub(super) entities: Vec<Record<'a>>,
    /// Dictionaries and the outlines that clip blocks, by handle.
    pub(super) objects: HashMap<&'a str, Record<'a>>,
}

impl<'a> Dxf<'a> {
    pub fn parse(text: &'a str, path: &'a Path) -> Result<Self, Fault> {
        let (hidden, frozen, blocks, entities, objects) = Default::default();
        let mut dxf = Self { unit_code: 0, hidden, frozen, path, blocks, entities, objects };
        let (mut section, mut block, mut has_entities) = (None, None, false);
        for record in records(text, path)? {
            match (section, record.kind) {
                (_, "SECTION") => {
                    section = record.text(2);
                    let mut unit = record.pairs.iter().skip_while(|pair| pair.1 != "$INSUNITS");
                    dxf.unit_code = unit.nth(1).and_then(|pair| pair.1.parse().ok()).unwrap_or(dxf.unit_code);
                }
                (_, "ENDSEC") => has_entities |= section.take() == Some("ENTITIES"),
                (Some("TABLES"), "LAYER") if record.flags() & 1 != 0 || record.number(62, 7.0) < 0.0 => {
                    let name = unescaped(record.text(2).unwrap_or("")).to_lowercase();
                    if record.flags() & 1 != 0 {
                        dxf.frozen.insert(name.clone());
                    }
                    dxf.hidden.insert(name);
                }
                (Some("BLOCKS"), "BLOCK") => {
                    let name = record.text(2).unwrap_or("");
                    let file = record.text(1).filter(|file| !file.is_empty()).unwrap_or(name);
                    let external = (record.flags() & (4 | 8) != 0).then_some(file);
                    block =
                        Some((name.to_lowercase(), Block { base: record.point(10), external, entities: Vec::new() }));
                }
                (Some("OBJECTS"), "DICTIONARY" | "SPATIAL_FILTER") => {
                    dxf.objects.insert(record.text(5).unwrap_or(""), record);
                }
                (Some("BLOCKS"), "ENDBLK") => dxf.blocks.extend(block.take()),
                (Some("BLOCKS"), _) => block.iter_mut().for_each(|block| block.1.entities.push(record.clone())),
                (Some("ENTITIES"), _) => dxf.entities.push(record),
                _ => {}
            }
        }
        if section.is_some() || !has_entities {
            let place =
                if text.trim().is_empty() { Place::file(path) } else { Place::line_of(path, text.lines().count()) };
            let what = if text.trim().is_empty() { "empty" } else { "cut off" };
            return Err(Fault::error(format!("the DXF file is {what}")).at(place).help("save or copy it again"));
        }
        Ok(dxf)
    }
}

fn records<'a>(text: &'a str, path: &Path) -> Result<Vec<Record<'a>>, Fault> {
    let (mut lines, mut records) = (text.lines().map(str::trim).zip(1..), Vec::<Record>::new());
    while let Some((code, line)) = lines.find(|line| !line.0.is_empty()) {
        let Some((value, _)) = lines.next() else { break };
        let bad = |message: String, line| Fault::error(message).at(Place::line_of(path, line)).help(SAVE_AS);
        let short = |text: &str| text.chars().take(30).collect::<String>();
        let code: i32 =
            code.parse().map_err(|_| bad(format!("this is no DXF: \"{}\" is no group code", short(code)), line))?;
        match code {
            0 if value == "EOF" => break,
            0 => records.push(Record { kind: value, line, pairs: Vec::new() }),
            // Points and bulges. A last line that is no number is reported as cut off.
            10..=39 | 42 if jps_input::parse_number(value).is_none() && lines.clone().next().is_some() => {
                return Err(bad(format!("\"{}\" is no number", short(value)), line + 1));
            }
            _ => records.last_mut().into_iter().for_each(|record| record.pairs.push((code, value))),
        }
    }
    Ok(records)
}
