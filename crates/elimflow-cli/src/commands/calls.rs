//! `elimflow calls`.

mod graph;
mod picture;
mod wording;

use std::io;

use anyhow::Result;
use clap::Args;
use elimflow::formats::llvm::Callee;
use elimflow::formats::{Definition, Function};

use crate::names::demangled;
use crate::naming::Naming;
use crate::print::{Json, Text, array, counted, indexes};
use crate::request::{FileRequest, Medium};
use crate::task::FileTask;
use graph::{CallGraph, Procedure};

pub(super) const EXAMPLES: &str = "\
The depth of a function is the most frames that its calls can stack up, its own included. A call
through a pointer, or to a function that the file does not define, cannot be followed, so the depth
of each function that reaches one is only a lower bound.
--function keeps a function and all that it can reach.

Examples:
  elimflow calls sort.ll                        each function's depth and callees
  elimflow calls sort.ll -f main -o calls.svg   the call graph from main";

#[derive(Args)]
pub(crate) struct Calls {}

impl FileTask for Calls {
    type Summary = Vec<Callee>;

    fn summarise(&self, definition: Definition<'_>) -> Result<Vec<Callee>> {
        Ok(definition.calls()?)
    }

    fn answer(&self, request: FileRequest<'_, '_, Vec<Callee>>) -> Result<()> {
        let FileRequest { name, definitions, members, output } = request;
        let calls = CallGraph::new(definitions, members)?;
        // With functions in the place of blocks, the call graph prints like any flowgraph.
        let labels = calls.functions.as_slice().iter().map(|it| demangled(it.name)).collect();
        let as_flowgraph = Function::new(calls.graph.clone()).with_name(&name).with_labels(labels);
        match output.medium(&Naming::new(&as_flowgraph, None), name.clone(), None) {
            Medium::Text(text) => Ok(write_text(text, &calls)?),
            Medium::Json(json) => Ok(write_json(json, &calls)?),
            Medium::Picture(canvas) => canvas.show(&picture::draw(&name, &calls)),
        }
    }
}

fn write_json(json: Json<'_, '_>, calls: &CallGraph<'_>) -> io::Result<()> {
    let functions = &calls.functions;
    let edges = calls.graph.edges().as_slice().iter();
    let those = |is_member: fn(&Procedure<'_>) -> bool| {
        indexes(functions.keys().filter(move |&node| is_member(&functions[node])))
    };
    json.each_node("functions", |node| functions[node].name)?
        .field("calls", array(edges.map(|edge| [edge.source().index(), edge.target().index()])))?
        .field("recursive", array(calls.recursive_sets().into_iter().map(indexes)))?
        .each_node("depth", |node| functions[node].depth)?
        .field("unfollowed", those(|it| it.has_unfollowed_calls()))?
        .field("lower_bounds", those(|it| it.is_lower_bound))?
        .each_node("external", |node| &functions[node].external)?
        .each_node("indirect", |node| functions[node].indirect)?
        .close()
}

fn write_text(mut text: Text<'_, '_>, calls: &CallGraph<'_>) -> io::Result<()> {
    let cycles = calls.recursive_sets();
    text.heading(format_args!(
        "call graph, {}, {}, {}",
        counted(calls.graph.node_count(), "function"),
        counted(calls.graph.edge_count(), "call"),
        counted(cycles.len(), "recursive set"),
    ))?;
    for (node, function) in calls.functions.iter() {
        text.row(Some(node))?;
        writeln!(text, "{}", wording::depth(calls, node))?;
        let callees = calls.callees(node);
        if !callees.is_empty() {
            text.row(None)?;
            text.aside("calls         ")?;
            text.blocks(callees.into_iter().map(|(callee, _)| callee))?;
            text.end_line()?;
        }
        if function.has_unfollowed_calls() {
            text.row(None)?;
            text.aside("not followed  ")?;
            text.list(wording::unfollowed(function), |text, call| text.name(&call))?;
            text.end_line()?;
        }
    }
    for cycle in cycles {
        text.aside("  recursive: ")?;
        text.blocks(cycle)?;
        text.end_line()?;
    }
    Ok(())
}
