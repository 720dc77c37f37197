//! What a storey is: a floor, with the flights, landings and seat tiers that rise from it.
//!
//! Level subrooms within 0.5 m in height form a *level*, together with the slopes that rise from them. Going up, a
//! level starts a new storey if one could stand under it, unless it is only landings or a tier. Even those start one
//! where the building repeats itself, as in a stairwell that is drawn without its offices. A level that the user has
//! named always counts as a floor.

use std::collections::{HashMap, HashSet};

use jps_input::{Fault, Faults, Place, list};

use crate::index::BoxIndex;
use crate::segment::Bounds;
use crate::subroom::{Subroom, SubroomIndex};

/// Of a level, in metres.
const HEIGHT_RANGE: f64 = 0.5;
/// A floor that rises less than this, in metres, is level.
const LEVEL: f64 = 0.01;
/// No storey is lower than 2 m, less the rounding of typed heights.
const LOWEST_STOREY: f64 = 1.99;
/// In m².
const LARGEST_LANDING: f64 = 50.0;
/// From one level of seat tiers to the next, in metres.
const HIGHEST_TIER: f64 = 1.05;
/// A tier is at most so many times as large as the level below.
const TIER_GROWTH: f64 = 3.0;
/// What is repeated is at most so many times as large as its copy. A lobby under a half landing is larger.
const ALIKE: f64 = 1.5;

/// Subrooms that are drawn in one plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Storey {
    /// The height of its lowest level floor.
    pub height: f64,
    /// Its subrooms, in the file's order.
    pub subrooms: Vec<SubroomIndex>,
    /// Its name, such as "First floor", if it was given one.
    pub caption: Option<String>,
}

/// The name of the storey that has a floor at this height.
#[derive(Clone, Debug)]
pub(crate) struct StoreyName {
    pub height: f64,
    pub caption: String,
    /// Where a file gives it.
    pub place: Option<Place>,
}

impl Storey {
    /// For results: "storey 1", or with a caption "storey 1 (First floor)".
    #[doc(hidden)]
    pub fn label(&self, number: usize) -> String {
        match &self.caption {
            Some(caption) => format!("storey {number} ({caption})"),
            None => format!("storey {number}"),
        }
    }

    /// The levels, from the lowest up. Files of the first release count each as a storey.
    #[doc(hidden)]
    pub fn levels_of(subrooms: &[Subroom]) -> Vec<Self> {
        let mut heights: Vec<f64> =
            subrooms.iter().filter(|subroom| is_level(subroom)).map(|subroom| subroom.heights().0).collect();
        if heights.is_empty() {
            heights.extend(subrooms.iter().map(|subroom| subroom.heights().0).reduce(f64::min));
        }
        heights.sort_by(f64::total_cmp);
        heights.dedup_by(|height, base| *height - *base <= HEIGHT_RANGE);
        let mut levels: Vec<Self> =
            heights.iter().map(|&height| Self { height, subrooms: Vec::new(), caption: None }).collect();
        for (index, subroom) in (0..).zip(subrooms) {
            let (low, high) = subroom.heights();
            // Planes are typed with few digits, so a slope's foot may lie a little under its level.
            let foot = low + if is_level(subroom) { 0.0 } else { ((high - low) / 2.0).min(HEIGHT_RANGE / 2.0) };
            let level = heights.partition_point(|&height| height <= foot).saturating_sub(1);
            levels[level].subrooms.push(SubroomIndex(index));
        }
        levels
    }
}

fn is_level(subroom: &Subroom) -> bool {
    let (low, high) = subroom.heights();
    high - low < LEVEL
}

/// Sorts the subrooms into storeys, and tells each its own.
pub(crate) fn assign(subrooms: &mut [Subroom], names: Vec<StoreyName>, faults: &mut Faults) -> Vec<Storey> {
    let mut levels = Storey::levels_of(subrooms);
    for name in names {
        if let Err(warning) = give_name(&mut levels, name.height, name.caption) {
            faults.push(name.place.into_iter().fold(warning, Fault::at));
        }
    }
    let mut storeys = if levels.len() > 1 { Plan::new(subrooms).join_levels(levels) } else { levels };
    for (number, storey) in storeys.iter_mut().enumerate() {
        storey.subrooms.sort_unstable();
        for index in &storey.subrooms {
            subrooms[index.0 as usize].storey = number;
        }
    }
    storeys
}

fn give_name(levels: &mut [Storey], height: f64, caption: String) -> Result<(), Fault> {
    // A level takes in the floors just above it, so the one below comes first.
    let above = levels.partition_point(|level| level.height <= height + LEVEL);
    let is_near = |&level: &usize| levels.get(level).is_some_and(|own| (own.height - height).abs() <= HEIGHT_RANGE);
    let Some(level) = [above.saturating_sub(1), above].into_iter().find(is_near) else {
        let heights = list(levels.iter().map(|level| format!("{:.2}", level.height)));
        return Err(Fault::warning(format!("there is no floor at {height} m, so no storey is called \"{caption}\""))
            .help(format!("give the height of a level floor: {heights}")));
    };
    if let Some(first) = &levels[level].caption {
        return Err(Fault::warning(format!(
            "the storey at {height} m is called \"{first}\", and so not \"{caption}\""
        ))
        .help("give each storey one name"));
    }
    levels[level].caption = Some(caption);
    Ok(())
}

