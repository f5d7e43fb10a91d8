//! Running, slicing and rewinding a program of any language.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| menagerie_fuzz::running(text));
