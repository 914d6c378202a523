//! The functions in a drawing.

use elimflow_graph::{FlowgraphBuilder, NodeId, NodeMap};

use super::drawing::{Drawing, Node};
use super::lexer::{Kind, Lexer};
use super::names::{self, Block};
use super::{entry, parser};
use crate::error::Fault;
use crate::{Function, Labels, Limit, ReadOptions, Warning};

/// A function, with what else its drawing says.
#[derive(Clone)]
pub(crate) struct DotFunction {
    pub(crate) name: Option<String>,
    pub(crate) function: Result<Function, Fault>,
    /// The id of each node, which may differ from its label.
    pub(crate) ids: Labels,
    pub(crate) warnings: Vec<Warning>,
}

/// Reads every graph in `file`. Unlike the other formats, DOT cannot be cut up without parsing it.
pub(crate) fn read(file: &str, options: &ReadOptions) -> Result<Vec<DotFunction>, Fault> {
    let (mut lexer, mut functions) = (Lexer::new(file), Vec::new());
    while lexer.next != Kind::End {
        let drawing = parser::parse(&mut lexer, options)?;
        // The parser has counted edges, but one with two arrowheads is two arrows.
        options.check(Limit::Edges, drawing.arrows().count() as u64, drawing.offset)?;
        functions.extend(parts(&drawing).into_iter().map(|part| part.function(&drawing, options)));
        lexer.accept(";");
    }
    match &*functions {
        [] => Err(lexer.unexpected("`digraph`")),
        [DotFunction { function: Err(fault), .. }] => Err(fault.clone()),
        _ => Ok(functions),
    }
}

/// The nodes and edges of one function.
struct Part<'d> {
    name: Option<String>,
    nodes: Vec<&'d Node<'d>>,
    builder: FlowgraphBuilder,
    warnings: Vec<Warning>,
}

fn parts<'d>(drawing: &'d Drawing<'d>) -> Vec<Part<'d>> {
    let part =
        |name| Part { name, nodes: Vec::new(), builder: FlowgraphBuilder::new(), warnings: vec![] };
    let owners = function_of_each_cluster(drawing);
    let mut parts = if owners.is_some() {
        drawing.clusters.iter().map(|cluster| part(names::cluster_name(&cluster.title))).collect()
    } else {
        vec![part(names::graph_name(&drawing.title))]
    };
    // The part that each node goes to, and its id there.
    let places = NodeMap::from_iter(drawing.nodes.as_slice().iter().map(|node| {
        let index = owners.as_ref().zip(node.cluster).map_or(0, |(owners, at)| owners[at]);
        parts[index].nodes.push(node);
        (index, parts[index].builder.add_node())
    }));
    for [source, target] in drawing.arrows() {
        parts[places[source].0].builder.add_edge(places[source].1, places[target].1);
    }
    if let Some(node) = drawing.relabelled {
        let id = drawing.nodes[node].id.to_string();
        parts[places[node].0].warnings.push(Warning::SharedId { id });
    }
    if owners.is_some() {
        parts.retain(|part| !part.nodes.is_empty());
    }
    parts
}

/// For each cluster, the cluster that stands for its function. `None` if the drawing is one
/// function, in which clusters are only frames.
///
/// Clusters are functions if they hold all nodes, and neither a node nor an arrow joins two of
/// them. A cluster that is opened again counts as a new function if that rule allows it.
fn function_of_each_cluster(drawing: &Drawing<'_>) -> Option<Vec<usize>> {
    let Drawing { nodes, clusters, overlaps, .. } = drawing;
    let homes: NodeMap<usize> =
        nodes.as_slice().iter().map(|node| node.cluster).collect::<Option<_>>()?;
    let is_by_compiler = Block::is_drawn_in_clusters(&nodes.as_slice().first()?.id);
    let joined = drawing.arrows().map(|ends| ends.map(|end| homes[end]));
    let joined = joined.chain(overlaps.iter().copied());

    let apart = Vec::from_iter(0..clusters.len());
    let by_name = Vec::from_iter(clusters.iter().map(|cluster| cluster.original));
    [apart, by_name].into_iter().find(|owners| {
        let are_several = owners.iter().any(|&owner| owner != 0);
        (are_several || is_by_compiler)
            && joined.clone().all(|[one, other]| owners[one] == owners[other])
    })
}

impl Part<'_> {
    fn function(self, drawing: &Drawing<'_>, options: &ReadOptions) -> DotFunction {
        let Self { name, nodes, builder, mut warnings } = self;
        let graph = if nodes.is_empty() {
            Err("the digraph has no nodes, and so no entry".to_owned())
        } else {
            builder.build(NodeId::new(0)).map_err(|error| error.to_string())
        };
        let function = graph.map_err(|why| Fault::new(drawing.offset, why)).map(|graph| {
            let labels = names::node_labels(&nodes, &drawing.title.id);
            let mut function = Function { labels, ..Function::new(graph) };
            if options.entry.is_none() {
                let (entry, warning) = entry::find(&function, &nodes, &drawing.title.id);
                function.set_entry(entry);
                warnings.extend(warning);
            }
            function
        });
        DotFunction { name, function, ids: nodes.iter().map(|node| &node.id).collect(), warnings }
    }
}
