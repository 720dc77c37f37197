//! The combinations of a master file: their numbers, names and files.

use std::path::Path;

use jps_input::{Document, Fault, Faults, Value};

use super::axis::{Axis, Target, Variant};
use super::case::Case;
use super::edit::Edit;
use super::inputs::{Inputs, digest, edit_descendants, value_of, write_value};
use super::values::Values;
use crate::sweep::run::Run;

/// File systems take 255 bytes, and a name gets a prefix and suffixes.
const LONGEST_NAME: usize = 200;

/// Combinations are numbered with the variant changing fastest, and the first axis slowest.
#[derive(Debug)]
pub(crate) struct Master {
    /// With the first value of each list, and without `<variants>`.
    pub(super) document: Document,
    pub axes: Vec<Axis>,
    pub(super) seeds: Values,
    /// Before which axis names have the seed, if they have it.
    pub(super) seed_place: Option<usize>,
    /// Those of all variants.
    pub(super) edits: Vec<Edit>,
    pub variants: Vec<Variant>,
    pub inputs: Inputs,
    pub warnings: Faults,
}

impl Master {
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
        let mut document = self.document.clone();
        let mut edits = self.edits.clone();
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
