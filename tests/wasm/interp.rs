//! `interp`, whose callbacks may do anything.

use menagerie::internal::js;
use wasm_bindgen::prelude::*;
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::*;

fn interp(source: &str, util: &JsValue) -> Result<JsValue, JsValue> {
    js::interp("fulmar".into(), ast("fulmar", source), empty_state(), util.clone())
        .map_err(Into::into)
}

/// A `util` that keeps what was written, with these members added or replaced.
fn util(members: &str) -> JsValue {
    value(&format!(
        "{{ seen: [], input: () => '', output(text) {{ this.seen.push(text) }}, {members} }}"
    ))
}

#[wasm_bindgen_test]
fn each_write_is_one_call_and_a_byte_is_one_code_unit() {
    let util = util("");
    interp("println(12, 'é🦌', '', chr(200), chr(0))", &util).unwrap();
    check(&util, "it.seen", r"['12', 'é🦌', '', '\xc8', '\0', '\n']");
}

#[wasm_bindgen_test]
fn input_and_chance_come_from_the_caller() {
    let util = util(
        "lines: ['7'], input() { return this.lines.shift() },
        random(n) { this.seen.push(n); return n > 1 ? 2n ** 60n : 0 }",
    );
    let state = interp("a = readnum() b = readnum() c = rnd(0) d = rnd(4e18)", &util).unwrap();
    check(&state, "it.v", "{ a: 7, b: 0, c: 0, d: 2n ** 60n }");
    check(&util, "it.seen", "[0, 4000000000000000000n]");
}

#[wasm_bindgen_test]
fn without_a_random_callback_the_numbers_are_fresh() {
    let draw = || text(&interp("n = rnd(1e15)", &util("")).unwrap(), "String(it.v.n)");
    assert_ne!(draw(), draw());
}

#[wasm_bindgen_test]
fn what_a_callback_throws_ends_even_an_endless_run() {
    for callback in ["input", "output", "random"] {
        let util = util(&format!("calls: 0, {callback}() {{ this.calls++; throw this }}"));
        for _ in 0..100 {
            assert_eq!(thrown(interp("while 1 print(readnum() + rnd(2)) end", &util)), util);
        }
        check(&util, "it.calls", "100");
    }
    check(&interp("n = 1", &util("")).unwrap(), "it.v", "{ n: 1 }");
}

#[wasm_bindgen_test]
fn a_callback_may_call_the_api_again() {
    let inner = Closure::<dyn Fn() -> String>::new(|| {
        text(&interp("n = 6 * 7", &util("")).unwrap(), "String(it.v.n)")
    });
    let util = apply(inner.as_ref(), "{ input: it, output() {} }");
    check(&interp("n = 1 m = readnum()", &util).unwrap(), "it.v", "{ n: 1, m: 42 }");
}

#[wasm_bindgen_test]
fn a_wrong_callback_or_answer_is_named() {
    check_refusal(interp("", &NONE), "util.input must be a function");
    check_refusal(interp("", &util("output: 3")), "util.output must be a function, not 3");
    check_refusal(interp("n = readnum()", &util("input: () => 5")), "util.input must be a string");
    check_refusal(interp("n = rnd(2)", &util("random: () => 0.5")), "util.random must be");
}

#[wasm_bindgen_test]
fn a_limit_throws_an_error_with_the_state_so_far() {
    let error = thrown(interp("kept = 7 func f() f() x = 1 end f()", &util("")));
    check(&error, "[it instanceof Error, it.state.v.kept]", "[true, 7]");
}

#[wasm_bindgen_test]
fn a_very_deep_tree_goes_out_and_comes_back_in() {
    let state =
        interp(&format!("func f() n = 0{} end f()", "+1".repeat(200_000)), &util("")).unwrap();
    let again = js::interp("fulmar".into(), ast("fulmar", "n = 0 f()"), state, util(""));
    check(&again.unwrap(), "it.v", "{ n: 200000 }");
}
