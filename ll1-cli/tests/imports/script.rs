// Imported from Script.g4 by `ll1 import`.

// A small scripting language.

ll1::grammar! {
    #[ignore_case]
    pub struct Script;

    // A whole file.
    pub rule program { statement* EOF }

    #[prefer_first]
    rule statement {
        "if" expr "then" statement ("else" statement)?, // If
        // TODO(Script.g4:15): this action is not carried over
        //   { depth++; }
        NAME "=" expr ";", // Assign
        "print" list<expr, ","> ";", // Print
        "raw" "{" statement_items "}", // Raw
        expr ";", // Evaluate
    }

    rule expr {
        #[postfix(5)] expr "(" argument_list? ")",
        #[right(4)] expr "^" expr,
        #[prefix(3)] "-" expr,
        #[left(2)] expr ("*" | "/") expr, // These bind tighter than the next.
        #[left(1)] expr ("+" | "-") expr,
        "(" expr ")",
        type_,
        NAME,
        NUMBER,
        TEXT,
    }

    rule argument_list { list1_trailing<expr, ","> }

    rule type_ { "int", "text" }

    // Any token.
    rule any_token {
        "if", "then", "else", "=", ";", "print", ",", "raw", "{", "}", "(", ")", "^", "-", "*", "/",
        "+", "int", "text", "goto", NAME, NUMBER, TEXT,
    }

    // A lazy loop: it stops as early as the rest of the input allows.
    #[prefer_first]
    rule statement_items {
        (),
        any_token statement_items,
    }

    // Reserved for later.
    token NAME = r"[A-Z_a-z][0-9A-Z_a-z]*";
    token NUMBER = r"[0-9]+(?:\.[0-9]+)?";
    token TEXT = r#""(?:[^\n\r"\\]|\\(?s:.))*""#;
    // Digit: ASCII only
    skip BLOCK_COMMENT = r"/\*(?s:.)*?\*/";
    skip r"--[^\n]*(?:\n|$)";
    skip r"[\t\n\r ]+";

    // TODO(Script.g4:8): this code is not carried over
    //   @members { int depth = 0; String close = "}"; }
}
