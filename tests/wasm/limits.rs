//! Each limit from both sides, in every language, with wasm's small stack and 32-bit sizes.

use menagerie::internal::js::{self, Page, Session};
use menagerie::internal::{
    MAX_CAPTURED_OUTPUT_BYTES, MAX_LINK_BYTES, MAX_NESTING, MAX_SOURCE_BYTES,
};
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::*;

/// For each language: how to set the global `x` to the expression `@`.
const ASSIGNMENTS: [(&str, &str); 6] = [
    ("caracal", "x = @;"),
    ("nilgai", "x = @;"),
    ("fulmar", "x = @"),
    ("tamandua", "x = @;"),
    ("scis", "var x = @;"),
    ("lua", "x = @"),
];

#[track_caller]
fn check_x(language: &str, source: &str, expected: &str) {
    check(&run(language, source, "{}"), "it.error ?? it.state.v.x", expected);
}

/// Checks that a run is refused with these words, and that its session then runs another.
#[track_caller]
fn check_refused(language: &str, source: &str, options: &str, words: &str) {
    let (_, assignment) = ASSIGNMENTS.iter().find(|(id, _)| *id == language).unwrap();
    let mut session = Session::new(language.into(), value(options)).unwrap();
    let kept = assignment.replace('x', "kept").replace('@', "7");
    for source in [&kept, source] {
        session.start(source.into(), NONE).unwrap();
        settle(&mut session);
    }
    let message = text(&session.progress(), "it.error?.message ?? it.status");
    assert!(message.contains(words), "{language}: `{message}` lacks `{words}`");
    session.start(assignment.replace('x', "next").replace('@', "kept").into(), NONE).unwrap();
    assert_eq!(settle(&mut session), "finished", "{language}");
    let values = session.inspect("v".into(), 0.into(), 99.into()).unwrap();
    check(&values, "it.entries.find(({ name }) => name === 'next').text", "'7'");
}

#[wasm_bindgen_test]
fn source_size() {
    for (language, assignment) in ASSIGNMENTS {
        let statement = assignment.replace('@', "1");
        let largest = " ".repeat(MAX_SOURCE_BYTES - statement.len()) + &statement;
        check_x(language, &largest, "1");
        let past = largest + " ";
        check_refused(language, &past, "{}", "too large");
        check_refusal(js::lex(language.into(), past.into()), "too large");
    }
}

#[wasm_bindgen_test]
fn nesting() {
    for (language, assignment) in ASSIGNMENTS {
        for (open, close) in [("(", ")"), ("- ", ""), ("0+(", ")")] {
            let nested = |depth| {
                assignment.replace('@', &format!("{}1{}", open.repeat(depth), close.repeat(depth)))
            };
            check_x(language, &nested(190), "1");
            check_refused(language, &nested(100_000), "{}", "too deep");
            // Whatever passes the parser must also pass all that reads its tree.
            for depth in MAX_NESTING - 4..=MAX_NESTING {
                Page::bytecode(language, &nested(depth)).unwrap();
                Page::check(language, &nested(depth), Vec::new()).unwrap();
                js::ast_text(language.into(), nested(depth).into(), NONE).unwrap();
            }
        }
    }
}

#[wasm_bindgen_test]
fn a_sum_of_200_000_terms() {
    for (language, assignment) in ASSIGNMENTS {
        let source = assignment.replace('@', &format!("0{}", "+1".repeat(200_000)));
        check_x(language, &source, "200000");
        check(&ast(language, &source), "Array.isArray(it)", "true");
        assert!(js::ast_text(language.into(), source.into(), NONE).unwrap().is_some());
    }
}

