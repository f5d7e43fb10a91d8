//! Lua, through the session.
#![cfg(not(target_arch = "wasm32"))]

mod corpus;
mod differences;
#[path = "../support/mod.rs"]
mod support;
