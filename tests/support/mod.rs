//! What the test binaries share: running programs, and the properties that every language must have.
#![allow(dead_code, reason = "each test binary uses its own part")]

use std::fmt::Write;
use std::path::Path;

use menagerie::internal::*;
use proptest::test_runner::{Config as ProptestConfig, RngSeed};

/// All that can be seen of a session.
#[derive(Clone, Debug, PartialEq)]
pub struct Seen {
    pub status: &'static str,
    /// With echoed input, in an interactive session.
    pub output: String,
    pub result: Vec<String>,
    /// `line:column: message`
    pub error: Option<String>,
    /// The exported state, in a notation like JSON without quotes or commas.
    pub state: String,
}

pub fn session(id: &str, config: Config, input: &[&str]) -> Session {
    let mut session = Session::new(language(id).unwrap(), config);
    input.iter().for_each(|line| session.push_typed_line(line));
    session.push_input(None);
    session
}

pub fn interactive() -> Config {
    Config { is_interactive: true, ..Config::default() }
}

pub fn run(id: &str, source: &str, input: &[&str]) -> Seen {
    run_in(&mut session(id, Config::default(), input), source)
}

/// Runs a program on the globals that the session has.
pub fn run_in(session: &mut Session, source: &str) -> Seen {
    session.start(source, Start::default());
    session.resume(u64::MAX);
    look_at(session)
}

pub fn look_at(session: &mut Session) -> Seen {
    let output = session.take_transcript().pieces.into_iter().map(|(_, text)| text).collect();
    let (mut result, mut error) = (Vec::new(), None);
    match session.status() {
        Status::Finished(ending) => result = ending.result.iter().map(|v| from_bytes(v)).collect(),
        Status::Failed(failure) => {
            let at = failure.location.as_ref().map(Location::position);
            let (line, column) = at.map_or((0, 0), |at| (at.line, at.column));
            error = Some(format!("{line}:{column}: {}", failure.message));
        }
        _ => {}
    }
    let state = written(|sink| session.machine().export_state(sink));
    Seen { status: session.status().name(), output, result, error, state }
}

/// A tree or a state as short text, such as `[ASSN_STMT [SIMPLE_VAR x] [NUMLIT_VAL 1]]`.
pub fn written(emit: impl FnOnce(&mut dyn Sink)) -> String {
    let mut writer = Writer::default();
    emit(&mut writer);
    writer.text
}

#[derive(Default)]
struct Writer {
    text: String,
    closers: Vec<char>,
    needs_space: bool,
}

impl Sink for Writer {
    fn push(&mut self, event: Event<'_>) {
        if self.needs_space && event != Event::End {
            self.text.push(' ');
        }
        self.needs_space =
            !matches!(event, Event::List(_) | Event::Map | Event::Key(_) | Event::Index(_));
        let text = &mut self.text;
        match event {
            Event::List(_) | Event::Map => {
                let (opener, closer) = if event == Event::Map { ('{', '}') } else { ('[', ']') };
                self.closers.push(closer);
                write!(text, "{opener}")
            }
            Event::End => write!(text, "{}", self.closers.pop().unwrap()),
            Event::Key(key) => write!(text, "{key}:"),
            Event::Index(index) => write!(text, "{index}:"),
            Event::Null => write!(text, "null"),
            Event::Bool(value) => write!(text, "{value}"),
            Event::Int(value) => write!(text, "{value}"),
            Event::Float(value) => write!(text, "{value:?}"),
            Event::BigInt(value) | Event::Text(value) => write!(text, "{value}"),
        }
        .unwrap();
    }
}

/// The name and text of each file with the language's extension in a folder of the project.
pub fn programs_in(id: &str, folder: &str) -> Vec<(String, String)> {
    let extension = language(id).unwrap().info().extension;
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut programs: Vec<_> = std::fs::read_dir(&folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.to_string_lossy().ends_with(extension))
        .map(|path| (path.display().to_string(), std::fs::read_to_string(path).unwrap()))
        .collect();
    assert!(!programs.is_empty(), "no {extension} file in {}", folder.display());
    programs.sort();
    programs
}

