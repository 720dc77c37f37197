//! The sizes that grow with the picture.

/// How much larger than in a picture of 1280 × 720 text and lines are.
pub(super) fn unit([width, height]: [u32; 2]) -> f32 {
    (width as f32 / 1280.0).min(height as f32 / 480.0).clamp(0.7, 8.0).min(width as f32 / 500.0)
}

/// The height of each margin.
pub(super) fn band(size: [u32; 2]) -> f32 {
    40.0 * unit(size)
}
