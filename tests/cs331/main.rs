//! The CS 331 languages.
#![cfg(not(target_arch = "wasm32"))]

#[path = "../support/mod.rs"]
mod support;

mod diagnostics;
mod generate;
mod limits;
mod notation;
mod printer;
mod properties;
mod state;
mod syntax;

use menagerie::internal::*;
use support::*;

fn dialects() -> impl Iterator<Item = &'static str> {
    languages().map(|language| language.info().id).filter(|id| is_dialect(id))
}

fn tree_of(id: &str, source: &str) -> String {
    written(|sink| {
        let parse = parse(language(id).unwrap(), source, Some(sink));
        assert_eq!(parse.error, None, "{source}");
    })
}

#[test]
fn programs_print_what_they_expect() {
    dialects().for_each(|id| check_folder(id, "tests/cs331/programs"));
}

#[test]
fn examples_run_and_are_formatted() {
    for id in dialects() {
        for (name, source) in programs_in(id, &format!("examples/{id}")) {
            let seen = run(id, &source, &["50", "25"]);
            assert_eq!((seen.status, seen.output.is_empty()), ("finished", false), "{name}");
            assert_eq!(translate(id, id, &source).unwrap(), source, "{name}");
            let warnings = check(language(id).unwrap(), &source, &|_| false);
            assert_eq!(warnings.len(), usize::from(name.contains("return.")), "{name}");
        }
    }
}

#[test]
fn the_reference_uses_the_dialects_own_words() {
    let codes = |id| -> Vec<String> {
        let topics = language(id).unwrap().reference();
        topics.into_iter().flat_map(|topic| topic.rows).map(|(code, _)| code).collect()
    };
    assert!(codes("fulmar").contains(&"if c … elif c … else … end".into()));
    assert!(codes("tamandua").contains(&"if (c) { … } elsif (c) { … } else { … }".into()));
    for id in dialects() {
        assert_eq!(codes(id).iter().any(|code| code.starts_with("for")), id == "caracal");
    }
}
