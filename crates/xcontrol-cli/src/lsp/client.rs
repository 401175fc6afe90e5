//! What the editor can take, and what it asks for at the start.

use lsp_types::{MarkupContent, MarkupKind, TextDocumentSyncKind};
use serde_json::{Value, json};
use xcontrol::Target;

use super::actions;
use super::lines::Unit;
use super::tokens::LEGEND;

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub unit: Unit,
    pub takes_snippets: bool,
    pub takes_markdown_hovers: bool,
    pub takes_markdown_completions: bool,
    pub nests_symbols: bool,
    pub takes_label_offsets: bool,
    pub takes_action_literals: bool,
    pub dims: bool,
    pub refreshes_hints: bool,
    /// Helix 24 does, when one types fast. Only whole texts can bear that.
    pub reorders_changes: bool,
    /// It serves scripts, code and prose, whose own servers are to format and colour them.
    pub is_for_hosts: bool,
    /// For files whose comments and settings name none.
    pub target: Option<Target>,
}

impl Client {
    pub fn new(params: &Value) -> Result<Self, xcontrol::UnknownTarget> {
        let (all, options) = (&params["capabilities"], &params["initializationOptions"]);
        let (document, item) =
            (&all["textDocument"], &all["textDocument"]["completion"]["completionItem"]);
        let lists = |list: &Value, wanted: Value| {
            list.as_array().is_some_and(|list| list.contains(&wanted))
        };
        Ok(Self {
            unit: if lists(&all["general"]["positionEncodings"], json!("utf-8")) {
                Unit::Utf8
            } else {
                Unit::Utf16
            },
            takes_snippets: item["snippetSupport"] == true,
            takes_markdown_hovers: lists(&document["hover"]["contentFormat"], json!("markdown")),
            takes_markdown_completions: lists(&item["documentationFormat"], json!("markdown")),
            nests_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            takes_label_offsets: document["signatureHelp"]["signatureInformation"]["parameterInformation"]
                ["labelOffsetSupport"]
                == true,
            takes_action_literals: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            dims: lists(&document["publishDiagnostics"]["tagSupport"]["valueSet"], json!(1)),
            refreshes_hints: all["workspace"]["inlayHint"]["refreshSupport"] == true,
            reorders_changes: params["clientInfo"]["name"] == "helix"
                && params["clientInfo"]["version"].as_str().is_some_and(|it| it.starts_with("24.")),
            is_for_hosts: options["hosts"] == true,
            target: options["target"]
                .as_str()
                .filter(|name| !name.is_empty())
                .map(str::parse)
                .transpose()?,
        })
    }

    pub fn offer(self) -> Value {
        let sync = if self.reorders_changes {
            TextDocumentSyncKind::FULL
        } else {
            TextDocumentSyncKind::INCREMENTAL
        };
        let mut offer = json!({
            "positionEncoding": if self.unit == Unit::Utf8 { "utf-8" } else { "utf-16" },
            "textDocumentSync": { "openClose": true, "change": sync, "save": true },
            "codeActionProvider": { "codeActionKinds": ["quickfix", actions::FIX_ALL] },
            "completionProvider": {},
            "hoverProvider": true,
        });
        if !self.takes_action_literals {
            offer["codeActionProvider"] = json!(true);
            offer["executeCommandProvider"] = json!({ "commands": [actions::APPLY] });
        }
        if !self.is_for_hosts {
            offer["completionProvider"] = json!({ "triggerCharacters": ["$", "=", ":", ","] });
            offer["signatureHelpProvider"] = json!({ "triggerCharacters": [":", ",", ";"] });
            offer["semanticTokensProvider"] =
                json!({ "legend": { "tokenTypes": LEGEND, "tokenModifiers": [] }, "full": true });
            for name in [
                "definition",
                "documentFormatting",
                "documentRangeFormatting",
                "documentSymbol",
                "foldingRange",
                "inlayHint",
            ] {
                offer[format!("{name}Provider")] = json!(true);
            }
        }
        json!({ "serverInfo": { "name": "xcontrol", "version": env!("CARGO_PKG_VERSION") }, "capabilities": offer })
    }
}

/// Without Markdown, the escapes outside code spans go, and the backticks stay as in a message.
pub fn markup(markdown: String, takes_markdown: bool) -> MarkupContent {
    if takes_markdown {
        return MarkupContent { kind: MarkupKind::Markdown, value: markdown };
    }
    let plain = |part: &str| {
        part.split("\\\\")
            .map(|piece| piece.replace("**", "").replace('\\', ""))
            .collect::<Vec<_>>()
            .join("\\")
    };
    let parts = markdown
        .split('`')
        .enumerate()
        .map(|(index, part)| if index % 2 == 0 { plain(part) } else { part.to_owned() });
    MarkupContent { kind: MarkupKind::PlainText, value: parts.collect::<Vec<_>>().join("`") }
}
