//! The library's answers in the protocol's form.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionTextEdit, DocumentFormattingParams,
    DocumentRangeFormattingParams, DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse,
    Documentation, FoldingRange, FoldingRangeParams, Hover, HoverContents, InlayHint,
    InlayHintLabel, InlayHintParams, InsertTextFormat, InsertTextMode, Location,
    ParameterInformation, ParameterLabel, Range, SignatureHelp, SignatureInformation,
    SymbolInformation, SymbolKind, TextDocumentPositionParams, TextEdit,
};
use xcontrol::ide::{self, CompletionKind, Definition};

use super::buffer::Buffer;
use super::client::markup;
use super::lines::Lines;

/// `None` past the last line, and in a text that is no input.
fn cursor<'a>(
    buffer: &'a Buffer,
    params: &TextDocumentPositionParams,
) -> Option<(Lines<'a>, usize)> {
    place(buffer, params).filter(|_| buffer.is_input())
}

fn place<'a>(
    buffer: &'a Buffer,
    params: &TextDocumentPositionParams,
) -> Option<(Lines<'a>, usize)> {
    let lines = buffer.lines();
    let offset = lines.offset(params.position);
    lines.holds(params.position).then_some((lines, offset))
}

pub fn complete(buffer: &Buffer, params: TextDocumentPositionParams) -> Vec<CompletionItem> {
    let Some((lines, offset)) = place(buffer, &params) else { return Vec::new() };
    let convert = |(rank, item): (usize, ide::Completion)| {
        let snippet = item.snippet.filter(|_| buffer.client.takes_snippets);
        CompletionItem {
            label: item.label,
            kind: Some(match item.kind {
                CompletionKind::Instruction => CompletionItemKind::KEYWORD,
                CompletionKind::Key => CompletionItemKind::PROPERTY,
                CompletionKind::Snippet => CompletionItemKind::SNIPPET,
                _ => CompletionItemKind::VALUE,
            }),
            detail: Some(item.detail).filter(|detail| !detail.is_empty()),
            documentation: Some(item.documentation)
                .filter(|text| !text.is_empty())
                .map(|text| markup(text, buffer.client.takes_markdown_completions))
                .map(Documentation::MarkupContent),
            sort_text: Some(format!("{rank:06}")),
            insert_text_format: Some(if snippet.is_some() {
                InsertTextFormat::SNIPPET
            } else {
                InsertTextFormat::PLAIN_TEXT
            }),
            insert_text_mode: Some(InsertTextMode::AS_IS),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(
                lines.range(&item.span),
                snippet.unwrap_or(item.new_text),
            ))),
            ..CompletionItem::default()
        }
    };
    let items = match buffer.is_input() {
        true => buffer.checker.complete(&buffer.document, offset),
        false => buffer
            .source()
            .map_or(Vec::new(), |script| buffer.checker.complete_in_script(&script, offset)),
    };
    items.into_iter().enumerate().map(convert).collect()
}

pub fn hover(buffer: &Buffer, params: TextDocumentPositionParams) -> Option<Hover> {
    let (lines, offset) = place(buffer, &params)?;
    let hover = match buffer.is_input() {
        true => buffer.checker.hover(&buffer.document, offset)?,
        false => buffer.checker.hover_in_script(&buffer.source().ok()?, offset)?,
    };
    Some(Hover {
        contents: HoverContents::Markup(markup(
            hover.markdown,
            buffer.client.takes_markdown_hovers,
        )),
        range: Some(lines.range(&hover.span)),
    })
}

pub fn signature(buffer: &Buffer, params: TextDocumentPositionParams) -> Option<SignatureHelp> {
    let signature = buffer.checker.signature(&buffer.document, cursor(buffer, &params)?.1)?;
    let parameter = |field: &xcontrol::Span| ParameterInformation {
        label: match buffer.client.takes_label_offsets {
            true => ParameterLabel::LabelOffsets([field.start as u32, field.end as u32]),
            false => ParameterLabel::Simple(signature.label[field.clone()].to_owned()),
        },
        documentation: None,
    };
    // An index past the last field marks none.
    let active_parameter = Some(signature.active.unwrap_or(signature.fields.len()) as u32);
    let information = SignatureInformation {
        parameters: Some(signature.fields.iter().map(parameter).collect()),
        label: signature.label,
        documentation: Some(Documentation::String(signature.description)),
        active_parameter,
    };
    Some(SignatureHelp {
        signatures: vec![information],
        active_signature: Some(0),
        active_parameter,
    })
}

