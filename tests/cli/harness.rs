//! Runs the real binary in a folder of its own.

use std::io::Write;
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub const RUNTIME_ERROR: i32 = 1;
pub const USAGE: i32 = 2;
pub const SYNTAX_ERROR: i32 = 3;
pub const LIMIT: i32 = 4;

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        Self::new().and(name, contents)
    }

    pub fn and(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The command with the words of `line`. The folder is its home too, for the REPL's history.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_menagerie"));
        command.args(line.split_whitespace()).current_dir(&self.0).env("HOME", self.0.path());
        command.env("NO_COLOR", "1").env("TERM", "xterm");
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        self.feed(line, "")
    }

    pub fn feed(&self, line: &str, input: impl AsRef<[u8]>) -> Ran {
        let mut child = piped(&mut self.command(line)).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        let output = std::thread::scope(|scope| {
            // The command need not read all of it.
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        let errors = String::from_utf8(output.stderr).unwrap();
        let code = output.status.code().unwrap_or_else(|| panic!("{}: {errors}", output.status));
        Ran { code, bytes: output.stdout, errors }
    }
}

pub fn piped(command: &mut Command) -> &mut Command {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped())
}

#[derive(Debug, PartialEq)]
pub struct Ran {
    pub code: i32,
    /// Standard output.
    pub bytes: Vec<u8>,
    pub errors: String,
}

impl Ran {
    pub fn output(&self) -> &str {
        str::from_utf8(&self.bytes).unwrap()
    }

    /// It succeeded with just this output.
    #[track_caller]
    pub fn prints(&self, output: &str) -> &Self {
        assert_eq!((self.code, self.output()), (0, output), "{}", self.errors);
        self
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.errors.contains(words), "no {words:?} in:\n{}", self.errors);
        self
    }

    #[track_caller]
    pub fn fails(&self, code: i32, words: &str) -> &Self {
        assert_eq!(self.code, code, "{}", self.errors);
        self.says(words)
    }
}
