//! Settings in sections that nest by indentation.

ll1::grammar! {
    // A path is copied once for each section around it, so the depth needs a bound.
    #[max_depth(200)]
    pub struct Settings;

    skip r"\s+";
    skip r"#[^\r\n]*";
    token NAME = r"[A-Za-z_][A-Za-z0-9_-]*";
    token NUMBER = r"-?[0-9]+(\.[0-9]+)?";
    token STRING = r#""[^"\r\n]*""#;
    layout NEWLINE INDENT DEDENT outside "[" "]";

    /// The path and the value of each setting.
    pub rule file -> Vec<(String, String)> { entries:entry* => entries.concat() }

    #[rewrite]
    rule entry -> Vec<(String, String)> {
        name:NAME "=" value:value NEWLINE => vec![(name.to_owned(), value)],
        name:NAME ":" NEWLINE INDENT settings:file DEDENT => {
            settings.into_iter().map(|(path, value)| (format!("{name}.{path}"), value)).collect()
        },
    }

    #[label = "a value"]
    rule value -> String {
        text:(NUMBER | STRING) => text.to_owned(),
        "[" items:list_trailing<value, ","> "]" => format!("[{}]", items.join(", ")),
    }
}
