//! What is drawn on the floor under the people: their cells and their trails.

use jps_geometry::Point;
use jps_input::Fault;
use jps_trajectory::Row;

use crate::density::{self, Piece};
use crate::look::{Colouring, Legend, Look, Overlay, Rgb, TOP_DENSITY, density_colour};
use crate::marks::{Layer, Mark};
use crate::person::Person;
use crate::recording::{JUMP_SPEED, Recording, find, position};
use crate::site::Site;

/// The densities between the levels of service A to F on walkways, in 1/m² (Fruin 1971).
const FRUIN: [f64; 5] = [0.31, 0.43, 0.72, 1.08, 2.15];
const CELL_BORDER: Rgb = [120, 130, 142];
const TRAIL: Rgb = [158, 178, 200];
/// Trails are drawn from fewer frames if they would have more corners than this, in all.
const MAX_TRAIL_CORNERS: usize = 300_000;

fn level_colour(level: usize) -> Rgb {
    density_colour(level as f32 / FRUIN.len() as f32)
}

fn level_legend() -> Legend {
    let label = |name: char, level: usize| match FRUIN.get(level) {
        Some(border) => format!("{name} < {border}"),
        None => format!("{name} ≥ {}", FRUIN[level - 1]),
    };
    let entries = ('A'..='F').zip(0..).map(|(name, level)| (level_colour(level), label(name, level)));
    Legend::classes("Level of service (1/m²)", entries)
}

/// The cells of all `rows`, as far as they lie on what is shown. `people` are those who are shown, by id.
///
/// Plain figures in 3D take the colours of their cells, which they would hide.
pub(crate) fn cells(site: &Site, rows: &[Row], people: &mut [Person], look: &Look) -> (Vec<Mark>, Option<Legend>) {
    let (fill, legend): (fn(f64) -> Option<Rgb>, _) = match look.overlay {
        Overlay::None | Overlay::HighestDensity | Overlay::JamTime => return (Vec::new(), None),
        Overlay::Cells => (|_| None, None),
        Overlay::Density => (
            |density| Some(density_colour(density as f32 / TOP_DENSITY)),
            Some(Legend::scale("Density (1/m²)", TOP_DENSITY, density_colour)),
        ),
        Overlay::Los => {
            (|density| Some(level_colour(FRUIN.partition_point(|&border| border <= density))), Some(level_legend()))
        }
    };
    let mut marks = Vec::new();
    for cell in density::cells(site, rows, &site.shown(look)) {
        let fill = fill(cell.density);
        let person = people.binary_search_by_key(&rows[cell.row].id, |person| person.id).map(|at| &mut people[at]).ok();
        let level = person.as_ref().map_or(site.level.unwrap_or(0.0), |person| person.at[2].into());
        if let Some((person, fill)) = person.zip(fill).filter(|_| look.solid && look.colour == Colouring::Plain) {
            person.colour = fill;
        }
        for Piece { subroom, rings } in &cell.pieces {
            let plane = subroom.map(|subroom| site.subrooms()[subroom].plane);
            let corner = |&at: &Point| site.local(at, plane.map_or(level, |plane| plane.height(at)));
            let paths = rings.iter().map(|ring| ring.iter().chain(ring.first()).map(corner).collect()).collect();
            let border = Mark::lines(Layer::Cell, fill.map_or(CELL_BORDER, |_| [255; 3]), 0.6, paths);
            marks.push(Mark { fill, density: Some(cell.density as f32), ..border });
        }
    }
    (marks, legend)
}

/// Where `people` have been in the last `seconds`.
pub(crate) fn trails(
    site: &Site,
    recording: &mut Recording,
    now: i64,
    people: &[Person],
    seconds: f64,
) -> Result<Option<Mark>, Fault> {
    let (fps, first) = (recording.header().fps, recording.range().map_or(now, |range| range.0));
    if seconds <= 0.0 || people.is_empty() {
        return Ok(None);
    }
    let (span, corners) = ((seconds * fps).min(1e9).ceil() as i64, (MAX_TRAIL_CORNERS / people.len()).clamp(2, 120));
    let step = (span.min((now - first).max(1) * 2).max(1) as u64).div_ceil(corners as u64).next_power_of_two() as i64;
    let mut paths: Vec<Vec<[f32; 3]>> = people.iter().map(|person| vec![person.at]).collect();
    let (mut is_whole, mut later) = (vec![true; people.len()], now);
    // The same frames serve again and again, so trails do not tremble, and the frames are in memory.
    for index in
        (0..).map(|back| ((now - 1).div_euclid(step) - back) * step).take_while(|&index| index > now - span - step)
    {
        let frame = recording.frame(index.max(first))?;
        let reach = (1.0 + JUMP_SPEED / 4.0 * (later - frame.index) as f64 / fps) as f32;
        for ((person, path), is_whole) in people.iter().zip(&mut paths).zip(&mut is_whole).filter(|all| *all.1) {
            let [x, y, z] = path[path.len() - 1];
            let corner = find(&frame, person.id).map(|row| {
                let under = site.level.is_none().then(|| site.locate(position(row), row.z)).flatten();
                site.local(position(row), under.map_or(z.into(), |at| site.subrooms()[at].plane.height(position(row))))
            });
            let corner = corner.filter(|corner| (corner[0] - x).hypot(corner[1] - y) < reach);
            *is_whole = corner.is_some();
            path.extend(corner);
        }
        later = frame.index;
        if index <= first {
            break;
        }
    }
    paths.retain(|path| path.len() > 1);
    Ok(Some(Mark::lines(Layer::Line, TRAIL, 1.0, paths)))
}
