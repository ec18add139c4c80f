//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, value_parser};

use crate::view::lookahead::LONGEST;

/// Look inside the `ll1::grammar!` calls of a Rust file, also when they do not compile.
#[derive(Parser)]
#[command(name = "ll1", version, after_help = EXIT_STATUS)]
pub enum Command {
    /// Show the errors and warnings that the macro would give
    Check(Source),
    /// Show nullable, FIRST, FOLLOW, the predict sets and the table
    Explain(Explain),
    /// Run the parser on an input step by step, and show the parse tree
    Trace(Trace),
    /// Run the grammar on files, and show their errors or trees
    Parse(Parse),
    /// Print random valid texts that between them take every arm
    Generate(Generate),
    /// Draw railroad diagrams, as one HTML page or an SVG file per rule
    Diagram(Diagram),
    /// Write a stand-alone recursive-descent recogniser in Rust
    Eject(Eject),
    /// Translate a grammar for ANTLR 4, for yacc or in EBNF into a Rust file
    Import(Import),
}

const EXIT_STATUS: &str = "Exit status: 0 on success, 1 if the grammar has errors or rejects the \
    input, 2 on any other failure.";

#[derive(Args)]
pub struct Source {
    /// The Rust file that holds the grammar
    #[arg(value_name = "FILE.rs")]
    pub file: PathBuf,
    /// Pick a grammar by its struct's name, or by its position in the file, from 1
    #[arg(short, long, value_name = "NAME")]
    pub grammar: Option<String>,
}

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    pub source: Source,
    /// Print a JSON array with one object per grammar
    #[arg(long)]
    pub json: bool,
    /// Print the plain productions after EBNF removal, left-recursion removal and factoring
    #[arg(long, conflicts_with_all = ["json", "k"])]
    pub rewritten: bool,
    /// Give FIRST_N and FOLLOW_N, and say whether the grammar is strong LL(N)
    #[arg(short, value_name = "N", value_parser = value_parser!(u8).range(1..=LONGEST as i64))]
    pub k: Option<u8>,
    /// Show only this rule; may be repeated
    #[arg(short, long = "rule", value_name = "RULE")]
    pub rules: Vec<String>,
}

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    pub source: Source,
    /// The text to parse [default: standard input]
    #[arg(allow_hyphen_values = true)]
    pub input: Option<String>,
    /// Read the text to parse from a file
    #[arg(short = 'f', long, value_name = "PATH", conflicts_with = "input")]
    pub input_file: Option<PathBuf>,
    /// The `pub rule` to start from [default: the first]
    #[arg(short, long, value_name = "RULE")]
    pub start: Option<String>,
    /// Read the input as token names, such as `NUMBER + NUMBER`; implied by `lexer` and `extend`
    #[arg(long)]
    pub tokens: bool,
    /// Try each arm in turn and go back on failure; needs no LL(1) grammar
    #[arg(long)]
    pub backtrack: bool,
    /// Give up backtracking after this many steps
    #[arg(long, value_name = "N", default_value_t = 10_000, requires = "backtrack")]
    pub max_steps: usize,
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub source: Source,
    /// The files to parse; `-` is standard input
    #[arg(value_name = "INPUT", required = true)]
    pub files: Vec<PathBuf>,
    /// The `pub rule` to start from [default: the first]
    #[arg(short, long, value_name = "RULE")]
    pub start: Option<String>,
    /// Print the syntax tree of each file, also of one with errors
    #[arg(long)]
    pub tree: bool,
    /// Print a JSON array with one object per file
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub source: Source,
    /// The same seed gives the same texts
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Print exactly this many texts [default: as many as it takes to cover the grammar]
    #[arg(short = 'n', long, value_name = "N", value_parser = value_parser!(u32).range(1..=MOST_TEXTS))]
    pub count: Option<u32>,
    /// The `pub rule` to start from [default: the first]
    #[arg(short, long, value_name = "RULE")]
    pub start: Option<String>,
    /// Print a JSON array of strings
    #[arg(long)]
    pub json: bool,
    /// Write a file per text into this directory
    #[arg(short, long, value_name = "DIRECTORY", conflicts_with = "json")]
    pub output: Option<PathBuf>,
}

/// All texts are held in memory, so that none is repeated.
const MOST_TEXTS: i64 = 1_000_000;

#[derive(Args)]
pub struct Diagram {
    #[command(flatten)]
    pub source: Source,
    /// Write the page to this file [default: standard output]
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Write an SVG file per rule into this directory, and no page
    #[arg(long, value_name = "DIRECTORY", conflicts_with = "output")]
    pub svg: Option<PathBuf>,
}

#[derive(Args)]
pub struct Eject {
    #[command(flatten)]
    pub source: Source,
    /// Write the code to this file [default: standard output]
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Import {
    /// The grammar's files: ANTLR 4 (`.g4`), yacc or Bison (`.y`), or EBNF
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// The rule to start from [default: those that the grammar marks, or else the first]
    #[arg(short, long, value_name = "RULE")]
    pub start: Option<String>,
    /// Write the Rust file here [default: standard output]
    #[arg(short, long, value_name = "OUT.rs")]
    pub output: Option<PathBuf>,
}
