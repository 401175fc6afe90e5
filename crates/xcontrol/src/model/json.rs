//! The model as JSON.

use serde::{Serialize, Serializer, ser::SerializeStruct};

use super::{Document, InstructionNode, Line, OptionNode};

/// Serializes the items of a fresh iterator, without collecting them first.
struct Each<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Each<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

impl Serialize for Document {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Document", 5)?;
        fields.serialize_field("instructions", &Each(|| self.instructions()))?;
        fields.serialize_field("orphanOptions", &Each(|| self.orphan_options()))?;
        fields.serialize_field("text", self.text())?;
        fields.serialize_field("lines", &Each(|| self.lines().map(Line::text)))?;
        fields.serialize_field("tokens", &Each(|| self.lines()))?;
        fields.end()
    }
}

impl Serialize for Line<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Line", 3)?;
        fields.serialize_field("kind", &self.kind())?;
        fields.serialize_field("line", &self.number())?;
        fields.serialize_field("text", self.text())?;
        fields.end()
    }
}

impl Serialize for InstructionNode<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Instruction", 8)?;
        fields.serialize_field("name", self.name())?;
        fields.serialize_field("baseName", &self.base_name())?;
        fields.serialize_field("kind", &self.kind())?;
        fields.serialize_field("line", &self.line())?;
        fields.serialize_field("range", &self.range())?;
        fields.serialize_field("argument", &self.argument())?;
        fields.serialize_field("options", &Each(|| self.options()))?;
        fields.serialize_field("bodyEndLine", &self.body_end_line())?;
        fields.end()
    }
}

impl Serialize for OptionNode<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Option", 7)?;
        fields.serialize_field("key", self.key())?;
        fields.serialize_field("operator", &self.operator())?;
        fields.serialize_field("value", self.value())?;
        fields.serialize_field("line", &self.line())?;
        fields.serialize_field("keyRange", &self.key_range())?;
        fields.serialize_field("operatorRange", &self.operator_range())?;
        fields.serialize_field("valueRange", &self.value_range())?;
        fields.end()
    }
}
