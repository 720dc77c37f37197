//! The sizes that grow with the picture, and text of a size.

use jps_report::plot::drawing::{Shape, Text};

/// How much larger than in a picture of 1280 × 720 text and lines are.
pub(super) fn unit([width, height]: [u32; 2]) -> f32 {
    (width as f32 / 1280.0).min(height as f32 / 480.0).clamp(0.7, 8.0).min(width as f32 / 500.0)
}

/// The height of each margin.
pub(super) fn band(size: [u32; 2]) -> f32 {
    40.0 * unit(size)
}

/// `at` is halfway up the letters.
pub(super) fn text(text: &str, [x, y]: [f32; 2], anchor: f32, size: f32) -> Shape {
    Shape::Text(Text { text: text.into(), at: [x, y + 0.36 * size], anchor, size, upright: true })
}
