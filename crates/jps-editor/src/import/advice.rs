//! What to do about a plan, in the words of the place where it is imported.

use jps_geometry::Segment;

use crate::drawing::show;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Advice {
    CommandLine,
    Page,
}

impl Advice {
    pub(super) fn layer(self, name: &str, role: &str) -> String {
        match self {
            Self::CommandLine => format!("give --layer \"{name}={role}\""),
            Self::Page => format!("set the layer \"{name}\" to {role}"),
        }
    }

    pub(super) fn any_layer(self, role: &str, names: &[&str]) -> String {
        match self {
            Self::CommandLine if names.is_empty() => format!("give --layer NAME={role}"),
            Self::CommandLine => format!("give --layer NAME={role} (the layers are {})", jps_input::list(names)),
            Self::Page => format!("set a layer to {role}"),
        }
    }

    pub(super) fn door(self, line: Option<&Segment>) -> String {
        let numbers = |line: &Segment| [line.start, line.end].map(|end| show(end).replace(['(', ')', ' '], ""));
        match (self, line) {
            (Self::CommandLine, Some(line)) => format!("give --door={}", numbers(line).join(",")),
            (Self::CommandLine, None) => "give --door=X1,Y1,X2,Y2, or draw a door in jpseditor".into(),
            (Self::Page, Some(line)) => {
                format!("import, and draw a door from {} to {}", show(line.start), show(line.end))
            }
            (Self::Page, None) => "import, and draw a door".into(),
        }
    }

    /// Each choice is a unit with the length that it gives.
    pub(super) fn unit(self, choices: &[String]) -> String {
        let (verb, before) = if self == Self::Page { ("choose", "the unit") } else { ("give", "--unit") };
        let choices: Vec<String> = choices.iter().map(|choice| format!("{before} {choice}")).collect();
        if choices.is_empty() {
            format!("{verb} {before}, and leave out any layer with things far away")
        } else {
            format!("{verb} {}", choices.join(" or "))
        }
    }

    pub(super) fn tolerance(self) -> &'static str {
        if self == Self::Page { "close wider gaps" } else { "raise --tolerance" }
    }

    pub(super) fn people(self) -> &'static str {
        if self == Self::Page { "set the number in each group" } else { "give --people N" }
    }
}
