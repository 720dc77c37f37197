//! Floors, measurement areas and lines, and the convex clipping that all cells are made with.

mod convex;
mod finder;
mod grid;
mod mesh;
mod outline;
mod shapes;
mod site;
mod surface;
mod triangles;
mod zone;

pub(crate) use convex::{Convex, Corner, Edge, HalfPlane, area_of, corners_of, nearest_in};
pub use finder::SubroomFinder;
pub use grid::Grid;
pub(crate) use outline::{as_one_outline, rings_of};
pub use shapes::{Area, Floor, Line};
pub use site::{Footing, Site};
pub(crate) use surface::{HEADROOM, Surface};
pub(crate) use zone::{Footprint, Zone};
