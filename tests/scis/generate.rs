//! Random programs, in the form that `properties::print` writes. Names are few, so that they collide,
//! and most are declared, so that runs get somewhere.

use menagerie::internal::Random;

const PRELUDE: &str = "var a = 1; var b = 2; var c = 3; function f(a) { return a; } \
    function g(&b) { return (b = (b + 1)); } ";

pub struct Generator(Random);

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self(Random::new(seed))
    }

    pub fn program(&mut self) -> String {
        let body = self.statements(4, 4);
        match self.0.below(3) {
            0 => format!("{PRELUDE}{body}"),
            1 => format!("{PRELUDE}{{ {body}}} "),
            _ => format!("{PRELUDE}function main() {{ {body}}} "),
        }
    }

    /// A program for a run after another.
    pub fn sequel(&mut self) -> String {
        self.statements(3, 3)
    }

    fn pick(&mut self, choices: &str) -> String {
        let choices: Vec<_> = choices.split(' ').collect();
        choices[self.0.below(choices.len() as i64) as usize].into()
    }

    fn variable(&mut self) -> String {
        self.pick("a b c a b c a b c a b c a b c d")
    }

    fn statements(&mut self, least: i64, depth: u32) -> String {
        (0..least + self.0.below(3)).map(|_| self.statement(depth)).collect()
    }

    fn block(&mut self, depth: u32) -> String {
        format!("{{ {}}} ", self.statements(1, depth - 1))
    }

    fn statement(&mut self, depth: u32) -> String {
        let (name, value) = (self.variable(), self.expression(2));
        match self.0.below(if depth == 0 { 13 } else { 25 }) {
            0..=2 => format!("print({value}); "),
            3..=5 => format!("{name} = {value}; "),
            6 | 7 => format!("var {name} = {value}; "),
            8 => format!("if ({value}) var {name}; else print({name}); "),
            9 | 10 => format!("{}; ", self.call(1)),
            11 => format!("if ({value}) {} {name}; ", self.pick("return throw")),
            12 => format!("if ({value}) {}; ", self.pick("break continue")),
            13 => self.block(depth),
            14 => format!("if ({value}) {}", self.statement(depth - 1)),
            15 => format!("if ({value}) {}else {}", self.block(depth), self.statement(depth - 1)),
            16..=18 => format!("while (((c = (c + 1)) % 4)) {}", self.block(depth)),
            19 => format!("try {}catch ({name}) {}", self.block(depth), self.block(depth)),
            20 => format!("try {}finally {}", self.block(depth), self.block(depth)),
            21 => {
                let [body, catch, finally] = [(); 3].map(|()| self.block(depth));
                format!("try {body}catch ({name}) {catch}finally {finally}")
            }
            _ => {
                let (function, mark) = (self.pick("f g f g h rnd"), self.pick("  &"));
                let body = self.statements(0, depth - 1);
                format!("function {function}({mark}{name}) {{ {body}return {value}; }} ")
            }
        }
    }

    fn call(&mut self, depth: u32) -> String {
        let function = self.pick("f g f g f g f g f g f g h rnd");
        let argument = if self.0.below(8) > 0 { self.variable() } else { self.expression(depth) };
        format!("{function}({argument})")
    }

    fn expression(&mut self, depth: u32) -> String {
        match self.0.below(if depth == 0 { 20 } else { 50 }) {
            0..=12 => self.variable(),
            13..=18 => self.pick("0 1 2 3 7 2147483647 3458764513820540927 99999999999999999999"),
            19 => self.pick("1 true \"s\" readnum() readnum()"),
            20..=23 => format!("({} = {})", self.variable(), self.expression(depth - 1)),
            24..=30 => self.call(depth - 1),
            31 => format!("({}{})", self.pick("- - !"), self.expression(depth - 1)),
            choice => {
                let operators = if choice < 46 { "+ + - - * / %" } else { "== != < <= > >= && ||" };
                let [left, right] = [(); 2].map(|()| self.expression(depth - 1));
                format!("({left} {} {right})", self.pick(operators))
            }
        }
    }
}
