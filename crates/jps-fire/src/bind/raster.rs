//! The readings of one subroom. A spot that has no value of its own takes the nearest that can be walked to.

use std::collections::{BTreeMap, VecDeque};

use jps_geometry::{Bounds, Point, Segment, SubroomIndex, Vector};

use super::gaps::{Cause, Gap};
use super::probe::{Candidate, Hit, ON_WALL, Probe};
use crate::layout::{Grid, Raster, Reading};

/// Spots are no wider than this, in metres, so that a body's centre is on the same side of a wall as its spot's.
pub(super) const MAX_STEP: f64 = 0.2;
/// A value counts as known this far from its spot, in metres, or a cell and a half if that is more. Two models of a
/// building differ by so much.
const REACH: f64 = 0.5;
/// So many spots of a row are tried as one piece of open floor.
const STRETCH: usize = 24;

#[derive(Clone, Copy, PartialEq)]
enum Spot {
    OffFloor,
    Read,
    Lacks(Cause),
}

/// The part of the subroom's box that slices cover.
pub(super) fn covered(probe: &Probe) -> Option<Bounds> {
    let all = probe.candidates.iter().map(|own| own.bounds).reduce(|all, own| all.union(&own))?;
    Some(all.intersection(&probe.subroom.bounds()))
}

/// Half cells of the finest slice, so that each spot lies in one cell and round one node. Also returns the reach.
fn grid(probe: &Probe, covered: Bounds, least_step: f64) -> (Grid, f64) {
    let steps = |own: &Candidate, axis: usize| own.axes[axis].steps();
    let widest = probe.candidates.iter().map(|own| steps(own, 0)[1].max(steps(own, 1)[1])).fold(0.0, f64::max);
    let reach = REACH.max(1.5 * widest);
    // The border must lie out of reach of the slices, since it stands for all that is beyond.
    let bounds = covered.grown(2.0 * (reach + MAX_STEP)).intersection(&probe.subroom.bounds());
    let [x, y] = [0, 1].map(|axis| {
        let cells = probe.candidates.iter().map(|own| (steps(own, axis)[0], own.bounds.min[axis]));
        let (cell, anchor) = cells.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((MAX_STEP, 0.0));
        let step = (cell / 2.0 / (cell / 2.0 / MAX_STEP - 1e-3).ceil().max(1.0)).max(least_step);
        let origin = anchor + ((bounds.min[axis] - anchor) / step).floor() * step;
        (origin, step, (((bounds.max[axis] - origin) / step).ceil() as usize).max(1))
    });
    (Grid { origin: Point::new(x.0, y.0), step: Vector::new(x.1, y.1), columns: x.2, rows: y.2 }, reach)
}

/// `number` gives a value its sample.
pub(super) fn raster(
    probe: &Probe,
    index: SubroomIndex,
    least_step: f64,
    number: &mut dyn FnMut(&Hit) -> u32,
    gaps: &mut Vec<Gap>,
) -> Raster {
    let Some(covered) = covered(probe) else {
        let at = probe.subroom.outline().centroid();
        gaps.push(Gap { cause: probe.lack(at), is_clean_air: true, subroom: index, area: probe.subroom.area(), at });
        return Raster::uniform(Reading::NOTHING);
    };
    let (grid, reach) = grid(probe, covered, least_step);
    let mut draft = Draft::read(probe, grid, reach, ON_WALL, number);
    if draft.readings.iter().all(|&reading| reading == Reading::NOTHING) {
        // A room that is one cell wide has all its nodes on its walls.
        draft = Draft::read(probe, grid, reach, -ON_WALL, number);
    }
    draft.spread_over_floor(reach);
    draft.list_gaps(index, gaps);
    draft.spread_off_floor();
    draft.doubt_cut_borders();
    Raster::new(grid, &draft.readings)
}

