//! A parallel projection, from above or from the side. `page/camera.js` does the same for the viewer.

use super::job::Job;
use super::sizes::band;

/// Room is left for somebody this tall on the top floor, in metres.
const HEADROOM: f32 = 1.8;

pub(super) struct Camera {
    /// The unit vectors to the right, upwards and towards the eye.
    axes: [[f32; 3]; 3],
    spread: f32,
    /// Pixels per metre.
    pub scale: f32,
    offset: [f32; 2],
}

impl Camera {
    /// Fits the box between two corners into the picture, above what the legends take.
    pub fn new(job: &Job, spread: f64, corners: [[f32; 3]; 2], legend_height: f32) -> Self {
        let angles = if job.look.solid { job.angles } else { [0.0, 90.0] };
        let [(sin, cos), (rise, run)] =
            angles.map(|angle| angle.to_radians().sin_cos()).map(|(s, c)| (s as f32, c as f32));
        let axes = [[cos, sin, 0.0], [-sin * rise, cos * rise, run], [sin * run, -cos * run, rise]];
        let mut camera = Self { axes, spread: spread as f32, scale: 1.0, offset: [0.0; 2] };
        let corner =
            |i: usize| camera.project([0, 1, 2].map(|axis| corners[i >> axis & 1][axis]), HEADROOM * (i >> 2) as f32);
        let [(left, right), (top, bottom)] = [0, 1].map(|axis| {
            (0..8).map(|i| corner(i)[axis]).fold((f32::MAX, f32::MIN), |(low, high), at| (low.min(at), high.max(at)))
        });
        let ([width, height], band) = (job.size.map(|side| side as f32), band(job.size));
        let height = height - legend_height;
        let free = [width - 2.0 * band, height - 2.6 * band].map(|side| side.max(16.0));
        camera.scale = (free[0] / (right - left).max(0.01)).min(free[1] / (bottom - top).max(0.01));
        camera.offset =
            [width - camera.scale * (left + right), height - camera.scale * (top + bottom)].map(|twice| twice / 2.0);
        camera
    }

    /// The pixel of a point `lift` above the floor at `at`, and how near it is.
    #[inline]
    pub fn project(&self, at: [f32; 3], lift: f32) -> [f32; 3] {
        let z = at[2] * self.spread + lift;
        let along = |axis: [f32; 3]| axis[0] * at[0] + axis[1] * at[1] + axis[2] * z;
        [
            self.offset[0] + self.scale * along(self.axes[0]),
            self.offset[1] - self.scale * along(self.axes[1]),
            along(self.axes[2]),
        ]
    }

    #[inline]
    pub fn pixel(&self, at: [f32; 3]) -> [f32; 2] {
        let [x, y, _] = self.project(at, 0.0);
        [x, y]
    }
}
