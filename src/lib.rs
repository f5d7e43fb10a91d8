//! Reference interpreters for the small languages that university courses use to teach interpreters.

pub mod engine;
pub mod limits;
pub mod source;
pub mod text;
