ll1::grammar! {
    struct Operands;
    skip " ";
    token N = "[a-z]";
    pub rule e {
        #[left(1)] e "AND" e,
        #[prefix(2)] "NOT" e,
        #[left(3)] e "BETWEEN" tighter<e> "AND" e,
        #[left(3)] e "LIKE" e ("ESCAPE" e)?,
        #[nonassoc(4)] e ".." e?,
        #[left(5)] e "/" located<e>,
        N,
    }
    rule located<X> { spanned<X> }
}
