pub fn evaluate(source: &str) -> Result<f64, String> {
    Calculator.parse_expr(source).map_err(|error| error.to_string())
}

ll1::grammar! {
    struct Calculator;

    skip r"\s+";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";

    pub rule expr -> f64 {
        #[left(1)]   a:expr "+" b:expr => a + b,
        #[left(1)]   a:expr "-" b:expr => a - b,
        #[left(2)]   a:expr "*" b:expr => a * b,
        #[left(2)]   a:expr "/" b:expr => a / b,
        #[prefix(3)] "-" a:expr        => -a,
        digits:NUMBER => digits.parse()?,
        "(" expr ")",
    }
}
