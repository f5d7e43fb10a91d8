//! SCIS in the plainest way: a walk over the course's tree, with a chain of environments. It knows
//! nothing before the run, so it checks all that the compiler works out in advance.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use menagerie::internal::{Data, Random};
use num_bigint::BigInt;

#[derive(Clone, PartialEq)]
pub enum Value {
    Integer(BigInt),
    Boolean(bool),
    Text(String),
}

impl Value {
    pub fn printed(&self) -> String {
        match self {
            Self::Integer(integer) => integer.to_string(),
            Self::Boolean(truth) => truth.to_string(),
            Self::Text(text) => text.clone(),
        }
    }

    fn is_true(&self) -> bool {
        *self != Self::Boolean(false) && *self != Self::Integer(0.into())
    }
}

pub enum Exit {
    Break,
    Continue,
    Return(Value),
    Throw(Value),
    /// With words that the real message has.
    Error(&'static str),
    /// The run is too long, or its values too large, to follow.
    GaveUp,
}

type Cell = Rc<RefCell<Option<Value>>>;

#[derive(Default)]
struct Scope<'a> {
    variables: HashMap<&'a str, Cell>,
    functions: HashMap<&'a str, &'a [Data]>,
    declared_in_this_run: HashSet<(&'a str, bool)>,
}

type Chain<'a> = [Rc<RefCell<Scope<'a>>>];

pub struct Oracle<'a> {
    globals: Rc<RefCell<Scope<'a>>>,
    pub output: String,
    random: Random,
    fuel: u32,
    is_in_loop: bool,
}

pub fn list(data: &Data) -> &[Data] {
    data.as_list().unwrap()
}

pub fn text(data: &Data) -> &str {
    data.as_text().unwrap()
}

fn cell(value: Option<Value>) -> Cell {
    Rc::new(RefCell::new(value))
}

fn variable(name: &str, chain: &Chain) -> Result<Cell, Exit> {
    let found = chain.iter().rev().find_map(|scope| scope.borrow().variables.get(name).cloned());
    found.ok_or(Exit::Error("before it is declared"))
}

fn claim<'a>(name: (&'a str, bool), chain: &Chain<'a>) -> Result<(), Exit> {
    let is_new = chain.last().unwrap().borrow_mut().declared_in_this_run.insert(name);
    if is_new { Ok(()) } else { Err(Exit::Error("already declared")) }
}

fn declare<'a>(name: &'a str, cell: Cell, chain: &Chain<'a>) -> Result<(), Exit> {
    claim((name, false), chain)?;
    chain.last().unwrap().borrow_mut().variables.insert(name, cell);
    Ok(())
}

fn operate(operator: &str, left: Value, right: Value) -> Result<Value, Exit> {
    use Value::{Boolean, Integer, Text};
    let result = match (operator, left, right) {
        ("==", a, b) => Boolean(a == b),
        ("!=", a, b) => Boolean(a != b),
        ("+", Text(a), Text(b)) => Text(a + &b),
        ("+", Integer(a), Integer(b)) => Integer(a + b),
        ("-", Integer(a), Integer(b)) => Integer(a - b),
        ("*", Integer(a), Integer(b)) => Integer(a * b),
        ("/" | "%", Integer(_), Integer(b)) if b.bits() == 0 => return Err(Exit::Error("by zero")),
        ("/", Integer(a), Integer(b)) => Integer(a / b),
        ("%", Integer(a), Integer(b)) => Integer(a % b),
        ("<", Integer(a), Integer(b)) => Boolean(a < b),
        ("<=", Integer(a), Integer(b)) => Boolean(a <= b),
        (">", Integer(a), Integer(b)) => Boolean(a > b),
        (">=", Integer(a), Integer(b)) => Boolean(a >= b),
        _ => return Err(Exit::Error("type error")),
    };
    if result.printed().len() > 1000 { Err(Exit::GaveUp) } else { Ok(result) }
}

impl<'a> Oracle<'a> {
    pub fn new() -> Self {
        let (globals, output) = Default::default();
        Self { globals, output, random: Random::new(0), fuel: 0, is_in_loop: false }
    }

    pub fn run(&mut self, program: &'a Data) -> Result<Option<Value>, Exit> {
        (self.random, self.fuel, self.is_in_loop) = (Random::new(0), 300, false);
        self.output.clear();
        self.globals.borrow_mut().declared_in_this_run.clear();
        let chain = [Rc::clone(&self.globals)];
        match list(program).iter().try_for_each(|statement| self.execute(statement, &chain)) {
            Err(Exit::Return(value)) => Ok(Some(value)),
            Err(exit) => Err(exit),
            Ok(()) if self.globals.borrow().declared_in_this_run.contains(&("main", true)) => {
                self.call("main", &[], &chain)
            }
            Ok(()) => Ok(None),
        }
    }

