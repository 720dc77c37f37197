//! What each layer of a plan is taken for.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use jps_input::Fault;
use serde::{Deserialize, Serialize};

use crate::dxf::{Dxf, Figure, Flat};

/// What the things on a layer are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    /// Walls.
    Wall,
    /// Doors, as lines or as the usual symbol.
    Door,
    /// Lines that divide a room.
    Crossing,
    /// The outline of the walkable area.
    Floor,
    /// Areas that are cut out of the floor.
    Obstacle,
    /// Areas in which people are safe, or doors.
    Exit,
    /// Areas in which people start.
    Start,
    /// Texts that say how many.
    Parameters,
    /// Lines from a start area to an exit.
    Journeys,
    /// Areas to pass on a journey.
    Waypoints,
    /// Stairs, as our export writes them.
    Stair,
    /// The names of rooms, as our export writes them.
    Room,
    /// Dots in areas that are no floor, as our export writes them.
    Outside,
    /// Nothing.
    Ignore,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Role {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, read) = (text.trim().to_lowercase(), |name: &str| serde_json::from_value(name.into()).ok());
        read(&name).or_else(|| read(name.strip_suffix('s')?)).ok_or_else(|| {
            format!("\"{text}\" is no role; use wall, door, crossing, floor, obstacle, exit, start or ignore")
        })
    }
}

impl Role {
    /// Whether it is part of the building.
    pub(super) fn is_built(self) -> bool {
        matches!(self, Self::Wall | Self::Door | Self::Crossing | Self::Floor | Self::Obstacle | Self::Stair)
    }
}

/// A layer with something on it.
#[derive(Clone, Debug, Serialize)]
pub struct Layer {
    pub name: String,
    pub role: Role,
    /// How many entities it has.
    pub count: usize,
    /// Why it is ignored, unless the user says so.
    pub note: &'static str,
}

pub(super) const UNKNOWN: &str = "follows no convention";

/// In lower case, without a prefix or separators.
fn plain(name: &str) -> String {
    let name: String = name.to_lowercase().chars().filter(|c| !" _-".contains(*c)).collect();
    ["jupedsim", "jps"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name).to_owned()
}

/// Whether a layer's name says that it has windows.
fn names_windows(name: &str) -> bool {
    let name = name.to_lowercase();
    ["window", "-wind", "fenster", "glaz", "fenêtre", "fenetre"].iter().any(|word| name.contains(word))
}

fn names_doors(name: &str) -> bool {
    let name = plain(name).replace("indoor", "").replace("outdoor", "");
    ["door", "tuer", "tür", "exit", "transition"].iter().any(|word| name.contains(word))
}

/// Whether a layer has windows and no doors.
pub(super) fn is_window(name: &str) -> bool {
    names_windows(name) && !names_doors(name)
}

fn by_name(name: &str) -> Option<Role> {
    let (plain, is_ours) = (plain(name), name.to_lowercase().starts_with("jps-"));
    Some(match plain.as_str() {
        "walkablearea" => Role::Floor,
        "obstacles" | "obstacle" | "holes" => Role::Obstacle,
        "exits" | "exit" => Role::Exit,
        "distributions" | "distribution" => Role::Start,
        "parameters" => Role::Parameters,
        "journeys" => Role::Journeys,
        "waypoints" => Role::Waypoints,
        "stairs" if is_ours => Role::Stair,
        "rooms" if is_ours => Role::Room,
        "outside" if is_ours => Role::Outside,
        "hlines" | "hline" | "defpoints" => Role::Ignore,
        _ if plain.contains("crossing") => Role::Crossing,
        // Its doors are known by their swings, and its other lines are no exits.
        _ if names_windows(name) => return None,
        _ if names_doors(name) => Role::Door,
        _ => return None,
    })
}

/// The layers by name. `chosen` overrides any guess.
pub(super) fn assign(dxf: &Dxf<'_>, flat: &Flat, chosen: &[(String, Role)]) -> Result<BTreeMap<String, Layer>, Fault> {
    let mut counts = BTreeMap::<&str, usize>::new();
    flat.shapes.iter().for_each(|shape| *counts.entry(&shape.layer).or_default() += 1);
    flat.others.iter().for_each(|((layer, _), count)| *counts.entry(layer).or_default() += count);
    if let Some((name, _)) = chosen.iter().find(|choice| !counts.keys().any(|layer| plain(layer) == plain(&choice.0))) {
        let help = format!("the layers with something on them are {}", jps_input::list(counts.keys()));
        return Err(Fault::error(format!("there is no layer \"{name}\"")).help(help));
    }
    let given = |name: &str| {
        let exact = chosen.iter().rfind(|choice| choice.0 == name);
        let is_layer = |choice: &str| counts.contains_key(choice);
        exact
            .or_else(|| chosen.iter().rfind(|choice| !is_layer(&choice.0) && plain(&choice.0) == plain(name)))
            .map(|choice| choice.1)
    };
    let is_hidden = |name: &str| dxf.hidden.contains(&name.to_lowercase());
    let known = |name: &str| given(name).or(is_hidden(name).then_some(Role::Ignore)).or_else(|| by_name(name));
    let floors: Vec<&str> = counts.keys().copied().filter(|name| known(name) == Some(Role::Floor)).collect();
    let has_floor = flat
        .shapes
        .iter()
        .any(|shape| !matches!(shape.figure, Figure::Text(_)) && floors.contains(&shape.layer.as_str()));
    let layer = |(&name, &count): (&&str, &usize)| {
        let (role, note) = match known(name) {
            Some(role) => (role, if is_hidden(name) && given(name).is_none() { "off or frozen" } else { "" }),
            None if has_floor => (Role::Ignore, UNKNOWN),
            None => (Role::Wall, ""),
        };
        (name.to_owned(), Layer { name: name.into(), role, count, note })
    };
    Ok(counts.iter().map(layer).collect())
}
