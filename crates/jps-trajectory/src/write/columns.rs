//! The formats with a line per row: plain text and CSV.

use rayon::prelude::*;

use super::digits::{self, Page, Text};
use super::text_file::TextFormat;
use crate::{Columns, Extra, Header, Row};

const PAGE_BYTES: usize = 2048;
/// More than a row can take: the time and three coordinates of some 330 digits, and eight numbers of 44.
const MAX_ROW_BYTES: usize = 2048;
const USUAL_ROW_BYTES: usize = 64;
const ROWS_PER_THREAD: usize = 1024;

/// Whether each optional column is present, with its names in plain text and in CSV, and its legend.
fn optional(columns: Columns) -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    let all = [
        (columns.ellipse, "\tA\tB", ",a_m,b_m", "A, B: semi-axes of the ellipse"),
        (columns.ellipse, "\tANGLE", ",angle", "ANGLE: heading of the ellipse in degrees"),
        (columns.colour, "\tCOLOR", ",color", "COLOR: colour of the ellipse"),
        (columns.speed, "\tV", ",speed", "V: speed"),
        (columns.velocity, "\tVx\tVy", ",vx,vy", "Vx, Vy: velocity"),
        (columns.final_goal, "\tFG", ",final_goal", "FG: id of the final goal"),
        (columns.intermediate_goal, "\tCG", ",intermediate_goal", "CG: id of the current goal"),
        (columns.desired_direction, "\tDx\tDy", ",dx,dy", "Dx, Dy: desired direction"),
        (columns.group, "\tGROUP", ",group", "GROUP: id of the group"),
    ];
    all.into_iter().filter(|column| column.0).map(|(_, plain, csv, legend)| (plain, csv, legend))
}

pub(super) fn plain(header: &Header, geometry: Option<&str>) -> TextFormat {
    let description = if header.description.is_empty() { "trajectories" } else { &header.description };
    let mut lines = vec![format!("description: {description}")];
    lines.extend(header.agents.map(|agents| format!("agents: {agents}")));
    lines.extend(header.seed.map(|seed| format!("seed: {seed}")));
    lines.push(format!("framerate: {}", digits::rate(header.fps)));
    lines.extend(geometry.map(|name| format!("geometry: {name}")));
    lines.extend(["ID: the person's id", "FR: the frame", "X,Y,Z: the coordinates (in metres)"].map(String::from));
    lines.extend(optional(header.columns).map(|column| column.2.to_owned()));
    let comments: String = lines.iter().map(|line| format!("#{}\n", line.replace(['\n', '\r'], " "))).collect();
    let names: String = optional(header.columns).map(|column| column.0).collect();

    let style = Style::new(b'\t', header);
    TextFormat {
        start: format!("{comments}\n#ID\tFR\tX\tY\tZ{names}\n"),
        encode: Box::new(move |out, frame| style.rows(out, &format!("\t{}", frame.index), &frame.rows)),
        end: "",
    }
}

pub(super) fn csv(header: &Header) -> TextFormat {
    let names: String = optional(header.columns).map(|column| column.1).collect();
    let style = Style::new(b',', header);
    let fps = header.fps;
    TextFormat {
        start: format!("id,frame,time_s,x_m,y_m,z_m{names}\n"),
        encode: Box::new(move |out, frame| {
            style.rows(out, &format!(",{},{}", frame.index, frame.index as f64 / fps), &frame.rows);
        }),
        end: "",
    }
}

#[derive(Clone, Copy)]
struct Style {
    separator: u8,
    decimals: usize,
    columns: Columns,
}

impl Style {
    fn new(separator: u8, header: &Header) -> Self {
        Self { separator, decimals: usize::from(header.precision.clamp(1, 6)), columns: header.columns }
    }

    /// `when` is the text after the id, which all rows of a frame share.
    fn rows(self, out: &mut Vec<u8>, when: &str, rows: &[Row]) {
        if rows.len() < 2 * ROWS_PER_THREAD || rayon::current_num_threads() == 1 {
            return self.append(out, when, rows);
        }
        let text_of = |rows: &[Row]| {
            let mut text = Vec::with_capacity(rows.len() * USUAL_ROW_BYTES);
            self.append(&mut text, when, rows);
            text
        };
        for text in rows.par_chunks(ROWS_PER_THREAD).map(text_of).collect::<Vec<_>>() {
            out.extend_from_slice(&text);
        }
    }

    fn append(self, out: &mut Vec<u8>, when: &str, rows: &[Row]) {
        let mut page = Page { room: &mut [0; PAGE_BYTES + MAX_ROW_BYTES], length: 0 };
        let short_when = (when.len() <= 8).then(|| when.bytes().rev().fold(0, |all, byte| all << 8 | u64::from(byte)));
        for row in rows {
            digits::unsigned(&mut page, row.id);
            match short_when {
                Some(bytes) => page.push_bytes(bytes, when.len()),
                None => page.push_long(when.as_bytes()),
            }
            for value in [row.x, row.y, row.z] {
                digits::column(&mut page, self.separator, value, self.decimals);
            }
            self.extra(&mut page, &row.extra);
            page.push_bytes(b'\n'.into(), 1);
            if page.length >= PAGE_BYTES {
                out.extend_from_slice(&page.room[..std::mem::take(&mut page.length)]);
            }
        }
        out.extend_from_slice(&page.room[..page.length]);
    }

    #[inline(always)]
    fn extra(self, out: &mut Page<'_>, extra: &Extra) {
        self.reals(out, self.columns.ellipse, [extra.a, extra.b, extra.angle]);
        self.integer(out, self.columns.colour, extra.colour.into());
        self.reals(out, self.columns.speed, [extra.speed]);
        self.reals(out, self.columns.velocity, extra.velocity);
        self.integer(out, self.columns.final_goal, extra.final_goal);
        self.integer(out, self.columns.intermediate_goal, extra.intermediate_goal);
        self.reals(out, self.columns.desired_direction, extra.desired_direction);
        self.integer(out, self.columns.group, extra.group);
    }

    #[inline(always)]
    fn reals<const N: usize>(self, out: &mut Page<'_>, present: bool, values: [f32; N]) {
        if present {
            for value in values {
                digits::column(out, self.separator, value.into(), 2);
            }
        }
    }

    #[inline(always)]
    fn integer(self, out: &mut Page<'_>, present: bool, value: i64) {
        if present {
            out.push_bytes(self.separator.into(), 1);
            digits::signed(out, value);
        }
    }
}
