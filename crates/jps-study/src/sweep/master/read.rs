//! Finds the lists and the variants in a master file.

use std::collections::HashSet;
use std::path::Path;

use jps_input::{Document, Element, Fault, Faults, Node, Place, Value, read_text, resolve};

use super::axis::{Axis, Target, Variant};
use super::combinations::Master;
use super::edit::Edit;
use super::inputs::{Inputs, descendants, edit_descendants, file_slot, rename_inputs, value_of, write_value};
use super::paths::Finder;
use super::values::{MAX_RUNS, Values, is_expression};

/// Attributes and elements whose text is only a name.
const NAMES: [&str; 8] = ["caption", "project", "location", "path", "hostname", "logfile", "name", "comment"];
const FORMS: &str = "write [1, 2.5, 3], range(a, b, step), arange(a, b, step) or linspace(a, b, n)";

struct Reading<'a> {
    finder: Finder<'a>,
    axes: Vec<Axis>,
    faults: Faults,
}

impl Master {
    pub fn load(path: &Path, seeds: Option<usize>) -> Result<Self, Faults> {
        let inputs = Inputs::default();
        let document = match &inputs.get(path, true).xml {
            Some((_, document)) => document.clone(),
            None => Document::parse(&read_text(path)?, path)?,
        };
        let master = master(document, seeds, inputs)?;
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
}

fn master(mut document: Document, seed_count: Option<usize>, inputs: Inputs) -> Result<Master, Faults> {
    if document.root.name != "JuPedSim" {
        let message = format!("the file starts with <{}>, so it is no project file", document.root.name);
        let help = "name the ini file, which starts with <JuPedSim>";
        return Err(Fault::error(message).at(document.place_of(&document.root)).help(help).into());
    }
    let path = document.path().to_owned();
    let original = document.clone();
    let is_called_master = path.file_name().is_some_and(|name| name.to_string_lossy().starts_with("master"));
    let finder = Finder { master: &path, prefers_inifiles: is_called_master };
    let mut reading = Reading { finder, axes: Vec::new(), faults: Faults::new() };

    document.root.nodes.retain(|node| !matches!(node, Node::Element(child) if child.name == "variants"));
    edit_descendants(&mut document.root, &mut |element| reading.lists_in(element, original.place_of(element)));
    reading.warn_of_overwriting(&document);
    rename_inputs(&mut document.root, &mut |name| reading.file(name));
    let (edits, variants) = reading.variants(&original);
    let (seeds, seed_place) = reading.seeds(&document, seed_count);

    let Reading { axes, mut faults, .. } = reading;
    let mut runs = seeds.len().saturating_mul(variants.len().max(1));
    let mut blamed = (runs > MAX_RUNS).then(|| Place::file(&path));
    for axis in &axes {
        runs = runs.saturating_mul(axis.values.len());
        blamed = blamed.or((runs > MAX_RUNS).then(|| axis.place.clone()));
    }
    if let Some(place) = blamed {
        let message = format!("the study has at least {runs} runs, and the limit is {MAX_RUNS}");
        faults.push(Fault::error(message).at(place).help("sweep fewer values or seeds, or split the study"));
    }
    if faults.has_errors() {
        return Err(faults);
    }
    Ok(Master { document, axes, seeds, seed_place, edits, variants, inputs, warnings: faults })
}

impl Reading<'_> {
    fn file(&mut self, name: &str) -> String {
        let (name, warning) = self.finder.file(name);
        self.faults.extend(warning.filter(|warning| !self.faults.contains(warning)));
        name
    }

    /// The values in an attribute or a text, unless it is plain or cannot be read.
    fn values(&mut self, element: &str, slot: &str, text: &str, place: &Place) -> Option<Values> {
        let is_file = file_slot(element) == Some(slot);
        let is_name = NAMES.contains(&if slot.is_empty() { element } else { slot });
        if is_name || (is_file && resolve(self.finder.master, &self.finder.file(text).0).is_file()) {
            return None;
        }
        let values = match is_expression(text) {
            true => Values::parse(text).map(|values| match values {
                Values::Listed(names) if is_file => Values::Listed(names.iter().map(|name| self.file(name)).collect()),
                values => values,
            }),
            false if is_file && element == "geometry" => self.finder.geometries(text)?,
            false => return None,
        };
        let shown: String = text.chars().take(60).collect();
        let unreadable = |cause| Fault::error(format!("cannot sweep {shown}: {cause}")).at(place.clone()).help(FORMS);
        values.map_err(|cause| self.faults.push(unreadable(cause))).ok()
    }

    /// Makes an axis of each list in the element, and leaves its first value there.
    fn lists_in(&mut self, element: &mut Element, place: Place) {
        let attributes = element.attributes.iter().map(|attribute| attribute.name.clone());
        for slot in attributes.chain([String::new()]).collect::<Vec<_>>() {
            let text = value_of(element, &slot);
            let Some(values) = text.and_then(|text| self.values(&element.name, &slot, text, &place)) else { continue };
            write_value(element, &slot, &values.get(0));
            let key = key(&element.name, &slot);
            self.add(Axis::new(key, Target::Every(element.name.clone()), slot, values, place.clone()));
        }
    }

