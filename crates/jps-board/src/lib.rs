//! The drawing board of `jpsgrid gui`. Internal to jps.
//!
//! A [`Board`] is an [`App`](jps_web::App) for the loopback server. The scenario and its run live here, and the page
//! only shows them and sends what the user does. The board writes no file but the one that it was given, and a
//! draft of what is not saved yet.
//!
//! ```no_run
//! let board = jps_board::Board::open("hall.json".as_ref())?;
//! jps_web::Server::bind(0)?.run(board)?;
//! # Ok::<(), jps_input::Faults>(())
//! ```

mod board;
mod draft;
mod edit;
mod file;
mod look;
mod view;

pub use board::Board;
pub use look::Look;
