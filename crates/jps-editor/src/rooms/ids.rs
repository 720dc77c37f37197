//! Giving ids. A room or a door keeps its id through every edit, and an id is never given to anything else.

use foldhash::{HashMap, HashSet};
use jps_geometry::{Bounds, BoxIndex, Point};

use super::ledger::{Ids, Ledger};
use super::{Finder, Piece};
use crate::drawing::{Item, Kind, SAME_LEVEL, inner_point};
use crate::parts::Source;

impl Finder<'_> {
    /// `earlier` are the pieces before the edit.
    pub(super) fn number(&mut self, earlier: &[Piece], ledger: &mut Ledger) {
        let inherited = self.inherited(earlier, ledger);
        let first_new = ledger.next_room;
        let rooms = self.number_rooms(&inherited, ledger);
        self.number_subrooms(&rooms, &inherited, ledger, first_new);
        self.record_subrooms(ledger);
        self.number_doors(ledger);
    }

    fn marker(&self, piece: &Piece) -> Option<&Item> {
        Some(&self.drawing.0[&piece.name?])
    }

    /// The ids that a piece has from the file.
    fn stated(&self, piece: &Piece) -> Option<Ids> {
        if piece.is_kept { Some(piece.ids) } else { self.marker(piece)?.ids() }
    }

    fn stair(&self, piece: &Piece) -> Option<Source> {
        piece.name.filter(|key| self.drawing.0[key].kind == Kind::Stair).map(|key| self.built.source(key))
    }

    /// The ids that each piece has had, unless it states its own.
    fn inherited(&self, earlier: &[Piece], ledger: &Ledger) -> Vec<Option<Ids>> {
        let pieces = &self.layout.pieces;
        let stairs: HashMap<Source, Ids> = ledger.stairs.iter().copied().collect();
        let mut taken: HashSet<Ids> = pieces.iter().filter_map(|piece| self.stated(piece)).collect();
        let mut inherited = vec![None; pieces.len()];
        let mut new = Vec::new();
        for (at, piece) in pieces.iter().enumerate().filter(|(_, piece)| self.stated(piece).is_none()) {
            let before = match self.stair(piece) {
                Some(source) => stairs.get(&source).copied(),
                None => piece.predecessor.map(|old| earlier[old].ids),
            };
            inherited[at] = before.filter(|&ids| taken.insert(ids));
            if inherited[at].is_none() && self.stair(piece).is_none() {
                new.push(at);
            }
        }
        let index = BoxIndex::new(new.iter().map(|&at| pieces[at].outline.bounds()));
        for &(ids, [x, y, z]) in &ledger.floors {
            index.within(&Bounds::at(Point::new(x, y)), |at| {
                let (piece, own) = (&pieces[new[at]], &mut inherited[new[at]]);
                let is_here = (piece.plane.c - z).abs() < SAME_LEVEL && piece.outline.contains(Point::new(x, y));
                if own.is_none() && is_here && taken.insert(ids) {
                    *own = Some(ids);
                }
            });
        }
        inherited
    }

    /// A room reaches across crossings. Stated ids go first, and then inherited ones.
    fn number_rooms(&self, inherited: &[Option<Ids>], ledger: &mut Ledger) -> Vec<i64> {
        let pieces = &self.layout.pieces;
        let stated = |piece: &Piece| if piece.is_kept { Some(piece.ids.0) } else { self.marker(piece)?.id("room_id") };
        let mut rooms: Vec<Option<i64>> = pieces.iter().map(stated).collect();
        let mut joined = vec![Vec::new(); pieces.len()];
        let crossings = self.layout.doors.iter().filter(|door| door.is_crossing);
        for (a, b) in crossings.filter_map(|door| Some((door.inside, door.beyond?))) {
            joined[a].push(b);
            joined[b].push(a);
        }
        let mut taken: HashSet<i64> = rooms.iter().flatten().copied().collect();
        let mut order: Vec<usize> = (0..pieces.len()).collect();
        order.sort_by_key(|&piece| (rooms[piece].is_none(), inherited[piece].is_none(), inherited[piece]));
        for first in order {
            let room = *rooms[first].get_or_insert_with(|| {
                let own = inherited[first].map(|ids| ids.0).filter(|&room| taken.insert(room));
                own.unwrap_or_else(|| take(&mut ledger.next_room))
            });
            let mut open = std::mem::take(&mut joined[first]);
            while let Some(piece) = open.pop() {
                if rooms[piece].is_none() {
                    rooms[piece] = Some(room);
                    open.append(&mut joined[piece]);
                }
            }
        }
        rooms.into_iter().flatten().collect()
    }

    /// Rooms from `first_new` on have never had a subroom.
    fn number_subrooms(&mut self, rooms: &[i64], inherited: &[Option<Ids>], ledger: &Ledger, first_new: i64) {
        let mut next = HashMap::<i64, i64>::default();
        let first_free = |room: i64| {
            let markers = self.drawing.values().filter(|item| matches!(item.kind, Kind::Room | Kind::Stair));
            let recorded = ledger.floors.iter().map(|floor| floor.0).chain(ledger.stairs.iter().map(|stair| stair.1));
            let known = markers.filter_map(Item::ids).chain(recorded).chain(inherited.iter().flatten().copied());
            known.filter(|ids| ids.0 == room).map(|ids| ids.1.saturating_add(1)).fold(0, i64::max)
        };
        let mut taken = ledger.kept.iter().copied().collect::<HashSet<Ids>>();
        for at in 0..rooms.len() {
            let (piece, room) = (&self.layout.pieces[at], rooms[at]);
            if !piece.is_kept {
                let own = self.stated(piece).or(inherited[at]).filter(|&ids| ids.0 == room && taken.insert(ids));
                self.layout.pieces[at].ids = own.unwrap_or_else(|| {
                    (
                        room,
                        take(next.entry(room).or_insert_with(|| if room < first_new { first_free(room) } else { 0 })),
                    )
                });
            }
        }
    }

    fn record_subrooms(&self, ledger: &mut Ledger) {
        let mut floors = Vec::new();
        let mut stairs = Vec::new();
        for piece in self.layout.pieces.iter().filter(|piece| self.stated(piece) != Some(piece.ids)) {
            match self.stair(piece) {
                Some(source) => stairs.push((source, piece.ids)),
                None => {
                    let at = inner_point(&piece.outline);
                    floors.push((piece.ids, [at.x, at.y, piece.plane.c]));
                }
            }
        }
        let present: HashSet<Ids> = self.layout.pieces.iter().map(|piece| piece.ids).collect();
        floors.extend(ledger.floors.iter().filter(|floor| !present.contains(&floor.0)));
        (ledger.floors, ledger.stairs) = (floors, stairs);
    }

    fn number_doors(&mut self, ledger: &mut Ledger) {
        let pieces = &self.layout.pieces;
        let mut recorded: HashMap<_, _> = ledger.doors.iter().copied().collect();
        let mut taken = HashSet::default();
        for door in &mut self.layout.doors {
            let room = pieces[door.inside].ids.0;
            door.is_crossing &= door.beyond.is_none_or(|beyond| pieces[beyond].ids.0 == room);
            let is_as_drawn = door.is_crossing == (door.item.kind == Kind::Crossing);
            let own =
                door.item.id("id").filter(|&id| is_as_drawn && taken.insert((door.is_crossing.then_some(room), id)));
            door.id = own.unwrap_or_else(|| *recorded.entry(door.name).or_insert_with(|| take(&mut ledger.next_door)));
        }
        // A door that has left its wall for now keeps its id.
        ledger.doors = self.doors.iter().filter_map(|door| Some((door.name, *recorded.get(&door.name)?))).collect();
        ledger.doors.sort_unstable();
    }
}

fn take(next: &mut i64) -> i64 {
    std::mem::replace(next, next.saturating_add(1))
}
