//! The shortest paths from everywhere to some targets, found by a wave that spreads from triangle to triangle and bends
//! round corners (Mitchell, Mount and Papadimitriou 1987).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::mesh::{self, Mesh, Side, SideId, line, sides};
use super::windows::{self, Root, SHORTER, Window};
use crate::{Point, Segment};

/// Paths meet a target at a right angle, as if they came from a root that is so many metres behind it.
const FAR: f64 = 1e6;
/// What is nearer than this, in metres, touches.
const TOUCH: f64 = 1e-6;

/// The part of a target that lies in one triangle.
#[derive(Clone, Copy, Debug)]
struct Piece {
    triangle: usize,
    target: u32,
    line: Segment,
    /// The length of the way from there on.
    length: f64,
}

/// Where a straight leg ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Leg {
    /// The length of the whole path.
    pub length: f64,
    /// The target that the path leads to.
    pub target: usize,
    pub end: LegEnd,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum LegEnd {
    /// A pivot that juts.
    Corner(usize),
    /// The target's nearest point to this one.
    TargetNear(Point),
}

/// A window as it is kept.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    from: f32,
    to: f32,
    root: u32,
    is_reversed: bool,
}

/// All points are the mesh's.
#[derive(Clone, Debug)]
pub(super) struct Wave {
    /// The mesh's pivots, then those of the targets.
    roots: Vec<Root>,
    /// By root, the target that it leads to.
    targets: Vec<u32>,
    /// By pivot, the next root.
    parents: Vec<u32>,
    /// Sorted by triangle.
    pieces: Vec<Piece>,
    /// Those of each edge in turn, and where each edge's begin.
    stretches: Vec<Stretch>,
    starts: Vec<u32>,
}

impl Wave {
    /// Each target comes with the length of the way on from there.
    pub fn new(mesh: &Mesh, targets: impl Iterator<Item = (Segment, f64)>) -> Self {
        let unreached = |pivot: &mesh::Pivot| Root { point: line(mesh.side(pivot.first)).start, length: f64::INFINITY };
        let count = mesh.pivots.len();
        let wave = Self {
            roots: mesh.pivots.iter().map(unreached).collect(),
            targets: vec![0; count],
            parents: vec![0; count],
            pieces: Vec::new(),
            stretches: Vec::new(),
            starts: Vec::new(),
        };
        let mut front = Front {
            mesh,
            wave,
            windows: vec![Vec::new(); mesh.edge_count()],
            due: vec![f64::INFINITY; mesh.edge_count()],
            open: BinaryHeap::new(),
            merged: Vec::new(),
        };
        for (number, (target, length)) in (0..).zip(targets) {
            front.start_from(number, &target, length);
        }
        front.run()
    }

    /// The first leg from a corner.
    pub fn leg_from_corner(&self, mesh: &Mesh, corner: usize) -> Option<Leg> {
        let Root { point, length } = self.roots[corner];
        length.is_finite().then(|| self.leg(mesh, point, self.parents[corner] as usize, length))
    }

    /// The first leg from any point.
    pub fn leg_from(&self, mesh: &Mesh, point: Point) -> Option<Leg> {
        let triangle = mesh.locate(point)?;
        let mut best = (f64::INFINITY, 0);
        let mut consider = |length: f64, root: usize| {
            if length < best.0 - SHORTER {
                best = (length, root);
            }
        };
        for side in sides(triangle) {
            let (edge, is_reversed) = edge_of(side);
            let on_edge = line(if is_reversed { side.rev() } else { side });
            let stretches = &self.stretches[self.starts[edge] as usize..self.starts[edge + 1] as usize];
            for stretch in stretches.iter().filter(|stretch| stretch.is_reversed == is_reversed) {
                let root = self.roots[stretch.root as usize];
                let straight = meeting(&on_edge, root.point, point);
                let share = straight.max(stretch.from.into()).min(stretch.to.into());
                let through = on_edge.at(share);
                // A window that the straight line misses is a last resort, so that rounding leaves nobody without a way.
                let handicap = if share == straight { 0.0 } else { TOUCH };
                consider(root.length_from(through) + (point - through).norm() + handicap, stretch.root as usize);
            }
        }
        for pivot in sides(triangle).into_iter().filter_map(|side| mesh.pivot_at(side)) {
            consider(self.roots[pivot].length_from(point), pivot);
        }
        let mut leg = best.0.is_finite().then(|| self.leg(mesh, point, best.1, best.0));
        let first = self.pieces.partition_point(|piece| piece.triangle < triangle.face().index());
        for piece in self.pieces[first..].iter().take_while(|piece| piece.triangle == triangle.face().index()) {
            let length = piece.length + piece.line.distance(point);
            if leg.is_none_or(|leg| length < leg.length) {
                let end = LegEnd::TargetNear(piece.line.nearest(point));
                leg = Some(Leg { length, target: piece.target as usize, end });
            }
        }
        leg
    }

