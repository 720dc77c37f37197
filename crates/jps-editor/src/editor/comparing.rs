//! The calls about variants and their runs.

use std::path::Path;

use jps_input::Fault;
use serde_json::{Value, json};

use super::{State, notes_on};
use crate::variants::{Batch, Comparison, Job};
use crate::{Workspace, check};

fn job(variant: &str, workspace: &Workspace) -> Result<Job, Fault> {
    let Workspace { base, drawing, layout, .. } = workspace;
    let project =
        check::project(base, drawing, layout).map_err(|faults| check::refusal(faults, base, drawing, layout))?;
    let doors = workspace.doors().filter(|door| !door.is_crossing).map(|door| (door.id, door)).collect();
    let warnings = workspace.faults().map(|fault| fault.message().into()).collect();
    Ok(Job { variant: variant.into(), fingerprint: workspace.fingerprint(), project, doors, warnings })
}

impl State {
    fn comparison(&self) -> Result<(Comparison, usize), Fault> {
        let list = Comparison::of(&self.file, &self.workspace)?;
        let stranger =
            || Fault::error("the list of runs beside this file is of another design").help("rename that list");
        let open = list.place_of(&self.file, &self.workspace).ok_or_else(stranger)?;
        Ok((list, open))
    }

    /// Does something with a variant as it is now, with its unsaved work.
    fn with_variant<T>(
        &self,
        list: &Comparison,
        place: usize,
        act: impl Fn(&Workspace) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if list.place_of(&self.file, &self.workspace) == Some(place) {
            return act(&self.workspace);
        }
        act(&resume(&list.file(&list.variants[place]))?)
    }

    pub(super) fn variants(&self) -> Result<Value, Fault> {
        let (list, open) = self.comparison()?;
        Ok(json!({"names": list.variants.iter().map(|variant| &variant.name).collect::<Vec<_>>(), "open": open}))
    }

    pub(super) fn add_variant(&mut self, name: &str) -> Result<(), Fault> {
        let file = self.comparison()?.0.add_variant(name, &self.workspace)?;
        self.switch_to(&file)
    }

    pub(super) fn open_variant(&mut self, place: usize) -> Result<(), Fault> {
        let (list, _) = self.comparison()?;
        let variant =
            list.variants.get(place).ok_or_else(|| Fault::error("there is no such variant").help("reload the page"))?;
        self.switch_to(&list.file(variant))
    }

    /// The unsaved work of the one that is left stays in its journal.
    fn switch_to(&mut self, file: &Path) -> Result<(), Fault> {
        let workspace = resume(file)?;
        self.openings += 1;
        self.told.forget();
        self.notes = notes_on(&workspace);
        (self.file, self.workspace, self.run) = (file.to_owned(), workspace, None);
        Ok(())
    }

    /// All runs, the fingerprint that each variant has now, and which have unsaved work.
    pub(super) fn runs(&self) -> Result<Value, Fault> {
        let (list, _) = self.comparison()?;
        let (mut fingerprints, mut unsaved) = (Vec::new(), Vec::new());
        for (place, variant) in list.variants.iter().enumerate() {
            let now = self.with_variant(&list, place, |own| Ok((own.fingerprint(), own.is_saved))).ok();
            unsaved.extend(now.as_ref().is_some_and(|own| !own.1).then_some(&variant.name));
            fingerprints.push((&variant.name, now.map(|own| own.0)));
        }
        Ok(json!({"runs": list.runs, "fingerprints": fingerprints, "unsaved": unsaved}))
    }

    pub(super) fn run_seeds(&mut self, (seeds, is_for_all): (u64, bool)) -> Result<(), Fault> {
        if self.batch.as_ref().is_some_and(|batch| !batch.status().is_over) {
            return Err(Fault::error("seeds are being run already").help("wait for them, or stop them"));
        }
        let (list, open) = self.comparison()?;
        let mut jobs = Vec::new();
        for (place, variant) in list.variants.iter().enumerate().filter(|own| is_for_all || own.0 == open) {
            let named = |fault: Fault| {
                Fault::error(format!("{}: {}", variant.name, fault.message())).help(fault.remedy().unwrap_or(""))
            };
            jobs.push(self.with_variant(&list, place, |own| job(&variant.name, own)).map_err(named)?);
        }
        self.batch = Some(Batch::start(jobs, seeds, list)?);
        Ok(())
    }

    pub(super) fn forget_run(&self, number: u64) -> Result<(), Fault> {
        let (mut list, _) = self.comparison()?;
        list.runs.retain(|run| run.number != number);
        list.save()
    }
}

/// A variant whose files are gone must not pass for an empty drawing.
fn resume(file: &Path) -> Result<Workspace, Fault> {
    let workspace = Workspace::resume(file)?;
    if workspace.is_saved && !file.exists() {
        return Err(Fault::error(format!("{} is gone", file.display())).help("put it back beside the other variants"));
    }
    Ok(workspace)
}
