//! The grammar of statements.

use std::rc::Rc;

use super::ast::{
    Argument, ArgumentKind, Block, Branch, Expr, ForLoop, Function, Statement, StatementKind,
};
use super::lexer::Kind;
use super::parser::{Parsed, Parser};
use crate::cs331::dialect::Word;
use crate::cs331::operator::Binary;
use crate::source::Span;

impl Parser<'_> {
    /// Stops quietly at a token that starts no statement.
    pub fn statements(&mut self) -> Parsed<Block> {
        let start = self.previous.end;
        let mut statements = Vec::new();
        while let Some(statement) = self.statement()? {
            statements.push(statement);
        }
        Ok(Block { statements, interior: Span { start, end: self.current.span.start } })
    }

    fn statement(&mut self) -> Parsed<Option<Statement>> {
        let first = self.current.span;
        let kind = match self.current.kind {
            Kind::Word(Word::Define) => self.definition()?,
            Kind::Word(Word::If) => self.if_statement()?,
            Kind::Word(Word::While) => StatementKind::While(self.branch()?),
            Kind::Word(Word::For) => self.for_loop()?,
            Kind::Mark(b';') if self.dialect.has_empty_statement() => {
                self.advance();
                return Ok(Some(Statement { kind: StatementKind::Empty, span: first }));
            }
            _ => return self.terminated_statement(),
        };
        if !self.dialect.has_braces && !self.accept(Kind::Word(Word::End)) {
            return Err(self.unclosed(first, self.dialect.spell(Word::End)));
        }
        self.is_at_condition = false;
        Ok(Some(Statement { kind, span: self.since(first) }))
    }

    fn terminated_statement(&mut self) -> Parsed<Option<Statement>> {
        let Some(statement) = self.simple_statement()? else { return Ok(None) };
        if self.dialect.has_semicolons {
            self.expect(b';')?;
        }
        Ok(Some(Statement { span: self.since(statement.span), ..statement }))
    }

    fn simple_statement(&mut self) -> Parsed<Option<Statement>> {
        let first = self.current.span;
        let rule = match self.current.kind {
            Kind::Word(Word::Print | Word::PrintLine) => Self::print_statement,
            Kind::Word(Word::Return) => Self::return_statement,
            Kind::Word(Word::Increment | Word::Decrement) => Self::count_statement,
            Kind::Name => Self::call_or_assignment,
            _ => return Ok(None),
        };
        self.is_at_condition = false;
        Ok(Some(Statement { kind: rule(self)?, span: self.since(first) }))
    }

    fn print_statement(&mut self) -> Parsed<StatementKind> {
        let ends_line = self.is_at(Kind::Word(Word::PrintLine));
        self.advance();
        self.expect(b'(')?;
        let mut arguments = Vec::new();
        while !self.accept(Kind::Mark(b')')) {
            if !arguments.is_empty() && !self.accept(Kind::Mark(b',')) {
                return Err(self.expected("`,` or `)`"));
            }
            arguments.push(self.argument()?);
        }
        Ok(StatementKind::Print { arguments, ends_line })
    }

    fn argument(&mut self) -> Parsed<Argument> {
        let first = self.current.span;
        let kind = if self.is_at(Kind::String) {
            ArgumentKind::String(self.advance().into())
        } else if self.accept(Kind::Word(Word::Newline)) {
            ArgumentKind::Newline
        } else if self.accept(Kind::Word(Word::DoubleQuote)) {
            ArgumentKind::DoubleQuote
        } else if self.accept(Kind::Word(Word::Char)) {
            ArgumentKind::Char(self.enclosed(b'(', b')')?)
        } else {
            ArgumentKind::Number(self.expression()?)
        };
        Ok(Argument { kind, span: self.since(first) })
    }

    fn return_statement(&mut self) -> Parsed<StatementKind> {
        self.advance();
        self.expression().map(StatementKind::Return)
    }

    fn count_statement(&mut self) -> Parsed<StatementKind> {
        let counts_up = self.is_at(Kind::Word(Word::Increment));
        self.advance();
        let name = self.name()?;
        let operator = if counts_up { Binary::Add } else { Binary::Subtract };
        Ok(StatementKind::Count(operator, self.target(name)?))
    }

    fn call_or_assignment(&mut self) -> Parsed<StatementKind> {
        let name = self.name()?;
        if self.is_at(Kind::Mark(b'(')) {
            return self.empty_parentheses().map(|()| StatementKind::Call(name));
        }
        let target = self.target(name)?;
        if !self.accept(Kind::Mark(b'=')) {
            return Err(self.expected(if target.index.is_some() {
                "`=`"
            } else {
                "`=`, `[` or `(`"
            }));
        }
        Ok(StatementKind::Assign(target, self.expression()?))
    }

    fn definition(&mut self) -> Parsed<StatementKind> {
        let first = self.current.span;
        self.is_at_condition = false;
        self.advance();
        let name = self.name()?;
        self.empty_parentheses()?;
        let body = self.block()?;
        let last = if self.dialect.has_braces { self.previous } else { self.current.span };
        Ok(StatementKind::Define(Rc::new(Function { name, body, span: first.to(last) })))
    }

    fn if_statement(&mut self) -> Parsed<StatementKind> {
        let mut branches = vec![self.branch()?];
        while self.is_at(Kind::Word(Word::ElseIf)) {
            branches.push(self.branch()?);
        }
        let has_else = self.accept(Kind::Word(Word::Else));
        let otherwise = has_else.then(|| self.block()).transpose()?;
        Ok(StatementKind::If { branches, otherwise })
    }

    /// A keyword, a condition and a block.
    fn branch(&mut self) -> Parsed<Branch> {
        let first = self.current.span;
        self.advance();
        let is_parenthesized = self.dialect.has_parenthesized_conditions;
        if is_parenthesized {
            self.expect(b'(')?;
        }
        let condition = self.condition()?;
        if is_parenthesized {
            self.expect(b')')?;
        }
        Ok(Branch { header: self.since(first), condition, body: self.block()? })
    }

    fn condition(&mut self) -> Parsed<Expr> {
        self.is_at_condition = true;
        self.expression()
    }

    fn for_loop(&mut self) -> Parsed<StatementKind> {
        let first = self.current.span;
        self.advance();
        self.expect(b'(')?;
        let start = self.simple_statement()?;
        self.expect(b';')?;
        let has_condition = !self.is_at(Kind::Mark(b';'));
        let condition = has_condition.then(|| self.condition()).transpose()?;
        self.expect(b';')?;
        let step = self.simple_statement()?;
        self.expect(b')')?;
        let header = self.since(first);
        let body = self.block()?;
        Ok(StatementKind::For(Box::new(ForLoop { header, start, condition, step, body })))
    }

    fn block(&mut self) -> Parsed<Block> {
        if !self.dialect.has_braces {
            return self.nested(Self::statements);
        }
        self.expect(b'{')?;
        let opener = self.previous;
        let block = self.nested(Self::statements)?;
        if self.accept(Kind::Mark(b'}')) { Ok(block) } else { Err(self.unclosed(opener, "}")) }
    }
}
