//! What holds for random programs and random text.

use menagerie::internal::*;
use proptest::prelude::*;

use crate::generate::Generator;
use crate::oracle::{Exit, Oracle, list, text};
use crate::support::{self, seeded};
use crate::{session, tree};

const PIECES: &str = "var if else while return function break continue throw try catch finally a f \
    main print 1 99999999999999999999 true \"s\" \" \\ ( ) ( ) { } { } ; ; , & = == + - * / ! < && /* */ // \n é “";

fn print_all(items: &[Data], print: fn(&Data) -> String, between: &str) -> String {
    items.iter().map(print).collect::<Vec<_>>().join(between)
}

fn print_expression(expression: &Data) -> String {
    match expression {
        Data::Int(integer) => integer.to_string(),
        Data::Bool(truth) => truth.to_string(),
        Data::BigInt(atom) | Data::Text(atom) => atom.clone(),
        _ => match list(expression) {
            [head, name, rest @ ..] if text(head) == "funcall" => {
                format!("{}({})", text(name), print_all(rest, print_expression, ", "))
            }
            [head, only] => format!("({}{})", text(head), print_expression(only)),
            parts => {
                let between = format!(" {} ", text(&parts[0]));
                format!("({})", print_all(&parts[1..], print_expression, &between))
            }
        },
    }
}

/// A statement of the course's tree as source.
fn print(statement: &Data) -> String {
    let block = |statements: &[Data]| format!("{{ {}}} ", print_all(statements, print, ""));
    let (head, parts) = list(statement).split_first().unwrap();
    let value = |index: usize| print_expression(&parts[index]);
    let clause = |index: usize| {
        if list(&parts[index]).is_empty() { "".into() } else { print(&parts[index]) }
    };
    match (text(head), parts.len()) {
        ("begin", _) => block(parts),
        ("funcall", _) => format!("{}; ", print_expression(statement)),
        ("=", _) => format!("{} = {}; ", value(0), value(1)),
        ("var", 2) => format!("var {} = {}; ", value(0), value(1)),
        ("if", 3) => format!("if ({}) {}else {}", value(0), print(&parts[1]), print(&parts[2])),
        (keyword @ ("if" | "while"), _) => format!("{keyword} ({}) {}", value(0), print(&parts[1])),
        ("try", _) => format!("try {}{}{}", block(list(&parts[0])), clause(1), clause(2)),
        ("catch", _) => format!("catch ({}) {}", text(&list(&parts[0])[0]), block(list(&parts[1]))),
        ("finally", _) => format!("finally {}", block(list(&parts[0]))),
        ("function", _) => {
            let parameters = print_all(list(&parts[1]), print_expression, ", ").replace("&, ", "&");
            format!("function {}({parameters}) {}", value(0), block(list(&parts[2])))
        }
        (keyword, 0) => format!("{keyword}; "),
        (keyword, _) => format!("{keyword} {}; ", value(0)),
    }
}

#[test]
fn runs_agree_with_a_plain_tree_walker() {
    let mut finished = 0;
    for seed in 0..4000 {
        let mut generator = Generator::new(seed);
        let sources = [generator.program(), generator.sequel(), generator.sequel()];
        let trees = sources.each_ref().map(|source| tree(source));
        let (mut oracle, mut session) = (Oracle::new(), session());
        for (source, tree) in sources.iter().zip(&trees) {
            let (result, error) = match oracle.run(tree) {
                Ok(result) => (result.map(|value| value.printed()), None),
                Err(Exit::GaveUp) => break,
                Err(Exit::Error(words)) => (None, Some(words)),
                Err(_) => (None, Some("uncaught throw")),
            };
            session.push_input(None);
            let seen = support::run_in(&mut session, source);
            let context = format!("{source}\nin {sources:#?}\ngave {seen:?}");
            assert_eq!(
                (&seen.output, seen.result.first()),
                (&oracle.output, result.as_ref()),
                "{context}"
            );
            match error {
                Some(words) => {
                    assert!(seen.error.is_some_and(|e| e.contains(words)), "{words}: {context}")
                }
                None => assert_eq!(seen.error, None, "{context}"),
            }
            finished += usize::from(error.is_none());
        }
    }
    assert!(finished > 1000, "only {finished} runs finish, so the programs test little");
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_text_panics(text in ".{0,40}", picks in prop::collection::vec(any::<usize>(), 0..30)) {
        let pieces: Vec<_> = PIECES.split(' ').collect();
        let soup: Vec<_> = picks.iter().map(|pick| pieces[pick % pieces.len()]).collect();
        support::exercise("scis", &text);
        support::exercise("scis", &soup.join(" "));
    }

    #[test]
    fn no_damaged_program_panics(seed: u64, at: usize, length in 0..6usize) {
        let mut source = Generator::new(seed).program();
        let at = at % (source.len() - length);
        source.replace_range(at..at + length, "");
        support::exercise("scis", &source);
    }

    #[test]
    fn printing_a_tree_and_parsing_it_is_the_identity(seed: u64) {
        let source = Generator::new(seed).program();
        prop_assert_eq!(print_all(list(&tree(&source)), print, ""), source);
    }

    #[test]
    fn slicing_changes_nothing(seed: u64, budget in 1..20u64) {
        let source = Generator::new(seed).program();
        support::assert_slicing_changes_nothing("scis", &source, &["4", "5"], budget);
    }

    #[test]
    fn rewinding_changes_nothing(seed: u64, steps: [u64; 3]) {
        let source = Generator::new(seed).program();
        support::assert_rewinding_changes_nothing("scis", &source, &["4", "5"], &steps);
    }
}

#[test]
fn the_longer_programs_slice_and_rewind() {
    let folders = ["examples/scis", "tests/scis/programs"];
    for (_, source) in folders.iter().flat_map(|folder| support::programs_in("scis", folder)) {
        support::assert_slicing_changes_nothing("scis", &source, &["50"], 1);
        support::assert_rewinding_changes_nothing("scis", &source, &["50"], &[3, 17, 1234, 9999]);
    }
}
