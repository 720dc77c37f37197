//! The size and lettering of a picture.

/// The size and lettering of a picture.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// In centimetres.
    pub width: f64,
    /// In centimetres. A map that needs less is made lower.
    pub height: f64,
    /// In points.
    pub font_size: f64,
}

impl Default for Style {
    fn default() -> Self {
        Self { width: 16.0, height: 10.0, font_size: 9.0 }
    }
}
