//! The modules of the simulator are in layers, and no files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// From the top down. A module may use only those after it. `docs/architecture.md` says what each one does.
const LAYERS: [&str; 20] = [
    "xml",
    "builder",
    "simulation",
    "record",
    "behaviour",
    "progress",
    "population",
    "routing",
    "steering",
    "movement",
    "model",
    "neighbours",
    "scene",
    "crowd",
    "project",
    "periodic",
    "clock",
    "random",
    "simd",
    "setters",
];

/// The path of a module, such as `["routing", "routers"]`.
type Module = Vec<String>;

/// The code of each module, without comments and without the tests at its end.
fn modules(folder: &Path, parent: &Module, found: &mut BTreeMap<Module, String>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let module = if name == "mod" { parent.clone() } else { [parent.clone(), vec![name]].concat() };
        if path.is_dir() {
            modules(&path, &module, found);
        } else if path.extension().is_some_and(|suffix| suffix == "rs") && module != ["lib"] {
            let text = std::fs::read_to_string(&path).unwrap();
            let code =
                text.lines().take_while(|&line| line != "mod tests {").map(|line| line.split("//").next().unwrap());
            found.insert(module, code.collect::<Vec<_>>().join("\n").replace("pub(in crate::", "pub(in "));
        }
    }
}

/// The paths that begin at the start of `text`. `a::{b, c::d}` is two.
fn paths(text: &str) -> Vec<Vec<String>> {
    let text = text.trim_start();
    let Some(inside) = text.strip_prefix('{') else {
        let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        let rests = text[end..].strip_prefix("::").map_or(vec![Vec::new()], paths);
        return rests.into_iter().map(|rest| [vec![text[..end].to_owned()], rest].concat()).collect();
    };
    let mut found = paths(inside);
    let mut depth = 0;
    for (at, character) in inside.char_indices() {
        match character {
            '{' => depth += 1,
            '}' if depth == 0 => break,
            '}' => depth -= 1,
            ',' if depth == 0 && !inside[at + 1..].trim_start().starts_with('}') => {
                found.extend(paths(&inside[at + 1..]))
            }
            _ => {}
        }
    }
    found
}

/// For each module, those that it names, and those that it declares.
fn imports(all: &BTreeMap<Module, String>) -> BTreeMap<&Module, BTreeSet<&Module>> {
    let mut imports = BTreeMap::new();
    for (module, code) in all {
        let mut used: BTreeSet<&Module> = all.keys().filter(|other| other.starts_with(module)).collect();
        for (prefix, base) in [("crate::", &module[..0]), ("super::", &module[..module.len() - 1])] {
            for path in code.match_indices(prefix).flat_map(|(at, _)| paths(&code[at + prefix.len()..])) {
                let path = [base, &path].concat();
                let owner = all.keys().filter(|other| path.starts_with(other)).max_by_key(|other| other.len());
                used.insert(owner.unwrap_or_else(|| panic!("{module:?} takes {path:?} from the crate's front page")));
            }
        }
        used.remove(module);
        imports.insert(module, used);
    }
    imports
}

/// Those that remain when modules that use no remaining one are taken away, again and again.
fn in_or_above_a_circle<'a>(mut imports: BTreeMap<&'a Module, BTreeSet<&'a Module>>) -> Vec<&'a Module> {
    loop {
        let remaining: BTreeSet<&Module> = imports.keys().copied().collect();
        imports.retain(|_, used| !used.is_disjoint(&remaining));
        if imports.len() == remaining.len() {
            return imports.into_keys().collect();
        }
    }
}

fn upward_imports(all: &BTreeMap<Module, String>) -> Vec<String> {
    let layer = |module: &Module| LAYERS.iter().position(|&name| name == module[0]).expect("each module has a layer");
    let mut upward = Vec::new();
    for (module, used) in imports(all) {
        let above = used.into_iter().filter(|other| layer(other) < layer(module));
        upward.extend(above.map(|other| format!("{} uses {}", module.join("::"), other.join("::"))));
    }
    upward
}

fn source() -> BTreeMap<Module, String> {
    let mut found = BTreeMap::new();
    modules(&PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("src"), &Vec::new(), &mut found);
    found
}

#[test]
fn no_module_uses_one_above_it_and_no_files_form_a_circle() {
    let all = source();
    assert_eq!(upward_imports(&all), Vec::<String>::new());
    assert_eq!(in_or_above_a_circle(imports(&all)), Vec::<&Module>::new());
}

#[test]
fn an_upward_import_and_a_circle_would_be_found() {
    let with = |module: [&str; 2], line: &str| {
        let mut all = source();
        all.get_mut(module.map(String::from).as_slice()).unwrap().push_str(line);
        all
    };
    let upward = with(["crowd", "slot"], "use crate::{simd::LANES, scene::{Doors, Scene}};");
    assert_eq!(upward_imports(&upward), ["crowd::slot uses scene"]);
    assert!(!in_or_above_a_circle(imports(&with(["crowd", "slot"], "use super::Crowd;"))).is_empty());
}

#[test]
fn only_the_xml_module_knows_tags() {
    for (module, code) in source().into_iter().filter(|(module, _)| module[0] != "xml") {
        let words: BTreeSet<&str> = code.split(|c: char| !c.is_alphanumeric()).collect();
        assert!(["Tag", "Document", "Element"].iter().all(|word| !words.contains(word)), "{module:?}");
    }
}
