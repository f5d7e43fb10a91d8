//! Each run-time error, and the warnings that foretell them.

use menagerie::internal::*;

use crate::{check_all, outcome_in, scis, session};

#[test]
fn use_before_declaration() {
    let at = |place: &str| format!("{place}: variable `a` is used before it is declared");
    check_all(&[
        ("return a;", &at("1:8")),
        ("a = 1; var a;", &at("1:1")),
        ("var a = a;", &at("1:9")),
        ("{ var a = 1; } return a;", &at("1:23")),
        ("function f() { a = 1; } f(); var a;", &at("1:16")),
        ("function f() { function g() { return a; } g(); var a = 1; } f();", &at("1:38")),
        ("if (false) var a; a = 1;", &at("1:19")),
        ("function f(&p) {} f(a);", &at("1:21")),
    ]);
}

#[test]
fn use_before_initialization() {
    let at = |place: &str| format!("{place}: variable `a` is used before it is initialized");
    check_all(&[
        ("var a; return a + 1 / 0;", &at("1:15")),
        ("var a; if (false) a = 1; return a;", &at("1:33")),
        ("var a; var b = false && (a = 1); b = a;", &at("1:38")),
        ("var a; function f() { return a; } f();", &at("1:30")),
        ("function f(&a) { return a; } var b; f(b);", &at("1:25")),
        ("var i = 0; while (true) { var a; if (i) return a; a = i = 1; }", &at("1:48")),
        ("var a; try { throw 0; a = 1; } finally { return a; }", &at("1:49")),
    ]);
}

#[test]
fn redeclaration() {
    let at = |place: &str| format!("{place}: `a` is already declared in this scope");
    check_all(&[
        ("var a; var a;", &at("1:12")),
        ("function a() {} function a() {}", &at("1:26")),
        ("function f(a) { var a; } f(1);", &at("1:21")),
        ("function f(a, a) {} f(1, 2);", &at("1:15")),
        ("try { throw 1; } catch (a) { var a; }", &at("1:34")),
        ("while (true) var a;", &at("1:18")),
    ]);
}

#[test]
fn wrong_calls() {
    check_all(&[
        ("f();", "1:1: function `f` is not defined"),
        ("function g() { f(); } g(); function f() {}", "1:16: function `f` is not defined"),
        ("function f(a) {} f();", "1:18: function `f` takes 1 argument, but is given 0"),
        ("readnum(1);", "1:1: function `readnum` takes 0 arguments, but is given 1"),
        ("function main(a) {}", "1:10: function `main` takes 1 argument, but is given 0"),
        (
            "function f(&a) {} f(1 + 2);",
            "1:21: a reference parameter (`&`) needs a variable, but is given `1 + 2`",
        ),
        (
            "function f() {} return f();",
            "1:24: function `f` returned no value, but its value is used",
        ),
        ("var a = print();", "1:9: function `print` returned no value, but its value is used"),
    ]);
}

#[test]
fn jumps_with_nowhere_to_go() {
    check_all(&[
        ("print(1); break;", "11:11: `break` is outside a loop"),
        ("try { continue; } finally {}", "1:7: `continue` is outside a loop"),
        ("while (true) { function f() { break; } f(); }", "1:31: `break` is outside a loop"),
        ("throw \"up\";", "1:1: uncaught throw of \"up\""),
    ]);
}

#[test]
fn wrong_operands() {
    let not_an_integer = |code: &str, found: &str| {
        let expected =
            format!("1:8: type error in `{code}`: expected an integer, found the {found}");
        check_all(&[(&format!("return {code};"), &expected)]);
    };
    for operator in ["+", "-", "*", "/", "%", "<", "<=", ">", ">="] {
        for code in ["true # 1", "1 # true", "0 # true", "true # true"] {
            not_an_integer(&code.replace('#', operator), "boolean true");
        }
    }
    not_an_integer("true * 0", "boolean true");
    not_an_integer("-false", "boolean false");
    not_an_integer("\"a\" < 1", "string \"a\"");
    not_an_integer("rnd(\"a\")", "string \"a\"");
    check_all(&[
        (
            "return \"a\" + 1;",
            "1:8: type error in `\"a\" + 1`: expected two integers or two strings, found a string and the integer 1",
        ),
        ("var zero = 0; return 1 / zero;", "1:22: division by zero in `1 / zero`"),
        ("return 10000000000000000000 % 0;", "1:8: division by zero in `10000000000000000000 % 0`"),
    ]);
}

#[test]
fn an_error_is_raised_only_when_reached_and_is_never_caught() {
    check_all(&[
        ("if (false) { a = b; f(); break; var c; var c; } return 1;", "1"),
        (
            "try { f(); } catch (e) { print(1); } finally { print(2); }",
            "1:7: function `f` is not defined",
        ),
    ]);
}

#[test]
fn an_error_lists_the_calls_and_keeps_the_state() {
    for fault in ["return 1 / 0;", "throw 1;"] {
        let mut session = session();
        let source = format!(
            "var kept = 1;\nfunction f() {{ {fault} }}\nfunction main() {{ try {{ f(); }} finally {{}} }}"
        );
        outcome_in(&mut session, &source);
        let Status::Failed(failure) = session.status() else { panic!("{source}") };
        let line = |frame: &Frame| frame.location.as_ref().unwrap().position().line;
        let calls: Vec<_> = failure.stack.frames.iter().map(|f| (&*f.name, line(f))).collect();
        assert_eq!(calls, [("f", 2), ("main", 3), (Frame::TOP_LEVEL, 3)]);
        assert_eq!(outcome_in(&mut session, "return kept;"), "1");
    }
}

#[test]
fn warnings_foretell_errors() {
    let warnings = |source: &str| -> Vec<String> {
        let found = scis().warnings(source, &|name| name == "earlier").unwrap();
        found.iter().map(|warning| warning.span.text(source).into()).collect()
    };
    assert_eq!(
        warnings("var a; a = b + earlier; var a; g(); earlier(); break;"),
        ["b", "a", "g", "break;"]
    );
    assert_eq!(warnings("function main() { f(); f(1); } function f(&p) {}"), ["f()", "1"]);
    assert_eq!(warnings("var a; if (a = 1) {} while ((a = 0)) {}"), ["="]);
    assert!(warnings("function f() { return late; } var late = 1;").is_empty());
}
