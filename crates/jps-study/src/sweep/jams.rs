//! Where a run jams.

use std::collections::BTreeMap;

use jps_geometry::{Bounds, Building, Polygon, Storey};
use jps_report::{Component, Congestion, Footing, Grid, JamRule, Site, SpeedRule, Tracks, congestion_by_storey};
use jps_trajectory::{Frame, Header, Row, TableBuilder};

/// Frames per second that are looked at.
pub(super) const FPS: f64 = 1.0;
/// Beyond so many positions, every other frame is dropped.
const MOST_POSITIONS: usize = 2_000_000;
/// A tile has jammed if jammed people's cells cover it for so many seconds.
const SHORTEST: f64 = 1.0;

/// The tiles of a floor's map, unless it is too large for one.
pub(super) fn grid(floor: Bounds) -> Option<Grid> {
    let size = JamRule::default().grid_size;
    Grid::new(floor, size, size).ok()
}

/// By storey and tile, the runs in which it jammed.
pub(super) type JamCounts = BTreeMap<(usize, usize), usize>;

/// Moves counts to the maps of the storeys. The first release had a map for each level, half landings too, or with
/// `maps` of 1 a single one for all.
pub(super) fn from_levels(counts: &JamCounts, maps: usize, building: &Building, site: &Site) -> JamCounts {
    let levels = Storey::levels_of(building.subrooms());
    let mut moved = JamCounts::new();
    for (number, level) in levels.iter().enumerate().take(maps) {
        let subrooms = if maps > 1 { level.subrooms.clone() } else { building.subroom_indices().collect() };
        let floors = subrooms.iter().flat_map(|&index| building[index].floor());
        let bounds = floors.map(Polygon::bounds).fold(Bounds::EMPTY, |all, own| all.union(&own));
        let storey = site.storey_at(level.height);
        let Some((old, new)) = grid(bounds).zip(grid(site.floor(storey).bounds())) else { continue };
        for (&(_, tile), &runs) in counts.range((number, 0)..(number + 1, 0)) {
            let tile = old.tile(tile / old.columns(), tile % old.columns());
            if let Some(tile) = new.index_of(tile.min + tile.size() / 2.0) {
                let most = moved.entry((storey, tile)).or_default();
                *most = runs.max(*most);
            }
        }
    }
    moved
}

/// Every so many frames of a run.
pub(super) struct Samples {
    fps: f64,
    stride: i64,
    /// Frame, id and position.
    rows: Vec<(i64, u64, [f64; 3])>,
}

impl Samples {
    pub fn new(fps: f64) -> Self {
        Self { fps, stride: (fps / FPS).round().max(1.0) as i64, rows: Vec::new() }
    }

    pub fn take(&mut self, frame: &Frame) {
        if frame.index % self.stride != 0 {
            return;
        }
        self.rows.extend(frame.rows.iter().map(|row| (frame.index, row.id, [row.x, row.y, row.z])));
        if self.rows.len() > MOST_POSITIONS && frame.index >= 8 * self.stride {
            self.stride *= 2;
            self.rows.retain(|(frame, ..)| frame % self.stride == 0);
        }
    }

    /// Per storey, the first and the number of each stretch of tiles that jammed.
    pub fn jammed_tiles(self, site: &Site) -> Option<Vec<Vec<[usize; 2]>>> {
        if self.rows.is_empty() {
            return Some(Vec::new());
        }
        let mut table = TableBuilder::new(Header::new(self.fps / self.stride as f64));
        for (frame, id, [x, y, z]) in self.rows {
            table.push(frame / self.stride, &Row::new(id, x, y, z));
        }
        let table = table.finish();
        let tracks = Tracks::new(&table, SpeedRule::new(2, Component::Length)).ok()?;
        let storeys = congestion_by_storey(&tracks, &Footing::new(site, &table), JamRule::default()).ok()?;
        Some(storeys.iter().map(jammed_stretches).collect())
    }
}

fn jammed_stretches(congestion: &Congestion) -> Vec<[usize; 2]> {
    let mut stretches = Vec::new();
    let mut first = 0;
    for tiles in congestion.seconds.chunk_by(|a, b| (*a >= SHORTEST) == (*b >= SHORTEST)) {
        if tiles[0] >= SHORTEST {
            stretches.push([first, tiles.len()]);
        }
        first += tiles.len();
    }
    stretches
}

#[cfg(test)]
mod tests {
    use jps_geometry::{Point, Sketch};

    use super::*;

    #[test]
    fn jams_that_the_first_release_mapped_by_level_keep_their_places() {
        let hall = [0.0, 0.0, 10.0, 6.0];
        let plan = Sketch::default().rectangle(hall).rectangle(hall).at_height(3.0);
        let building = plan.rectangle([12.0, 0.0, 14.0, 3.0]).at_height(1.5).build().unwrap();
        let site = Site::new(building.clone()).unwrap();
        // The second tile of the half landing's second row, and the first tile of the upper floor.
        let moved = from_levels(&[((1, 5), 7), ((2, 0), 4)].into(), 3, &building, &site);
        let on_landing = grid(site.floor(0).bounds()).unwrap().index_of(Point::new(12.75, 2.25)).unwrap();
        assert_eq!(moved, [((0, on_landing), 7), ((1, 0), 4)].into());
    }
}
