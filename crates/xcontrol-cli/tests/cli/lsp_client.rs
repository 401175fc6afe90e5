//! Just enough of an editor to talk to the server. The benchmark uses it too.

use std::io::{BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::Message;
use serde_json::{Value, json};

pub struct Client {
    server: Child,
    replies: BufReader<ChildStdout>,
    /// What the server has sent without being asked, apart from diagnostics.
    pub notices: Vec<Value>,
}

impl Client {
    pub fn start(capabilities: Value) -> (Self, Value) {
        Self::start_program(
            env!("CARGO_BIN_EXE_xcontrol").as_ref(),
            json!({ "capabilities": capabilities }),
        )
    }

    /// Also returns the server's capabilities.
    pub fn start_program(program: &Path, params: Value) -> (Self, Value) {
        let mut server = Command::new(program)
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut client = Self { server, replies, notices: Vec::new() };
        let offered = client.request("initialize", params)["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        (client, offered)
    }

    pub fn send(&mut self, text: &str) {
        let frame = format!("Content-Length: {}\r\n\r\n{text}", text.len());
        self.server.stdin.as_mut().unwrap().write_all(frame.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn receive(&mut self, is_awaited: impl Fn(&Value) -> bool) -> Value {
        loop {
            // A reply without an id is valid, but not to this reader.
            let message = Message::read(&mut self.replies)
                .map_or(Value::Null, |message| json!(message.expect("the server lives")));
            if is_awaited(&message) {
                return message;
            }
            self.notices.push(message);
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(
            &json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string(),
        );
        self.receive(|message| message["id"] == 1)
    }

    pub fn diagnostics(&mut self) -> Value {
        self.receive(|message| message["method"] == "textDocument/publishDiagnostics")["params"]["diagnostics"].take()
    }

    pub fn open(&mut self, uri: &str, text: &str) -> Value {
        self.open_as("xcontrol", uri, text)
    }

    pub fn open_as(&mut self, language: &str, uri: &str, text: &str) -> Value {
        self.notify("textDocument/didOpen", json!({ "textDocument": { "uri": uri, "languageId": language, "version": 1, "text": text } }));
        self.diagnostics()
    }

    pub fn change(&mut self, uri: &str, range: Value, text: &str) -> Value {
        let params = json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": [{ "range": range, "text": text }] });
        self.notify("textDocument/didChange", params);
        self.diagnostics()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.request("shutdown", Value::Null);
            self.notify("exit", Value::Null);
            assert!(self.server.wait().unwrap().success());
        }
    }
}

pub fn range(line: usize, start: usize, end: usize) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}
