//! Every way out of `try`, of `catch` and of `finally`.

use crate::check_all;

/// Each way out, and what `in_a_loop` prints once it has left the statement.
const EXITS: [(&str, &str); 6] = [
    ("", "after,done"),
    ("break;", "done"),
    ("continue;", "again,done"),
    ("return \"returned\";", "returned"),
    ("throw \"thrown\";", "caught thrown"),
    ("fail();", "caught far"),
];

fn in_a_loop(statement: &str) -> String {
    format!(
        r#"function fail() {{ throw "far"; }}
        function f() {{
          var is_first = true;
          while (true) {{
            if (!is_first) {{ print("again,"); break; }}
            is_first = false;
            {statement}
            print("after,");
            break;
          }}
          return "done";
        }}
        try {{ print(f()); }} catch (e) {{ print("caught ", e); }}"#
    )
}

/// `EXIT` in the statement stands for each way out in turn.
fn check_exits(statement: &str, printed: &str) {
    for (exit, then) in EXITS {
        check_all(&[(&in_a_loop(&statement.replace("EXIT", exit)), &format!("{printed}{then}"))]);
    }
}

#[test]
fn finally_runs_on_every_way_out_of_try() {
    check_exits("try { EXIT } finally { print(1); }", "1");
    check_exits("try { try { EXIT } finally { print(1); } } finally { print(2); }", "12");
}

#[test]
fn finally_runs_on_every_way_out_of_catch() {
    check_exits("try { throw 1; } catch (e) { print(e); EXIT } finally { print(2); }", "12");
    check_exits("try { throw 1; } catch (e) { print(e); EXIT }", "1");
}

#[test]
fn catch_takes_only_throws() {
    for (exit, then) in EXITS {
        let caught = if then.starts_with("caught") { "12after,done" } else { &format!("2{then}") };
        let statement =
            format!("try {{ {exit} }} catch (e) {{ print(1); }} finally {{ print(2); }}");
        check_all(&[(&in_a_loop(&statement), caught)]);
    }
}

#[test]
fn a_jump_out_of_finally_replaces_the_pending_one() {
    for (pending, _) in EXITS {
        for (exit, then) in &EXITS[1..] {
            for part in ["try", "try { throw 0; } catch (e)"] {
                check_all(&[(
                    &in_a_loop(&format!("{part} {{ {pending} }} finally {{ {exit} }}")),
                    then,
                )]);
            }
        }
    }
}

#[test]
fn what_happens_inside_finally_keeps_the_pending_exit() {
    check_exits("try { EXIT } finally { while (true) try { break; } finally { print(1); } }", "1");
    check_exits("try { EXIT } finally { try { throw 1; } catch (e) { print(e); } }", "1");
    check_all(&[("var a = 1; try { return a; } finally { a = 2; print(a); }", "21")]);
}

#[test]
fn a_handler_covers_only_its_own_block() {
    check_all(&[
        (
            "while (true) try { break; } catch (e) { print(0); } throw 1;",
            "1:53: uncaught throw of 1",
        ),
        ("try { while (true) break; print(1); } finally { print(2); }", "12"),
        ("var e = 1; try { throw 2; } catch (e) { e = 3; } return e;", "1"),
        ("try { function f() { return 1; } print(f()); } finally { print(2); }", "12"),
    ]);
}
