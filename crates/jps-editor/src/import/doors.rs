//! The doors of a plan: its symbols, the lines on its layers of doors, and those that the user gives.

use std::collections::HashSet;

use jps_geometry::{Bounds, BoxIndex, PlaneGraph, Point, Segment};
use jps_input::Fault;

use super::strokes::{FRAME, Strokes};
use super::swings::{Barrier, Symbol};
use super::{Role, Work, count};
use crate::doorway::{Opening, SAME_LINE, THICKEST_WALL, is_parallel};
use crate::drawing::{Item, Kind, show, sides};
use crate::dxf::{Figure, Shape};
use crate::rooms::Faces;

/// A swing with lines across its opening is a door if it is this wide, in metres, and has a room on each side.
const ROOM_DOOR: f64 = 0.7;
/// A closed area of less than this, in m², is a cupboard.
const SMALLEST_ROOM: f64 = 1.5;

pub(super) struct Doors {
    pub doors: Vec<Item>,
    /// Without the symbols, and open where the doors are.
    pub walls: Vec<Segment>,
}

impl Work<'_> {
    pub(super) fn is_door_shape(&self, role: Role, shape: &Shape) -> bool {
        match role {
            Role::Exit => shape.figure != Figure::Closed || (is_door_leaf(shape) && !self.is_areas),
            role => matches!(role, Role::Door | Role::Crossing),
        }
    }

    /// Sorts the shapes of walls and doors. `outlines` are more walls.
    pub(super) fn doors(&mut self, outlines: &[Segment]) -> Result<Doors, Fault> {
        let is_wanted = |role: Role, shape: &Shape| {
            self.is_door_shape(role, shape) || (role == Role::Wall && shape.body.is_empty())
        };
        let shapes: Vec<(Role, &Shape)> =
            self.shapes.iter().map(|(role, shape)| (*role, shape)).filter(|own| is_wanted(own.0, own.1)).collect();
        let strokes = Strokes::new(&shapes, outlines);
        let symbols = strokes.symbols();
        let drawn: HashSet<usize> = symbols.iter().flat_map(|symbol| symbol.strokes.clone()).collect();
        let walls = (0..strokes.list.len()).filter(|at| !strokes.is_door(*at) && !drawn.contains(at));
        let mut walls: Vec<Segment> = walls.map(|at| strokes.list[at].line).collect();

        let mut doors = Vec::new();
        let frames = BoxIndex::new(symbols.iter().map(|symbol| symbol.opening.surroundings()));
        let symbol_at = |line: &Segment| {
            let mut found = None;
            frames.within(&line.bounds(), |at| {
                if is_in_frame(&symbols[at].opening, line) {
                    found = Some(&symbols[at]);
                }
            });
            found
        };
        for (at, stroke) in strokes.list.iter().enumerate() {
            let Some(place) = stroke.shape.filter(|_| strokes.is_door(at) && !drawn.contains(&at)) else { continue };
            let (role, shape) = shapes[place];
            let mut line = stroke.line;
            if let Some(symbol) = symbol_at(&line) {
                let is_on_wall = |end: Point| strokes.gap_to_wall(end, SAME_LINE, &drawn) < SAME_LINE;
                if !is_parallel(&line, &symbol.opening.line) && is_on_wall(line.start) && is_on_wall(line.end) {
                    walls.push(line);
                }
                continue;
            } else if is_door_leaf(shape) {
                if at > 0 && strokes.list[at - 1].shape == stroke.shape {
                    continue;
                }
                line = strokes.stretched(long_axis(&shape.ring()), &drawn);
            }
            let kind = if role == Role::Crossing { Kind::Crossing } else { Kind::Door };
            doors.push(Item { attributes: shape.attributes.clone(), ..Item::level(kind, [line.start, line.end], 0.0) });
        }

        let given: Vec<Opening> =
            (self.given_doors()).map(|line| strokes.barrier(strokes.stretched(line, &drawn), &drawn).0).collect();
        let is_given = |line: &Segment| given.iter().any(|own| is_same_doorway(own, line));
        doors.retain(|door| !is_given(&door.line()));
        let symbols: Vec<Symbol> = symbols.into_iter().filter(|symbol| !is_given(&symbol.opening.line)).collect();
        let (mut openings, shut) = self.open_symbols(symbols, &walls, &doors)?;
        if !openings.is_empty() {
            self.repaired.push(format!("{} taken as doors", count(openings.len(), "swing")));
        }
        self.report_shut(&shut);
        openings.extend(given);
        let found = openings.iter().map(|opening| Item::level(Kind::Door, [opening.line.start, opening.line.end], 0.0));
        Ok(Doors { doors: found.chain(doors).collect(), walls: opened(walls, &openings) })
    }

    pub(super) fn given_doors(&self) -> impl Iterator<Item = Segment> {
        self.options.doors.iter().map(|&[x1, y1, x2, y2]| Segment::new(Point::new(x1, y1), Point::new(x2, y2)))
    }

    /// The openings of the symbols that are doors, and the lines of those that may be windows.
    fn open_symbols(
        &mut self,
        symbols: Vec<Symbol>,
        walls: &[Segment],
        doors: &[Item],
    ) -> Result<(Vec<Opening>, Vec<Segment>), Fault> {
        let is_doubtful = |symbol: &Symbol| symbol.barrier == Barrier::Lines && !symbol.is_on_door_layer;
        let mut faces = None;
        if symbols.iter().any(is_doubtful) {
            let closed = symbols.iter().map(|symbol| symbol.opening.line).chain(doors.iter().map(Item::line));
            let lines: Vec<Segment> = walls.iter().copied().chain(closed).collect();
            faces = Some(Faces::new(PlaneGraph::welded(&lines, self.options.tolerance)?));
        }
        let joins_rooms = |opening: &Opening| {
            let is_room = |aside: f64| {
                let probe = opening.at(opening.line.length() / 2.0, aside);
                faces
                    .as_ref()
                    .is_some_and(|all| all.face_at(probe).is_some_and(|at| all.faces[at].area > SMALLEST_ROOM))
            };
            opening.line.length() >= ROOM_DOOR && is_room(opening.faces[0] - 0.05) && is_room(opening.faces[1] + 0.05)
        };
        let mut open = Vec::new();
        let mut shut = Vec::new();
        for symbol in symbols {
            if symbol.barrier == Barrier::Window {
                self.leave_out("swings of windows", 1);
            } else if is_doubtful(&symbol) && !joins_rooms(&symbol.opening) {
                shut.push(symbol.opening.line);
            } else {
                open.push(symbol.opening);
            }
        }
        Ok((open, shut))
    }

    fn report_shut(&mut self, shut: &[Segment]) {
        let Some(widest) = shut.iter().max_by(|a, b| a.length().total_cmp(&b.length())) else { return };
        let at = widest.middle();
        let message = format!(
            "{} with lines across the opening, as at {}, taken for windows or cupboards",
            count(shut.len(), "swing"),
            show(at)
        );
        let help = format!("if one is a door, {}", self.advice.door(Some(widest)));
        self.warnings.push(Fault::warning(message).help(help).in_plan(at.x, at.y));
    }
}

