//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode,
};
use serde_json::Value;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// Escapes what some editors leave raw in the URI of a document, as in a folder `[Fe(CO)5]`.
/// Returns the client's own spelling, if that is another.
pub fn mend(params: &mut Value) -> Option<String> {
    const FORBIDDEN: &AsciiSet = &CONTROLS
        .add(b' ')
        .add(b'"')
        .add(b'<')
        .add(b'>')
        .add(b'[')
        .add(b']')
        .add(b'\\')
        .add(b'^')
        .add(b'`')
        .add(b'{')
        .add(b'|')
        .add(b'}');
    let Value::String(uri) = params.pointer_mut("/textDocument/uri")? else { return None };
    let own = std::mem::replace(uri, utf8_percent_encode(uri, FORBIDDEN).to_string());
    Some(own).filter(|own| own != uri)
}

/// `None` for a document that is no file.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    let is_file = uri.scheme().is_some_and(|scheme| scheme.as_str().eq_ignore_ascii_case("file"));
    let path = percent_decode_str(uri.path().as_str()).decode_utf8().ok()?;
    let host = uri.authority().map_or("", |authority| authority.as_str());
    (is_file && !path.is_empty()).then(|| match host {
        "" | "localhost" if cfg!(windows) => path.trim_start_matches('/').into(),
        "" | "localhost" => (*path).into(),
        _ => format!("//{host}{path}").into(),
    })
}

pub fn from_path(path: &Path) -> Option<Uri> {
    let path = std::path::absolute(path).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    let root = if path.starts_with("//") { "" } else { "/" };
    format!("file://{root}{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
        .parse()
        .ok()
}

#[cfg(all(test, unix))]
mod tests {
    #[test]
    fn the_host_of_a_share_is_kept() {
        let uri = "file://server/share/a%20b".parse().unwrap();
        let path = super::to_path(&uri).unwrap();
        assert_eq!(
            (path.to_str(), super::from_path(&path)),
            (Some("//server/share/a b"), Some(uri))
        );
    }
}
