//! Where a run jams.

use jps_geometry::Point;
use jps_report::{Component, Floor, Grid, JamRule, Site, SpeedRule, Tracks, congestion};
use jps_trajectory::{Frame, Header, Row, TableBuilder};

/// Frames per second that are looked at.
pub(super) const FPS: f64 = 1.0;
/// Beyond so many positions, every other frame is dropped.
const MOST_POSITIONS: usize = 2_000_000;
/// A tile has jammed if jammed people's cells cover it for so many seconds.
const SHORTEST: f64 = 1.0;

/// The tiles of a floor's map, unless it is too large for one.
pub(super) fn grid(floor: &Floor) -> Option<Grid> {
    let size = JamRule::default().grid_size;
    Grid::new(floor.bounds(), size, size).ok()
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
        let storeys: Vec<usize> =
            (0..table.len()).map(|row| site.storey_of(Point::new(table.x[row], table.y[row]), table.z[row])).collect();
        let stretches = |storey: usize| {
            let found =
                congestion(&tracks.select(|row| storeys[row] == storey), site.floor(storey), JamRule::default());
            let mut stretches = Vec::new();
            let mut first = 0;
            for tiles in found.ok()?.seconds.chunk_by(|a, b| (*a >= SHORTEST) == (*b >= SHORTEST)) {
                stretches.extend((tiles[0] >= SHORTEST).then_some([first, tiles.len()]));
                first += tiles.len();
            }
            Some(stretches)
        };
        (0..site.storeys()).map(stretches).collect()
    }
}
