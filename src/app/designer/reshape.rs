//! Merges and cuts drawn shapes, and marks them as print.

use std::collections::BTreeSet;

use kurbo::{BezPath, Line, Shape as _};

use crate::base::units::rounded;
use crate::glass::import::trace;
use crate::glass::{Colour, Optics, Outline, Panel, Part, Print, Shape};

const PRINT_COLOUR: Colour = Colour::rgb(0x30_3830);

impl Panel {
    /// Makes one shape of several. It has the first name among them.
    pub fn merge_shapes(&mut self, indices: &BTreeSet<usize>) -> Option<usize> {
        let parts = self.take_shapes(indices);
        let name = parts.iter().find(|part| !part.is_unnamed()).or(parts.first())?.name.clone();
        let path: BezPath = parts.iter().flat_map(Part::outlines).flat_map(|outline| outline.path).collect();
        Some(self.add_shape(Some(name), &Outline { path, even_odd: parts.iter().any(|part| part.even_odd) }))
    }

    pub fn print_shapes(&mut self, indices: &BTreeSet<usize>) {
        let shapes = self.take_shapes(indices);
        self.add_print(&shapes);
    }

    /// Parts of any shape become print, and leave the pin table.
    pub fn print_parts(&mut self, indices: &BTreeSet<usize>) {
        let parts: Vec<Part> = indices.iter().filter_map(|&index| self.parts.get(index).cloned()).collect();
        self.remove_parts(indices);
        self.add_print(&parts);
    }

    /// Ink that shows against this glass.
    fn usual_ink(&self) -> Colour {
        if self.optics.negative { Colour::rgb(0xd8_dcd8) } else { PRINT_COLOUR }
    }

    /// Print whose colour the user has not chosen stays visible when the glass turns negative.
    pub fn set_optics(&mut self, optics: Optics) {
        let old = self.usual_ink();
        self.optics = optics;
        let new = self.usual_ink();
        self.print.iter_mut().filter(|print| print.colour == old).for_each(|print| print.colour = new);
    }

    fn add_print(&mut self, parts: &[Part]) {
        let colour = self.usual_ink();
        self.print.extend(parts.iter().flat_map(Part::outlines).map(|own| Print {
            colour,
            even_odd: own.even_odd,
            path: own.data(),
        }));
    }

    /// Cuts every drawn shape that `line` crosses. The largest piece of each keeps its name.
    pub fn cut_shapes(&mut self, line: Line) {
        let is_crossed = |outline: &Outline| outline.path.segments().any(|edge| !edge.intersect_line(line).is_empty());
        let crossed =
            (0..self.parts.len()).filter(|&index| self.parts[index].outlines().iter().any(is_crossed)).collect();
        for part in self.take_shapes(&crossed) {
            let mut pieces: Vec<Outline> =
                part.outlines().iter().flat_map(|outline| trace::cut(outline, line)).collect();
            pieces.sort_by(|a, b| b.path.area().abs().total_cmp(&a.path.area().abs()));
            for (index, piece) in pieces.iter().enumerate() {
                self.add_shape((index == 0 && !part.is_unnamed()).then(|| part.name.clone()), piece);
            }
        }
    }

    /// Turns the order of the characters round. Points and colons stay between the same two, or at the row's end.
    pub fn mirror_text(&mut self) {
        let characters = || self.parts.iter().filter(|part| part.shape.is_character());
        let row = |top: f64| characters().filter(move |own| (own.at.1 - top).abs() < own.size.1 / 2.0);
        let mirrored = |own: &Part| {
            let lefts = || row(own.at.1).map(|other| other.at.0);
            lefts().fold(f64::INFINITY, f64::min) + lefts().fold(f64::NEG_INFINITY, f64::max) - own.at.0
        };
        let moved = |part: &Part| match part.shape {
            Shape::Point | Shape::Colon => {
                let is_beside = |own: &&Part| (own.at.1..own.at.1 + own.size.1).contains(&part.at.1);
                let by_place = |a: &&Part, b: &&Part| a.at.0.total_cmp(&b.at.0);
                let before = characters().filter(is_beside).filter(|own| own.at.0 < part.at.0).max_by(by_place)?;
                let after = characters().filter(is_beside).filter(|own| own.at.0 > part.at.0).min_by(by_place);
                let follows = after.map_or(before.at.0, mirrored);
                Some(follows + part.at.0 - before.at.0)
            }
            _ => part.shape.is_character().then(|| mirrored(part)),
        };
        let places: Vec<Option<f64>> = self.parts.iter().map(moved).collect();
        for (part, left) in self.parts.iter_mut().zip(places) {
            part.at.0 = left.map_or(part.at.0, |left| rounded(left, 3));
        }
    }

    /// The names of the pin table that no shape has, in the table's order.
    pub fn unused_names(&self) -> Vec<String> {
        let names = self.parts.iter().flat_map(Part::element_names).flatten();
        let mut known: std::collections::HashSet<String> = names.map(|name| name.to_lowercase()).collect();
        self.table().map(|(name, _)| name.to_owned()).filter(|name| known.insert(name.to_lowercase())).collect()
    }
}
