//! Prints the tables of the runtime's own lexer, and the `extend` callbacks.

use ll1_grammar::lexicon::{LexerTable, Lexicon};
use ll1_grammar::written::{Grammar, Layout, Regex, TerminalId};
use ll1_runtime::tables::{Kind, PatternInfo, Placement};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::context::option;

/// The constant `__CALLBACKS`.
pub fn callbacks(lexicon: &Lexicon, regexes: &[Regex]) -> TokenStream {
    let mut callbacks: Vec<Option<TokenStream>> = Vec::new();
    for pattern in lexicon.patterns.iter() {
        let extend = pattern.regex().and_then(|regex| regexes[regex.index].extend.as_ref());
        callbacks.push(extend.map(|extend| quote!(__ll1::callback(#extend))));
    }
    callbacks.truncate(callbacks.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
    let callbacks = callbacks.into_iter().map(option);
    quote! {
        #[allow(dead_code)]
        const __CALLBACKS: &[__ll1::Option<__ll1::Callback>] = &[#(#callbacks),*];
    }
}

/// The static `__LEXER`.
pub fn tables(grammar: &Grammar, table: &LexerTable) -> TokenStream {
    let width = table.width;
    let ascii = Literal::byte_string(&table.ascii);
    let runs = Literal::byte_string(&table.runs);
    let transitions = Literal::byte_string(&table.transitions);
    let signatures = Literal::byte_string(&table.signatures);
    let sets = Literal::byte_string(&table.sets);
    let patterns = table.patterns.iter().map(|&PatternInfo { kind, placement, not_before }| {
        if let (Some(Kind(kind)), Placement::Anywhere, None) = (kind, placement, not_before) {
            return quote!(__ll1::PatternInfo::plain(#kind));
        }
        let kind = option(kind.map(|Kind(kind)| quote!(__ll1::Kind(#kind))));
        let placement = format_ident!("{}", format!("{placement:?}"));
        let not_before = option(not_before);
        quote!(__ll1::PatternInfo { kind: #kind, placement: __ll1::Placement::#placement, not_before: #not_before })
    });
    let layout = option(grammar.layout.as_ref().map(layout));
    let scanned = grammar.scanner.iter().flat_map(|scanner| &scanner.tokens).map(|&id| kind(id));
    let endless =
        grammar.scanner.as_ref().map_or(quote!(__ll1::Kind::INVALID), |it| kind(it.endless));
    quote! {
        static __LEXER: __ll1::LexerTables = __ll1::LexerTables {
            ascii: #ascii,
            runs: __ll1::Words(#runs),
            width: #width,
            transitions: #transitions,
            signatures: #signatures,
            sets: #sets,
            patterns: &[#(#patterns),*],
            layout: #layout,
            scanned: &[#(#scanned),*],
            endless: #endless,
        };
    }
}

fn layout(layout: &Layout) -> TokenStream {
    let [newline, indent, dedent, misfit] =
        [layout.newline, layout.indent, layout.dedent, layout.misfit].map(kind);
    let openers = layout.brackets.iter().map(|pair| kind(pair.0));
    let closers = layout.brackets.iter().map(|pair| kind(pair.1));
    quote! {
        __ll1::LayoutInfo {
            newline: #newline,
            indent: #indent,
            dedent: #dedent,
            misfit: #misfit,
            brackets: &[#((#openers, #closers)),*],
        }
    }
}

fn kind(id: TerminalId) -> TokenStream {
    let Kind(kind) = id.kind();
    quote!(__ll1::Kind(#kind))
}
