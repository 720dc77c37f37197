//! The embedded font, DejaVu Sans: widths for the layout, and outlines for PNG and PDF.

use std::sync::LazyLock;

use ttf_parser::{Face, OutlineBuilder};

use super::shape::{Step, Text};

/// The height of capitals and digits, as a fraction of the font size.
pub(super) const CAP_HEIGHT: f32 = 0.73;

static FACE: LazyLock<Face<'static>> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the embedded font is valid"));

/// The width of a line of text.
pub fn width(text: &str, size: f32) -> f32 {
    text.chars().map(advance).sum::<f32>() * size / f32::from(FACE.units_per_em())
}

fn advance(letter: char) -> f32 {
    f32::from(FACE.glyph_hor_advance(FACE.glyph_index(letter).unwrap_or_default()).unwrap_or(0))
}

pub(super) fn outline(text: &Text) -> Vec<Step> {
    let scale = text.size / f32::from(FACE.units_per_em());
    let mut pen =
        Pen { text, scale, offset: -text.anchor * width(&text.text, text.size), last: [0.0; 2], steps: Vec::new() };
    for letter in text.text.chars() {
        FACE.outline_glyph(FACE.glyph_index(letter).unwrap_or_default(), &mut pen);
        pen.offset += advance(letter) * scale;
    }
    pen.steps
}

struct Pen<'a> {
    text: &'a Text,
    scale: f32,
    offset: f32,
    last: [f32; 2],
    steps: Vec<Step>,
}

impl Pen<'_> {
    fn place(&mut self, x: f32, y: f32) -> [f32; 2] {
        self.last = [x, y];
        let [left, base] = self.text.at;
        let along = self.offset + x * self.scale;
        let up = y * self.scale;
        if self.text.upright { [left + along, base - up] } else { [left - up, base - along] }
    }
}

impl OutlineBuilder for Pen<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.place(x, y);
        self.steps.push(Step::Move(to));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.place(x, y);
        self.steps.push(Step::Line(to));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let [x0, y0] = self.last;
        let towards = |end: f32, control: f32| (end + 2.0 * control) / 3.0;
        self.curve_to(towards(x0, x1), towards(y0, y1), towards(x, x1), towards(y, y1), x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let points = [self.place(x1, y1), self.place(x2, y2), self.place(x, y)];
        self.steps.push(Step::Curve(points));
    }

    fn close(&mut self) {
        self.steps.push(Step::Close);
    }
}