    fn add(&mut self, axis: Axis) {
        match self.axes.iter().find(|other| other.key == axis.key) {
            Some(first) if first.values != axis.values => {
                let line = first.place.line().unwrap_or(0);
                let message = format!("{} already has the values of line {line}, so these are not used", axis.key);
                let help = "to sweep elements apart, give each a <set> in <variants>";
                self.faults.push(Fault::warning(message).at(axis.place).help(help));
            }
            None if axis.values.len() > 1 => self.axes.push(axis),
            _ => {}
        }
    }

    fn warn_of_overwriting(&mut self, document: &Document) {
        for axis in self.axes.iter().filter(|axis| axis.key.starts_with("group-") || axis.key.starts_with("source-")) {
            let is_overwritten = |element: &&Element| {
                key(&element.name, &axis.slot) == axis.key
                    && value_of(element, &axis.slot).is_some_and(|own| own != axis.values.get(0))
            };
            if let Some(other) = descendants(&document.root).into_iter().find(is_overwritten) {
                let message = format!("the values of {} replace this <{}>'s {} too", axis.key, other.name, axis.slot);
                let help = "to sweep one element, give it a <set> in <variants>";
                self.faults.push(Fault::warning(message).at(document.place_of(other)).help(help));
            }
        }
    }

    /// The edits that hold in all variants, and the variants.
    fn variants(&mut self, document: &Document) -> (Vec<Edit>, Vec<Variant>) {
        let mut edits = Vec::new();
        let mut variants = Vec::new();
        let mut names = HashSet::new();
        for child in document.root.children().filter(|child| child.name == "variants").flat_map(Element::children) {
            if child.name != "variant" {
                edits.extend(self.edit(document, child, Some(edits.len())));
                continue;
            }
            let name = child.attribute("name").unwrap_or_default();
            if name.is_empty() || !names.insert(name) {
                let fault = Fault::error("a variant has no name of its own").at(document.place_of(child));
                self.faults.push(fault.help("give each <variant> another name=\"...\""));
            }
            let edits = child.children().filter_map(|set| self.edit(document, set, None)).collect();
            variants.push(Variant { name: name.into(), edits });
        }
        (edits, variants)
    }

    /// `common` is its place among the edits of all variants, which alone may hold lists.
    fn edit(&mut self, document: &Document, set: &Element, common: Option<usize>) -> Option<Edit> {
        let place = document.place_of(set);
        if set.name != "set" {
            let fault = Fault::error(format!("<{}> does not belong here", set.name)).at(place);
            self.faults.push(fault.help("<variants> holds <variant> and <set>, and <variant> holds <set>"));
            return None;
        }
        let mut edit = Edit::read(set, place).map_err(|fault| self.faults.push(fault)).ok()?;
        let element = edit.element().to_owned();
        let target = edit.target();
        let place = edit.place.clone();
        for (slot, text) in &mut edit.values {
            match (self.values(&element, slot, text, &place), common) {
                (None, _) if file_slot(&element) == Some(slot) => *text = self.file(text),
                (None, _) => {}
                (Some(values), Some(index)) => {
                    *text = values.get(0);
                    self.add(Axis::new(key(&target, slot), Target::Edit(index), slot.clone(), values, place.clone()));
                }
                (Some(_), None) => {
                    let fault = Fault::error("a variant has one value for each setting").at(place.clone());
                    self.faults.push(fault.help("put this <set> directly in <variants>, or write a variant per value"));
                }
            }
        }
        Some(edit)
    }

    /// Takes the seeds out of the axes, and tells where among them they stood if they are swept.
    fn seeds(&mut self, document: &Document, count: Option<usize>) -> (Values, Option<usize>) {
        let index = self.axes.iter().position(|axis| axis.key == "seed");
        let element = descendants(&document.root).into_iter().find(|element| element.name == "seed");
        let place = document.place_of(element.unwrap_or(&document.root));
        let listed = match index {
            Some(index) => self.axes.remove(index).values,
            None => Values::Listed(vec![element.and_then(Element::text).unwrap_or("0").into()]),
        };
        // A progression lies between its ends, and its first step shows whether seeds repeat.
        let sample: Vec<usize> = match listed {
            Values::Listed(_) => (0..listed.len()).collect(),
            _ => (0..listed.len().min(1000)).chain((listed.len() > 1000).then(|| listed.len() - 1)).collect(),
        };
        let seeds: Option<HashSet<u64>> = sample.iter().map(|&index| Value::parse(&listed.get(index))).collect();
        match seeds {
            None => {
                let fault = Fault::error("a seed is not a number of 0 or more").at(place);
                self.faults.push(fault.help("write whole numbers, as in range(1, 21)"));
            }
            Some(seeds) if seeds.len() < sample.len() && count.is_none() => {
                let fault = Fault::error("without their decimals some seeds are equal, and would count one run twice");
                self.faults.push(fault.at(place).help("write whole numbers, as in range(1, 21)"));
            }
            Some(_) => {}
        }
        let Some(count) = count else { return (listed, index) };
        let first = <u64 as Value>::parse(&listed.get(0)).unwrap_or(0).min(u64::MAX - count as u64);
        (Values::Whole { first: first.into(), step: 1, count }, index.or(Some(0)))
    }
}

fn key(element: &str, slot: &str) -> String {
    if slot.is_empty() { element.into() } else { format!("{element}-{slot}") }
}
