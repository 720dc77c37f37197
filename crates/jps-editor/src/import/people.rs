//! Start areas, their head counts and their journeys, as groups and goals.

use jps_geometry::{Point, Polygon};
use jps_input::Fault;

use super::{Role, Work, count};
use crate::drawing::{Item, Kind, show};
use crate::dxf::Figure;
use crate::rooms::Layout;

/// In a start area that does not say, and on a floor without start areas.
const PEOPLE_PER_AREA: u32 = 10;
const PEOPLE_PER_FLOOR: u32 = 50;
/// A journey or a text may miss its area by this much, in metres.
const MISS: f64 = 0.5;

/// The area that holds a point, or else the nearest within reach.
fn area_at(areas: &[Polygon], point: Point) -> Option<usize> {
    let gap = |area: &Polygon| {
        if area.contains(point) {
            0.0
        } else {
            area.sides().map(|side| side.distance(point)).fold(f64::INFINITY, f64::min)
        }
    };
    areas
        .iter()
        .map(gap)
        .enumerate()
        .filter(|pair| pair.1 <= MISS)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|pair| pair.0)
}

/// What follows `name=` in a text, which may have formatting codes round it.
fn value_in(text: &str, name: &str) -> Option<f64> {
    let text = text.to_lowercase();
    let rest = text.split_once(name)?.1.trim_start().strip_prefix(['=', ':'])?.trim_start();
    rest.split(|c: char| !c.is_ascii_digit() && c != '.').next()?.parse().ok()
}

impl Work<'_> {
    /// Returns a line for the report.
    pub(super) fn add_people(&mut self, layout: &Layout) -> Option<String> {
        let (starts, waypoints) = (self.areas(Role::Start), self.areas(Role::Waypoints));
        let area = |kind, polygon: &Polygon| Item::level(kind, polygon.outline.iter().copied(), 0.0);
        if starts.is_empty() {
            return self.fill_floor(layout);
        }
        let (mut numbers, mut radii) = (vec![None; starts.len()], 0);
        for shape in self.of(Role::Parameters).chain(self.of(Role::Start)) {
            let (Figure::Text(text), Some(start)) = (&shape.figure, area_at(&starts, shape.ring()[0])) else {
                continue;
            };
            numbers[start] = value_in(text, "number").or(numbers[start]);
            radii += usize::from(value_in(text, "radius").is_some());
        }
        self.leave_out("radius=, since the model's preset gives the size of people", radii);
        let (unknown, usual) =
            (numbers.iter().filter(|number| number.is_none()).count(), self.options.people.unwrap_or(PEOPLE_PER_AREA));
        if unknown > 0 && self.options.people.is_none() {
            let warning = Fault::warning(format!(
                "there is no head count in {}, so each gets {usual} people",
                count(unknown, "start area")
            ));
            self.warnings
                .push(warning.help(format!("{}, or put a text number=N into each area", self.advice.people())));
        }

        let (mut journeys, mut lost) = (vec![None; starts.len()], Vec::new());
        for mut path in self.of(Role::Journeys).map(|shape| shape.ring()) {
            if area_at(&starts, path[0]).is_none() {
                path.reverse();
            }
            match area_at(&starts, path[0]).zip(area_at(&self.exits, path[path.len() - 1])) {
                Some((start, exit)) if journeys[start].is_none() => journeys[start] = Some((exit, path)),
                _ => lost.push(path[0]),
            }
        }
        for at in lost {
            let warning = Fault::warning(format!("the journey from {} is left out", show(at)));
            self.warnings.push(warning.help("lead one journey from each start area into an exit area"));
        }
        for (id, exit) in (1..).zip(&self.exits) {
            self.drawing.add(area(Kind::Goal, exit).with("id", id).with("caption", format!("exit {id}")));
        }
        let (mut last_id, mut people) = (self.exits.len() as i64, 0);
        for (id, ((start, number), journey)) in (1..).zip(starts.iter().zip(numbers).zip(journeys)) {
            let mut goal = journey.as_ref().map_or(-1, |journey| journey.0 as i64 + 1);
            let on_the_way = journey.iter().flat_map(|journey| &journey.1[1..journey.1.len() - 1]);
            for stop in on_the_way.rev().filter_map(|&corner| area_at(&waypoints, corner)) {
                last_id += 1;
                self.drawing.add(area(Kind::Stop, &waypoints[stop]).with("id", last_id).with("next", goal));
                goal = last_id;
            }
            let number = number.map_or(usual as usize, |number| number as usize);
            people = number.saturating_add(people);
            self.drawing
                .add(area(Kind::Group, start).with("group_id", id).with("number", number).with("goal_id", goal));
        }
        Some(format!("{people} in {}", count(starts.len(), "start area")))
    }

    /// Spreads people over the rooms that lead to an exit, if any are asked for.
    fn fill_floor(&mut self, layout: &Layout) -> Option<String> {
        let people = self.options.people.or(self.options.needs_project.then_some(PEOPLE_PER_FLOOR))?;
        let warning =
            Fault::warning(format!("the plan has no start area, so {people} people are spread over the floor"));
        self.warnings
            .extend(self.options.people.is_none().then(|| warning.help("give --people N, or --layer NAME=start")));
        let leads_out = layout.leads_out(|_| true);
        let pieces = || {
            layout
                .pieces
                .iter()
                .zip(&leads_out)
                .filter(|pair| *pair.1 && pair.0.plane.slope() == 0.0)
                .map(|pair| pair.0)
        };
        let (total, mut covered, mut placed) = (pieces().map(|piece| piece.area).sum::<f64>(), 0.0, 0.0);
        for piece in pieces() {
            covered += piece.area;
            let number = (f64::from(people) * covered / total).round() - placed;
            placed += number;
            let at = crate::drawing::inner_point(&piece.outline);
            self.drawing
                .extend((number > 0.0).then(|| Item::new(Kind::Group, [at], piece.plane).with("number", number)));
        }
        Some(format!("{placed} in the rooms that lead to an exit"))
    }
}
