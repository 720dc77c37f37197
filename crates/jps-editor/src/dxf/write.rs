//! A drawing as DXF of release 12, which every CAD program reads.

use std::collections::HashMap;
use std::fmt::{Display, Write};
use std::sync::Arc;

use super::APPLICATION;
use crate::drawing::{Item, Kind, inner_point};
use crate::rooms::{Layout, Piece};

/// With AutoCAD's colour numbers.
const LAYERS: [(&str, u8); 9] = [
    ("jps-walls", 7),
    ("jps-doors", 5),
    ("jps-exit-doors", 3),
    ("jps-crossings", 9),
    ("jps-obstacles", 8),
    ("jps-stairs", 30),
    ("jps-rooms", 4),
    ("jps-outside", 1),
    ("jps-hlines", 6),
];
/// What a string of extended data holds.
const MAX_BYTES: usize = 250;

struct Writer(String);

impl Writer {
    fn pair(&mut self, code: i32, value: impl Display) -> &mut Self {
        let _ = writeln!(self.0, "{code:>3}\n{value}");
        self
    }

    fn point(&mut self, code: i32, at: [f64; 3]) -> &mut Self {
        self.pair(code, at[0]).pair(code + 10, at[1]).pair(code + 20, at[2])
    }

    fn text(&mut self, code: i32, text: &str) -> &mut Self {
        let mut plain = String::new();
        for unit in text.encode_utf16() {
            let _ = match u8::try_from(unit) {
                _ if plain.len() + 7 > MAX_BYTES => break,
                Ok(byte @ b' '..=b'~') if !b"\\^".contains(&byte) => plain.write_char(byte.into()),
                _ => write!(plain, "\\U+{unit:04X}"),
            };
        }
        self.pair(code, plain)
    }

    fn entity(&mut self, item: &Item, layer: &str) {
        match (item.kind, &item.points[..]) {
            (Kind::Room, &[at]) => self
                .pair(0, "TEXT")
                .pair(8, layer)
                .point(10, at)
                .pair(40, 0.25)
                .text(1, item.get("caption").unwrap_or("room")),
            (_, &[at]) => self.pair(0, "POINT").pair(8, layer).point(10, at),
            (_, &[start, end]) => self.pair(0, "LINE").pair(8, layer).point(10, start).point(11, end),
            _ => self.pair(0, "POLYLINE").pair(8, layer).pair(66, 1).point(10, [0.0; 3]).pair(70, 9),
        };
        if !item.attributes.is_empty() {
            self.pair(1001, APPLICATION);
            item.attributes.iter().for_each(|(name, value)| _ = self.text(1000, &format!("{name}={value}")));
        }
        if item.points.len() > 2 {
            item.points.iter().for_each(|&at| _ = self.pair(0, "VERTEX").pair(8, layer).point(10, at).pair(70, 32));
            self.pair(0, "SEQEND").pair(8, layer);
        }
    }
}

/// Storeys lie at their heights. Ids and captions go along as extended data.
pub(crate) fn write(layout: &Layout) -> String {
    let mut dxf = Writer(String::new());
    dxf.pair(0, "SECTION")
        .pair(2, "HEADER")
        .pair(9, "$ACADVER")
        .pair(1, "AC1009")
        .pair(9, "$DWGCODEPAGE")
        .pair(3, "ANSI_1252");
    dxf.pair(9, "$INSUNITS").pair(70, 6).pair(0, "ENDSEC").pair(0, "SECTION").pair(2, "TABLES");
    dxf.pair(0, "TABLE")
        .pair(2, "LTYPE")
        .pair(70, 1)
        .pair(0, "LTYPE")
        .pair(2, "CONTINUOUS")
        .pair(70, 0)
        .pair(3, "Solid");
    dxf.pair(72, 65).pair(73, 0).pair(40, 0).pair(0, "ENDTAB").pair(0, "TABLE").pair(2, "LAYER").pair(70, LAYERS.len());
    for (name, colour) in LAYERS {
        dxf.pair(0, "LAYER").pair(2, name).pair(70, 0).pair(62, colour).pair(6, "CONTINUOUS");
    }
    dxf.pair(0, "ENDTAB")
        .pair(0, "TABLE")
        .pair(2, "APPID")
        .pair(70, 1)
        .pair(0, "APPID")
        .pair(2, APPLICATION)
        .pair(70, 0);
    dxf.pair(0, "ENDTAB").pair(0, "ENDSEC").pair(0, "SECTION").pair(2, "ENTITIES");
    let doors: HashMap<_, _> = layout.doors.iter().map(|door| (Arc::as_ptr(&door.item), door)).collect();
    let pieces: HashMap<_, _> = layout.pieces.iter().filter_map(|piece| Some((piece.name?, piece))).collect();
    let named = |item: Item, piece: &Piece| item.with("room_id", piece.ids.0).with("subroom_id", piece.ids.1);
    for (key, item) in &layout.built.drawing.0 {
        let door = doors.get(&Arc::as_ptr(item));
        let layer = match item.kind {
            Kind::Wall => 0,
            Kind::Door => 1 + usize::from(door.is_some_and(|door| door.beyond.is_none())),
            Kind::Crossing => 3,
            Kind::Obstacle => 4,
            Kind::Stair => 5,
            Kind::Room => 6,
            Kind::Outside => 7,
            Kind::Hline => 8,
            _ => continue,
        };
        let item = match (door, pieces.get(key)) {
            (Some(door), _) => Item::clone(item).with("id", door.id),
            (_, Some(piece)) => named(Item::clone(item), piece),
            _ => Item::clone(item),
        };
        dxf.entity(&item, LAYERS[layer].0);
    }
    for piece in layout.pieces.iter().filter(|piece| !piece.is_kept && piece.name.is_none()) {
        dxf.entity(&named(Item::new(Kind::Room, [inner_point(&piece.outline)], piece.plane), piece), LAYERS[6].0);
    }
    dxf.pair(0, "ENDSEC").pair(0, "EOF");
    dxf.0
}
