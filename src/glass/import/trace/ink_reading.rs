//! The ways of reading ink as shapes. Where the usual one leaves doubt, the one that finds the most strokes is taken.

use kurbo::{Affine, Rect};

use super::fill::{self, Shapes};
use super::ink::{self, Shades};
use super::losses::Inks;
use super::mask::Mask;
use super::regions::{painted, regions};
use super::{contour, cutting, leftovers, scale_for};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::glass::font::Font;
use crate::glass::import::drawing::{Page, View};
use crate::glass::piece::Piece;
use crate::glass::recognition::{Found, FoundCharacter, recognise};
use crate::glass::shapes::Outline;

/// Strokes thinner than this share of the view's long side are lines, and thicker ones may be segments.
const LINE_SHARE: f64 = 1.0 / 250.0;
/// In a close box round a small view, even an ordinary pen is this wide.
const WIDE_PEN_SHARE: f64 = 1.0 / 70.0;
/// A plot is tried without each of so many colours.
const MOST_COLOURS: usize = 4;

#[derive(Clone, Copy)]
enum Method {
    Usual,
    /// For dense hatching and grain: cracks up to twice this wide are closed first.
    Closed(u32),
    /// For strokes that glare, blur or a pen has joined.
    Thick,
    /// For outlines that are heavy or touch, with breaks up to twice this wide.
    Insides(u32),
}

impl Method {
    fn shapes(self, mask: &Mask, picture_pixel: Option<f64>) -> Shapes {
        match self {
            Self::Usual => fill::shapes(mask, picture_pixel),
            Self::Closed(radius) => fill::shapes(&mask.closed(radius), picture_pixel),
            Self::Thick => fill::shapes(&fill::thick_part(mask), picture_pixel),
            Self::Insides(radius) => fill::insides(mask, radius),
        }
    }
}

/// All in the page's units, from the corner of the turned view.
pub struct InkReading {
    pub view: View,
    pub pieces: Vec<Piece>,
    pub frames: Vec<Rect>,
    pub found: Found,
    /// The digits that were one piece, and were cut into strokes.
    pub parted: usize,
    pub seems_incomplete: bool,
    /// Whether it took another method than the usual one, which keeps strokes at the cost of fine detail.
    pub is_coarse: bool,
    /// A further turn that would make more sense of the shapes.
    pub better_turn: Option<f64>,
    pub inks: Inks,
    /// The masks' pixels in one of the page's units.
    pub scale: f64,
    /// How far a curve may be from the ink, in those pixels.
    pub tolerance: f64,
}

fn strokes(found: &Found) -> usize {
    found.characters.iter().map(|own| own.pieces().count()).sum()
}

fn better_turn(InkReading { pieces, found, seems_incomplete, is_coarse, .. }: &InkReading) -> Option<f64> {
    let found_at = |degrees: f64| {
        let turn = Affine::rotate(degrees.to_radians());
        let turned = |piece: &Piece| Piece::all_of(&Outline { path: turn * &piece.outline.path, ..piece.outline });
        let pieces: Vec<Piece> = pieces.iter().flat_map(turned).collect();
        let mut found = recognise(&pieces);
        leftovers::drop_marks_of_icons(&pieces, &mut found);
        (found, degrees)
    };
    let whole = |found: &Found| found.characters.iter().filter(|own| own.pieces().count() >= 7).count();
    // On its side, a starburst passes for two digits.
    let starbursts = |found: &Found| found.characters.iter().filter(|own| own.font != Font::Seven).count();
    let sense = |found: &Found| (whole(found) + 2 * starbursts(found), found.marks.len());
    let (best, degrees) = [90.0, 180.0, 270.0].map(found_at).into_iter().max_by_key(|turn| sense(&turn.0))?;
    // Among many scraps, one or two characters turn up by chance.
    let is_chance = whole(&best) < 3 && 35 * whole(&best) < pieces.len();
    // Digits look the same upside down, so there it is only chance that finds more of the broken ones.
    let is_chance = is_chance || degrees == 180.0 && (*seems_incomplete || *is_coarse);
    (sense(&best) > sense(found) && !is_chance).then_some(degrees)
}

impl InkReading {
    pub fn is_doubtful(&self) -> bool {
        self.better_turn.is_none() && (self.found.characters.is_empty() || self.seems_incomplete)
    }

    /// Whether outlines were taken as shapes, and not their insides.
    fn has_hollow_strokes(&self) -> bool {
        let all = self.found.characters.iter().flat_map(FoundCharacter::pieces).map(|index| &self.pieces[index]);
        2 * all.filter(|own| own.area() < 0.5 * own.length * own.thickness).count() > strokes(&self.found)
    }

