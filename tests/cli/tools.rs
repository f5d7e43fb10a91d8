//! The commands that look at a program without running it.

use menagerie::internal::{Link, MAX_LINK_BYTES};

use crate::harness::*;

#[test]
fn lex_prints_a_lexeme_to_a_line() {
    let folder = Folder::with("p.fmar", "x = 1 # one\n'a").and("p.lua", "[[a\nb]]");
    let lines =
        "1:1\tIdentifier\tx\n1:3\tOperator\t=\n1:5\tNumericLiteral\t1\n2:1\tMalformed\t'a\n";
    folder.run("lex p.fmar").prints(lines);
    folder.run("lex p.lua").prints("1:1\tStringLiteral\t[[a\\nb]]\n");
}

#[test]
fn ast_prints_each_notation() {
    let folder = Folder::with("p.fmar", "f()").and("p.scis", "var x = 1;").and("p.lua", "f()");
    let squeezed = |line| folder.run(line).output().split_whitespace().collect::<String>();
    assert!(squeezed("ast p.fmar").contains(r#"{PROGRAM,{FUNC_CALL,"f"}}"#));
    assert!(squeezed("ast --notation lua-numbered p.fmar").contains(r#"{1,{6,"f"}}"#));
    assert_eq!(squeezed("ast p.scis"), "((varx1))");
    assert_eq!(squeezed("ast p.lua"), "chunk([functioncall(variable('f'),[])]).");
    folder.run("ast --notation json p.fmar").prints("[\"PROGRAM\",[\"FUNC_CALL\",\"f\"]]\n");
    folder.run("ast --notation xml p.scis").fails(USAGE, "SCIS has no notation \"xml\"");
}

#[test]
fn every_command_reports_a_syntax_error() {
    let folder = Folder::with("p.fmar", "x = )");
    for command in
        ["check", "ast", "ast --notation json", "format --write", "translate --to nilgai"]
    {
        folder.run(&format!("{command} p.fmar")).fails(SYNTAX_ERROR, "p.fmar:1:5");
    }
    assert_eq!(folder.read("p.fmar"), "x = )");
}

#[test]
fn check_warns_and_goes_through_every_file() {
    let folder = Folder::with("a.fmar", "println(typo)").and("b.lua", "x = = 1").and("c.scis", "(");
    folder.run("check a.fmar").prints("").says("warning: ").says("typo");
    folder.run("check b.lua a.fmar c.scis").fails(SYNTAX_ERROR, "b.lua:1:5").says("c.scis:1:1");
    folder.run("--seed 1 check a.fmar").fails(USAGE, "for running a program");
}

#[test]
fn format_prints_or_rewrites() {
    let folder = Folder::with("p.fmar", "if x x=1 # one\nend").and("p.lua", "x=1");
    let neat = "if x\n    x = 1  # one\nend\n";
    folder.run("format p.fmar").prints(neat);
    folder.run("format --write p.fmar").prints("");
    assert_eq!(folder.read("p.fmar"), neat);
    folder.run("format p.lua").fails(USAGE, "only the CS 331 languages");
}

#[test]
fn a_translation_behaves_the_same() {
    let folder = Folder::with("p.cara", "for (i = 0; i < 3; i = i + 1) { write(i, cr); }")
        .and("dice.fmar", "x = rnd(6)");
    let translation = folder.run("translate --to fulmar p.cara").bytes;
    folder.feed("--lang fulmar -", translation).prints("0\n1\n2\n");
    folder.run("translate --to caracal dice.fmar").fails(USAGE, "no random numbers");
}

#[test]
fn a_link_holds_the_program() {
    let folder = Folder::with("p.lua", "print('é', ...)\r\n");
    let opened = |line, base| {
        let ran = folder.run(line);
        Link::decode(ran.output().trim_end().strip_prefix(base).unwrap()).unwrap().unwrap()
    };
    let link = opened("link p.lua", "http://127.0.0.1:8331/#");
    assert_eq!((&*link.language, &*link.source, link.replay), ("lua", "print('é', ...)\n", None));
    let link = opened("link --base /cs331/#old --seed 5 p.lua a", "/cs331/#");
    assert_eq!((link.replay.unwrap().seed, link.args), (5, vec!["a".into()]));
}

#[test]
fn a_long_link_gets_a_warning_and_a_huge_one_a_refusal() {
    let long: String = (0..1000_u64).map(|n| format!("x = {}\n", n * n * 7919 % 100_003)).collect();
    let folder = Folder::with("long.fmar", long).and("huge.fmar", " ".repeat(MAX_LINK_BYTES));
    folder.run("link long.fmar").fails(0, "warning: the link has");
    folder.run("link huge.fmar").fails(LIMIT, "too large for a link");
}
