//! Reading numbers and points.

use jps_input::Tag;

use crate::Point;
use crate::limits::{COORDINATE, Limit};

/// The `<vertex>` children of `tag`.
#[doc(hidden)]
pub fn read_vertices(tag: &Tag<'_>) -> Vec<Point> {
    tag.children("vertex").filter_map(|vertex| point(&vertex)).collect()
}

pub(super) fn point(tag: &Tag<'_>) -> Option<Point> {
    tag.ignore(&["start"]);
    let [x, y] = ["px", "py"].map(|name| {
        tag.need::<f64>(name)?;
        number(tag, name, &COORDINATE)
    });
    Some(Point::new(x?, y?))
}

pub(super) fn number(tag: &Tag<'_>, attribute: &'static str, limit: &Limit) -> Option<f64> {
    tag.number(attribute, limit.rule, limit.allows)
}
