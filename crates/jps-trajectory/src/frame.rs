/// Everybody who is present at one instant, which is `index / fps` seconds after the start.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    /// The frame's number.
    pub index: i64,
    /// One row per person. Sinks write them in this order.
    pub rows: Vec<Row>,
}

/// One person in one frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Row {
    /// The person's id.
    pub id: u64,
    /// Position in metres.
    pub x: f64,
    /// Position in metres.
    pub y: f64,
    /// Height of the floor in metres. Experiments often have the person's height here.
    pub z: f64,
    /// The optional columns.
    pub extra: Extra,
}

impl Row {
    /// A row whose optional columns are all zero.
    pub fn new(id: u64, x: f64, y: f64, z: f64) -> Self {
        Self { id, x, y, z, extra: Extra::default() }
    }
}

/// The optional columns of a [`Row`]. The header's [`Columns`](crate::Columns) say which of them mean something.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Extra {
    /// The ellipse's semi-axis along the heading, in metres.
    pub a: f32,
    /// The ellipse's semi-axis across the heading, in metres.
    pub b: f32,
    /// The heading in degrees, in (-180, 180].
    pub angle: f32,
    /// A colour from 0 to about 255, or -1 for grey.
    pub colour: i32,
    /// Speed in m/s.
    pub speed: f32,
    /// Velocity in m/s.
    pub velocity: [f32; 2],
    /// Id of the final goal, or -1 for any exit.
    pub final_goal: i64,
    /// Id of the door or line that the person heads for.
    pub intermediate_goal: i64,
    /// The desired direction, as a unit vector.
    pub desired_direction: [f32; 2],
    /// Id of the person's group.
    pub group: i64,
}
