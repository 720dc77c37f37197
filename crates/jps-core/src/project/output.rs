//! What a project asks to be written.

use std::path::PathBuf;

use jps_trajectory::{Columns, Format, Header};

use super::Project;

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

impl Project {
    /// The header of this project's trajectory.
    pub fn trajectory_header(&self) -> Header {
        let mut header = Header::new(self.output.fps);
        let building = self.building();
        let counts = self.groups.iter().map(|group| group.number).chain(self.sources.iter().map(|source| source.total));
        header.description = format!("jpscore ({})", env!("CARGO_PKG_VERSION"));
        header.seed = Some(self.seed);
        header.agents = Some(counts.fold(0, usize::saturating_add) as u64);
        header.geometry_file = Some(self.geometry_file.clone());
        header.geometry_xml = Some(building.to_xml());
        header.precision = self.output.precision;
        header.columns = self.output.columns;
        for hline in &self.hlines {
            let subroom = &building[hline.subroom];
            let ends = [hline.line.start, hline.line.end].map(|end| [end.x, end.y, subroom.plane.height(end)]);
            let (room_id, subroom_id) = (subroom.room.0, subroom.id.0);
            header.hlines.push(jps_trajectory::Hline {
                id: hline.id,
                room_id,
                subroom_id,
                caption: String::new(),
                ends,
            });
        }
        for goal in &self.goals {
            let height = |point| goal.inside.map_or(0.0, |subroom| building[subroom].plane.height(point));
            let ring = goal.polygon.outline.iter().chain(goal.polygon.outline.first());
            header.goals.push(ring.map(|&point| [point.x, point.y, height(point)]).collect());
        }
        header
    }
}
