//! The routers. They differ only in which door they choose, and in when they think again.

mod choice;
mod cognitive;
mod in_sight;
mod least_time;
mod quickest;
mod shortest;
mod travel_time;

use jps_input::{Fault, list};

pub(super) use choice::DoorChoice;
use choice::Listed;

use crate::project::{Group, Router};

const ROUTERS: &[Listed] = &[
    shortest::GLOBAL,
    shortest::LOCAL,
    quickest::ROUTER,
    cognitive::ROUTER,
    shortest::WALKING,
    shortest::NEAREST_STAIR,
    travel_time::ROUTER,
    least_time::ROUTER,
    in_sight::ROUTER,
];

/// The router of a group, ready for a run.
pub(super) fn start(group: &Group) -> Box<dyn DoorChoice> {
    let listed = ROUTERS.iter().find(|listed| listed.kind == *group.router.kind);
    (listed.expect("no kind of router can be made but those in this list").start)(group)
}

impl Router {
    /// Every router, with its default settings.
    pub fn all() -> impl Iterator<Item = Self> {
        ROUTERS.iter().map(|listed| Self::new(&listed.kind))
    }

    /// The router with this name, in any case.
    pub fn named(name: &str) -> Result<Self, Fault> {
        Self::all().find(|router| router.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            Fault::error(format!("the router \"{name}\" is not supported"))
                .help(format!("use one of {}", list(Self::all().map(|router| router.name()))))
        })
    }
}

impl Default for Router {
    /// `quickest_in_sight`, which takes the shortest walk unless an opening in sight saves time.
    fn default() -> Self {
        Self::new(&in_sight::ROUTER.kind)
    }
}
