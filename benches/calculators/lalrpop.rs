#[path = "token.rs"]
mod token;

lalrpop_util::lalrpop_mod!(calculator);

pub fn evaluate(source: &str) -> Result<f64, String> {
    calculator::SumParser::new().parse(token::lex(source)?).map_err(|error| format!("{error:?}"))
}