/// The height of a level, and the area of its level subrooms.
#[derive(Clone, Copy, Default)]
struct Extent {
    height: f64,
    area: f64,
}

/// The subrooms, by their places in the list, and how they lie to each other.
struct Plan<'a> {
    subrooms: &'a [Subroom],
    /// Those to which a door leads.
    neighbours: Vec<Vec<usize>>,
    boxes: BoxIndex,
}

impl<'a> Plan<'a> {
    fn new(subrooms: &'a [Subroom]) -> Self {
        let mut neighbours = vec![Vec::new(); subrooms.len()];
        let mut first_sides = HashMap::new();
        for (index, subroom) in subrooms.iter().enumerate() {
            for (door, _) in subroom.doors() {
                if let Some(other) = first_sides.insert(door, index) {
                    neighbours[index].push(other);
                    neighbours[other].push(index);
                }
            }
        }
        Self { subrooms, neighbours, boxes: BoxIndex::new(subrooms.iter().map(Subroom::bounds)) }
    }

    fn join_levels(&self, levels: Vec<Storey>) -> Vec<Storey> {
        let mut storeys: Vec<Storey> = Vec::new();
        // The height at which the last storey starts, its largest level, and the last level.
        let mut base = 0.0;
        let mut main = Extent::default();
        let mut below = Extent::default();
        for level in levels {
            let all = level.subrooms.iter().map(|index| index.0 as usize);
            let floors: Vec<usize> = all.filter(|&index| is_level(&self.subrooms[index])).collect();
            let own = Extent { height: level.height, area: self.area_of(&floors) };
            let is_named = level.caption.is_some();
            let is_tier = own.height - below.height <= HIGHEST_TIER && own.area <= TIER_GROWTH * below.area;
            let is_minor = || !is_named && (is_tier || self.are_landings(&floors));
            // The steps of a stand may well pass over a stair that leads into it.
            let parts = level.subrooms.iter().map(|index| &self.subrooms[index.0 as usize]);
            let mut parts = parts.filter(|part| is_level(part) || !is_tier);
            let is_high = own.height - main.height >= LOWEST_STOREY;
            let is_floor =
                storeys.is_empty() || (is_high && (!is_minor() || parts.any(|part| self.repeats(part, base))));
            let is_main = is_floor || (own.area > main.area && !is_tier);
            // A name sets a low mezzanine apart too, but that of a hall also holds for its pit.
            let joins = |last: &&mut Storey| !is_floor && (!is_named || (is_main && last.caption.is_none()));
            match storeys.last_mut().filter(joins) {
                Some(last) => {
                    last.subrooms.extend(level.subrooms);
                    last.caption = last.caption.take().or(level.caption);
                }
                None => storeys.push(level),
            }
            if is_floor {
                base = own.height;
            }
            if is_main {
                main = own;
            }
            below = own;
        }
        storeys
    }

    fn area_of(&self, subrooms: &[usize]) -> f64 {
        subrooms.iter().map(|&index| self.subrooms[index].area()).sum()
    }

    /// Whether each connected piece of these floors is small, and has a way up and a way down.
    fn are_landings(&self, floors: &[usize]) -> bool {
        let mut unseen: HashSet<usize> = floors.iter().copied().collect();
        floors.iter().all(|&first| {
            if !unseen.remove(&first) {
                return true;
            }
            let mut piece = vec![first];
            let mut next = 0;
            while let Some(&floor) = piece.get(next) {
                next += 1;
                piece.extend(self.neighbours[floor].iter().filter(|other| unseen.remove(other)));
            }
            let height = self.subrooms[first].heights().0;
            let beyond = || piece.iter().flat_map(|&floor| &self.neighbours[floor]).map(|&other| &self.subrooms[other]);
            self.area_of(&piece) <= LARGEST_LANDING
                && beyond().any(|other| other.heights().0 < height - HEIGHT_RANGE / 2.0)
                && beyond().any(|other| other.heights().1 > height + HEIGHT_RANGE / 2.0)
        })
    }

    /// Whether a floor or a flight lies a storey above one like it, in the storey that starts at the height `base`.
    fn repeats(&self, part: &Subroom, base: f64) -> bool {
        let middle = part.outline().centroid();
        let mut found = false;
        self.boxes.within(&Bounds::at(middle), |index| {
            let under = &self.subrooms[index];
            found |= under.heights().0 >= base - HEIGHT_RANGE / 2.0
                && part.plane.height(middle) - under.plane.height(middle) >= LOWEST_STOREY
                && is_level(under) == is_level(part)
                && under.area() <= ALIKE * part.area()
                && under.contains(middle);
        });
        found
    }
}
