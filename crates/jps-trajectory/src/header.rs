use std::path::PathBuf;

use jps_input::Fault;

/// What a trajectory holds besides its rows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Header {
    /// Frames per second.
    pub fps: f64,
    /// One line that says where the trajectory comes from.
    pub description: String,
    /// The seed of the simulation.
    pub seed: Option<u64>,
    /// How many people there are at most.
    pub agents: Option<u64>,
    /// The geometry file, as a path from the working directory. Trajectory files name it relative to themselves.
    pub geometry_file: Option<PathBuf>,
    /// The text of a geometry file, which XML trajectories embed.
    pub geometry_xml: Option<String>,
    /// The walkable area as WKT, which SQLite and HDF5 files embed.
    pub floor_wkt: Option<String>,
    /// Navigation lines, for the viewer.
    pub hlines: Vec<Hline>,
    /// The outline of each goal as a polyline of x, y and z, for the viewer.
    pub goals: Vec<Vec<[f64; 3]>>,
    /// Decimals of the coordinates in plain text and CSV, from 1 to 6. XML always has 6.
    pub precision: u8,
    /// Which optional columns the rows have.
    pub columns: Columns,
}

impl Header {
    /// A header with a frame rate, two decimals and nothing else.
    pub fn new(fps: f64) -> Self {
        Self {
            fps,
            description: String::new(),
            seed: None,
            agents: None,
            geometry_file: None,
            geometry_xml: None,
            floor_wkt: None,
            hlines: Vec::new(),
            goals: Vec::new(),
            precision: 2,
            columns: Columns::default(),
        }
    }

    /// The text of the geometry: the embedded one, or else that of the named file.
    pub fn geometry_text(&self) -> Result<Option<String>, Fault> {
        match (&self.geometry_xml, &self.geometry_file) {
            (None, Some(file)) => jps_input::read_text(file).map(Some),
            (embedded, _) => Ok(embedded.clone()),
        }
    }
}

/// Which fields of [`Extra`](crate::Extra) are in use, with their names in plain text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Columns {
    /// `A`, `B` and `ANGLE`.
    pub ellipse: bool,
    /// `COLOR`.
    pub colour: bool,
    /// `V`.
    pub speed: bool,
    /// `Vx` and `Vy`.
    pub velocity: bool,
    /// `FG`.
    pub final_goal: bool,
    /// `CG`.
    pub intermediate_goal: bool,
    /// `Dx` and `Dy`.
    pub desired_direction: bool,
    /// `GROUP`.
    pub group: bool,
}

/// A navigation line.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hline {
    /// The line's id.
    pub id: i64,
    /// The id of its room.
    pub room_id: i64,
    /// The id of its subroom.
    pub subroom_id: i64,
    /// Its caption.
    pub caption: String,
    /// x, y and z of its two ends, in metres.
    pub ends: [[f64; 3]; 2],
}
