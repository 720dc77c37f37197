//! What the page is told of a workspace.

use std::collections::HashMap;
use std::hash::Hash;

use jps_geometry::Point;
use jps_input::Fault;
use serde::Serialize;

use crate::Workspace;
use crate::drawing::{Edit, Key, inner_point};

/// A plan that is far from closed has a fault at every line, and the first ones tell the most.
const MAX_FAULTS: usize = 200;

/// What the page was told last. A large plan's rooms are megabytes, so a [`View`] has only those that are new.
#[derive(Default)]
pub(crate) struct Told {
    /// How many views there have been.
    count: u64,
    rooms: Vec<Room>,
    doors: Vec<Door>,
}

/// A part of a list: the start and the end of a piece of the list before, or an element that is new.
#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
enum Part<T> {
    Kept(usize, usize),
    New(T),
}

/// Key, id, whether it is an exit, and its ends.
type Door = (Key, i64, bool, [[f64; 2]; 2]);

/// A workspace after an edit.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct View {
    /// A page that has missed a number cannot use the parts.
    number: u64,
    /// What has changed without the page's knowledge.
    changes: Edit,
    rooms: Vec<Part<Room>>,
    doors: Vec<Part<Door>>,
    faults: Vec<Remark>,
    next_key: Key,
    can_undo: bool,
    can_redo: bool,
    is_saved: bool,
}

#[derive(Clone, PartialEq, Serialize)]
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

/// `now` in terms of `before`, which it then replaces. `name` says which elements may be the same.
fn parts<T: Clone + PartialEq, K: Eq + Hash>(before: &mut Vec<T>, now: Vec<T>, name: fn(&T) -> K) -> Vec<Part<T>> {
    let (places, mut parts): (HashMap<K, usize>, _) = (before.iter().map(name).zip(0..).collect(), Vec::new());
    for element in &now {
        match (places.get(&name(element)).filter(|&&at| before[at] == *element), parts.last_mut()) {
            (Some(at), Some(Part::Kept(_, end))) if end == at => *end += 1,
            (Some(&at), _) => parts.push(Part::Kept(at, at + 1)),
            (None, _) => parts.push(Part::New(element.clone())),
        }
    }
    *before = now;
    parts
}

impl Told {
    /// The view for a page that knows nothing yet.
    pub fn first_view(&mut self, workspace: &Workspace) -> View {
        *self = Self { count: self.count, ..Self::default() };
        self.next_view(workspace, workspace.drawing.items().map(|(key, item)| (key, Some(item.clone()))).collect())
    }

    pub fn next_view(&mut self, workspace: &Workspace, changes: Edit) -> View {
        self.count += 1;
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
        View {
            number: self.count,
            changes,
            rooms: parts(&mut self.rooms, rooms.collect(), |room| room.ids),
            doors: parts(&mut self.doors, doors.collect(), |door| (door.0, door.1)),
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

#[cfg(test)]
mod tests {
    use super::Part::{Kept, New};

    #[test]
    fn a_list_is_told_as_pieces_of_the_last_one() {
        let (mut before, now) = (vec![10, 20, 30, 40, 50], vec![10, 20, 40, 50, 31, 10]);
        assert_eq!(super::parts(&mut before, now.clone(), |n| n / 10), [Kept(0, 2), Kept(3, 5), New(31), Kept(0, 1)]);
        assert_eq!(before, now);
    }
}
