//! Pictures and films, without a browser.

mod camera;
mod film;
mod gif;
mod job;
mod legends;
mod margins;
mod picture;
mod plan;
mod raster;
mod renderer;
mod sizes;
mod stage;

pub use job::Job;
pub use renderer::Renderer;
