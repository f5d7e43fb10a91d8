//! From text to a tree and back, in any dialect.

pub mod ast;
mod expressions;
mod hints;
pub mod lexer;
mod parser;
mod printer;
mod statements;
mod warnings;

pub use printer::{function_text, print};
pub use warnings::warnings;

use super::dialect::Dialect;
use crate::engine::Parse;
use crate::source::Diagnostic;

/// Why a text is no program, with the course's two flags.
pub struct Rejection {
    pub good: bool,
    pub done: bool,
    pub error: Diagnostic,
}

impl From<Rejection> for Parse {
    fn from(Rejection { good, done, error }: Rejection) -> Self {
        Self { good, done, error: Some(error) }
    }
}

/// # Errors
/// The first fault, explained as helpfully as we can.
pub fn parse(dialect: &Dialect, text: &str) -> Result<ast::Block, Rejection> {
    parser::parse(dialect, text).map_err(|fault| Rejection {
        good: fault.is_after_program,
        done: fault.is_at_end,
        error: hints::explain(dialect, text, *fault),
    })
}
