//! Following a straight line from subroom to subroom.

use crate::{Building, DoorIndex, Edge, Segment, SubroomIndex};

impl Building {
    /// The subroom in which `line` ends, if it starts in `subroom` and meets only inner doors that are open.
    pub fn follow(
        &self,
        mut subroom: SubroomIndex,
        line: &Segment,
        is_open: impl Fn(DoorIndex) -> bool,
    ) -> Option<SubroomIndex> {
        let (mut passed, mut entered_by) = (0.0, None);
        // A straight line passes each door at most once.
        for _ in 0..=self.doors.len() {
            let mut first: Option<(f64, &Edge)> = None;
            self[subroom].edges_crossed(line, |share, edge| {
                let is_ahead = share >= passed - 1e-9 && (edge.door.is_none() || edge.door != entered_by);
                if is_ahead && first.is_none_or(|(nearest, _)| share < nearest) {
                    first = Some((share, edge));
                }
            });
            let Some((share, edge)) = first else { return Some(subroom) };
            let door = edge.door.filter(|&door| is_open(door))?;
            (subroom, passed, entered_by) = (self[door].other_side(subroom)?, share, Some(door));
        }
        None
    }
}
