// Imported from records.ebnf by `ll1 import`.

// Records with typed fields.

ll1::grammar! {
    // TODO(records.ebnf:1): EBNF does not say what a token is: the longest match now wins
    // among the literals and `name` and `number`; white space is skipped between tokens, and
    // comments are not
    pub struct Records;

    // A file is a list of records.
    pub rule file { record* }

    rule record { "record" NAME "{" field_list? "}" }

    rule field_list { list1<field, ","> }

    rule field { NAME ":" value }

    rule value {
        NUMBER,
        NAME,
        "[" value* "]",
    }

    token NAME = r"[a-cx-z][0-9a-cx-z]*";
    token NUMBER = r"-?[0-9]+";
    skip r"[\t\n\r ]+";
}
