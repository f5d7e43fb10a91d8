//! One small program for each rule.

use num_bigint::BigInt;

use crate::check_all;

#[test]
fn operators_bind_and_group_as_in_c() {
    check_all(&[
        ("return 2 + 3 * 4 - 10 / 5 % 3;", "12"),
        ("return 100 - 10 - 1;", "89"),
        ("return -2 * -3 - -1;", "7"),
        ("var x=-1; return x;", "-1"),
        ("return 1 < 2 == 3 < 4;", "true"),
        ("return 1 == 1 == true != false;", "true"),
        ("return true || false && false;", "true"),
        ("return !0 == true;", "true"),
        ("print(7 / 2, -7 / 2, 7 / -2, 7 % 3, -7 % 3, 7 % -3);", "3-3-31-11"),
    ]);
}

#[test]
fn arithmetic_is_exact_around_every_boundary() {
    let edges = [1i128, 1 << 31, 1 << 32, 3 << 60, 3 << 61, 1 << 63, 1 << 64];
    let near = edges.iter().flat_map(|edge| [edge - 1, *edge, -edge, -edge - 1]);
    let values: Vec<BigInt> = near.map(BigInt::from).collect();
    for a in &values {
        for b in values.iter().filter(|b| b.bits() > 0) {
            let numbers = [a + b, a - b, a * b, a / b, a % b].map(|n| format!("{n} ")).concat();
            let expected =
                format!("{numbers}{} {} {} {} {} ", a < b, a <= b, a > b, a >= b, a == b);
            // Once with the right operand in a variable, and once as a literal.
            for right in ["b".to_string(), b.to_string()] {
                let prints = ["+", "-", "*", "/", "%", "<", "<=", ">", ">=", "=="]
                    .map(|operator| format!("print(a {operator} {right}, \" \");"));
                check_all(&[(
                    &format!("var a = {a}; var b = {b}; {}", prints.concat()),
                    &expected,
                )]);
            }
        }
    }
}

#[test]
fn truth_and_equality_take_any_values() {
    check_all(&[
        (r#"print(!0, !false, !1, !"", !100000000000000000000);"#, "truetruefalsefalsefalse"),
        (r#"print(5 && "a", 0 || 0, 0 || 7);"#, "truefalsetrue"),
        (r#"print(1 == true, 0 == false, "1" == 1, "a" != 1);"#, "falsefalsefalsetrue"),
        ("var big = 100000000000000000000; return !(big - big) && big / big == 1;", "true"),
        ("return TRUE == tRuE && !False;", "true"),
        (r#"return "a\tb" + "\"\\\n";"#, "a\tb\"\\\n"),
    ]);
}

#[test]
fn operands_go_left_to_right_and_once() {
    let noisy = "function n(v) { print(v); return v; }";
    check_all(&[
        (&format!("{noisy} return n(1) + n(2) * n(3);"), "1237"),
        (&format!("{noisy} return n(2) > n(1);"), "21true"),
        (&format!("{noisy} return n(0) && n(1) || n(2) || n(3);"), "02true"),
        (&format!("{noisy} print(n(1), n(2));"), "1212"),
        ("var a = 3; return a * (a = 4) + a;", "16"),
        ("var a = 3; function f() { a = 0; return 1; } return a + f();", "4"),
        ("var a = 1; function f(p, q) { return p * 10 + q; } return f(a, a = 2);", "12"),
        ("var a; var b; a = b = 4; return a + b;", "8"),
        ("var a = 2; a = a + 1 + a; return a;", "5"),
    ]);
}

#[test]
fn branches_and_loops() {
    check_all(&[
        ("if (true) if (false) print(1); else print(2);", "2"),
        ("var a = 2; if (a == 1) print(1); else if (a == 2) print(2); else print(3);", "2"),
        (
            "var i = 0; while ((i = i + 1) < 9) { if (i == 2) continue; if (i == 4) break; print(i); }",
            "13",
        ),
        ("var i = 2; while (i) { while (true) break; print(i); i = i - 1; }", "21"),
        ("while (false) print(1); {} return 2;", "2"),
    ]);
}

#[test]
fn scope_is_static_and_by_block() {
    check_all(&[
        ("var a = 1; { print(a); var a = a + 1; print(a); } print(a);", "121"),
        ("var a = 1; var A = 2; function a() { return 3; } print(a, A, a());", "123"),
        ("var a = 1; function f() { return a; } function g(a) { return f(); } return g(2);", "1"),
        ("var i = 2; while (i) { var fresh = i; i = i - 1; print(fresh); }", "21"),
        (
            "function f(n) { function g() { function h() { n = n + 1; } h(); } g(); g(); return n; } return f(1);",
            "3",
        ),
        ("function f(n) { function g() { return n; } if (n) f(n - 1); print(g()); } f(2);", "012"),
    ]);
}

#[test]
fn a_name_means_the_innermost_declaration_that_has_run() {
    check_all(&[
        ("function f() { return late; } var late = 1; return f();", "1"),
        ("var a = 1; { function f() { print(a); } f(); var a = 2; f(); }", "12"),
        ("var a = 1; function f(c) { if (c) var a = 2; print(a); } f(1); f(0);", "21"),
        ("if (false) var a = 1; else var a = 2; return a;", "2"),
        (
            "function f() { print(1); } { function g() { f(); } g(); function f() { print(2); } g(); }",
            "12",
        ),
        ("if (0) function f(a) {} else function f(&a) { a = 2; } var b; f(b); return b;", "2"),
    ]);
}

#[test]
fn parameters_pass_by_value_or_by_reference() {
    check_all(&[
        ("function f(a, &b) { a = 1; b = 1; } var x = 0; var y = 0; f(x, y); print(x, y);", "01"),
        ("function set(&a) { a = 5; } var x; set(x); return x;", "5"),
        ("function f(&a, &b) { a = 1; return b; } var x = 0; return f(x, x);", "1"),
        (
            "function f(&a) { a = a + 1; } function g(&b) { f(b); function h() { f(b); } h(); } var x = 0; g(x); return x;",
            "2",
        ),
        ("var x = 0; function f(&a) { x = 7; return a; } return f(x);", "7"),
    ]);
}

#[test]
fn the_result_is_a_top_level_return_or_that_of_main() {
    check_all(&[
        ("function main() { return a; } var a = 1;", "1"),
        ("function main() { print(1); } return 2;", "2"),
        ("function main() { print(1); }", "1"),
        ("{ function main() { return 1; } }", ""),
        ("if (false) function main() { return 1; }", ""),
        ("if (true) function main() { return 1; }", "1"),
        (
            "function main() { return even(9); } function even(n) { return n == 0 || odd(n - 1); } function odd(n) { return n != 0 && even(n - 1); }",
            "false",
        ),
    ]);
}

#[test]
fn a_program_may_define_a_built_in_name() {
    check_all(&[
        ("println(); print(); println(1, true, \"s\");", "\n1trues\n"),
        ("function rnd(n) { return n; } return rnd(1000);", "1000"),
        ("function f() { print(1); } f(); function print(n) { println(n + 1); } f();", "12\n"),
        ("{ function print() {} print(); } print(3);", "3"),
    ]);
}
