//! What a step leaves for the simulation to deal with.

use jps_geometry::{DoorIndex, SubroomIndex};

use crate::crowd::{Extremes, Location, Slot};

#[derive(Debug, Default)]
pub(crate) struct StepReport {
    pub notices: Vec<(Slot, Notice)>,
    pub wall_corrections: u64,
    pub speed_corrections: u64,
    /// The first whose step was corrected in either way.
    pub first_corrected: Option<Slot>,
    /// Whether somebody has strayed too far for the neighbour lists.
    pub has_strayed: bool,
    pub(super) extremes: Extremes,
}

/// What has happened to one person.
#[derive(Debug)]
pub(crate) enum Notice {
    Crossed(DoorCrossing),
    /// Went round a periodic corridor, by `shift` along x.
    Wrapped {
        shift: f64,
        from: SubroomIndex,
    },
    /// Is at their Hline, or in their goal.
    Reached,
    /// Finds no way to their target any more.
    Lost,
}

/// A step through one or more doors.
#[derive(Debug)]
pub(crate) struct DoorCrossing {
    pub doors: Vec<DoorIndex>,
    pub leaves_building: bool,
    /// Where the step began, so that it can be taken back if a door has let its last person through.
    pub from: Location,
}

impl StepReport {
    pub(super) fn merged(mut self, mut later: Self) -> Self {
        self.notices.append(&mut later.notices);
        self.wall_corrections += later.wall_corrections;
        self.speed_corrections += later.speed_corrections;
        self.first_corrected = self.first_corrected.or(later.first_corrected);
        self.has_strayed |= later.has_strayed;
        self.extremes = self.extremes.union(&later.extremes);
        self
    }
}
