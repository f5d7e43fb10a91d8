//! From text to a tree, and what can be told from the text and the tree alone.

pub mod ast;
mod expressions;
mod fixes;
mod lexer;
mod parser;
mod prolua;
mod statements;
mod terms;
mod token;
mod warnings;

pub use lexer::{as_expression, is_name, lexemes, quoted};
pub use parser::{parse, parse_entry};
pub use prolua::prolua_text;
pub use terms::write_terms;
pub use warnings::warnings;
