//! A master file: a project with lists of values, and variants.

mod axis;
mod case;
mod combinations;
mod edit;
pub(super) mod inputs;
mod paths;
mod read;
mod values;

pub(super) use self::case::Case;
pub(super) use self::combinations::Master;
