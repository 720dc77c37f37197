//! The shapes that a [`Picture`] is made of, for those who draw their own. Internal to jps.

use tiny_skia::{Pixmap, Transform};

pub use super::colour::Colour;
pub use super::font::width as text_width;
use super::picture::Picture;
pub use super::shape::{Shape, Step, Text, polyline, rectangle};

impl Picture {
    /// A picture of this width and height, whose origin is its top left corner.
    #[doc(hidden)]
    pub fn new(size: [f32; 2], shapes: Vec<Shape>) -> Self {
        Self { size, shapes }
    }

    /// Paints over `pixmap`, with a pixel to a point.
    #[doc(hidden)]
    pub fn paint(&self, pixmap: &mut Pixmap) {
        super::png::paint(pixmap, &self.shapes, Transform::identity(), None);
    }
}
