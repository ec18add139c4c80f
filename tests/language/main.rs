//! The `grammar!` language and the generated API, as a user's program meets them.

#![deny(warnings)]

mod actions;
mod advice;
mod allocation;
mod analysis;
mod deep_values;
mod depth;
mod end_of_input;
mod error_type;
mod errors;
mod filters;
mod generics;
mod greedy;
mod growth;
mod hygiene;
mod layout;
mod lexical_errors;
mod lines;
mod lookahead;
mod lost_input;
mod manual;
mod mistaken;
mod operands;
mod own_lexer;
mod own_tokens;
mod parameters;
mod partial;
mod patterns;
mod placement;
mod places;
mod precedence;
mod recovery;
mod regexes;
mod repairs;
mod rewrite;
mod rust;
mod scanners;
mod search;
mod soft;
mod spans;
mod spelling;
mod support;
mod tokens;
mod trees;
