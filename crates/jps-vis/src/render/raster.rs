//! The 3D view as pixels: triangles in a depth buffer.

use super::stage::Stage;
use crate::look::{Rgb, shaded};
use crate::marks::BACKGROUND;
use crate::moment::Moment;
use crate::solid::{self, Vertex};

/// Each pixel is the mean of this many samples each way, unless the picture is large.
const SAMPLES: usize = 3;
const MAX_SAMPLES: usize = 40_000_000;
/// Under this many pixels per metre, figures are too small to need their details.
const COARSE_SCALE: f32 = 5.0;

struct Buffer {
    size: [usize; 2],
    samples: f32,
    nearness: Vec<f32>,
    colours: Vec<Rgb>,
}

/// Fills the RGBA bytes of a picture.
pub(super) fn paint(stage: &Stage, moment: &Moment, pixels: &mut [u8]) {
    let ([width, height], camera) = (stage.job.size.map(|side| side as usize), &stage.camera);
    let samples = (MAX_SAMPLES / (width * height)).isqrt().clamp(1, SAMPLES);
    let (size, count) = ([width * samples, height * samples], width * height * samples * samples);
    let mut buffer =
        Buffer { size, samples: samples as f32, nearness: vec![f32::MIN; count], colours: vec![BACKGROUND; count] };
    for triangle in [&stage.mesh, &solid::triangles(&moment.marks)].into_iter().flat_map(|mesh| mesh.chunks_exact(3)) {
        let corner = |Vertex { at, lift, .. }: Vertex| camera.project(at, lift);
        buffer.fill([corner(triangle[0]), corner(triangle[1]), corner(triangle[2])], |_| triangle[0].colour);
    }
    let figure = solid::figure(camera.scale < COARSE_SCALE);
    for person in &moment.people {
        let ((sin, cos), [x, y, z]) = (person.heading.sin_cos(), person.at);
        let turned = |[u, v, w]: [f32; 3]| [u * cos - v * sin, u * sin + v * cos, w];
        for triangle in figure.chunks_exact(3) {
            let corners =
                [0, 1, 2].map(|i| turned(triangle[i][0])).map(|[u, v, w]| camera.project([x + u, y + v, z], w));
            let light = [0, 1, 2].map(|i| solid::light(turned(triangle[i][1])));
            buffer.fill(corners, |[a, b, c]| shaded(person.colour, a * light[0] + b * light[1] + c * light[2]));
        }
    }
    for (y, row) in pixels.chunks_exact_mut(4 * width).enumerate() {
        let mut sums = vec![[0u16; 3]; width];
        for line in buffer.colours[y * samples * size[0]..].chunks_exact(size[0]).take(samples) {
            for (sum, colours) in sums.iter_mut().zip(line.chunks_exact(samples)) {
                for &[red, green, blue] in colours {
                    *sum = [sum[0] + u16::from(red), sum[1] + u16::from(green), sum[2] + u16::from(blue)];
                }
            }
        }
        let mean = |sum: u16| (sum / (samples * samples) as u16) as u8;
        for (pixel, [red, green, blue]) in row.chunks_exact_mut(4).zip(sums) {
            pixel.copy_from_slice(&[mean(red), mean(green), mean(blue), 255]);
        }
    }
}

impl Buffer {
    /// `colour` gets the weights of the three corners.
    fn fill(&mut self, corners: [[f32; 3]; 3], colour: impl Fn([f32; 3]) -> Rgb) {
        let [a, b, c] = corners.map(|[x, y, near]| [x * self.samples - 0.5, y * self.samples - 0.5, near]);
        let area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
        if area.abs() < 1e-6 {
            return;
        }
        let (top, bottom) = (a[1].min(b[1]).min(c[1]).ceil(), a[1].max(b[1]).max(c[1]).ceil());
        for y in top as usize..(bottom as usize).min(self.size[1]) {
            let (level, mut left, mut right) = (y as f32, f32::MAX, f32::MIN);
            for (p, q) in [(a, b), (b, c), (c, a)] {
                // Both triangles at an edge must find the very same point, or a crack shows.
                let (p, q) = if p[1] < q[1] { (p, q) } else { (q, p) };
                if (p[1]..q[1]).contains(&level) {
                    let x = p[0] + (q[0] - p[0]) * (level - p[1]) / (q[1] - p[1]);
                    (left, right) = (left.min(x), right.max(x));
                }
            }
            for x in left.ceil() as usize..(right.ceil() as usize).min(self.size[0]) {
                let (dx, dy) = (x as f32 - a[0], level - a[1]);
                let u = (dx * (c[1] - a[1]) - dy * (c[0] - a[0])) / area;
                let v = (dy * (b[0] - a[0]) - dx * (b[1] - a[1])) / area;
                let (near, at) = (a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]), y * self.size[0] + x);
                if near > self.nearness[at] {
                    (self.nearness[at], self.colours[at]) = (near, colour([1.0 - u - v, u, v]));
                }
            }
        }
    }
}
