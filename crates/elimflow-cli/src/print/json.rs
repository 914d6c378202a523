//! One JSON object a line, written as it is produced.

use std::cell::Cell;
use std::io::{self, Write};

use elimflow::formats::llvm::Moment;
use elimflow::graph::{Id, NodeId, NodeList};
use serde::{Serialize, Serializer};

use super::Out;
use crate::naming::Naming;

/// Writes the line of one function. Its `name` comes before the first field.
pub(crate) struct Json<'a, 'b> {
    out: &'a mut Out<'b>,
    naming: &'a Naming<'a>,
    is_open: bool,
}

impl<'a, 'b> Json<'a, 'b> {
    pub(crate) fn new(out: &'a mut Out<'b>, naming: &'a Naming<'a>) -> Self {
        Self { out, naming, is_open: false }
    }

    /// The function itself, as the whole line. It gets no further keys, which a reader would refuse.
    pub(crate) fn flowgraph(self) -> io::Result<()> {
        self.naming.function().write_json(self.out)
    }

    pub(crate) fn field(mut self, key: &str, value: impl Serialize) -> io::Result<Self> {
        if !std::mem::replace(&mut self.is_open, true) {
            self.out.write_all(br#"{"name":"#)?;
            serde_json::to_writer(&mut *self.out, &self.naming.function().name())?;
        }
        [r#",""#, key, r#"":"#].iter().try_for_each(|part| self.out.write_all(part.as_bytes()))?;
        serde_json::to_writer(&mut *self.out, &value)?;
        Ok(self)
    }

    /// An array with a value for each node.
    pub(crate) fn each_node<V: Serialize>(
        self,
        key: &str,
        value: impl FnMut(NodeId) -> V,
    ) -> io::Result<Self> {
        let nodes = self.naming.function().graph().nodes();
        self.field(key, array(nodes.map(value)))
    }

    /// Ends the line, after the keys that any command has for a pass log or debug information.
    pub(crate) fn close(mut self) -> io::Result<()> {
        let naming = self.naming;
        if let Some(pass) = naming.pass() {
            let moment = match pass.moment() {
                Moment::Start => "start",
                Moment::Before => "before",
                Moment::After => "after",
                _ => "other",
            };
            self = self.field("pass", pass.name())?.field("moment", moment)?;
            self = self.field("dump", pass.dump())?;
        }
        if let Some(info) = naming.debug_info() {
            self = self
                .field("source_file", info.file())?
                .each_node("source_lines", |node| info.lines(node).map(|it| it.into_inner()))?
                .field("source_names", object(naming.named_values()))?;
        }
        self.out.write_all(b"}\n")
    }
}

/// A part of some JSON, with DEL and the C1 control characters escaped. JSON allows them in a
/// string, but a terminal may obey them.
pub(crate) fn with_controls_escaped(json: &[u8]) -> Vec<u8> {
    if json.iter().fold(0, |most, &byte| byte.max(most)) <= b'~' {
        return json.to_vec();
    }
    let mut escaped = Vec::with_capacity(json.len());
    for chunk in json.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character > '~' && character.is_control() {
                escaped.extend(format!("\\u{:04x}", u32::from(character)).bytes());
            } else {
                escaped.extend(character.encode_utf8(&mut [0; 4]).bytes());
            }
        }
        escaped.extend(chunk.invalid());
    }
    escaped
}

/// An array that is never held in memory. It can be written once.
pub(crate) fn array(items: impl IntoIterator<Item: Serialize>) -> impl Serialize {
    Array(Cell::new(Some(items)))
}

/// An array of the ids' indexes.
pub(crate) fn indexes(ids: impl IntoIterator<Item: Id>) -> impl Serialize {
    array(ids.into_iter().map(Id::index))
}

/// An object whose keys keep their order. It can be written once.
pub(crate) fn object<K: Serialize, V: Serialize>(
    members: impl IntoIterator<Item = (K, V)>,
) -> impl Serialize {
    Object(Cell::new(Some(members)))
}

struct Object<I>(Cell<Option<I>>);

impl<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>> Serialize for Object<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.take().expect("an object is written once"))
    }
}

struct Array<I>(Cell<Option<I>>);

impl<I: IntoIterator<Item: Serialize>> Serialize for Array<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.take().expect("an array is written once"))
    }
}
