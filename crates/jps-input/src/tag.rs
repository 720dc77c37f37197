//! Typed reading of a document, which collects every fault and notices what nobody asked for.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::path::PathBuf;

use crate::marks::{DecimalMarks, thousands_mark, two_readings};
use crate::{Document, Element, Fault, Faults, Place, Value, parse_number};

/// Collects the faults of one or more documents while they are read.
#[derive(Debug, Default)]
pub struct Reader {
    faults: RefCell<Faults>,
    errors: Cell<usize>,
    warned: RefCell<HashSet<String>>,
    /// Of each document that has a number with two readings.
    marks: RefCell<HashMap<PathBuf, DecimalMarks>>,
}

impl Reader {
    /// No faults yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The root element of `document`.
    pub fn root<'a>(&'a self, document: &'a Document) -> Tag<'a> {
        let root = Tag::new(self, document, &document.root);
        root.ignore(&["xmlns", "xmlns:xsi", "xsi:noNamespaceSchemaLocation", "xsi:schemaLocation"]);
        root
    }

    /// Records a fault. A warning is kept only the first time.
    pub fn report(&self, fault: Fault) {
        self.errors.set(self.errors.get() + usize::from(fault.is_error()));
        if fault.is_error() || self.warned.borrow_mut().insert(fault.message().to_owned()) {
            self.faults.borrow_mut().push(fault);
        }
    }

    /// How many errors were recorded.
    pub fn error_count(&self) -> usize {
        self.errors.get()
    }

    /// All that was recorded.
    pub fn into_faults(self) -> Faults {
        self.faults.into_inner()
    }
}

/// An element being read.
///
/// A value that is wrong is recorded in the [`Reader`] and comes back as `None`, so that reading goes on and finds the
/// other faults. When the tag is dropped, each attribute and child that was not asked for gets a warning.
#[derive(Debug)]
pub struct Tag<'a> {
    reader: &'a Reader,
    document: &'a Document,
    element: &'a Element,
    asked: RefCell<Vec<(&'static str, Form)>>,
    skipped: Cell<bool>,
}

/// How a name is expected to be written.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Attribute,
    Element,
    Either,
}

impl<'a> Tag<'a> {
    fn new(reader: &'a Reader, document: &'a Document, element: &'a Element) -> Self {
        Self { reader, document, element, asked: RefCell::default(), skipped: Cell::new(false) }
    }

