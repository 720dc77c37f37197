//! Lines and the fields in them.

use jps_input::parse_number;

/// What separates fields. Blanks may be many, and tabs count as blanks.
pub(super) const BLANKS: u8 = b' ';
pub(super) const SEPARATORS: [u8; 4] = [b';', BLANKS, b',', b'|'];

/// The length of the line that `bytes` starts with, without its end.
#[inline]
pub(super) fn line_length(bytes: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())
}

/// A comment's text without its mark, and without the quotes and empty cells that a spreadsheet adds.
pub(super) fn comment(line: &str) -> Option<&str> {
    let line = bare(line);
    let text = line.trim_start_matches(['#', '*', '$', '%', '/', '`']);
    (text.len() < line.len()).then(|| bare(text))
}

pub(super) fn bare(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || "\",;|\u{feff}\u{1a}".contains(c))
}

/// The fields of a line, trimmed and without their quotes.
pub(super) fn split(line: &str, separator: u8) -> Vec<&str> {
    let mut is_quoted = false;
    let fields = line.split(|c: char| {
        is_quoted ^= c == '"';
        !is_quoted && if separator == BLANKS { c.is_whitespace() } else { c == char::from(separator) }
    });
    fields.filter(|field| separator != BLANKS || !field.is_empty()).map(|f| f.trim().trim_matches('"').trim()).collect()
}

/// Like [`split`], but `x [in m]` stays one name.
pub(super) fn split_names(line: &str, separator: u8) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for field in split(line, separator) {
        match names.last_mut() {
            Some(last) if separator == BLANKS && (field.starts_with(['[', '(']) || is_unfinished(last)) => {
                *last = format!("{last} {field}");
            }
            _ => names.push(field.to_owned()),
        }
    }
    names
}

fn is_unfinished(name: &str) -> bool {
    name.rfind(['[', '(']) > name.rfind([']', ')'])
}

/// How many fields there are, not counting empty ones at the end.
pub(super) fn filled(fields: &[impl AsRef<str>]) -> usize {
    fields.iter().rposition(|field| !field.as_ref().is_empty()).map_or(0, |last| last + 1)
}

pub(super) fn is_number(field: &str) -> bool {
    !field.ends_with(',') && parse_number(field).is_some()
}

/// The separator that finds the most numbers in a line, with the count of those and of its other fields.
pub(super) fn best_separator(line: &str) -> (u8, usize, usize) {
    let counted = SEPARATORS.map(|separator| {
        let fields = split(line, separator);
        let numbers = fields.iter().filter(|field| is_number(field)).count();
        (separator, numbers, fields.iter().filter(|field| !field.is_empty()).count() - numbers)
    });
    counted.into_iter().rev().max_by_key(|count| count.1).unwrap_or(counted[0])
}