/// The spots that have a value and lie beside one that lacks it, in order.
fn shore(grid: &Grid, lacks: impl Fn(usize) -> bool, has: impl Fn(usize) -> bool) -> Vec<usize> {
    let beside = (0..grid.len()).filter(|&spot| lacks(spot)).flat_map(|spot| grid.neighbours(spot));
    let mut shore: Vec<usize> = beside.filter(|&spot| has(spot)).collect();
    shore.sort_unstable();
    shore.dedup();
    shore
}

struct Draft<'a> {
    probe: &'a Probe<'a>,
    grid: Grid,
    spots: Vec<Spot>,
    readings: Vec<Reading>,
}

impl<'a> Draft<'a> {
    fn read(probe: &'a Probe<'a>, grid: Grid, reach: f64, margin: f64, number: &mut dyn FnMut(&Hit) -> u32) -> Self {
        let mut spots = vec![Spot::OffFloor; grid.len()];
        let mut readings = vec![Reading::NOTHING; grid.len()];
        // Several spots in a row read the same value.
        let mut last = None;
        let mut take = |found: Result<Hit, Cause>| {
            let hit = match found {
                Ok(hit) => hit,
                Err(cause) => return (Spot::Lacks(cause), Reading::NOTHING),
            };
            let known = last.filter(|&(before, _)| before == hit).unwrap_or_else(|| (hit, Reading::of(number(&hit))));
            let reading = last.insert(known).1;
            if hit.is_near { (Spot::Read, reading) } else { (Spot::Lacks(Cause::FarSlice), reading.guessed()) }
        };
        // A sliver that holds no spot's centre is read at its own.
        if !(0..grid.len()).any(|spot| probe.subroom.contains(grid.centre(spot))) {
            let all: Vec<&Candidate> = probe.candidates.iter().collect();
            let (spot, reading) = take(probe.look(&all, probe.subroom.outline().centroid(), margin));
            spots.fill(spot);
            readings.fill(reading);
            return Self { probe, grid, spots, readings };
        }
        // For each stretch of the row before, if it was open floor, the value that it starts with.
        let mut before = vec![None; grid.columns.div_ceil(STRETCH)];
        for first in (0..grid.len()).step_by(grid.columns) {
            let y = grid.centre(first).y;
            let in_row = |own: &&Candidate| (own.bounds.min.y..=own.bounds.max.y).contains(&y);
            let candidates: Vec<&Candidate> = probe.candidates.iter().filter(in_row).collect();
            let end = first + grid.columns;
            let stretches = (first..end).step_by(STRETCH).map(|start| start..end.min(start + STRETCH));
            for (stretch, before) in stretches.zip(&mut before) {
                let line = Segment::new(grid.centre(stretch.start), grid.centre(stretch.end - 1));
                let look = probe.look_along(&candidates, line, reach);
                let start = look.as_ref().map(|look| look(line.start.x));
                if std::mem::replace(before, start) == start && start.is_some() {
                    let same = stretch.start - grid.columns..stretch.end - grid.columns;
                    spots.copy_within(same.clone(), stretch.start);
                    readings.copy_within(same, stretch.start);
                    continue;
                }
                if let Some(look) = look {
                    for spot in stretch {
                        let x = grid.origin.x + grid.step.x * ((spot - first) as f64 + 0.5);
                        (spots[spot], readings[spot]) = take(Ok(look(x)));
                    }
                    continue;
                }
                for spot in stretch {
                    let point = grid.centre(spot);
                    if probe.subroom.contains(point) {
                        (spots[spot], readings[spot]) = take(probe.look(&candidates, point, margin));
                    }
                }
            }
        }
        Self { probe, grid, spots, readings }
    }

