//! What an import is told.

use super::choices::Choices;
use super::pin_table::PinTable;

/// What the user says beside the file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The pin table of artwork or of a drawing.
    pub table: Option<PinTable>,
    pub choices: Choices,
    /// Of the whole glass, in millimetres.
    pub width: Option<f64>,
}
