//! Syntax tree → the [written grammar](crate::written).
//!
//! After this pass every name means a rule or a terminal, parameterised rules have been copied for
//! their arguments, and every pattern has a type. Whatever was in error has been replaced by a
//! terminal of its own, which clashes with nothing, so the analysis can still look at the rest.

mod bindings;
mod built_in;
mod endless;
mod groupings;
mod header;
mod instances;
mod mistaken;
mod names;
mod operators;
mod own_tokens;
mod patterns;
mod places;
mod resolver;
mod rules;
mod terminals;

pub use built_in::BuiltIn;
pub use header::{Header, Start};

use crate::diagnostic::Diagnostic;
use crate::syntax::File;
use crate::written::Grammar;
use resolver::Resolver;

/// The last part of the result says whether the grammar is within the limits, and so complete.
pub fn resolve(file: &File, diagnostics: &mut Vec<Diagnostic>) -> (Header, Grammar, bool) {
    let mut resolver = Resolver::new(file, diagnostics);
    resolver.declare_terminals();
    resolver.declare_rules();
    resolver.check_names();
    resolver.check_bindings();
    resolver.find_endless_expansions();
    resolver.resolve_rules();
    resolver.check_operators();
    (resolver.header(), resolver.grammar, !resolver.is_too_large)
}
