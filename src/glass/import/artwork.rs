//! SVG artwork: named shapes become elements, and the rest is printed.

use std::collections::{BTreeSet, HashMap, HashSet};

use kurbo::{Affine, BezPath, Point, Rect, Shape as _};
use resvg::tiny_skia::{self, PathSegment};
use resvg::usvg::{self, roxmltree};

use super::guess;
use super::labels::{Label, tag};
use crate::base::diagnostic::Diagnostic;
use crate::base::error::{Error, Result, bail};
use crate::base::text::counted;
use crate::base::units::rounded;
use crate::base::{fonts, limits};
use crate::chips::Chip;
use crate::drive::Role;
use crate::glass::{Colour, GlassPin, Junction, Panel, Part, Print, shapes};

const MILLIMETRES_PER_PIXEL: f64 = 25.4 / 96.0;

pub fn read(text: &str, panel: &mut Panel, chip: &Chip) -> Result<Vec<Diagnostic>> {
    refuse_deep_nesting(text)?;
    let document = parse(text)?;
    let (tagged, labels) = tag(text, &document);
    let tree = usvg::Tree::from_xmltree(&parse(&tagged)?, &fonts::svg_options())
        .map_err(|error| Error::new(format_args!("the SVG cannot be read: {error}")))?;
    let page = drawn_area(&tree);
    let longest = page.width().max(page.height());
    let scale = (longest * MILLIMETRES_PER_PIXEL).clamp(10.0, 500.0) / longest;
    panel.size = (rounded(page.width() * scale, 2).max(1.0), rounded(page.height() * scale, 2).max(1.0));
    let mut walker = Walker {
        panel,
        labels: &labels,
        placing: Affine::scale(scale) * Affine::translate(-page.origin().to_vec2()),
        crossings: Vec::new(),
        points: 0,
        masked: 0,
    };
    walker.group(tree.root(), None, 1.0, tiny_skia::Transform::identity())?;
    let Walker { crossings, masked, .. } = walker;
    if panel.parts.is_empty() && panel.print.is_empty() {
        bail!("the SVG has no shapes");
    }
    let mut remarks = vec![guess(format!(
        "Taken as elements: {} with a name. Taken as print: {}, which a click in Edit glass turns into elements.",
        counted(panel.parts.len(), "shape"),
        counted(panel.print.len(), "other shape"),
    ))];
    bind(panel, &crossings, chip)?;
    let bound = panel.table().count();
    panel.assign_elements(chip, chip.pins_for(Role::Common).len().min(8));
    let assigned = panel.table().count() - bound;
    remarks.extend((assigned > 0).then(|| {
        guess(format!(
            "The artwork gives no pins for {}, so they were assigned in order.",
            counted(assigned, "element")
        ))
    }));
    let pictures = document.descendants().filter(|node| node.has_tag_name("image")).count();
    remarks.extend(
        (pictures > 0)
            .then(|| guess(format!("Left out: {}, since only shapes are imported.", counted(pictures, "picture")))),
    );
    remarks.extend((masked > 0).then(|| {
        guess(format!("Left out: the clip or mask of {}, whose shapes are taken whole.", counted(masked, "group")))
    }));
    Ok(remarks)
}

/// The page, less any wide empty margin.
fn drawn_area(tree: &usvg::Tree) -> Rect {
    let (page, shapes) = (
        Rect::new(0.0, 0.0, tree.size().width().into(), tree.size().height().into()),
        tree.root().abs_stroke_bounding_box(),
    );
    let shapes = Rect::new(shapes.left().into(), shapes.top().into(), shapes.right().into(), shapes.bottom().into());
    let margin = 0.05 * shapes.width().max(shapes.height());
    Some(page.intersect(shapes.inflate(margin, margin)))
        .filter(|area| area.area() > 0.0 && area.area() < 0.6 * page.area())
        .unwrap_or(page)
}

fn parse(text: &str) -> Result<roxmltree::Document<'_>> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, nodes_limit: 200_000 };
    roxmltree::Document::parse_with_options(text, options)
        .map_err(|error| Error::new(format_args!("the SVG is not well-formed: {error}")))
}

/// The XML and SVG readers recurse, and expand entities without a bound on their size.
fn refuse_deep_nesting(text: &str) -> Result<()> {
    let mut depth = 0_usize;
    for tag in text.split('<').skip(1).filter(|tag| !tag.starts_with(['!', '?'])) {
        let closes_itself = tag.rsplit_once('>').is_some_and(|(inside, _)| inside.ends_with('/'));
        depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + usize::from(!closes_itself) };
        if depth > limits::NESTING {
            bail!("the SVG is nested deeper than the limit of {} levels", limits::NESTING);
        }
    }
    let entities = text.split("<!ENTITY").skip(1).map(|entity| entity.split('>').next().unwrap_or(""));
    if entities.into_iter().any(|entity| entity.len() > 256 || entity.contains(['&', '<'])) {
        bail!("the SVG defines an entity that is long or holds markup, which is not imported");
    }
    Ok(())
}

struct Walker<'a> {
    panel: &'a mut Panel,
    labels: &'a HashMap<String, Label>,
    /// From the SVG's pixels to millimetres on the glass.
    placing: Affine,
    crossings: Vec<(String, (u64, u64))>,
    points: usize,
    masked: usize,
}