    /// The element's name.
    pub fn name(&self) -> &'a str {
        &self.element.name
    }

    /// The element itself.
    pub fn element(&self) -> &'a Element {
        self.element
    }

    /// The reader that collects this tag's faults.
    pub fn reader(&self) -> &'a Reader {
        self.reader
    }

    /// Where the element starts.
    pub fn place(&self) -> Place {
        self.place_at(self.element.position)
    }

    /// Where an attribute stands, or else the element.
    pub fn place_of(&self, attribute: &str) -> Place {
        let found = self.element.attributes.iter().find(|candidate| candidate.name == attribute);
        self.place_at(found.map_or(self.element.position, |attribute| attribute.position))
    }

    fn place_at(&self, (line, column): (u32, u32)) -> Place {
        self.document.file.with_position(line, column)
    }

    /// Records an error at `attribute`, or at the element if that is `""`.
    pub fn error(&self, attribute: &str, message: impl Into<String>, help: impl Into<String>) {
        // Reading may stop here, which would make known names look unknown.
        self.skip();
        self.reader.report(Fault::error(message).at(self.place_of(attribute)).help(help));
    }

    /// Records a warning at `attribute`, or at the element if that is `""`.
    pub fn warn(&self, attribute: &str, message: impl Into<String>, help: impl Into<String>) {
        self.reader.report(Fault::warning(message).at(self.place_of(attribute)).help(help));
    }

    /// Marks attributes or children as known, though they have no effect.
    pub fn ignore(&self, names: &[&'static str]) {
        self.asked.borrow_mut().extend(names.iter().map(|&name| (name, Form::Either)));
    }

    /// Leaves the rest of this element unread, without warnings.
    pub fn skip(&self) {
        self.skipped.set(true);
    }

    /// An attribute's trimmed text. An empty one counts as absent.
    pub fn raw(&self, attribute: &'static str) -> Option<&'a str> {
        self.asked.borrow_mut().push((attribute, Form::Attribute));
        self.element.attribute(attribute)
    }

    /// An optional attribute.
    pub fn get<T: Value>(&self, attribute: &'static str) -> Option<T> {
        self.parsed(attribute, self.raw(attribute)?)
    }

    /// A required attribute.
    pub fn need<T: Value>(&self, attribute: &'static str) -> Option<T> {
        if self.raw(attribute).is_none() {
            let present = self.element.attributes.iter().map(|attribute| attribute.name.as_str());
            let help =
                self.misspelt(attribute, present).unwrap_or(format!("add {attribute}=\"...\" with {}", T::EXPECTED));
            self.error(attribute, format!("<{}> has no {attribute}", self.name()), help);
        }
        self.get(attribute)
    }

    /// An optional number that must pass `is_valid`, which `rule` puts in words, such as "above 0".
    /// With `""` for the attribute it is the element's text.
    pub fn number(&self, attribute: &'static str, rule: &str, is_valid: impl Fn(f64) -> bool) -> Option<f64> {
        let number = if attribute.is_empty() { self.value()? } else { self.get(attribute)? };
        if !is_valid(number) {
            let message = format!("{} is {number}, but must be {rule}", self.describe(attribute));
            self.error(attribute, message, format!("write a number that is {rule}"));
        }
        is_valid(number).then_some(number)
    }

    /// An optional attribute that names one of `choices`, in any case. With `""` it is the element's text.
    pub fn choice<T: Clone>(&self, attribute: &'static str, choices: &[(&str, T)]) -> Option<T> {
        let text = if attribute.is_empty() { self.element.text()? } else { self.raw(attribute)? };
        let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        if found.is_none() {
            let message = format!("{} is \"{}\", which is not known", self.describe(attribute), shortened(text));
            self.error(attribute, message, format!("write one of {}", list(choices.iter().map(|choice| choice.0))));
        }
        found.map(|(_, value)| value.clone())
    }

    /// The element's own text.
    pub fn value<T: Value>(&self) -> Option<T> {
        self.parsed("", self.element.text()?)
    }

    /// The first child called `name`. Later ones get a warning.
    pub fn child(&self, name: &'static str) -> Option<Tag<'a>> {
        let mut children = self.children(name);
        let first = children.next();
        for repeated in children {
            repeated.skip();
            repeated.warn("", format!("<{name}> is given twice, and only the first counts"), "remove one of them");
        }
        first
    }

    /// A required child.
    pub fn need_child(&self, name: &'static str) -> Option<Tag<'a>> {
        let child = self.child(name);
        if child.is_none() {
            let present = self.element.children().map(|child| child.name.as_str());
            let help = self.misspelt(name, present).unwrap_or(format!("add <{name}> inside it"));
            self.error("", format!("<{}> has no <{name}>", self.name()), help);
        }
        child
    }

    /// All children called `name`.
    pub fn children(&self, name: &'static str) -> impl Iterator<Item = Tag<'a>> + use<'a> {
        self.asked.borrow_mut().push((name, Form::Element));
        let reader = self.reader;
        let document = self.document;
        self.element
            .children()
            .filter(move |child| child.name == name)
            .map(move |child| Tag::new(reader, document, child))
    }

    fn describe(&self, attribute: &str) -> String {
        if attribute.is_empty() { format!("<{}>", self.name()) } else { format!("{attribute} of <{}>", self.name()) }
    }

    fn parsed<T: Value>(&self, attribute: &str, text: &str) -> Option<T> {
        let value = T::parse(text);
        if value.is_none() {
            let is_sweep = ["[", "range(", "arange(", "linspace("].iter().any(|start| text.starts_with(start));
            let help = if is_sweep { "; `jpscore sweep` runs files with lists of values" } else { "" };
            let message = format!("{} is \"{}\", not {}", self.describe(attribute), shortened(text), T::EXPECTED);
            self.error(attribute, message, format!("write {}{help}", T::EXPECTED));
        } else if T::IS_WHOLE || T::IS_REAL {
            self.warn_of_thousands(attribute, text, T::IS_WHOLE);
        }
        value
    }

    fn warn_of_thousands(&self, attribute: &str, text: &str, is_whole: bool) {
        let Some((mark, number)) = thousands_mark(text).zip(parse_number(text)) else { return };
        let mut marks = self.reader.marks.borrow_mut();
        let marks = marks.entry(self.document.path().into()).or_insert_with(|| DecimalMarks::of(&self.document.root));
        if is_whole || !marks.vouch_for(mark) {
            let read_as = if is_whole { number.trunc() } else { number };
            let message = format!("{} is {}", self.describe(attribute), two_readings(text, read_as));
            self.warn(attribute, message, "write the one that you mean, with no mark between the thousands");
        }
    }

    fn misspelt<'n>(&self, wanted: &str, present: impl Iterator<Item = &'n str>) -> Option<String> {
        let asked = self.asked.borrow();
        let close = present
            .filter(|name| asked.iter().all(|own| own.0 != *name))
            .find(|name| similarity(name, wanted) > 0.75)?;
        Some(format!("add it, or rename {close} to {wanted}"))
    }
}

impl Drop for Tag<'_> {
    fn drop(&mut self) {
        if self.skipped.get() {
            return;
        }
        let asked = self.asked.borrow();
        let attributes = self.element.attributes.iter().map(|a| (Form::Attribute, a.name.as_str(), a.position));
        let children = self.element.children().map(|child| (Form::Element, child.name.as_str(), child.position));
        for (form, name, position) in attributes.chain(children) {
            if asked.iter().any(|&(known, wanted)| known == name && (wanted == form || wanted == Form::Either)) {
                continue;
            }
            let kind = if form == Form::Attribute { "attribute" } else { "element" };
            let help = match nearest_name(name, asked.iter().map(|own| own.0)) {
                Some(near) if near != name => format!("did you mean {near}?"),
                Some(_) if form == Form::Attribute => format!("write it as the element <{name}>"),
                Some(_) => format!("write it as an attribute: <{} {name}=\"…\">", self.name()),
                None => "remove it, or make it a comment".into(),
            };
            let message = format!("the unknown {kind} {name} in <{}> is ignored", self.name());
            self.reader.report(Fault::warning(message).at(self.place_at(position)).help(help));
        }
    }
}

fn similarity(a: &str, b: &str) -> f64 {
    strsim::normalized_damerau_levenshtein(&shortened(a).to_lowercase(), &b.to_lowercase())
}

fn is_near(a: &str, b: &str) -> bool {
    /// Shorter names lie in longer ones by chance.
    const SHORTEST_PART: usize = 4;
    let mut names = [a, b].map(|name| shortened(name).to_lowercase());
    names.sort_by_key(String::len);
    let [short, long] = &names;
    let edits = strsim::damerau_levenshtein(short, long);
    let is_slip = edits <= (long.len() / 3).max(1) && edits < long.len();
    is_slip || (short.len() >= SHORTEST_PART && long.contains(short))
}

fn shortened(text: &str) -> String {
    text.char_indices().nth(60).map_or_else(|| text.to_owned(), |(end, _)| format!("{}...", &text[..end]))
}

/// The one of `known` that is most like `name`, if any is near: it differs in at most a third of the letters, or
/// one holds the other.
pub fn nearest_name<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    let near = known.into_iter().filter(|candidate| is_near(name, candidate));
    near.map(|candidate| (similarity(name, candidate), candidate))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}

/// Items for a message: "0, 1 and 2". A long list is cut short, and an empty one is "none".
pub fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 12;
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect();
    let more = items.count();
    let last = if more > 0 { Some(format!("{more} more")) } else { shown.pop() };
    match last {
        None => "none".into(),
        Some(last) if shown.is_empty() => last,
        Some(last) => format!("{} and {last}", shown.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_fault_is_collected_with_its_place() {
        let document = Document::parse("<a>\n<b n='NaN'/>\n<b/>\n<bb/><bb/></a>", "a.xml").unwrap();
        let reader = Reader::new();
        reader.root(&document).children("b").for_each(|b| assert_eq!(b.need::<f64>("n"), None));
        let faults = reader.into_faults();
        let places: Vec<_> = faults.iter().map(|fault| fault.place().unwrap().to_string()).collect();
        assert_eq!(places, ["a.xml:2:4", "a.xml:3:1", "a.xml:4:1"]);
        assert_eq!(faults[2].remedy(), Some("did you mean b?"));
    }
}
