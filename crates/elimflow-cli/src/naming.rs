//! What text and pictures call the blocks and the values of one function.

use std::borrow::Cow;

use elimflow::formats::Function;
use elimflow::graph::NodeId;

/// The names that people read. JSON keeps the labels of the input.
pub(crate) struct Naming<'a> {
    function: &'a Function,
}

impl<'a> Naming<'a> {
    pub(crate) fn new(function: &'a Function) -> Self {
        Self { function }
    }

    pub(crate) fn function(&self) -> &'a Function {
        self.function
    }

    pub(crate) fn block(&self, node: NodeId) -> Cow<'a, str> {
        self.function.label(node)
    }

    /// The name of the variable or value that LLVM IR spells `label`.
    pub(crate) fn value<'s>(&'s self, label: &'s str) -> &'s str {
        label
    }
}
