//! The actions that reach the disk.

mod follow;
mod open;
mod save;

pub use open::take_pasted;
