//! Functions with as many variables as blocks and few phis. A method that takes their product, or
//! that recurses, does not finish.

use elimflow_ssa::*;
use elimflow_testkit::{on_small_stack, shapes};

const SIZE: usize = 40_000;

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

    fn phi_count(&self) -> usize {
        let graph = shapes::graph(self.blocks.len(), self.edges.iter().copied());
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
        let ssa = on_small_stack(|| Ssa::new(&graph, graph.entry(), &accesses).unwrap());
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
