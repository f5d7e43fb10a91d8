//! The tree in the course's own shape: nested lists, tag first.

mod compare;
mod export;
mod import;
mod lua_table;

pub use compare::{AstDifference, first_difference};
pub use export::export;
pub use import::import;
pub use lua_table::lua_table;
