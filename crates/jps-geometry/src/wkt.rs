//! Areas as well-known text, which is how JuPedSim 1.x and PedPy hold a floor.

use jps_input::Fault;
use wkt::Wkt;
use wkt::types::LineString;

use crate::limits::is_in_range;
use crate::polygon::wound;
use crate::{Point, Polygon};

/// The words that may stand between the brackets of areas.
const AREA_WORDS: [&str; 7] = ["POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION", "EMPTY", "Z", "M", "ZM"];
/// How many letters of bad text a message quotes.
const QUOTED_LETTERS: usize = 60;

impl Polygon {
    /// The areas of a `POLYGON`, a `MULTIPOLYGON` or a `GEOMETRYCOLLECTION` of them. Heights are left out.
    pub fn from_wkt(text: &str) -> Result<Vec<Self>, Fault> {
        areas(text).map_err(|cause| {
            Fault::error(format!("cannot read the WKT: {cause}"))
                .help("give a whole POLYGON or MULTIPOLYGON, in metres")
        })
    }

    /// A `POLYGON`, or a `MULTIPOLYGON` if there is not just one.
    pub fn to_wkt(polygons: &[Self]) -> String {
        let ring = |ring: &[Point]| {
            let points: Vec<_> = ring.iter().chain(ring.first()).map(|at| format!("{} {}", at.x, at.y)).collect();
            format!("({})", points.join(", "))
        };
        let polygon = |polygon: &Self| format!("({})", polygon.rings().map(ring).collect::<Vec<_>>().join(", "));
        match polygons {
            [] => "MULTIPOLYGON EMPTY".into(),
            [one] => format!("POLYGON {}", polygon(one)),
            many => format!("MULTIPOLYGON ({})", many.iter().map(polygon).collect::<Vec<_>>().join(", ")),
        }
    }
}

fn areas(text: &str) -> Result<Vec<Polygon>, String> {
    let mut polygons = Vec::new();
    for standard in standard_polygons(text)? {
        let Wkt::Polygon(polygon) = standard.parse()? else { continue };
        let Some((outline, holes)) = polygon.rings().split_first() else { continue };
        let holes = holes.iter().map(|hole| ring(hole, -1.0)).collect::<Result<_, _>>()?;
        polygons.push(Polygon { outline: ring(outline, 1.0)?, holes });
    }
    if polygons.is_empty() { Err("it holds no area".into()) } else { Ok(polygons) }
}

fn ring(line: &LineString, winding: f64) -> Result<Vec<Point>, String> {
    let points: Vec<Point> = line.coords().iter().map(|at| Point::new(at.x, at.y)).collect();
    if let Some(point) = points.iter().find(|&&point| !is_in_range(point)) {
        return Err(format!("the point {:?} {:?} is too far out", point.x, point.y));
    }
    Ok(wound(points, winding))
}

/// Each area of `text` as a plain `POLYGON` without heights.
///
/// Real files have quotes, an SRID, heights without a `Z`, or a keyword that does not fit the brackets. The `wkt` crate
/// refuses those, ignores all that follows a first area, and overflows the stack on deeply nested collections.
fn standard_polygons(text: &str) -> Result<Vec<String>, String> {
    let text = text.trim().trim_matches(['"', '\'']);
    let text = text.split_once(';').filter(|(head, _)| head.starts_with("SRID")).map_or(text, |(_, rest)| rest);
    let mut polygons = Vec::new();
    let mut rings = Vec::new();
    let mut depth = 0usize;
    let mut has_just_opened = false;
    for piece in text.split_inclusive(['(', ')']) {
        let content = piece.trim_end_matches(['(', ')']);
        let closes = piece.ends_with(')');
        if has_just_opened && closes {
            rings.push(without_heights(content)?);
        } else {
            check_words(content)?;
            if closes && !rings.is_empty() {
                polygons.push(format!("POLYGON (({}))", rings.join("), (")));
                rings.clear();
            }
        }
        has_just_opened = piece.ends_with('(');
        depth += usize::from(has_just_opened);
        depth = depth.checked_sub(usize::from(closes)).ok_or("a bracket is closed that is not open")?;
    }
    if depth > 0 { Err("it is cut off".into()) } else { Ok(polygons) }
}

fn check_words(text: &str) -> Result<(), String> {
    let mut words = text.split([',', ' ', '\t', '\r', '\n']).filter(|word| !word.is_empty());
    match words.find(|word| !AREA_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word))) {
        Some(word) => Err(format!("{} is not an area", quoted(word))),
        None => Ok(()),
    }
}

fn without_heights(ring: &str) -> Result<String, String> {
    let mut points = Vec::new();
    for point in ring.split(',') {
        let words: Vec<&str> = point.split_whitespace().collect();
        let are_numbers = words.iter().all(|word| word.parse().is_ok_and(f64::is_finite));
        if !are_numbers || !(2..=4).contains(&words.len()) {
            return Err(format!("{} is not a point", quoted(point)));
        }
        points.push(words[..2].join(" "));
    }
    if points.len() < 3 { Err("a ring has fewer than three points".into()) } else { Ok(points.join(", ")) }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.trim().chars().take(QUOTED_LETTERS).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn areas_with_holes_survive_and_anything_else_is_refused() {
        let text = "GEOMETRYCOLLECTION (Polygon Z ((0 0 1, 0 4 1, 4 4 1, 4 0 1, 0 0 1), (1 1 1, 2 1 1, 2 2 1)),\r\n\
                    MULTIPOLYGON (((5 0, 6 0, 6 2, 5 0))))";
        let polygons = Polygon::from_wkt(text).unwrap();
        assert_eq!(polygons.iter().map(Polygon::area).collect::<Vec<_>>(), [15.5, 1.0]);
        assert_eq!(Polygon::from_wkt(&Polygon::to_wkt(&polygons)).unwrap(), polygons);
        for bad in ["", "POLYGON ((0 0, 1 0, 1 1)", "LINESTRING (0 0, 1 0, 1 1)", "POLYGON ((0 0, 1,5 0, 1 1))", ")"] {
            assert!(Polygon::from_wkt(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn text_beyond_the_standard_is_read_whole() {
        let triangle = "((0 0, 2 0, 2 1))";
        let nested = format!("{}POLYGON {triangle}{}", "GEOMETRYCOLLECTION (".repeat(100_000), ")".repeat(100_000));
        for (text, areas) in [
            (format!("\"SRID=25832;POLYGON {triangle}\"\n"), 1),
            ("POLYGON ((0 0 3, +2. 0 3 7, 2e0 1))".into(), 1),
            (format!("POLYGON Z {triangle}"), 1),
            (format!("MULTIPOLYGON {triangle}"), 1),
            (format!("MULTIPOLYGON (EMPTY, {triangle} {triangle},)"), 2),
            (format!("POLYGON {triangle}\nPOLYGON {triangle}"), 2),
            (nested, 1),
        ] {
            let found: Vec<f64> = Polygon::from_wkt(&text).unwrap().iter().map(Polygon::area).collect();
            assert_eq!(found, vec![1.0; areas], "{text}");
        }
        for bad in
            ["POLYGON ((0 0, 1e9 0, 1 1))", "POLYGON ((0 0, NaN 0, 1 1))", "POLYGON ((0 0, 1 0, 1 1)) POINT (1 1)"]
        {
            assert!(Polygon::from_wkt(bad).is_err(), "{bad}");
        }
    }
}
