//! The REPL on a pipe.

use crate::harness::*;

#[test]
fn state_carries_from_entry_to_entry_and_prompts_stay_out_of_the_output() {
    let ran = Folder::new().feed("", "x = 2\r\nif x\nprintln(x + 1)\nend\n");
    assert_eq!(ran.prints("3\n").errors, ">>> >>> ... ... >>> \n");
}

#[test]
fn a_program_reads_the_lines_after_its_entry() {
    Folder::new().feed("", "x = readnum()\n21\nprintln(x * 2)").prints("42\n");
}

#[test]
fn it_goes_on_after_an_error() {
    let folder = Folder::new();
    folder.feed("", "x = 1\nx = )\nprintln(x)\n").prints("1\n").says("1 | x = )");
    let ran = folder.feed("--lang lua", "x = 1\nerror('no')\nx + 1\n=x, x\n");
    ran.prints("2\n1\t1\n").says("stdin:1: no");
}

#[test]
fn an_entry_that_the_pipe_cuts_off_is_an_error() {
    Folder::new().feed("", "while 1\nx = 1\n").fails(SYNTAX_ERROR, "`end`");
}

#[test]
fn the_colon_commands_work() {
    let folder = Folder::with("lib.fmar", "func f() println(x) end").and("other.lua", "x = 9");
    let typed = ":r lib\nx = 4\nf()\n:clear\nf()\nprintln(x)\n:help\n:exit\nprintln(1)\n";
    folder.feed("", typed).prints("4\n0\n").says(":run FILE");
    let ran = folder.feed("", ":run nothing\n:run other.lua\n:what\nprintln(x)");
    ran.prints("0\n").says("cannot read nothing.fmar").says("other.lua is a Lua 5.1 program");
}

#[test]
fn os_exit_leaves() {
    Folder::new().feed("--lang lua", "print(1)\nos.exit()\nprint(2)").prints("1\n");
}

#[test]
fn seeded_entries_repeat_as_a_whole_but_not_each_other() {
    let typed = "println(rnd(1e15))\n".repeat(2);
    let ran = Folder::new().feed("--seed 1", &typed);
    assert_eq!(ran, Folder::new().feed("--seed 1", &typed));
    assert_ne!(ran.output().lines().next(), ran.output().lines().last());
}
