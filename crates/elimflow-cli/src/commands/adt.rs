//! `elimflow adt`.

use std::io;

use anyhow::Result;
use clap::Args;
use elimflow::decomp::{DecompositionTree, Interval, IrreducibleError};
use elimflow::graph::{Edge, EdgeId, Flowgraph, NodeList};
use serde::Serialize;

use crate::contexts::with_cfg;
use crate::print::{Json, Text, array, counted, sorted};
use crate::request::{Medium, Request};
use crate::task::Task;

pub(super) const EXAMPLES: &str = "\
Each interval is one block, or two intervals joined. F holds the edges from the first to the header
of the second, and B those from the second back to the header of the first. An irreducible graph
has no tree, and gets an edge that shows why.

Examples:
  elimflow adt sort.ll
  elimflow adt sort.ll -f sort -o adt.svg";

#[derive(Args)]
pub(crate) struct Adt {}

impl Task for Adt {
    fn can_fold_blocks(&self) -> bool {
        false
    }

    fn answer(&self, request: Request<'_, '_>) -> Result<()> {
        let graph = request.graph();
        let tree = with_cfg(graph, |cfg| Ok(DecompositionTree::from_cfg(cfg)))?;
        match (request.medium(), tree) {
            (Medium::Text(text), Ok(tree)) => Ok(write_text(text, graph, &tree)?),
            (Medium::Json(json), Ok(tree)) => Ok(write_json(json, graph, &tree)?),
            (Medium::Picture(canvas), Ok(tree)) => canvas.draw(|it| it.decomposition_tree(&tree)),
            (Medium::Text(text), Err(error)) => Ok(write_witness(text, &error)?),
            (Medium::Json(json), Err(error)) => {
                let edge = graph.edge_id(error.edge()).map(EdgeId::index);
                Ok(json.field("reducible", false)?.field("edge", edge)?.close()?)
            }
            (Medium::Picture(canvas), Err(error)) => canvas.draw(|it| it.irreducibility(&error)),
        }
    }
}

#[derive(Serialize)]
struct IntervalRecord {
    header: usize,
    parts: Option<[usize; 2]>,
    forward: Vec<usize>,
    back: Vec<usize>,
}

fn write_json(json: Json<'_, '_>, graph: &Flowgraph, tree: &DecompositionTree) -> io::Result<()> {
    let ids = |edges: &[Edge]| {
        sorted(edges.iter().filter_map(|&it| graph.edge_id(it)).map(EdgeId::index))
    };
    let record = |interval: Interval<'_>| IntervalRecord {
        header: interval.header().index(),
        parts: interval.parts().map(|parts| parts.map(|part| part.id().index())),
        forward: ids(interval.forward_edges()),
        back: ids(interval.back_edges()),
    };
    json.field("reducible", true)?.field("intervals", array(tree.intervals().map(record)))?.close()
}

fn write_text(
    mut text: Text<'_, '_>,
    graph: &Flowgraph,
    tree: &DecompositionTree,
) -> io::Result<()> {
    text.heading("decomposition tree")?;
    let mut pending = vec![(0, tree.root())];
    while let Some((level, interval)) = pending.pop() {
        text.branch(level)?;
        text.block(interval.header())?;
        if let Some([left, right]) = interval.parts() {
            write!(text, " ({})", counted(interval.nodes().len(), "block"))?;
            pending.extend([(level + 1, right), (level + 1, left)]);
        }
        for (name, edges) in [("  F: ", interval.forward_edges()), ("  B: ", interval.back_edges())]
        {
            if !edges.is_empty() {
                text.aside(name)?;
                text.list(edges.iter().copied(), Text::edge)?;
            }
        }
        text.end_line()?;
    }
    text.unreachable(graph.nodes().filter(|&node| tree.leaf(node).is_none()))
}

fn write_witness(mut text: Text<'_, '_>, error: &IrreducibleError) -> io::Result<()> {
    text.heading("irreducible, so it has no decomposition tree")?;
    text.plain("  ")?;
    text.edge(error.edge())?;
    text.plain(" closes a cycle, but its target does not dominate its source\n")
}
