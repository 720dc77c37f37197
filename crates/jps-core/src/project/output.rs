//! What a project asks to be written.

use std::path::PathBuf;

use jps_trajectory::{Columns, Format};

/// The output settings of a project. None of them changes a result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// The trajectory file, as a path from the working directory.
    pub trajectory: Option<PathBuf>,
    /// The trajectory's format.
    pub format: Format,
    /// Frames per second.
    pub fps: f64,
    /// What a person's colour shows.
    pub colour_mode: ColourMode,
    /// Decimals of the coordinates in plain text.
    pub precision: u8,
    /// The optional columns in plain text.
    pub columns: Columns,
    /// The host and port that frames are streamed to.
    pub socket: Option<(String, u16)>,
    /// The log file, as a path from the working directory.
    pub log: Option<PathBuf>,
    /// Whether egress times, door usage and flow files are wanted.
    pub statistics: bool,
    /// The folder that a file of version 0.9 names for all output, as a path from the working directory.
    pub folder: Option<PathBuf>,
    /// Whether flow files have the names and the third column of version 0.9.
    pub(crate) flow_files_name_people: bool,
}

impl Default for Output {
    /// Plain text at 8 frames per second, with no file named.
    fn default() -> Self {
        let mut columns = Columns::default();
        columns.ellipse = true;
        columns.colour = true;
        Self {
            trajectory: None,
            format: Format::Plain,
            fps: 8.0,
            colour_mode: ColourMode::Velocity,
            precision: 2,
            columns,
            socket: None,
            log: None,
            statistics: false,
            folder: None,
            flow_files_name_people: false,
        }
    }
}

impl Output {
    /// Whether the trajectory holds nothing but ids and positions, and is not streamed.
    pub fn has_only_positions(&self) -> bool {
        self.columns == Columns::default() && self.format == Format::Plain && self.socket.is_none()
    }
}

/// What a person's colour shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColourMode {
    /// The speed, with 255 for the desired speed.
    Velocity,
    /// The group.
    Group,
    /// The speed for groups with `spotlight="true"`, and grey for all others.
    Spotlight,
    /// The doors that the person believes closed.
    Knowledge,
    /// The kind of router.
    Router,
    /// The goal.
    FinalGoal,
    /// The door or line that the person heads for.
    IntermediateGoal,
}
