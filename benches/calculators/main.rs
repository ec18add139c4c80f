mod parser;

fn main() {
    let source = std::env::args().nth(1).unwrap_or_default();
    match parser::evaluate(&source) {
        Ok(value) => println!("{value}"),
        Err(message) => eprintln!("{message}"),
    }
}
