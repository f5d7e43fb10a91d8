//! Finds code that is valid, but likely not what its author meant.

use rustc_hash::FxHashSet;

use super::ast::{ArgumentKind, Block, Expr, ExprKind, Statement, StatementKind, Target};
use super::hints::foreign_word;
use crate::cs331::dialect::{Dialect, Word};
use crate::source::{Diagnostic, Span};

pub fn warnings(
    dialect: &Dialect,
    program: &Block,
    is_defined: &dyn Fn(&str) -> bool,
) -> Vec<Diagnostic> {
    let mut survey = Survey::default();
    survey.block(program, false);
    let Survey { set, used, mut warnings } = survey;
    let mut reported = FxHashSet::default();
    for (space, name, span) in used {
        if !set.contains(&(space, name)) && reported.insert((space, name)) && !is_defined(name) {
            let span = Span { end: span.start + name.len() as u32, ..span };
            let foreign = foreign_use(dialect, space, name, span);
            warnings.push(foreign.unwrap_or_else(|| never_set(&set, space, name, span)));
        }
    }
    warnings.sort_unstable_by_key(|warning| warning.span.start);
    warnings
}

/// One name can stand for three unrelated things.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Namespace {
    Function,
    Variable,
    Array,
}

type Names<'a> = FxHashSet<(Namespace, &'a str)>;

fn never_set(set: &Names, space: Namespace, name: &str, span: Span) -> Diagnostic {
    let mut message = match space {
        Namespace::Function => format!("`{name}` is never defined, so calling it does nothing"),
        Namespace::Variable => format!("`{name}` is never set, so it reads as 0"),
        Namespace::Array => format!("no item of `{name}` is ever set, so each reads as 0"),
    };
    let namesakes = [
        (Namespace::Function, "function"),
        (Namespace::Variable, "variable"),
        (Namespace::Array, "array"),
    ];
    if let Some((_, noun)) = namesakes.iter().find(|(other, _)| set.contains(&(*other, name))) {
        message += &format!(" (the {noun} `{name}` is a separate thing)");
    }
    Diagnostic::warning(span, message)
}

/// Another year's keyword, which this year takes for a name.
fn foreign_use(dialect: &Dialect, space: Namespace, name: &str, span: Span) -> Option<Diagnostic> {
    let (word, owner) = foreign_word(dialect, name)?;
    let spelled =
        |word, rest: &str| dialect.has(word).then(|| format!("{}{rest}", dialect.spell(word)));
    let own = match (space, word) {
        (Namespace::Function, Word::Input | Word::Print) => spelled(word, "")?,
        (Namespace::Variable, Word::True) => "1".into(),
        (Namespace::Variable, Word::False) => "0".into(),
        (Namespace::Variable, Word::Newline) => {
            spelled(word, "").or(spelled(Word::Char, "(10)"))?
        }
        (Namespace::Variable, Word::DoubleQuote) => spelled(Word::Char, "(34)")?,
        _ => return None,
    };
    let message = format!(
        "`{name}` is a word of {owner}, but only an unknown name in {}: write `{own}`",
        dialect.name
    );
    Some(Diagnostic::warning(span, message).with_replacement(&own))
}

#[derive(Default)]
struct Survey<'a> {
    set: Names<'a>,
    used: Vec<(Namespace, &'a str, Span)>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Survey<'a> {
    /// `is_followed`: more of the same function may run after this.
    fn block(&mut self, block: &'a Block, is_followed: bool) {
        let does_something =
            |statement: &Statement| !matches!(statement.kind, StatementKind::Empty);
        let last = block.statements.iter().rposition(does_something);
        for (index, statement) in block.statements.iter().enumerate() {
            self.statement(statement, is_followed || Some(index) != last);
        }
    }

    fn statement(&mut self, statement: &'a Statement, is_followed: bool) {
        match &statement.kind {
            StatementKind::Empty => {}
            StatementKind::Print { arguments, .. } => {
                for argument in arguments {
                    if let ArgumentKind::Char(value) | ArgumentKind::Number(value) = &argument.kind
                    {
                        self.expression(value);
                    }
                }
            }
            StatementKind::Return(value) => {
                if is_followed {
                    let message = "`return` only sets the result and does not leave the function: \
                                   the code after it still runs";
                    self.warnings.push(Diagnostic::warning(statement.span, message));
                }
                self.expression(value);
            }
            StatementKind::Call(name) => {
                self.used.push((Namespace::Function, name, statement.span))
            }
            StatementKind::Assign(target, value) => {
                self.store(target);
                self.expression(value);
            }
            StatementKind::Count(_, target) => self.store(target),
            StatementKind::Define(function) => {
                self.set.insert((Namespace::Function, &function.name));
                self.block(&function.body, false);
            }
            StatementKind::If { branches, otherwise } => {
                for branch in branches {
                    self.expression(&branch.condition);
                    self.block(&branch.body, is_followed);
                }
                otherwise.iter().for_each(|block| self.block(block, is_followed));
            }
            StatementKind::While(branch) => {
                self.expression(&branch.condition);
                self.block(&branch.body, true);
            }
            StatementKind::For(parts) => {
                parts.start.iter().chain(&parts.step).for_each(|part| self.statement(part, true));
                parts.condition.iter().for_each(|condition| self.expression(condition));
                self.block(&parts.body, true);
            }
        }
    }

    fn store(&mut self, target: &'a Target) {
        let space = self.index(target);
        self.set.insert((space, &target.name));
    }

    fn index(&mut self, target: &'a Target) -> Namespace {
        let Some(index) = &target.index else { return Namespace::Variable };
        self.expression(index);
        Namespace::Array
    }

    fn expression(&mut self, expression: &'a Expr) {
        match &expression.kind {
            ExprKind::Number(_) | ExprKind::Boolean(_) | ExprKind::Input => {}
            ExprKind::Read(target) => {
                let space = self.index(target);
                self.used.push((space, &target.name, target.span));
            }
            ExprKind::Call(name) => self.used.push((Namespace::Function, name, expression.span)),
            ExprKind::Random(inner) | ExprKind::Unary(_, inner) | ExprKind::Group(inner) => {
                self.expression(inner);
            }
            ExprKind::Chain(first, links) => {
                self.expression(first);
                links.iter().for_each(|link| self.expression(&link.operand));
            }
        }
    }
}
