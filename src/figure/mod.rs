//! What a picture contains, free of any toolkit, and the writers of pictures, data and code.
//!
//! The window and every export paint the same [`Drawing`].

mod animation;
pub mod bus;
pub mod chart;
pub mod code;
mod data;
mod drawing;
pub mod export;
pub mod gamma;
pub mod glass;
pub mod lanes;
mod palette;
pub mod plots;
mod print;
pub mod render;
pub mod scan;
pub mod traces;

pub use drawing::{Anchor, Drawing, Face, Item};
pub use palette::{Palette, Style};
