//! The functions in a drawing.

use elimflow_graph::{FlowgraphBuilder, NodeId, NodeMap};

use super::drawing::{Drawing, Edge, Node};
use super::entry::{self, Entry};
use super::lexer::{Kind, Lexer};
use super::names::{self, Block};
use super::parser;
use crate::error::Fault;
use crate::{Function, Labels, ReadOptions, Warning};

/// A function, with what else its drawing says.
#[derive(Clone)]
pub(crate) struct DotFunction {
    pub(crate) function: Function,
    /// The id of each node, which may differ from its label.
    pub(crate) ids: Labels,
    pub(crate) warning: Option<Warning>,
}

/// Reads every graph in `file`. Unlike the other formats, DOT cannot be cut up without parsing it.
pub(crate) fn read(file: &str, options: &ReadOptions) -> Result<Vec<DotFunction>, Fault> {
    let (mut lexer, mut functions) = (Lexer::new(file), Vec::new());
    while lexer.next != Kind::End {
        let drawing = parser::parse(&mut lexer, options)?;
        if drawing.nodes.is_empty() {
            return Err(Fault::new(drawing.offset, "the digraph has no nodes, and so no entry"));
        }
        for part in parts(&drawing).into_iter().filter(|part| !part.nodes.is_empty()) {
            functions.push(part.function(options).map_err(|why| Fault::new(drawing.offset, why))?);
        }
        lexer.accept(";");
    }
    if functions.is_empty() {
        return Err(lexer.unexpected("`digraph`"));
    }
    Ok(functions)
}

/// The nodes and edges of one function.
struct Part<'d> {
    name: Option<String>,
    nodes: Vec<&'d Node<'d>>,
    builder: FlowgraphBuilder,
}

fn parts<'d>(drawing: &'d Drawing<'d>) -> Vec<Part<'d>> {
    let is_split = has_function_in_each_cluster(drawing);
    let part = |name| Part { name, nodes: Vec::new(), builder: FlowgraphBuilder::new() };
    let mut parts = if is_split {
        drawing.clusters.iter().map(names::cluster_name).map(part).collect()
    } else {
        vec![part(names::graph_name(&drawing.title))]
    };
    let places = NodeMap::from_iter(drawing.nodes.as_slice().iter().map(|node| {
        let index = node.cluster.filter(|_| is_split).unwrap_or_default();
        parts[index].nodes.push(node);
        (index, parts[index].builder.add_node())
    }));
    for (source, target) in drawing.edges.iter().flat_map(Edge::arrows) {
        parts[places[source].0].builder.add_edge(places[source].1, places[target].1);
    }
    parts
}

/// Whether the clusters hold all nodes and no arrow joins them. A single cluster is just a frame,
/// unless a compiler drew it.
fn has_function_in_each_cluster(drawing: &Drawing<'_>) -> bool {
    let nodes = &drawing.nodes;
    let mut arrows = drawing.edges.iter().flat_map(Edge::arrows);
    (drawing.clusters.len() > 1
        || matches!(Block::of(&nodes[NodeId::new(0)].id), Some(Block::Gcc(_) | Block::Rustc(_))))
        && !drawing.has_shared_nodes
        && nodes.as_slice().iter().all(|node| node.cluster.is_some())
        && arrows.all(|(source, target)| nodes[source].cluster == nodes[target].cluster)
}

impl Part<'_> {
    fn function(self, options: &ReadOptions) -> Result<DotFunction, String> {
        let graph = self.builder.build(NodeId::new(0)).map_err(|error| error.to_string())?;
        let mut function = Function {
            name: self.name,
            labels: names::node_labels(&self.nodes),
            ..Function::new(graph)
        };
        let ids = self.nodes.iter().map(|node| &node.id).collect();
        let (entry, warning) = match entry::find(&function, &ids) {
            Entry::Guessed(entry) if options.entry.is_none() => {
                (entry, Some(Warning::GuessedEntry { label: function.label(entry).into() }))
            }
            Entry::Guessed(entry) | Entry::Evident(entry) => (entry, None),
        };
        function.set_entry(entry);
        Ok(DotFunction { function, ids, warning })
    }
}
