//! Door symbols: an arc round a hinge, mostly with a leaf. They are known on any layer and at any angle.

use std::collections::HashSet;

use jps_geometry::{Bounds, BoxIndex, Point, Segment};

use super::areas::straightened;
use super::strokes::{Arc, FRAME, Strokes};
use crate::doorway::{Opening, THICKEST_WALL, is_parallel};

/// The widths that one leaf can have, in metres. The narrowest are the side leaves of double doors.
const LEAF: std::ops::Range<f64> = 0.25..2.6;
/// No swing closes a narrower door, in metres.
const NARROWEST: f64 = 0.5;
/// The lines of a leaf lie this close to the radius, in metres.
const LEAF_THICKNESS: f64 = 0.08;
/// The two leaves of a double door end this close to each other, in metres.
const MEETING: f64 = 0.05;
/// An arc that turns further, in degrees, is no swing.
const WIDEST_TURN: f64 = 190.0;

/// The line that one leaf closes, or two.
pub(super) struct Symbol {
    pub opening: Opening,
    /// The strokes that draw it.
    pub strokes: Vec<usize>,
    /// What lies across the opening.
    pub barrier: Barrier,
    pub is_on_door_layer: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Barrier {
    None,
    /// A wall that was not cut, a threshold, or the glass of a window.
    Lines,
    /// Lines on a layer of windows.
    Window,
}

struct Swing<'a> {
    arc: &'a Arc,
    /// Where the tip of the closed leaf may be, each with the strokes of a leaf that is drawn there.
    tips: Vec<(Point, Vec<usize>)>,
}

impl Strokes {
    pub(super) fn symbols(&self) -> Vec<Symbol> {
        let swings: Vec<Swing> = self.arcs.iter().filter_map(|arc| self.swing(arc)).collect();
        let drawing = |swing: &Swing| {
            let leaves = swing.tips.iter().flat_map(|tip| tip.1.clone());
            swing.arc.strokes.clone().chain(leaves).collect::<Vec<_>>()
        };
        let drawn: HashSet<usize> = swings.iter().flat_map(drawing).collect();
        let index = BoxIndex::new(swings.iter().map(|swing| Bounds::around(swing.tips.iter().map(|tip| tip.0))));
        let is_met = |swing: &Swing, tip: Point| {
            let mut is_met = false;
            index.within(&Bounds::at(tip).grown(MEETING), |other| {
                // The two leaves of a double door are in line.
                let whole = Segment::new(swing.arc.centre, swings[other].arc.centre);
                is_met |= whole.distance(tip) < MEETING
                    && whole.length() > (tip - whole.start).norm() + LEAF.start / 2.0
                    && swings[other].tips.iter().any(|own| (own.0 - tip).norm() < MEETING);
            });
            is_met
        };
        let mut leaves: Vec<(Segment, Vec<usize>, bool)> = Vec::new();
        for swing in &swings {
            let doubt = |(tip, leaf): &&(Point, Vec<usize>)| {
                let gap = if is_met(swing, *tip) { -1.0 } else { self.gap_to_wall(*tip, 1.0, &drawn) };
                // An open leaf may lie along a wall, but a closed one does not. And the open one is mostly drawn.
                let is_along = self.gap_to_wall(Segment::new(swing.arc.centre, *tip).middle(), FRAME, &drawn) < FRAME;
                gap + if is_along { 0.15 } else { 0.0 } + if leaf.is_empty() { 0.0 } else { 0.2 }
            };
            let Some(closed) = swing.tips.iter().min_by(|a, b| doubt(a).total_cmp(&doubt(b))) else { continue };
            let mut leaf: Vec<usize> =
                swing.tips.iter().filter(|tip| tip.0 != closed.0).flat_map(|tip| tip.1.clone()).collect();
            if leaf.is_empty() {
                leaf.clone_from(&closed.1);
            }
            leaf.extend(swing.arc.strokes.clone());
            leaves.push((Segment::new(swing.arc.centre, closed.0), leaf, self.is_door(swing.arc.strokes.start)));
        }
        self.joined(&leaves)
    }

