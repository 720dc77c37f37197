//! Walls that end just short of another: they were meant to close a room, and nobody gets through.

use jps_geometry::{Bounds, Link, Point, Segment, Vector};

use super::Finder;
use super::sheet::{Sheet, Source, Use};
use crate::doorway::{THICKEST_WALL, is_parallel};

/// A wider gap, in metres, is taken for a passage.
const WIDEST_GAP: f64 = 0.499;
/// A shorter double wall, in metres, is a pillar or a pier.
const SHORTEST_PARTITION: f64 = 1.0;

impl Finder<'_> {
    pub(super) fn report_gaps(&mut self) {
        for (place, (sheet, _)) in self.sheets.iter().enumerate() {
            let faces = sheet.faces.faces.iter().enumerate();
            for (face, own) in faces.filter(|(face, _)| matches!(sheet.uses[*face], Use::Floor(_) | Use::Kept)) {
                for walk in own.walks.iter().map(|walk| sheet.faces.walk(walk)) {
                    for gap in
                        (0..walk.len()).filter_map(|at| gap(sheet, [0, 1, 2].map(|n| walk[(at + n) % walk.len()])))
                    {
                        let message = format!("a wall ends {:.2} m short of the next", gap.length());
                        let help = "close the gap, or widen it if people are to pass";
                        // Two ends that face each other are one gap.
                        let at = gap.middle();
                        if !self.layout.faults.iter().rev().take(50).any(|(fault, z)| {
                            *z == sheet.plane.height(at)
                                && fault.position().is_some_and(|own| (Point::from(own) - at).norm() < 1e-3)
                        }) {
                            self.layout.warn(message, help, at, sheet.plane.height(at));
                        }
                        self.leaks.insert((place, Some(face)));
                    }
                }
            }
        }
    }
}

/// The gap before the end of a single or double wall, if the first of three links in a row leads to one.
fn gap(sheet: &Sheet, links: [Link; 3]) -> Option<Segment> {
    if sheet.source(links[0]) != Source::Wall {
        return None;
    }
    let [wall, cap] = [links[0], links[1]].map(|link| sheet.faces.line(link));
    if links[1] == links[0] ^ 1 {
        return nearest_wall(sheet, wall.end, wall.vector(), &links[..1]);
    }
    if wall.side(cap.end) >= 0.0 {
        return None;
    }
    let back = sheet.faces.line(links[2]);
    let is_double = cap.length() <= THICKEST_WALL
        && wall.length().min(back.length()) >= SHORTEST_PARTITION
        && is_parallel(&wall, &back)
        && wall.vector().dot(&back.vector()) < 0.0
        && sheet.source(links[1]) == Source::Wall;
    if is_double { nearest_wall(sheet, cap.middle(), wall.vector(), &links) } else { None }
}

/// The shortest way from a point to a wall that is not behind it, if that is a gap.
fn nearest_wall(sheet: &Sheet, from: Point, ahead: Vector, own: &[Link]) -> Option<Segment> {
    let mut best = None::<(Segment, usize)>;
    sheet.faces.network.index.within(&Bounds::at(from).grown(WIDEST_GAP), |edge| {
        let way = Segment::new(from, sheet.faces.network.line(edge).nearest(from));
        // Beside the end of a single line may lie the other line of a double wall that is open.
        let is_ahead = way.vector().dot(&ahead.normalize()) > if own.len() == 1 { -1e-6 } else { 0.5 * way.length() };
        let is_own = own.iter().any(|link| link / 2 == edge);
        if is_ahead && !is_own && way.length() < best.map_or(WIDEST_GAP, |best| best.0.length()) {
            best = Some((way, edge));
        }
    });
    best.filter(|best| sheet.source(2 * best.1) == Source::Wall).map(|best| best.0)
}
