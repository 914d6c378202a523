//! A flowgraph with its names and annotations, as every reader produces it.

use std::borrow::Cow;
use std::io;

use elimflow_graph::{EdgeMap, Flowgraph, FlowgraphBuilder, NodeId};

use crate::{Labels, Problem, json};

/// A flowgraph with what its file says about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub(crate) name: Option<String>,
    pub(crate) graph: Flowgraph,
    pub(crate) labels: Labels,
    pub(crate) probabilities: Option<EdgeMap<f64>>,
    pub(crate) modifying: Option<Vec<NodeId>>,
    pub(crate) problem: Option<Problem>,
}

impl Function {
    /// A function without a name, whose nodes are labelled by their indexes.
    pub fn new(graph: Flowgraph) -> Self {
        let labels = Labels::numbered(graph.node_count());
        Self { name: None, graph, labels, probabilities: None, modifying: None, problem: None }
    }

    /// Sets the name.
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Sets the labels of the nodes.
    ///
    /// # Panics
    ///
    /// Unless there is one label for each node.
    #[must_use]
    pub fn with_labels(mut self, labels: Labels) -> Self {
        assert_eq!(labels.len(), self.graph.node_count(), "there must be a label for each node");
        self.labels = labels;
        self
    }

    /// The name, which JSON and DOT need not give. A mangled name stays mangled.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The graph, with nodes and edges in the order of the input.
    pub fn graph(&self) -> &Flowgraph {
        &self.graph
    }

    /// The label of each node.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// The label of `node`, which is empty if there is no such node.
    pub fn label(&self, node: NodeId) -> Cow<'_, str> {
        self.labels.get(node.index()).unwrap_or_default()
    }

    /// The probability of each edge, from 0 to 1, if the input gives probabilities or weights.
    pub fn probabilities(&self) -> Option<&EdgeMap<f64>> {
        self.probabilities.as_ref()
    }

    /// The nodes whose transfer function is not the identity, ascending, if the input lists them.
    pub fn modifying(&self) -> Option<&[NodeId]> {
        self.modifying.as_deref()
    }

    /// The gen/kill problem, if the input states one.
    pub fn problem(&self) -> Option<&Problem> {
        self.problem.as_ref()
    }

    /// Writes the function as one line of flowgraph JSON, newline included, from which
    /// [`read`](crate::read) makes an equal function. It takes linear time and many small writes,
    /// so buffer `writer`.
    ///
    /// ```
    /// use elimflow_formats::Function;
    /// use elimflow_graph::Flowgraph;
    ///
    /// let mut line = Vec::new();
    /// Function::new(Flowgraph::from_edges(2, [(0, 1)])?).with_name("f").write_json(&mut line)?;
    /// assert_eq!(
    ///     String::from_utf8(line)?.trim_end(),
    ///     r#"{"name":"f","nodes":["0","1"],"entry":0,"edges":[[0,1]]}"#,
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `writer` fails.
    pub fn write_json(&self, writer: impl io::Write) -> io::Result<()> {
        json::write(self, writer)
    }

    /// Enters the graph at `entry`, which must be one of its nodes.
    pub(crate) fn set_entry(&mut self, entry: NodeId) {
        if entry != self.graph.entry() {
            let mut builder = FlowgraphBuilder::with_nodes(self.graph.node_count());
            for edge in self.graph.edges().as_slice() {
                builder.add_edge(edge.source(), edge.target());
            }
            self.graph = builder.build(entry).expect("the nodes are those of a graph");
        }
    }
}
