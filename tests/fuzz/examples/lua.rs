//! The syntax of Lua.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| menagerie_fuzz::syntax("lua", text));
