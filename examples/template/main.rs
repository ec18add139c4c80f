//! Renders a template: text with `{{ values }}`, `{% if %}`, `{% for %}` and `{% set %}`.
//!
//! ```sh
//! cargo run --example template -- examples/template/sample.txt
//! ```

mod grammar;
mod render;
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;

use grammar::Template;
use support::Source;

fn main() -> ExitCode {
    support::run(|output| {
        let source = Source::from_argument("template FILE")?;
        let text = source.text()?;
        let parts = source.accept(Template.recover_parts(text))?;
        let rendered = render::render(&parts)
            .map_err(|fault| source.render(&ll1::Error::new(text, fault.at, fault.message)))?;
        Ok(output.write_all(rendered.as_bytes())?)
    })
}
