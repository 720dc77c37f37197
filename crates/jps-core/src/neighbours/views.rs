//! The subrooms that people can look into, through chains of doors.

use jps_geometry::{Bounds, DoorIndex, Edge, Segment, SubroomIndex};

use crate::scene::Scene;

/// No building has so many doors in a straight line within a model's range.
const MAX_GATES: usize = 12;

/// What is nearer to a door's line than this, in metres, lies on neither side of it.
const GATE_MARGIN: f64 = 1e-4;

/// A subroom, and the doors through which it is seen.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub subroom: SubroomIndex,
    /// Where people who are seen this way can be.
    pub area: Bounds,
    gate: Option<Gate>,
}

/// A door that sight must pass.
#[derive(Clone, Copy)]
struct Gate {
    /// The view before the door.
    from: usize,
    door: DoorIndex,
    /// With the viewer to its left.
    line: Segment,
    /// A line just behind it, with what lies beyond to its left.
    behind: Segment,
}

/// A line that decides sight.
#[derive(Clone, Copy)]
pub(super) struct Divider {
    pub line: Segment,
    pub is_gate: bool,
    /// Whether it is a wall of the viewers' subroom, and of the one that they look into.
    pub holds: [bool; 2],
}

/// All views of people in `from`, within `subroom`, who see as far as `range`. The first is their own subroom.
pub(super) fn find(scene: &Scene, subroom: SubroomIndex, from: &Bounds, range: f64, views: &mut Vec<View>) {
    views.clear();
    views.push(View { subroom, area: from.grown(range), gate: None });
    let mut next = 0;
    while let Some(&view) = views.get(next) {
        if gates(views, next).count() < MAX_GATES {
            scene.building()[view.subroom].edges_within(&view.area, |&Edge { door, line, .. }| {
                let is_onward = |&door: &DoorIndex| view.gate.is_none_or(|gate| gate.door != door);
                let Some(door) = door.filter(is_onward).filter(|&door| scene.doors.is_open(door)) else { return };
                let Some(subroom) = scene.building()[door].other_side(view.subroom) else { return };
                // A straight line stays beyond each door that it has passed.
                let beyond = |part: Segment, gate: &Gate| part.left_of(&gate.behind).filter(|_| gate.door != door);
                if let Some(part) = line.inside(&view.area).and_then(|part| gates(views, next).try_fold(part, beyond)) {
                    let area = view.area.intersection(&part.bounds().grown(range));
                    let gate = Gate { from: next, door, line, behind: before(&line.reversed()) };
                    views.push(View { subroom, area, gate: Some(gate) });
                }
            });
        }
        next += 1;
    }
}

/// The gates of a view, from the last to the first.
fn gates(views: &[View], view: usize) -> impl Iterator<Item = &Gate> {
    std::iter::successors(views[view].gate.as_ref(), |gate| views[gate.from].gate.as_ref())
}

/// A line just before a gate, with the viewer to its left.
fn before(gate: &Segment) -> Segment {
    let shift = gate.left() * GATE_MARGIN;
    Segment::new(gate.start + shift, gate.end + shift)
}

/// What decides sight in a view: its gates, then the edges of each subroom as far as they lie between its two gates.
///
/// Cutting the edges there keeps the walls of storeys above and below out of it.
pub(super) fn dividers(scene: &Scene, views: &[View], view: usize, dividers: &mut Vec<Divider>) {
    let area = views[0].area;
    dividers.clear();
    let gate =
        |&Gate { line, .. }| Divider { line: line.inside(&area).unwrap_or(line), is_gate: true, holds: [false; 2] };
    dividers.extend(gates(views, view).map(gate));
    let steps = gates(views, view).map(|gate| (gate.from, Some(&gate.line)));
    for (at, exit) in [(view, None)].into_iter().chain(steps) {
        let subroom = &scene.building()[views[at].subroom];
        if subroom.is_convex() {
            continue;
        }
        let (entry, exit) = (views[at].gate.map(|gate| gate.behind), exit.map(before));
        subroom.edges_within(&views[at].area, |edge| {
            let part = edge
                .line
                .inside(&area)
                .and_then(|part| entry.iter().chain(&exit).try_fold(part, |part, line| part.left_of(line)));
            let holds = [at == 0, at == view].map(|is_theirs| is_theirs && edge.door.is_none());
            if let Some(line) = part.filter(|part| part.start != part.end) {
                dividers.push(Divider { line, is_gate: false, holds });
            }
        });
    }
}
