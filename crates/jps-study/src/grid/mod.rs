//! The cellular automaton beside the rest of the suite: its verification, its plots, and projects on the grid.

mod audit;
mod basics;
mod plots;
mod project;
mod rimea;

use jps_input::Fault;

pub use audit::audited_run;
pub use plots::plots;

use crate::Finding;
pub use project::GridProject;

/// Every criterion must hold for each of these seeds.
const SEEDS: std::ops::Range<u64> = 0..10;

/// One scenario of the verification, with its criteria.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    /// A short name, fit for a file.
    pub name: &'static str,
    /// What it tests.
    pub title: &'static str,
    body: fn(&mut Finding) -> Result<(), Fault>,
}

/// All checks, in order.
pub fn checks() -> impl Iterator<Item = Check> {
    let check = |name, title, body| Check { name, title, body };
    [
        check("s1", "Single walker", basics::single_walker),
        check("s2", "Speeds in all directions", basics::speeds),
        check("s3", "Circle of five", basics::circles),
        check("s4", "Small obstacle", basics::small_obstacle),
        check("s5", "Chicken test", basics::chicken),
        check("s6", "Bottlenecks", basics::bottlenecks),
        check("s7", "No way through", basics::no_way),
        check("s8", "Avoidance", basics::avoidance),
        check("rimea1", "Corridor", rimea::corridor),
        check("rimea4", "Fundamental diagram", rimea::fundamental_diagram),
        check("rimea6", "Corner", rimea::corner),
        check("rimea7", "Speed by age", rimea::ages),
        check("rimea12", "Two bottlenecks", rimea::two_bottlenecks),
    ]
    .into_iter()
}

impl Check {
    /// Runs it. A broken invariant of the model fails it too.
    pub fn run(&self) -> Finding {
        let mut finding = Finding::default();
        let outcome = (self.body)(&mut finding);
        Finding { fault: outcome.err().map(|fault| fault.message().into()), ..finding }
    }
}
