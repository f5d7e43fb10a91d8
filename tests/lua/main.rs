//! Lua, through the session.
#![cfg(not(target_arch = "wasm32"))]

mod corpus;
mod differences;
mod inspector;
mod limits;
mod pausing;
mod properties;
mod runs;
mod state;
#[path = "../support/mod.rs"]
mod support;
mod text;

use menagerie::internal::{Config, Session};

fn new_session() -> Session {
    support::session("lua", Config::default(), &[])
}

/// A program ends well, with this output.
#[track_caller]
fn check(source: &str, output: &str) {
    check_in(&mut new_session(), source, output);
}

#[track_caller]
fn check_in(session: &mut Session, source: &str, output: &str) {
    let seen = support::run_in(session, source);
    assert_eq!((seen.error, seen.output.trim_end()), (None, output), "{source:.300}");
}
