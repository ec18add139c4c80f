//! Checks the names that an arm binds, once for each declaration.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::resolver::Resolver;
use crate::diagnostic::{Diagnostic, Place};
use crate::rust::tokens::{flatten, is_punct};
use crate::syntax::{ArmSyntax, PatternSyntax, spelling};

impl Resolver<'_> {
    pub(super) fn check_bindings(&mut self) {
        for rule in &self.file.items.rules {
            for arm in &rule.arms {
                let first = arm
                    .span_binding
                    .iter()
                    .chain(arm.alternatives.iter().flat_map(bindings))
                    .next();
                if let Some((name, side)) = one_sided_name(arm) {
                    let side = &self.file.origins[side.origin];
                    let error = Diagnostic::error(
                        side.place,
                        format!("this side of the `|` does not bind `{name}`"),
                    );
                    self.diagnostics.push(error.help(
                        "bind the same names on each side, or give each side an arm of its own",
                    ));
                } else if let Some(binding) = first
                    && arm.action.is_none()
                    && !arm.attributes.allows_unused
                {
                    let message =
                        "this binding has no effect: the arm has no `=> action` to use it";
                    self.warn_unused(&rule.attributes, Place::of(binding), message.to_owned());
                }
            }
        }
    }
}

/// A name that the action of `arm` would lack on one side, and that side.
pub fn one_sided_name(arm: &ArmSyntax) -> Option<(Ident, &PatternSyntax)> {
    arm.action.as_ref()?;
    let mut sides = Vec::new();
    for side in &arm.alternatives {
        let mut names = Vec::new();
        bindings(side).try_for_each(|binding| collect_names(binding, &mut names))?;
        sides.push((side, names));
    }
    let lacking = |wanted: &[Ident], present: &[Ident]| {
        let is_present = |name| present.iter().any(|other| spelling(other) == spelling(name));
        wanted.iter().find(|name| !is_present(name)).cloned()
    };
    let ((first_side, first), others) = sides.split_first()?;
    others.iter().find_map(|(side, names)| {
        lacking(first, names).zip(Some(*side)).or(lacking(names, first).zip(Some(*first_side)))
    })
}

fn bindings(side: &PatternSyntax) -> impl Iterator<Item = &TokenStream> {
    side.children().iter().filter_map(|item| item.binding.as_ref())
}

/// `None` for anything but names and tuples of them: only rustc knows what that binds.
fn collect_names(binding: &TokenStream, names: &mut Vec<Ident>) -> Option<()> {
    for token in flatten(binding.clone()) {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
                collect_names(&group.stream(), names)?;
            }
            TokenTree::Ident(word) if word == "mut" || word == "ref" || word == "_" => {}
            TokenTree::Ident(name) if !spelling(&name).starts_with(char::is_uppercase) => {
                names.push(name)
            }
            token if is_punct(&token, ',') => {}
            _ => return None,
        }
    }
    Some(())
}
