//! The fields of the list that is being typed.

use crate::checker::Checker;
use crate::manual;
use crate::model::Document;
use crate::syntax::Span;

/// The form of a value with named fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// As in `dihedral: i, j, k, l, angle`. It is ASCII.
    pub label: String,
    /// The bytes of each field's name in the label.
    pub fields: Vec<Span>,
    /// The field that the cursor is in, unless there are too many.
    pub active: Option<usize>,
    /// What the option means, with its unit.
    pub description: String,
}

impl Checker {
    /// The form of the value at `offset`, if it has named fields.
    pub fn signature(&self, document: &Document, offset: usize) -> Option<Signature> {
        self.at(document, offset, |cursor| {
            let value = cursor.in_value()?;
            let option = value.option;
            let label = manual::usage(option);
            let mut searched = option.key().len();
            let mut locate = |name: &str| {
                let start = searched + label[searched..].find(name)?;
                searched = start + name.len();
                Some(start..searched)
            };
            let fields: Vec<_> =
                option.shape.fields().iter().filter_map(|field| locate(field.name)).collect();
            let unit = option.unit().map_or(String::new(), |unit| format!(", in {unit}"));
            let description = format!("{}{unit}", option.description());
            let active = value.field().map(|(index, _)| index);
            (!fields.is_empty()).then_some(Signature { label, fields, active, description })
        })
    }
}
