//! Declarations of variables, enums and functions.

use super::expression::{Expr, FULL_WIDTH, Form, type_bits};
use super::lexer::{Kind, Token};
use super::parser::Parser;
use super::statement::{Action, Function, Item, Slot};
use crate::script::Parsed;

impl<'a> Parser<'a> {
    pub(super) fn is_declaration(&mut self) -> Parsed<bool> {
        let (first, second) = (self.peek()?, self.peek_at(1)?);
        let names_a_type = (second.kind == Kind::Name && second.text != "as")
            || (second.text == "*" && type_bits(first.text).is_some());
        Ok(first.kind == Kind::Name && !second.starts_line && names_a_type)
    }

    pub(super) fn enumeration(&mut self) -> Parsed<Action> {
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
                        slot: Slot { name: text.into(), bits: FULL_WIDTH },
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
        Ok((Slot { name: name.into(), bits: if pointer { FULL_WIDTH } else { bits } }, bits))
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

    pub(super) fn declaration(&mut self, first: Token<'a>) -> Parsed<Action> {
        let (mut items, mut bits) = (Vec::new(), FULL_WIDTH);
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

    pub(super) fn function(&mut self, name: &str, header: Token<'a>) -> Parsed<Action> {
        self.skip_type(&["("])?;
        self.take()?;
        let mut parameters = Vec::new();
        while !self.eat(")")? {
            let (slot, _) = self.typed_name(FULL_WIDTH)?;
            let is_array = self.peek()?.text == "[";
            self.skip_type(&[",", ")"])?;
            self.eat(",")?;
            if !matches!(&slot.name[..], "void" | "self" | "") {
                parameters.push(Slot { bits: if is_array { FULL_WIDTH } else { slot.bits }, ..slot });
            }
        }
        self.skip_type(&["{", ";", ":"])?;
        if self.peek()?.text == ";" {
            return Ok(Action::Group(Vec::new()));
        }
        Ok(Action::Define(Function { name: name.into(), parameters, body: self.body(header)? }))
    }
}
