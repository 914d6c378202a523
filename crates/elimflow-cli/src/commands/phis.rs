//! `elimflow phis`.

use std::io;

use anyhow::Result;
use clap::Args;
use elimflow::formats::Format;
use elimflow::graph::{Flowgraph, IdLists, NodeId};
use elimflow::llvm::Code;

use crate::print::{Text, counted, indexes, object};
use crate::request::{Medium, Request};
use crate::task::Task;

pub(super) const EXAMPLES: &str = "\
A variable is an alloca of the entry block that is only loaded and stored.

Examples:
  elimflow phis sort.ll                       the phis at each block
  elimflow phis sort.ll -f sort -o phis.svg   the same on the flowgraph";

#[derive(Args)]
pub(crate) struct Phis {}

impl Task for Phis {
    fn reads_instructions(&self, _: Format) -> bool {
        true
    }

    fn answer(&self, request: Request<'_, '_>) -> Result<()> {
        let (graph, naming) = (request.graph(), request.naming);
        let phis = Code::new(request.body()).phis();
        match request.medium() {
            Medium::Text(text) => Ok(write_text(text, &by_block(graph, &phis))?),
            Medium::Json(json) => {
                let sets = phis.iter().map(|(name, nodes)| (name, indexes(nodes.iter().copied())));
                Ok(json.field("phis", object(sets))?.close()?)
            }
            Medium::Picture(canvas) => {
                let phis = by_block(graph, &phis);
                let lines = |node| {
                    phis.get(node).iter().map(|variable| format!("φ {}", naming.value(variable)))
                };
                canvas.draw(|it| it.annotated("The phis of pruned SSA.", lines))
            }
        }
    }
}

fn by_block<'a>(graph: &Flowgraph, phis: &[(&'a str, Vec<NodeId>)]) -> IdLists<NodeId, &'a str> {
    let pairs = phis.iter().flat_map(|(name, nodes)| nodes.iter().map(|&node| (node, *name)));
    IdLists::grouped(graph.node_count(), pairs)
}

fn write_text(mut text: Text<'_, '_>, phis: &IdLists<NodeId, &str>) -> io::Result<()> {
    text.heading(counted(phis.values().len(), "phi"))?;
    for (node, variables) in phis.iter().filter(|(_, variables)| !variables.is_empty()) {
        text.row(Some(node))?;
        text.list(variables, |text, variable| text.value(variable))?;
        text.end_line()?;
    }
    Ok(())
}
