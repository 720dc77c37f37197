//! What all elements of the ini file share: several spellings, `None`, and `enabled`.

use jps_input::{Tag, Value};

use crate::frames::Frames;

type Names = &'static [&'static str];

pub(super) trait Lenient<'a> {
    /// The first of the attribute's spellings that is there, and is not `None`.
    fn spelling(&self, names: &[&'static str]) -> Option<&'static str>;
    fn given<T: Value>(&self, names: Names) -> Option<T>;
    /// A length, a time or the like.
    fn positive(&self, names: Names) -> Option<f64>;
    /// A whole number from 1 to `most`. With `""` it is the element's text.
    fn count(&self, name: &'static str, most: usize) -> Option<usize>;
    /// The frames between two attributes, either of which may be left out.
    fn frames(&self, start: &'static str, stop: &'static str) -> Frames;
    fn any_child(&self, names: Names) -> Option<Tag<'a>>;
    fn all_children(&self, names: Names) -> Vec<Tag<'a>>;
    /// Whether it says `enabled="true"`. If not, the rest of it stays unread.
    fn is_enabled(&self) -> bool;
    fn enabled_child(&self, names: Names) -> Option<Tag<'a>>;
}

impl<'a> Lenient<'a> for Tag<'a> {
    fn spelling(&self, names: &[&'static str]) -> Option<&'static str> {
        self.ignore(names);
        names.iter().copied().find(|name| self.raw(name).is_some_and(|text| !text.eq_ignore_ascii_case("None")))
    }

    fn given<T: Value>(&self, names: Names) -> Option<T> {
        self.get(self.spelling(names)?)
    }

    fn positive(&self, names: Names) -> Option<f64> {
        self.number(self.spelling(names)?, "between 0.000001 and 1000000", |number| (1e-6..=1e6).contains(&number))
    }

    fn count(&self, name: &'static str, most: usize) -> Option<usize> {
        let name = if name.is_empty() { name } else { self.spelling(&[name])? };
        let rule = format!("whole and from 1 to {most}");
        self.number(name, &rule, |number| (1.0..=most as f64).contains(&number) && number.fract() == 0.0)
            .map(|number| number as usize)
    }

    fn frames(&self, start: &'static str, stop: &'static str) -> Frames {
        let [first, last] = [start, stop].map(|name| self.spelling(&[name]).and_then(|name| self.get::<i64>(name)));
        let frames = first.unwrap_or(i64::MIN)..=last.unwrap_or(i64::MAX);
        if frames.is_empty() {
            self.error(
                stop,
                format!("{stop} is {}, which is before {start} ({})", frames.end(), frames.start()),
                "swap them",
            );
        }
        frames
    }

    fn any_child(&self, names: Names) -> Option<Tag<'a>> {
        self.ignore(names);
        names.iter().find_map(|name| self.child(name))
    }

    fn all_children(&self, names: Names) -> Vec<Tag<'a>> {
        names.iter().flat_map(|name| self.children(name)).collect()
    }

    fn is_enabled(&self) -> bool {
        if self.raw("enabled").is_none() {
            self.warn("", format!("<{}> is off, since it has no enabled", self.name()), "add enabled=\"true\"");
        }
        let enabled = self.given(&["enabled"]).unwrap_or(false);
        if !enabled {
            self.skip();
        }
        enabled
    }

    fn enabled_child(&self, names: Names) -> Option<Tag<'a>> {
        self.any_child(names).filter(Tag::is_enabled)
    }
}
