//! Numbers such as 1.200, whose mark may be a decimal mark or may part the thousands.

use crate::document::Element;

/// The mark of a number and the digits on its two sides, if it has just one mark.
fn parts(text: &str) -> Option<(&str, char, &str)> {
    let text = text.trim_start_matches(['-', '+']);
    let (before, after) = text.split_once(['.', ','])?;
    let mark = if text.contains(',') { ',' } else { '.' };
    let are_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    (are_digits(before) && are_digits(after)).then_some((before, mark, after))
}

/// The mark of a number in which it may part the thousands, as in `1.200` or `12,500`.
pub fn thousands_mark(text: &str) -> Option<char> {
    let (before, mark, after) = parts(text)?;
    (before.len() <= 3 && !before.starts_with('0') && after.len() == 3).then_some(mark)
}

/// The mark of a number in which it can only be a decimal mark, as in `1.5` or `0,125`.
pub fn decimal_mark(text: &str) -> Option<char> {
    parts(text).filter(|_| thousands_mark(text).is_none()).map(|(_, mark, _)| mark)
}

/// For a message about a number that has a [`thousands_mark`]: how it is read, and what else it may mean.
pub fn two_readings(text: &str, read_as: f64) -> String {
    format!("\"{text}\", which is read as {read_as} but may mean {}", text.replace(['.', ','], ""))
}

/// Which decimal marks the numbers of a document show beyond doubt.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DecimalMarks {
    point: bool,
    comma: bool,
}

impl DecimalMarks {
    pub fn of(root: &Element) -> Self {
        let mut marks = Self::default();
        let mut open = vec![root];
        while let Some(element) = open.pop() {
            let attributes = element.attributes.iter().filter(|attribute| attribute.name != "version");
            let values = attributes.map(|attribute| attribute.value.trim()).chain(element.text());
            for mark in values.filter_map(decimal_mark) {
                marks.point |= mark == '.';
                marks.comma |= mark == ',';
            }
            open.extend(element.children());
        }
        marks
    }

    /// Whether a reader may trust `mark` to be the decimal mark. The point is, unless only commas are.
    pub fn vouch_for(self, mark: char) -> bool {
        if mark == ',' { self.comma } else { self.point || !self.comma }
    }
}
