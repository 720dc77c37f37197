//! What the names of columns and the comments above them mean.

use jps_input::parse_number;

use super::fields;
use crate::Unit;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Id,
    Frame,
    Time,
    X,
    Y,
    Z,
    /// With `EndX` and `EndY`, the end of one of Vadere's footsteps.
    EndTime,
    EndX,
    EndY,
    Direction,
    Active,
    Location,
    A,
    B,
    Angle,
    Colour,
    Speed,
    Vx,
    Vy,
    FinalGoal,
    IntermediateGoal,
    Dx,
    Dy,
    Group,
    Skip,
}

impl Role {
    pub const COUNT: usize = Self::Skip as usize + 1;

    /// What messages say of a cell that cannot be read.
    pub fn unreadable(self, field: &str, expected: &str) -> String {
        const SHOWN: usize = 40;
        let shown: String = field.chars().take(SHOWN).collect();
        format!("{} is \"{shown}\", which is not {expected}", format!("{self:?}").to_lowercase())
    }

    /// Whether it is a field of [`Extra`](crate::Extra).
    pub fn is_extra(self) -> bool {
        (Self::A as usize..=Self::Group as usize).contains(&(self as usize))
    }
}

/// The names of each role, the most telling one first.
const NAMES: [(Role, &str); Role::COUNT - 1] = [
    (Role::Id, "id persid personid pedid pedestrianid agentid trackid person pedestrian ped agent number no nr"),
    (Role::Frame, "frame fr frameid framenumber frameno framenr frames"),
    (Role::Time, "time t simtime simsec timestamp zeit"),
    (Role::X, "x posx xpos positionx xposition coordcentx startx xcoordinate xcoord"),
    (Role::Y, "y posy ypos positiony yposition coordcenty starty ycoordinate ycoord"),
    (Role::Z, "z posz zpos positionz zposition coordcentz zcoordinate zcoord"),
    (Role::EndTime, "endtime"),
    (Role::EndX, "endx"),
    (Role::EndY, "endy"),
    (Role::Direction, "vd"),
    (Role::Active, "active"),
    (Role::Location, "location"),
    (Role::A, "a"),
    (Role::B, "b"),
    (Role::Angle, "angle"),
    (Role::Colour, "color colour"),
    (Role::Speed, "v speed"),
    (Role::Vx, "vx"),
    (Role::Vy, "vy"),
    (Role::FinalGoal, "fg finalgoal"),
    (Role::IntermediateGoal, "cg intermediategoal"),
    (Role::Dx, "dx"),
    (Role::Dy, "dy"),
    (Role::Group, "group"),
];

/// A column's name in lower case and without punctuation, and the unit that it ends in.
#[derive(Clone, Debug)]
pub(super) struct Name {
    pub word: String,
    pub unit: String,
}

impl Name {
    pub fn new(text: &str) -> Self {
        let text = text.to_lowercase();
        // Viswalk puts the table's name first, and Vadere the id of a processor last.
        let text = text.strip_prefix("pedestrian:").unwrap_or(&text).split("-pid").next().unwrap_or("");
        let mut words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let is_unit = |word: &str| word.parse::<Unit>().is_ok() || ["s", "sec", "ms", "px", "pixel"].contains(&word);
        let has_unit = words.len() > 1 && (is_unit(words[words.len() - 1]) || text.ends_with([']', ')']));
        let unit = if has_unit { words.pop().unwrap_or("") } else { "" };
        words.retain(|&word| word != "in");
        Self { word: words.concat(), unit: unit.to_owned() }
    }
}

/// The names in a line, which may be a comment.
pub(super) fn of_columns(line: &str, separator: u8) -> Vec<Name> {
    let names = fields::split_names(line.trim_start_matches(['#', '*', '$', '%', '/', ' ']), separator);
    names[..fields::filled(&names)].iter().map(|name| Name::new(name)).collect()
}

/// The role of each column.
pub(super) fn roles(names: &[Name]) -> Vec<Role> {
    let mut roles = vec![Role::Skip; names.len()];
    for (role, words) in NAMES {
        if let Some(column) = words.split(' ').find_map(|word| names.iter().position(|name| name.word == word)) {
            roles[column] = role;
        }
    }
    // Tools have many words for the first two columns of the classic order, but keep their places.
    let has_when = roles.contains(&Role::Frame) || roles.contains(&Role::Time);
    let has_id = roles.contains(&Role::Id);
    match &mut roles[..] {
        [id @ Role::Skip, _, Role::X, Role::Y, ..] | [_, id @ Role::Skip, Role::X, Role::Y, ..]
            if !has_id && has_when =>
        {
            *id = Role::Id;
        }
        [Role::Id, frame @ Role::Skip, Role::X, Role::Y, ..] if !has_when => *frame = Role::Frame,
        _ => {}
    }
    roles
}

/// The first column that a trajectory needs and `roles` lacks.
pub(super) fn missing(roles: &[Role]) -> Option<&'static str> {
    let lacks = |role| !roles.contains(&role);
    let needs = [
        (lacks(Role::X), "x"),
        (lacks(Role::Y), "y"),
        (lacks(Role::Id), "id"),
        (lacks(Role::Frame) && lacks(Role::Time), "frame or time"),
    ];
    needs.into_iter().find(|need| need.0).map(|need| need.1)
}

/// The value of a comment such as `framerate: 25 fps`, if it starts with one of `keys`.
pub(super) fn setting<'a>(comment: &'a str, keys: &[&str]) -> Option<&'a str> {
    let key = keys.iter().find(|key| comment.get(..key.len()).is_some_and(|start| start.eq_ignore_ascii_case(key)))?;
    let rest = &comment[key.len()..];
    let value = rest.trim_start_matches([':', '=', ' ', '\t', ',', ';', '"']);
    (value.len() < rest.len() && !value.is_empty()).then_some(value)
}

pub(super) fn frame_rate(comment: &str) -> Option<f64> {
    let is_numeric = |c: char| c.is_ascii_digit() || ".,-".contains(c);
    let value = setting(comment, &["framerate", "frame rate", "frame_rate", "frames per second", "fps"]);
    let value = value.map(|value| value.rsplit([':', '=']).next().unwrap_or(value).trim_start());
    let number =
        value.or_else(|| comment.strip_suffix("fps").filter(|rest| rest.trim_end().chars().all(is_numeric)))?;
    parse_number(number.split(|c| !is_numeric(c)).next()?)
}

/// The unit in a comment about the coordinates, such as `X,Y,Z: the agents coordinates (in metres)`.
pub(super) fn length_unit(comment: &str) -> Option<Unit> {
    let comment = comment.to_lowercase();
    let words: Vec<&str> =
        comment.split(|c: char| !c.is_alphanumeric() && c != '/').filter(|w| !w.is_empty()).collect();
    let subjects = ["x", "xyz", "unit", "units", "coordinates", "coordinate", "positions"];
    words.iter().take(2).any(|word| subjects.contains(word)).then_some(())?;
    words.iter().find_map(|word| word.parse().ok())
}
