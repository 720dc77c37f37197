//! One function for each published quantity. Tracks go in and values come out; nothing here touches a file.

pub(crate) mod acceleration;
pub(crate) mod cells;
pub(crate) mod classic;
pub(crate) mod diagram;
pub(crate) mod flow;
pub(crate) mod holl;
pub(crate) mod jams;
pub(crate) mod line_cells;
pub(crate) mod pairs;
pub(crate) mod profiles;
pub(crate) mod quality;
pub(crate) mod single_file;
#[cfg(test)]
mod tests;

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
