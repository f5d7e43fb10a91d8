//! The state decoder.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| menagerie_fuzz::state(text));
