//! A generic normally-white TFT panel behind a source driver's resistor strings. It is no particular product.

use crate::base::units::Volts;
use crate::chips::{Board, Dac, InputId, REFERENCES};

/// The grey code of OUT0 to OUT5, and of their partners OUT11 to OUT6.
pub const TAPS: [u8; REFERENCES / 2] = [0, 8, 16, 32, 48, 63];
pub const WHITE: u8 = 63;

const HALF_LIGHT_VOLTS: f64 = 2.0;
const STEEPNESS: f64 = 8.0;
/// The drive that a fit gives black and white: past these the cell hardly changes.
const FIT_DRIVE: [f64; 2] = [5.0, 1.0];

fn transmission(drive: f64) -> f64 {
    1.0 / (1.0 + (drive.abs() / HALF_LIGHT_VOLTS).powf(STEEPNESS))
}

/// The light that each grey code lets through, from 0 to 1. With no references the cell is undriven, and white.
pub fn grey_curve(references: Option<[Volts; REFERENCES]>) -> [f64; WHITE as usize + 1] {
    let drive = |tap: usize| references.map_or(0.0, |levels| (levels[tap] - levels[REFERENCES - 1 - tap]).0 / 2.0);
    std::array::from_fn(|code| {
        let tap = TAPS[1..].iter().position(|&next| code <= usize::from(next)).unwrap_or(0);
        let share = (code as f64 - f64::from(TAPS[tap])) / f64::from(TAPS[tap + 1] - TAPS[tap]);
        transmission(drive(tap) + (drive(tap + 1) - drive(tap)) * share)
    })
}

pub fn target(code: u8, gamma: f64) -> f64 {
    (f64::from(code) / f64::from(WHITE)).powf(gamma)
}

/// The codes of a channel and of its partner, on either side of VCOM, that let `light` through.
pub fn pair_for(light: f64, channel: usize, board: &Board) -> [(usize, u16); 2] {
    let (upper, lower, vcom) =
        (channel.min(REFERENCES - 1 - channel), channel.max(REFERENCES - 1 - channel), board.volts(InputId::Vcom));
    // One step of the DAC is kept in hand, so that rounding cannot pass an amplifier's limit.
    let room =
        (Dac::range(upper, board)[1] - vcom).0.min((vcom - Dac::range(lower, board)[0]).0) - Dac::volts(1, board).0;
    let drive = HALF_LIGHT_VOLTS * (1.0 / light.clamp(1e-9, 1.0) - 1.0).powf(1.0 / STEEPNESS);
    let drive = Volts(drive.clamp(FIT_DRIVE[1], FIT_DRIVE[0]).min(room).max(0.0));
    [(upper, Dac::nearest_code(vcom + drive, board)), (lower, Dac::nearest_code(vcom - drive, board))]
}

/// How far a curve strays from a gamma curve at worst, as a share of white.
pub fn worst_error(curve: &[f64], gamma: f64) -> f64 {
    curve.iter().zip(0..).map(|(light, code)| (light - target(code, gamma)).abs()).fold(0.0, f64::max)
}

/// The code of every channel that puts the taps on a gamma curve.
pub fn fit(gamma: f64, board: &Board) -> Vec<(usize, u16)> {
    let with_white = |percent: u8| {
        let light = |code| target(code, gamma).min(f64::from(percent) / 100.0);
        let mut codes: Vec<_> =
            TAPS.iter().enumerate().flat_map(|(channel, &code)| pair_for(light(code), channel, board)).collect();
        codes.sort_unstable();
        codes
    };
    let error = |codes: &Vec<(usize, u16)>| {
        worst_error(&grey_curve(Some(std::array::from_fn(|channel| Dac::volts(codes[channel].1, board)))), gamma)
    };
    // The last of the light costs so many volts that chasing it would wash out the greys below white.
    (88..=100).map(with_white).min_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or_default()
}
