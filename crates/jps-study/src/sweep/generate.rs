//! A project file per run, as makeini writes them.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use jps_input::{Element, Fault, OutputFile, Place, relative_to, resolve};

use super::master::Case;
use super::master::inputs::{digest, named_in, rename_inputs};
use super::run::Run;
use super::study::Study;

const MAX_FILES: usize = 1_000_000;

impl Study {
    /// Writes the files, and gives their folder. `progress` hears how many are done, and stops the work by breaking.
    pub fn generate(&self, mut progress: impl FnMut(usize) -> ControlFlow<()>) -> Result<PathBuf, Fault> {
        if self.runs() > MAX_FILES {
            let message = format!("the study has {} runs, and the limit is {MAX_FILES} project files", self.runs());
            return Err(Fault::error(message)
                .at(Place::file(self.master.path()))
                .help("run it without --generate-only"));
        }
        let master = &self.master;
        let folder = self.folder.join("inifiles");
        let inputs = master.inputs.hashes(master.path());
        for combination in 0..master.combinations() {
            let case = master.case(combination)?;
            let mut document = case.document.clone();
            relocate(
                &case,
                &mut document.root,
                master.path(),
                &folder.join("ini.xml"),
                &self.folder.join("inputs"),
                0,
            )?;
            for seed in 0..master.seed_count() {
                let name = master.name_of(Run(combination, seed));
                let path = folder.join(format!("ini{name}.xml"));
                if inputs.contains_key(&relative_to(master.path(), &path)) {
                    let message = format!("{} would be written over: it is an input", path.display());
                    return Err(Fault::error(message).help("name another --output-dir"));
                }
                setting(&mut document.root, "seed", true).into_iter().for_each(|own| own.set_text(master.seed(seed)));
                if let Some(trajectories) = setting(&mut document.root, "trajectories", false) {
                    trajectories.child_or_new("file").set("location", format!("../trajectories/traj{name}.xml"));
                }
                OutputFile::save(&path, document.to_xml())?;
                if progress(combination * master.seed_count() + seed + 1).is_break() {
                    return Ok(folder);
                }
            }
        }
        Ok(folder)
    }
}

/// An element that stands in `<header>` or in the root.
fn setting<'a>(root: &'a mut Element, name: &str, is_added: bool) -> Option<&'a mut Element> {
    let is_in_header =
        root.child("header").is_some_and(|header| header.child(name).is_some() || root.child(name).is_none());
    let parent = if is_in_header { root.child_or_new("header") } else { root };
    (is_added || parent.child(name).is_some()).then(|| parent.child_or_new(name))
}

/// Makes the paths in `root`, which start at the file `from`, start at `to`. A named file that a variant has changed
/// is written to `copies`, and so is one whose own paths would no longer hold.
fn relocate(case: &Case, root: &mut Element, from: &Path, to: &Path, copies: &Path, depth: usize) -> Result<(), Fault> {
    let new_path = |path: PathBuf| {
        let Some((file, document)) = case.named.get(&path).and_then(|file| Some((file, file.document()?))) else {
            return Ok(path);
        };
        let base = file.base(case.document.path());
        let mut names = named_in(&document.root).map(|(name, _)| case.named.get(&resolve(base, name)));
        let has_stale_paths = names.any(|own| base != path || own.is_some_and(|own| own.edited.is_some()));
        if depth > 1 || (file.edited.is_none() && !has_stale_paths) {
            return Ok(path);
        }
        let (mut copy, beside) = (document.clone(), copies.join("copy.xml"));
        relocate(case, &mut copy.root, base, if base == path { &beside } else { to }, copies, depth + 1)?;
        let text = copy.to_xml();
        let name = format!("{}_{}.xml", path.file_stem().unwrap_or_default().to_string_lossy(), digest(&text));
        let target = copies.join(name);
        OutputFile::save(&target, text).map(|()| target)
    };
    let mut outcome = Ok(());
    rename_inputs(root, &mut |name| match new_path(resolve(from, name)) {
        Ok(path) => relative_to(to, &path),
        Err(fault) => {
            outcome = Err(fault);
            name.into()
        }
    });
    outcome
}
