//! A panel worked out for one chip: every element with its outline and crossing, and the text that they spell.

use std::collections::HashMap;
use std::sync::Arc;

use kurbo::{Point, Rect, Shape as _};

use super::font::Font;
use super::naming::{self, Mark};
use super::panel::{Colour, Panel, Part, Shape};
use super::shapes::{self, Outline};
use super::wiring::{GlassPin, Junction};
use crate::chips::Chip;
use crate::drive::{Com, Crossing, Outputs, PinId, Role, Seg};

/// An index into a glass's elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ElementId(pub usize);

/// What switches as one.
#[derive(Clone, Debug)]
pub struct Element {
    pub name: String,
    pub outlines: Vec<Outline>,
    pub bounds: Rect,
    /// The index of its first part.
    pub part: usize,
    pub junction: Option<Junction>,
    pub crossing: Option<Crossing>,
}

#[derive(Clone, Debug)]
pub struct Character {
    pub font: Font,
    pub strokes: Vec<Option<ElementId>>,
}

/// A place in the text.
#[derive(Clone, Debug)]
pub enum Slot {
    Character(Character),
    Mark(char, ElementId),
    NewRow,
}

#[derive(Debug)]
pub struct Glass {
    pub panel: Arc<Panel>,
    pub chip: &'static Chip,
    pub elements: Vec<Element>,
    pub print: Vec<(Outline, Colour)>,
    /// In reading order.
    pub slots: Vec<Slot>,
    /// How many commons a chip grid was drawn for.
    pub duty: u8,
    by_name: HashMap<String, ElementId>,
}

impl Glass {
    pub fn new(panel: Arc<Panel>, chip: &'static Chip, duty: u8) -> Self {
        let outline = |print: &super::Print| {
            Some((Outline { path: shapes::parse_path(&print.path).ok()?, even_odd: print.even_odd }, print.colour))
        };
        let print = panel.print.iter().filter_map(outline).collect();
        let mut glass = Self {
            panel: panel.clone(),
            chip,
            elements: Vec::new(),
            print,
            slots: Vec::new(),
            duty,
            by_name: HashMap::new(),
        };
        let mut slots = Vec::new();
        for (index, part) in panel.parts.iter().enumerate() {
            let ids: Vec<_> = part
                .element_names()
                .into_iter()
                .zip(part.outlines())
                .map(|(name, outline)| Some(glass.add(name?, outline, index)))
                .collect();
            slots.extend(slots_of(part, ids));
            if part.shape == Shape::ChipGrid {
                glass.add_grid(part, index);
            }
        }
        let junctions = panel.junctions();
        for index in 0..glass.elements.len() {
            if let Some(&junction) = junctions.get(&glass.elements[index].name.to_lowercase()) {
                let (seg, com) = (
                    glass.driver_pin(&panel.pins[junction.pin].0),
                    panel.commons.get(junction.common).and_then(|pin| glass.driver_pin(pin)),
                );
                glass.elements[index].junction = Some(junction);
                glass.elements[index].crossing =
                    seg.zip(com).map(|(seg, com)| Crossing { seg: Seg(seg), com: Com(com) });
            }
        }
        slots.extend(glass.artwork_slots());
        glass.slots = glass.in_reading_order(slots);
        glass
    }

    fn add(&mut self, name: String, outline: Outline, part: usize) -> ElementId {
        let bounds = outline.path.bounding_box();
        let id = *self.by_name.entry(name.to_lowercase()).or_insert(ElementId(self.elements.len()));
        match self.elements.get_mut(id.0) {
            Some(element) => {
                element.bounds = element.bounds.union(bounds);
                element.outlines.push(outline);
            }
            None => self.elements.push(Element {
                name,
                outlines: vec![outline],
                bounds,
                part,
                junction: None,
                crossing: None,
            }),
        }
        id
    }

