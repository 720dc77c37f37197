//! Method D: density and speed from Voronoi cells (Steffen and Seyfried, Physica A 389, 2010).

use jps_geometry::{Bounds, Point, SubroomIndex};

use crate::batches::collect_batches;
use crate::sample::Sample;
use crate::space::{Area, Convex, Floor, Footing, Zone};
use crate::statistics::ratio;
use crate::tracks::Tracks;
use crate::voronoi::{Cell, CutOff, Voronoi};

/// The people of one frame, with their cells.
pub(crate) struct Scene<'a> {
    pub tracks: &'a Tracks<'a>,
    pub frame: i64,
    /// The subrooms that are looked at, if not all.
    pub zone: Option<&'a Zone>,
    footing: Option<&'a Footing<'a>>,
    rows: Vec<usize>,
    positions: Vec<Point>,
    subrooms: Vec<Option<SubroomIndex>>,
    voronoi: Voronoi<'a>,
}

impl<'a> Scene<'a> {
    pub fn new(tracks: &'a Tracks, floor: &'a Floor, cut_off: Option<CutOff>) -> Self {
        Self {
            tracks,
            frame: 0,
            zone: None,
            footing: None,
            rows: Vec::new(),
            positions: Vec::new(),
            subrooms: Vec::new(),
            voronoi: Voronoi::new(floor, cut_off),
        }
    }

    /// A scene whose cells follow the floors of a site.
    pub fn on_site(tracks: &'a Tracks, footing: &'a Footing, cut_off: Option<CutOff>) -> Self {
        let voronoi = Voronoi::on_site(footing.site, cut_off);
        Self { footing: Some(footing), voronoi, ..Self::new(tracks, footing.site.floor(0), cut_off) }
    }

    /// Moves to a frame, and builds all cells or those that reach into `focus`.
    pub fn load(&mut self, frame: i64, focus: Option<&[Bounds]>) {
        self.frame = frame;
        self.rows.clear();
        self.rows.extend(self.tracks.rows_in(frame));
        self.positions.clear();
        self.positions.extend(self.rows.iter().map(|&row| self.tracks.position(row)));
        self.subrooms.clear();
        self.subrooms.extend(self.rows.iter().map(|&row| self.footing?.subroom(row)));
        match focus {
            Some(focus) => self.voronoi.build_near(&self.positions, &self.subrooms, focus),
            None => self.voronoi.build_in(&self.positions, &self.subrooms),
        }
    }

    /// Whether nobody is on the floor.
    pub fn is_empty(&self) -> bool {
        self.voronoi.on_floor() == 0
    }

    /// The row of each person, by their index in the diagram.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// Whether a person, by their index in the diagram, stands in the zone.
    pub fn is_in_zone(&self, person: usize) -> bool {
        self.zone.is_none_or(|zone| self.subrooms[person].is_some_and(|subroom| zone.has(subroom)))
    }

    /// What lies in the zone of each cell, wherever its person stands, with that person's row.
    pub fn cells(&self) -> impl Iterator<Item = (usize, Cell<'_>)> {
        self.voronoi.cells().filter_map(|cell| Some((self.rows[cell.person()], cell.within(self.zone)?)))
    }

    /// The whole cell of each person in the zone, with their row.
    pub fn own_cells(&self) -> impl Iterator<Item = (usize, Cell<'_>)> {
        self.voronoi.cells().filter(|cell| self.is_in_zone(cell.person())).map(|cell| (self.rows[cell.person()], cell))
    }

    /// Each cell that reaches into the area, with its row and the overlap in m².
    pub fn cells_in(&self, area: &Area, work: &mut Convex) -> impl Iterator<Item = (usize, Cell<'_>, f64)> {
        self.cells().map(|(row, cell)| (row, cell, cell.overlap(area, work))).filter(|(.., overlap)| *overlap > 0.0)
    }

    /// The pairs of people whose cells share an edge, as sorted indices, each pair in both orders.
    pub fn neighbours(&self) -> Vec<[usize; 2]> {
        let mut pairs: Vec<[usize; 2]> =
            self.voronoi.cells().flat_map(|cell| cell.neighbours().map(move |other| [cell.person(), other])).collect();
        pairs.sort_unstable();
        pairs.dedup();
        // An edge that only one of the two cells has lies in a piece that a wall has cut off from the other.
        pairs.iter().copied().filter(|&[one, other]| pairs.binary_search(&[other, one]).is_ok()).collect()
    }
}

/// How the speeds of the cells in an area are averaged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Averaging {
    Voronoi,
    Arithmetic,
}

/// Sums over the cells that reach into an area or a tile. In one dimension, areas are lengths.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cover {
    /// Σ s_i/A_i
    pub people: f64,
    /// Σ s_i
    covered: f64,
    /// Σ s_i·v_i
    weighted: f64,
    /// Σ v_i
    plain: f64,
    cells: f64,
}

impl Cover {
    pub fn add(&mut self, overlap: f64, cell_area: f64, speed: f64) {
        self.people += overlap / cell_area;
        self.covered += overlap;
        self.weighted += overlap * speed;
        self.plain += speed;
        self.cells += 1.0;
    }

    pub fn speed(&self, averaging: Averaging, area: f64) -> f64 {
        match averaging {
            Averaging::Voronoi => self.weighted / area,
            Averaging::Arithmetic => ratio(self.plain, self.cells),
        }
    }

    /// The speed over the part that cells cover, which gaps between them do not lower.
    pub fn covered_speed(&self) -> f64 {
        ratio(self.weighted, self.covered)
    }
}

/// Method D, for each frame with somebody on the floor.
///
/// With A_i the area of a cell, s_i its overlap with the measurement area and A that area, the density is
/// Σ (s_i/A_i)/A and the speed Σ s_i·v_i/A. Where cells leave gaps, as with a cut-off, that speed is too low.
pub fn voronoi_series(tracks: &Tracks, floor: &Floor, area: &Area, cut_off: Option<CutOff>) -> Vec<Sample> {
    series_in(tracks, area, || Scene::new(tracks, floor, cut_off))
}

/// The same with the cells of any scene of these tracks.
pub(crate) fn series_in<'a>(tracks: &Tracks, area: &Area, scene: impl Fn() -> Scene<'a> + Sync) -> Vec<Sample> {
    collect_batches(tracks, |frames| {
        let mut scene = scene();
        let mut work = Convex::default();
        let sample = |frame| {
            scene.load(frame, Some(&[area.bounds()]));
            let mut cover = Cover::default();
            for (row, cell, overlap) in scene.cells_in(area, &mut work) {
                cover.add(overlap, cell.area(), tracks.speed(row));
            }
            (!scene.is_empty())
                .then(|| Sample::new(frame, cover.people / area.area(), cover.speed(Averaging::Voronoi, area.area())))
        };
        frames.filter_map(sample).collect()
    })
}
