//! Colours, in panels and in figures.

use serde::{Deserialize, Serialize};

use crate::base::text::excerpt;

/// Red, green, blue and opacity. Files hold it as `#rrggbb` or `#rrggbbaa`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Colour(pub [u8; 4]);

impl Colour {
    pub const fn rgb(hex: u32) -> Self {
        Self((hex << 8 | 0xFF).to_be_bytes())
    }

    pub fn faded(self, opacity: f64) -> Self {
        let [red, green, blue, alpha] = self.0;
        Self([red, green, blue, (f64::from(alpha) * opacity).round() as u8])
    }

    pub fn mixed(self, other: Self, share: f64) -> Self {
        Self(std::array::from_fn(|index| {
            (f64::from(self.0[index]) * (1.0 - share) + f64::from(other.0[index]) * share).round() as u8
        }))
    }
}

impl TryFrom<String> for Colour {
    type Error = String;
    fn try_from(text: String) -> Result<Self, String> {
        match text.strip_prefix('#').map(|digits| (digits.len(), u32::from_str_radix(digits, 16))) {
            Some((6, Ok(hex))) => Ok(Self::rgb(hex)),
            Some((8, Ok(hex))) => Ok(Self(hex.to_be_bytes())),
            _ => Err(format!("`{}` is not a colour like #20a0ff", excerpt(&text))),
        }
    }
}

impl From<Colour> for String {
    fn from(Colour(bytes): Colour) -> Self {
        let hex = u32::from_be_bytes(bytes);
        if bytes[3] == 0xFF { format!("#{:06x}", hex >> 8) } else { format!("#{hex:08x}") }
    }
}
