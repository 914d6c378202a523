//! `elimflow paths`.

use std::{fmt, io};

use anyhow::Result;
use clap::Args;
use elimflow::expr::{Expr, ExprId};
use elimflow::graph::{Edge, EdgeId, Flowgraph, NodeId, NodeList};
use elimflow::paths::PathExpressions;
use elimflow::picture::printable;
use serde::{Serialize, Serializer};

use super::solver::Solver;
use crate::args::{Format, WrongCall};
use crate::naming::Naming;
use crate::print::{Json, Text, array, counted};
use crate::request::{Medium, Request};
use crate::task::Task;

pub(super) const EXAMPLES: &str = "\
In text, · is `then`, ∪ is `or`, * is `any number of times`, ε is the empty path,
and $1, $2 and so on name shared parts.

Examples:
  elimflow paths sort.ll -f sort
  elimflow paths cfg.dot --solver dj-delayed --format json";

#[derive(Args)]
pub(crate) struct Paths {
    /// The method; all give the same paths
    #[arg(long, default_value = "auto", value_parser = Solver::elimination_parser())]
    solver: Solver,

    /// The most steps of elimination on one function [default: grows with the function]
    #[arg(long, value_name = "STEPS")]
    budget: Option<u64>,
}

impl Task for Paths {
    fn check(&self, format: Format) -> Result<(), WrongCall> {
        match format {
            Format::Text | Format::Json => Ok(()),
            Format::Dot | Format::Svg => {
                Err(WrongCall("`paths` has no picture; it takes --format text or json".to_owned()))
            }
        }
    }

    fn answer(&self, request: Request<'_, '_>) -> Result<()> {
        let (naming, graph) = (request.naming, request.graph());
        let options = self.solver.path_options(self.budget).expect("the parser has checked it");
        // From a `Cfg` the alternatives of a join would be printed in another order.
        let expressions = PathExpressions::new(graph, graph.entry(), &options)?;
        match request.medium() {
            Medium::Text(text) => Ok(write_text(text, naming, &expressions)?),
            Medium::Json(json) => Ok(write_json(json, graph, &expressions)?),
            Medium::Picture(_) => unreachable!("`check` refuses pictures"),
        }
    }
}

fn write_text(
    mut text: Text<'_, '_>,
    naming: &Naming<'_>,
    expressions: &PathExpressions,
) -> io::Result<()> {
    let (graph, dag, paths) = (naming.function().graph(), expressions.dag(), expressions.paths());
    text.heading(format_args!(
        "path expressions, {}",
        counted(dag.counts().operators(), "operator")
    ))?;
    let mut ends =
        Vec::from_iter(graph.edges().as_slice().iter().map(|it| [it.source(), it.target()]));
    ends.sort_unstable();
    let is_parallel =
        |pair| ends.get(ends.partition_point(|&other| other < pair) + 1) == Some(&pair);
    // Source lines on each edge would drown the expressions, so only `P(…)` has them.
    let function = naming.function();
    let block =
        |node: NodeId| fmt::from_fn(move |f| f.write_str(&printable(&function.label(node))));
    let leaf = |&edge: &Edge| {
        let slot =
            is_parallel([edge.source(), edge.target()]).then(|| format!(" #{}", edge.slot()));
        let slot = slot.unwrap_or_default();
        fmt::from_fn(move |f| {
            write!(f, "[{}→{}{slot}]", block(edge.source()), block(edge.target()))
        })
    };
    let roots =
        paths.iter().map(|(node, &root)| (format!("P({})", printable(&naming.block(node))), root));
    write!(text, "{}", dag.display(roots, leaf))?;
    text.unreachable(graph.nodes().filter(|&node| paths.get(node).is_none()))
}

fn write_json(
    json: Json<'_, '_>,
    graph: &Flowgraph,
    expressions: &PathExpressions,
) -> io::Result<()> {
    let records = expressions.dag().iter().map(|(_, expr)| Record { expr, graph });
    let root = |node| expressions.paths().get(node).copied().map(ExprId::index);
    json.field("exprs", array(records))?.each_node("paths", root)?.close()
}

struct Record<'a> {
    expr: &'a Expr<Edge>,
    graph: &'a Flowgraph,
}

impl Serialize for Record<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self.expr {
            Expr::Zero => ["zero"].serialize(serializer),
            Expr::One => ["one"].serialize(serializer),
            Expr::Leaf(edge) => {
                ("edge", self.graph.edge_id(edge).map(EdgeId::index)).serialize(serializer)
            }
            Expr::Seq(first, second) => {
                ("seq", first.index(), second.index()).serialize(serializer)
            }
            Expr::Alt(left, right) => ("alt", left.index(), right.index()).serialize(serializer),
            Expr::Star(body) => ("star", body.index()).serialize(serializer),
        }
    }
}
