//! The maps of a survey, as coloured tiles on the floor.

use std::collections::BTreeMap;

use jps_geometry::{Bounds, Point, Polygon};
use jps_report::Grid;

use crate::look::{Legend, Look, Overlay, Rgb, TOP_DENSITY, density_colour};
use crate::marks::{Layer, Mark};
use crate::recording::Recording;
use crate::site::Site;
use crate::survey::{FloorMaps, Survey};

/// Tiles are drawn in so many colours, and those of one colour at once.
const SHADES: f64 = 32.0;

/// One of a survey's maps.
pub(crate) struct Map<'a> {
    survey: &'a Survey,
    title: &'static str,
    values: fn(&FloorMaps) -> &[f64],
    /// The value at the end of the colour scale.
    top: f64,
    /// Whether values may lie beyond that.
    is_open: bool,
}

impl<'a> Map<'a> {
    /// Nothing if the overlay is no map, or there is no survey yet.
    pub fn new(survey: Option<&'a Survey>, overlay: Overlay) -> Option<Self> {
        let survey = survey?;
        match overlay {
            Overlay::HighestDensity => Some(Self {
                survey,
                title: "Highest density (1/m²)",
                values: |floor| &floor.highest_density,
                top: TOP_DENSITY.into(),
                is_open: true,
            }),
            Overlay::JamTime => {
                let top = (survey.longest_jam_time - 1e-3).ceil();
                Some(Self { survey, title: "Time in jams (s)", values: |floor| &floor.jam_time, top, is_open: false })
            }
            _ => None,
        }
    }

    /// It says so if not all of the recording has been looked at.
    pub fn legend(&self, recording: &Recording) -> Legend {
        let mut title = self.title.to_owned();
        if let Some(interval) = self.survey.interval {
            title += &format!(", from a frame every {interval:.2} s");
        }
        if recording.range().is_some_and(|range| range.1 != self.survey.last) {
            title += &format!(", until {:.1} s", self.survey.last as f64 / recording.header().fps);
        }
        if self.is_open {
            Legend::scale(&title, self.top as f32, density_colour)
        } else if self.top > 0.0 {
            Legend::scale_to(&title, &self.top.to_string(), density_colour)
        } else {
            Legend::classes(&title, [([255; 3], "no jams".into())])
        }
    }

    /// The value of the tile at a point, if that is on a floor that is shown.
    pub fn at(&self, site: &Site, shown: &[bool], point: Point) -> Option<f64> {
        let mut subrooms = site.subrooms().iter().zip(shown);
        let storey = match site.building {
            Some(_) => subrooms.find(|(subroom, is_shown)| **is_shown && subroom.contains(point))?.0.storey,
            None => 0,
        };
        let floor = self.survey.floor(storey);
        Some((self.values)(floor)[floor.grid.index_of(point)?])
    }

    pub fn marks(&self, site: &Site, look: &Look) -> Vec<Mark> {
        let mut pieces: Vec<(Rgb, Vec<Vec<[f32; 3]>>)> = Vec::new();
        let mut add = |storey: usize, floor: &Polygon, height: &dyn Fn(Point) -> f64| {
            for (colour, piece) in self.tiles_on(self.survey.floor(storey), floor) {
                let path = |ring: &[Point]| ring.iter().map(|&at| site.local(at, height(at))).collect();
                pieces.push((colour, piece.rings().map(path).collect()));
            }
        };
        if site.building.is_none() {
            let grid = &self.survey.floor(0).grid;
            add(0, &rectangle(grid.tile(0, 0).union(&grid.tile(grid.rows() - 1, grid.columns() - 1))), &|_| 0.0);
        }
        for (subroom, _) in site.subrooms().iter().zip(site.shown(look)).filter(|pair| pair.1) {
            for floor in subroom.floor() {
                add(subroom.storey, floor, &|at| subroom.plane.height(at));
            }
        }
        // In 3D each area is triangulated in plan, where those of different storeys would overlap.
        if !look.solid {
            let mut by_colour = BTreeMap::<Rgb, Vec<_>>::new();
            for (colour, paths) in pieces {
                by_colour.entry(colour).or_default().extend(paths);
            }
            pieces = by_colour.into_iter().collect();
        }
        pieces.into_iter().map(|(colour, paths)| Mark::area(Layer::Cell, colour, paths)).collect()
    }

    /// Each stretch of tiles in a row that have one colour, cut to a floor.
    fn tiles_on(&self, maps: &FloorMaps, floor: &Polygon) -> Vec<(Rgb, Polygon)> {
        let (grid, values) = (&maps.grid, (self.values)(maps));
        let shade = |value: &f64| (*value > 0.0).then(|| (value / self.top * SHADES).round().min(SHADES) / SHADES);
        let [(top, left), (bottom, right)] = corner_tiles(grid, floor.bounds());
        let mut tiles = Vec::new();
        for row in top..=bottom {
            let mut column = left;
            for stretch in values[row * grid.columns()..][left..=right].chunk_by(|a, b| shade(a) == shade(b)) {
                let bounds = grid.tile(row, column).union(&grid.tile(row, column + stretch.len() - 1));
                column += stretch.len();
                let Some(colour) = shade(&stretch[0]).map(|share| density_colour(share as f32)) else { continue };
                let covered = floor.area_within(&bounds) / bounds.size().product();
                if covered > 1.0 - 1e-6 {
                    tiles.push((colour, rectangle(bounds)));
                } else if covered > 1e-6 {
                    tiles.extend(floor.intersection(&rectangle(bounds)).into_iter().map(|piece| (colour, piece)));
                }
            }
        }
        tiles
    }
}

/// Row and column of the tiles at the top left and the bottom right of a box.
fn corner_tiles(grid: &Grid, bounds: Bounds) -> [(usize, usize); 2] {
    let first = grid.tile(0, 0);
    let place = |x: f64, y: f64| {
        let row = ((first.max.y - y) / first.size().y) as usize;
        let column = ((x - first.min.x) / first.size().x) as usize;
        (row.min(grid.rows() - 1), column.min(grid.columns() - 1))
    };
    [place(bounds.min.x, bounds.max.y), place(bounds.max.x, bounds.min.y)]
}

fn rectangle(Bounds { min, max }: Bounds) -> Polygon {
    Polygon::new(vec![min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)])
}
