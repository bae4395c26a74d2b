//! Code that gives each element one bit of the display's RAM: by a macro with its number, or by a field.

use std::collections::HashSet;

use super::block::{self, Block, Pin};
use super::cell;
use super::listing::shared_prefix;
use super::sheet::Row;
use crate::base::diagnostic::Subject;
use crate::base::text::listed;
use crate::glass::import::outcome::doubt;
use crate::glass::naming;

/// One digit's macros are masks for a font, and say nothing of pins.
const FEWEST_STROKES: usize = 14;

/// An element's line, name and bit.
type Numbered<'a> = (u32, &'a str, u64);

/// Those that start as the strokes' do, since only that tells icons from the file's other macros.
fn macros(words: &[Row]) -> Option<Vec<Numbered<'_>>> {
    let macros = words.iter().filter(|row| row.cell(0) == "define" && !cell::is_number(row.cell(3)));
    let found: Vec<Numbered> =
        macros.filter_map(|row| Some((row.line, row.cell(1), cell::address(row.cell(2))?))).collect();
    let strokes = naming::strokes_of_whole_digits(found.iter().map(|own| own.1));
    let names: Vec<&str> = found.iter().map(|own| own.1).filter(|name| strokes.contains(*name)).collect();
    let prefix = shared_prefix(&names).split_inclusive('_').next()?;
    Some(found.iter().filter_map(|&(line, name, bit)| Some((line, name.strip_prefix(prefix)?, bit))).collect())
}

/// The fields of structures, such as `unsigned char a1 : 1;`, which follow one another from the lowest bit.
fn fields(text: &str) -> Vec<Numbered<'_>> {
    let (mut found, mut next) = (Vec::new(), 0);
    for (line, code) in (1..).zip(text.lines().map(|line| line.split("//").next().unwrap_or(line))) {
        for own in code.split_terminator([';', ',']) {
            let Some((before, Ok(width))) = own.rsplit_once(':').map(|own| (own.0, own.1.trim().parse::<u8>())) else {
                continue;
            };
            let name = cell::identifiers(before).last().filter(|name| width == 1 && !is_type(name));
            found.extend(name.map(|name| (line, name, next)));
            next += u64::from(width);
        }
    }
    found
}

fn is_type(word: &str) -> bool {
    ["char", "int", "unsigned", "u8", "uchar"].contains(&word) || word.ends_with("_t")
}

/// `words` has those of each line.
pub fn block(text: &str, words: &[Row]) -> Option<Block> {
    macros(words).and_then(|found| of_bits(found, "macro")).or_else(|| of_bits(fields(text), "field"))
}

fn of_bits(mut found: Vec<Numbered<'_>>, noun: &str) -> Option<Block> {
    found.retain(|own| !cell::is_unused(own.1));
    let strokes = naming::strokes_of_whole_digits(found.iter().map(|own| own.1));
    let own: Vec<Numbered> = found.iter().copied().filter(|own| strokes.contains(own.1)).collect();
    let bits: HashSet<u64> = own.iter().map(|own| own.2).collect();
    if bits.len() < FEWEST_STROKES || 10 * bits.len() < 9 * own.len() {
        return None;
    }
    // An address or a timeout may have the same prefix.
    let end = bits.iter().max()?.saturating_mul(2).saturating_add(128);
    let others: Vec<&str> = found.extract_if(.., |own| own.2 > end).map(|own| own.1).collect();
    let spread = |commons: &u64| block::spread(own.iter().map(|own| (own.1, own.2 / commons)));
    // With four commons, a digit's seven strokes are on two pins side by side.
    let is_apart = spread(&4).saturating_mul(14) > 3 * own.len() as u64;
    let commons = if is_apart && spread(&8) < spread(&4) { 8 } else { 4 };
    let message = format!("Each {noun} is taken as one bit of the display's RAM, with {commons} commons to a SEG pin.");
    let message = if others.is_empty() { message } else { format!("{message} Left out: {}.", listed(&others)) };
    let remark = doubt(message, "Compare that with the code that uses them.").about(Subject::Wiring);
    let line = found.first()?.0;
    let mut block = Block { line, remarks: vec![remark.on_line(line)], ..Block::default() };
    (0..commons).for_each(|number| block.add_common(&format!("COM{number}"), None));
    found.sort_by_key(|own| own.2);
    for own in found.chunk_by(|a, b| a.2 / commons == b.2 / commons) {
        let mut pin = Pin { name: format!("SEG{}", own[0].2 / commons), ..Pin::default() };
        own.iter().for_each(|(_, name, bit)| pin.add(bit % commons, name));
        block.pins.push(pin);
    }
    Some(block)
}
