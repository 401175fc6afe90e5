//! Semantic tokens, out of the grammar's highlight query.

use lsp_types::{SemanticToken, SemanticTokens, SemanticTokensParams};

use super::buffer::Buffer;

pub const LEGEND: [&str; 7] =
    ["keyword", "property", "operator", "number", "string", "comment", "enumMember"];

pub fn all(buffer: &Buffer, _: SemanticTokensParams) -> Option<SemanticTokens> {
    let highlights = buffer.is_input().then(|| buffer.document.highlights())?;
    let (lines, mut last) = (buffer.lines(), lsp_types::Position::default());
    let tokens = highlights.into_iter().filter_map(|highlight| {
        let name = match highlight.name {
            "punctuation.special" => "keyword",
            "punctuation.delimiter" => "operator",
            "constant.builtin" | "boolean" => "enumMember",
            "string.special" => "string",
            name => name,
        };
        let token_type = LEGEND.iter().position(|known| *known == name)? as u32;
        let range = Some(lines.range(&highlight.span))
            .filter(|range| range.start.line == range.end.line)?;
        let before = std::mem::replace(&mut last, range.start);
        Some(SemanticToken {
            delta_line: range.start.line - before.line,
            delta_start: range.start.character
                - if range.start.line == before.line { before.character } else { 0 },
            length: range.end.character - range.start.character,
            token_type,
            token_modifiers_bitset: 0,
        })
    });
    Some(SemanticTokens { result_id: None, data: tokens.collect() })
}
