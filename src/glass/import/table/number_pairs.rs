//! Code that gives each element a pair of numbers, such as `{3, 1}`, with a digit's seven or eight on one line.

use super::block::Block;
use super::cell::{identifiers, is_number};
use super::listing::{self, shared_prefix};
use super::sheet::Row;
use crate::glass::import::outcome::doubt;

const STROKES: [&str; 8] = ["A", "B", "C", "D", "E", "F", "G", "DP"];

fn pairs_in(code: &str) -> Vec<[&str; 2]> {
    let insides = code.split(['{', '(']).skip(1).filter_map(|rest| rest.split_once(['}', ')'])?.0.split_once(','));
    insides
        .map(|(first, second)| [first.trim(), second.trim()])
        .filter(|pair| pair.iter().all(|own| is_number(own)))
        .collect()
}

pub fn block(text: &str) -> Option<Block> {
    // An icon has the name of what it is assigned to.
    let (mut strokes, mut icons, mut start) = (Vec::new(), Vec::new(), None);
    let (mut digits, mut variable, mut count) = (0, "", 0);
    for (line, code) in (1..).zip(text.lines().map(|line| line.split("//").next().unwrap_or(line))) {
        let (assigned, pairs) = (code.split_once('=').map(|own| own.0), pairs_in(code));
        if let Some(name) = assigned.and_then(|own| identifiers(own.split('[').next()?).last()) {
            (variable, count) = (name, 0);
        }
        if (7..=8).contains(&pairs.len()) {
            (digits, start) = (digits + 1, start.or(Some(line)));
            strokes.extend(STROKES.into_iter().zip(pairs).map(|(name, pair)| (format!("{digits}{name}"), pair)));
        } else if digits > 0 && (assigned.is_some() || code.trim_start().starts_with(['{', '('])) {
            for pair in pairs {
                let is_alone = assigned.is_some_and(|own| !own.contains('['));
                icons.push((if is_alone { variable.to_owned() } else { format!("{variable}{count}") }, pair));
                count += 1;
            }
        }
    }
    let names: Vec<&str> = icons.iter().map(|own| &own.0[..]).collect();
    let prefix = if names.len() > 1 { shared_prefix(&names).len() } else { 0 };
    let icons = icons.iter().map(|(name, pair)| (name[prefix..].to_owned(), *pair));
    let row = |(line, (name, [first, second])): (u32, (String, [&str; 2]))| Row {
        line,
        cells: vec![name, first.into(), second.into()],
        follows_gap: false,
    };
    let line = start.filter(|_| digits > 1)?;
    let block = listing::block(&(1..).zip(strokes.into_iter().chain(icons)).map(row).collect::<Vec<_>>())?;
    let message =
        "Each line of seven pairs is taken as a digit's strokes from A to G, each with its pin and its common.";
    let remark = doubt(message.into(), "Compare that with the code that uses them.").on_line(line);
    Some(Block { line, remarks: vec![remark], ..block })
}