    fn block(
        &mut self,
        given: Vec<(&'a str, Cell)>,
        body: &'a [Data],
        outer: &Chain<'a>,
    ) -> Result<(), Exit> {
        let chain = [outer, &[Rc::default()]].concat();
        given.into_iter().try_for_each(|(name, cell)| declare(name, cell, &chain))?;
        body.iter().try_for_each(|statement| self.execute(statement, &chain))
    }

    fn execute(&mut self, statement: &'a Data, chain: &Chain<'a>) -> Result<(), Exit> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Exit::GaveUp)?;
        let (head, parts) = list(statement).split_first().unwrap();
        match text(head) {
            "var" => {
                let value = parts.get(1).map(|value| self.evaluate(value, chain)).transpose()?;
                declare(text(&parts[0]), cell(value), chain)
            }
            "function" => {
                claim((text(&parts[0]), true), chain)?;
                chain.last().unwrap().borrow_mut().functions.insert(text(&parts[0]), parts);
                Ok(())
            }
            "begin" => self.block(vec![], parts, chain),
            "if" => {
                let branch = if self.evaluate(&parts[0], chain)?.is_true() { 1 } else { 2 };
                parts.get(branch).map_or(Ok(()), |body| self.execute(body, chain))
            }
            "while" => {
                while self.evaluate(&parts[0], chain)?.is_true() {
                    match self.in_loop(true, |this| this.execute(&parts[1], chain)) {
                        Ok(()) | Err(Exit::Continue) => {}
                        Err(Exit::Break) => break,
                        other => return other,
                    }
                }
                Ok(())
            }
            "try" => self.attempt(parts, chain),
            "break" | "continue" if !self.is_in_loop => Err(Exit::Error("outside a loop")),
            "break" => Err(Exit::Break),
            "continue" => Err(Exit::Continue),
            "return" => Err(Exit::Return(self.evaluate(&parts[0], chain)?)),
            "throw" => Err(Exit::Throw(self.evaluate(&parts[0], chain)?)),
            "funcall" => self.call(text(&parts[0]), &parts[1..], chain).map(drop),
            _ => self.evaluate(statement, chain).map(drop),
        }
    }

    fn in_loop<T>(&mut self, is_in_loop: bool, run: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.is_in_loop, is_in_loop);
        let outcome = run(self);
        self.is_in_loop = before;
        outcome
    }

    fn attempt(&mut self, parts: &'a [Data], chain: &Chain<'a>) -> Result<(), Exit> {
        let mut outcome = self.block(vec![], list(&parts[0]), chain);
        if let (Err(Exit::Throw(value)), [_, name, body]) = (&outcome, list(&parts[1])) {
            let caught = vec![(text(&list(name)[0]), cell(Some(value.clone())))];
            outcome = self.block(caught, list(body), chain);
        }
        if let [_, body] = list(&parts[2])
            && !matches!(outcome, Err(Exit::Error(_) | Exit::GaveUp))
        {
            self.block(vec![], list(body), chain)?;
        }
        outcome
    }

    fn call(
        &mut self,
        name: &str,
        arguments: &'a [Data],
        chain: &Chain<'a>,
    ) -> Result<Option<Value>, Exit> {
        let Some(home) = chain.iter().rposition(|at| at.borrow().functions.contains_key(name))
        else {
            return self.builtin(name, arguments, chain);
        };
        let function = chain[home].borrow().functions[name];
        // The generator's functions have at most one parameter.
        let given = match (list(&function[1]), arguments) {
            ([], []) => vec![],
            ([name], [value]) => vec![(text(name), cell(Some(self.evaluate(value, chain)?)))],
            ([_, name], [Data::Text(given)]) if !given.starts_with('"') => {
                vec![(text(name), variable(given, chain)?)]
            }
            _ => return Err(Exit::Error("needs a variable")),
        };
        match self.in_loop(false, |this| this.block(given, list(&function[2]), &chain[..=home])) {
            Err(Exit::Return(value)) => Ok(Some(value)),
            other => other.map(|()| None),
        }
    }

    fn builtin(
        &mut self,
        name: &str,
        arguments: &'a [Data],
        chain: &Chain<'a>,
    ) -> Result<Option<Value>, Exit> {
        match name {
            "readnum" => Ok(Some(Value::Integer(0.into()))),
            "print" => {
                let value = self.evaluate(&arguments[0], chain)?;
                self.output += &value.printed();
                Ok(None)
            }
            "rnd" => match self.evaluate(&arguments[0], chain)? {
                Value::Integer(bound) => {
                    let bound = i32::try_from(bound).map_err(|_| Exit::GaveUp)?;
                    Ok(Some(Value::Integer(self.random.below(bound.into()).into())))
                }
                _ => Err(Exit::Error("type error")),
            },
            _ => Err(Exit::Error("is not defined")),
        }
    }

    fn evaluate(&mut self, expression: &'a Data, chain: &Chain<'a>) -> Result<Value, Exit> {
        let (head, parts) = match expression {
            Data::Int(integer) => return Ok(Value::Integer((*integer).into())),
            Data::BigInt(digits) => return Ok(Value::Integer(digits.parse().unwrap())),
            Data::Bool(truth) => return Ok(Value::Boolean(*truth)),
            Data::Text(atom) if atom.starts_with('"') => {
                return Ok(Value::Text(atom.replace('"', "")));
            }
            Data::Text(name) => {
                return variable(name, chain)?.borrow().clone().ok_or(Exit::Error("initialized"));
            }
            _ => list(expression).split_first().unwrap(),
        };
        if text(head) == "funcall" {
            return self.call(text(&parts[0]), &parts[1..], chain)?.ok_or(Exit::Error("no value"));
        }
        let mut operand = |index: usize| self.evaluate(&parts[index], chain);
        match text(head) {
            "=" => {
                let value = operand(1)?;
                variable(text(&parts[0]), chain)?.replace(Some(value.clone()));
                Ok(value)
            }
            "!" => Ok(Value::Boolean(!operand(0)?.is_true())),
            "&&" => Ok(Value::Boolean(operand(0)?.is_true() && operand(1)?.is_true())),
            "||" => Ok(Value::Boolean(operand(0)?.is_true() || operand(1)?.is_true())),
            "-" if parts.len() == 1 => operate("-", Value::Integer(0.into()), operand(0)?),
            operator => operate(operator, operand(0)?, operand(1)?),
        }
    }
}
