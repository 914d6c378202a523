//! One JSON object a line, written as it is produced.

use std::cell::Cell;
use std::io::{self, Write};

use elimflow::formats::Function;
use elimflow::graph::{Id, NodeId, NodeList};
use serde::{Serialize, Serializer};

use super::Out;

/// Writes the line of one function. Its `name` comes before the first field.
pub(crate) struct Json<'a, 'b> {
    out: &'a mut Out<'b>,
    function: &'a Function,
    is_open: bool,
}

impl<'a, 'b> Json<'a, 'b> {
    pub(crate) fn new(out: &'a mut Out<'b>, function: &'a Function) -> Self {
        Self { out, function, is_open: false }
    }

    /// The function itself, as the whole line.
    pub(crate) fn flowgraph(self) -> io::Result<()> {
        self.function.write_json(self.out)
    }

    pub(crate) fn field(mut self, key: &str, value: impl Serialize) -> io::Result<Self> {
        if !std::mem::replace(&mut self.is_open, true) {
            self.out.write_all(br#"{"name":"#)?;
            serde_json::to_writer(&mut *self.out, &self.function.name())?;
        }
        write!(self.out, r#","{key}":"#)?;
        serde_json::to_writer(&mut *self.out, &value)?;
        Ok(self)
    }

    /// An array with a value for each node.
    pub(crate) fn each_node<V: Serialize>(
        self,
        key: &str,
        value: impl FnMut(NodeId) -> V,
    ) -> io::Result<Self> {
        let nodes = self.function.graph().nodes();
        self.field(key, array(nodes.map(value)))
    }

    pub(crate) fn close(self) -> io::Result<()> {
        self.out.write_all(b"}\n")
    }
}

/// A part of some JSON, in which even the control characters that JSON allows in a string are
/// escaped, since a terminal may obey them.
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
