//! A master file: a project with lists of values, and variants.

mod case;
mod edit;
pub(super) mod inputs;
mod paths;
mod read;
mod values;

use std::collections::HashSet;
use std::path::Path;

use jps_input::{Document, Fault, Faults, Place, Value, read_text};

pub(super) use self::case::Case;
use self::edit::Edit;
use self::inputs::{Inputs, digest, edit_descendants, file_slot, value_of, write_value};
use self::values::Values;
use super::Run;

/// File systems take 255 bytes, and a name gets a prefix and suffixes.
const LONGEST_NAME: usize = 200;

/// Combinations are numbered with the variant changing fastest, and the first axis slowest.
#[derive(Debug)]
pub(super) struct Master {
    /// With the first value of each list, and without `<variants>`.
    document: Document,
    pub axes: Vec<Axis>,
    seeds: Values,
    /// Before which axis names have the seed, if they have it.
    seed_place: Option<usize>,
    /// Those of all variants.
    edits: Vec<Edit>,
    pub variants: Vec<Variant>,
    pub inputs: Inputs,
    pub warnings: Faults,
}

/// A setting that is swept.
#[derive(Debug)]
pub(super) struct Axis {
    pub key: String,
    target: Target,
    /// The attribute, or `""` for the text.
    slot: String,
    values: Values,
    /// Whether its values are files that their bare names tell apart.
    has_bare_names: bool,
    place: Place,
}

#[derive(Debug)]
enum Target {
    /// Each element of this name that has the attribute.
    Every(String),
    /// What one of the master's edits picks.
    Edit(usize),
}

#[derive(Debug)]
pub(super) struct Variant {
    pub name: String,
    edits: Vec<Edit>,
}

fn bare_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

impl Axis {
    fn new(key: String, target: Target, slot: String, values: Values, place: Place) -> Self {
        let mut seen = HashSet::new();
        let has_bare_names =
            matches!(&values, Values::Listed(names) if names.iter().all(|name| seen.insert(bare_name(name))));
        Self { key, target, slot, values, has_bare_names, place }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// A value as tables show it.
    pub fn label(&self, index: usize) -> String {
        let value = self.values.get(index);
        if self.has_bare_names { bare_name(&value).into() } else { value }
    }
}

impl Variant {
    /// What it changes, in words.
    pub fn changes(&self) -> String {
        let changes = self.edits.iter().flat_map(|edit| {
            edit.values
                .iter()
                .map(move |(slot, value)| format!("{} = {value}", format!("{} {slot}", edit.target()).trim()))
        });
        changes.reduce(|all, next| format!("{all}; {next}")).unwrap_or("no change".into())
    }
}

impl Master {
    pub fn load(path: &Path, seeds: Option<usize>) -> Result<Self, Faults> {
        let inputs = Inputs::default();
        let document = match &inputs.get(path, true).xml {
            Some((_, document)) => document.clone(),
            None => Document::parse(&read_text(path)?, path)?,
        };
        let master = read::master(document, seeds, inputs)?;
        // This reads every input, and finds each edit that picks nothing.
        let mut stride = master.variant_count();
        let mut settings = vec![0];
        for axis in master.axes.iter().rev() {
            let element = match &axis.target {
                Target::Every(element) => element,
                Target::Edit(edit) => master.edits[*edit].element(),
            };
            if file_slot(element) == Some(&axis.slot) && matches!(axis.values, Values::Listed(_)) {
                settings.extend((1..axis.len()).map(|index| index * stride));
            }
            stride *= axis.len();
        }
        for (setting, variant) in
            settings.iter().flat_map(|setting| (0..master.variant_count()).map(move |v| (setting, v)))
        {
            // With another geometry an edit may pick nothing, and then only those runs fail.
            if let (0, Err(fault)) = (setting, master.case(setting + variant)) {
                return Err(fault.into());
            }
        }
        Ok(master)
    }

    pub fn path(&self) -> &Path {
        self.document.path()
    }

    /// The file as it was written.
    pub fn text(&self) -> String {
        self.inputs.get(self.path(), true).xml.as_ref().map_or(String::new(), |(text, _)| text.clone())
    }

    pub fn title(&self) -> String {
        let stem = || self.path().file_stem().unwrap_or_default().to_string_lossy().into_owned();
        self.document.root.attribute("project").map_or_else(stem, Into::into)
    }

    pub fn variant_count(&self) -> usize {
        self.variants.len().max(1)
    }

    pub fn combinations(&self) -> usize {
        self.axes.iter().map(Axis::len).product::<usize>() * self.variant_count()
    }

    pub fn seed_count(&self) -> usize {
        self.seeds.len()
    }

    pub fn seed(&self, index: usize) -> u64 {
        Value::parse(&self.seeds.get(index)).unwrap_or(0)
    }

    /// The place of a combination's value on each axis.
    pub fn indices(&self, combination: usize) -> Vec<usize> {
        let mut rest = combination / self.variant_count();
        let mut indices = vec![0; self.axes.len()];
        for (index, axis) in indices.iter_mut().zip(&self.axes).rev() {
            (*index, rest) = (rest % axis.len(), rest / axis.len());
        }
        indices
    }

    /// The columns that tell combinations apart.
    pub fn keys(&self) -> Vec<&str> {
        self.axes.iter().map(|axis| &*axis.key).chain((!self.variants.is_empty()).then_some("variant")).collect()
    }

    /// A combination's value for each of [`Self::keys`].
    pub fn labels(&self, combination: usize) -> Vec<String> {
        let variant = self.variants.get(combination % self.variant_count()).map(|variant| variant.name.clone());
        self.axes.iter().zip(self.indices(combination)).map(|(axis, index)| axis.label(index)).chain(variant).collect()
    }

    /// `_KEY_VALUE` for each key, as in makeini's file names. It is the same for no two runs.
    pub fn name_of(&self, Run(combination, seed): Run) -> String {
        let keys = self.keys().into_iter().zip(self.labels(combination));
        let mut parts: Vec<String> = keys.map(|(key, label)| format!("_{key}_{label}")).collect();
        self.seed_place.iter().for_each(|&place| parts.insert(place, format!("_seed_{}", self.seeds.get(seed))));
        let name = parts.concat();
        let plain: String =
            name.chars().map(|c| if c.is_alphanumeric() || "._-+".contains(c) { c } else { '-' }).collect();
        let name = if plain == name && name.len() <= LONGEST_NAME {
            name
        } else {
            format!("{}_{}", &plain[..plain.floor_char_boundary(LONGEST_NAME)], &digest(&name)[..8])
        };
        name.strip_suffix(".xml").map_or(name.clone(), Into::into)
    }

    /// The files of a combination, with the first seed.
    pub fn case(&self, combination: usize) -> Result<Case, Fault> {
        let (mut document, mut edits) = (self.document.clone(), self.edits.clone());
        for (axis, index) in self.axes.iter().zip(self.indices(combination)) {
            let value = axis.values.get(index);
            match &axis.target {
                Target::Every(name) => edit_descendants(&mut document.root, &mut |element| {
                    if element.name == *name && value_of(element, &axis.slot).is_some() {
                        write_value(element, &axis.slot, &value);
                    }
                }),
                Target::Edit(edit) => {
                    let swept = edits[*edit].values.iter_mut().filter(|(slot, _)| *slot == axis.slot);
                    swept.for_each(|(_, own)| own.clone_from(&value));
                }
            }
        }
        edits.extend(self.variants.get(combination % self.variant_count()).iter().flat_map(|own| own.edits.clone()));
        Case::new(document, &edits, &self.inputs)
    }
}
