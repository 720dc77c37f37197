//! Errors and warnings that say where, why and what to do.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// A file, and where known a line and a column in it, both counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    file: Arc<Path>,
    line: u32,
    column: u32,
}

impl Place {
    /// The file as a whole.
    pub fn file(file: impl AsRef<Path>) -> Self {
        Self { file: file.as_ref().into(), line: 0, column: 0 }
    }

    /// The same file at `line` and `column`, where 0 means unknown.
    pub fn with_position(&self, line: u32, column: u32) -> Self {
        Self { file: self.file.clone(), line, column }
    }

    /// A line of a file.
    pub fn line_of(file: impl AsRef<Path>, line: usize) -> Self {
        Self { line: u32::try_from(line).unwrap_or(u32::MAX), ..Self::file(file) }
    }

    /// The file's path.
    pub fn path(&self) -> &Path {
        &self.file
    }

    /// The line, if known.
    pub fn line(&self) -> Option<u32> {
        (self.line > 0).then_some(self.line)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file.display())?;
        [self.line, self.column].into_iter().take_while(|&n| n > 0).try_for_each(|n| write!(f, ":{n}"))
    }
}

/// How grave a [`Fault`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The work goes on.
    Warning,
    /// The input is bad.
    Error,
    /// The input may be fine, but the system failed, as with a full disk.
    Failure,
}

/// One error or warning, with its place and remedy.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    severity: Severity,
    message: String,
    help: Option<String>,
    place: Option<Place>,
    position: Option<[f64; 2]>,
}

impl Fault {
    fn new(severity: Severity, message: String) -> Self {
        Self(Box::new(Details {
            severity,
            message: with_short_numbers(message),
            help: None,
            place: None,
            position: None,
        }))
    }

    /// Bad input.
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message.into())
    }

    /// Something that the user should know, and that does not stop the work.
    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    /// A failure that is not the input's fault.
    pub fn failure(message: impl Into<String>) -> Self {
        Self::new(Severity::Failure, message.into())
    }

    /// A failure to write `path`.
    pub fn cannot_write(path: &Path, cause: impl fmt::Display) -> Self {
        Self::failure(format!("cannot write {}: {cause}", path.display()))
            .help("check the folder's permissions and free space, or write elsewhere")
    }

    /// Adds what to do about it.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(with_short_numbers(help.into()));
        self
    }

    /// Adds the place in the file.
    #[must_use]
    pub fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// Adds the place in the plan, in metres.
    #[must_use]
    pub fn in_plan(mut self, x: f64, y: f64) -> Self {
        self.0.position = Some([x, y]);
        self
    }

    /// The same fault as a warning.
    #[must_use]
    pub fn into_warning(mut self) -> Self {
        self.0.severity = Severity::Warning;
        self
    }

    /// How grave it is.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether it stops the work.
    pub fn is_error(&self) -> bool {
        self.0.severity != Severity::Warning
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn remedy(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The place in the file.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// The place in the plan.
    pub fn position(&self) -> Option<[f64; 2]> {
        self.0.position
    }
}

/// Rust prints 1e308 with all its digits. Such numbers get an exponent here, so that no message has to see to it.
fn with_short_numbers(text: String) -> String {
    /// No count, id or ordinary real has more characters.
    const LONGEST: usize = 24;
    let is_in_word = |letter: char| letter.is_alphanumeric() || "._/\\\"".contains(letter);
    let long_words = text.split(|letter| !is_in_word(letter)).filter(|word| word.len() > LONGEST);
    let mut short = String::new();
    let mut rest = text.as_str();
    for word in long_words {
        if let (Ok(number), Some((before, after))) = (word.parse::<f64>(), rest.split_once(word))
            && word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            && number.is_finite()
        {
            short += &format!("{before}{number:e}");
            rest = after;
        }
    }
    if short.is_empty() { text } else { short + rest }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", if self.is_error() { "error" } else { "warning" }, self.0.message)?;
        if let Some(place) = &self.0.place {
            write!(f, "\n  --> {place}")?;
        }
        self.0.help.iter().try_for_each(|help| write!(f, "\nhelp: {help}"))
    }
}

impl std::error::Error for Fault {}

/// All that was found wrong, in the order of finding.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Faults(Vec<Fault>);

impl Faults {
    /// No faults yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds one.
    pub fn push(&mut self, fault: Fault) {
        self.0.push(fault);
    }

    /// Whether any of them stops the work.
    pub fn has_errors(&self) -> bool {
        self.0.iter().any(Fault::is_error)
    }
}

impl std::ops::Deref for Faults {
    type Target = [Fault];

    fn deref(&self) -> &[Fault] {
        &self.0
    }
}

impl From<Fault> for Faults {
    fn from(fault: Fault) -> Self {
        Self(vec![fault])
    }
}

impl Extend<Fault> for Faults {
    fn extend<I: IntoIterator<Item = Fault>>(&mut self, faults: I) {
        self.0.extend(faults);
    }
}

impl FromIterator<Fault> for Faults {
    fn from_iter<I: IntoIterator<Item = Fault>>(faults: I) -> Self {
        Self(faults.into_iter().collect())
    }
}

impl IntoIterator for Faults {
    type Item = Fault;
    type IntoIter = std::vec::IntoIter<Fault>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(i, fault)| write!(f, "{}{fault}", if i > 0 { "\n" } else { "" }))
    }
}

impl std::error::Error for Faults {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn huge_and_tiny_numbers_get_an_exponent_and_other_digits_stay() {
        let fault = Fault::error(format!("at ({}, {:.2}), not {}", 1e308, -2.5e40, 1e-300));
        assert_eq!(fault.message(), "at (1e308, -2.5e40), not 1e-300");
        let others = format!("{0} in run_{1}.txt is \"{1}\", not 0.30000000000000004", u64::MAX, "7".repeat(30));
        assert_eq!(Fault::error(&others).message(), others);
    }
}