    fn leg(&self, mesh: &Mesh, mut from: Point, mut root: usize, length: f64) -> Leg {
        // Nobody turns at a straight wall.
        while mesh.pivots.get(root).is_some_and(|pivot| !pivot.juts()) {
            from = self.roots[root].point;
            root = self.parents[root] as usize;
        }
        let end = match self.roots[root] {
            _ if root < mesh.pivots.len() => LegEnd::Corner(root),
            far if (far.point - from).norm() > FAR / 2.0 => LegEnd::TargetNear(from),
            near => LegEnd::TargetNear(near.point),
        };
        Leg { length, target: self.targets[root] as usize, end }
    }
}

/// The number of the edge that a side lies on, and whether it runs against it.
fn edge_of(side: Side<'_>) -> (usize, bool) {
    let edge = side.as_undirected();
    (edge.index(), edge.as_directed() != side)
}

/// At which share of `edge` the straight line through `from` and `to` meets its line.
fn meeting(edge: &Segment, from: Point, to: Point) -> f64 {
    let direction = to - from;
    (to - edge.start).perp(&direction) / edge.vector().perp(&direction)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Pivot(u32),
    Edge(SideId),
}

/// A wave while it spreads.
struct Front<'a> {
    mesh: &'a Mesh,
    wave: Wave,
    /// By edge: its windows, and the least length among the new ones.
    windows: Vec<Vec<Window>>,
    due: Vec<f64>,
    /// By the bits of a length, which sort as it does.
    open: BinaryHeap<Reverse<(u64, Task)>>,
    merged: Vec<Window>,
}

impl<'a> Front<'a> {
    fn run(mut self) -> Wave {
        let mut new = Vec::new();
        while let Some(Reverse((bits, task))) = self.open.pop() {
            match task {
                Task::Pivot(pivot) if self.wave.roots[pivot as usize].length.to_bits() == bits => {
                    self.bend_round(pivot);
                }
                Task::Edge(side) => {
                    let side = self.mesh.side(side);
                    let (edge, _) = edge_of(side);
                    if self.due[edge].to_bits() != bits {
                        continue;
                    }
                    self.due[edge] = f64::INFINITY;
                    for window in self.windows[edge].iter_mut().filter(|window| window.is_new) {
                        window.is_new = false;
                        new.push(*window);
                    }
                    for window in new.drain(..) {
                        self.cross(side, window);
                    }
                }
                Task::Pivot(_) => {}
            }
        }
        let mut wave = self.wave;
        wave.pieces.sort_by_key(|piece| piece.triangle);
        wave.starts.push(0);
        for windows in self.windows {
            let kept = |Window { from, to, root, is_reversed, .. }| Stretch {
                from: from as f32,
                to: to as f32,
                root,
                is_reversed,
            };
            wave.stretches.extend(windows.into_iter().map(kept));
            wave.starts.push(wave.stretches.len() as u32);
        }
        wave
    }

    /// Starts the wave in each triangle that a target lies in.
    fn start_from(&mut self, number: u32, target: &Segment, length: f64) {
        let inside = [target.middle(), target.start, target.end].into_iter().find_map(|end| self.mesh.locate(end));
        let mut triangles: Vec<Side<'a>> = inside.into_iter().collect();
        let mut next = 0;
        while let Some(&triangle) = triangles.get(next) {
            if let Some(part) = sides(triangle).iter().try_fold(*target, |part, &side| part.left_of(&line(side))) {
                self.start_in(
                    triangle,
                    Piece { triangle: triangle.face().index(), target: number, line: part, length },
                );
            }
            for beyond in sides(triangle).map(|side| side.rev()) {
                let is_known = triangles.iter().rev().any(|known| known.face() == beyond.face());
                if !beyond.is_outer_edge() && touch(&line(beyond), target) && !is_known {
                    triangles.push(beyond);
                }
            }
            next += 1;
        }
    }

    fn start_in(&mut self, triangle: Side<'a>, piece: Piece) {
        self.wave.pieces.push(piece);
        // A root must not lie on an edge that it is to be seen through.
        let inside = |point: Point| point + (mesh::centre(triangle) - point).cap_magnitude(TOUCH);
        for end in [piece.line.start, piece.line.end] {
            let root = self.add_root(Root { point: inside(end), length: piece.length }, piece.target);
            for side in sides(triangle) {
                self.light(root, side);
            }
        }
        if piece.line.length() < TOUCH {
            return;
        }
        for front in [piece.line, piece.line.reversed()] {
            let behind = front.middle() - front.left() * FAR;
            let root = self.add_root(Root { point: behind, length: piece.length - FAR }, piece.target);
            let ahead = front.left();
            let borders = [Segment::new(front.start + ahead, front.start), Segment::new(front.end, front.end + ahead)];
            for side in sides(triangle).into_iter().filter(|&side| line(side).vector().perp(&ahead) < 0.0) {
                let outward = line(side.rev());
                if let Some(lit) = borders.iter().try_fold(outward, |part, border| part.left_of(border)) {
                    self.open_window(root, side.rev(), outward.project(lit.start), outward.project(lit.end));
                }
            }
        }
    }

