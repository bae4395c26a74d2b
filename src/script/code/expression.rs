//! Expressions: their tree, and how they are read.

use super::lexer::{Kind, Token, unquote};
use super::parser::Parser;
use crate::base::text::excerpt;
use crate::script::{Fault, Parsed, Span};

#[derive(Clone, Debug)]
pub enum Form {
    /// With the base it was read in, where a reader might take it for hex.
    Integer(i64, Option<&'static str>),
    Real(f64),
    Bytes(Vec<u8>),
    Name(String),
    List(Vec<Expr>),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<[Expr; 2]>),
    Choice(Box<[Expr; 3]>),
    Index(Box<[Expr; 2]>),
    /// Keeps this many low bits.
    Cast(u32, Box<Expr>),
    /// The operator before `=`, or an empty one; and whether the value from before is the result, as in `i++`.
    Assign(&'static str, Box<[Expr; 2]>, bool),
    Call {
        receiver: Option<Box<Expr>>,
        name: String,
        arguments: Vec<Expr>,
    },
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub form: Form,
    pub span: Span,
}

/// From the loosest to the tightest.
const LEVELS: [&[&str]; 11] = [
    &["..", "..="],
    &["||", "or"],
    &["&&", "and"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// The width of a type that loses no bits.
pub const FULL_WIDTH: u32 = 63;

/// The bits of a type's values, if `name` is a type.
pub fn type_bits(name: &str) -> Option<u32> {
    match name {
        "uint8_t" | "u8" | "byte" | "char" | "uchar" | "U8" | "BYTE" | "uint8" => Some(8),
        "uint16_t" | "u16" | "word" | "U16" | "uint16" => Some(16),
        "uint32_t" | "u32" => Some(32),
        "int" | "unsigned" | "signed" | "long" | "short" | "size_t" | "usize" | "i32" | "u64" | "bool" | "void"
        | "const" => Some(FULL_WIDTH),
        _ => None,
    }
}

impl Parser<'_> {
    fn node(&self, form: Form, from: Span) -> Expr {
        Expr { form, span: Span { start: from.start, end: self.last.end.max(from.end) } }
    }

    /// Whether the next token may carry on the expression: outside brackets, a new line starts a new statement.
    fn continues(&mut self) -> Parsed<Option<&str>> {
        let token = self.peek()?;
        Ok((self.brackets > 0 || !token.starts_line || matches!(token.text, "." | "|")).then_some(token.text))
    }

    pub fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            let first = parser.binary(0)?;
            let start = first.span;
            let next = parser.continues()?;
            let assigns = |operator: &&str| next.and_then(|next| next.strip_suffix('=')) == Some(operator);
            if let Some(operator) = ["", "+", "-", "*", "/", "|", "&", "^", "<<", ">>"].into_iter().find(assigns) {
                parser.take()?;
                let value = parser.expression()?;
                return Ok(parser.node(Form::Assign(operator, Box::new([first, value]), false), start));
            }
            if !parser.eat("?")? {
                return Ok(first);
            }
            let yes = parser.expression()?;
            parser.expect(":")?;
            let no = parser.expression()?;
            Ok(parser.node(Form::Choice(Box::new([first, yes, no])), start))
        })
    }

    fn binary(&mut self, loosest: usize) -> Parsed<Expr> {
        let mut left = self.unary()?;
        let outer = self.depth;
        loop {
            let next = self.continues()?;
            let found = |(level, operators): (usize, &&[&'static str])| {
                Some((level, *operators.iter().find(|own| Some(**own) == next)?))
            };
            let Some((level, operator)) = LEVELS.iter().enumerate().skip(loosest).find_map(found) else { break };
            self.take()?;
            self.deepen()?;
            let (start, right) = (left.span, self.binary(level + 1)?);
            left = self.node(Form::Binary(operator, Box::new([left, right])), start);
        }
        self.depth = outer;
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let token = self.peek()?;
        let cast = token.text == "(" && type_bits(self.peek_at(1)?.text).is_some() && self.peek_at(2)?.text != "(";
        let Some(operator) = ["-", "+", "~", "!", "not", "&", "*", "mut", "++", "--"]
            .into_iter()
            .find(|own| *own == token.text)
            .or(cast.then_some("("))
        else {
            return self.postfix();
        };
        self.take()?;
        let mut bits = FULL_WIDTH;
        while cast && !self.eat(")")? {
            let word = self.take_inside("this cast")?;
            bits = if word.text == "*" { FULL_WIDTH } else { type_bits(word.text).unwrap_or(FULL_WIDTH).min(bits) };
        }
        let operand = self.nested(Self::unary)?;
        let form = match operator {
            "(" => Form::Cast(bits, Box::new(operand)),
            "+" | "&" | "*" | "mut" => return Ok(operand),
            "++" | "--" => step(operator, operand, false),
            "!" if self.rust => Form::Unary("~", Box::new(operand)),
            _ => Form::Unary(operator, Box::new(operand)),
        };
        Ok(self.node(form, token.span))
    }

    fn postfix(&mut self) -> Parsed<Expr> {
        let mut value = self.primary()?;
        let (start, outer) = (value.span, self.depth);
        loop {
            let next = self.continues()?;
            let Some(mark) = ["[", ".", "->", "::", "as", "++", "--", "?"].into_iter().find(|own| Some(*own) == next)
            else {
                break;
            };
            if mark == "?" && !matches!(self.peek_at(1)?.text, ";" | "." | ")" | "}" | "") {
                break;
            }
            self.take()?;
            self.deepen()?;
            self.rust |= matches!(mark, "as" | "?");
            let form = match mark {
                "?" => continue,
                "[" => Form::Index(Box::new([value, self.bracketed("]", Self::expression)?])),
                "as" => Form::Cast(type_bits(self.take()?.text).unwrap_or(FULL_WIDTH), Box::new(value)),
                "++" | "--" => step(mark, value, true),
                _ => {
                    let name = self.take_inside("this call")?.text.to_owned();
                    match (self.eat("(")?, &value.form) {
                        (true, _) => self.call(Some(value), name)?,
                        (false, Form::Name(owner)) => Form::Name(if matches!(&owner[..], "self" | "this" | "Self") {
                            name
                        } else {
                            format!("{owner}.{name}")
                        }),
                        (false, _) => continue,
                    }
                }
            };
            value = self.node(form, start);
        }
        self.depth = outer;
        Ok(value)
    }

    fn call(&mut self, receiver: Option<Expr>, name: String) -> Parsed<Form> {
        self.called.push(name.clone());
        Ok(Form::Call {
            receiver: receiver.map(Box::new),
            name,
            arguments: self.bracketed(")", |parser| parser.elements(")"))?,
        })
    }

    /// Expressions with commas between them, up to but without `close`.
    fn elements(&mut self, close: &str) -> Parsed<Vec<Expr>> {
        let mut elements = Vec::new();
        while self.peek()?.text != close {
            elements.push(self.expression()?);
            if !self.eat(",")? {
                break;
            }
        }
        Ok(elements)
    }

    fn square_list(&mut self) -> Parsed<Form> {
        // Python refuses a leading zero, so one between square brackets can only be Rust's decimal.
        let outer = std::mem::replace(&mut self.square, true);
        let mut elements = self.elements("]")?;
        self.square = outer;
        if elements.len() == 1 && self.eat(";")? {
            let (element, count) = (elements.remove(0), self.expression()?);
            return Ok(Form::Binary(
                "*",
                Box::new([Expr { span: element.span, form: Form::List(vec![element]) }, count]),
            ));
        }
        Ok(Form::List(elements))
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let token = self.take()?;
        let form = match (token.kind, token.text) {
            (Kind::Number, _) => self.number(token)?,
            (Kind::Quoted, _) => self.quoted(token)?,
            (_, "(") => {
                let mut elements = self.bracketed(")", |parser| parser.elements(")"))?;
                if elements.len() == 1 { elements.remove(0).form } else { Form::List(elements) }
            }
            (_, "{") => Form::List(self.bracketed("}", |parser| parser.elements("}"))?),
            (_, "[") => self.bracketed("]", Self::square_list)?,
            (Kind::Name, "vec") if self.eat("!")? => return self.nested(Self::primary),
            (Kind::Name, "sizeof") if self.peek()?.text != "(" => {
                Form::Call { receiver: None, name: "sizeof".into(), arguments: vec![self.nested(Self::unary)?] }
            }
            (Kind::Name, name) => {
                let is_macro = self.continues()? == Some("!") && self.peek_at(1)?.text == "(" && self.eat("!")?;
                if is_macro || self.continues()? == Some("(") {
                    self.take()?;
                    self.call(None, name.into())?
                } else {
                    Form::Name(name.into())
                }
            }
            _ => return Err(self.unexpected(token, "a value")),
        };
        Ok(self.node(form, token.span))
    }

    fn quoted(&mut self, first: Token<'_>) -> Parsed<Form> {
        let (mut bytes, mut token) = (Vec::new(), first);
        loop {
            // Text for a log can be anything; it fails only if somebody sends it.
            let Some(part) = unquote(token.text) else {
                return Ok(Form::Name(excerpt(&self.lexer.source.original(token.span))));
            };
            bytes.extend(part);
            if self.continues()?.is_none() || self.peek()?.kind != Kind::Quoted {
                break;
            }
            token = self.take()?;
        }
        Ok(match bytes[..] {
            [byte] if first.text.starts_with('\'') => Form::Integer(byte.into(), None),
            _ => Form::Bytes(bytes),
        })
    }

    fn number(&self, token: Token<'_>) -> Parsed<Form> {
        let text = token.text.to_lowercase().replace('_', "");
        let text = ["u8", "u16", "u32", "u64", "usize", "i32"]
            .iter()
            .find_map(|suffix| text.strip_suffix(suffix))
            .unwrap_or(&text);
        let text = text.trim_end_matches(['u', 'l']);
        let (digits, radix) = match text.split_at_checked(2) {
            Some(("0x", digits)) => (digits, 16),
            Some(("0b", digits)) => (digits, 2),
            Some(("0o", digits)) => (digits, 8),
            Some(_) if text.starts_with('0') && !self.rust && !self.square => (text, 8),
            _ => (text, 10),
        };
        let doubt = |value| match radix {
            10 if value > 9 => Some("decimal, as in this language"),
            8 if value > 7 && digits == text => Some("octal, as C does after a leading 0"),
            _ => None,
        };
        let real = || {
            text.trim_end_matches('f')
                .parse()
                .ok()
                .filter(|real: &f64| real.is_finite() && text.contains('.'))
                .map(Form::Real)
        };
        i64::from_str_radix(digits, radix)
            .ok()
            .map(|value| Form::Integer(value, doubt(value)))
            .or_else(real)
            .ok_or_else(|| {
                let message = format!("`{}` is not a number in this language.", excerpt(token.text));
                Fault::syntax(token.span.start as usize, message, "In code, a hex number starts with 0x.")
            })
    }
}

fn step(operator: &'static str, target: Expr, gives_old: bool) -> Form {
    let one = Expr { form: Form::Integer(1, None), span: target.span };
    Form::Assign(&operator[..1], Box::new([target, one]), gives_old)
}
