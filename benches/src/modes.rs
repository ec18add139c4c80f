//! The four ways to run a grammar, and the grammars and valid inputs on which they are compared.

use anyhow::{Context, Result};

use crate::contestants::{ll1_in_place, ll1_own_enum};
use crate::{expr, json, lua, toml};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Parse,
    Recover,
    Check,
    Tree,
}

impl Mode {
    pub const ALL: [Mode; 4] = [Mode::Parse, Mode::Recover, Mode::Check, Mode::Tree];

    pub fn name(&self) -> &'static str {
        match self {
            Mode::Parse => "parse_*",
            Mode::Recover => "recover_*",
            Mode::Check => "check",
            Mode::Tree => "tree",
        }
    }
}

/// Runs a grammar on a text, and gives the seconds that it took, or `None` if it found an error.
/// Dropping the result is not timed.
pub type Run = fn(Mode, &str) -> Option<f64>;

/// Makes a [`Run`] of a parser, its two methods and its start rule.
macro_rules! run {
    ($parser:expr, $parse:ident, $recover:ident, $rule:expr) => {
        |mode, source| {
            use $crate::modes::Mode;
            use $crate::timing::time_if;
            let source = std::hint::black_box(source).as_ref();
            match mode {
                Mode::Parse => time_if(|| $parser.$parse(source), Result::is_ok),
                Mode::Recover => time_if(
                    || $parser.$recover(source),
                    |(value, errors)| value.is_some() && errors.is_empty(),
                ),
                Mode::Check => time_if(|| $rule.check(source), Vec::is_empty),
                Mode::Tree => time_if(|| $rule.tree(source), |tree| tree.errors().is_empty()),
            }
        }
    };
}
pub(crate) use run;

/// A grammar and an input.
pub struct Case {
    pub name: String,
    run: Run,
    input: Input,
}

#[derive(Clone, Copy)]
enum Input {
    Json(&'static str),
    Expressions,
    Lua,
    Toml(fn(usize) -> String),
}

impl Case {
    pub fn all() -> Vec<Case> {
        let mut cases = Vec::new();
        let mut add = |name: String, run: Run, input: Input| cases.push(Case { name, run, input });
        for (tokens, [tree, count, hash]) in
            [("in place", ll1_in_place::MODES), ("own enum", ll1_own_enum::MODES)]
        {
            for (actions, run) in [("tree", tree), ("count", count)] {
                for file in json::FILES {
                    add(format!("{tokens}: {actions}/{file}"), run, Input::Json(file));
                }
            }
            add(format!("{tokens}: expr"), hash, Input::Expressions);
        }
        add("Lua".to_owned(), lua::example::MODES, Input::Lua);
        add("TOML: lock file".to_owned(), toml::MODES, Input::Toml(toml::inputs::lock_file));
        add("TOML: settings".to_owned(), toml::MODES, Input::Toml(toml::inputs::settings));
        add("TOML: numbers".to_owned(), toml::MODES, Input::Toml(toml::inputs::numbers));
        cases
    }

    /// One text of a megabyte or a few, times `scale`.
    pub fn load(&self, scale: usize) -> Result<String> {
        Ok(match self.input {
            Input::Json(file) => format!("[{}]", vec![json::read(file)?; scale].join(",")),
            Input::Expressions => expr::program(1_000_000).repeat(scale),
            Input::Lua => lua::as_one_chunk(&lua::corpus()?).repeat(scale),
            Input::Toml(generate) => generate(1_000_000 * scale),
        })
    }

    /// The seconds that one run takes.
    pub fn run(&self, mode: Mode, source: &str) -> Result<f64> {
        (self.run)(mode, source)
            .with_context(|| format!("`{}` finds an error in `{}`", mode.name(), self.name))
    }
}
