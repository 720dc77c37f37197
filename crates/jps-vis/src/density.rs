//! The Voronoi cells of a frame, as `jpsreport` builds them with a cut-off. They never depend on what is shown.

use jps_geometry::{Bounds, Point, Polygon};
use jps_report::{CutOff, Floor, Voronoi};
use jps_trajectory::Row;

use crate::recording::position;
use crate::site::Site;

/// Somebody alone then has 7 m², which is well within level of service A.
pub(crate) const CUT_OFF: CutOff = CutOff { radius: 1.5, edges: 24 };

/// One person's space. It follows the floor, so it can reach into other rooms and storeys.
pub(crate) struct Cell {
    /// The person's place among the rows.
    pub row: usize,
    /// In 1/m².
    pub density: f64,
    /// What is shown of it.
    pub pieces: Vec<Piece>,
}

/// What lies in one subroom.
pub(crate) struct Piece {
    /// Nothing for a whole cell, on level ground of which all is shown.
    pub subroom: Option<usize>,
    /// Open rings in the file's coordinates. Holes run clockwise.
    pub rings: Vec<Vec<Point>>,
}

/// The cells of those who stand on a floor. `rows` are all of a frame, and `shown` has an entry for each subroom.
pub(crate) fn cells(site: &Site, rows: &[Row], shown: &[bool]) -> Vec<Cell> {
    if rows.is_empty() {
        return Vec::new();
    }
    let people: Vec<Point> = rows.iter().map(position).collect();
    let open = if site.building.is_none() { open_ground(Bounds::around(people.iter().copied())) } else { None };
    let Some(ground) = open.as_ref().or_else(|| site.ground()) else { return Vec::new() };
    let subrooms: Vec<_> = rows.iter().map(|row| ground.subroom_of_cell(position(row), row.z)).collect();
    let mut voronoi = Voronoi::on_site(ground, Some(CUT_OFF));
    voronoi.build_in(&people, &subrooms);

    let is_whole = open.is_some() || (site.level.is_some() && !shown.contains(&false));
    let pieces = |cell: jps_report::Cell| {
        if is_whole {
            return vec![Piece { subroom: None, rings: cell.rings() }];
        }
        let all = cell.rings_by_subroom(ground).into_iter().map(|(subroom, rings)| (subroom.0 as usize, rings));
        all.filter(|(subroom, rings)| shown[*subroom] && !rings.is_empty())
            .map(|(subroom, rings)| Piece { subroom: Some(subroom), rings })
            .collect()
    };
    voronoi.cells().map(|cell| Cell { row: cell.person(), density: cell.density(), pieces: pieces(cell) }).collect()
}

/// The density of the cell that holds a point of what is shown, if any does.
pub(crate) fn at(site: &Site, rows: &[Row], shown: &[bool], point: Point) -> Option<f64> {
    // Its person is within the cut-off of the point, and only those within twice that of them can shape it.
    let is_near = |row: &&Row| (position(row) - point).norm() <= 3.0 * CUT_OFF.radius;
    let near: Vec<Row> = rows.iter().filter(is_near).copied().collect();
    let holds =
        |piece: &Piece| piece.rings.iter().filter(|ring| Polygon::new(ring.to_vec()).contains(point)).count() % 2 == 1;
    cells(site, &near, shown).into_iter().find(|cell| cell.pieces.iter().any(holds)).map(|cell| cell.density)
}

/// A floor for people who have no building.
pub(crate) fn open_ground(people: Bounds) -> Option<jps_report::Site> {
    let Bounds { min, max } = people.grown(2.0 * CUT_OFF.radius);
    Floor::new(&[vec![min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]]).map(jps_report::Site::of_floor)
}
