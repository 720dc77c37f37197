//! What the page is told of a workspace.

use jps_geometry::Point;
use jps_input::Fault;
use serde::Serialize;

use crate::Workspace;
use crate::drawing::{Edit, Key, inner_point};

/// A plan that is far from closed has a fault at every line, and the first ones tell the most.
const MAX_FAULTS: usize = 200;

/// A workspace after an edit.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct View {
    /// What has changed without the page's knowledge.
    pub changes: Edit,
    rooms: Vec<Room>,
    /// Key, id, whether it is an exit, and its ends.
    doors: Vec<(Key, i64, bool, [[f64; 2]; 2])>,
    faults: Vec<Remark>,
    next_key: Key,
    can_undo: bool,
    can_redo: bool,
    is_saved: bool,
}

#[derive(Serialize)]
struct Room {
    ids: (i64, i64),
    /// Of its lowest and its highest corner.
    heights: [f64; 2],
    area: f64,
    /// A point inside.
    at: [f64; 2],
    /// In whole millimetres, which are quick to write: x, y, x, y and so on.
    rings: Vec<Vec<i64>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Remark {
    text: String,
    help: Option<String>,
    is_error: bool,
    at: Option<[f64; 2]>,
    z: Option<f64>,
}

impl Remark {
    pub fn new(fault: &Fault, z: Option<f64>) -> Self {
        let (text, help) = (fault.message().into(), fault.remedy().map(Into::into));
        Self { text, help, is_error: fault.is_error(), at: fault.position(), z }
    }
}

impl View {
    pub fn new(workspace: &Workspace, changes: Edit) -> Self {
        let layout = &workspace.layout;
        let ring = |ring: &[Point]| {
            ring.iter().flat_map(|at| [at.x, at.y]).map(|value| (value * 1000.0).round() as i64).collect()
        };
        let rooms = layout.pieces.iter().map(|piece| {
            let heights = piece.outline.outline.iter().map(|&corner| piece.plane.height(corner));
            let heights = heights.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], z| [low.min(z), high.max(z)]);
            let at = inner_point(&piece.outline).into();
            Room { ids: piece.ids, heights, area: piece.area, at, rings: piece.outline.rings().map(ring).collect() }
        });
        let doors = layout
            .doors
            .iter()
            .map(|door| (door.key, door.id, door.beyond.is_none(), [door.line.start.into(), door.line.end.into()]));
        let drawn = layout.faults.iter().map(|(fault, z)| Remark::new(fault, Some(*z)));
        Self {
            changes,
            rooms: rooms.collect(),
            doors: doors.collect(),
            faults: workspace
                .faults
                .iter()
                .map(|fault| Remark::new(fault, None))
                .chain(drawn)
                .take(MAX_FAULTS)
                .collect(),
            next_key: workspace.next_key,
            can_undo: !workspace.history[0].is_empty(),
            can_redo: !workspace.history[1].is_empty(),
            is_saved: workspace.is_saved,
        }
    }
}