pub fn definition(buffer: &Buffer, params: TextDocumentPositionParams) -> Option<Location> {
    let (lines, offset) = cursor(buffer, &params)?;
    match buffer.checker.definition(&buffer.document, offset)? {
        Definition::Here(span) => Some(Location::new(buffer.uri.clone(), lines.range(&span))),
        Definition::File(name) => Some(Location::new(
            super::uri::from_path(&buffer.neighbours.find(&name)?)?,
            Range::default(),
        )),
        _ => None,
    }
}

pub fn inlay_hints(buffer: &Buffer, params: InlayHintParams) -> Option<Vec<InlayHint>> {
    let lines = buffer.lines();
    let convert = |hint: ide::InlayHint| InlayHint {
        position: lines.position(hint.offset),
        label: InlayHintLabel::String(hint.label),
        padding_left: Some(true),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_right: None,
        data: None,
    };
    buffer.is_input().then(|| {
        buffer
            .checker
            .inlay_hints(&buffer.document, lines.selection(params.range))
            .into_iter()
            .map(convert)
            .collect()
    })
}

pub fn outline(buffer: &Buffer, _: DocumentSymbolParams) -> Option<DocumentSymbolResponse> {
    let outline = buffer.is_input().then(|| buffer.checker.outline(&buffer.document))?;
    let nested = symbols(outline, SymbolKind::NAMESPACE, &buffer.lines());
    if buffer.client.nests_symbols {
        return Some(DocumentSymbolResponse::Nested(nested));
    }
    #[expect(deprecated, reason = "the struct has no constructor that leaves the old field out")]
    let flat = |symbol: &DocumentSymbol, parent: Option<&DocumentSymbol>| SymbolInformation {
        name: symbol.name.clone(),
        kind: symbol.kind,
        location: Location::new(buffer.uri.clone(), symbol.range),
        container_name: parent.map(|parent| parent.name.clone()),
        tags: None,
        deprecated: None,
    };
    let with_children = |group| {
        [flat(group, None)]
            .into_iter()
            .chain(group.children.iter().flatten().map(move |child| flat(child, Some(group))))
    };
    Some(DocumentSymbolResponse::Flat(nested.iter().flat_map(with_children).collect()))
}

fn symbols(symbols: Vec<ide::Symbol>, kind: SymbolKind, lines: &Lines<'_>) -> Vec<DocumentSymbol> {
    #[expect(deprecated, reason = "the struct has no constructor that leaves the old field out")]
    let convert = |symbol: ide::Symbol| DocumentSymbol {
        name: symbol.name,
        detail: Some(symbol.detail).filter(|detail| !detail.is_empty()),
        kind,
        range: lines.range(&symbol.span),
        selection_range: lines.range(&symbol.name_span),
        children: Some(self::symbols(symbol.children, SymbolKind::PROPERTY, lines)),
        tags: None,
        deprecated: None,
    };
    symbols.into_iter().map(convert).collect()
}

pub fn folds(buffer: &Buffer, _: FoldingRangeParams) -> Option<Vec<FoldingRange>> {
    let lines = buffer.lines();
    let convert = |fold: ide::Fold| {
        let range = lines.range(&fold.span);
        FoldingRange {
            start_line: range.start.line,
            end_line: range.end.line,
            ..FoldingRange::default()
        }
    };
    buffer
        .is_input()
        .then(|| buffer.checker.folds(&buffer.document).into_iter().map(convert).collect())
}

/// The editor's own tab settings do not count: `xcontrol fmt` must give the same.
pub fn format(buffer: &Buffer, _: DocumentFormattingParams) -> Option<Vec<TextEdit>> {
    buffer.is_input().then(|| buffer.lines().edits(&buffer.checker.format(&buffer.document).edits))
}

pub fn format_range(
    buffer: &Buffer,
    params: DocumentRangeFormattingParams,
) -> Option<Vec<TextEdit>> {
    let (lines, mut edits) =
        (buffer.lines(), buffer.is_input().then(|| buffer.checker.format(&buffer.document).edits)?);
    let selected = lines.whole_lines(params.range);
    edits.retain(|edit| selected.contains(&edit.span.start));
    Some(lines.edits(&edits))
}
