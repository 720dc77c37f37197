//! What stays the same from picture to picture.

use super::camera::Camera;
use super::job::Job;
use crate::marks::{Label, Mark};
use crate::solid::Vertex;

/// What all pictures of a job share.
pub(super) struct Stage {
    pub job: Job,
    pub camera: Camera,
    pub marks: Vec<Mark>,
    pub labels: Vec<Label>,
    pub mesh: Vec<Vertex>,
    pub has_people: bool,
    /// What the legends take beyond the usual margin, in pixels.
    pub legend_height: f32,
    /// Which storey is shown, in words.
    pub place: String,
}

impl Stage {
    pub fn size(&self) -> [f32; 2] {
        self.job.size.map(|side| side as f32)
    }
}
