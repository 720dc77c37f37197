//! One frame of a time series.

/// The density and the speed in an area, in one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The frame's number.
    pub frame: i64,
    /// In 1/m².
    pub density: f64,
    /// In m/s.
    pub speed: f64,
}

impl Sample {
    /// A sample with these values.
    pub fn new(frame: i64, density: f64, speed: f64) -> Self {
        Self { frame, density, speed }
    }
}
