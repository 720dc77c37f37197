//! Placing the builder's faults in the file.

use jps_input::{Fault, Tag};

/// What the builder made of `tag`. Its fault is recorded at `attribute`, or at the element if that is `""`.
pub(super) fn accept<T>(tag: &Tag<'_>, attribute: &str, result: Result<T, Fault>) -> Option<T> {
    match result {
        Ok(value) => Some(value),
        Err(fault) => {
            // Reading stops here, which would make known names look unknown.
            tag.skip();
            tag.reader().report(fault.at(tag.place_of(attribute)));
            None
        }
    }
}
