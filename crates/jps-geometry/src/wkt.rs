//! Areas as well-known text, which is how JuPedSim 1.x and PedPy hold a floor.

use jps_input::Fault;

use crate::polygon::wound;
use crate::{MAX_COORDINATE, Point, Polygon};

const KINDS: [&str; 7] = ["POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION", "EMPTY", "Z", "M", "ZM"];

impl Polygon {
    /// The areas of a `POLYGON`, a `MULTIPOLYGON` or a `GEOMETRYCOLLECTION` of them. Heights are left out.
    pub fn from_wkt(text: &str) -> Result<Vec<Self>, Fault> {
        let bad = |cause: String| {
            Fault::error(format!("cannot read the WKT: {cause}"))
                .help("give a whole POLYGON or MULTIPOLYGON, in metres")
        };
        let text = text.trim().trim_matches(['"', '\'']);
        let text = text.split_once(';').filter(|(head, _)| head.starts_with("SRID")).map_or(text, |(_, rest)| rest);
        let (mut polygons, mut rings, mut depth, mut is_innermost) = (Vec::new(), Vec::new(), 0usize, false);
        for piece in text.split_inclusive(['(', ')']) {
            let content = piece.trim_end_matches(['(', ')']);
            if is_innermost && piece.ends_with(')') {
                rings.push(ring(content).map_err(bad)?);
            } else {
                let mut words = content.split([',', ' ', '\t', '\r', '\n']).filter(|word| !word.is_empty());
                if let Some(word) = words.find(|word| !KINDS.iter().any(|kind| kind.eq_ignore_ascii_case(word))) {
                    return Err(bad(format!("\"{}\" is not an area", word.chars().take(30).collect::<String>())));
                }
                if piece.ends_with(')') && !rings.is_empty() {
                    let outline = wound(rings.remove(0), 1.0);
                    polygons.push(Self { outline, holes: rings.drain(..).map(|hole| wound(hole, -1.0)).collect() });
                }
            }
            is_innermost = piece.ends_with('(');
            let deeper = depth.checked_add_signed(isize::from(is_innermost) - isize::from(piece.ends_with(')')));
            depth = deeper.ok_or_else(|| bad("a bracket is closed that is not open".into()))?;
        }
        match (depth, polygons.is_empty()) {
            (1.., _) => Err(bad("it is cut off".into())),
            (_, true) => Err(bad("it holds no area".into())),
            _ => Ok(polygons),
        }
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

fn ring(text: &str) -> Result<Vec<Point>, String> {
    let point = |text: &str| {
        let number = |word: &str| word.parse::<f64>().ok().filter(|value| value.abs() < MAX_COORDINATE);
        match text.split_whitespace().map(number).collect::<Option<Vec<f64>>>().as_deref() {
            Some(&[x, y] | &[x, y, _] | &[x, y, _, _]) => Ok(Point::new(x, y)),
            _ => Err(format!("\"{}\" is not a point", text.trim().chars().take(60).collect::<String>())),
        }
    };
    let points = text.split(',').map(point).collect::<Result<Vec<_>, _>>()?;
    if points.len() < 3 { Err("a ring has fewer than three points".into()) } else { Ok(points) }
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
}
