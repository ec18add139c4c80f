//! A language server for minilang. All that it knows of the language comes from the grammar.
//!
//! It speaks the Language Server Protocol on its standard input and output.

mod completion;
mod diagnostics;
mod document;
mod folding;
#[allow(dead_code, reason = "only the interpreter reads the values")]
#[path = "../../minilang/grammar/mod.rs"]
mod grammar;
mod highlighting;
mod server;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use lsp_server::Message;

use server::Server;

// `lsp_server::Connection` stops reading at the first message that is not JSON. This loop goes on.
fn main() -> io::Result<ExitCode> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let mut server = Server::default();
    loop {
        match Message::read(&mut input) {
            Ok(None) => break,
            Ok(Some(Message::Notification(note))) if note.method == "exit" => break,
            Ok(Some(Message::Notification(note))) => match server.take_note(note) {
                Ok(Some(reply)) => Message::from(reply).write(&mut output)?,
                Ok(None) => {}
                Err(error) => eprintln!("ignored a notification: {}", error.message),
            },
            Ok(Some(Message::Request(request))) => {
                Message::from(server.respond(request)).write(&mut output)?;
            }
            Ok(Some(Message::Response(_))) => {}
            Err(error) if error.kind() == ErrorKind::InvalidData => {
                eprintln!("ignored a message: {error}");
            }
            Err(error) => return Err(error),
        }
    }
    Ok(if server.is_shut_down() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