    fn add_grid(&mut self, part: &Part, index: usize) {
        let mut commons = self.chip.pins_for(Role::Common);
        commons.truncate(self.duty.into());
        let is_common = |name: &&str| {
            commons.iter().any(|common| self.chip.pin(common).map(|pin| pin.0) == self.chip.pin(name).map(|pin| pin.0))
        };
        let segments: Vec<&str> =
            self.chip.pins_for(Role::Segment).into_iter().filter(|name| !is_common(name)).collect();
        let area = part.bounds();
        let height = area.height().min(2.0 * area.width() / segments.len().max(1) as f64 * commons.len() as f64);
        for (column, row, path) in
            shapes::blocks(Rect::from_center_size(area.center(), (area.width(), height)), segments.len(), commons.len())
        {
            let id =
                self.add(format!("{}/{}", segments[column], commons[row]), Outline { path, even_odd: false }, index);
            let pins = self.chip.pin(segments[column]).zip(self.chip.pin(commons[row]));
            self.elements[id.0].crossing = pins.map(|(seg, com)| Crossing { seg: Seg(seg.0), com: Com(com.0) });
        }
    }

    /// Digits and marks that artwork spells out shape by shape.
    fn artwork_slots(&self) -> Vec<Slot> {
        let drawn = || {
            self.elements
                .iter()
                .filter(|element| matches!(self.panel.parts[element.part].shape, Shape::Path(_)))
                .map(|element| &element.name[..])
        };
        let digit = |group: naming::Group| {
            let strokes = group.seven().map(|stroke| self.find(&group.template.replacen('*', stroke?, 1)));
            Slot::Character(Character { font: Font::Seven, strokes: strokes.into() })
        };
        let marks = drawn().filter_map(|name| Some(Slot::Mark(naming::mark(name)?.0.character(), self.find(name)?)));
        naming::characters(drawn()).into_iter().map(digit).chain(marks).collect()
    }

    fn in_reading_order(&self, slots: Vec<Slot>) -> Vec<Slot> {
        let bounds = |slot: &Slot| slot.elements().map(|id| self.elements[id.0].bounds).reduce(|a, b| a.union(b));
        let mut placed: Vec<(Rect, Slot)> = slots.into_iter().filter_map(|slot| Some((bounds(&slot)?, slot))).collect();
        // The tallest things found the rows, and smaller ones join the row that holds their middle.
        placed.sort_by(|a, b| b.0.height().total_cmp(&a.0.height()));
        let mut rows: Vec<Vec<(Rect, Slot)>> = Vec::new();
        for (area, slot) in placed {
            match rows.iter_mut().find(|row| {
                (row[0].0.y0..=row[0].0.y1 + area.height().min(row[0].0.height() / 8.0)).contains(&area.center().y)
            }) {
                Some(row) => row.push((area, slot)),
                None => rows.push(vec![(area, slot)]),
            }
        }
        rows.sort_by(|a, b| a[0].0.y0.total_cmp(&b[0].0.y0));
        for row in &mut rows {
            row.sort_by(|a, b| a.0.center().x.total_cmp(&b.0.center().x));
        }
        rows.into_iter()
            .flat_map(|row| [Slot::NewRow].into_iter().chain(row.into_iter().map(|(_, slot)| slot)))
            .skip(1)
            .collect()
    }

    pub fn driver_pin(&self, pin: &GlassPin) -> Option<PinId> {
        Some(self.chip.pin(self.panel.wiring.get(pin)?)?.0)
    }

