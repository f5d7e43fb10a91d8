//! `Session`: runs in slices, the input queue, the REPL and the inspector.

use menagerie::internal::js::Session;
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::*;

#[wasm_bindgen_test]
fn a_run_waits_for_input_and_echoes_it() {
    let mut session = started("fulmar", "print('n? ') println(readnum() * 2) n = readnum()", "{}");
    assert_eq!(settle(&mut session), "waiting");
    for line in ["20".into(), "21".into(), value("null")] {
        session.push_input(line).unwrap();
    }
    assert!(session.remove_input(0.into()).unwrap());
    check(&session.pending_input(), "it", "['21', null]");
    assert_eq!(settle(&mut session), "finished");
    let pieces =
        r"[['output', 'n? '], ['input', '21\n'], ['output', '42\n'], ['end-of-input', '']]";
    check(&session.take_transcript(), "it.pieces.map(({ kind, text }) => [kind, text])", pieces);
}

#[wasm_bindgen_test]
fn an_endless_run_returns_after_its_budget_and_stops_with_its_state() {
    let mut session = started("fulmar", "while 1 n = n + 1 end", "{}");
    assert_eq!(session.resume(1000.into()).unwrap(), "running");
    assert_eq!(session.stop(), "stopped");
    session.start("print(n > 0)".into(), NONE).unwrap();
    settle(&mut session);
    assert_eq!(take_text(&mut session), "1");
    check(&session.progress(), "[it.run, it.fromEarlierState]", "[2, true]");
    session.reset();
    check(&session.state(), "it", "{ f: {}, v: {}, a: {} }");
}

#[wasm_bindgen_test]
fn a_replay_repeats_a_run() {
    let source = "print(io.read(), math.random(), os.time(), os.clock())";
    let mut first = started("lua", source, "{}");
    first.push_input("typed".into()).unwrap();
    settle(&mut first);
    let mut second = Session::new("lua".into(), NONE).unwrap();
    second.push_input(apply(&first.replay(), "it.input[0]")).unwrap();
    second.start(source.into(), first.replay()).unwrap();
    settle(&mut second);
    assert_eq!(take_text(&mut second), take_text(&mut first));
}

#[wasm_bindgen_test]
fn the_repl_takes_a_line_at_a_time() {
    let mut session = Session::new("fulmar".into(), NONE).unwrap();
    for (line, reply) in [
        (":run sort", "{ kind: 'run', file: 'sort.fmar' }"),
        (":exit", "{ kind: 'exit' }"),
        ("", "{ kind: 'message', text: '' }"),
        ("print(", "{ kind: 'more' }"),
        ("42)", r"{ kind: 'started', source: 'print(\n42)' }"),
    ] {
        check(&session.enter(line.into(), NONE).unwrap(), "it", reply);
    }
    settle(&mut session);
    assert_eq!(take_text(&mut session), "42");
}

#[wasm_bindgen_test]
fn the_state_is_read_a_page_at_a_time() {
    let mut session = started("fulmar", "while i < 5 list[i] = i * i i = i + 1 end", "{}");
    settle(&mut session);
    let inspect = |scope, start: u32| session.inspect(scope, start.into(), 2.into()).unwrap();
    let values = "{ total: 1, entries: [{ name: 'i', text: '5', kind: 'value' }] }";
    check(&inspect("v".into(), 0), "it", values);
    let handle = apply(&inspect("a".into(), 0), "it.entries[0].handle");
    check(
        &inspect(handle.clone(), 2),
        "[it.total, it.entries.map((e) => e.text)]",
        "[5, ['4', '9']]",
    );
    let numbers = |limit: u32| session.numbers(handle.clone(), limit.into()).unwrap();
    assert_eq!((numbers(5), numbers(4)), (Some(vec![0.0, 1.0, 4.0, 9.0, 16.0]), None));
}

#[wasm_bindgen_test]
fn an_error_has_its_place_its_calls_and_its_fix() {
    let source = "// 🦌\nfunction f() { return y; }\nreturn f();";
    let mut session = started("scis", source, "{ name: 'a.scis' }");
    assert_eq!(settle(&mut session), "runtime-error");
    let place = "{ run: 1, name: 'a.scis', line: 2, column: 23, start: 28, end: 29 }";
    check(&session.progress(), "it.error.place", place);
    check(&session.progress(), "it.error.stack.frames.map((f) => f.place.line)", "[2, 3]");
    session.start("return 3 – 1;".into(), NONE).unwrap();
    check(&session.progress(), "it.error.fix.edits", "[{ start: 9, end: 10, text: '-' }]");
}
