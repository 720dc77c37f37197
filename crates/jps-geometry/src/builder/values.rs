//! Checks of single values from a program. They allow only what a geometry file can hold.

use std::collections::HashSet;

use jps_input::Fault;

use crate::Point;
use crate::limits::{COORDINATE, Limit, is_in_range};

/// Hands out ids from 0 to the parts that have none, past those that others ask for.
#[derive(Default)]
pub(super) struct Ids {
    taken: HashSet<i64>,
    next: i64,
}

impl Ids {
    pub fn new(taken: impl IntoIterator<Item = i64>) -> Self {
        Self { taken: taken.into_iter().collect(), next: 0 }
    }

    pub fn reserve(&mut self, id: i64) {
        self.taken.insert(id);
    }

    pub fn next_free(&mut self) -> i64 {
        while !self.taken.insert(self.next) {
            self.next += 1;
        }
        self.next
    }
}

/// In a file, -1 stands for the outside.
pub(super) fn check_id(owner: &str, id: i64) -> Result<(), Fault> {
    if id < 0 {
        return Err(Fault::error(format!("{owner} has a negative id")).help("give it an id of 0 or more"));
    }
    Ok(())
}

pub(super) fn check_number(what: &str, owner: &str, number: f64, limit: &Limit) -> Result<(), Fault> {
    if !(limit.allows)(number) {
        let message = format!("{what} of {owner} is {number:?}, but must be {}", limit.rule);
        return Err(Fault::error(message).help(format!("give a number that is {}", limit.rule)));
    }
    Ok(())
}

pub(super) fn check_points(owner: &str, points: &[Point]) -> Result<(), Fault> {
    if let Some(point) = points.iter().find(|&&point| !is_in_range(point)) {
        let message = format!("{owner} has the point ({:?}, {:?})", point.x, point.y);
        return Err(Fault::error(message).help(format!("give coordinates in metres, {}", COORDINATE.rule)));
    }
    Ok(())
}

/// The caption without spaces around it, or `None` if it is empty.
pub(super) fn caption(owner: &str, text: &str) -> Result<Option<String>, Fault> {
    let text = text.trim();
    let is_unwritable = |letter: &char| matches!(letter, ..' ' | '\u{fffe}' | '\u{ffff}') && *letter != '\n';
    if let Some(letter) = text.chars().find(is_unwritable) {
        let message = format!("the caption of {owner} holds the control character {letter:?}");
        return Err(Fault::error(message).help("remove it, since a geometry file cannot hold it"));
    }
    Ok(if text.is_empty() { None } else { Some(text.to_owned()) })
}