    pub fn find(&self, name: &str) -> Option<ElementId> {
        self.by_name.get(&name.to_lowercase()).copied()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = ElementId> + use<> {
        (0..self.elements.len()).map(ElementId)
    }

    pub fn on_crossing(&self, crossing: Crossing) -> impl Iterator<Item = &Element> {
        self.elements.iter().filter(move |element| element.crossing == Some(crossing))
    }

    /// The element under a point, or else the nearest whose box is within `reach` of it.
    pub fn element_at(&self, point: Point, reach: f64) -> Option<ElementId> {
        let near = || self.ids().rev().filter(|id| self.elements[id.0].bounds.inflate(reach, reach).contains(point));
        let distance = |id: &ElementId| self.elements[id.0].bounds.center().distance(point);
        near()
            .find(|id| self.elements[id.0].outlines.iter().any(|outline| outline.contains(point)))
            .or_else(|| near().min_by(|a, b| distance(a).total_cmp(&distance(b))))
    }

    pub fn is_lit(&self, id: ElementId, outputs: &Outputs) -> bool {
        self.elements[id.0].crossing.is_some_and(|crossing| outputs.is_lit(crossing))
    }

    pub fn characters(&self) -> impl Iterator<Item = &Character> {
        self.slots.iter().filter_map(|slot| if let Slot::Character(character) = slot { Some(character) } else { None })
    }

    fn reading(&self, outputs: &Outputs) -> Vec<(char, Option<Font>)> {
        let read = |slot: &Slot| match slot {
            Slot::Character(Character { font, strokes }) => {
                let lit = strokes
                    .iter()
                    .enumerate()
                    .map(|(bit, id)| u64::from(id.is_some_and(|id| self.is_lit(id, outputs))) << bit);
                Some((font.read(lit.sum()), Some(*font)))
            }
            Slot::Mark(mark, id) => self.is_lit(*id, outputs).then_some((*mark, None)),
            Slot::NewRow => Some((' ', None)),
        };
        let mut reading: Vec<_> = self.slots.iter().filter_map(read).skip_while(|(c, _)| *c == ' ').collect();
        reading.truncate(reading.iter().rposition(|(c, _)| *c != ' ').map_or(0, |last| last + 1));
        reading
    }

    /// The driven digits, points and colons from left to right, row by row. A pattern that is no character reads `?`.
    pub fn text(&self, outputs: &Outputs) -> String {
        self.reading(outputs).into_iter().map(|(c, _)| c).collect()
    }

    /// Whether the glass shows `text`, where characters that look alike, such as O and 0, are the same.
    pub fn shows(&self, text: &str, outputs: &Outputs) -> bool {
        let (reading, wanted) = (self.reading(outputs), text.trim());
        let alike = |(&(read, font), wanted): (&(char, Option<Font>), char)| {
            read == wanted
                || font.is_some_and(|font| font.pattern(wanted).is_some_and(|pattern| font.read(pattern) == read))
        };
        reading.len() == wanted.chars().count() && reading.iter().zip(wanted.chars()).all(alike)
    }

    /// The state of every element of the text that shows `text` from the left, and how many of its characters fit.
    pub fn spell(&self, text: &str) -> (Vec<(ElementId, bool)>, usize) {
        let mut rest = text.chars().peekable();
        let mut states = Vec::new();
        for slot in &self.slots {
            match slot {
                Slot::NewRow => _ = rest.next_if_eq(&' '),
                Slot::Mark(mark, id) => states.push((*id, rest.next_if_eq(mark).is_some())),
                Slot::Character(Character { font, strokes }) => {
                    let pattern =
                        rest.next_if(|&c| font.pattern(c).is_some()).and_then(|c| font.pattern(c)).unwrap_or(0);
                    states.extend(
                        strokes.iter().enumerate().filter_map(|(bit, id)| Some(((*id)?, pattern >> bit & 1 == 1))),
                    );
                }
            }
        }
        (states, text.chars().count() - rest.count())
    }
}

impl Slot {
    fn elements(&self) -> impl Iterator<Item = ElementId> + '_ {
        let (strokes, mark) = match self {
            Self::Character(character) => (&character.strokes[..], None),
            Self::Mark(_, id) => (&[][..], Some(*id)),
            Self::NewRow => (&[][..], None),
        };
        strokes.iter().flatten().copied().chain(mark)
    }
}

fn slots_of(part: &Part, strokes: Vec<Option<ElementId>>) -> Vec<Slot> {
    let mark = |mark: Mark| strokes.iter().flatten().map(|&id| Slot::Mark(mark.character(), id)).collect();
    let font = match part.shape {
        Shape::Seven => Font::Seven,
        Shape::Fourteen => Font::Fourteen,
        Shape::Sixteen => Font::Sixteen,
        Shape::Point => return mark(Mark::Point),
        Shape::Colon => return mark(Mark::Colon),
        Shape::Matrix(_, rows @ 7..) => {
            let rows = usize::from(rows);
            let cell = |dots: &[Option<ElementId>]| {
                dots.chunks(rows).take(5).flat_map(|column| &column[..7]).copied().collect()
            };
            let cells = strokes.chunks(6 * rows).filter(|dots| dots.len() >= 5 * rows);
            return cells.map(|dots| Slot::Character(Character { font: Font::Dots, strokes: cell(dots) })).collect();
        }
        _ => return Vec::new(),
    };
    vec![Slot::Character(Character { font, strokes })]
}
