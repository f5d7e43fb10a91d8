//! Comparing a pasted Lua table with our tree.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| menagerie_fuzz::pasted_ast(text));
