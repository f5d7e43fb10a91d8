//! Entries and colon commands.

use super::*;

fn enter(session: &mut Session, line: &str) -> Reply {
    let reply = session.enter(line, Start::default());
    session.resume(u64::MAX);
    reply
}

#[test]
fn an_unfinished_entry_goes_on() {
    let mut session = fulmar();
    assert_eq!(enter(&mut session, "if 1 # why not"), Reply::More);
    assert_eq!(session.prompt(), "... ");
    assert_eq!(enter(&mut session, "print(5) end"), Reply::Started);
    assert_eq!((session.prompt(), &*look_at(&mut session).output), (">>> ", "5"));
}

#[test]
fn a_syntax_error_starts_over_and_offers_its_fix() {
    let mut session = fulmar();
    enter(&mut session, "if 1");
    enter(&mut session, "print(“a”) end");
    assert_eq!((session.status().name(), session.prompt()), ("syntax-error", ">>> "));
    let Run { source, fix, .. } = session.run();
    assert_eq!(fix.as_ref().unwrap().apply(&source.text), "if 1\nprint(\"a\") end");
}

#[test]
fn commands_may_be_cut_to_their_first_letter() {
    let mut session = fulmar();
    assert_eq!(enter(&mut session, ":r v1.0/sieve"), Reply::Run("v1.0/sieve.fmar".into()));
    assert_eq!(enter(&mut session, ":run notes.txt"), Reply::Run("notes.txt".into()));
    assert_eq!(enter(&mut session, " :e"), Reply::Exit);
    assert!(
        matches!(enter(&mut session, ":x"), Reply::Message(text) if text.contains("no command :x"))
    );
    enter(&mut session, "k = 1");
    enter(&mut session, ":c");
    assert_eq!(look_at(&mut session).state, "{f:{} v:{} a:{}}");
}
