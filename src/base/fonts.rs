//! The embedded fonts, shared by the window, exported pictures and lettering on the glass.

use std::sync::{LazyLock, OnceLock};

use kurbo::{BezPath, Point};
use resvg::usvg;

pub const REGULAR: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
pub const BOLD: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");
pub const MONO: &[u8] = include_bytes!("../../assets/fonts/JetBrainsMono-Regular.ttf");

static BOLD_FACE: LazyLock<Option<ttf_parser::Face<'static>>> = LazyLock::new(|| ttf_parser::Face::parse(BOLD, 0).ok());

/// The width of `text` at `size` in the bold face, which is the widest of the proportional ones.
pub fn width(text: &str, size: f64) -> f64 {
    let Some(face) = BOLD_FACE.as_ref() else { return 0.0 };
    let look_up = |c| f64::from(face.glyph_hor_advance(face.glyph_index(c).unwrap_or_default()).unwrap_or(0));
    static ASCII: OnceLock<[f64; 128]> = OnceLock::new();
    let ascii = ASCII.get_or_init(|| std::array::from_fn(|code| look_up(char::from(code as u8))));
    let advance = |c: char| ascii.get(c as usize).copied().unwrap_or_else(|| look_up(c));
    text.chars().map(advance).sum::<f64>() * size / f64::from(face.units_per_em())
}

/// The letter shapes of `text` in font units, with y pointing down.
pub fn outline(text: &str) -> BezPath {
    let mut pen = Pen { path: BezPath::new(), left: 0.0 };
    if let Some(face) = BOLD_FACE.as_ref() {
        for glyph in text.chars().filter_map(|c| face.glyph_index(c).or_else(|| face.glyph_index('?'))) {
            face.outline_glyph(glyph, &mut pen);
            pen.left += f64::from(face.glyph_hor_advance(glyph).unwrap_or(0));
        }
    }
    pen.path
}

/// Options for the SVG reader that know these fonts only, and that follow no link to a file or an address.
pub fn svg_options() -> usvg::Options<'static> {
    let image_href_resolver =
        usvg::ImageHrefResolver { resolve_data: Box::new(|_, _, _| None), resolve_string: Box::new(|_, _| None) };
    let mut options = usvg::Options { font_family: "Inter".into(), image_href_resolver, ..Default::default() };
    let fonts = options.fontdb_mut();
    for font in [REGULAR, BOLD, MONO] {
        fonts.load_font_source(usvg::fontdb::Source::Binary(std::sync::Arc::new(font)));
    }
    fonts.set_serif_family("Inter");
    fonts.set_sans_serif_family("Inter");
    fonts.set_monospace_family("JetBrains Mono");
    options
}

struct Pen {
    path: BezPath,
    left: f64,
}

impl Pen {
    fn point(&self, x: f32, y: f32) -> Point {
        Point::new(self.left + f64::from(x), -f64::from(y))
    }
}

impl ttf_parser::OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.point(x, y));
    }
    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.point(x, y));
    }
    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.point(x1, y1), self.point(x, y));
    }
    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.curve_to(self.point(x1, y1), self.point(x2, y2), self.point(x, y));
    }
    fn close(&mut self) {
        self.path.close_path();
    }
}
