//! Functions with as many variables as blocks and few phis. A method that takes their product, or
//! that recurses, does not finish.

use elimflow_ssa::*;
use elimflow_testkit::{on_small_stack, shapes};

use crate::builder::Counter;

const SIZE: usize = 30_000;

/// A function as its edges, and each block's accesses: a variable, and whether it is defined.
#[derive(Default)]
struct Function {
    edges: Vec<(usize, usize)>,
    blocks: Vec<Vec<(usize, bool)>>,
}

impl Function {
    /// An entry that defines the first `count` variables.
    fn defining(count: usize) -> Self {
        Self { edges: Vec::new(), blocks: vec![(0..count).map(|x| (x, true)).collect()] }
    }

    fn last(&self) -> usize {
        self.blocks.len() - 1
    }

    fn block(&mut self, sources: &[usize], accesses: &[(usize, bool)]) -> usize {
        self.edges.extend(sources.iter().map(|&source| (source, self.blocks.len())));
        self.blocks.push(accesses.to_vec());
        self.last()
    }

    fn then(&mut self, accesses: &[(usize, bool)]) -> usize {
        self.block(&[self.last()], accesses)
    }

    /// Appends an `if` that defines `x` in one arm or both, and whose join uses it.
    fn choice(&mut self, x: usize, is_defined_in_both: bool) -> usize {
        let test = self.last();
        let arm = self.block(&[test], &[(x, true)]);
        let other = if is_defined_in_both { self.block(&[test], &[(x, true)]) } else { test };
        self.block(&[arm, other], &[(x, false)])
    }

    /// The number of phis, on which both methods must agree.
    fn phi_count(&self) -> usize {
        let graph = shapes::graph(self.blocks.len(), self.edges.iter().copied());
        let [at_once, on_the_fly] =
            on_small_stack(|| [self.at_once(&graph), self.on_the_fly(&graph)]);
        assert_eq!(at_once, on_the_fly);
        at_once
    }

    fn on_the_fly(&self, graph: &Flowgraph) -> usize {
        let (mut builder, mut counter) = (Builder::new(graph.entry()), Counter::default());
        let mut missing = vec![0; self.blocks.len()];
        self.edges.iter().for_each(|&(_, target)| missing[target] += 1);
        (1..self.blocks.len()).for_each(|node| builder.add_block(NodeId::new(node)));
        for (node, steps) in (0..).map(NodeId::new).zip(&self.blocks) {
            for &(x, is_definition) in steps {
                match is_definition {
                    true => builder.define(node, VariableId::new(x), counter.value()),
                    false => _ = builder.read(node, VariableId::new(x), &mut counter),
                }
            }
            for target in graph.successors(node) {
                builder.add_edge(node, target);
                missing[target.index()] -= 1;
                if missing[target.index()] == 0 {
                    builder.seal(target, &mut counter);
                }
            }
        }
        builder.finish(&mut counter);
        counter.phis
    }

    fn at_once(&self, graph: &Flowgraph) -> usize {
        let mut accesses = Accesses::new();
        for (node, steps) in self.blocks.iter().enumerate() {
            let mut block = accesses.block(NodeId::new(node));
            for &(x, is_definition) in steps {
                match is_definition {
                    true => _ = block.defines(VariableId::new(x)),
                    false => _ = block.uses(VariableId::new(x)),
                }
            }
        }
        let ssa = Ssa::new(graph, graph.entry(), &accesses).unwrap();
        ssa.blocks().map(|node| ssa.phis(node).len()).sum()
    }
}

#[test]
fn variables_set_at_the_entry_and_in_one_arm_each() {
    let mut function = Function::defining(SIZE);
    let joins = Vec::from_iter((0..SIZE).map(|x| function.choice(x, false)));
    assert_eq!(function.phi_count(), SIZE);
    // A common exit is in the frontier of every variable, and has an edge from every join.
    function.block(&joins, &[]);
    assert_eq!(function.phi_count(), SIZE);
}

#[test]
fn one_variable_set_in_every_arm() {
    let mut function = Function::defining(1);
    (0..SIZE).for_each(|_| _ = function.choice(0, false));
    assert_eq!(function.phi_count(), SIZE);
}

#[test]
fn one_variable_read_only_after_every_arm_has_set_it() {
    let mut function = Function::defining(1);
    for _ in 0..SIZE {
        let (test, arm) = (function.last(), function.then(&[(0, true)]));
        function.block(&[test, arm], &[]);
    }
    function.then(&[(0, false)]);
    assert_eq!(function.phi_count(), SIZE);
}

#[test]
fn a_chain_of_reads_beside_definitions_that_never_reach_it() {
    let mut function = Function::defining(1);
    for _ in 0..SIZE {
        let test = function.last();
        function.then(&[(0, true)]);
        function.block(&[test], &[(0, false)]);
    }
    assert_eq!(function.phi_count(), 0);
}

#[test]
fn variables_from_the_entry_read_in_one_loop_of_a_row_each() {
    let mut function = Function::defining(SIZE);
    for x in 0..SIZE {
        let (header, body) = (function.then(&[]), function.then(&[(x, false)]));
        function.edges.push((body, header));
        function.block(&[header], &[]);
    }
    assert_eq!(function.phi_count(), 0);
}

#[test]
fn nested_loops_with_a_counter_and_a_temporary_each() {
    let mut function = Function::defining(0);
    let headers = Vec::from_iter((0..SIZE).map(|counter| {
        function.then(&[(counter, true)]);
        let header = function.then(&[]);
        function.choice(SIZE + counter, true);
        header
    }));
    for (counter, &header) in headers.iter().enumerate().rev() {
        let latch = function.then(&[(counter, false), (counter, true)]);
        function.edges.push((latch, header));
    }
    assert_eq!(function.phi_count(), 2 * SIZE);
}

#[test]
fn nested_ifs_with_a_variable_from_the_entry_each() {
    let mut function = Function::defining(SIZE);
    let tests = Vec::from_iter((0..SIZE).map(|x| function.choice(x, false)));
    for &test in tests.iter().rev() {
        function.block(&[function.last(), test], &[]);
    }
    assert_eq!(function.phi_count(), SIZE);
}

#[test]
fn one_variable_through_every_family_of_graphs() {
    for (name, shape) in shapes::FAMILIES {
        let (graph, x, mut accesses) = (shape(SIZE), VariableId::new(0), Accesses::new());
        for node in (0..graph.node_bound()).map(NodeId::new) {
            accesses.block(node).may_define(x);
        }
        let ssa = on_small_stack(|| Ssa::new(&graph, graph.entry(), &accesses).unwrap());
        let fits = |node| ssa.phis(node).len() == usize::from(ssa.incoming(node).len() > 1);
        assert!(ssa.blocks().all(fits), "{name}");
    }
}
