//! The editor of `jpseditor`, and its import and export of CAD plans. Internal to jps.
//!
//! What the user draws is a [`Drawing`]: lines and areas. Rooms, ids and the sides of doors are derived from it. A
//! [`Workspace`] reads a drawing from a geometry and a project, and writes it back into the same documents, so that
//! whatever it does not know stays. [`import`] makes a drawing from DXF or WKT, and the [`Editor`] serves the page.
//!
//! ```no_run
//! use jps_editor::{ImportOptions, Workspace, import};
//!
//! let plan = import(&std::fs::read("office.dxf")?, "office.dxf".as_ref(), &ImportOptions::default())?;
//! Workspace::of(plan.drawing, "office.xml".as_ref(), None)?.save(true)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod drawing;
mod dxf;
mod editor;
mod export;
mod files;
mod import;
mod journal;
mod rooms;
mod run;
mod view;
mod workspace;

pub use drawing::{Drawing, Edit, Item, Key, Kind};
pub use editor::Editor;
pub use import::{Import, ImportOptions, Role, Unit, import, is_plan};
pub use workspace::Workspace;
