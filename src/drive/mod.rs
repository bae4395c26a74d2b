//! From duty, bias and inversion to pin volts, RMS and DC.

mod outputs;
mod recording;
mod scheme;

#[cfg(test)]
pub use outputs::Measure;
pub use outputs::{Com, Crossing, Outputs, Pin, PinDrive, PinId, Role, ScanClock, Seg, Trace};
pub use recording::{Epoch, Piece, Recording};
pub use scheme::{Bias, Inversion, Scheme};

/// The DC that glass makers allow across a pixel.
pub const DC_LIMIT: crate::base::units::Volts = crate::base::units::Volts(0.05);

#[cfg(test)]
mod tests;
