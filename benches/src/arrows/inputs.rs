//! Seeded programs.

use fastrand::Rng;

const NAMES: [&str; 8] = ["a", "i", "x", "acc", "item", "value", "result", "options"];
const OPERATORS: [&str; 8] = ["+", "-", "*", "/", "<", "==", "&&", "||"];

/// Statements in which one whole expression in ten is an arrow function.
pub fn mixed(bytes: usize) -> String {
    program(bytes, 10)
}

/// The same with six in ten.
pub fn functions(bytes: usize) -> String {
    program(bytes, 60)
}

/// `(a = (a = … ) => a) => a`, where no parenthesis is decided before all inside it have been read.
pub fn nested(depth: usize) -> String {
    format!("{}1{};", "(a = ".repeat(depth), ") => a".repeat(depth))
}

struct Writer {
    rng: Rng,
    text: String,
    /// In percent.
    arrows: u8,
}

fn program(bytes: usize, arrows: u8) -> String {
    let mut writer = Writer { rng: Rng::with_seed(0), text: String::new(), arrows };
    while writer.text.len() < bytes {
        if writer.rng.bool() {
            writer.name();
            writer.text += " = ";
        }
        writer.assignment(3);
        writer.text += ";\n";
    }
    writer.text
}

impl Writer {
    fn assignment(&mut self, depth: u8) {
        if depth > 0 && self.rng.u8(..100) < self.arrows {
            self.head();
            self.text += " => ";
            return self.assignment(depth - 1);
        }
        self.operand(depth);
        for _ in 0..self.rng.u8(..3) {
            self.text += &format!(" {} ", OPERATORS[self.rng.usize(..OPERATORS.len())]);
            self.operand(depth);
        }
    }

    fn head(&mut self) {
        if self.rng.u8(..3) == 0 {
            return self.name();
        }
        self.in_parentheses(0..4, |writer| {
            writer.name();
            if writer.rng.u8(..10) == 0 {
                writer.text += " = ";
                writer.assignment(0);
            }
        });
    }

    fn operand(&mut self, depth: u8) {
        match self.rng.u8(..if depth == 0 { 7 } else { 10 }) {
            0 => self.text += &self.rng.u16(..).to_string(),
            1 => self.text += "\"some text\"",
            2..5 => self.name(),
            5 | 6 => {
                self.name();
                self.text += ".";
                self.name();
            }
            7 => self.in_parentheses(1..2, |writer| writer.assignment(depth - 1)),
            _ => {
                self.name();
                self.in_parentheses(0..3, |writer| writer.assignment(depth - 1));
            }
        }
    }

    fn in_parentheses(&mut self, count: std::ops::Range<u8>, item: impl Fn(&mut Self)) {
        self.text += "(";
        for index in 0..self.rng.u8(count) {
            self.text += if index > 0 { ", " } else { "" };
            item(self);
        }
        self.text += ")";
    }

    fn name(&mut self) {
        self.text += NAMES[self.rng.usize(..NAMES.len())];
    }
}
