//! `elimflow sparse`.

use std::io;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use elimflow::formats::{Format, Labels};
use elimflow::graph::{Direction, Flowgraph, Graph, IdLists, NodeId, NodeList};
use elimflow::llvm::Code;
use elimflow::sparse::{Form, SparseGraph, SparseGraphWorkspace};

use crate::contexts::with_cfg;
use crate::names;
use crate::naming::Naming;
use crate::print::{Json, Text, array, counted};
use crate::request::{Medium, Request};
use crate::task::Task;
use crate::untracked;

pub(super) const EXAMPLES: &str = "\
Without --modifying or --variable, the blocks that matter are the `modifying` nodes of JSON, or
those that generate or kill in its forward `problem`, or those of LLVM IR that store to a variable.

Examples:
  elimflow sparse sort.ll -f sort --variable i
  elimflow sparse cfg.dot --modifying b3,b7 --form seg -o seg.svg";

#[derive(Args)]
pub(crate) struct Sparse {
    /// The kind of graph; all give the same answers
    #[arg(long, default_value = "compact")]
    form: FormName,

    /// The blocks whose transfer function is not the identity, by label or number
    #[arg(long, value_name = "BLOCK", value_delimiter = ',')]
    modifying: Vec<String>,

    /// Take the blocks that store to this variable of LLVM IR, by its source name or label
    #[arg(long, value_name = "NAME", conflicts_with = "modifying")]
    variable: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormName {
    /// The compact evaluation graph
    Compact,
    /// The sparse evaluation graph, from iterated frontiers
    Seg,
    /// The quick propagation graph, from single-entry single-exit regions
    Qpg,
    /// The graph with the fewest nodes
    Minimal,
}

impl Task for Sparse {
    fn can_fold_blocks(&self) -> bool {
        false
    }

    fn reads_instructions(&self, input: Format) -> bool {
        if self.modifying.is_empty() {
            return self.variable.is_some() || input == Format::Llvm;
        }
        input == Format::Llvm && self.modifying.iter().any(|block| block.starts_with("line:"))
    }

    fn answer(&self, request: Request<'_, '_>) -> Result<()> {
        let (form, title) = match self.form {
            FormName::Compact => (Form::Compact, "compact evaluation graph"),
            FormName::Seg => (Form::SparseEvaluation, "sparse evaluation graph"),
            FormName::Qpg => (Form::QuickPropagation, "quick propagation graph"),
            FormName::Minimal => (Form::Minimal, "minimal graph"),
        };
        let (graph, modifying) = (request.graph(), self.modifying(&request)?);
        with_cfg(graph, |cfg| {
            let mut workspace = SparseGraphWorkspace::new();
            let mut prepared = workspace.prepare_from_cfg(cfg);
            let sparse = prepared.compute(form, modifying);
            match request.medium() {
                Medium::Text(text) => Ok(write_text(text, title, graph, sparse)?),
                Medium::Json(json) => Ok(write_json(json, sparse)?),
                Medium::Picture(canvas) => canvas.draw(|it| it.sparse(sparse)),
            }
        })
    }
}

impl Sparse {
    fn modifying(&self, request: &Request<'_, '_>) -> Result<Vec<NodeId>> {
        let function = request.function;
        if !self.modifying.is_empty() {
            return self.modifying.iter().map(|block| request.block(block)).collect();
        }
        if request.body.is_some() {
            return self.storing_blocks(request);
        }
        if let Some(nodes) = function.modifying() {
            return Ok(nodes.to_vec());
        }
        let Some(problem) = function.problem().filter(|it| it.direction() == Direction::Forward)
        else {
            bail!(
                "the input has no `modifying` list and no forward `problem`; name the blocks with --modifying"
            );
        };
        let modifies =
            |&node: &NodeId| problem.generated(node).len() + problem.killed(node).len() > 0;
        Ok(function.graph().nodes().filter(modifies).collect())
    }

    fn storing_blocks(&self, request: &Request<'_, '_>) -> Result<Vec<NodeId>> {
        let reaching = Code::new(request.body()).reaching_definitions(&Default::default())?;
        let mut stores = reaching.facts().as_slice().to_vec();
        if let Some(wanted) = &self.variable {
            let variables = Vec::from_iter(stores.iter().map(|store| *store.variable()));
            let chosen = variables_called(request.naming, wanted, &variables)
                .map_err(|message| untracked::or_not_here(request, wanted, message))?;
            stores.retain(|store| chosen.contains(store.variable()));
        }
        Ok(stores.iter().map(|store| store.location().node()).collect())
    }
}

/// The one of `variables` with this label in either spelling, or else all with this source name.
fn variables_called<'a>(
    naming: &Naming<'a>,
    wanted: &str,
    variables: &[&'a str],
) -> Result<Vec<&'a str>, String> {
    let labels =
        |spelling| Labels::from_iter(variables.iter().map(|it| naming.value_in(spelling, it)));
    let mut spellings = naming.spellings_for(wanted).iter();
    if let Some(index) = spellings.find_map(|&spelling| names::position(wanted, &labels(spelling)))
    {
        return Ok(vec![variables[index]]);
    }
    let mut namesakes = naming.values_called(wanted);
    namesakes.retain(|label| variables.contains(label));
    if namesakes.is_empty() {
        namesakes.push(variables[names::find("stored variable", wanted, &labels(naming.shown()))?]);
    }
    Ok(namesakes)
}

fn write_json(json: Json<'_, '_>, sparse: &SparseGraph) -> io::Result<()> {
    let edges = sparse.nodes().flat_map(|node| sparse.out_edges(node));
    let modifiers = sparse.nodes().map(|node| sparse.modifier(node).map(NodeId::index));
    json.field("nodes", sparse.node_count())?
        .field("entry", sparse.entry().index())?
        .field("edges", array(edges.map(|edge| [edge.source().index(), edge.target().index()])))?
        .each_node("map", |node| sparse.sparse_node(node).map(NodeId::index))?
        .field("modifiers", array(modifiers))?
        .close()
}

fn write_text(
    mut text: Text<'_, '_>,
    title: &str,
    graph: &Flowgraph,
    sparse: &SparseGraph,
) -> io::Result<()> {
    let (nodes, edges) =
        (counted(sparse.node_count(), "node"), counted(sparse.edge_count(), "edge"));
    text.heading(format_args!(
        "{title}, {nodes} and {edges} for {}",
        counted(graph.node_count(), "block")
    ))?;
    let homes = graph.nodes().filter_map(|node| Some((sparse.sparse_node(node)?, node)));
    let members = IdLists::grouped(sparse.node_count(), Vec::from_iter(homes).into_iter());
    for (node, blocks) in members.iter() {
        write!(text, "{:>6} → ", format!("s{node}"))?;
        text.list(sparse.successors(node), |text, target| write!(text, "s{target}"))?;
        text.end_line()?;
        if let Some(modifier) = sparse.modifier(node) {
            text.detail(1, "modifier  ", |text| text.block(modifier))?;
        }
        text.detail(1, "blocks    ", |text| text.blocks(blocks.iter().copied()))?;
    }
    text.unreachable(graph.nodes().filter(|&node| sparse.sparse_node(node).is_none()))
}
