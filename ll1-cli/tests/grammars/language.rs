ll1::grammar! {
    /// A language that needs *every* way out of a conflict.
    pub struct Language;

    skip r"\s+";
    token NAME = "[a-z]+";
    token NUMBER = "[0-9]+";
    soft "from" = NAME;

    /// Any number of statements; see <b>this</b> & [that](statement).
    pub rule program { statement* }

    #[lookahead(2)]
    rule statement {
        "if" expr "then" statement #[greedy] ("else" statement)?,
        "use" list1<NAME, ","> ("from" path)? ";",
        NAME ":",
        expr ";",
    }

    #[rewrite]
    rule path { path "." NAME, path "." "*", NAME }

    pub rule expr {
        #[nonassoc(1)] expr "<" expr,
        #[left(2)] expr ("+" | "-") expr,
        #[prefix(3)] "!" expr,
        #[right(4)] expr "^" expr,
        brackets<list_trailing<expr, ",">>,
        NAME | NUMBER,
    }

    rule brackets<X> { "[" X "]" }
}
