//! The loopback server and the page parts that the browser programs share. Internal to jps.
//!
//! A program is an [`App`]: a page of embedded [`Asset`]s, and named calls that the page makes to Rust. The [`Server`]
//! answers only the page that it served itself. It has no way to reach the disk, so a program reads and writes only the
//! files that its own calls do.
//!
//! ```no_run
//! use jps_input::Fault;
//! use jps_web::{App, Asset, Call, Reply, Server};
//!
//! struct Doubler;
//!
//! impl App for Doubler {
//!     const ASSETS: &[Asset] = &[("index.html", b"<script type='module' src='main.js'></script>")];
//!
//!     // In main.js: import { call } from "/web/api.js"; await call("double", 21);
//!     fn call(&self, call: &Call) -> Result<Reply, Fault> {
//!         match call.name() {
//!             "double" => Reply::json(&(call.json::<f64>()? * 2.0)),
//!             _ => Err(call.unknown()),
//!         }
//!     }
//! }
//!
//! let server = Server::bind(0)?;
//! println!("{}", server.url());
//! server.run(Doubler)?;
//! # Ok::<(), Fault>(())
//! ```
//!
//! Every page can load these from `/web/`. Inline scripts and styles are refused by the content security policy.
//!
//! | File | Holds |
//! |---|---|
//! | `look.css`, `icon.svg` | The layout (`header`, `aside`, `main`, `footer`) and the look of controls |
//! | `api.js` | `call` and `callForBytes` |
//! | `dom.js` | Elements made from text, notices, numbers in fields, downloads, dropped files, keys |
//! | `plan.js` | `Plan`, a canvas with pan and zoom |
//! | `playback.js` | `Playback`, the bar with play, step, pace and scrubber |
//! | `chart.js`, `colour.js` | Small charts; viridis and its legend |

mod app;
mod guard;
mod server;

pub use app::{App, Asset, Call, Reply};
pub use server::Server;
