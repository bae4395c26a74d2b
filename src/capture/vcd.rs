//! Value change dumps.

use super::Capture;
use super::edges::EdgeDecoder;
use super::lines::Lines;
use crate::base::error::{Error, Result, bail};
use crate::base::text::excerpt;
use crate::base::units::{Time, parse_hertz, parse_quantity};

const MOST_CHANNELS: usize = 100_000;

pub fn is_vcd(head: &str) -> bool {
    let opens = |line: &str| {
        ["$date", "$version", "$timescale", "$comment", "$scope", "$var"]
            .iter()
            .any(|word| line.trim_start().starts_with(word))
    };
    head.lines().filter(|line| !line.trim().is_empty()).take(3).any(opens) && head.contains("$end")
}

pub struct Header {
    /// The identifier and name of each one-bit signal.
    signals: Vec<(String, String)>,
    nanos_per_tick: f64,
    period: Option<Time>,
    /// What followed the header on its last line.
    rest: String,
}

impl Header {
    pub fn read(lines: &mut Lines) -> Result<Self> {
        let mut header = Self { signals: Vec::new(), nanos_per_tick: 1.0, period: None, rest: String::new() };
        let mut words: Vec<String> = Vec::new();
        while let Some(line) = lines.next()? {
            if let Some((_, rest)) = line.split_once("$enddefinitions") {
                header.rest = rest.into();
            }
            for word in line.split_whitespace() {
                match word {
                    "$enddefinitions" if header.signals.is_empty() => bail!("this VCD has no one-bit signals"),
                    "$enddefinitions" => return Ok(header),
                    "$end" => header.declare(&std::mem::take(&mut words)).map_err(|error| lines.locate(error))?,
                    _ if words.len() < 32 && (!words.is_empty() || word.starts_with('$')) => words.push(word.into()),
                    _ => {}
                }
            }
        }
        bail!("this VCD ends on line {}, before its `$enddefinitions`", lines.number)
    }

    fn declare(&mut self, words: &[String]) -> Result<()> {
        match &words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["$var", kind, "1", id, name @ ..] if *kind != "real" && self.signals.len() < MOST_CHANNELS => {
                self.signals.push(((*id).into(), name.join(" ")))
            }
            ["$timescale", scale @ ..] => {
                let units = [("s", 1e9), ("ms", 1e6), ("us", 1e3), ("ns", 1.0), ("ps", 1e-3), ("fs", 1e-6)];
                let nanos = parse_quantity(&scale.concat(), &units).filter(|&nanos| nanos > 0.0);
                self.nanos_per_tick = nanos
                    .ok_or_else(|| Error::new(format_args!("`{}` is not a time scale", excerpt(&scale.join(" ")))))?;
            }
            ["$comment", "Acquisition", .., "at", number, unit] => {
                self.period = parse_hertz(&format!("{number}{unit}"))
                    .filter(|&rate| rate >= 1.0)
                    .map(|rate| Time((1e9 / rate).ceil() as i64))
            }
            _ => {}
        }
        Ok(())
    }

    pub fn channels(&self) -> Vec<String> {
        self.signals.iter().map(|(_, name)| name.clone()).collect()
    }
}

pub fn read(mut lines: Lines, wires: [Option<usize>; 3], mut decoder: EdgeDecoder) -> Result<Capture> {
    let header = Header::read(&mut lines)?;
    let ids = wires.map(|wire| wire.and_then(|index| header.signals.get(index)).map(|(id, _)| &id[..]));
    // An undriven wire is pulled up.
    let (mut levels, mut now, mut has_values) = ([true; 3], Time::ZERO, false);
    let (mut vector, mut in_comment, mut is_cut) = (None, false, false);
    let mut next = Some(header.rest.clone());
    while let Some(line) = next {
        for word in line.split_whitespace() {
            let (first, rest) = word.split_at(word.ceil_char_boundary(1));
            let change = match (vector.take(), first) {
                (Some(high), _) => Some((word, high)),
                _ if in_comment || word == "$comment" => {
                    in_comment = word != "$end";
                    None
                }
                (_, "#") => {
                    let time =
                        rest.parse::<f64>().ok().map(|ticks| Time((ticks * header.nanos_per_tick).round() as i64));
                    match time.filter(|&time| time >= now) {
                        Some(time) if has_values => decoder
                            .sample(std::mem::replace(&mut now, time), levels)
                            .map_err(|error| lines.locate(error))?,
                        Some(time) => now = time,
                        None if !lines.is_whole => is_cut = true,
                        None => bail!("line {}: `{}` is not a later time", lines.number, excerpt(word)),
                    }
                    None
                }
                (_, "0" | "1" | "x" | "X" | "z" | "Z") => Some((rest, first != "0")),
                (_, "b" | "B" | "r" | "R" | "s" | "S") => {
                    vector = Some(!rest.ends_with('0'));
                    None
                }
                _ => None,
            };
            if let Some((id, high)) = change {
                has_values = true;
                levels.iter_mut().zip(ids).filter(|(_, own)| *own == Some(id)).for_each(|(level, _)| *level = high);
            }
        }
        next = lines.next()?;
    }
    decoder.sample(now, levels).map_err(|error| lines.locate(error))?;
    let mut capture = decoder.finish(header.period)?;
    capture.remarks.extend(is_cut.then(|| lines.cut_off()));
    Ok(capture)
}
