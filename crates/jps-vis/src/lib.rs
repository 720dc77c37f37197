//! The viewer and the renderer of `jpsvis`. Internal to jps.
//!
//! A [`Show`] is a building with the recording of a crowd in it. A [`Look`] says what to show of them, and the show
//! turns that into people and coloured lines and areas. The [`Viewer`] sends these to its page, and a [`Renderer`]
//! paints the same ones without a browser.
//!
//! ```no_run
//! use jps_vis::{Inputs, Job, Renderer, Show};
//!
//! let show = Show::open(&Inputs::of("trajectory.txt"))?;
//! Renderer::new(show, Job::default(), "walk.gif".as_ref())?.run(|_, _| true)?;
//! # Ok::<(), jps_input::Faults>(())
//! ```

mod live;
mod look;
mod marks;
mod moment;
mod overlay;
mod recording;
mod render;
mod show;
mod site;
mod solid;
mod upload;
mod viewer;
mod wire;

pub use look::{Colouring, Look, Overlay};
pub use render::{Job, Renderer};
pub use show::{Inputs, Show};
pub use viewer::Viewer;
