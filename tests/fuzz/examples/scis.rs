//! The syntax of SCIS.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| menagerie_fuzz::syntax("scis", text));
