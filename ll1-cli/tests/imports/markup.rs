// Imported from MarkupParser.g4, MarkupLexer.g4 by `ll1 import`.

ll1::grammar! {
    pub struct Markup;

    pub rule document { content EOF }

    #[rewrite]
    rule content { (TEXT | element)* }

    rule element { OPEN NAME attribute* ("/" ">" | ">" content OPEN "/" NAME ">") }

    rule attribute { NAME "=" VALUE }

    #[raw] token OPEN = r"<";
    #[raw] token TEXT = r"[^<]+";
    token NAME = r"[a-z]+";
    token VALUE = r#""(?:\\(?s:.)|[^"\\])*""#;
    skip r"[\n ]+";
}
