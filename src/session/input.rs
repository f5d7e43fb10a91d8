//! The queue of input lines, and the record of them that replays a run.

use super::{ClockLog, Session};

/// A line of input, or `None` for the end of input.
pub type InputLine = Option<Vec<u8>>;

/// With the source and the start state, all that decides a run.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Replay {
    pub seed: u64,
    /// Without line ends.
    pub input: Vec<Option<String>>,
    pub clock: ClockLog,
}

impl Session {
    /// Queues a line as it was read: with LF or CRLF, or with neither at the end of a file.
    pub fn push_input(&mut self, mut line: InputLine) {
        if let Some(line) = line.as_mut().filter(|line| line.ends_with(b"\r\n")) {
            line.remove(line.len() - 2);
        }
        if !self.config.is_interactive && self.pending_input().is_empty() {
            self.answers.input.clear();
            self.cursor.lines_read = 0;
        }
        self.answers.input.push(line);
    }

    /// Queues a line that a person typed, or a caller passed without its line end.
    pub fn push_typed_line(&mut self, line: &str) {
        let line = line.strip_suffix('\n').unwrap_or(line);
        self.push_input(Some(format!("{line}\n").into_bytes()));
    }

    pub fn pending_input(&self) -> &[InputLine] {
        &self.answers.input[self.cursor.lines_read..]
    }

    /// Takes an unread line out of the queue. Returns whether there was one at that index.
    pub fn remove_input(&mut self, index: usize) -> bool {
        let exists = index < self.pending_input().len();
        if exists {
            self.answers.input.remove(self.cursor.lines_read + index);
            // The recorded future may have read that line, so it will not happen that way again.
            self.history.forget_after(&self.cursor);
            self.debugger.furthest = self.cursor.steps;
        }
        exists
    }

    /// What would make another session repeat this run.
    pub fn replay(&self) -> Replay {
        Replay {
            seed: self.run.seed,
            input: self.answers.input.iter().map(input_text).collect(),
            clock: self.answers.clock.log().clone(),
        }
    }
}

/// A queued line as a person typed it.
pub fn input_text(line: &InputLine) -> Option<String> {
    line.as_ref().map(|line| crate::text::from_bytes(line.strip_suffix(b"\n").unwrap_or(line)))
}
