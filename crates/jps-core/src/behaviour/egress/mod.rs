//! How people get to safety if not simply on foot: by a lift, into a refuge, or once their helpers have come.

mod bank;
mod car;
mod choice;
mod lay_bys;
mod lobby;
mod manoeuvres;
mod plans;
mod refuges;

pub(super) use plans::start;