impl<'a> Walker<'a> {
    fn group(
        &mut self,
        group: &usvg::Group,
        outer: Option<&'a Label>,
        opacity: f64,
        transform: tiny_skia::Transform,
    ) -> Result<()> {
        let (label, opacity) = (self.labels.get(group.id()).or(outer), opacity * f64::from(group.opacity().get()));
        let transform = transform.pre_concat(group.transform());
        self.masked += usize::from(group.clip_path().is_some() || group.mask().is_some());
        group.children().iter().try_for_each(|node| {
            let label = self.labels.get(node.id()).or(label);
            match node {
                usvg::Node::Group(inner) => self.group(inner, label, opacity, transform),
                usvg::Node::Text(text) => self.group(text.flattened(), label, opacity, transform),
                usvg::Node::Path(path) if path.is_visible() || label.is_some() => {
                    self.path(path, label, opacity, transform)
                }
                _ => Ok(()),
            }
        })
    }

    fn path(
        &mut self,
        path: &usvg::Path,
        label: Option<&Label>,
        opacity: f64,
        transform: tiny_skia::Transform,
    ) -> Result<()> {
        let filled = path.fill().map(|fill| {
            (path.data().clone(), fill.rule() == usvg::FillRule::EvenOdd, colour(fill.paint(), fill.opacity()))
        });
        let stroked = path.stroke().filter(|_| label.is_none() || filled.is_none()).and_then(|stroke| {
            Some((
                path.data().stroke(&stroke.to_tiny_skia(), transform.get_scale().0.max(1.0))?,
                false,
                colour(stroke.paint(), stroke.opacity()),
            ))
        });
        for (data, even_odd, colour) in filled.into_iter().chain(stroked) {
            let Some(placed) = data.transform(transform) else { continue };
            let outline = self.placing * to_bezier(&placed);
            self.points += outline.elements().len();
            if self.points > limits::PANEL_PATH_POINTS {
                bail!("the artwork has more than the limit of {} points", limits::PANEL_PATH_POINTS);
            }
            let (path, colour) = (shapes::path_data(&outline), colour.faded(opacity));
            match label {
                Some(Label { name, crossing }) => {
                    self.panel
                        .parts
                        .push(Part { even_odd, ..shapes::path_part(name.clone(), path, outline.bounding_box()) });
                    self.crossings.extend(crossing.map(|crossing| (name.clone(), crossing)));
                }
                None if colour.0[3] > 0 => self.panel.print.push(Print { colour, even_odd, path }),
                None => {}
            }
        }
        Ok(())
    }
}

/// A gradient counts as its middle stop, and a pattern as grey.
fn colour(paint: &usvg::Paint, opacity: usvg::Opacity) -> Colour {
    let middle = |stops: &[usvg::Stop]| stops.get(stops.len() / 2).map(|stop| (stop.color(), stop.opacity().get()));
    let solid = match paint {
        usvg::Paint::Color(colour) => Some((*colour, 1.0)),
        usvg::Paint::LinearGradient(gradient) => middle(gradient.stops()),
        usvg::Paint::RadialGradient(gradient) => middle(gradient.stops()),
        usvg::Paint::Pattern(_) => None,
    };
    solid
        .map_or(Colour::rgb(0x80_8080), |(own, share)| Colour([own.red, own.green, own.blue, 255]).faded(share.into()))
        .faded(opacity.get().into())
}

fn to_bezier(path: &tiny_skia::Path) -> BezPath {
    let point = |point: tiny_skia::Point| Point::new(point.x.into(), point.y.into());
    let element = |segment| match segment {
        PathSegment::MoveTo(to) => kurbo::PathEl::MoveTo(point(to)),
        PathSegment::LineTo(to) => kurbo::PathEl::LineTo(point(to)),
        PathSegment::QuadTo(control, to) => kurbo::PathEl::QuadTo(point(control), point(to)),
        PathSegment::CubicTo(first, second, to) => kurbo::PathEl::CurveTo(point(first), point(second), point(to)),
        PathSegment::Close => kurbo::PathEl::ClosePath,
    };
    path.segments().map(element).collect()
}

/// Makes the pin table from the SEG and COM numbers that the artwork gives.
fn bind(panel: &mut Panel, crossings: &[(String, (u64, u64))], chip: &Chip) -> Result<()> {
    let numbers = |pick: fn(&(u64, u64)) -> u64| {
        crossings.iter().map(|(_, own)| pick(own)).collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>()
    };
    let (segs, coms) = (numbers(|own| own.0), numbers(|own| own.1));
    if segs.len() > limits::PANEL_PINS || coms.len() > limits::PANEL_COMMONS || crossings.len() > limits::PANEL_ELEMENTS
    {
        bail!(
            "the artwork has more than the limit of {} pins, {} commons or {} elements",
            limits::PANEL_PINS,
            limits::PANEL_COMMONS,
            limits::PANEL_ELEMENTS
        );
    }
    panel.commons = coms.iter().map(|number| GlassPin(format!("COM{number}"))).collect();
    panel.pins =
        segs.iter().map(|number| (GlassPin(format!("SEG{number}")), vec![String::new(); coms.len()])).collect();
    let mut seen = HashSet::new();
    for (name, (seg, com)) in crossings.iter().filter(|(name, _)| seen.insert(name.to_lowercase())) {
        panel.add_to_cell(
            name,
            segs.binary_search(seg)
                .ok()
                .zip(coms.binary_search(com).ok())
                .map(|(pin, common)| Junction { pin, common }),
        );
    }
    panel.wire_in_order(chip);
    // Numbers that are the driver's own are kept, gaps and all.
    let own: Vec<GlassPin> = panel.glass_pins().into_iter().map(|(pin, _)| pin.clone()).collect();
    if own.iter().all(|pin| chip.pin(&pin.0).is_some()) {
        panel.wiring = own.into_iter().map(|pin| (pin.clone(), pin.0)).collect();
    }
    Ok(())
}
