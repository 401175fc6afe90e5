//! The code of a Jupyter notebook, with its places in the JSON.

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::source::fragment::{Fragment, Quoting};

#[derive(Deserialize)]
struct Notebook<'a> {
    #[serde(borrow)]
    cells: Vec<NotebookCell<'a>>,
}

#[derive(Deserialize)]
struct NotebookCell<'a> {
    cell_type: String,
    #[serde(borrow)]
    source: &'a RawValue,
}

pub(in crate::source) fn is_one(text: &str) -> bool {
    text.trim_start_matches('\u{FEFF}').starts_with('{')
}

fn code_cells(text: &str) -> Option<impl Iterator<Item = NotebookCell<'_>>> {
    let notebook: Notebook<'_> = serde_json::from_str(text.trim_start_matches('\u{FEFF}')).ok()?;
    Some(notebook.cells.into_iter().filter(|cell| cell.cell_type == "code"))
}

/// Most of a large notebook is pictures, which cost nothing.
pub(in crate::source) fn code_bytes(text: &str) -> usize {
    code_cells(text).map_or(text.len(), |cells| cells.map(|cell| cell.source.get().len()).sum())
}

/// The code cells that hold a `$`, one after the other.
pub(in crate::source) fn code(text: &str) -> Option<Fragment> {
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    let mut code = Fragment::default();
    for cell in code_cells(text)? {
        let source = cell.source.get();
        let lines: Vec<&RawValue> = serde_json::from_str(source).unwrap_or(vec![cell.source]);
        let mut own = Fragment::default();
        for string in
            lines.iter().filter_map(|line| line.get().strip_prefix('"')?.strip_suffix('"'))
        {
            push_string(&mut own, string, offset(string));
        }
        // Magic lines are IPython's, and a magic cell is in another language.
        if own.text().contains('$') && !own.text().starts_with("%%") {
            let is_magic = |at: usize| {
                own.text()[at..].starts_with(['%', '!'])
                    && (at == 0 || own.text()[..at].ends_with('\n'))
            };
            code.append(&own.rewritten(|at, _| {
                is_magic(at).then(|| own.text()[at..].find('\n').unwrap_or(own.text().len() - at))
            }));
            code.push_implied("\n", offset(source) + source.len());
        }
    }
    Some(code)
}

fn push_string(fragment: &mut Fragment, string: &str, start: usize) {
    let mut at = 0;
    while let Some(c) = string[at..].chars().next() {
        let length = match c {
            '\\' if string[at + 1..].starts_with('u') => 6,
            '\\' => 2,
            _ => c.len_utf8(),
        };
        let escaped =
            || serde_json::from_str(&format!("\"{}\"", string.get(at..at + length)?)).ok();
        let c = if c == '\\' { escaped().unwrap_or('\u{FFFD}') } else { c };
        fragment.push(c, start + at..start + at + length, Quoting::Json);
        at = string.ceil_char_boundary(at + length);
    }
}
