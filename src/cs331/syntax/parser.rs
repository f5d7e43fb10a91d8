//! The recursive-descent parser's place in the tokens, and its faults. The grammar is in
//! `statements.rs` and `expressions.rs`.

use super::ast::{Block, Name};
use super::lexer::{Kind, Lexer, Token};
use crate::cs331::dialect::Dialect;
use crate::limits::MAX_NESTING;
use crate::source::{Diagnostic, Span};
use crate::text::clip_to;

pub type Parsed<T> = Result<T, Box<Fault>>;

pub struct Fault {
    pub error: Diagnostic,
    /// The token that the parser could not go past.
    pub found: Token,
    /// The course's `good`: what came before is a whole program.
    pub is_after_program: bool,
    /// The course's `done`.
    pub is_at_end: bool,
    /// It lies in a condition, or right after one.
    pub is_at_condition: bool,
}

pub fn parse(dialect: &Dialect, text: &str) -> Parsed<Block> {
    let mut parser = Parser {
        dialect,
        text,
        lexer: Lexer::new(dialect, text),
        current: Token { kind: Kind::EndOfText, span: Span::default() },
        previous: Span::default(),
        depth: 0,
        is_at_condition: false,
    };
    parser.advance();
    let program = parser.statements()?;
    if parser.is_at(Kind::EndOfText) {
        return Ok(Block { interior: Span::new(0, text.len()), ..program });
    }
    let mut fault = parser.expected("a statement");
    fault.is_after_program = true;
    Err(fault)
}

pub struct Parser<'a> {
    pub dialect: &'a Dialect,
    text: &'a str,
    lexer: Lexer<'a>,
    pub current: Token,
    pub previous: Span,
    depth: usize,
    pub is_at_condition: bool,
}

impl<'a> Parser<'a> {
    /// Moves past the current token, and returns its text.
    pub fn advance(&mut self) -> &'a str {
        self.previous = self.current.span;
        let end = Span { start: self.previous.end, end: self.previous.end };
        let next = self.lexer.find(|token| token.kind != Kind::Comment);
        self.current = next.unwrap_or(Token { kind: Kind::EndOfText, span: end });
        self.previous.text(self.text)
    }

    pub fn is_at(&self, kind: Kind) -> bool {
        self.current.kind == kind
    }

    pub fn accept(&mut self, kind: Kind) -> bool {
        let is_there = self.is_at(kind);
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn expect(&mut self, mark: u8) -> Parsed<()> {
        if self.accept(Kind::Mark(mark)) {
            return Ok(());
        }
        Err(self.expected(&format!("`{}`", char::from(mark))))
    }

    pub fn name(&mut self) -> Parsed<Name> {
        if self.is_at(Kind::Name) {
            Ok(self.advance().into())
        } else {
            Err(self.expected("a name"))
        }
    }

    /// From `first` to the token last passed.
    pub fn since(&self, first: Span) -> Span {
        first.to(self.previous)
    }

    /// Applies a rule one level deeper.
    pub fn nested<T>(&mut self, rule: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            let mut fault = self.fault(Diagnostic::too_deep(self.previous));
            fault.is_at_end = false;
            return Err(fault);
        }
        self.depth += 1;
        let parsed = rule(self);
        self.depth -= 1;
        parsed
    }

    pub fn expected(&self, what: &str) -> Box<Fault> {
        let message = format!("expected {what}, found {}", self.describe_current());
        self.fault(Diagnostic::error(self.current.span, message))
    }

    /// The block that `opener` began needs `closer` here.
    pub fn unclosed(&self, opener: Span, closer: &str) -> Box<Fault> {
        if !self.is_at(Kind::EndOfText) {
            return self.expected(&format!("a statement or `{closer}`"));
        }
        let message = format!(
            "this `{}` is never closed: expected `{closer}`, found the end of the program",
            opener.text(self.text)
        );
        self.fault(Diagnostic::error(opener, message))
    }

    fn fault(&self, error: Diagnostic) -> Box<Fault> {
        Box::new(Fault {
            error,
            found: self.current,
            is_after_program: false,
            is_at_end: self.is_at(Kind::EndOfText),
            is_at_condition: self.is_at_condition,
        })
    }

    fn describe_current(&self) -> String {
        let text = clip_to(self.current.span.text(self.text), 30);
        match (self.current.kind, text.chars().next()) {
            (_, None) => "the end of the program".into(),
            (Kind::Malformed, Some('"' | '\'')) => "a string with no closing quote".into(),
            (Kind::Malformed, Some(stray)) => format!("the character U+{:04X}", u32::from(stray)),
            (Kind::String, _) => format!("the string {text}"),
            _ => format!("`{text}`"),
        }
    }
}
