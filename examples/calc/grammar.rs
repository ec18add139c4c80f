//! Arithmetic, evaluated while it is parsed.

use std::collections::HashMap;

ll1::grammar! {
    /// A calculator that remembers its variables from one line to the next.
    #[derive(Default)]
    pub struct Calc {
        variables: HashMap<String, f64>,
    }

    skip r"\s+";
    token NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    // Two arms can start with a name. `#[rewrite]` puts off the choice until after it.
    #[rewrite]
    pub rule line -> Option<f64> {
        name:NAME "=" value:expr => {
            self.variables.insert(name.to_owned(), value);
            Some(value)
        },
        value:expr => Some(value),
        () => None,
    }

    #[label = "an expression"]
    rule expr -> f64 {
        #[left(1)]   a:expr "+" b:expr => a + b,
        #[left(1)]   a:expr "-" b:expr => a - b,
        #[left(2)]   a:expr "*" b:expr => a * b,
        #[left(2)]   a:expr "/" b:expr => divide(a, b)?,
        #[prefix(3)] "-" a:expr        => -a,
        #[right(4)]  a:expr "^" b:expr => a.powf(b),
        number:NUMBER => number.parse()?,
        name:NAME => *self.variables.get(name).ok_or_else(|| format!("`{name}` has no value"))?,
        "(" expr ")",
    }
}

impl Calc {
    /// An action runs as soon as its arm has matched, so `x = 2 3` would assign and only then fail.
    /// `check` runs no action.
    pub fn evaluate(&mut self, line: &str) -> Result<Option<f64>, ll1::Error> {
        match Self::LINE.check(line).into_iter().next() {
            Some(error) => Err(error),
            None => self.parse_line(line),
        }
    }
}

fn divide(a: f64, b: f64) -> Result<f64, &'static str> {
    if b == 0.0 { Err("division by zero") } else { Ok(a / b) }
}
