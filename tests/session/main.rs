//! The session: runs, the REPL, the input queue and the debugger.

#[path = "../support/mod.rs"]
mod support;
