//! One person as they are drawn.

use std::f32::consts::TAU;

use crate::look::Rgb;
use crate::marks::{Layer, Mark};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Person {
    pub id: u64,
    /// In the site's local coordinates, on the floor.
    pub at: [f32; 3],
    /// The semi-axes along and across the heading.
    pub axes: [f32; 2],
    /// In radians.
    pub heading: f32,
    pub speed: f32,
    pub colour: Rgb,
    pub storey: u32,
}

impl Person {
    /// A ring on the floor round them.
    pub fn ring(&self, colour: Rgb) -> Mark {
        let ([x, y, z], radius) = (self.at, self.axes[0].max(self.axes[1]) + 0.15);
        let corner = |i: u8| (f32::from(i) * TAU / 24.0).sin_cos();
        let path = (0..=24).map(corner).map(|(sin, cos)| [x + radius * cos, y + radius * sin, z]);
        Mark::lines(Layer::Ring, colour, 2.5, vec![path.collect()])
    }
}
