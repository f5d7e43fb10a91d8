//! The read-eval-print loop, a line at a time: continuation and the colon commands.

use super::{Session, Start};
use crate::analysis;

const HELP: &str = "\
Type a statement to run it. An unfinished one goes on after `...`.
  :run FILE   run a program
  :clear      empty the state
  :help       show this list
  :exit       leave
The first letter of a command is enough.";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// The entry is unfinished.
    More,
    /// The entry became the current run, or failed to: see `Session::status`.
    Started,
    /// Nothing is left to do but print this, which may be empty.
    Message(String),
    /// The host should run this file.
    Run(String),
    Exit,
}

impl Session {
    pub fn enter(&mut self, line: &str, start: Start) -> Reply {
        if self.entry.is_empty() {
            if let Some(command) = line.trim().strip_prefix(':') {
                return self.colon_command(command);
            }
            if line.trim().is_empty() {
                return Reply::Message(String::new());
            }
        }
        self.entry.push_str(line);
        if analysis::check_size(&self.entry).is_ok()
            && self.language.parse_entry(&self.entry).is_unfinished()
        {
            self.entry.push('\n');
            return Reply::More;
        }
        let entry = std::mem::take(&mut self.entry);
        self.begin(&entry, start, true);
        Reply::Started
    }

    pub fn prompt(&self) -> &'static str {
        if self.entry.is_empty() { ">>> " } else { "... " }
    }

    pub fn cancel_entry(&mut self) {
        self.entry.clear();
    }

    fn colon_command(&mut self, command: &str) -> Reply {
        let (word, argument) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
        let argument = argument.trim();
        let name = ["run", "clear", "help", "exit"]
            .into_iter()
            .find(|name| !word.is_empty() && name.starts_with(word));
        match name {
            Some("run") if argument.is_empty() => {
                Reply::Message(":run needs the name of a file".into())
            }
            Some("run") => {
                let has_dot =
                    argument.rsplit(['/', '\\']).next().is_some_and(|name| name.contains('.'));
                let extension = if has_dot { "" } else { self.language.info().extension };
                Reply::Run(format!("{argument}{extension}"))
            }
            Some("clear") => {
                self.reset();
                Reply::Message("The state is empty.".into())
            }
            Some("help") => Reply::Message(HELP.into()),
            Some(_) => Reply::Exit,
            None => {
                Reply::Message(format!("There is no command :{word}. Type :help for the list."))
            }
        }
    }
}
