//! A finished drawing, and the formats that it is saved in.

use super::shape::Shape;
use super::{pdf, png, svg};

/// A plot that has been laid out. All three formats show the same drawing.
#[derive(Clone, Debug)]
pub struct Picture {
    /// In points. The origin is the top left corner.
    pub(super) size: [f32; 2],
    pub(super) shapes: Vec<Shape>,
}

impl Picture {
    /// An `<svg>` element that serves as a file, and inside an HTML page. Its text stays editable.
    pub fn svg(&self) -> String {
        svg::write(self.size, &self.shapes)
    }

    /// A PNG file with this many dots per inch, up to 10,000 pixels a side.
    pub fn png(&self, dpi: f64) -> Vec<u8> {
        png::write(self.size, &self.shapes, dpi as f32)
    }

    /// A PDF file of one page. Letters are outlines, so it needs no font.
    pub fn pdf(&self) -> Vec<u8> {
        pdf::write(self.size, &self.shapes)
    }
}
