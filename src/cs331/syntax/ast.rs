//! The tree of a program, the same for every dialect.
//!
//! Its depth is bounded by the nesting limit, so code that walks it may recurse: a run of binary
//! operators, which has no such bound, is one flat [`ExprKind::Chain`].

use std::rc::Rc;

use crate::cs331::operator::{Binary, Unary};
use crate::source::Span;

pub type Name = Rc<str>;

#[derive(Default)]
pub struct Block {
    pub statements: Vec<Statement>,
    /// All between what opens the block and what closes it.
    pub interior: Span,
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    Empty,
    Print {
        arguments: Vec<Argument>,
        ends_line: bool,
    },
    Return(Expr),
    Call(Name),
    Assign(Target, Expr),
    /// `++` with [`Binary::Add`], or `--` with [`Binary::Subtract`].
    Count(Binary, Target),
    Define(Rc<Function>),
    If {
        branches: Vec<Branch>,
        otherwise: Option<Block>,
    },
    While(Branch),
    For(Box<ForLoop>),
}

pub struct Function {
    pub name: Name,
    pub body: Block,
    /// The whole definition. It is empty in a tree that was handed in.
    pub span: Span,
}

pub struct Branch {
    /// From the keyword to the end of the condition.
    pub header: Span,
    pub condition: Expr,
    pub body: Block,
}

pub struct ForLoop {
    pub header: Span,
    pub start: Option<Statement>,
    pub condition: Option<Expr>,
    pub step: Option<Statement>,
    pub body: Block,
}

pub struct Argument {
    pub kind: ArgumentKind,
    pub span: Span,
}

pub enum ArgumentKind {
    /// With its quotes.
    String(Box<str>),
    Newline,
    DoubleQuote,
    Char(Expr),
    Number(Expr),
}

/// A variable, or with an index an item of an array.
pub struct Target {
    pub name: Name,
    pub index: Option<Box<Expr>>,
    pub span: Span,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub effect: Effect,
}

pub enum ExprKind {
    /// As it was written.
    Number(Box<str>),
    Boolean(bool),
    Read(Target),
    Call(Name),
    Input,
    Random(Box<Expr>),
    Unary(Unary, Box<Expr>),
    /// Parentheses, kept for the formatter.
    Group(Box<Expr>),
    /// Operators applied strictly from left to right.
    Chain(Box<Expr>, Vec<Link>),
}

pub struct Link {
    pub operator: Binary,
    pub operand: Expr,
}

/// The most that evaluating an expression can do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    None,
    AsksHost,
    /// And so may change any variable.
    Calls,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        let effect = match &kind {
            ExprKind::Number(_) | ExprKind::Boolean(_) => Effect::None,
            ExprKind::Read(target) => target.effect(),
            ExprKind::Call(_) => Effect::Calls,
            ExprKind::Input => Effect::AsksHost,
            ExprKind::Random(bound) => bound.effect.max(Effect::AsksHost),
            ExprKind::Unary(_, inner) | ExprKind::Group(inner) => inner.effect,
            ExprKind::Chain(first, links) => {
                links.iter().map(|link| link.operand.effect).fold(first.effect, Effect::max)
            }
        };
        Self { kind, span, effect }
    }
}

impl Target {
    pub fn effect(&self) -> Effect {
        self.index.as_ref().map_or(Effect::None, |index| index.effect)
    }
}

/// A string literal without its quotes.
pub fn unquoted(literal: &str) -> &str {
    &literal[1..literal.len() - 1]
}
