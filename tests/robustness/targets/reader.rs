//! The macro's reader and analysis, on any tokens: damaged grammars, token soup and plain text.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::dice::Dice;
use super::grammars::write;
use super::{compile, forget_spans};

/// Rust files with a `grammar!` call.
const FILES: [&str; 7] = [
    include_str!("../../../examples/calc/grammar.rs"),
    include_str!("../../../examples/json/grammar/mod.rs"),
    include_str!("../../../examples/minilang/grammar/mod.rs"),
    include_str!("../../../examples/indent/grammar.rs"),
    include_str!("../../../examples/lua/grammar/mod.rs"),
    include_str!("../../../examples/template/grammar/mod.rs"),
    include_str!("../../../examples/toml/grammar/mod.rs"),
];

/// The words of the language and some that are not, with a blank between them.
const WORDS: &str = r##"a b X NAME "a" "+" , , ; : :: => -> = | ? * + < > @ _ # ! & - . () {} []
    contextual layout outside scanner tokens not_before EOF tighter r"a+?" #[raw] #[prefer_first]
    mistaken for if "!=" tighter<a> #[partial] #[error_type(E)] #[error_type] #[allow(lost_input)]
    {A,B} {"a"=T::A("a"),X=T::B{b:u8,..}} Token::A(a,_) Token::B(Delim::Paren) Token::C(1..=2|4)
    struct rule token skip lexer soft pub pub(crate) mut extend where self Self r#rule 'src 'a' u8
    list list1 list_trailing list1_trailing spanned text a<X> <X> <'src> <X,X> (a,b) (a|) {a} {()}
    "" "é" r"\w+" r"a*" r"(" r"\b" b"a" c"a" "a"b 0 1.5 99999999999999999999 Token::A Token::B(u8)
    #[rewrite] #[greedy] #[lookahead(2)] #[lookahead(9)] #[lookahead] #[left(1)] #[right(0)]
    #[nonassoc(4294967295)] #[prefix(2)] #[postfix(-1)] #[recover] #[label="x"] #[label=""]
    #[label] #[max_depth(0)] #[ignore_case] #[allow(unused)] #[ll1(crate=a)] #[doc="d"] #[cfg(a)] #[]"##;

pub fn run(bytes: &[u8]) {
    forget_spans();
    let mut dice = Dice::new(bytes);
    let words: Vec<&str> = WORDS.split_whitespace().collect();
    let word = &mut |dice: &mut Dice| dice.pick(&words).to_owned();
    let text = match dice.below(10) {
        0 => String::from_utf8_lossy(dice.rest()).into_owned(),
        1 => format!("struct G; {}", dice.several(40, word).join(" ")),
        2 => format!("struct G; pub rule a {{ {} }}", dice.several(12, word).join(" ")),
        choice => {
            let grammar = match choice {
                3..6 => write::grammar(&mut dice).parse().expect("its brackets match"),
                _ => grammar_in(dice.pick(&FILES)),
            };
            let mut parts = Vec::new();
            flatten(grammar, &mut parts);
            damage(parts, &mut dice, word)
        }
    };
    compile(&text);
}

fn grammar_in(file: &str) -> TokenStream {
    let tokens = file.parse::<TokenStream>().expect("an example is Rust").into_iter();
    let mut call = tokens.skip_while(|token| token.to_string() != "!").collect::<Vec<_>>();
    let is_body = |token: &mut TokenTree| matches!(token, TokenTree::Group(group) if group.to_string().contains("pub rule"));
    match call.extract_if(.., is_body).next() {
        Some(TokenTree::Group(body)) => body.stream(),
        _ => panic!("an example has a grammar"),
    }
}

/// Adds the text of each token to `parts`. Signs that touch stay together.
fn flatten(tokens: TokenStream, parts: &mut Vec<String>) {
    let mut signs = String::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) if group.delimiter() != Delimiter::Bracket => {
                let is_brace = group.delimiter() == Delimiter::Brace;
                let [open, close] = if is_brace { ["{", "}"] } else { ["(", ")"] };
                parts.push(open.to_owned());
                flatten(group.stream(), parts);
                parts.push(close.to_owned());
            }
            TokenTree::Punct(sign)
                if sign.spacing() == proc_macro2::Spacing::Joint || sign.as_char() == '#' =>
            {
                signs.push(sign.as_char())
            }
            token => parts.push(format!("{}{token}", std::mem::take(&mut signs))),
        }
    }
}

/// Mutates `parts`, then mends their brackets, since a macro only ever sees balanced ones.
fn damage(
    mut parts: Vec<String>,
    dice: &mut Dice,
    word: impl FnMut(&mut Dice) -> String,
) -> String {
    dice.mutate(&mut parts, word);
    let mut closers = Vec::new();
    parts.retain(|part| match part.as_str() {
        "(" | "{" => {
            closers.push(if part == "(" { ")" } else { "}" });
            true
        }
        ")" | "}" => closers.pop_if(|closer| closer == part).is_some(),
        _ => true,
    });
    closers.reverse();
    parts.join(" ") + &closers.concat()
}
