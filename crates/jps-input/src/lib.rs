//! Text and XML as people save them, and errors that point at file and line. Internal to jps.
//!
//! [`Files`] finds a file on disk or in memory and decodes it. A [`Document`] keeps all of an XML file and can be
//! edited. A [`Reader`] hands out its elements as [`Tag`]s, which parse values and collect every [`Fault`].
//! An [`OutputFile`] replaces an earlier result only once it is whole.
//!
//! ```
//! use jps_input::{Document, Reader};
//!
//! let document = Document::parse("<door width='1,2' widht='3'/>", "plan.xml")?;
//! let reader = Reader::new();
//! assert_eq!(reader.root(&document).get::<f64>("width"), Some(1.2));
//! assert!(reader.into_faults().to_string().contains("did you mean width?"));
//! # Ok::<(), jps_input::Fault>(())
//! ```

mod document;
mod escape;
mod fault;
mod files;
mod marks;
mod output;
mod parse;
mod partial;
mod tag;
mod text;
mod value;

pub use document::{Attribute, Document, Element, Node};
pub use escape::{csv_field, xml_text};
pub use fault::{Fault, Faults, Place, Severity};
pub use files::{Files, MAX_FILE_BYTES, relative_to, resolve};
pub use marks::{decimal_mark, thousands_mark, two_readings};
pub use output::OutputFile;
pub use partial::PartialFile;
pub use tag::{Reader, Tag, list, nearest_name};
pub use text::{decode, is_utf16, read_text};
pub use value::{Value, parse_number};