#[wasm_bindgen_test]
fn call_depth() {
    for (language, source, depth, words) in [
        (
            "caracal",
            "def f() { if (x < @) { x = x + 1; f(); y = 1; } } f();",
            "1000000",
            "calls in progress",
        ),
        (
            "nilgai",
            "def f() { if (x < @) { x = x + 1; f(); y = 1; } } f();",
            "1000000",
            "calls in progress",
        ),
        (
            "fulmar",
            "func f() if x < @ x = x + 1 f() y = 1 end end f()",
            "1000000",
            "calls in progress",
        ),
        (
            "tamandua",
            "func f() { if (x < @) { ++x; f(); y = 1; } } f();",
            "1000000",
            "calls in progress",
        ),
        (
            "scis",
            "function f(n) { if (n == @) return 0; return 1 + f(n + 1); } var x = f(0);",
            "100000",
            "calls in progress",
        ),
        (
            "lua",
            "function f(n) if n == @ then return 0 end return 1 + f(n + 1) end x = f(0)",
            "15000",
            "stack overflow",
        ),
    ] {
        check_x(language, &source.replace('@', depth), depth);
        check_refused(language, &source.replace('@', "1000000000000"), "{}", words);
    }
}

const GROWING: [(&str, &str); 9] = [
    ("fulmar", "while 1 a[i] = i i = i + 1 end"),
    ("scis", "var s = \"x\"; while (true) s = s + s;"),
    ("lua", "local t = {} while true do t[#t + 1] = 1 end"),
    ("lua", "local s = 'x' while true do s = s .. s end"),
    ("lua", "local s = ('x'):rep(2 ^ 31 - 1)"),
    ("lua", "local t while true do t = { t } end"),
    ("caracal", "for (;;) { a[i] = i; i = i + 1000; }"),
    ("nilgai", "while (1) { a[i] = i; i = i - 1; }"),
    ("tamandua", "while (1) { ++a[rnd(4e18)]; }"),
];

#[wasm_bindgen_test]
fn a_small_memory_limit() {
    for (language, source) in GROWING {
        check_refused(language, source, "{ maxMemory: 4 << 20 }", "memory");
    }
    let source = "while i < 100000 a[i] = i i = i + 1 end";
    check(&run("fulmar", source, "{ maxMemory: 4 << 20 }"), "it.status", "'finished'");
}

#[wasm_bindgen_test]
fn the_default_memory_limit_fits_wasm() {
    for (language, source) in &GROWING[..5] {
        check_refused(language, source, "{}", "memory");
    }
}

#[wasm_bindgen_test]
fn an_integer_squared_for_ever() {
    check_refused("scis", "var n = 2; while (true) n = n * n;", "{}", "limit");
}

#[wasm_bindgen_test]
fn an_index_of_4e18() {
    for (language, end) in [("caracal", ";"), ("nilgai", ";"), ("fulmar", ""), ("tamandua", ";")] {
        check_x(language, &format!("a[4e18] = 5{end} x = a[4e18] + a[0]{end}"), "5");
    }
    check_x("lua", "a = {} a[4e18] = 5 x = a[4e18] + #a", "5");
}

#[wasm_bindgen_test]
fn captured_output() {
    let piece = "x".repeat(1 << 16);
    let pieces = MAX_CAPTURED_OUTPUT_BYTES / piece.len();
    for (language, source) in [
        ("fulmar", "while i < @ print(\"$\") i = i + 1 end"),
        ("scis", "var i = 0; while (i < @) { print(\"$\"); i = i + 1; }"),
        ("lua", "for i = 1, @ do io.write('$') end"),
    ] {
        for (count, status) in [(pieces, "finished"), (usize::MAX, "limit")] {
            let result =
                run(language, &source.replace('@', &count.to_string()).replace('$', &piece), "{}");
            check(
                &result,
                "[it.status, it.output.length]",
                &format!("['{status}', {MAX_CAPTURED_OUTPUT_BYTES}]"),
            );
        }
    }
}

#[wasm_bindgen_test]
fn the_size_of_a_link() {
    let encode = |bytes| {
        Page::encode_link(value(&format!("{{ language: 'lua', source: 'x'.repeat({bytes}) }}")))
    };
    let link = Page::decode_link(&encode(MAX_LINK_BYTES - 16).unwrap()).unwrap();
    check(&link, "it.source.length", &(MAX_LINK_BYTES - 16).to_string());
    check_refusal(encode(MAX_LINK_BYTES), "too large for a link");
}
