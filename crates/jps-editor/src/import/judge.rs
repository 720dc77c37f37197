//! What an imported plan lacks for a simulation, what it has lost, and what to do about it.

use jps_geometry::{Bounds, Point, Polygon, Segment};
use jps_input::Fault;

use super::roles::Layer;
use super::{Advice, ImportOptions, Role, Work, count, lines};
use crate::doorway::{Opening, THICKEST_WALL};
use crate::drawing::{inner_point, show};
use crate::rooms::Layout;

/// So many places of one kind are named.
const MAX_NAMED: usize = 10;
/// An area of less than this, in m², is no room.
const SMALLEST_ROOM: f64 = 1.0;
/// Less loose wall than this, in metres, is a stub or a stray line.
const STUBS: f64 = 2.0;

impl Work<'_> {
    pub(super) fn judge(&mut self, layout: &Layout, bounds: &Bounds, layers: &[Layer]) -> Result<(), Fault> {
        let mut openings = lines::openings(&layout.open_walls, &self.drawing, bounds);
        openings.retain(|opening| !self.given_doors().any(|door| is_at(opening, &door)));
        let unused: Vec<Segment> =
            self.given_doors().filter(|given| !layout.doors.iter().any(|door| is_at(&door.line, given))).collect();
        let help = self.help_to_open(openings.first(), unused.first(), layers);
        if layout.pieces.is_empty() {
            let is_usual = self.options.tolerance == ImportOptions::default().tolerance;
            let more = if is_usual { format!("; for small gaps, {}", self.advice.tolerance()) } else { String::new() };
            let fault = Fault::error("the lines close no room").help(help + &more);
            // In the page the gap can be closed, but only once the plan is there.
            if self.advice == Advice::CommandLine {
                return Err(fault);
            }
            self.warnings.push(fault.into_warning());
            return Ok(());
        } else if layout.exits().next().is_none() {
            let fault = Fault::error("the plan marks no exit").help(&help);
            if self.options.needs_project {
                return Err(fault);
            }
            let unless = if self.advice == Advice::Page { "an upper storey needs none; else " } else { "" };
            self.warnings.push(fault.help(format!("{unless}{help}")).into_warning());
        }
        let loose: f64 = layout.open_walls.iter().map(Segment::length).sum();
        let longest = layout.open_walls.iter().max_by(|a, b| a.length().total_cmp(&b.length()));
        if let Some(at) = longest.map(Segment::middle).filter(|_| loose > STUBS) {
            let message = format!("{loose:.1} m of wall close no room and are left out, as at {}", show(at));
            let help =
                if openings.is_empty() { "if floor is missing there, close the gap in its walls".into() } else { help };
            self.warnings.push(Fault::warning(message).help(help).in_plan(at.x, at.y));
        }
        let faults = layout.faults.iter().map(|fault| &fault.0).filter(|own| !own.message().contains("closes no room"));
        let placed: Vec<_> = faults.filter_map(|fault| Some((fault, Point::from(fault.position()?)))).collect();
        for (fault, at) in placed.iter().take(MAX_NAMED) {
            let warning = Fault::warning(format!("at {}, {}", show(*at), fault.message()));
            self.warnings.push(warning.help(fault.remedy().unwrap_or("")).in_plan(at.x, at.y));
        }
        if placed.len() > MAX_NAMED {
            let more = Fault::warning(format!("there are {} more such places", placed.len() - MAX_NAMED));
            self.warnings.push(more.help("jpseditor shows them all"));
        }
        Ok(())
    }

    /// How to get an exit, without what has been tried.
    fn help_to_open(&self, opening: Option<&Segment>, unused: Option<&Segment>, layers: &[Layer]) -> String {
        if let Some(line) = opening {
            let door = self.advice.door(Some(line));
            return format!("the outer wall has an opening of {:.2} m; if that is an exit, {door}", line.length());
        } else if let Some(door) = unused {
            let (start, end) = (show(door.start), show(door.end));
            return format!(
                "the door from {start} to {end} is on no wall of a room; open the plan in jpseditor to see why"
            );
        } else if !self.options.doors.is_empty() {
            return "the given doors have floor on both sides; an exit must be in an outer wall".into();
        }
        let (role, wanted) = if self.is_areas { ("exit", Role::Exit) } else { ("door", Role::Door) };
        let names: Vec<&str> = layers.iter().filter(|own| own.role != wanted).map(|own| own.name.as_str()).collect();
        if names.len() < 2 {
            return self.advice.door(None);
        }
        format!("{}, or {}", self.advice.any_layer(role, &names), self.advice.door(None))
    }

    /// Warns of areas that are closed and yet no floor. `why` goes on from "the area".
    pub(super) fn warn_of_lost_floor(&mut self, mut areas: Vec<Polygon>, why: &str, help: &str) {
        areas.retain(|area| area.area() >= SMALLEST_ROOM);
        areas.sort_by(|a, b| b.area().total_cmp(&a.area()));
        for area in areas.iter().take(MAX_NAMED) {
            let at = inner_point(area);
            let message = format!("{:.1} m² at {} are left out, since the area {why}", area.area(), show(at));
            self.warnings.push(Fault::warning(message).help(help).in_plan(at.x, at.y));
        }
        if let Some(rest) = areas.get(MAX_NAMED..).filter(|rest| !rest.is_empty()) {
            let total: f64 = rest.iter().map(Polygon::area).sum();
            let message = format!("so are {total:.1} m² in {}", count(rest.len(), "more area"));
            self.warnings.push(Fault::warning(message).help(help));
        }
    }
}

/// Whether two lines are about the same doorway.
fn is_at(line: &Segment, other: &Segment) -> bool {
    let ruler = Opening::in_single_wall(*line);
    ruler.aside(other.middle()).abs() <= THICKEST_WALL && ruler.overlap(other) > 0.5 * line.length().min(other.length())
}
