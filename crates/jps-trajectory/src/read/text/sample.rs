//! What is odd about the first rows.

use jps_input::{decimal_mark, parse_number, thousands_mark, two_readings};

use super::fields;
use super::names::Role;
use crate::read::input::Input;

/// A line that is not empty.
pub(super) struct Line {
    pub offset: u64,
    pub text: String,
}

/// The first rows, as lines and as fields.
pub(super) struct Sample<'a> {
    pub input: &'a Input,
    pub lines: &'a [&'a Line],
    pub rows: &'a [Vec<&'a str>],
}

impl Sample<'_> {
    /// The first cell of a column that holds something other than a number, and what to say of it.
    pub fn unreadable_cell(&self, column: usize, role: Role) -> Option<(&Line, String)> {
        self.lines.iter().zip(self.rows).find_map(|(line, row)| {
            let field = row.get(column).filter(|field| !field.is_empty() && !fields::is_number(field))?;
            Some((*line, role.unreadable(field, "a number")))
        })
    }

    /// Coordinates such as 1.180 may be thousands if none shows its mark to be a decimal one, and either other columns
    /// have the other decimal mark or some coordinates are large and have no mark.
    pub fn thousands_warning(&self, roles: &[Role]) -> Option<String> {
        const LARGE: f64 = 100.0;
        let mut coordinates = Vec::new();
        for (line, row) in self.lines.iter().zip(self.rows) {
            let own = row.iter().zip(roles).filter(|(_, role)| matches!(role, Role::X | Role::Y));
            coordinates.extend(own.map(|(&field, _)| (line, field)));
        }
        let (line, field, mark) =
            coordinates.iter().find_map(|&(line, field)| Some((line, field, thousands_mark(field)?)))?;
        let is_decimal = coordinates.iter().any(|(_, field)| decimal_mark(field) == Some(mark));
        let has_other_mark = self.rows.iter().flatten().filter_map(|field| decimal_mark(field)).any(|own| own != mark);
        let has_large = coordinates
            .iter()
            .any(|(_, field)| field.parse::<f64>().is_ok_and(|x| x.abs() >= LARGE) && !field.contains('.'));
        if is_decimal || !(has_other_mark || has_large) {
            return None;
        }
        Some(format!(
            "line {} has {}; if so, save the file with no marks between the thousands",
            self.input.line_at(line.offset),
            two_readings(field, parse_number(field)?)
        ))
    }
}
