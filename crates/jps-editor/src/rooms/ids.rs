//! Giving ids to what has none. Ids that the file has are kept, and never given to anything else.

use std::collections::{HashMap, HashSet};

use super::Finder;
use crate::drawing::Kind;

impl Finder<'_> {
    pub(super) fn number(&mut self) {
        let (drawing, pieces, doors) = (self.drawing, &mut self.layout.pieces, &mut self.layout.doors);
        let all = || drawing.values().chain(self.original.iter().flat_map(|original| original.drawing.values()));
        let mut next_subroom = HashMap::<i64, i64>::new();
        for item in all().filter(|item| matches!(item.kind, Kind::Room | Kind::Stair)) {
            let Some(room) = item.id("room_id") else { continue };
            let next = next_subroom.entry(room).or_default();
            *next = (*next).max(item.id("subroom_id").map_or(0, |id| id.saturating_add(1)));
        }
        let empty_rooms = self.original.iter().flat_map(|original| original.building.rooms()).map(|room| room.id.0);
        let mut next_room = next_subroom.keys().copied().chain(empty_rooms).max().map_or(0, |id| id.saturating_add(1));

        let named = |piece: &super::Piece, name: &str| drawing.0[&piece.name?].id(name);
        let mut rooms: Vec<Option<i64>> = pieces
            .iter()
            .map(|piece| if piece.is_kept { Some(piece.ids.0) } else { named(piece, "room_id") })
            .collect();
        let mut joined = vec![Vec::new(); pieces.len()];
        for (a, b) in doors.iter().filter(|door| door.is_crossing).filter_map(|door| Some((door.inside, door.beyond?)))
        {
            joined[a].push(b);
            joined[b].push(a);
        }
        // A room reaches across crossings; those that have ids go first.
        let mut order: Vec<usize> = (0..pieces.len()).collect();
        order.sort_by_key(|&piece| rooms[piece].is_none());
        for first in order {
            let room = *rooms[first].get_or_insert_with(|| take(&mut next_room));
            let mut open = std::mem::take(&mut joined[first]);
            while let Some(piece) = open.pop() {
                if rooms[piece].is_none() {
                    rooms[piece] = Some(room);
                    open.append(&mut joined[piece]);
                }
            }
        }
        let mut taken: HashSet<(i64, i64)> =
            pieces.iter().filter(|piece| piece.is_kept).map(|piece| piece.ids).collect();
        for (piece, room) in pieces.iter_mut().zip(rooms.into_iter().flatten()).filter(|(piece, _)| !piece.is_kept) {
            let own = named(piece, "room_id").and(named(piece, "subroom_id")).filter(|&id| taken.insert((room, id)));
            piece.ids = (room, own.unwrap_or_else(|| take(next_subroom.entry(room).or_default())));
        }

        let ids = all().filter(|item| item.kind.is_door()).filter_map(|item| item.id("id"));
        let (mut next_door, mut taken) = (ids.max().map_or(0, |id| id.saturating_add(1)), HashSet::new());
        for door in doors.iter_mut() {
            let room = pieces[door.inside].ids.0;
            door.is_crossing &= door.beyond.is_none_or(|beyond| pieces[beyond].ids.0 == room);
            let is_as_drawn = door.is_crossing == (door.item.kind == Kind::Crossing);
            let own =
                door.item.id("id").filter(|&id| is_as_drawn && taken.insert((door.is_crossing.then_some(room), id)));
            door.id = own.unwrap_or_else(|| take(&mut next_door));
        }
    }
}

fn take(next: &mut i64) -> i64 {
    std::mem::replace(next, next.saturating_add(1))
}
