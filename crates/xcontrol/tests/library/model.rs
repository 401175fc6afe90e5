//! The document model and the schema.

use serde_json::json;
use xcontrol::{
    Checker, Document, InstructionKind, LineKind, Node, OptionKind, OptionSpec, Position, Schema,
    ValueType,
};

use crate::alarms;

fn range(line: usize, start: usize, end: usize) -> serde_json::Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn json_has_instructions_and_orphans() {
    let document = Document::parse("$wall\n  potential=logfermi\n$end\n$Spin 2\n😀 = 300 # K\n");
    let json = serde_json::to_value(&document).unwrap();
    let option = json!({
        "key": "potential", "operator": "=", "value": "logfermi", "line": 1,
        "keyRange": range(1, 2, 11), "operatorRange": range(1, 11, 12), "valueRange": range(1, 12, 20),
    });
    let wall = json!({
        "name": "$wall", "baseName": "wall", "kind": "group", "line": 0, "range": range(0, 0, 5),
        "argument": null, "options": [option], "bodyEndLine": 1,
    });
    assert_eq!(json["instructions"][0], wall);
    assert_eq!(json["instructions"][1]["kind"], "end");
    assert_eq!(
        [&json["instructions"][2]["baseName"], &json["instructions"][2]["argument"]],
        ["spin", "2"]
    );
    assert_eq!(json["orphanOptions"][0]["valueRange"], range(4, 5, 8));
    assert_eq!(json["tokens"][5], json!({ "kind": "blank", "line": 5, "text": "" }));
}

#[test]
fn lines_have_the_kind_of_their_shape() {
    use LineKind::{Blank, Comment, Instruction, Option, Other};
    let document =
        Document::parse(" \t\r\n # a=1\n $a=1\nforce constant: 1\n$ a=1\n= 1\na # b=1\n$");
    let kinds: Vec<_> = document.lines().map(|line| line.kind()).collect();
    assert_eq!(kinds, [Blank, Comment, Instruction, Option, Option, Other, Other, Other]);
}

#[test]
fn nodes_are_found_by_position() {
    let document = Document::parse("$opt\n  maxcycle=5 # few\n");
    let at = |line, character| document.node_at(Position { line, character });
    assert!(matches!(at(0, 2), Some(Node::Instruction(node)) if node.name() == "$opt"));
    assert!(matches!(at(1, 11), Some(Node::Option(node)) if node.value() == "5"));
    assert!(at(1, 16).is_none() && at(9, 0).is_none());
}

#[test]
fn a_bad_edit_changes_nothing() {
    let mut document = Document::parse("Å");
    assert!(document.edit(1..2, "x").is_err() && document.edit(0..9, "x").is_err());
    assert_eq!(document.text(), "Å");
}

#[test]
fn schema_serializes_by_lower_case_names() {
    let json = serde_json::to_value(Schema::default()).unwrap();
    assert_eq!(
        json["wall"]["options"]["potential"]["allowedValues"],
        json!(["polynomial", "logfermi"])
    );
    assert_eq!(json["constrain"]["options"]["distance"]["kind"], "list");
    assert_eq!([&json["cmd"]["kind"], &json["end"]["kind"]], ["logical", "end"]);
}

#[test]
fn a_schema_of_ones_own_replaces_the_table() {
    let mut schema = Schema::empty();
    schema.add_instruction("go", InstructionKind::Logical);
    schema.add_option(
        "mine",
        OptionSpec::new("mode", OptionKind::Single, ValueType::Enum).with_allowed_values(["a"]),
    );
    let document = Document::parse_with("$go\n$mine\n mode=b\n$opt\n$end\n", schema);
    assert_eq!(
        alarms(&Checker::new().check(&document)),
        [(3, "invalid-value"), (4, "unknown-instruction")]
    );
}

#[test]
#[ignore = "needs ../shared"]
fn schema_has_every_listed_option() {
    let table = std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../../shared/xtb/options.tsv"
    ))
    .unwrap();
    let schema = Schema::default();
    let rows = table.lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>());
    let missing: Vec<_> = rows
        .filter(|row| {
            schema
                .instruction(row[0])
                .and_then(|group| group.option(&row[1].replace("<int>", "1")))
                .is_none()
        })
        .map(|row| row[..2].join(" "))
        .collect();
    assert_eq!(missing, [""; 0]);
}
