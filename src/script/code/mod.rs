//! Pasted C, Arduino, Rust and Python. Whatever is constant in it is run; the rest is an error on its line.

mod calls;
mod conversions;
mod declaration;
mod expression;
mod lexer;
mod machine;
mod parser;
mod statement;

use self::lexer::Lexer;
use self::machine::Machine;
use self::parser::Parser;
use self::statement::Item;
use super::{Builder, Step};
use crate::base::limits;

pub fn is_keyword(word: &str) -> bool {
    ["import", "from", "for", "while", "if", "def", "static", "const", "enum", "typedef", "use", "void", "fn", "let"]
        .contains(&word)
}

/// The code of one script. It runs once all is read, since a function may be called before its definition.
#[derive(Default)]
pub struct Program {
    /// Each piece, with the number of plain steps that come before it.
    items: Vec<(usize, Item)>,
    called: Vec<String>,
    tokens_read: usize,
}

impl Program {
    /// Reads the code that starts on a line, and gives the line after it.
    pub fn read(&mut self, index: usize, out: &mut Builder<'_>) -> usize {
        let source = out.source;
        let start = source.line(index).start;
        let mut parser = Parser::new(Lexer::new(source, start, self.tokens_read));
        let outcome = parser.line_of_statements();
        self.tokens_read = parser.lexer.tokens_read;
        out.full |= self.tokens_read > limits::CODE_TOKENS;
        match outcome {
            Ok(items) => {
                self.items.extend(items.into_iter().map(|item| (out.script.steps.len(), item)));
                self.called.append(&mut parser.called);
                (source.place(parser.last.end as usize).0 as usize).max(index + 1)
            }
            Err(fault) => {
                out.report(fault);
                let end =
                    (out.problems < limits::ERRORS_KEPT).then(|| balanced_end(&source.clean()[start..])).flatten();
                end.map_or(index + 1, |end| source.place(start + end).0 as usize)
            }
        }
    }

    /// Runs the code, and puts its steps among the plain ones.
    pub fn run(self, out: &mut Builder<'_>) {
        if self.items.is_empty() {
            return;
        }
        let mut plain = std::mem::take(&mut out.script.steps).into_iter();
        let mut machine = Machine::new(out, self.items.iter().map(|(_, item)| item));
        let called = self.called.iter().map(String::as_str).collect();
        let mut taken = 0;
        for (before, item) in &self.items {
            let between: Vec<Step> = plain.by_ref().take(before - std::mem::replace(&mut taken, *before)).collect();
            machine.run_item(item, between, &called);
        }
        machine.finish();
        out.script.steps.extend(plain);
    }
}

/// The end of the first line on which every bracket is closed.
fn balanced_end(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.bytes().chain([b'\n']).position(|byte| {
        depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
        byte == b'\n' && depth <= 0
    })
}
