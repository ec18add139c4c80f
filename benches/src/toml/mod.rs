//! ll1's TOML example, and inputs for it.

#[allow(dead_code, unused_imports, reason = "the example's program uses what this does not")]
#[path = "../../../examples/toml/grammar/mod.rs"]
mod grammar;
pub mod inputs;

use grammar::{Table, Toml, Value};

use crate::modes::{self, Run};

pub const MODES: Run = modes::run!(Toml::default(), parse_file, recover_file, Toml::FILE);

pub fn parse(source: &str) -> Result<Table<'_>, ll1::Error> {
    Toml::default().parse_file(source)
}

/// The same values in the types of the crate `toml`.
pub fn convert(table: &Table<'_>) -> toml::Table {
    table.entries.iter().map(|(name, value)| (name.to_string(), convert_value(value))).collect()
}

fn convert_value(value: &Value<'_>) -> toml::Value {
    match value {
        Value::String(string) => string.as_ref().into(),
        Value::Integer(integer) => (*integer).into(),
        Value::Float(float) => (*float).into(),
        Value::Boolean(boolean) => (*boolean).into(),
        Value::Datetime(datetime) => {
            toml::Value::Datetime(datetime.to_string().parse().expect("it is RFC 3339"))
        }
        Value::Array(items) => toml::Value::Array(items.iter().map(convert_value).collect()),
        Value::Table(table) => convert(table).into(),
        Value::Tables(tables) => tables.iter().map(convert).collect::<Vec<_>>().into(),
    }
}
