//! Writes a table as TOML without headers: one line for each value, in the order of the keys.

use std::io::{self, Write};

use crate::grammar::{Table, Value, spell_key, spell_string};

/// `prefix` is the table's own key and a dot, or nothing for the root.
pub fn table(output: &mut dyn Write, prefix: &str, table: &Table<'_>) -> io::Result<()> {
    for (name, value) in &table.entries {
        let key = format!("{prefix}{}", spell_key(&[name]));
        match value {
            Value::Table(inner) if !inner.entries.is_empty() => {
                self::table(output, &format!("{key}."), inner)?;
            }
            _ => writeln!(output, "{key} = {}", inline(value))?,
        }
    }
    Ok(())
}

fn inline(value: &Value<'_>) -> String {
    match value {
        Value::String(string) => spell_string(string),
        Value::Integer(integer) => integer.to_string(),
        // `Debug` keeps the `.0` of a whole number, and TOML writes `nan` in lower case.
        Value::Float(float) => format!("{float:?}").to_lowercase(),
        Value::Boolean(boolean) => boolean.to_string(),
        Value::Datetime(datetime) => datetime.to_string(),
        Value::Array(items) => format!("[{}]", commas(items.iter().map(inline))),
        Value::Table(table) => inline_table(table),
        Value::Tables(tables) => format!("[{}]", commas(tables.iter().map(inline_table))),
    }
}

fn inline_table(table: &Table<'_>) -> String {
    let entries = table.entries.iter();
    let pairs = entries.map(|(name, value)| format!("{} = {}", spell_key(&[name]), inline(value)));
    format!("{{{}}}", commas(pairs))
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
