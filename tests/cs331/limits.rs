//! Each limit, from both sides.

use super::state::data;
use super::*;

fn with_memory(memory_limit: usize) -> Session {
    session("fulmar", Config { memory_limit, ..Config::default() }, &[])
}

#[test]
fn nesting_works_up_to_its_limit() {
    for (opener, closer) in [("(", ")"), ("s[1 || 1 < 1 + 1 * ", "]"), ("!", ""), ("rnd(", ")")] {
        let nested = |levels| format!("k = {}1{}", opener.repeat(levels), closer.repeat(levels));
        let deepest = nested(MAX_NESTING);
        assert_eq!(exercise("fulmar", &deepest).status, "finished");
        assert!(translate("fulmar", "nilgai", &deepest).is_ok());
        assert_eq!(run("fulmar", &nested(MAX_NESTING + 1), &[]).status, "limit");
        assert_eq!(run("fulmar", &nested(100_000), &[]).status, "limit");
    }
    let blocks = |levels| "if 1 ".repeat(levels) + "print(7)" + &" end".repeat(levels);
    assert_eq!(exercise("fulmar", &blocks(MAX_NESTING)).output, "7");
    let error = run("fulmar", &blocks(MAX_NESTING + 1), &[]).error.unwrap();
    assert!(error.ends_with("nesting is too deep: the limit is 250 levels"), "{error}");
}

#[test]
fn every_tree_of_the_parser_can_be_handed_back() {
    let levels = MAX_NESTING - 1;
    let deep = format!("{}1{}", "s[1 || 1 < 1 + 1 * ".repeat(levels), "]".repeat(levels));
    let long = "1".to_owned() + &"+1".repeat(199_999);
    let mut first = with_memory(DEFAULT_MEMORY_BYTES);
    run_in(&mut first, &format!("func g() print({deep}, {long}) end"));
    let state = data(|sink| first.machine().export_state(sink));
    let mut second = Session::with_state(first.language(), Config::default(), &state).unwrap();
    assert_eq!(run_in(&mut second, "g()").output, "0200000");
}

#[test]
fn calls_go_as_deep_as_their_limit() {
    let recurse = |depth: usize| {
        let source = format!("func g() k = k + 1 if k < {depth} return 1 + g() end end print(g())");
        run("fulmar", &source, &[])
    };
    assert_eq!(recurse(MAX_CS331_CALL_DEPTH).output, (MAX_CS331_CALL_DEPTH - 1).to_string());
    let past = recurse(MAX_CS331_CALL_DEPTH + 1);
    assert_eq!(past.status, "limit");
    assert!(past.error.unwrap().starts_with("1:46: too many calls in progress"));
}

#[test]
fn a_full_memory_keeps_the_state_and_the_next_run_works() {
    for index in ["k", "k * 1000", "-k", "1e19 + k * 1e4"] {
        let mut session = with_memory(1 << 20);
        assert_eq!(
            run_in(&mut session, &format!("while k < 4000 s[{index}] = 7 k = k + 1 end")).status,
            "finished"
        );
        let seen = run_in(&mut session, &format!("while 1 s[{index}] = 7 k = k + 1 end"));
        assert_eq!(seen.error.unwrap(), "1:9: out of memory: a program may use 1 MB");
        let next = format!("func g() t[5] = 1 end g() k = 9 print(s[{index}], t[5])");
        assert_eq!(run_in(&mut session, &next).output, "71");
    }
}

#[test]
fn a_far_index_costs_one_item() {
    let source = "s[4e18] = 1 s[-4e18] = 2 s[4294967296] = 3 print(s[4e18], s[-4e18], s[0])";
    assert_eq!(run_in(&mut with_memory(1024), source).output, "120");
}

#[test]
fn long_stretches_of_code_use_up_the_budget() {
    let body = "if 0 m = 1 end ".repeat(5000);
    for source in
        [format!("while 1 k = k + 1 {body} end"), format!("func g() k = k + 1 {body} g() end g()")]
    {
        let mut session = with_memory(DEFAULT_MEMORY_BYTES);
        session.start(&source, Start::default());
        assert_eq!(session.resume(1000).name(), "running");
        let turns = &session.machine().inspect(Scope::Values, 0, 1).entries[0].text;
        assert!((5..20).contains(&turns.parse().unwrap()), "{turns}");
    }
}

#[test]
fn a_source_of_eight_megabytes_runs() {
    let source = "total = total + 1 # and one more\n".repeat(1 << 18) + "print(total)";
    assert!(source.len() > 8 << 20);
    assert_eq!(run("fulmar", &source, &[]).output, "262144");
}
