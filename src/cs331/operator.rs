//! The operators: how they are spelled, how tightly they bind, and what they compute.

use std::cmp::Ordering;

use super::dialect::{Dialect, Word};
use super::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    And,
    Or,
    Compare(Comparison),
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Plus,
    Minus,
    Not,
}

/// The operators that every year spells alike. One that begins another comes after it.
pub const SYMBOLS: &[(&str, Binary)] = &[
    ("+", Binary::Add),
    ("-", Binary::Subtract),
    ("*", Binary::Multiply),
    ("/", Binary::Divide),
    ("%", Binary::Remainder),
    ("==", Binary::Compare(Comparison::Equal)),
    ("!=", Binary::Compare(Comparison::NotEqual)),
    ("<=", Binary::Compare(Comparison::LessOrEqual)),
    ("<", Binary::Compare(Comparison::Less)),
    (">=", Binary::Compare(Comparison::GreaterOrEqual)),
    (">", Binary::Compare(Comparison::Greater)),
];

impl Binary {
    pub const TIGHTEST: u8 = 3;

    pub fn from_spelling(spelling: &str, dialect: &Dialect) -> Option<Self> {
        let all = SYMBOLS.iter().map(|entry| entry.1).chain([Self::And, Self::Or]);
        all.into_iter().find(|operator| operator.spell(dialect) == spelling)
    }

    pub fn spell(self, dialect: &Dialect) -> &'static str {
        match self {
            Self::And => dialect.spell(Word::And),
            Self::Or => dialect.spell(Word::Or),
            _ => SYMBOLS.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0),
        }
    }

    /// From 0 to `TIGHTEST`. Unlike in most languages, "and" binds no tighter than "or".
    pub fn precedence(self) -> u8 {
        match self {
            Self::And | Self::Or => 0,
            Self::Compare(_) => 1,
            Self::Add | Self::Subtract => 2,
            Self::Multiply | Self::Divide | Self::Remainder => Self::TIGHTEST,
        }
    }

    pub fn apply(self, left: Number, right: Number) -> Number {
        match self {
            Self::And => (left.is_true() && right.is_true()).into(),
            Self::Or => (left.is_true() || right.is_true()).into(),
            Self::Compare(comparison) => comparison.holds(left, right).into(),
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Remainder => left % right,
        }
    }
}

impl Comparison {
    pub fn holds(self, left: Number, right: Number) -> bool {
        let order = left.partial_cmp(&right);
        match self {
            Self::Equal => order.is_some_and(Ordering::is_eq),
            Self::NotEqual => order.is_none_or(Ordering::is_ne),
            Self::Less => order.is_some_and(Ordering::is_lt),
            Self::LessOrEqual => order.is_some_and(Ordering::is_le),
            Self::Greater => order.is_some_and(Ordering::is_gt),
            Self::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        }
    }

    /// What holds of two integers when this does not. NaN obeys no such rule.
    pub fn opposite_for_integers(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }
}

impl Unary {
    pub fn from_spelling(spelling: &str, dialect: &Dialect) -> Option<Self> {
        let all = [Self::Plus, Self::Minus, Self::Not];
        all.into_iter().find(|operator| operator.spell(dialect) == spelling)
    }

    pub fn spell(self, dialect: &Dialect) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => dialect.spell(Word::Not),
        }
    }
}
