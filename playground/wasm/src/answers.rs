//! The library's answers, with places in the UTF-16 offsets that JavaScript counts in.

use std::error::Error;

use serde::Deserialize;
use serde_json::{Value, json};
use xcontrol::{Checker, Diagnostic, Fixes, Geometry, Source, SourceKind, Span, Target};

/// More rows than anyone scrolls through would only stall the page.
const MOST_TOKENS: usize = 5000;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Question {
    Targets,
    Analyse,
    Syntax,
    Complete,
    Hover,
    Format,
    Fix,
}

#[derive(Deserialize)]
struct Request {
    question: Question,
    text: String,
    /// Empty for none.
    target: String,
    /// Empty for none.
    geometry: String,
    offset: usize,
}

/// The byte at which each UTF-16 unit's character starts.
struct Units(Vec<usize>);

impl Units {
    fn new(text: &str) -> Self {
        let starts =
            text.char_indices().flat_map(|(start, c)| std::iter::repeat_n(start, c.len_utf16()));
        Self(starts.chain([text.len()]).collect())
    }

    fn byte(&self, offset: usize) -> usize {
        self.0[offset.min(self.0.len() - 1)]
    }

    /// `fields` with a `from` and a `to`.
    fn placed(&self, span: &Span, mut fields: Value) -> Value {
        [fields["from"], fields["to"]] =
            [span.start, span.end].map(|byte| self.0.partition_point(|&start| start < byte).into());
        fields
    }
}

pub fn to(request: &[u8]) -> Result<Value, Box<dyn Error>> {
    let request: Request = serde_json::from_slice(request)?;
    let mut checker = Checker::new();
    if !request.target.is_empty() {
        checker = checker.with_target(request.target.parse()?);
    }
    let molecule = match (!request.geometry.trim().is_empty())
        .then(|| Geometry::parse("", &request.geometry))
    {
        None => String::new(),
        Some(Err(error)) => format!("Not used. Line {}: {}.", error.line + 1, error.message),
        Some(Ok(geometry)) => {
            let count = geometry.atom_count();
            checker = checker.with_geometry(geometry);
            format!("Atoms: {count}.")
        }
    };
    let source = Source::new("", request.text)?;
    let is_input = matches!(source.kind(), SourceKind::Xcontrol | SourceKind::Unknown);
    let units = Units::new(source.text());
    let (document, offset) = (|| checker.parse(source.text()), units.byte(request.offset));
    Ok(match request.question {
        Question::Targets => json!(Target::ALL),
        Question::Analyse => analyse(&checker, &source, &units, &molecule),
        Question::Syntax => {
            let document = document();
            json!({ "tree": document.syntax_tree(), "tokens": document.tokens().take(MOST_TOKENS).collect::<Vec<_>>() })
        }
        Question::Complete => {
            let items = checker.complete(&document(), offset).into_iter().filter(|_| is_input);
            let fields = |item: &xcontrol::ide::Completion| json!({ "label": item.label, "detail": item.detail, "insert": item.new_text });
            items.map(|item| units.placed(&item.span, fields(&item))).collect()
        }
        Question::Hover => {
            let hover = checker.hover(&document(), offset).filter(|_| is_input);
            json!(
                hover.map(|hover| units.placed(&hover.span, json!({ "markdown": hover.markdown })))
            )
        }
        Question::Format if is_input => json!(checker.format(&document()).apply(&source).text()),
        Question::Format => json!(source.text()),
        Question::Fix => json!(checker.fix(&source, Fixes::Safe).source.text()),
    })
}

fn analyse(checker: &Checker, source: &Source, units: &Units, molecule: &str) -> Value {
    let diagnostic = |found: &Diagnostic| {
        let fix = found.fix.as_ref().map(|fix| {
            let edits = fix
                .edits
                .iter()
                .map(|edit| units.placed(&edit.span, json!({ "insert": edit.new_text })));
            json!({ "title": fix.title, "safe": fix.safe, "edits": edits.collect::<Value>() })
        });
        let fields = json!({ "rule": found.rule, "severity": found.severity, "message": found.message, "line": found.range.start.line, "fix": fix });
        units.placed(&found.span, fields)
    };
    let explanation = checker.explain_source(source);
    let settings = explanation.settings.iter().map(|setting| {
        json!({ "text": format!("${} {}", setting.group, setting.text), "unit": setting.unit, "default": setting.default, "line": setting.line })
    });
    json!({
        "diagnostics": checker.check_source(source).iter().map(diagnostic).collect::<Value>(),
        "highlights": explanation.highlights.iter().map(|found| units.placed(&found.span, json!({ "name": found.name }))).collect::<Value>(),
        "lines": explanation.lines.iter().map(|line| units.placed(&line.span, json!(line))).collect::<Value>(),
        "settings": settings.collect::<Value>(),
        "needs": explanation.needs,
        "molecule": molecule,
        "foreign": match source.kind() {
            SourceKind::Foreign(what) => Some(what),
            _ => None,
        },
    })
}
