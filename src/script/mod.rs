//! Text to timed transfers: the script language, and the code and tool output that people paste.

mod code;
mod decoder_text;
mod native;
mod source;
mod tools;

use std::ops::Range;

pub use native::KEYWORDS;
pub use source::Source;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::units::Time;
use crate::bus::{Protocol, Symbol, Transfer};
use crate::chips::{self, Chip, InputId, Key, Origin};

/// Characters of the text, counted from its start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expectation {
    Text(String),
    /// Elements, crossings or outputs, by name.
    Lit {
        on: bool,
        names: Vec<String>,
    },
    Read(Vec<u8>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Transfer(Transfer),
    Wait(Time),
    Set(InputId, f64),
    Key { key: Key, down: bool },
    Expect(Box<Expectation>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub line: u32,
    pub statement: Statement,
    first_span: u32,
}

impl Step {
    pub fn transfer(&self) -> Option<&Transfer> {
        match &self.statement {
            Statement::Transfer(transfer) => Some(transfer),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Script {
    pub steps: Vec<Step>,
    pub diagnostics: Vec<Diagnostic>,
    /// Where each symbol of each transfer was written.
    spans: Vec<Span>,
}

impl Script {
    /// Reads `text`. A line that cannot be read gives an error and no step.
    pub fn parse(text: &str, chip: &'static Chip) -> Self {
        let source = Source::new(text);
        let mut out = Builder { source: &source, chip, script: Self::default(), problems: 0, full: false };
        for fault in &source.faults {
            out.report(fault.clone());
        }
        let mut program = code::Program::default();
        let mut index = 0;
        while index < source.line_count() && !out.full {
            if out.problems > limits::ERRORS_READ {
                out.overflow(index as u32 + 1, "errors; the rest is not read", limits::ERRORS_READ);
                break;
            }
            let line = source.line(index);
            index = match line.text.trim_end() {
                "" | ";" => index + 1,
                _ if native::read_plain(line, &mut out) => index + 1,
                _ if decoder_text::claims(line.text) => decoder_text::read(index, &mut out),
                _ if tools::claims(line.text) => {
                    tools::read(line, &mut out).map_or_else(|fault| out.skip(index, fault), |()| index + 1)
                }
                _ if native::claims(line.text) => {
                    native::read(line, &mut out).map_or_else(|fault| out.skip(index, fault), |()| index + 1)
                }
                _ => program.read(index, &mut out),
            };
        }
        program.run(&mut out);
        out.script
    }

    pub fn span(&self, origin: Origin) -> Option<Span> {
        let step = self.steps.get(origin.step as usize)?;
        step.transfer().filter(|transfer| (origin.symbol as usize) < transfer.len())?;
        self.spans.get((step.first_span + origin.symbol) as usize).copied()
    }

    /// The byte written at a character of the text, or else the first step of that line.
    pub fn origin_at(&self, character: u32, line: u32) -> Option<Origin> {
        let holds = |span: &Span| (span.start..=span.end).contains(&character);
        let exact = self.steps.iter().zip(0..).find_map(|(own, step)| {
            let spans = self.spans.get(own.first_span as usize..)?.get(..own.transfer()?.len())?;
            Some(Origin { step, symbol: spans.iter().position(holds)? as u32 })
        });
        exact.or_else(|| Some(Origin { step: self.steps.iter().position(|step| step.line == line)? as u32, symbol: 0 }))
    }
}

/// The line, from 0, and the chip of the first `chip` line that names a known one.
pub fn named_chip(text: &str) -> Option<(usize, &'static Chip)> {
    let search = |text: &str| {
        let source = Source::new(text);
        (0..source.line_count())
            .find_map(|index| Some((index, chips::find(native::chip_name(source.line(index).text)?).ok()?)))
    };
    // This runs at every keystroke, and the line is nearly always at the top or not there.
    let head = text.split_inclusive('\n').take(40).map(str::len).sum();
    let is_later = || {
        text.as_bytes()[head..]
            .windows(4)
            .any(|word| word.eq_ignore_ascii_case(b"chip") || word.starts_with(&[0xEF, 0xBD]))
    };
    search(&text[..head]).or_else(|| is_later().then(|| search(text))?)
}

/// Something to report at a character of the text.
#[derive(Clone, Debug)]
struct Fault {
    at: usize,
    diagnostic: Box<Diagnostic>,
}

impl Fault {
    fn new(at: usize, code: Code, message: impl Into<String>, fix: impl Into<String>) -> Self {
        Self { at, diagnostic: Box::new(Diagnostic::new(code, message, fix)) }
    }

    fn syntax(at: usize, message: impl Into<String>, fix: impl Into<String>) -> Self {
        Self::new(at, Code::Syntax, message, fix)
    }

    fn limit(at: usize, what: &str, most: usize) -> Self {
        Self::new(at, Code::Limit, format!("This is past the limit of {most} {what}."), "")
    }
}

type Parsed<T> = Result<T, Fault>;

/// A transfer that is being read, with the place of each symbol.
#[derive(Debug, Default)]
struct Draft {
    transfer: Transfer,
    spans: Vec<Span>,
    /// The bus that its wording belongs to.
    bus: Option<Protocol>,
}

impl Draft {
    fn on(bus: Protocol) -> Self {
        Self { bus: Some(bus), ..Self::default() }
    }

    fn push(&mut self, symbol: Symbol, count: usize, span: Span) -> Parsed<()> {
        if count > limits::REPEAT_COUNT {
            return Err(Fault::limit(span.start as usize, "repeats", limits::REPEAT_COUNT));
        }
        if self.transfer.len() + count > limits::TRANSFER_BYTES {
            return Err(Fault::limit(span.start as usize, "bytes in one transfer", limits::TRANSFER_BYTES));
        }
        (0..count).for_each(|_| self.transfer.push(symbol));
        self.spans.resize(self.transfer.len(), span);
        Ok(())
    }

    fn push_byte(&mut self, byte: u8, span: Span) -> Parsed<()> {
        self.push(Symbol::Write(crate::bus::Bits::byte(byte)), 1, span)
    }

    /// Starts an I2C message to a 7-bit address.
    fn push_address(&mut self, address: i64, direction: crate::bus::Direction, span: Span) -> Parsed<()> {
        if !(0..=0x7F).contains(&address) {
            let message = format!("{address:#04X} is not a 7-bit address.");
            return Err(Fault::new(
                span.start as usize,
                Code::BadValue,
                message,
                "Halve the byte that goes on the wire.",
            ));
        }
        self.bus = Some(Protocol::I2c);
        self.transfer.push_address(address as u8, direction);
        self.spans.resize(self.transfer.len(), span);
        Ok(())
    }
}

struct Builder<'a> {
    source: &'a Source<'a>,
    chip: &'static Chip,
    script: Script,
    problems: usize,
    /// A limit on the whole script was reached.
    full: bool,
}

impl Builder<'_> {
    fn report(&mut self, Fault { at, diagnostic }: Fault) {
        let once = matches!(diagnostic.code, Code::NumberBase | Code::GuessedSplit | Code::WrongBus);
        self.problems += usize::from(!once);
        let merges = |earlier: &&mut Diagnostic| earlier.code == diagnostic.code;
        let merged =
            self.script.diagnostics.iter_mut().rfind(merges).filter(|_| once || self.problems > limits::ERRORS_KEPT);
        match merged {
            Some(earlier) => earlier.count += 1,
            None => {
                let (line, column) = self.source.place(at);
                self.script.diagnostics.push(diagnostic.at(line, column));
            }
        }
    }

    /// Reports a line that cannot be read, and gives the next.
    fn skip(&mut self, index: usize, fault: Fault) -> usize {
        self.report(fault);
        index + 1
    }

    fn push(&mut self, line: u32, statement: Statement) {
        if self.script.steps.len() >= limits::SCRIPT_STEPS {
            return self.overflow(line, "steps in one script", limits::SCRIPT_STEPS);
        }
        self.script.steps.push(Step { line, statement, first_span: self.script.spans.len() as u32 });
    }

    fn overflow(&mut self, line: u32, what: &str, most: usize) {
        if !std::mem::replace(&mut self.full, true) {
            self.report(Fault::limit(self.source.line(line as usize - 1).start, what, most));
        }
    }

    fn send(&mut self, line: u32, draft: Draft) {
        let Some(first) = draft.spans.first() else { return };
        if self.script.spans.len() + draft.spans.len() > limits::SCRIPT_BYTES {
            return self.overflow(line, "bytes in one script", limits::SCRIPT_BYTES);
        }
        if let Some(bus) = draft.bus.filter(|&bus| bus != self.chip.protocol) {
            let (name, own) = (self.chip.name(), self.chip.protocol);
            let message = format!(
                "This transfer is written for {bus}, but the {name} is on {own}, and takes its bytes as they come."
            );
            self.report(Fault::new(first.start as usize, Code::WrongBus, message, "Check the choice of chip."));
        }
        self.push(line, Statement::Transfer(draft.transfer));
        self.script.spans.extend(draft.spans);
    }

    /// Sends a transfer that belongs to the line of its first byte.
    fn send_spanning(&mut self, draft: Draft) {
        let line = draft.spans.first().map_or(1, |span| self.source.place(span.start as usize).0);
        self.send(line, draft);
    }

    /// Says how a number that could be hex or decimal was read.
    fn note_base(&mut self, span: Span, value: i64, language: &str) {
        let text = self.source.original(span);
        let message = format!("`{text}` was read as {language}, which is the byte {value:02X}h.");
        self.report(Fault::new(
            span.start as usize,
            Code::NumberBase,
            message,
            "Write 0x before a hex number to leave no doubt.",
        ));
    }
}

#[cfg(test)]
mod tests;