    /// Lights the triangles round a pivot that lie in its shadow. Elsewhere no shortest path bends at it.
    fn bend_round(&mut self, number: u32) {
        let pivot = &self.mesh.pivots[number as usize];
        let roots = &self.wave.roots;
        let back = roots[self.wave.parents[number as usize] as usize].point - roots[number as usize].point;
        let is_in_shadow = pivot.shadow_test(back);
        for triangle in mesh::fan(self.mesh.side(pivot.first)) {
            if is_in_shadow(triangle) {
                self.light(number, triangle.next());
            }
        }
    }

    fn add_root(&mut self, root: Root, target: u32) -> u32 {
        self.wave.roots.push(root);
        self.wave.targets.push(target);
        self.wave.roots.len() as u32 - 1
    }

    /// A root in a triangle, or at its far corner, sees all of this side.
    fn light(&mut self, root: u32, side: Side<'a>) {
        self.open_window(root, side.rev(), 0.0, 1.0);
    }

    /// A root sees the start of this side.
    fn reach(&mut self, root: u32, side: Side<'a>) {
        let Some(pivot) = self.mesh.pivot_at(side) else { return };
        let wave = &mut self.wave;
        let length = wave.roots[root as usize].length_from(wave.roots[pivot].point).max(0.0);
        if length < wave.roots[pivot].length - SHORTER {
            wave.roots[pivot].length = length;
            wave.parents[pivot] = root;
            wave.targets[pivot] = wave.targets[root as usize];
            self.open.push(Reverse((length.to_bits(), Task::Pivot(pivot as u32))));
        }
    }

    /// A root sees a stretch of this side, and through it into the side's triangle.
    fn open_window(&mut self, root: u32, side: Side<'a>, from: f64, to: f64) {
        if from > to || from.is_nan() || to.is_nan() {
            return;
        }
        // The triangle in which the wave is now lies to the right.
        if from <= 0.0 {
            self.reach(root, side.rev().next());
        }
        if to >= 1.0 {
            self.reach(root, side.rev());
        }
        if side.is_constraint_edge() || side.is_outer_edge() {
            return;
        }
        let (edge, is_reversed) = edge_of(side);
        let (side, from, to) = if is_reversed { (side.rev(), 1.0 - to, 1.0 - from) } else { (side, from, to) };
        let window = Window { from, to, root, is_reversed, is_new: true };
        let on_edge = line(side);
        if windows::insert(&mut self.windows[edge], window, &on_edge, &self.wave.roots, &mut self.merged) {
            let root = self.wave.roots[root as usize];
            let length = root.length_from(on_edge.at(on_edge.project(root.point).clamp(from, to))).max(0.0);
            if length < self.due[edge] {
                self.due[edge] = length;
                self.open.push(Reverse((length.to_bits(), Task::Edge(side.fix()))));
            }
        }
    }

    /// Takes a window of `edge` across its triangle, to the two sides beyond.
    fn cross(&mut self, edge: Side<'a>, window: Window) {
        let Window { root, .. } = window;
        let (side, from, to) = if window.is_reversed {
            (edge.rev(), 1.0 - window.to, 1.0 - window.from)
        } else {
            (edge, window.from, window.to)
        };
        let source = self.wave.roots[root as usize].point;
        let (entry, first, second) = (line(side), side.prev().rev(), side.next().rev());
        let apex = meeting(&entry, source, line(first).end);
        let share_of = |exit: Side<'_>, share: f64| meeting(&line(exit), source, entry.at(share)).clamp(0.0, 1.0);
        if from <= apex {
            let start = if from <= 0.0 { 0.0 } else { share_of(first, from) };
            self.open_window(root, first, start, if to >= apex { 1.0 } else { share_of(first, to) });
        }
        if to >= apex {
            let end = if to >= 1.0 { 1.0 } else { share_of(second, to) };
            self.open_window(root, second, if from <= apex { 0.0 } else { share_of(second, from) }, end);
        }
    }
}

fn touch(a: &Segment, b: &Segment) -> bool {
    let ends = [a.distance(b.start), a.distance(b.end), b.distance(a.start), b.distance(a.end)];
    a.crossing(b).is_some() || ends.iter().any(|&distance| distance < TOUCH)
}
