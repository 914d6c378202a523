//! Each form's size and build time for a variable.

use std::hint::black_box;

use anyhow::Result;
use elimflow::graph::{Direction, Reversed};
use elimflow::sparse::{Form, PreparedGraph, Role, SparseGraph, SparseGraphWorkspace};

use super::sample::{SEED, Sampled, Variable, sample, variable_count};
use crate::corpus::Corpus;
use crate::report::{Report, Table, duration};
use crate::timing::{Side, race};

const NODES_FOR_EACH_PROGRAM: usize = 400_000;

/// Each form with its name. `None` is the partially equivalent graph.
const KINDS: [(&str, Option<Form>); 5] = [
    ("quick propagation", Some(Form::QuickPropagation)),
    ("sparse evaluation", Some(Form::SparseEvaluation)),
    ("compact", Some(Form::Compact)),
    ("minimal", Some(Form::Minimal)),
    ("partial", None),
];

/// A function's graph in the direction of its problem.
struct Flow<'a> {
    function: Sampled<'a>,
    reversed: Option<Reversed>,
}

impl<'a> Flow<'a> {
    fn new(function: Sampled<'a>) -> Self {
        let is_backward = function.direction == Direction::Backward;
        Self { reversed: is_backward.then(|| Reversed::new(function.graph)), function }
    }

    fn prepare<'w>(&self, workspace: &'w mut SparseGraphWorkspace) -> PreparedGraph<'w> {
        match &self.reversed {
            Some(reversed) => workspace.prepare(reversed, reversed.virtual_exit()),
            None => workspace.prepare(self.function.graph, self.function.graph.entry()),
        }
    }
}

/// For the partial graph, every node that acts on the fact is constant, and the values are wanted
/// where it is killed: for liveness, whether a store is dead.
fn build<'p>(
    prepared: &'p mut PreparedGraph<'_>,
    form: Option<Form>,
    variable: &Variable,
) -> &'p SparseGraph {
    let Some(form) = form else {
        let constant = variable.modifying().map(|node| (node, Role::Constant));
        let required = variable.killing.iter().map(|&node| (node, Role::Required));
        return prepared.compute_partial(constant.chain(required));
    };
    prepared.compute(form, variable.modifying())
}

/// Totals over variables: of the flowgraph, then of each kind.
#[derive(Clone, Copy, Default)]
struct Sizes {
    variables: usize,
    nodes: [usize; KINDS.len() + 1],
    edges: [usize; KINDS.len() + 1],
}

impl Sizes {
    fn add(&mut self, flows: &[Flow<'_>]) {
        let mut workspace = SparseGraphWorkspace::new();
        for flow in flows {
            let mut prepared = flow.prepare(&mut workspace);
            for variable in &flow.function.variables {
                self.variables += 1;
                self.nodes[0] += flow.function.graph.node_count();
                self.edges[0] += flow.function.graph.edge_count();
                for (column, (_, form)) in (1..).zip(KINDS) {
                    let sparse = build(&mut prepared, form, variable);
                    self.nodes[column] += sparse.node_count();
                    self.edges[column] += sparse.edge_count();
                }
            }
        }
    }

    fn merge(&mut self, other: &Self) {
        self.variables += other.variables;
        for column in 0..self.nodes.len() {
            self.nodes[column] += other.nodes[column];
            self.edges[column] += other.edges[column];
        }
    }

    fn mean(&self, total: usize) -> String {
        format!("{:.1}", total as f64 / self.variables.max(1) as f64)
    }

    fn line(&self, name: &str, out_of: usize) -> impl Iterator<Item = String> {
        let counts = [name.to_owned(), out_of.to_string(), self.variables.to_string()];
        counts.into_iter().chain(self.nodes.map(|total| self.mean(total)))
    }
}

pub(super) fn studies(corpus: &Corpus, report: &mut Report) -> Result<()> {
    let title = format!(
        "Sparse graphs: mean nodes for a variable (a uniform sample of each program's facts, seed {SEED})"
    );
    let columns = ["program", "variables", "sampled", "flowgraph"].into_iter();
    let mut table = Table::new(&title, &Vec::from_iter(columns.chain(KINDS.map(|kind| kind.0))));
    let (mut all_flows, mut all_sizes) = (Vec::new(), Sizes::default());
    for program in &corpus.programs {
        let flows =
            Vec::from_iter(sample(program, NODES_FOR_EACH_PROGRAM).into_iter().map(Flow::new));
        let mut sizes = Sizes::default();
        sizes.add(&flows);
        table.push(sizes.line(&program.name, variable_count(program)));
        all_sizes.merge(&sizes);
        all_flows.extend(flows);
    }
    table.push(all_sizes.line("all", corpus.programs.iter().map(variable_count).sum()));
    report.tables.push(table);
    if !all_flows.is_empty() {
        report.tables.push(costs(&all_flows, &all_sizes));
    }
    Ok(())
}

fn costs(flows: &[Flow<'_>], sizes: &Sizes) -> Table {
    let columns = [
        "form",
        "nodes",
        "edges",
        "build for a variable",
        "for a flowgraph node",
        "first build of a function, for a node",
    ];
    let mut table = Table::new("Sparse graphs: mean size and build time over the sample", &columns);
    let size = |column: usize| [sizes.mean(sizes.nodes[column]), sizes.mean(sizes.edges[column])];
    table
        .push(["flowgraph".to_owned()].into_iter().chain(size(0)).chain([""; 3].map(String::from)));
    let function_nodes: usize = flows.iter().map(|flow| flow.function.graph.node_count()).sum();
    let nanoseconds = |seconds: f64, nodes: usize| format!("{:.1}ns", seconds * 1e9 / nodes as f64);
    for (column, (name, form)) in (1..).zip(KINDS) {
        let [first, further] = build_times(flows, form);
        let times = [
            duration(further / sizes.variables as f64),
            nanoseconds(further, sizes.nodes[0]),
            nanoseconds(first, function_nodes),
        ];
        table.push([name.to_owned()].into_iter().chain(size(column)).chain(times));
    }
    table
}

/// The seconds to read each function and build one graph, and the further seconds to build a graph
/// for each of its variables.
fn build_times(flows: &[Flow<'_>], form: Option<Form>) -> [f64; 2] {
    let side = |limit: usize| {
        let mut workspace = SparseGraphWorkspace::new();
        move |piece: usize| {
            let (mut prepared, variables) =
                (flows[piece].prepare(&mut workspace), &flows[piece].function.variables);
            for variable in variables.first().into_iter().chain(variables).take(limit) {
                black_box(build(&mut prepared, form, variable));
            }
        }
    };
    let mut sides: [Side<'_>; 2] = [&mut side(1), &mut side(usize::MAX)];
    let times = race(flows.len(), &mut sides);
    let [first, all] = [0, 1].map(|side| times[side].iter().sum::<f64>());
    [first, (all - first).max(0.0)]
}
