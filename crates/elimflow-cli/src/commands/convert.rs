//! `elimflow convert`.

use std::io;

use anyhow::Result;
use clap::Args;
use elimflow::graph::{Flowgraph, Graph, NodeList};

use crate::print::{Text, counted};
use crate::request::{Medium, Request};
use crate::task::Task;

pub(super) const EXAMPLES: &str = "\
Examples:
  elimflow convert sort.ll                       each block and its successors
  elimflow convert cfg.dot --format json         flowgraph JSON
  elimflow convert sort.ll -f sort -o sort.svg   a picture with the back edges in red";

#[derive(Args)]
pub(crate) struct Convert {}

impl Task for Convert {
    fn uses_weights(&self) -> bool {
        true
    }

    fn bytes_per_node(&self) -> u64 {
        16
    }

    fn answer(&self, request: Request<'_, '_>) -> Result<()> {
        let graph = request.graph();
        match request.medium() {
            Medium::Text(text) => Ok(write_text(text, graph)?),
            Medium::Json(json) => Ok(json.flowgraph()?),
            Medium::Picture(canvas) => canvas.draw(|illustrator| illustrator.flowgraph()),
        }
    }
}

fn write_text(mut text: Text<'_, '_>, graph: &Flowgraph) -> io::Result<()> {
    let (blocks, edges) =
        (counted(graph.node_count(), "block"), counted(graph.edge_count(), "edge"));
    text.heading(format_args!("{blocks}, {edges}"))?;
    for node in graph.nodes() {
        text.row(Some(node))?;
        text.plain("→ ")?;
        text.blocks(graph.successors(node))?;
        if node == graph.entry() {
            text.aside("  (entry)")?;
        }
        text.end_line()?;
    }
    Ok(())
}
