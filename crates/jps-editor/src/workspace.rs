//! A drawing with its files, its history and its rooms.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jps_input::{Fault, Faults, OutputFile};

use crate::check::{self, Checker};
use crate::drawing::{Drawing, Edit, Item, Key, Kind};
use crate::files::{Base, Paths, Texts};
use crate::journal::{Journal, Snapshot, Versions};
use crate::rooms::Layout;

const MAX_HISTORY: usize = 1000;

/// What is being edited.
pub struct Workspace {
    pub(crate) base: Arc<Base>,
    pub(crate) drawing: Arc<Drawing>,
    pub(crate) layout: Arc<Layout>,
    /// Of the quick checks, and of the journal.
    pub(crate) faults: Faults,
    pub(crate) is_saved: bool,
    /// The edits that undo, and those that redo.
    pub(crate) history: [Vec<Edit>; 2],
    /// No item has had this key or a higher one.
    pub(crate) next_key: Key,
    /// The files as they were last read or written.
    seen: Texts,
    checker: Checker,
    journal: Option<Journal>,
}

fn listed(paths: &Paths) -> [&PathBuf; 4] {
    [&paths.geometry, &paths.project, &paths.routing, &paths.report]
}

fn texts_of(paths: &Paths, versions: Versions) -> Texts {
    listed(paths).into_iter().zip(versions).filter_map(|(path, text)| Some((path.clone(), text?))).collect()
}

impl Workspace {
    fn new(base: Base, drawing: Option<Drawing>, seen: Texts) -> Result<Self, Fault> {
        let (is_saved, drawing) = (drawing.is_none(), drawing.unwrap_or_else(|| base.drawing.clone()));
        let (layout, mut checker) = (base.layout(&drawing)?, Checker::default());
        Ok(Self {
            faults: checker.check(&drawing, &layout),
            next_key: drawing.next_key().max(base.drawing.next_key()),
            base: Arc::new(base),
            drawing: Arc::new(drawing),
            layout: Arc::new(layout),
            is_saved,
            history: Default::default(),
            seen,
            checker,
            journal: None,
        })
    }

    /// Opens a geometry or a project, which need not exist yet, as it is on disk.
    pub fn open(file: &Path) -> Result<Self, Fault> {
        let paths = Paths::find(file)?;
        let texts = paths.read()?;
        Self::new(Base::new(paths, texts.clone())?, None, texts)
    }

    /// The same, but with the unsaved work of an earlier start. From now on each edit is recorded beside the file.
    pub(crate) fn resume(file: &Path) -> Result<Self, Fault> {
        let journal = Journal::new(file);
        let workspace = match journal.recover()? {
            Some(Snapshot { opened, seen, drawing }) => {
                let paths = Paths::find(file)?;
                let (opened, seen) = (texts_of(&paths, opened), texts_of(&paths, seen));
                Self::new(Base::new(paths, opened)?, Some(drawing), seen)?
            }
            None => Self::open(file)?,
        };
        Ok(Self { journal: Some(journal), ..workspace })
    }

    /// Gives up the unsaved work.
    pub(crate) fn discard(&mut self, file: &Path) -> Result<(), Fault> {
        *self = Self { journal: Some(Journal::new(file)), ..Self::open(file)? };
        self.journal.iter_mut().for_each(Journal::clear);
        Ok(())
    }

    /// A drawing that is to become new files. Without a project, it leaves out people and goals.
    pub fn of(mut drawing: Drawing, geometry: &Path, project: Option<&Path>) -> Result<Self, Fault> {
        drawing.0.retain(|_, item| item.kind.is_built() || project.is_some());
        let base = Base::new(Paths::new(geometry, project), Texts::new())?;
        let mut whole = base.drawing.clone();
        whole.extend(drawing.into_values());
        Self::new(base, Some(whole), Texts::new())
    }

    /// The edit that puts another drawing in place of this one. Settings and the picture stay.
    pub(crate) fn replacement(&self, other: Drawing) -> Edit {
        let old = self.drawing.items().filter(|(_, item)| !matches!(item.kind, Kind::Settings | Kind::Picture));
        old.map(|(key, _)| (key, None)).chain((self.next_key..).zip(other.into_values().map(Some))).collect()
    }

    /// What is drawn.
    pub fn drawing(&self) -> &Drawing {
        &self.drawing
    }

