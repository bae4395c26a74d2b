//! One instant of the scan, laid over the glass: whose turn it is, and the volts across the elements.

use super::drawing::Drawing;
use super::glass::{Placement, SELECTED};
use super::palette::Palette;
use crate::base::units::trimmed;
use crate::drive::{Crossing, Outputs, PinDrive};
use crate::glass::{Colour, Element};

/// Reddish purple, which colour-blind viewers tell from the selection's blue by its darkness too.
const IN_TURN: Colour = Colour::rgb(0xb0307f);
/// On a glass lower than this, a label on every element would hide the picture.
const ROOMY_HEIGHT: f64 = 175.0;

pub struct Scan<'a> {
    outputs: &'a Outputs,
    seconds: f64,
    phase: usize,
    /// `None` in static drive, where there are no turns to take.
    slot: Option<u8>,
}

impl<'a> Scan<'a> {
    pub fn new(outputs: &'a Outputs, seconds: f64) -> Option<Self> {
        let (scheme, phase) = (outputs.scan()?, outputs.phase_at(seconds));
        Some(Self { outputs, seconds, phase, slot: (scheme.duty > 1).then(|| scheme.slot(phase).0) })
    }

    fn is_in_turn(&self, element: &Element) -> bool {
        let common = element.crossing.and_then(|crossing| self.outputs.pin(crossing.com.0));
        common.zip(self.slot).is_some_and(|(pin, slot)| pin.drive == PinDrive::Common { slot })
    }

    fn accent(palette: &Palette) -> Colour {
        if palette.is_print() { palette.text } else { IN_TURN }
    }

    pub fn draw_turn(&self, placement: &Placement, palette: &Palette, drawing: &mut Drawing) {
        for element in placement.glass.elements.iter().filter(|element| self.is_in_turn(element)) {
            placement.outline(element, Self::accent(palette), 2.0 * palette.scale, drawing);
        }
    }

    pub fn draw_volts(
        &self,
        placement: &Placement,
        selected: Option<Crossing>,
        palette: &Palette,
        drawing: &mut Drawing,
    ) {
        let is_roomy = placement.window.height() > ROOMY_HEIGHT;
        let tag = |element: &'_ Element| {
            let (rank, ground) = match (self.is_in_turn(element), element.crossing == selected) {
                (true, _) => (1, Self::accent(palette)),
                (_, true) => (0, SELECTED.mixed(Colour::rgb(0), 0.25)),
                _ if is_roomy => (2, Colour::rgb(0x4d4d4d).faded(0.85)),
                _ => return None,
            };
            let volts = self.outputs.volts(element.crossing?.into(), self.phase, self.seconds)?.0;
            Some((rank, format!("{}{}", if volts > 0.005 { "+" } else { "" }, trimmed(volts, 1)), ground))
        };
        let mut tags: Vec<_> =
            placement.glass.elements.iter().filter_map(|element| Some((element, tag(element)?))).collect();
        tags.sort_by_key(|(_, (rank, ..))| *rank);
        placement.draw_tags(
            tags.into_iter().map(|(element, (_, text, ground))| (element, text, ground)),
            4,
            palette,
            drawing,
        );
    }
}
