//! The syntax of the CS 331 dialects, and translation between them.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let id = menagerie_fuzz::dialect_for(text);
    menagerie_fuzz::syntax(id, text);
    menagerie_fuzz::translation(id, text);
});
