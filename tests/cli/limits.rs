//! Both sides of each limit, in every language. Past one, the state is kept and the next run works.

use menagerie::internal::{MAX_CAPTURED_OUTPUT_BYTES, MAX_SOURCE_BYTES};

use crate::harness::*;

/// How a language says what these tests need. `@` stands for an expression or a statement.
struct Phrases {
    id: &'static str,
    print: &'static str,
    set_x: &'static str,
    forever: &'static str,
    endless_recursion: &'static str,
}

const LANGUAGES: [Phrases; 6] = [
    braced("caracal", "write(@, cr);", "for (;;) { @ }", "def f() { y = 1 + f(); } f();"),
    braced("nilgai", "output(@, eol);", "while (1) { @ }", "def f() { y = 1 + f(); } f();"),
    braced("tamandua", "println(@);", "while (1) { @ }", "func f() { y = 1 + f(); } f();"),
    FULMAR,
    SCIS,
    LUA,
];

const FULMAR: Phrases = Phrases {
    set_x: "x = 6",
    ..braced("fulmar", "println(@)", "while 1 @ end", "func f() y = 1 + f() end f()")
};

const SCIS: Phrases = Phrases {
    set_x: "var x = 6;",
    ..braced("scis", "println(@);", "while (1) { @ }", "function f() { return 1 + f(); } f();")
};

const LUA: Phrases =
    braced("lua", "print(@)", "while 1 do @ end", "function f() return 1 + f() end f()");

type Text = &'static str;

const fn braced(id: Text, print: Text, forever: Text, endless_recursion: Text) -> Phrases {
    Phrases { id, print, set_x: "x = 6;", forever, endless_recursion }
}

impl Phrases {
    fn print(&self, expression: &str) -> String {
        self.print.replace('@', expression)
    }

    fn run(&self, options: &str, source: &str) -> Ran {
        Folder::with("p", source).run(&format!("--lang {} {options} p", self.id))
    }

    /// As a file it ends with `code`, and in the REPL it harms neither the state nor the next run.
    #[track_caller]
    fn refuses(&self, options: &str, source: &str, code: i32, cause: &str) {
        self.run(options, source).fails(code, cause);
        let typed = format!("{}\n:run p.txt\n{}\n", self.set_x, self.print("x * 7"));
        let ran =
            Folder::with("p.txt", source).feed(&format!("--lang {} {options}", self.id), typed);
        ran.prints("42\n").says(cause);
        assert!(ran.errors.len() < 3000, "{}", ran.errors);
    }
}

#[test]
fn source_size() {
    for language in LANGUAGES {
        let mut source = language.print("1");
        source += &" ".repeat(MAX_SOURCE_BYTES - source.len());
        language.run("", &source).prints("1\n");
        language.refuses("", &(source + " "), LIMIT, "too large: the limit is 16 MB");
    }
}

#[test]
fn nesting() {
    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    for language in LANGUAGES {
        language.run("", &language.print(&nested(190))).prints("1\n");
        language.refuses("", &language.print(&nested(100_000)), LIMIT, "too deep");
        language.refuses("", &language.print(&("- ".repeat(100_000) + "1")), LIMIT, "too deep");
    }
}

#[test]
fn a_sum_of_200_000_terms_is_no_nesting() {
    for language in LANGUAGES {
        let source = language.print(&format!("1{}", "+1".repeat(199_999)));
        language.run("", &source).prints("200000\n");
        for command in ["check", "ast", "ast --notation json"] {
            let ran = language.run(command, &source);
            assert_eq!((ran.code, ran.errors.as_str()), (0, ""), "{} {command}", language.id);
            assert!(ran.bytes.len() < 200 * source.len(), "{} {command}", language.id);
        }
    }
}

#[test]
fn call_depth() {
    let countdown = "func f() if n > 0 n = n - 1 f() d = d + 1 end end n = 1e6 f() println(d)";
    FULMAR.run("", countdown).prints("1000000\n");
    let countdown =
        "function f(n) { if (n == 0) return 0; return 1 + f(n - 1); } return f(100000);";
    SCIS.run("", countdown).prints("100000\n");
    let countdown = "function f(n) return n == 0 and 0 or 1 + f(n - 1) end return f(15000)";
    LUA.run("", countdown).prints("15000\n");
    for language in LANGUAGES {
        // Lua programs catch this with `pcall`, as an ordinary error.
        let (code, cause) =
            if language.id == "lua" { (RUNTIME_ERROR, "stack overflow") } else { (LIMIT, "calls") };
        language.refuses("", language.endless_recursion, code, cause);
    }
}

#[test]
fn memory() {
    let (options, cause) = ("--max-memory 4", "out of memory: a program may use 4 MB");
    for language in &LANGUAGES[..3] {
        let source = language.forever.replace('@', "a[i] = i; i = i + 1;");
        language.refuses(options, &source, LIMIT, cause);
    }
    FULMAR.run(options, "while i < 1e5 a[i] = i i = i + 1 end println(i)").prints("100000\n");
    FULMAR.refuses(options, "while 1 a[i * 1e9] = i i = i + 1 end", LIMIT, cause);
    SCIS.refuses(options, "var s = \"a\"; while (1) s = s + s;", LIMIT, cause);
    LUA.refuses(options, "s = 'a' while 1 do s = s .. s end", LIMIT, cause);
    LUA.refuses(options, "t = {} while 1 do t[#t + 1] = {} end", LIMIT, cause);
    LUA.run(options, "for i = 1, 1e6 do t = {i} end print(t[1])").prints("1000000\n");
    LUA.refuses("", "s = ('a'):rep(2^30)", LIMIT, "512 MB");
}

#[test]
fn an_integer_squared_for_ever() {
    SCIS.refuses("", "var n = 3; while (1) n = n * n;", LIMIT, "too large");
}

#[test]
fn an_index_of_4e18_costs_nothing() {
    for language in LANGUAGES.iter().filter(|language| language.id != "scis") {
        let store = match language.id {
            "lua" => "a = {} a[4e18] = 7 ",
            "fulmar" => "a[4e18] = 7 ",
            _ => "a[4e18] = 7; ",
        };
        language
            .run("--max-memory 1", &(store.to_owned() + &language.print("a[4e18]")))
            .prints("7\n");
    }
}

#[test]
fn steps() {
    for language in LANGUAGES {
        language.refuses(
            "--max-steps 1000",
            &language.forever.replace('@', ""),
            LIMIT,
            "1000 steps",
        );
    }
}

#[test]
fn output_is_passed_on_and_so_has_no_limit() {
    let ran = LUA.run("", &format!("io.write(('a'):rep({MAX_CAPTURED_OUTPUT_BYTES}), 'b')"));
    assert_eq!((ran.code, ran.bytes.len()), (0, MAX_CAPTURED_OUTPUT_BYTES + 1));
}

#[test]
fn a_line_of_input() {
    let folder = Folder::with("p.fmar", "println(readnum())");
    let line = |bytes: usize| format!("{}7\n", " ".repeat(bytes - 2));
    folder.feed("--max-memory 1 p.fmar", line(1 << 20)).prints("7\n");
    folder.feed("--max-memory 1 p.fmar", line(2 << 20)).fails(LIMIT, "a line of input is too long");
}
