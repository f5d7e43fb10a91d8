//! The one place where byte offsets become lines, columns and UTF-16 offsets.

use super::Span;

/// A line and a column, both from 1. Columns count UTF-16 units, as editors in a browser do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// Answers position queries about one text in logarithmic time.
#[derive(Debug)]
pub struct LineIndex {
    line_starts: Vec<u32>,
    /// For each non-ASCII character: where it ends, and by how much bytes exceed UTF-16 units there.
    surpluses: Vec<(u32, u32)>,
    length: u32,
}

impl LineIndex {
    /// A line ends with LF, CRLF or a bare CR.
    pub fn new(text: &str) -> Self {
        let mut line_starts = vec![0];
        let mut surpluses = Vec::new();
        let mut surplus = 0;
        for (start, character) in text.char_indices() {
            let end = start + character.len_utf8();
            if character == '\n' || (character == '\r' && !text[end..].starts_with('\n')) {
                line_starts.push(end as u32);
            } else if !character.is_ascii() {
                surplus += (character.len_utf8() - character.len_utf16()) as u32;
                surpluses.push((end as u32, surplus));
            }
        }
        Self { line_starts, surpluses, length: text.len() as u32 }
    }

    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line(offset);
        let line_start = self.line_starts[line as usize - 1];
        Position { line, column: self.to_utf16(offset) - self.to_utf16(line_start) + 1 }
    }

    /// The bytes of a line, with its line end.
    pub fn line_span(&self, line: u32) -> Option<Span> {
        let start = *self.line_starts.get((line as usize).checked_sub(1)?)?;
        let end = self.line_starts.get(line as usize).copied().unwrap_or(self.length);
        Some(Span { start, end })
    }

    pub fn to_utf16(&self, offset: u32) -> u32 {
        let before = self.surpluses.partition_point(|&(end, _)| end <= offset);
        offset - before.checked_sub(1).map_or(0, |last| self.surpluses[last].1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_end_counts_once() {
        let index = LineIndex::new("a\nb\r\nc\rd");
        assert_eq!([0, 2, 5, 7].map(|offset| index.line(offset)), [1, 2, 3, 4]);
        assert_eq!(index.line_span(2), Some(Span::new(2, 5)));
        assert_eq!(index.line_span(0), None);
        assert_eq!(index.line_span(5), None);
    }

    #[test]
    fn columns_count_utf16_units() {
        let index = LineIndex::new("é\né🦌x");
        assert_eq!(index.position(9), Position { line: 2, column: 4 });
        assert_eq!(index.to_utf16(9), 5);
    }
}
