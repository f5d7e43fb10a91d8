//! A CS 331 state in a JSON file: the `State` of the JavaScript API, with a version.

use std::fs::{self, File};
use std::path::Path;

use menagerie::internal::{
    Config, Data, Event, Language, Machine, Session, Sink, byte_size, decode_text,
};

use crate::exit::{self, Exit, Outcome};
use crate::{files, json};

const VERSION: i64 = 1;

/// A session that begins with the state in a file.
pub fn load(path: &Path, language: &'static dyn Language, config: Config) -> Outcome<Session> {
    let state = read(path, config.memory_limit)?;
    let refuse = |cause: String| Exit::usage(format!("cannot load {}: {cause}", path.display()));
    // A state without a version is one that a person or the JavaScript API wrote.
    if !matches!(state.get("version"), None | Some(Data::Int(VERSION))) {
        return Err(refuse(format!("this release reads only states of version {VERSION}")));
    }
    Session::with_state(language, config, &state).map_err(|cause| {
        match state.get("language").and_then(Data::as_text) {
            Some(id) if id != language.info().id => refuse(format!("it is a {id} state: {cause}")),
            _ => refuse(cause),
        }
    })
}

fn read(path: &Path, memory_limit: usize) -> Outcome<Data> {
    let name = path.display();
    // An item of an array is a few times longer as text than in memory.
    let limit = memory_limit.saturating_mul(4);
    let bytes = File::open(path).and_then(|file| files::read_past(file, limit));
    let bytes = bytes.map_err(|error| Exit::io(&format!("read {name}"), &error))?;
    if bytes.len() > limit {
        let message = format!("{name} is too large: the limit is {}", byte_size(limit));
        return Err(Exit::new(exit::LIMIT, message));
    }
    let decoded = decode_text(&bytes).map_err(|_| "it is not JSON text".into());
    decoded
        .and_then(|decoded| json::read(&decoded.text))
        .map_err(|cause| Exit::usage(format!("cannot load {name}: {cause}")))
}

/// Refuses, before any work is at stake, a file that `save` could not write or should not replace.
/// `menagerie --save-state prog.fmar` is an easy slip.
pub fn check_destination(path: &Path) -> Outcome {
    let refuse = |cause| Err(Exit::usage(format!("cannot save to {}: {cause}", path.display())));
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    match fs::metadata(path) {
        Ok(old) if old.is_dir() => refuse("it is a folder"),
        Ok(_) if !files::is_stream(path) && !is_blank_or_json(path) => {
            refuse("it holds something other than a state")
        }
        Err(_) if folder.is_some_and(|it| !it.is_dir()) => refuse("its folder does not exist"),
        _ => Ok(()),
    }
}

fn is_blank_or_json(path: &Path) -> bool {
    let start = File::open(path).and_then(|file| files::read_past(file, 255)).unwrap_or_default();
    // Skipping all else that is not visible ASCII skips a byte-order mark too.
    let mut visible = start.into_iter().filter(u8::is_ascii_graphic);
    matches!([visible.next(), visible.next()], [None, _] | [Some(b'{'), Some(b'"' | b'}')])
}

pub fn save(path: &Path, language: &dyn Language, machine: &dyn Machine) -> Outcome {
    let language = Some(language.info().id);
    files::replace(path, |file| {
        json::write(file, |sink| machine.export_state(&mut Labelled { sink, language }))
    })
}

/// Puts the version and the language first in the outermost map.
struct Labelled<'a> {
    sink: &'a mut dyn Sink,
    language: Option<&'a str>,
}

impl Sink for Labelled<'_> {
    fn push(&mut self, event: Event<'_>) {
        self.sink.push(event);
        if let Some(id) = self.language.take() {
            self.sink.push(Event::Key("version"));
            self.sink.push(Event::Int(VERSION));
            self.sink.push(Event::Key("language"));
            self.sink.push(Event::Text(id));
        }
    }
}
