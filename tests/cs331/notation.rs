//! The tree as a Lua table, ours and a student's.

use super::*;

const SOURCE: &str = "while k print(\"a\", -k) end";

fn table(source: &str, notation: &str) -> String {
    language("fulmar").unwrap().ast_text(source, notation).unwrap()
}

#[test]
fn the_table_has_the_flags_and_a_statement_to_a_line() {
    assert_eq!(
        table(SOURCE, "lua"),
        r#"-- good: true, done: true
{PROGRAM,
  {WHILE_LOOP, {SIMPLE_VAR, "k"},
    {PROGRAM,
      {PRINT_STMT, {STRLIT_OUT, '"a"'}, {{UN_OP, "-"}, {SIMPLE_VAR, "k"}}}}}}"#
    );
    assert_eq!(table("g()", "lua-numbered"), "-- good: true, done: true\n{1,\n  {6, \"g\"}}");
    assert_eq!(table("while k", "lua"), "-- good: false, done: true\nnil");
}

#[test]
fn any_usual_way_to_print_the_table_matches() {
    for pasted in [
        &table(SOURCE, "lua"),
        &table(SOURCE, "lua-numbered"),
        r#"AST: { PROGRAM, { WHILE_LOOP, { SIMPLE_VAR, "k" }, { PROGRAM, { PRINT_STMT,
           { STRLIT_OUT, ""a"" }, { { UN_OP, "-" }, { SIMPLE_VAR, "k" } } } } } } done"#,
        r#"{[1]=1,[2]={9,{17,'k',},{1,{2,{10,"\"\097\""}, -- sign
           {{13,[[-]]},{"SIMPLE_VAR","k"}}}}}}"#,
    ] {
        assert_eq!(compare_ast("fulmar", SOURCE, pasted), Ok(None), "{pasted}");
    }
}

#[test]
fn the_first_difference_is_marked_in_both_texts() {
    let difference = |pasted: &'static str| {
        let found = compare_ast("fulmar", SOURCE, pasted).unwrap().unwrap();
        (found.message, found.ours.text(SOURCE), found.theirs.text(pasted))
    };
    assert_eq!(
        difference("{1, {9, {17, 'k'}, {1, {3, {10, 'a'}}}}}"),
        (
            "Inside PROGRAM, ours has PRINT_STMT (2) where yours has PRINTLN_STMT (3).".into(),
            "print(\"a\", -k)",
            "3"
        )
    );
    assert_eq!(
        difference("{1, {9, {17, 'k'}, {1, {2, {10, 'a'}}}}}"),
        (
            "Inside STRLIT_OUT, ours has the string '\"a\"' where yours has 'a'.".into(),
            "\"a\"",
            "'a'"
        )
    );
    assert_eq!(difference("{PROGRAM}").1, SOURCE);
    assert!(compare_ast("fulmar", SOURCE, "nil").unwrap_err().contains("expected a Lua table"));
}
