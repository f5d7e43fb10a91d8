//! Random programs, written in Tamandua since it can express the most.

use proptest::prelude::*;
use proptest::sample::select;

const NUMBERS: &[&str] =
    &["0", "1", "2", "3", "8", "17", "4503599627370497", "9223372036854775807", "1e19", "1e999"];
const OPERATORS: &[&str] = &["+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">=", "&&", "||"];

fn variable() -> impl Strategy<Value = &'static str> {
    select(&["k", "m", "n"][..])
}

fn function() -> impl Strategy<Value = &'static str> {
    select(&["g", "h"][..])
}

fn expression() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        6 => select(&NUMBERS[..6]).prop_map(String::from),
        1 => select(NUMBERS).prop_map(String::from),
        6 => variable().prop_map(String::from),
        1 => function().prop_map(|name| format!("{name}()")),
        1 => select(&["readint()", "rnd(5)"][..]).prop_map(String::from),
    ];
    leaf.prop_recursive(3, 10, 2, |inner| {
        prop_oneof![
            5 => (inner.clone(), select(OPERATORS), inner.clone())
                .prop_map(|(left, operator, right)| format!("{left} {operator} {right}")),
            1 => (select(&["", "- ", "+ ", "!"][..]), inner.clone())
                .prop_map(|(prefix, operand)| format!("{prefix}({operand})")),
            1 => inner.prop_map(|index| format!("s[{index}]")),
        ]
    })
}

fn statement() -> impl Strategy<Value = String> {
    let target = || {
        prop_oneof![
            variable().prop_map(String::from),
            expression().prop_map(|index| format!("s[{index}]"))
        ]
    };
    let simple = prop_oneof![
        3 => (target(), expression()).prop_map(|(target, value)| format!("{target} = {value};")),
        1 => (select(&["++", "--"][..]), target()).prop_map(|(sign, target)| format!("{sign}{target};")),
        2 => expression().prop_map(|value| format!("println({value}, '\"', chr(65)); # note\n")),
        1 => expression().prop_map(|value| format!("return {value};\n\n")),
        1 => function().prop_map(|name| format!("{name}();")),
    ];
    simple.prop_recursive(3, 16, 3, |inner| {
        let block = || prop::collection::vec(inner.clone(), 0..3).prop_map(|body| body.join(" "));
        prop_oneof![
            (expression(), block()).prop_map(|(test, body)| format!("if ({test}) {{ {body} }}")),
            (expression(), block(), expression(), block(), block()).prop_map(
                |(a, b, c, d, e)| format!(
                    "if ({a}) {{ {b} }} elsif ({c}) {{ {d} }} else {{ {e} }}"
                )
            ),
            (variable(), block(), select(&["<", "<=", "!="][..])).prop_map(|(name, body, test)| {
                format!("{name} = 0; while ({name} {test} 4) {{ {body} ++{name}; }}")
            }),
            (function(), block()).prop_map(|(name, body)| format!("func {name}() {{ {body} }}")),
        ]
    })
}

pub fn program() -> impl Strategy<Value = String> {
    prop::collection::vec(statement(), 1..6).prop_map(|statements| statements.join("\n"))
}

pub fn condition() -> impl Strategy<Value = String> {
    expression()
}

/// Text that is seldom a program, but close enough to one to go deep into the parser.
pub fn token_soup() -> impl Strategy<Value = String> {
    let tokens = "if else elif elseif end while for func def return print write rnd chr not and true \
                  k g ( ) [ ] { } ; , = == + - -- ! & && ' \" # \n 1 1e999 é “ ” – \u{a0} \u{0}";
    let token = (select(tokens.split(' ').collect::<Vec<_>>()), select(&[" ", ""][..]));
    prop::collection::vec(token, 0..14)
        .prop_map(|tokens| tokens.into_iter().flat_map(<[&str; 2]>::from).collect())
}
