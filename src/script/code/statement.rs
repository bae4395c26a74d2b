//! Statements: their tree, and how they are read.

use std::collections::VecDeque;

use super::expression::{Expr, Form, type_bits};
use super::lexer::{Kind, Lexer, Token};
use crate::base::diagnostic::Code;
use crate::base::limits;
use crate::base::text::excerpt;
use crate::script::{Fault, Parsed, Span};

/// A variable or parameter, with the bits that its type keeps.
#[derive(Clone, Debug)]
pub struct Slot {
    pub name: String,
    pub bits: u32,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<Slot>,
    pub body: Vec<Item>,
}

#[derive(Clone, Debug)]
pub enum Action {
    Evaluate(Expr),
    Declare { slot: Slot, length: Option<Expr>, value: Option<Expr> },
    Group(Vec<Item>),
    If { condition: Expr, yes: Vec<Item>, no: Vec<Item> },
    Loop { condition: Option<Expr>, body: Vec<Item>, step: Vec<Item> },
    Each { name: String, values: Expr, body: Vec<Item> },
    Define(Function),
    Return(Option<Expr>),
    Break,
    Continue,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub action: Action,
    pub span: Span,
}

pub struct Parser<'a> {
    pub lexer: Lexer<'a>,
    ahead: VecDeque<Token<'a>>,
    /// The token that was taken last.
    pub last: Span,
    /// The names of all functions that are called.
    pub called: Vec<String>,
    pub(super) brackets: usize,
    pub(super) depth: usize,
    pub(super) rust: bool,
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

    /// Statements up to the first one that ends a line.
    pub fn line_of_statements(&mut self) -> Parsed<Vec<Item>> {
        let mut items = vec![self.statement()?];
        while !self.peek()?.starts_line {
            items.push(self.statement()?);
        }
        Ok(items)
    }

    fn statement(&mut self) -> Parsed<Item> {
        let first = self.peek()?;
        let action = self.nested(|parser| parser.action(first))?;
        let next = self.peek()?;
        let is_compound = !matches!(action, Action::Evaluate(_) | Action::Declare { .. });
        if !(self.eat(";")? || next.starts_line || next.text == "}" || is_compound || self.eat(",")?) {
            return Err(self.unexpected(next, "the end of the statement"));
        }
        Ok(Item { action, span: Span { start: first.span.start, end: self.last.end } })
    }

    fn action(&mut self, first: Token<'a>) -> Parsed<Action> {
        let plain = matches!(
            first.text,
            "if" | "elif" | "for" | "while" | "loop" | "do" | "def" | "fn" | "return" | "break" | "continue" | "enum"
        );
        if plain || matches!(first.text, "import" | "from" | "use" | "using" | "pass" | "pub" | "async" | "typedef") {
            self.take()?;
        }
        let nothing = Action::Group(Vec::new());
        Ok(match first.text {
            ";" | "pass" => nothing,
            "import" | "from" | "use" | "using" => {
                while !self.peek()?.starts_line {
                    self.take()?;
                }
                nothing
            }
            "pub" | "async" | "typedef" => self.statement()?.action,
            "{" if self.is_block()? => Action::Group(self.body(first)?),
            "if" | "elif" => self.branch(first)?,
            "for" => self.for_loop(first)?,
            "while" => Action::Loop { condition: Some(self.expression()?), body: self.body(first)?, step: Vec::new() },
            "loop" => Action::Loop { condition: None, body: self.body(first)?, step: Vec::new() },
            "do" => {
                let mut body = self.body(first)?;
                self.expect("while")?;
                let condition = self.expression()?;
                let span = condition.span;
                body.push(Item {
                    action: Action::If { condition, yes: Vec::new(), no: vec![Item { action: Action::Break, span }] },
                    span,
                });
                Action::Loop { condition: None, body, step: Vec::new() }
            }
            "def" | "fn" => {
                self.rust = first.text == "fn";
                let name = self.take_inside("this function")?.text;
                self.function(name, first)?
            }
            "return" if matches!(self.peek()?, Token { text: ";", .. } | Token { starts_line: true, .. }) => {
                Action::Return(None)
            }
            "return" => Action::Return(Some(self.expression()?)),
            "break" => Action::Break,
            "continue" => Action::Continue,
            "enum" => self.enumeration()?,
            "switch" | "match" | "struct" | "class" | "impl" | "goto" | "try" | "with" => {
                let message = format!("`{}` cannot be evaluated.", first.text);
                return Err(Fault::new(
                    first.span.start as usize,
                    Code::CannotEvaluate,
                    message,
                    "Paste only the part that sends the bytes.",
                ));
            }
            _ if self.is_declaration()? => self.declaration(first)?,
            _ => Action::Evaluate(self.expression()?),
        })
    }

    /// Tells a block from a list of bytes, by the first thing that only one of them can hold.
    fn is_block(&mut self) -> Parsed<bool> {
        let mut depth = 0;
        for index in 1..4096 {
            match self.peek_at(index)?.text {
                ";" => return Ok(true),
                "(" | "[" => depth += 1,
                ")" | "]" => depth -= 1,
                "," if depth > 0 => {}
                "," | "}" | "" => break,
                _ => {}
            }
        }
        Ok(false)
    }

    fn is_declaration(&mut self) -> Parsed<bool> {
        let (first, second) = (self.peek()?, self.peek_at(1)?);
        let names_a_type = (second.kind == Kind::Name && second.text != "as")
            || (second.text == "*" && type_bits(first.text).is_some());
        Ok(first.kind == Kind::Name && !second.starts_line && names_a_type)
    }

    /// A block in braces, an indented block after a colon, or one statement.
    fn body(&mut self, header: Token<'a>) -> Parsed<Vec<Item>> {
        let outer = std::mem::take(&mut self.brackets);
        let mut items = Vec::new();
        if self.eat("{")? {
            while !self.eat("}")? {
                if self.peek()?.kind == Kind::End {
                    return Err(Fault::syntax(
                        header.span.start as usize,
                        "This block never ends.",
                        "Close it with }.",
                    ));
                }
                items.push(self.statement()?);
            }
        } else if self.eat(":")? {
            while self.peek()?.kind != Kind::End
                && (!self.peek()?.starts_line || self.next_column()? > self.column(header))
            {
                items.push(self.statement()?);
            }
        } else {
            items.push(self.statement()?);
        }
        self.brackets = outer;
        Ok(items)
    }

    fn column(&self, token: Token<'_>) -> u32 {
        self.lexer.source.place(token.span.start as usize).1
    }

    fn next_column(&mut self) -> Parsed<u32> {
        let next = self.peek()?;
        Ok(self.column(next))
    }

    fn branch(&mut self, header: Token<'a>) -> Parsed<Action> {
        let condition = self.expression()?;
        let indented = self.peek()?.text == ":";
        let yes = self.body(header)?;
        let next = self.peek()?;
        let no = match next.text {
            _ if indented && self.column(next) != self.column(header) => Vec::new(),
            "elif" => vec![self.statement()?],
            "else" => self.take().and_then(|_| self.body(header))?,
            _ => Vec::new(),
        };
        Ok(Action::If { condition, yes, no })
    }

    fn for_loop(&mut self, header: Token<'a>) -> Parsed<Action> {
        if !self.eat("(")? {
            self.eat("&")?;
            let name = self.take_inside("this loop")?.text.to_owned();
            self.expect("in")?;
            return Ok(Action::Each { name, values: self.expression()?, body: self.body(header)? });
        }
        let words = (0..5)
            .take_while(|&index| self.peek_at(index).is_ok_and(|token| token.kind == Kind::Name || token.text == "&"))
            .count();
        if words > 0 && self.peek_at(words)?.text == ":" {
            let name = self.peek_at(words - 1)?.text.to_owned();
            self.ahead.drain(..=words);
            return Ok(Action::Each { name, values: self.bracketed(")", Self::expression)?, body: self.body(header)? });
        }
        let start = self.statement()?;
        let (condition, step) = self.bracketed(")", |parser| {
            let condition = if parser.peek()?.text == ";" { None } else { Some(parser.expression()?) };
            parser.expect(";")?;
            let mut step = Vec::new();
            while parser.peek()?.text != ")" {
                let expr = parser.expression()?;
                step.push(Item { span: expr.span, action: Action::Evaluate(expr) });
                parser.eat(",")?;
            }
            Ok((condition, step))
        })?;
        let action = Action::Loop { condition, body: self.body(header)?, step };
        Ok(Action::Group(vec![start, Item { action, span: header.span }]))
    }

    fn enumeration(&mut self) -> Parsed<Action> {
        while self.take_inside("this enum")?.text != "{" {}
        let items = self.bracketed("}", |parser| {
            let (mut items, mut next) = (Vec::new(), Form::Integer(0, None));
            while parser.peek()?.kind == Kind::Name {
                let Token { text, span, .. } = parser.take()?;
                let value = if parser.eat("=")? { parser.expression()? } else { Expr { form: next, span } };
                next = Form::Binary(
                    "+",
                    Box::new([Form::Name(text.into()), Form::Integer(1, None)].map(|form| Expr { form, span })),
                );
                items.push(Item {
                    action: Action::Declare {
                        slot: Slot { name: text.into(), bits: 63 },
                        length: None,
                        value: Some(value),
                    },
                    span,
                });
                parser.eat(",")?;
            }
            Ok(items)
        })?;
        if !self.peek()?.starts_line && self.peek()?.kind == Kind::Name {
            self.take()?;
        }
        Ok(Action::Group(items))
    }

    /// The words of a type and then a name.
    fn typed_name(&mut self, mut bits: u32) -> Parsed<(Slot, u32)> {
        let (mut name, mut pointer) = ("", false);
        while let token @ (Token { kind: Kind::Name, .. } | Token { text: "*" | "&" | "::", .. }) = self.peek()? {
            if token.starts_line && !name.is_empty() {
                break;
            }
            self.take()?;
            self.rust |= token.text == "let";
            pointer |= token.text == "*";
            bits = type_bits(name).map_or(bits, |own| own.min(bits));
            if token.kind == Kind::Name && token.text != "PROGMEM" {
                name = token.text;
            }
        }
        Ok((Slot { name: name.into(), bits: if pointer { 63 } else { bits } }, bits))
    }

    /// Skips a type up to one of `ends`.
    fn skip_type(&mut self, ends: &[&str]) -> Parsed<()> {
        let mut depth = 0;
        while depth > 0 || !ends.contains(&self.peek()?.text) {
            match self.take_inside("this type")?.text {
                "(" | "[" | "<" => depth += 1,
                ")" | "]" | ">" => depth -= 1,
                ">>" => depth -= 2,
                _ => {}
            }
        }
        Ok(())
    }

    fn declaration(&mut self, first: Token<'a>) -> Parsed<Action> {
        let (mut items, mut bits) = (Vec::new(), 63);
        loop {
            let (slot, own) = self.typed_name(bits)?;
            bits = own;
            if self.peek()?.text == "(" && !self.peek()?.starts_line {
                return self.function(&slot.name, first);
            }
            if self.eat(":")? {
                self.rust = true;
                self.skip_type(&["=", ";"])?;
            }
            let mut length = None;
            while !self.peek()?.starts_line && self.eat("[")? {
                length = self.bracketed("]", |parser| {
                    if parser.peek()?.text == "]" { Ok(None) } else { parser.expression().map(Some) }
                })?;
            }
            self.eat("PROGMEM")?;
            let value = if self.eat("=")? || (self.peek()?.text == "{" && !self.peek()?.starts_line) {
                Some(self.expression()?)
            } else {
                None
            };
            let action = Action::Declare { slot, length, value };
            if items.is_empty() && self.peek()?.text != "," {
                return Ok(action);
            }
            items.push(Item { action, span: first.span });
            if !self.eat(",")? {
                return Ok(Action::Group(items));
            }
        }
    }

    fn function(&mut self, name: &str, header: Token<'a>) -> Parsed<Action> {
        self.skip_type(&["("])?;
        self.take()?;
        let mut parameters = Vec::new();
        while !self.eat(")")? {
            let (slot, _) = self.typed_name(63)?;
            let is_array = self.peek()?.text == "[";
            self.skip_type(&[",", ")"])?;
            self.eat(",")?;
            if !matches!(&slot.name[..], "void" | "self" | "") {
                parameters.push(Slot { bits: if is_array { 63 } else { slot.bits }, ..slot });
            }
        }
        self.skip_type(&["{", ";", ":"])?;
        if self.peek()?.text == ";" {
            return Ok(Action::Group(Vec::new()));
        }
        Ok(Action::Define(Function { name: name.into(), parameters, body: self.body(header)? }))
    }
}
