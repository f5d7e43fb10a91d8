//! The state: between runs, in the inspector, and handed in.

use super::*;

pub fn data(emit: impl FnOnce(&mut dyn Sink)) -> Data {
    let mut builder = DataBuilder::default();
    emit(&mut builder);
    builder.finish()
}

fn after(source: &str) -> Session {
    let mut session = session("fulmar", Config::default(), &[]);
    assert_eq!(run_in(&mut session, source).status, "finished");
    session
}

fn shown(session: &Session, scope: Scope, start: usize, count: usize) -> Vec<String> {
    let entries = session.machine().inspect(scope, start, count).entries;
    entries.iter().map(|entry| format!("{}={}", entry.name, entry.text)).collect()
}

#[test]
fn storing_defines_and_reading_does_not() {
    let seen = run("fulmar", "print(p, q[1], r()) k = k s[2] = 0 if 0 m = 1 t[0] = 1 end", &[]);
    assert_eq!(seen.state, "{f:{} v:{k:0} a:{s:{2:0}}}");
    assert_eq!(run("fulmar", "return g()", &[]).state, "{f:{} v:{return:0} a:{}}");
}

#[test]
fn runs_share_their_state() {
    let mut session = after("func g() func h() s[k] = k end k = k + 1 end g()");
    assert_eq!(run_in(&mut session, "h() g() h() print(s[1], s[2])").output, "12");
    assert_eq!(run_in(&mut session, "k = )").status, "syntax-error");
    assert_eq!(run_in(&mut session, "print(k)").output, "2");
}

#[test]
fn items_come_in_order_on_any_page() {
    let session = after(
        "s[1e19] = 1 s[4e18] = 2 s[3] = 1e30 s[-1e30] = 4 s[-5] = 5 s[0] = -9223372036854775807 \
         s[-1e19] = 7 s[999] = 8 s[1e999] = 9",
    );
    let all = [
        "-1e+30=4",
        "-10000000000000000000=7",
        "-5=5",
        "0=-9223372036854775807",
        "3=1e+30",
        "999=8",
        "4000000000000000000=2",
        "10000000000000000000=1",
        "Infinity=9",
    ];
    for start in 0..all.len() {
        assert_eq!(
            shown(&session, Scope::Items(0), start, 3),
            all[start..all.len().min(start + 3)]
        );
    }
}

#[test]
fn an_array_filled_from_the_far_end_keeps_every_item() {
    let session = after("k = 5000 while k >= -3 s[k] = k * 2 k = k - 1 end");
    assert_eq!(shown(&session, Scope::Containers, 0, 9), ["s=5004 items"]);
    let expected: Vec<_> = (-3..=5000).map(|index| f64::from(index * 2)).collect();
    assert_eq!(session.machine().numbers(0, 6000), Some(expected));
    assert_eq!(session.machine().numbers(0, 5000), None);
}

#[test]
fn an_exported_state_comes_back_whole() {
    let original = after("func g() k=(1+2)*-(k-1) end k = 1e19 s[1e30] = 1 s[-2] = 1e999");
    let state = data(|sink| original.machine().export_state(sink));
    let copy = Session::with_state(original.language(), Config::default(), &state).unwrap();
    let text = |session: &Session| written(|sink| session.machine().export_state(sink));
    assert_eq!(text(&copy), text(&original));
    assert_eq!(shown(&original, Scope::Functions, 0, 1), ["g=func g() k=(1+2)*-(k-1) end"]);
    assert_eq!(
        shown(&copy, Scope::Functions, 0, 1),
        ["g=func g()\n    k = (1 + 2) * -(k - 1)\nend"]
    );
}

#[test]
fn a_malformed_tree_or_state_is_named() {
    let text = |text: &str| Data::Text(text.into());
    let state = |part: &str, value: Data| {
        let mut parts: Vec<_> = ["f", "v", "a"].map(|key| (key.into(), Data::Map(vec![]))).into();
        parts.insert(0, (part.into(), Data::Map(vec![("k".into(), value)])));
        Data::Map(parts)
    };
    let error = |ast: Data, state: Data| load_ast("fulmar", &ast, &state, 1 << 20).err().unwrap();
    let empty = || Data::List(vec![text("PROGRAM")]);
    assert_eq!(
        error(Data::List(vec![text("PROGRAM"), Data::List(vec![text("EMPTY_STMT")])]), Data::Null),
        "ast is malformed: expected a statement of Fulmar, found [\"EMPTY_STMT\"]"
    );
    assert_eq!(
        error(empty(), state("v", Data::Float(0.5))),
        "state.v.k is malformed: expected an integer"
    );
    assert_eq!(
        error(empty(), state("f", Data::Int(1))),
        "state.f.k is malformed: expected a PROGRAM of Fulmar, found 1"
    );
    assert_eq!(
        error(empty(), state("a", Data::Map(vec![("x".into(), Data::Int(1))]))),
        "state.a.k is malformed: the index \"x\" is no integer"
    );
}