/// Checks each program in a folder against its comments: `stdin:` for a line of input, `expect:`
/// for a line of output, `result:` for a returned value, and `error:` for `line:column: message`.
pub fn check_folder(id: &str, folder: &str) {
    let comment = language(id).unwrap().info().line_comment;
    for (name, source) in programs_in(id, folder) {
        let marked = |marker: &str| -> Vec<&str> {
            let marker = format!("{comment} {marker}:");
            let rests = source.lines().filter_map(|line| Some(line.split_once(&marker)?.1));
            rests.map(|rest| rest.strip_prefix(' ').unwrap_or(rest)).collect()
        };
        let (output, result, error) = (marked("expect"), marked("result"), marked("error"));
        assert!(output.len() + result.len() + error.len() > 0, "{name} expects nothing");
        let seen = run(id, &source, &marked("stdin"));
        assert_eq!(seen.error.as_deref(), error.first().copied(), "{name}");
        assert_eq!(seen.output.lines().collect::<Vec<_>>(), output, "{name}");
        assert_eq!(seen.result, result, "{name}");
    }
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(331),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Enough for a small program, and quick for a random one that never ends.
const PROPERTY_STEP_LIMIT: u64 = 20_000;

fn bounded(config: Config) -> Config {
    Config { step_limit: Some(PROPERTY_STEP_LIMIT), memory_limit: 16 << 20, ..config }
}

/// Takes a text through every part of a language, for tests that nothing panics.
pub fn exercise(id: &str, text: &str) -> Seen {
    let language = language(id).unwrap();
    let mut end = 0;
    for lexeme in language.lex(text) {
        assert!(end <= lexeme.span.start && !lexeme.span.text(text).is_empty(), "{lexeme:?}");
        end = lexeme.span.end;
    }
    for diagnostic in check(language, text, &|_| false) {
        assert!(text.get(diagnostic.span.range()).is_some(), "{diagnostic:?}");
        diagnostic.fix.map(|fix| fix.apply(text));
    }
    outline(language, text);
    language.bytecode(text);
    for notation in language.info().notations {
        language.ast_text(text, notation.id);
    }
    run_in(&mut session(id, bounded(Config::default()), &["7"]), text)
}

/// A run that gets `budget` units at a time, and each line only once it waits, equals a whole one.
pub fn assert_slicing_changes_nothing(id: &str, source: &str, input: &[&str], budget: u64) {
    let config = bounded(Config::default());
    let whole = run_in(&mut session(id, config, input), source);
    let mut sliced = Session::new(language(id).unwrap(), config);
    let mut lines = input.iter();
    sliced.start(source, Start::default());
    loop {
        match sliced.resume(budget) {
            Status::Running => {}
            Status::Waiting => match lines.next() {
                Some(line) => sliced.push_typed_line(line),
                None => sliced.push_input(None),
            },
            _ => break,
        }
    }
    assert_eq!(look_at(&mut sliced), whole, "in slices of {budget}:\n{source}");
}

/// Gives a command, and runs until it is carried out.
pub fn obey(session: &mut Session, command: Command) -> &Status {
    session.command(command);
    session.resume(u64::MAX)
}

/// The debugged run ends as a plain one does, and each step reached backwards from its end equals
/// that step reached forwards. `steps` are taken modulo the run's length.
pub fn assert_rewinding_changes_nothing(id: &str, source: &str, input: &[&str], steps: &[u64]) {
    let started = || {
        let mut session = session(id, bounded(interactive()), input);
        session.start(source, Start { debug: true, ..Start::default() });
        session
    };
    let moment = |session: &mut Session| {
        let frames = session.machine().stack().frames.into_iter();
        let frames: Vec<_> =
            frames.map(|f| (f.name, f.location.map(|at| at.span), f.locals)).collect();
        (look_at(session), frames, session.pending_input().to_vec())
    };
    let mut backwards = started();
    backwards.resume(u64::MAX);
    let plain = run_in(&mut session(id, bounded(interactive()), input), source);
    assert_eq!(look_at(&mut backwards), plain, "debugged:\n{source}");
    let Some(length) = backwards.timeline().map(|line| line.step).filter(|&step| step > 0) else {
        return;
    };
    for step in steps.iter().map(|step| step % length) {
        let mut forwards = started();
        obey(&mut forwards, Command::Seek(step));
        obey(&mut backwards, Command::Continue);
        assert_eq!(obey(&mut backwards, Command::Seek(step)).name(), "paused");
        assert_eq!(moment(&mut backwards), moment(&mut forwards), "at step {step}:\n{source}");
    }
}
