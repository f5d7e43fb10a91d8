//! Tokens to a tree, by recursive descent. It stops at the first error.

mod errors;
mod expression;
mod statement;

use super::ast::{Block, Statement, StatementKind};
use super::lexer::{Kind, Lexer, Token};
use crate::engine::{Parsed, SyntaxError};
use crate::limits::MAX_NESTING;
use crate::source::{Diagnostic, Span};

pub fn program(text: &str) -> Parsed<Block> {
    let mut parser = Parser::new(text);
    let mut statements = Vec::new();
    while parser.token.kind != Kind::End {
        statements.push(parser.statement()?);
    }
    Ok(parser.top_level(statements))
}

/// A program, or else one expression, whose value is then the result.
pub fn entry(text: &str) -> Parsed<Block> {
    program(text).or_else(|as_program| {
        let reach = |error: &SyntaxError| (error.is_unfinished, error.diagnostic.span.start);
        Parser::new(text).lone_expression().map_err(|as_expression| {
            if reach(&as_expression) > reach(&as_program) { as_expression } else { as_program }
        })
    })
}

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    token: Token<'a>,
    previous: Span,
    depth: usize,
    /// Counts what `Block::has_uncertain_names` looks for.
    uncertain_names: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        let previous = Span::default();
        let token = Token { kind: Kind::End, text: "", span: previous };
        let mut parser =
            Self { text, lexer: Lexer::new(text), token, previous, depth: 0, uncertain_names: 0 };
        parser.advance();
        parser
    }

    fn top_level(&self, statements: Vec<Statement>) -> Block {
        let span = Span::new(0, self.text.len());
        Block { statements, span, has_uncertain_names: self.uncertain_names > 0 }
    }

    fn lone_expression(&mut self) -> Parsed<Block> {
        let expression = self.expression()?;
        self.accept(";");
        if self.token.kind != Kind::End {
            return Err(self.expected("an operator or the end of the line"));
        }
        let span = expression.span;
        Ok(self.top_level(vec![Statement { kind: StatementKind::Show(expression), span }]))
    }

    /// Moves on, and gives the span of the token left behind.
    fn advance(&mut self) -> Span {
        self.previous = self.token.span;
        let end = Span { start: self.previous.end, end: self.previous.end };
        let next = self.lexer.find(|token| token.kind != Kind::Comment);
        self.token = next.unwrap_or(Token { kind: Kind::End, text: "", span: end });
        self.previous
    }

    /// The token after the current one.
    fn peek(&self) -> Option<Token<'a>> {
        self.lexer.clone().find(|token| token.kind != Kind::Comment)
    }

    fn accept(&mut self, text: &str) -> bool {
        let is_there = self.token.text == text;
        if is_there {
            self.advance();
        }
        is_there
    }

    fn expect(&mut self, text: &str) -> Parsed<Span> {
        if self.accept(text) { Ok(self.previous) } else { Err(self.missing(text)) }
    }

    fn name(&mut self, role: &str) -> Parsed<Span> {
        if self.token.kind == Kind::Name { Ok(self.advance()) } else { Err(self.expected(role)) }
    }

    /// Parses something one level deeper.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return Err(Diagnostic::too_deep(self.previous).into());
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Items between round brackets, with commas between them.
    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        let mut items = Vec::new();
        while !self.accept(")") {
            if !items.is_empty() && !self.accept(",") {
                return Err(self.expected("`,` or `)`"));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }
}
