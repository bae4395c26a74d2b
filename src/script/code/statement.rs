//! Statements: their tree, and how they are read.

use super::expression::Expr;
use super::lexer::{Kind, Token};
use super::parser::Parser;
use crate::base::diagnostic::Code;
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

impl<'a> Parser<'a> {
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

    /// A block in braces, an indented block after a colon, or one statement.
    pub(super) fn body(&mut self, header: Token<'a>) -> Parsed<Vec<Item>> {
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
}
