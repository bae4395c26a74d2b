//! A cursor over tokens, with a bound on nesting. Statements, declarations and expressions are read with it.

use std::collections::VecDeque;

use super::lexer::{Kind, Lexer, Token};
use crate::base::limits;
use crate::base::text::excerpt;
use crate::script::{Fault, Parsed, Span};

pub struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub(super) ahead: VecDeque<Token<'a>>,
    /// The token that was taken last.
    pub last: Span,
    /// The names of all functions that are called.
    pub called: Vec<String>,
    pub(super) brackets: usize,
    pub(super) depth: usize,
    /// The code has shown itself to be Rust.
    pub(super) rust: bool,
    /// The cursor is between square brackets.
    pub(super) square: bool,
}

impl<'a> Parser<'a> {
    pub fn new(lexer: Lexer<'a>) -> Self {
        Self {
            lexer,
            ahead: VecDeque::new(),
            last: Span::default(),
            called: Vec::new(),
            brackets: 0,
            depth: 0,
            rust: false,
            square: false,
        }
    }

    pub(super) fn peek_at(&mut self, index: usize) -> Parsed<Token<'a>> {
        while self.ahead.len() <= index {
            self.ahead.push_back(self.lexer.next()?);
        }
        Ok(self.ahead[index])
    }

    pub(super) fn peek(&mut self) -> Parsed<Token<'a>> {
        self.peek_at(0)
    }

    pub(super) fn take(&mut self) -> Parsed<Token<'a>> {
        let token = self.peek()?;
        if token.kind != Kind::End {
            self.ahead.pop_front();
            self.last = token.span;
        }
        Ok(token)
    }

    /// Takes a token that must be there.
    pub(super) fn take_inside(&mut self, what: &str) -> Parsed<Token<'a>> {
        let token = self.take()?;
        if token.kind == Kind::End { Err(self.unexpected(token, &format!("the rest of {what}"))) } else { Ok(token) }
    }

    pub(super) fn eat(&mut self, text: &str) -> Parsed<bool> {
        Ok(self.peek()?.text == text && self.take().is_ok())
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        let token = self.peek()?;
        if self.eat(text)? { Ok(()) } else { Err(self.unexpected(token, &format!("`{text}`"))) }
    }

    pub(super) fn unexpected(&self, token: Token<'_>, wanted: &str) -> Fault {
        let fix = "Look for a missing comma or bracket.";
        if token.kind == Kind::End {
            return Fault::syntax(self.last.end as usize, format!("The code ends where {wanted} should come."), fix);
        }
        let found = excerpt(&self.lexer.source.original(token.span));
        Fault::syntax(token.span.start as usize, format!("`{found}` stands where {wanted} should come."), fix)
    }

    pub(super) fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            Err(Fault::limit(self.last.start as usize, "levels of nesting", limits::NESTING))
        } else {
            Ok(())
        }
    }

    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.deepen()?;
        let value = read(self)?;
        self.depth -= 1;
        Ok(value)
    }

    /// Reads what follows an opening bracket, and then `close`.
    pub(super) fn bracketed<T>(&mut self, close: &str, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.brackets += 1;
        let value = read(self)?;
        self.expect(close)?;
        self.brackets -= 1;
        Ok(value)
    }
}