/// Whether a line lies within a door's frame, as its jambs, its threshold and its handles do.
fn is_in_frame(opening: &Opening, line: &Segment) -> bool {
    let along = -FRAME..=opening.line.length() + FRAME;
    let is_near = |end: Point| along.contains(&opening.along(end)) && opening.aside(end).abs() <= THICKEST_WALL;
    is_near(line.start) && is_near(line.end)
}

fn is_same_doorway(opening: &Opening, line: &Segment) -> bool {
    is_parallel(&opening.line, line)
        && opening.aside(line.middle()).abs() <= THICKEST_WALL
        && opening.overlap(line) > 0.5 * line.length().min(opening.line.length())
}

/// The walls without what lies across the openings in double walls, and with their jambs.
fn opened(walls: Vec<Segment>, openings: &[Opening]) -> Vec<Segment> {
    let openings: Vec<&Opening> = openings.iter().filter(|opening| opening.is_double()).collect();
    let index = BoxIndex::new(openings.iter().map(|opening| opening.surroundings()));
    let mut left = Vec::with_capacity(walls.len());
    for wall in walls {
        let mut parts = vec![wall];
        index.within(&Bounds::around([wall.start, wall.end]), |at| {
            parts = parts.iter().flat_map(|part| openings[at].cut(part).unwrap_or_else(|| vec![*part])).collect();
        });
        left.extend(parts);
    }
    left.extend(openings.iter().flat_map(|opening| opening.jambs()));
    left
}

/// Whether it is a rectangle that is no deeper than a wall.
pub(super) fn is_door_leaf(shape: &Shape) -> bool {
    shape.figure == Figure::Closed
        && shape.points.len() == 4
        && sides(&shape.ring()).any(|side| side.length() <= THICKEST_WALL)
}

/// The line between the middles of a rectangle's short sides.
fn long_axis(corners: &[Point]) -> Segment {
    let sides: Vec<Segment> = sides(corners).collect();
    let short = usize::from(sides[1].length() < sides[0].length());
    Segment::new(sides[short].middle(), sides[short + 2].middle())
}