    /// Gaps that were seen count for more than gaps that were guessed.
    pub fn merit(&self) -> (usize, bool, std::cmp::Reverse<usize>) {
        (strokes(&self.found), !self.is_doubtful(), std::cmp::Reverse(self.parted))
    }

    /// Other methods are tried if the usual one leaves doubt, and `is_thorough` says so of what it read.
    pub fn of(page: &Page, view: View, is_thorough: impl Fn(&Self) -> bool) -> Result<Self> {
        let (scale, own_scale) = (scale_for(page, view), page.picture_scale(view.area));
        let render =
            |share: f64, without| page.render_without(without, view, scale, Some(share * view.size().max_side()));
        let pixmap = render(LINE_SHARE, None)?;
        let (tolerance, to_page) =
            (own_scale.map_or(0.9, |own| (0.7 * scale / own).max(1.6)), Affine::scale(scale.recip()));
        let picture_pixel = own_scale.map(|own| scale / own);
        let read = |mask: &Mask, method: Method| {
            let Shapes { regions, frames, seen } = method.shapes(mask, picture_pixel);
            if regions.len() > limits::PANEL_ELEMENTS {
                bail!(
                    "the area holds more than the limit of {} shapes; put the box round the glass alone",
                    limits::PANEL_ELEMENTS
                );
            }
            let outline = |region| Outline { path: to_page * contour::outline(region, tolerance), even_odd: false };
            let mut pieces: Vec<Piece> = regions.iter().flat_map(|region| Piece::all_of(&outline(region))).collect();
            let parted = cutting::part_digits(&mut pieces);
            let found = recognise(&pieces);
            let seems_incomplete = leftovers::suggest_a_loss(&pieces, &found);
            let frames = frames.into_iter().map(|frame| to_page.transform_rect_bbox(frame)).collect();
            let inks = Inks { seen, kept: painted(mask, regions.iter()), picture_pixel };
            Ok(Self {
                view,
                pieces,
                frames,
                found,
                parted,
                seems_incomplete,
                is_coarse: false,
                better_turn: None,
                inks,
                scale,
                tolerance,
            })
        };
        let shades = own_scale.map(|_| Shades::of(&pixmap, false));
        let mask = shades.as_ref().map_or_else(|| ink::of_plot(&pixmap), |shades| shades.ink(0.0));
        let mut best = read(&mask, Method::Usual)?;
        if shades.is_none() && (best.has_hollow_strokes() || best.found.characters.is_empty() && is_thorough(&best)) {
            let thinned = read(&ink::of_plot(&render(WIDE_PEN_SHARE, None)?), Method::Usual).ok();
            best = thinned.filter(|own| strokes(&own.found) >= strokes(&best.found).max(1)).unwrap_or(best);
        }
        // Labels and dimensions that spoil a character often have a colour of their own.
        if shades.is_none() && best.is_doubtful() && is_thorough(&best) {
            let colours = Some(page.colours(view.area)).filter(|own| own.len() > 1).unwrap_or_default();
            for colour in colours.into_iter().take(MOST_COLOURS) {
                let other = read(&ink::of_plot(&render(LINE_SHARE, Some(colour))?), Method::Usual).ok();
                best = other.filter(|own| own.merit() > best.merit()).unwrap_or(best);
            }
        }
        best.better_turn = better_turn(&best);
        if !(best.is_doubtful() && is_thorough(&best)) {
            return Ok(best);
        }
        let mut attempt = |mask: &Mask, methods: &[Method]| {
            for other in methods.iter().filter_map(|&method| read(mask, method).ok()) {
                if other.merit() > best.merit() {
                    best = Self { is_coarse: true, ..other };
                    // These methods change the ink before they look at it.
                    best.inks.seen = regions(mask);
                }
            }
        };
        match shades.zip(own_scale) {
            None => attempt(&mask, &[Method::Closed(1), Method::Closed(2), Method::Insides(0)]),
            Some((shades, own)) => {
                let pixel = (scale / own).ceil() as u32;
                attempt(&mask, &[Method::Thick]);
                attempt(
                    &Shades::of_black(&pixmap).ink(0.0),
                    &[Method::Usual, Method::Insides(0), Method::Insides(pixel)],
                );
                attempt(&mask, &[0, 1, 2, 3].map(|pixels| Method::Insides(pixels * pixel)));
                attempt(&shades.ink(-0.4), &[Method::Usual, Method::Thick]);
                attempt(&shades.ink(-0.8), &[Method::Usual]);
                attempt(&shades.ink(0.4), &[Method::Closed(pixel), Method::Insides(0)]);
                attempt(&Shades::of(&pixmap, true).ink(0.0), &[Method::Usual]);
            }
        }
        best.better_turn = better_turn(&best);
        Ok(best)
    }
}
