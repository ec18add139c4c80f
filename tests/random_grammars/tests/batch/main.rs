//! Random grammars through the real macro and rustc, against the oracles of `ll1-oracle`.

mod log;

use ll1::logos::Logos;
use ll1_oracle::{
    Grammar, Input, Oracle, Parsed, Recovered, Rng, Search::PreferFirst, Style, Subject,
};

use log::{Blue, Log, Made, Red, Word, assert_all_dropped};

const INPUTS: usize = 60;

fn judge(grammar: &Grammar, start: usize, subject: &dyn Subject) {
    eprintln!("{grammar}");
    let (oracle, mut rng) = (Oracle::new(grammar), Rng::with_seed(0));
    for round in 0..INPUTS {
        let input = oracle.input(start, &mut rng);
        oracle.judge(subject, start, &input, &mut rng);
        oracle.judge_first_error(subject, start, &input, round % 3);
        assert_all_dropped(&input.text);
    }
}

/// The methods that the actions of a random grammar call.
macro_rules! actions {
    () => {
        #[allow(dead_code)]
        impl Parser {
            fn act<T: Made>(
                &mut self,
                number: usize,
                bindings: impl std::fmt::Debug,
                at: Option<ll1::Span>,
            ) -> T {
                self.0.record(ll1_oracle::Call::describe(number, &bindings, at))
            }

            fn try_act<T: Made>(
                &mut self,
                number: usize,
                bindings: impl std::fmt::Debug,
                at: Option<ll1::Span>,
            ) -> Result<T, &'static str> {
                let fails = self.0.calls.len() >= self.0.fails_from;
                Some(self.act(number, bindings, at)).filter(|_| !fails).ok_or("failed")
            }

            fn recovered<T: Made>(&mut self, rule: usize, at: ll1::Span) -> T {
                self.0.record(ll1_oracle::Call::describe_recovery(rule, at))
            }
        }
    };
}

/// The test of one start rule.
macro_rules! start_rule {
    ($name:ident, $start:expr, $grammar:expr, $constant:ident, $parse:ident, $recover:ident $(, $parse_tokens:ident)?) => {
        #[test]
        fn $name() {
            struct Start;

            impl Subject for Start {
                fn parse(&self, input: &Input, fails_from: usize) -> Vec<Parsed> {
                    let run = |parse: &dyn Fn(&mut Parser) -> Result<String, ll1::Error>| {
                        let mut parser = Parser(Log::new(fails_from));
                        let result = parse(&mut parser);
                        Parsed { calls: parser.0.calls, result }
                    };
                    let text = &*input.text;
                    vec![
                        run(&|parser| parser.$parse(text).map(spell)),
                        $(run(&|parser| parser.$parse_tokens(text, Token::lexer(text).spanned()).map(spell)),)?
                    ]
                }

                fn recover(&self, input: &Input, fails_from: usize) -> Recovered {
                    let mut parser = Parser(Log::new(fails_from));
                    let (value, errors) = parser.$recover(&input.text);
                    Recovered { calls: parser.0.calls, value: value.map(spell), errors }
                }

                fn check(&self, input: &Input) -> Vec<ll1::Error> {
                    Parser::$constant.check(&input.text)
                }

                fn tree(&self, input: &Input) -> ll1::Tree {
                    Parser::$constant.tree(&input.text)
                }

                fn expected_at(&self, input: &Input, offset: usize) -> Vec<ll1::Terminal> {
                    Parser::$constant.expected_at(&input.text, offset)
                }
            }

            judge(&$grammar, $start, &Start);
        }
    };
}

fn spell(value: impl std::fmt::Debug) -> String {
    format!("{value:?}")
}

include!(concat!(env!("OUT_DIR"), "/batch.rs"));
