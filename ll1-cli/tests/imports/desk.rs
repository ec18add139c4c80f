// Imported from desk.y by `ll1 import`.

// A desk calculator.

ll1::grammar! {
    // TODO(desk.y:2): the lexer is not part of a yacc grammar: white space is skipped for now,
    // and comments are not
    pub struct Desk;

    pub rule lines { (statement "\n")* }

    // TODO(desk.y:23): an input may have two trees in `statement`: the earlier arm now wins,
    // and going on beats stopping; yacc shifts there, unless a precedence says otherwise
    // TODO(desk.y:26): this arm with `error` is left out: `recover_*` finds all errors without
    // it
    //   error
    #[prefer_first]
    rule statement {
        IF expr THEN statement (ELSE statement)?,
        // TODO(desk.y:25): this action is not carried over
        //   { printf("}"); }
        values,
    }

    rule values { list1<expr, ","> }

    rule expr {
        // TODO(desk.y:29): this action is not carried over
        //   { $$ = $1 + $3; }
        #[left(2)] expr "+" expr,
        #[left(2)] expr "-" expr,
        #[left(3)] expr "*" expr,
        #[right(4)] expr "^" expr,
        #[nonassoc(1)] expr "<" expr, // comparison
        #[nonassoc(1)] expr "<=" expr, // comparison
        #[prefix(5)] "-" expr,
        "(" expr ")",
        NUM,
    }

    // TODO(desk.y:8): the grammar does not say what `IF` matches; for now it is the text "IF"
    token IF = r"IF";

    // TODO(desk.y:8): the grammar does not say what `THEN` matches; for now it is the text
    // "THEN"
    token THEN = r"THEN";

    // TODO(desk.y:8): the grammar does not say what `ELSE` matches; for now it is the text
    // "ELSE"
    token ELSE = r"ELSE";

    // TODO(desk.y:7): the grammar does not say what `NUM` matches; for now it is the text
    // "NUM"
    token NUM = r"NUM";
    skip r"[\t\r ]+";

    // TODO(desk.y:2): the prologue is not carried over
    //   %{
    //   #include <stdio.h>
    //   %}
    // TODO(desk.y:6): this code is not carried over
    //   %union { double number; }
    // TODO(desk.y:41): the epilogue is not carried over
    //   int main(void) { return yyparse(); }
}
