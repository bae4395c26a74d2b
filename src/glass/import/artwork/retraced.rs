//! Artwork whose strokes are no shapes of their own, but the insides of lines, is traced as a drawing is.

use resvg::tiny_skia::FillRule;

use super::svg::Artwork;
use super::verdict::Verdict;
use crate::glass::Outline;
use crate::glass::import::drawing::{Page, Paint};
use crate::glass::import::trace::{self, Tracing};

/// What the unnamed shapes enclose, if that makes characters, and they made none or are mostly spare lines.
pub fn characters(artwork: &Artwork, verdicts: &[Verdict]) -> Option<Vec<Outline>> {
    let count = |wanted: Verdict| verdicts.iter().filter(|&&own| own == wanted).count();
    let segments = || artwork.shapes.iter().zip(verdicts).filter(|own| own.1.is_segment()).map(|own| own.0);
    let are_edges =
        count(Verdict::Loose) >= count(Verdict::Recognised) && segments().all(|own| own.painted.is_open_line);
    if count(Verdict::Named) > 0 || count(Verdict::Recognised) > 0 && !are_edges {
        return None;
    }
    let mut page = Page::new(artwork.page.size(), Some(1.0));
    for own in segments() {
        let rule = if own.outline().even_odd { FillRule::EvenOdd } else { FillRule::Winding };
        page.add(&own.outline().path, Paint::Fill(rule), [0, 0, 0, 255]);
    }
    let page = page.checked().ok().filter(|_| verdicts.contains(&Verdict::Loose))?;
    let Tracing { shapes, characters, .. } = trace::trace(&page, page.whole(), false).ok()?;
    (characters > 0).then_some(shapes)
}
