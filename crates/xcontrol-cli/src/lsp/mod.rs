//! `xcontrol lsp`. The library has the answers; this only converts them.

mod actions;
mod buffer;
mod client;
mod diagnostics;
mod features;
mod lines;
mod server;
mod tokens;
mod uri;

use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::{thread, time::Duration};

use lsp_server::{ErrorCode, Message};
use server::Server;

use crate::terminal::Status;

/// How often an idle server looks for changed settings and geometries. Not every editor would tell.
const POLL: Duration = Duration::from_millis(500);

pub fn run() -> anyhow::Result<Status> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        let messages = std::iter::from_fn(|| Message::read(&mut input).transpose());
        let mut messages = messages.take_while(|message| {
            message.as_ref().err().is_none_or(|error| error.kind() == io::ErrorKind::InvalidData)
        });
        messages.try_for_each(|message| sender.send(message)).is_ok()
    });
    let mut server = Server::default();
    let mut output = io::BufWriter::new(io::stdout().lock());
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(Ok(Message::Notification(notification))) if notification.method == "exit" => break,
            Ok(Ok(message)) => server.handle(message),
            Ok(Err(error)) => server.send(&serde_json::json!({
                "id": null,
                "error": { "code": ErrorCode::ParseError as i32, "message": error.to_string() },
            })),
            Err(RecvTimeoutError::Timeout) => server.refresh(),
            Err(RecvTimeoutError::Disconnected) => break,
        }
        for text in server.outbox.drain(..) {
            write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())?;
        }
        output.flush()?;
    }
    // The protocol asks for status 1 if the client leaves without `shutdown`.
    Ok(if server.is_shut_down { Status::Clean } else { Status::Findings })
}
