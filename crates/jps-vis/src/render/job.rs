//! The settings of a picture or a film.

use crate::look::Look;

/// What to render.
#[derive(Clone, Debug)]
pub struct Job {
    /// What to show. In plan, without a storey, the fullest is taken where one lies over another.
    pub look: Look,
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// The first frame, which is the one of a still.
    pub from: Option<i64>,
    /// The last frame.
    pub to: Option<i64>,
    /// The step between frames. Without one, a film gets at most 30 pictures a second.
    pub every: Option<u32>,
    /// How many times faster than life a film runs.
    pub speed: f64,
    /// The part of the plan to show: x min, y min, x max and y max.
    pub window: Option<[f64; 4]>,
    /// From where the 3D view looks, in degrees: anticlockwise from the south, and above the horizon.
    pub angles: [f64; 2],
    /// How much the 3D view stretches the heights of floors. Without it, enough to look in between them.
    pub spread: Option<f64>,
    /// Whether the plan has captions.
    pub captions: bool,
    /// The text in the top left corner.
    pub title: String,
}

impl Default for Job {
    fn default() -> Self {
        Self {
            look: Look::default(),
            size: [1280, 720],
            from: None,
            to: None,
            every: None,
            speed: 1.0,
            window: None,
            angles: [20.0, 35.0],
            spread: None,
            captions: true,
            title: String::new(),
        }
    }
}
