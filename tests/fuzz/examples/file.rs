//! The file decoder.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| menagerie_fuzz::file(bytes));
