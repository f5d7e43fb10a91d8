//! Loading and saving a CS 331 state.

use crate::harness::*;

/// Graders keep files like this one, so it must always load.
const VERSION_1: &str = include_str!("samples/state-1.json");

const MAKE: &str = "func f() println(n + 1) end  n = 9007199254740993
    big = 1e19  endless = -1e999  odd = 1e999 - 1e999  a[-1] = 5  a[4e18] = 6  a[1e19] = 7";
const SHOW: &str = "f() println(big, ' ', endless, ' ', odd, ' ', a[-1], a[4e18], a[1e19])";
const SHOWN: &str = "9007199254740994\n1e+19 -inf nan 567\n";

#[test]
fn version_1_is_written_and_read() {
    let folder = Folder::with("make.fmar", MAKE).and("show.fmar", SHOW).and("old.json", VERSION_1);
    folder.run("--load-state old.json show.fmar").prints(SHOWN);
    folder.run("--save-state new.json make.fmar").prints("");
    assert_eq!(folder.read("new.json"), VERSION_1);
}

#[test]
fn a_state_may_be_written_by_hand_and_saved_in_place() {
    let typed = "\u{feff}{\r\n \"f\": {}, \"v\": {\"n\": 1}, \"a\": {\"a\": {\"0\": 2}}\r\n}";
    let folder = Folder::with("s.json", typed).and("p.cara", "n = n + a[0]; write(n);");
    let line = "--load-state s.json --save-state s.json p.cara";
    folder.run(line).prints("3");
    folder.run(line).prints("5");
}

#[test]
fn the_repl_loads_and_saves_too() {
    let folder = Folder::new();
    folder.feed("--save-state s.json", "x = 6\n").prints("");
    folder.feed("--load-state s.json", "println(x)\n").prints("6\n");
}

#[test]
fn a_limit_saves_the_state_so_far_and_a_syntax_error_saves_nothing() {
    let folder = Folder::with("endless.fmar", "x = 6 while 1 end").and("bad.fmar", "x = ");
    folder.run("--max-steps 9 --save-state s.json endless.fmar").fails(LIMIT, "steps");
    folder.run("--save-state s.json bad.fmar").fails(SYNTAX_ERROR, "bad.fmar:1");
    assert!(folder.read("s.json").contains(r#""v":{"x":6}"#));
}

#[test]
fn a_function_may_be_very_deep() {
    let folder = Folder::with("a.fmar", format!("func f() println(1{}) end", "+1".repeat(199_999)));
    folder.run("--save-state s.json a.fmar").prints("");
    folder.feed("--load-state s.json", "f()").prints("200000\n");
}

#[test]
fn a_bad_state_is_refused_by_its_cause() {
    let deep = "[".repeat(500_000);
    let cases = [
        ("", "bad JSON at 1:1"),
        ("{\"f\": {},\n \"v\": }", "bad JSON at 2:7"),
        (&deep, "bad JSON"),
        ("[]", "state must be an object"),
        (r#"{"f": {}, "v": {"x": "1"}, "a": {}}"#, "state.v"),
        (r#"{"f": {"g": ["NOPE"]}, "v": {}, "a": {}}"#, "state.f"),
        (r#"{"version": 2}"#, "only states of version 1"),
    ];
    for (text, cause) in cases {
        let folder = Folder::with("s.json", text);
        folder.run("--load-state s.json").fails(USAGE, "cannot load s.json: ").says(cause);
    }
    let folder = Folder::with("s.json", VERSION_1);
    folder.run("--lang caracal --load-state s.json").fails(USAGE, "it is a fulmar state");
    folder.run("--lang lua --load-state s.json").fails(USAGE, "only a CS 331 state");
}

#[cfg(unix)]
#[test]
fn a_state_sent_to_standard_output_follows_the_output() {
    let folder = Folder::with("p.fmar", "println(1)");
    let file = std::fs::File::create(folder.path("out")).unwrap();
    folder.command("--save-state /dev/stdout p.fmar").stdout(file).status().unwrap();
    assert!(folder.read("out").starts_with("1\n{\"version\":1,"));
}

#[test]
fn saving_never_replaces_a_program() {
    let folder = Folder::with("p.fmar", "println(1)");
    folder.run("--save-state p.fmar").fails(USAGE, "something other than a state");
    assert_eq!(folder.read("p.fmar"), "println(1)");
    let ran = folder.run("--save-state nowhere/s.json p.fmar");
    assert_eq!(ran.fails(USAGE, "its folder does not exist").output(), "");
}