    fn swing<'a>(&self, arc: &'a Arc) -> Option<Swing<'a>> {
        let chords = || self.list[arc.strokes.clone()].iter().map(|stroke| stroke.line);
        let ends = [chords().next()?.start, chords().next_back()?.end];
        let [radius, other_radius] = ends.map(|end| (end - arc.centre).norm());
        let turn: f64 = chords().map(|chord| (chord.start - arc.centre).angle(&(chord.end - arc.centre))).sum();
        // A block that is stretched to its opening makes an ellipse of it.
        if !LEAF.contains(&radius) || !LEAF.contains(&other_radius) || turn.to_degrees() > WIDEST_TURN {
            return None;
        }
        let mut tips = ends.to_vec();
        if turn.to_degrees() > 150.0 {
            // A door that swings both ways closes in the middle.
            let across = Segment::new(ends[0], ends[1]).left();
            let bulge = chords().next()?.end - ends[0];
            tips.push(arc.centre + across * radius * across.dot(&bulge).signum());
        }
        let tips: Vec<_> = tips.into_iter().map(|tip| (tip, self.leaf(Segment::new(arc.centre, tip), arc))).collect();
        // Among walls, an arc without a leaf is a round wall.
        (self.is_door(arc.strokes.start) || tips.iter().any(|tip| !tip.1.is_empty())).then_some(Swing { arc, tips })
    }

    /// The strokes of a leaf along a radius: a line, or a narrow rectangle.
    fn leaf(&self, radius: Segment, arc: &Arc) -> Vec<usize> {
        let mut near = self.near(&radius.bounds().grown(LEAF_THICKNESS));
        near.retain(|&at| {
            let Segment { start, end } = self.list[at].line;
            !arc.strokes.contains(&at)
                && self.is_door(at) == self.is_door(arc.strokes.start)
                && radius.distance(start).max(radius.distance(end)) < LEAF_THICKNESS
        });
        let (mut long, short): (Vec<usize>, Vec<usize>) =
            near.into_iter().partition(|&at| self.list[at].line.length() > 0.7 * radius.length());
        let is_on_leaf = |point: Point| long.iter().any(|&at| self.list[at].line.distance(point) < 0.005);
        let edges: Vec<usize> = short
            .into_iter()
            .filter(|&at| is_on_leaf(self.list[at].line.start) && is_on_leaf(self.list[at].line.end))
            .collect();
        long.extend(edges);
        long
    }

    /// One symbol for the leaves that close the same opening.
    fn joined(&self, leaves: &[(Segment, Vec<usize>, bool)]) -> Vec<Symbol> {
        let drawn: HashSet<usize> = leaves.iter().flat_map(|leaf| leaf.1.clone()).collect();
        let index = BoxIndex::new(leaves.iter().map(|leaf| leaf.0.bounds()));
        let mut is_taken = vec![false; leaves.len()];
        let mut symbols = Vec::new();
        for (first, &(mut line, _, is_on_door_layer)) in leaves.iter().enumerate() {
            if is_taken[first] {
                continue;
            }
            let mut near = Vec::new();
            index.within(&line.bounds().grown(LEAF.end), |at| near.push(at));
            near.sort_unstable();
            // Two doors side by side have their hinges at opposite ends too, but then a wall stands between them.
            let partner = near.iter().map(|&at| leaves[at].0).find(|other| {
                (other.end - line.end).norm() < MEETING
                    && straightened(vec![line, *other], MEETING).len() == 1
                    && other.vector().dot(&line.vector()) < 0.0
            });
            line.end = partner.map_or(line.end, |other| other.start);
            let mut strokes = Vec::new();
            for at in near {
                let own = leaves[at].0;
                if line.distance(own.start).max(line.distance(own.end)) < 2.0 * MEETING {
                    is_taken[at] = true;
                    strokes.extend(&leaves[at].1);
                }
            }
            let is_in_wall = [line.start, line.end].iter().all(|&end| self.gap_to_wall(end, FRAME, &drawn) < FRAME);
            if is_on_door_layer || (is_in_wall && line.length() >= NARROWEST) {
                let (opening, barrier) = self.barrier(self.stretched(line, &drawn), &drawn);
                symbols.push(Symbol { opening, strokes, barrier, is_on_door_layer });
            }
        }
        symbols
    }

    /// The opening of a door with all the wall lines that lie across it.
    pub(super) fn barrier(&self, line: Segment, symbols: &HashSet<usize>) -> (Opening, Barrier) {
        let mut opening = Opening::in_single_wall(line);
        let mut across: Vec<(f64, bool)> = Vec::new();
        for at in self.near(&opening.surroundings()) {
            let stroke = &self.list[at];
            let aside = opening.aside(stroke.line.nearest(line.middle()));
            if !self.is_door(at)
                && !symbols.contains(&at)
                && is_parallel(&line, &stroke.line)
                && opening.overlap(&stroke.line) > 0.4 * line.length()
                && aside.abs() < THICKEST_WALL
            {
                across.push((aside, stroke.is_window));
            }
        }
        // What stands further off is a barrier only within the reveal, which the walls at the door's ends show.
        let reveal = self.reveal(&opening, symbols);
        let is_shut = across.iter().any(|&(aside, _)| (reveal[0] - 0.05..=reveal[1] + 0.05).contains(&aside));
        if !is_shut {
            return (opening, Barrier::None);
        }
        for &(aside, _) in &across {
            opening.faces = [opening.faces[0].min(aside), opening.faces[1].max(aside)];
        }
        (opening, if across.iter().any(|line| line.1) { Barrier::Window } else { Barrier::Lines })
    }

    /// How far the jambs at both ends of a door reach to its right and to its left.
    fn reveal(&self, opening: &Opening, symbols: &HashSet<usize>) -> [f64; 2] {
        let reach = |end: Point| {
            let mut reach = [0.0f64; 2];
            for at in self.near(&Bounds::at(end).grown(MEETING)).into_iter().filter(|at| !symbols.contains(at)) {
                let jamb = self.list[at].line;
                if jamb.distance(end) < MEETING && jamb.length() <= THICKEST_WALL {
                    for aside in [jamb.start, jamb.end].map(|end| opening.aside(end)) {
                        reach = [reach[0].min(aside), reach[1].max(aside)];
                    }
                }
            }
            reach
        };
        let [a, b] = [opening.line.start, opening.line.end].map(reach);
        [a[0].max(b[0]), a[1].min(b[1])]
    }
}
