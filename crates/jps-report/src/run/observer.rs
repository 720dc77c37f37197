//! What takes part in the pass over the cells of each frame.

use jps_geometry::Bounds;
use jps_input::Fault;

use super::level::Level;
use super::section::Section;
use super::sheet::{Heading, Rows};
use crate::frames::Frames;
use crate::methods::cells::{Cover, Scene};
use crate::methods::line_cells::Contact;
use crate::methods::profiles::MeanProfile;
use crate::space::Convex;

/// Something that is measured from the cells of each frame.
pub(super) trait Observer: Sync {
    /// The frames that it wants to see.
    fn frames(&self) -> Frames {
        i64::MIN..=i64::MAX
    }

    /// The part of the floor whose cells it needs, if not all.
    fn focus(&self) -> Option<Bounds> {
        None
    }

    /// The work of a frame besides its people, counted in people.
    fn overhead(&self) -> usize {
        0
    }

    /// The table that takes its rows as they come.
    fn heading(&self) -> Option<Heading> {
        None
    }

    /// Looks at a frame with somebody on the floor. It is called from several threads, each with its own notes.
    fn observe(&self, scene: &Scene, notes: &mut Notes) -> Result<(), Fault>;

    /// Gets the notes of all frames, in order.
    fn finish(&self, _notes: Notes, _section: &mut Section) -> Result<(), Fault> {
        Ok(())
    }
}

/// What an observer keeps of some frames. Each uses the fields that suit it.
#[derive(Default)]
pub(super) struct Notes {
    pub rows: Rows,
    pub covers: Vec<(i64, Cover)>,
    pub accelerations: Vec<(i64, [f64; 2])>,
    pub contacts: Vec<Contact>,
    pub profile: MeanProfile,
    /// Room for clipping.
    pub work: Convex,
}

/// Observers, each with the level that it watches.
pub(super) type Observers<'a> = Vec<(&'a Level<'a>, Box<dyn Observer + 'a>)>;
