//! The text with its comments blanked, and the C preprocessor's lines taken out.
//!
//! The cleaned text has one ASCII byte for each character of the original, so places carry over.

use std::collections::HashMap;
use std::ops::Range;

use super::{Fault, Span, native};
use crate::base::diagnostic::Code;
use crate::base::limits;
use crate::base::text::{excerpt, plain_char};

/// Stands for any character that has no ASCII look-alike.
pub const FOREIGN: u8 = 0x7F;

#[derive(Clone, Debug)]
pub struct Macro {
    pub parameters: Option<Vec<String>>,
    pub body: String,
    at: usize,
}

/// A cleaned line, from its first visible character.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub number: u32,
    pub start: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    /// The place of `part`, which must be a slice of this line.
    pub fn span(&self, part: &str) -> Span {
        let start = self.start + (part.as_ptr() as usize - self.text.as_ptr() as usize);
        Span::new(start..start + part.len())
    }

    pub fn at(&self, part: &str) -> usize {
        self.span(part).start as usize
    }
}

/// The words of cleaned text between any `gaps`, with each of `marks` as a word of its own.
pub fn words<'a, const GAPS: usize, const MARKS: usize>(
    mut text: &'a str,
    gaps: &[u8; GAPS],
    marks: &[u8; MARKS],
) -> impl Iterator<Item = &'a str> {
    let is_among = |set: &[u8], byte: u8| set.iter().fold(false, |found, &own| found | (own == byte));
    std::iter::from_fn(move || {
        let rest = &text[text.bytes().position(|byte| !is_among(gaps, byte))?..];
        let end = rest.bytes().position(|byte| is_among(gaps, byte) || is_among(marks, byte));
        let word;
        (word, text) = rest.split_at(end.unwrap_or(rest.len()).max(1));
        Some(word)
    })
}

pub struct Source<'a> {
    text: &'a str,
    clean: String,
    /// Where each line starts: in characters, and in bytes of the original.
    starts: Vec<(u32, u32)>,
    macros: HashMap<String, Vec<Macro>>,
    pub(super) faults: Vec<Fault>,
    /// The limit that it is past, for which it was not preprocessed.
    pub(super) excess: Option<Fault>,
}

fn ascii(c: char) -> u8 {
    match plain_char(c) {
        '\n' => b'\n',
        '\t' | '\r' | '\x0b' | '\x0c' => b' ',
        'µ' | 'μ' => b'u',
        '²' => b'2',
        plain @ ' '..='~' => plain as u8,
        _ => FOREIGN,
    }
}

