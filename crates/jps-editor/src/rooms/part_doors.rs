//! Whether the doors of ready-made parts are what their panels say.

use super::{Doorway, Layout};
use crate::doorway::{SAME_LINE, THICKEST_WALL};
use crate::parts::LEADS_IN;

impl Layout {
    pub(super) fn report_doors_of_parts(&mut self) {
        if !self.built.has_parts() {
            return;
        }
        let by_piece = self.doors_by_piece();
        let is_of_part = |door: &&Doorway| !door.is_crossing && !self.built.drawing.0.contains_key(&door.key);
        let found = self.doors.iter().filter(is_of_part).filter_map(|door| {
            let (message, help) = self.flaw_of(door, &by_piece)?;
            Some((message, help, door.line.middle(), self.height_of(door)))
        });
        for (message, help, at, z) in found.collect::<Vec<_>>() {
            self.warn(message, help, at, z);
        }
    }

    fn flaw_of(&self, door: &Doorway, by_piece: &[Vec<&Doorway>]) -> Option<(String, &'static str)> {
        let (title, typed) = (door.title(), door.item.line().length());
        if door.width < typed - SAME_LINE {
            let message = format!("{title} has a clear width of {:.2} m, and not {typed:.2} m", door.width);
            return Some((message, "move the part, or the wall, door or obstacle that is in its way"));
        }
        if door.beyond.is_none() && door.item.get(LEADS_IN).is_some() {
            let message = format!("{title} has no floor before it, so whoever passes it counts as safe");
            return Some((message, "put the core against a room; for a way out, give it a side exit"));
        }
        let is_doorway = |piece: &usize| self.pieces[*piece].area < THICKEST_WALL * typed;
        let beside = door.beyond.into_iter().chain([door.inside]).filter(is_doorway).flat_map(|piece| &by_piece[piece]);
        let narrower = beside.filter(|other| other.key != door.key).find(|other| other.width < typed - SAME_LINE)?;
        let message =
            format!("{} of {:.2} m lies just before {title} of {typed:.2} m", narrower.title(), narrower.width);
        Some((message, "delete that door: a core opens its wall by itself"))
    }
}
