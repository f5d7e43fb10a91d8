//! Writes what fits on one line: simple statements and expressions.

use super::Printer;
use crate::cs331::dialect::Word;
use crate::cs331::operator::Binary;
use crate::cs331::syntax::ast::{
    Argument, ArgumentKind, Effect, Expr, ExprKind, Link, Statement, StatementKind, Target,
    unquoted,
};
use crate::source::Span;

impl Printer<'_> {
    pub(super) fn simple_statement(&mut self, statement: &Statement) -> String {
        match &statement.kind {
            StatementKind::Print { arguments, ends_line } => self.print(arguments, *ends_line),
            StatementKind::Return(value) => {
                format!("{} {}", self.dialect.spell(Word::Return), self.expression(value))
            }
            StatementKind::Call(name) => format!("{}()", self.name(name, statement.span)),
            StatementKind::Assign(target, value) => {
                format!("{} = {}", self.target(target), self.expression(value))
            }
            StatementKind::Count(operator, target) => self.count(*operator, target),
            _ => String::new(),
        }
    }

    fn count(&mut self, operator: Binary, target: &Target) -> String {
        let word = if operator == Binary::Add { Word::Increment } else { Word::Decrement };
        let place = self.target(target);
        if self.dialect.has(word) {
            return format!("{}{place}", self.dialect.spell(word));
        }
        let sign = operator.spell(self.dialect);
        if target.effect() != Effect::None {
            let what =
                format!("it has no `{sign}{sign}`, and the index must be evaluated only once");
            self.obstacle(target.span, what);
        }
        format!("{place} = {place} {sign} 1")
    }

    fn print(&mut self, mut arguments: &[Argument], mut ends_line: bool) -> String {
        let has_print_line = self.dialect.has(Word::PrintLine);
        if let [others @ .., Argument { kind: ArgumentKind::Newline, .. }] = arguments
            && has_print_line
            && !ends_line
        {
            (arguments, ends_line) = (others, true);
        }
        let mut pieces: Vec<_> = arguments.iter().map(|argument| self.argument(argument)).collect();
        if ends_line && !has_print_line {
            pieces.push(self.character(Word::Newline, b'\n'));
        }
        let word = if ends_line && has_print_line { Word::PrintLine } else { Word::Print };
        format!("{}({})", self.dialect.spell(word), pieces.join(", "))
    }

    fn argument(&mut self, argument: &Argument) -> String {
        match &argument.kind {
            ArgumentKind::String(literal) => self.string(literal),
            ArgumentKind::Newline => self.character(Word::Newline, b'\n'),
            ArgumentKind::DoubleQuote => self.character(Word::DoubleQuote, b'"'),
            ArgumentKind::Char(code) => {
                format!("{}({})", self.dialect.spell(Word::Char), self.expression(code))
            }
            ArgumentKind::Number(value) => self.expression(value),
        }
    }

    /// A character that a string cannot hold, by its keyword if the dialect has one.
    fn character(&self, word: Word, code: u8) -> String {
        match self.dialect.spell(word) {
            "" if code == b'"' && self.dialect.quotes.contains(&b'\'') => "'\"'".into(),
            "" => format!("{}({code})", self.dialect.spell(Word::Char)),
            keyword => keyword.into(),
        }
    }

    fn string(&self, literal: &str) -> String {
        if self.dialect.quotes.contains(&literal.as_bytes()[0]) {
            return literal.into();
        }
        let mut pieces = Vec::new();
        for part in unquoted(literal).split('"') {
            pieces.push(format!("\"{part}\""));
            pieces.push(self.character(Word::DoubleQuote, b'"'));
        }
        pieces.pop();
        if pieces.len() > 1 {
            pieces.retain(|piece| piece != "\"\"");
        }
        pieces.join(", ")
    }

    pub(super) fn name<'a>(&mut self, name: &'a str, span: Span) -> &'a str {
        if self.dialect.word(name).is_some() {
            self.obstacle(span, format!("`{name}` is one of its keywords, so choose another name"));
        }
        name
    }

    fn target(&mut self, target: &Target) -> String {
        let name = self.name(&target.name, target.span);
        match &target.index {
            Some(index) => format!("{name}[{}]", self.expression(index)),
            None => name.into(),
        }
    }

    pub(super) fn boolean(&self, value: bool) -> &'static str {
        let (word, digit) = if value { (Word::True, "1") } else { (Word::False, "0") };
        if self.dialect.has(word) { self.dialect.spell(word) } else { digit }
    }

    pub(super) fn expression(&mut self, expression: &Expr) -> String {
        match &expression.kind {
            ExprKind::Number(text) => text.to_string(),
            ExprKind::Boolean(value) => self.boolean(*value).into(),
            ExprKind::Read(target) => self.target(target),
            ExprKind::Call(name) => format!("{}()", self.name(name, expression.span)),
            ExprKind::Input => format!("{}()", self.dialect.spell(Word::Input)),
            ExprKind::Random(bound) => {
                if !self.dialect.has(Word::Random) {
                    self.obstacle(expression.span, "it has no random numbers".into());
                }
                format!("{}({})", self.dialect.spell(Word::Random), self.expression(bound))
            }
            ExprKind::Unary(operator, operand) => {
                let operator = operator.spell(self.dialect);
                let operand = self.operand(operand, Binary::TIGHTEST + 1);
                // Neither `notx` nor `--x` would do.
                let would_merge = operator.ends_with(char::is_alphabetic)
                    || (operator != "!" && operand.starts_with(operator));
                format!("{operator}{}{operand}", if would_merge { " " } else { "" })
            }
            ExprKind::Group(inner) => format!("({})", self.expression(inner)),
            ExprKind::Chain(first, links) => self.chain(first, links),
        }
    }

    /// A tree that was handed in has no `Group`, and mixes precedences in one chain.
    fn chain(&mut self, first: &Expr, links: &[Link]) -> String {
        let mut text = self.operand(first, links[0].operator.precedence());
        let mut parentheses = 0;
        let mut previous = Binary::TIGHTEST;
        for Link { operator, operand } in links {
            if operator.precedence() > previous {
                parentheses += 1;
                text.push(')');
            }
            previous = operator.precedence();
            let operand = self.operand(operand, previous + 1);
            text.extend([" ", operator.spell(self.dialect), " ", &operand]);
        }
        "(".repeat(parentheses) + &text
    }

    /// In parentheses, if it binds less tightly than `precedence`.
    fn operand(&mut self, operand: &Expr, precedence: u8) -> String {
        let text = self.expression(operand);
        match &operand.kind {
            ExprKind::Chain(_, links)
                if links.last().is_some_and(|last| last.operator.precedence() < precedence) =>
            {
                format!("({text})")
            }
            _ => text,
        }
    }
}