fn push_ascii(line: &str, bytes: &mut Vec<u8>) {
    if line.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~' | b'\n')) {
        bytes.extend_from_slice(line.as_bytes());
    } else {
        bytes.extend(line.chars().map(|c| if matches!(c, ' '..='~') { c as u8 } else { ascii(c) }));
    }
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        let (mut bytes, mut starts) = (Vec::with_capacity(text.len()), vec![(0, 0)]);
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', text.as_bytes()) {
            push_ascii(&text[start..=end], &mut bytes);
            start = end + 1;
            starts.push((bytes.len() as u32, start as u32));
        }
        push_ascii(&text[start..], &mut bytes);
        let mut source =
            Self { text, clean: String::new(), starts, macros: HashMap::new(), faults: Vec::new(), excess: None };
        let directives = source.blank_comments(&mut bytes);
        match directives.get(limits::DIRECTIVES) {
            None => source.preprocess(&mut bytes, directives),
            Some(&at) => source.excess = Some(Fault::limit(at, "preprocessor lines", limits::DIRECTIVES)),
        }
        source.clean = String::from_utf8(bytes).unwrap_or_default();
        source
    }

    /// Blanks every comment, and gives the place of each preprocessor line.
    fn blank_comments(&mut self, bytes: &mut [u8]) -> Vec<usize> {
        let conditional = self.text.contains("#endif");
        let mut directives = Vec::new();
        // Only a line's first `;` can begin a comment.
        let (mut index, mut line_start, mut is_code) = (0, 0, false);
        let is_telling = |byte: &u8| matches!(byte, b'\n' | b'"' | b'\'' | b'\\' | b'#' | b'/' | b';');
        while let Some(plain) = bytes[index..].iter().position(is_telling) {
            index += plain;
            let before = || std::str::from_utf8(&bytes[line_start..index]).unwrap_or("").trim();
            let rest = &bytes[index..];
            let line_end = || index + memchr::memchr(b'\n', rest).unwrap_or(rest.len());
            let comment = match (rest[0], rest.get(1)) {
                (b'\n', _) => {
                    (line_start, is_code) = (index + 1, false);
                    0..0
                }
                // This quote starts no string, so the line is not searched for its end.
                (b'\\', Some(b'"' | b'\'' | b'\\')) => {
                    index += 1;
                    0..0
                }
                (b'"' | b'\'', _) => {
                    index += quoted_length(rest).unwrap_or(1) - 1;
                    0..0
                }
                (b'#', _) if is_directive(rest, conditional) && before().is_empty() => {
                    directives.push(index);
                    0..0
                }
                (b'#', _) | (b'/', Some(b'/')) => index..line_end(),
                (b';', _) if !is_code => {
                    let before = before();
                    is_code = !(before.is_empty() || native::starts_plainly(before));
                    if is_code { 0..0 } else { index..line_end() }
                }
                (b'/', Some(b'*')) => match memchr::memmem::find(&rest[2..], b"*/") {
                    Some(length) => index..index + length + 4,
                    None => {
                        self.faults.push(Fault::syntax(
                            index,
                            "This comment never ends, so it hides all that follows.",
                            "Close it with */.",
                        ));
                        index..bytes.len()
                    }
                },
                _ => 0..0,
            };
            index = comment.end.max(index + 1);
            blank(&mut bytes[comment]);
        }
        directives
    }

    fn preprocess(&mut self, bytes: &mut [u8], directives: Vec<usize>) {
        // For each open conditional: whether a branch has been taken, and where the skipped text began.
        let mut open: Vec<(bool, Option<usize>)> = Vec::new();
        let mut skipping = 0;
        for at in directives {
            let range = logical_line(bytes, at);
            let text = String::from_utf8_lossy(&bytes[range.clone()]).replace(['\\', '\n'], " ");
            blank(&mut bytes[range]);
            let text = text.get(1..).unwrap_or("");
            let (word, rest) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len()));
            let mut taken = false;
            if matches!(word, "elif" | "else" | "endif") {
                let (was_taken, skipped_from) = open.pop().unwrap_or_default();
                skipped_from.inspect(|&from| blank(&mut bytes[from..at]));
                skipping -= usize::from(skipped_from.is_some());
                taken = was_taken;
            }
            match word {
                "define" if skipping == 0 => self.define(rest.trim(), at),
                "if" | "ifdef" | "ifndef" | "elif" | "else" => {
                    let holds = !taken && skipping == 0 && self.holds(word, rest.trim(), at);
                    // Text inside a skipped branch is blanked with that branch.
                    let skips = !holds && skipping == 0;
                    skipping += usize::from(skips);
                    open.push((taken || holds, skips.then_some(at)));
                }
                _ => {}
            }
        }
        if let Some(from) = open.iter().find_map(|&(_, from)| from) {
            self.faults.push(Fault::syntax(
                from,
                "This branch never ends, so it hides all that follows.",
                "Close it with #endif.",
            ));
            blank(&mut bytes[from..]);
        }
    }

    fn holds(&mut self, word: &str, condition: &str, at: usize) -> bool {
        let defined = |name: &str| self.macros.contains_key(name.trim_matches([' ', '(', ')']));
        let number = |text: &str| text.trim_matches([' ', '(', ')']).parse::<i64>().ok();
        let verdict = match word {
            "else" => Some(true),
            "ifdef" => Some(defined(condition)),
            "ifndef" => Some(!defined(condition)),
            _ if condition.contains(['&', '|', '=', '<', '>']) => None,
            _ => match condition.trim_start_matches('!').strip_prefix("defined") {
                Some(name) => Some(defined(name) != condition.starts_with('!')),
                None => {
                    number(condition).or_else(|| number(&self.find_macro(condition, at)?.body)).map(|value| value != 0)
                }
            },
        };
        verdict.unwrap_or_else(|| {
            let message = format!("`#{word} {}` cannot be evaluated.", excerpt(condition));
            self.faults.push(Fault::new(
                at,
                Code::CannotEvaluate,
                message,
                "Keep the branch that you want, and delete the rest.",
            ));
            false
        })
    }

    fn define(&mut self, text: &str, at: usize) {
        let (name, rest) =
            text.split_at(text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len()));
        let names =
            |list: &str| list.split(',').map(|name| name.trim().to_owned()).filter(|name| !name.is_empty()).collect();
        let (parameters, body) = match rest.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
            Some((list, body)) => (Some(names(list)), body),
            None => (None, rest),
        };
        self.macros.entry(name.to_owned()).or_default().push(Macro { parameters, body: body.trim().to_owned(), at });
    }

    /// The definition that is in force at a place.
    pub(super) fn find_macro(&self, name: &str, at: usize) -> Option<&Macro> {
        let definitions = self.macros.get(name)?;
        definitions.get(definitions.partition_point(|definition| definition.at < at).saturating_sub(1))
    }

    /// The whole text, with a space for each character of a comment.
    pub fn clean(&self) -> &str {
        &self.clean
    }

    pub fn line_count(&self) -> usize {
        self.starts.len()
    }

    /// The characters of a line, counted from 0, without its end.
    pub fn line_range(&self, index: usize) -> Range<usize> {
        let start = self.starts.get(index).map_or(self.clean.len(), |start| start.0 as usize);
        start..self.starts.get(index + 1).map_or(self.clean.len(), |next| next.0 as usize - 1)
    }

    pub(super) fn line(&self, index: usize) -> Line<'_> {
        let range = self.line_range(index);
        let text = self.clean[range.clone()].trim_ascii_start();
        Line { number: index as u32 + 1, start: range.end - text.len(), text: text.trim_ascii_end() }
    }

    /// The line and column of a character, both from 1.
    pub fn place(&self, at: usize) -> (u32, u32) {
        let line = self.starts.partition_point(|start| start.0 as usize <= at);
        (line as u32, at as u32 - self.starts[line - 1].0 + 1)
    }

    /// The characters of `span` as they were typed.
    pub(super) fn original(&self, span: Span) -> String {
        let (line, column) = self.place(span.start as usize);
        let rest = self.text[self.starts[line as usize - 1].1 as usize..].chars();
        rest.skip(column as usize - 1).take(span.range().len()).collect()
    }
}

fn blank(bytes: &mut [u8]) {
    for byte in bytes {
        *byte = if *byte == b'\n' { b'\n' } else { b' ' };
    }
}

fn is_directive(rest: &[u8], conditional: bool) -> bool {
    let word = &rest[1..1 + rest[1..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count()];
    word == b"define" || (conditional && matches!(word, b"if" | b"ifdef" | b"ifndef" | b"elif" | b"else" | b"endif"))
}

/// A line with those that a backslash joins to it.
fn logical_line(bytes: &[u8], start: usize) -> Range<usize> {
    let mut end = start;
    for line in bytes[start..].split_inclusive(|&byte| byte == b'\n') {
        end += line.len();
        if !line.trim_ascii_end().ends_with(b"\\") {
            break;
        }
    }
    start..end
}

/// The length of the string at the start of `bytes`, with its quotes, if it ends on its line.
pub fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut index = 1;
    loop {
        match *bytes.get(index)? {
            b'\n' => return None,
            b'\\' if bytes.get(index + 1) != Some(&b'\n') => index += 2,
            byte if byte == bytes[0] => return Some(index + 1),
            _ => index += 1,
        }
    }
}
