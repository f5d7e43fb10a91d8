//! The grammar of expressions.

use super::ast::{Expr, ExprKind, Link, Name, Target};
use super::lexer::Kind;
use super::parser::{Parsed, Parser};
use crate::cs331::dialect::Word;
use crate::cs331::operator::{Binary, Unary};

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        self.chain(0)
    }

    /// Operands joined by the operators of one precedence.
    fn chain(&mut self, precedence: u8) -> Parsed<Expr> {
        if precedence > Binary::TIGHTEST {
            return self.factor();
        }
        let first = self.chain(precedence + 1)?;
        let mut links = Vec::new();
        while let Some(operator) = self.binary().filter(|found| found.precedence() == precedence) {
            self.advance();
            links.push(Link { operator, operand: self.chain(precedence + 1)? });
        }
        if links.is_empty() {
            return Ok(first);
        }
        links.shrink_to_fit();
        let span = self.since(first.span);
        Ok(Expr::new(ExprKind::Chain(Box::new(first), links), span))
    }

    fn binary(&self) -> Option<Binary> {
        match self.current.kind {
            Kind::Symbol(operator) => Some(operator),
            Kind::Word(Word::And) => Some(Binary::And),
            Kind::Word(Word::Or) => Some(Binary::Or),
            _ => None,
        }
    }

    fn factor(&mut self) -> Parsed<Expr> {
        let first = self.current.span;
        let kind = match self.current.kind {
            Kind::Number => ExprKind::Number(self.advance().into()),
            Kind::Word(word @ (Word::True | Word::False)) => {
                self.advance();
                ExprKind::Boolean(word == Word::True)
            }
            Kind::Mark(b'(') => ExprKind::Group(Box::new(self.enclosed(b'(', b')')?)),
            Kind::Symbol(Binary::Add) => self.prefixed(Unary::Plus)?,
            Kind::Symbol(Binary::Subtract) => self.prefixed(Unary::Minus)?,
            Kind::Word(Word::Not) => self.prefixed(Unary::Not)?,
            Kind::Word(Word::Input) => {
                self.advance();
                self.expect(b'(')?;
                self.expect(b')')?;
                ExprKind::Input
            }
            Kind::Word(Word::Random) => {
                self.advance();
                ExprKind::Random(Box::new(self.enclosed(b'(', b')')?))
            }
            Kind::Name => self.call_or_read()?,
            _ => return Err(self.expected("an expression")),
        };
        Ok(Expr::new(kind, self.since(first)))
    }

    fn prefixed(&mut self, operator: Unary) -> Parsed<ExprKind> {
        self.advance();
        Ok(ExprKind::Unary(operator, Box::new(self.nested(Self::factor)?)))
    }

    fn call_or_read(&mut self) -> Parsed<ExprKind> {
        let name = self.name()?;
        if self.is_at(Kind::Mark(b'(')) {
            self.empty_parentheses().map(|()| ExprKind::Call(name))
        } else {
            self.target(name).map(ExprKind::Read)
        }
    }

    /// The rest of a variable or an item, whose name was just passed.
    pub fn target(&mut self, name: Name) -> Parsed<Target> {
        let first = self.previous;
        let has_index = self.is_at(Kind::Mark(b'['));
        let index = has_index.then(|| self.enclosed(b'[', b']')).transpose()?.map(Box::new);
        Ok(Target { name, index, span: self.since(first) })
    }

    pub fn enclosed(&mut self, opener: u8, closer: u8) -> Parsed<Expr> {
        self.expect(opener)?;
        let inner = self.nested(Self::expression)?;
        self.expect(closer)?;
        Ok(inner)
    }

    /// The `()` after a function's name.
    pub fn empty_parentheses(&mut self) -> Parsed<()> {
        self.expect(b'(')?;
        self.expect(b')').map_err(|mut fault| {
            if matches!(
                self.current.kind,
                Kind::Name | Kind::Number | Kind::String | Kind::Symbol(_) | Kind::Mark(b'(')
            ) {
                fault.error.message += ": functions take no arguments, so pass values in variables";
            }
            fault
        })
    }
}
