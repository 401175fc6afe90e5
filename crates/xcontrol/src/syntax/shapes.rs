//! Parses each shape of line once. Large inputs are generated, and their lines differ only in digits,
//! which are all alike to the grammar.

use std::{cell::RefCell, collections::HashMap};

use super::LineSyntax;

/// When the shapes take this many bytes, they are forgotten.
const ROOM: usize = 16 << 20;

#[derive(Default)]
struct Shapes {
    known: HashMap<Box<[u8]>, LineSyntax>,
    bytes: usize,
}

thread_local! {
    static SHAPES: RefCell<Shapes> = RefCell::default();
}

impl Shapes {
    fn record(&mut self, shape: &[u8]) -> LineSyntax {
        if let Some(&record) = self.known.get(shape) {
            return record;
        }
        if self.bytes > ROOM {
            *self = Self::default();
        }
        let record = LineSyntax::of(&super::parse(shape));
        self.bytes += shape.len() + size_of::<(Box<[u8]>, LineSyntax)>();
        self.known.insert(shape.into(), record);
        record
    }
}

pub(crate) fn write_shape(line: &str, shape: &mut Vec<u8>) {
    shape.clear();
    shape.extend(line.bytes().map(|byte| if byte.is_ascii_digit() { b'0' } else { byte }));
}

/// One for each line of `text`, which starts at byte `start`.
pub(super) fn records(text: &str, mut start: usize) -> Vec<LineSyntax> {
    let last = (text.is_empty() || text.ends_with('\n')).then_some("");
    let mut shape = Vec::new();
    SHAPES.with_borrow_mut(|shapes| {
        let record = |line: &str| {
            write_shape(line, &mut shape);
            let mut record = shapes.record(&shape);
            record.start = start as u32;
            start += line.len();
            record
        };
        text.split_inclusive('\n').chain(last).map(record).collect()
    })
}
