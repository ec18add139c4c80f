//! Generates the LALRPOP parsers: one for each workload and code generator.

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    #[cfg(feature = "peers")]
    for (generator, attribute) in [("tables", "table_driven"), ("ascent", "recursive_ascent")] {
        for (workload, grammar) in [("tree", "json"), ("count", "json"), ("hash", "expr")] {
            generate(generator, attribute, workload, grammar).expect("LALRPOP failed");
        }
    }
}

/// Only an attribute in the grammar can choose the generator, so LALRPOP is given a copy with one.
#[cfg(feature = "peers")]
fn generate(
    generator: &str,
    attribute: &str,
    workload: &str,
    grammar: &str,
) -> Result<(), Box<dyn std::error::Error>> {
    use std::{env, fs, path::PathBuf};

    let text = fs::read_to_string(format!("grammars/{grammar}.lalrpop"))?;
    let copy = PathBuf::from(env::var("OUT_DIR")?).join(format!("{generator}_{workload}.lalrpop"));
    fs::write(&copy, text.replace("\ngrammar<", &format!("\n#[{attribute}] grammar<")))?;
    lalrpop::Configuration::new()
        .set_features([workload.to_owned()])
        .force_build(true)
        .process_file(copy)
}