    /// What the quick checks have found.
    pub fn faults(&self) -> impl Iterator<Item = &Fault> {
        self.faults.iter().chain(self.layout.faults.iter().map(|fault| &fault.0))
    }

    /// Makes an edit that adds items.
    pub fn add(&mut self, items: impl IntoIterator<Item = Item>) -> Result<(), Fault> {
        self.edit((self.next_key..).zip(items.into_iter().map(Some)).collect())
    }

    /// Makes a new edit. After a fault nothing has changed.
    pub fn edit(&mut self, edit: Edit) -> Result<(), Fault> {
        edit.iter().filter_map(|change| change.1.as_ref()).try_for_each(|item| item.check())?;
        let undo = self.apply(edit)?;
        let [undos, redos] = &mut self.history;
        undos.drain(..undos.len().saturating_sub(MAX_HISTORY));
        undos.push(undo);
        redos.clear();
        Ok(())
    }

    /// Undoes or redoes, and returns what that has changed.
    pub(crate) fn step(&mut self, is_forward: bool) -> Result<Edit, Fault> {
        let Some(edit) = self.history[usize::from(is_forward)].pop() else { return Ok(Edit::new()) };
        let back = self.apply(edit.clone())?;
        self.history[usize::from(!is_forward)].push(back);
        Ok(edit)
    }

    fn apply(&mut self, edit: Edit) -> Result<Edit, Fault> {
        let drawing = Arc::make_mut(&mut self.drawing);
        let undo = drawing.apply(edit.clone());
        match self.base.layout(drawing) {
            Ok(layout) => self.layout = Arc::new(layout),
            Err(fault) => {
                drawing.apply(undo);
                return Err(fault);
            }
        }
        (self.is_saved, self.next_key) = (false, self.next_key.max(drawing.next_key()));
        self.faults = self.checker.check(drawing, &self.layout);
        let versions = |texts: &Texts| listed(&self.base.paths).map(|path| texts.get(path).cloned());
        let snapshot =
            || Snapshot { opened: versions(&self.base.texts), seen: versions(&self.seen), drawing: drawing.clone() };
        if let Some(Err(fault)) = self.journal.as_mut().map(|journal| journal.record(&edit, snapshot)) {
            self.faults.push(Fault::warning(format!("unsaved work would not outlive a crash: {}", fault.message())));
        }
        Ok(undo)
    }

    /// What `jpscore check` would say of the files that [`Workspace::save`] writes.
    pub fn check(&self) -> Faults {
        check::everything(&self.base, &self.drawing, &self.layout).into_iter().collect()
    }

    /// Why the geometry, as it was opened, is no use to a simulation.
    pub fn faults_of_file(&self) -> Option<Faults> {
        let empty = || Fault::error("the geometry has no subroom").help("close a room in jpseditor").into();
        Some(self.base.faults.clone()).filter(Faults::has_errors).or_else(|| self.layout.pieces.is_empty().then(empty))
    }

    /// Writes the files that have changed, all or none. Unless `is_confirmed`, it writes none if another program has
    /// changed one, and returns the names of those.
    pub fn save(&mut self, is_confirmed: bool) -> Result<Vec<PathBuf>, Fault> {
        let mut texts = self.base.write(&self.drawing, &self.layout);
        let on_disk = |path: &Path| jps_input::read_text(path).ok();
        texts.retain(|(path, text)| self.seen.get(path) != Some(text) || !path.exists());
        let is_foreign = |path: &&PathBuf| {
            path.exists() && (!self.seen.contains_key(*path) || on_disk(path).as_ref() != self.seen.get(*path))
        };
        let foreign: Vec<PathBuf> = texts.iter().map(|text| &text.0).filter(is_foreign).cloned().collect();
        if !foreign.is_empty() && !is_confirmed {
            return Ok(foreign);
        }
        let write = |(path, text): &(PathBuf, String)| {
            let mut file = OutputFile::create(path)?;
            file.write_all(text.as_bytes()).and_then(|()| file.flush()).map_err(|cause| file.fault(cause))?;
            Ok(file)
        };
        for (file, (path, text)) in texts.iter().map(write).collect::<Result<Vec<_>, Fault>>()?.into_iter().zip(texts) {
            file.finish()?;
            self.seen.insert(path, text);
        }
        self.is_saved = true;
        self.journal.iter_mut().for_each(Journal::clear);
        Ok(Vec::new())
    }
}
