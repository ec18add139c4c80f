//! TOML 1.0, with tokens that depend on the place.

pub mod datetime;
mod document;
mod number;
mod string;
mod value;

use std::borrow::Cow;
use std::mem;

use document::Document;
pub use string::{spell_key, spell_string};
use value::{Key, Origin};
pub use value::{Table, Value};

ll1::grammar! {
    /// It holds the tables read so far, so each file needs a new one.
    #[derive(Default)]
    // Dropping a `Value` recurses, so its depth needs a bound.
    #[max_depth(1000)]
    pub struct Toml<'src> {
        document: Document<'src>,
    }

    skip r"[ \t]+";
    skip r"#[\t[^\x00-\x1f\x7f]]*";
    #[label = "the end of the line"]
    token NEWLINE = r"\r?\n";

    // These only find the end. Decoding checks the content, and can say what is wrong with it.
    token STRING = r#""([^"\\\n]|\\.)*"|'[^'\n]*'"#;
    // Three quotes alone also match, so that the error can say that they are not closed.
    #[label = "multi-line string"]
    token LONG_STRING = r#"(?s)"""([^\\]|\\.)*?"{3,5}|'''.*?'{3,5}|"{3}|'{3}"#;

    token INTEGER = r"[+-]?(0|[1-9](_?[0-9])*)|0x[0-9A-Fa-f](_?[0-9A-Fa-f])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    token FLOAT = r"[+-]?(inf|nan|(0|[1-9](_?[0-9])*)(\.[0-9](_?[0-9])*)?([eE][+-]?[0-9](_?[0-9])*)?)";
    token DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}([Tt ][0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?([Zz]|[+-][0-9]{2}:[0-9]{2})?)?";
    token TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
    token WORD = r"[A-Za-z0-9_-]+";

    // So `1.2 = true` and `true = [[1]]` both start with a key, and the latter holds two arrays.
    contextual INTEGER FLOAT DATE TIME "true" "false" "[[" "]]";

    pub rule file -> Table<'src> {
        line? (NEWLINE line?)* => mem::take(&mut self.document).finish(),
    }

    rule line {
        header,
        key:key "=" value:value => self.document.section.insert(key, value)?,
    }

    rule header {
        "[" key:key "]"   => self.document.open_table(key)?,
        "[[" key:key "]]" => self.document.open_array_element(key)?,
        #[recover] _      => self.document.close_section(),
    }

    rule key -> Key<'src> { list1<name, "."> }

    #[label = "a key"]
    rule name -> Cow<'src, str> {
        word:WORD     => Cow::Borrowed(word),
        quoted:STRING => string::decode(quoted)?,
    }

    #[label = "a value"]
    rule value -> Value<'src> {
        quoted:STRING      => Value::String(string::decode(quoted)?),
        quoted:LONG_STRING => Value::String(string::decode_long(quoted)?),
        text:INTEGER       => Value::Integer(number::integer(text)?),
        text:FLOAT         => Value::Float(number::float(text)?),
        text:(DATE | TIME) => Value::Datetime(datetime::decode(text)?),
        "true"             => Value::Boolean(true),
        "false"            => Value::Boolean(false),
        "[" NEWLINE* items:list_trailing<item, ("," NEWLINE*)> "]" => Value::Array(items),
        "{" pairs:list<(key "=" value), ","> "}" => {
            let mut table = Table::new(Origin::Inline);
            for (key, value) in pairs {
                table.insert(key, value)?;
            }
            Value::Table(table)
        },
    }

    rule item -> Value<'src> { value:value NEWLINE* => value }
}
