//! The stretches of one edge of the mesh, each with the point from which the shortest paths come there.

use crate::{Point, Segment};

/// A path must be shorter by this, in metres, to replace another.
pub(super) const SHORTER: f64 = 1e-8;
/// A stretch that is a smaller share of its edge than this is none.
const NO_SHARE: f64 = 1e-10;
/// The place where two roots are equally good is halved in on so often, and then interpolated.
const HALVINGS: usize = 8;

/// A point from which paths spread in straight lines.
#[derive(Clone, Copy, Debug)]
pub(super) struct Root {
    pub point: Point,
    /// The length of the way from here on.
    pub length: f64,
}

impl Root {
    pub fn length_from(&self, point: Point) -> f64 {
        self.length + (point - self.point).norm()
    }
}

/// A stretch of an edge, in shares of its length, that is seen from a root.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub from: f64,
    pub to: f64,
    pub root: u32,
    /// Whether its paths spread into the triangle to the right of the edge.
    pub is_reversed: bool,
    /// Whether they have yet to.
    pub is_new: bool,
}

/// Puts `new` into the sorted `windows` of `edge`, wherever it gives the shortest way. Tells whether it does anywhere.
/// `merged` is working memory.
pub(super) fn insert(
    windows: &mut Vec<Window>,
    new: Window,
    edge: &Segment,
    roots: &[Root],
    merged: &mut Vec<Window>,
) -> bool {
    let first = windows.partition_point(|old| old.to < new.from - NO_SHARE);
    let count = windows[first..].iter().take_while(|old| old.from <= new.to + NO_SHARE).count();
    // Most windows only touch their neighbours.
    let place = first + windows[first..first + count].partition_point(|old| old.to <= new.from + NO_SHARE);
    let is_apart =
        |old: &Window| old.root != new.root && (old.to <= new.from + NO_SHARE || old.from >= new.to - NO_SHARE);
    if new.to - new.from > NO_SHARE && windows[first..first + count].iter().all(is_apart) {
        windows.insert(place, new);
        return true;
    }
    let mut has_won = false;
    let mut covered = new.from;
    merged.clear();
    for &old in &windows[first..first + count] {
        has_won |= push(merged, new, covered, old.from.min(new.to));
        let (from, to) = (old.from.max(new.from), old.to.min(new.to));
        let mut old_from = old.from;
        if to - from > NO_SHARE && old.root != new.root {
            let rivals = Rivals { new: roots[new.root as usize], old: roots[old.root as usize], edge };
            for (won_from, won_to) in rivals.wins(from, to).into_iter().flatten() {
                push(merged, old, old_from, won_from);
                has_won |= push(merged, new, won_from, won_to);
                old_from = won_to;
            }
        }
        push(merged, old, old_from, old.to);
        covered = covered.max(old.to);
    }
    has_won |= push(merged, new, covered, new.to);
    if has_won {
        windows.splice(first..first + count, merged.iter().copied());
    }
    has_won
}

/// Adds a part of a window, unless it is empty.
fn push(windows: &mut Vec<Window>, window: Window, from: f64, to: f64) -> bool {
    if to - from <= NO_SHARE {
        return false;
    }
    let kind = |window: &Window| (window.root, window.is_reversed, window.is_new);
    match windows.last_mut() {
        Some(last) if kind(last) == kind(&window) && from - last.to <= NO_SHARE => last.to = to,
        _ => windows.push(Window { from, to, ..window }),
    }
    true
}

/// Two roots that see the same stretch of an edge.
struct Rivals<'a> {
    new: Root,
    old: Root,
    edge: &'a Segment,
}

impl Rivals<'_> {
    /// How much shorter the way by the new root is.
    fn gain(&self, share: f64) -> f64 {
        let point = self.edge.at(share);
        self.old.length_from(point) - self.new.length_from(point) - SHORTER
    }

    /// Where the new root is better. The gain turns only once, where both roots are seen at the same angle.
    fn wins(&self, from: f64, to: f64) -> [Option<(f64, f64)>; 2] {
        let [(x1, y1), (x2, y2)] =
            [self.new.point, self.old.point].map(|root| (self.edge.project(root), self.edge.side(root).abs()));
        let turn = (x1 * y2 - x2 * y1) / (y2 - y1);
        if from < turn && turn < to { [self.win(from, turn), self.win(turn, to)] } else { [self.win(from, to), None] }
    }

    /// The same, where the gain only rises or only falls.
    fn win(&self, from: f64, to: f64) -> Option<(f64, f64)> {
        let mut low = (from, self.gain(from));
        let mut high = (to, self.gain(to));
        let wins_at_start = low.1 > 0.0;
        if wins_at_start == (high.1 > 0.0) {
            return wins_at_start.then_some((from, to));
        }
        for _ in 0..HALVINGS {
            let middle = low.0.midpoint(high.0);
            let gain = self.gain(middle);
            *(if (gain > 0.0) == wins_at_start { &mut low } else { &mut high }) = (middle, gain);
        }
        let even = low.0 + (high.0 - low.0) * low.1 / (low.1 - high.1);
        Some(if wins_at_start { (from, even) } else { (even, to) })
    }
}
