//! LALRPOP on logos, with each of its two code generators. The build script runs them.

macro_rules! contestant {
    ($generator:ident) => {
        pub mod $generator {
            use lalrpop_util::lalrpop_mod;
            use logos::{Lexer, Logos};

            use crate::contestants::{Job, Output};
            use crate::expr::{Token, hash_all};
            use crate::json::Counter;

            pub fn run(job: Job<'_>) -> Option<Output<'_>> {
                match job {
                    Job::Tree(source) => {
                        let parser = tree::BuiltParser::new();
                        parser.parse(&Counter::default(), Lexer::new(source)).ok().map(Output::Tree)
                    }
                    Job::Count(source) => {
                        let parser = count::CountedParser::new();
                        Counter::run(|counter| parser.parse(counter, Lexer::new(source)).ok())
                            .map(Output::Count)
                    }
                    Job::Hash(sources) => {
                        let parser = hash::ProgramParser::new();
                        hash_all(sources, |source| parser.parse(Token::lexer(source)).ok())
                            .map(Output::Hash)
                    }
                }
            }

            lalrpop_mod!(
                #[allow(clippy::all)]
                tree,
                concat!("/", stringify!($generator), "_tree.rs")
            );
            lalrpop_mod!(
                #[allow(clippy::all, unused_imports)]
                count,
                concat!("/", stringify!($generator), "_count.rs")
            );
            lalrpop_mod!(
                #[allow(clippy::all)]
                hash,
                concat!("/", stringify!($generator), "_hash.rs")
            );
        }
    };
}

contestant!(tables);
contestant!(ascent);
