//! A dialect's one-screen reference, written from its table.

use super::dialect::{Dialect, Word};
use crate::engine::Topic;

/// Pieces of code, each with what it means. `<Word>` stands for the dialect's spelling, and a row
/// with a word that the dialect lacks is left out.
type Rows = &'static [(&'static str, &'static str)];

const TOPICS: &[(&str, Rows)] = &[
    (
        "Statements",
        &[
            ("x = 1<;>", "Set a variable. Names need no declaration."),
            ("a[i] = 2<;>", "Set an item. Any integer is an index."),
            ("<Increment>x<;>  <Decrement>a[i]<;>", "Add or subtract 1."),
            (
                "<If> <(>c<)> <{>…<}> <ElseIf> <(>c<)> <{>…<}> <Else> <{>…<end>",
                "A condition holds unless it is 0.",
            ),
            ("<While> <(>c<)> <{>…<end>", "Repeat while the condition holds."),
            ("<For> (i = 0; c; i = i + 1) <{>…<end>", "Each of the three parts may be left out."),
            ("# note", "A comment, to the end of the line."),
        ],
    ),
    (
        "Functions",
        &[
            ("<Define> f() <{>…<end>", "No parameters and no locals: all variables are global."),
            ("f()<;>", "Call it. An undefined function does nothing."),
            ("<Return> e<;>", "Set the result. It does not leave the function."),
            ("x = f()<;>", "Call it, then take the result that was last set."),
        ],
    ),
    (
        "Input and output",
        &[
            ("<Print>(\"n is \", n)<;>", "Write strings and numbers. Strings have no escapes."),
            ("<PrintLine>(…)<;>", "The same, and end the line."),
            ("<Newline>", "As an argument: a newline."),
            ("<DoubleQuote>", "As an argument: a double quote."),
            ("<Char>(65)", "As an argument: the byte with that code."),
            ("<Input>()", "Read a line as a number, or 0 if it is none."),
            ("<Random>(n)", "A random number from 0 to n − 1."),
        ],
    ),
    (
        "Expressions, loosest first",
        &[
            ("<And>  <Or>", "One level, left to right. Both sides are always evaluated."),
            ("==  !=  < <=  > >=", "Give 1 or 0."),
            ("+  -", "Integers have 64 bits and wrap around."),
            ("*  /  %", "/ rounds toward 0, % takes the divisor's sign, and both give 0 for 0."),
            ("-x  +x  <Not> x", "Prefix operators."),
            ("42  1e6  x  a[i]", "What was never set reads as 0."),
            ("<True>  <False>", "1 and 0."),
        ],
    ),
];

pub fn reference(dialect: &Dialect) -> Vec<Topic> {
    let pick = |holds, text| if holds { text } else { "" };
    let parenthesized = dialect.has_parenthesized_conditions;
    let mut blanks = vec![
        ("<;>".to_owned(), pick(dialect.has_semicolons, ";")),
        ("<(>".to_owned(), pick(parenthesized, "(")),
        ("<)>".to_owned(), pick(parenthesized, ")")),
        ("<{>".to_owned(), pick(dialect.has_braces, "{ ")),
        ("<}>".to_owned(), pick(dialect.has_braces, " }")),
        ("<end>".to_owned(), if dialect.has_braces { " }" } else { " <End>" }),
    ];
    let blank_for = |word: Word| format!("<{word:?}>");
    blanks.extend(dialect.words.iter().map(|&(spelling, word)| (blank_for(word), spelling)));
    let fill = |&(code, note): &(&str, &str)| {
        let code =
            blanks.iter().fold(code.to_owned(), |code, (blank, text)| code.replace(blank, text));
        let lacks_word = code.split('<').skip(1).any(|after| after.starts_with(char::is_uppercase));
        (!lacks_word).then(|| (code, note.to_owned()))
    };
    let topic =
        |&(title, rows): &(_, Rows)| Topic { title, rows: rows.iter().filter_map(fill).collect() };
    TOPICS.iter().map(topic).collect()
}
