//! Writes a grammar with 300 keywords and over 600 rules.

use std::path::Path;
use std::{env, fs};

const KEYWORDS: usize = 300;

fn main() {
    let arms: String = (0..KEYWORDS).map(|n| format!("statement{n},")).collect();
    let rules = (0..KEYWORDS).map(|n| {
        format!(
            r#"rule statement{n} -> usize {{ a:keyword{n} b:("(" all ")")? ";" => a + b.unwrap_or(0) }}
            rule keyword{n} -> usize {{ "k{n}" => {n} }}"#
        )
    });
    let grammar = format!(
        r#"ll1::grammar! {{
            pub struct Large;
            skip " ";
            pub rule all -> usize {{ each:statement* => each.iter().sum() }}
            rule statement -> usize {{ {arms} }}
            {}
        }}"#,
        rules.collect::<String>()
    );
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("large.rs"), grammar).unwrap();
}