    fn spread_over_floor(&mut self, reach: f64) {
        let Self { probe, grid, spots, readings } = self;
        let is_open =
            |readings: &[Reading], spot: usize| spots[spot] != Spot::OffFloor && readings[spot] == Reading::NOTHING;
        let shore = shore(grid, |spot| is_open(readings, spot), |spot| readings[spot] != Reading::NOTHING);
        let mut queue: VecDeque<(usize, usize)> = shore.into_iter().map(|spot| (spot, spot)).collect();
        while let Some((spot, source)) = queue.pop_front() {
            for next in grid.neighbours(spot) {
                if is_open(readings, next) && !probe.is_behind_wall(grid.centre(spot), grid.centre(next), ON_WALL) {
                    let is_in_reach = (grid.centre(next) - grid.centre(source)).norm() <= reach;
                    readings[next] = if is_in_reach { readings[source] } else { readings[source].guessed() };
                    queue.push_back((next, source));
                }
            }
        }
        // A spot whose centre is on a wall is as good as off the floor.
        for spot in (0..grid.len()).filter(|&spot| readings[spot] == Reading::NOTHING) {
            if spots[spot] != Spot::OffFloor && probe.subroom.clearance(grid.centre(spot), 1.0) < MAX_STEP / 2.0 {
                spots[spot] = Spot::OffFloor;
            }
        }
    }

    /// Somebody at a wall may stand in a spot whose centre is beyond it.
    fn spread_off_floor(&mut self) {
        let Self { grid, spots, readings, .. } = self;
        let is_off = |spot: usize| spots[spot] == Spot::OffFloor;
        let mut queue: VecDeque<usize> = shore(grid, is_off, |spot| !is_off(spot)).into();
        while let Some(spot) = queue.pop_front() {
            for next in grid.neighbours(spot) {
                if spots[next] == Spot::OffFloor {
                    (spots[next], readings[next]) = (spots[spot], readings[spot]);
                    queue.push_back(next);
                }
            }
        }
    }

    /// Where the subroom goes on beyond the grid, the border stands for floor that no slice covers.
    fn doubt_cut_borders(&mut self) {
        let whole = self.probe.subroom.bounds().grown(-ON_WALL);
        let Bounds { min, max } = self.grid.bounds();
        if self.grid.bounds().contains(whole.min) && self.grid.bounds().contains(whole.max) {
            return;
        }
        let Grid { columns, rows, .. } = self.grid;
        for (spot, reading) in self.readings.iter_mut().enumerate() {
            let (column, row) = (spot % columns, spot / columns);
            let is_cut_in_x = (column == 0 && whole.min.x < min.x) || (column + 1 == columns && whole.max.x > max.x);
            let is_cut_in_y = (row == 0 && whole.min.y < min.y) || (row + 1 == rows && whole.max.y > max.y);
            if is_cut_in_x || is_cut_in_y {
                *reading = reading.guessed();
            }
        }
    }

    fn list_gaps(&self, subroom: SubroomIndex, gaps: &mut Vec<Gap>) {
        let Self { probe, grid, spots, readings } = self;
        let centroid = probe.subroom.outline().centroid();
        if readings.iter().all(|&reading| reading == Reading::NOTHING) {
            let cause = match spots[grid.index(centroid)] {
                Spot::Lacks(cause) => cause,
                _ => probe.lack(centroid),
            };
            return gaps.push(Gap { cause, is_clean_air: true, subroom, area: probe.subroom.area(), at: centroid });
        }
        let mut found = BTreeMap::new();
        let mut add = |cause: Cause, is_clean_air: bool, area: f64, at: Point| {
            found.entry((cause, is_clean_air)).or_insert(Gap { cause, is_clean_air, subroom, area: 0.0, at }).area +=
                area;
        };
        for spot in (0..grid.len()).filter(|&spot| !readings[spot].is_known()) {
            if let Spot::Lacks(cause) = spots[spot] {
                add(cause, readings[spot] == Reading::NOTHING, grid.step.product(), grid.centre(spot));
            }
        }
        let bounds = grid.bounds().grown(ON_WALL);
        if let Some(&corner) = probe.subroom.outline().outline.iter().find(|&&corner| !bounds.contains(corner)) {
            let within: f64 = probe.subroom.floor().iter().map(|piece| piece.area_within(&bounds)).sum();
            add(probe.lack(corner), false, probe.subroom.area() - within, corner);
        }
        gaps.extend(found.into_values());
    }
}
