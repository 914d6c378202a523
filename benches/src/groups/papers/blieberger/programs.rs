//! Random goto-free programs, from a grammar with probabilities.
//!
//! Each statement is drawn by itself, and the derivation tree uniformly among those that hold these
//! statements: by the cycle lemma, exactly one rotation of a shuffled list of productions is a tree
//! in prefix order. Linear time.

use elimflow::graph::{Flowgraph, FlowgraphBuilder, NodeId};
use elimflow_testkit::Rng;

/// A production of `T`, a list of statements. `B` is a basic block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Production {
    /// `B`
    End,
    /// `B; T`
    Block,
    /// `if B then T end; T`
    If,
    /// `if B then T else T end; T`
    IfElse,
    /// `B; while B do T end; T`
    While,
    /// `B; repeat T until B; T`
    Repeat,
    /// `B; loop T; exit when B; T end; T`
    LoopWithExit,
    /// `B; repeat T until B`
    FinalRepeat,
}

use Production::{Block, End, FinalRepeat, If, IfElse, LoopWithExit, Repeat, While};

/// The productions other than `End`, with probabilities that sum to 1.
pub(super) type Grammar = &'static [(Production, f64)];

pub(super) const ALL_STATEMENTS: Grammar =
    &[(Block, 0.2), (If, 0.3), (IfElse, 0.2), (While, 0.2), (Repeat, 0.05), (LoopWithExit, 0.05)];

/// No production has two `T`s, so each loop holds the next.
pub(super) const NESTED_REPEATS: Grammar = &[(Block, 0.5), (FinalRepeat, 0.5)];

/// Loops may also follow each other.
pub(super) const SEQUENCED_REPEATS: Grammar = &[(Block, 0.5), (Repeat, 0.5)];

/// In a production's shape, its first node and the node that control goes to afterwards. Higher
/// numbers are new nodes.
const FIRST: usize = 0;
const NEXT: usize = 1;

type Pairs = &'static [(usize, usize)];

impl Production {
    /// Its edges, and the first and next node of each of its `T`s.
    fn shape(self) -> (Pairs, Pairs) {
        match self {
            End => (&[(FIRST, NEXT)], &[]),
            Block => (&[(FIRST, 2)], &[(2, NEXT)]),
            If => (&[(FIRST, 2), (FIRST, 3)], &[(2, 3), (3, NEXT)]),
            IfElse => (&[(FIRST, 2), (FIRST, 3)], &[(2, 4), (3, 4), (4, NEXT)]),
            While => (&[(FIRST, 2), (2, 3), (2, 4)], &[(3, 2), (4, NEXT)]),
            Repeat => (&[(FIRST, 2), (3, 2), (3, 4)], &[(2, 3), (4, NEXT)]),
            LoopWithExit => (&[(FIRST, 2), (3, 4), (3, 5)], &[(2, 3), (4, 2), (5, NEXT)]),
            FinalRepeat => (&[(FIRST, 2), (3, 2), (3, NEXT)], &[(2, 3)]),
        }
    }

    /// How many more `T`s are open after it than before.
    fn growth(self) -> isize {
        self.shape().1.len() as isize - 1
    }
}

/// The flowgraph of a random program with this many statements.
pub(super) fn generate(grammar: Grammar, statements: usize, rng: &mut Rng) -> Flowgraph {
    let mut builder = FlowgraphBuilder::new();
    let (entry, exit) = (builder.add_node(), builder.add_node());
    let mut open: Vec<(NodeId, NodeId)> = vec![(entry, exit)];
    for production in derivation(grammar, statements, rng) {
        let (first, next) = open.pop().expect("a derivation ends with its last open T");
        let (edges, parts) = production.shape();
        let highest = edges.iter().chain(parts).fold(NEXT, |most, &(a, b)| most.max(a).max(b));
        let new_nodes = (NEXT..highest).map(|_| builder.add_node());
        let nodes = Vec::from_iter([first, next].into_iter().chain(new_nodes));
        for &(source, target) in edges {
            builder.add_edge(nodes[source], nodes[target]);
        }
        open.extend(parts.iter().rev().map(|&(first, next)| (nodes[first], nodes[next])));
    }
    builder.build(entry).expect("the edges name nodes of the graph")
}

/// The productions of a derivation tree, in prefix order.
fn derivation(grammar: Grammar, statements: usize, rng: &mut Rng) -> Vec<Production> {
    let probabilities = grammar.iter().map(|&(_, probability)| probability);
    let drawn = (0..statements).map(|_| grammar[super::draw(probabilities.clone(), 1.0, rng)].0);
    let mut productions = Vec::from_iter(drawn);
    let growth: isize = productions.iter().map(|production| production.growth()).sum();
    productions.extend((0..=growth).map(|_| End));
    rng.shuffle(&mut productions);

    let balances = productions.iter().scan(0, |balance, production| {
        *balance += production.growth();
        Some(*balance)
    });
    let first_lowest = balances.zip(1..).min().map_or(0, |(_, length)| length);
    productions.rotate_left(first_lowest);
    productions
}

#[cfg(test)]
mod tests {
    use elimflow::graph::{Graph, NodeList};
    use elimflow_testkit::definitions::{is_reducible, reachable};

    use super::*;

    #[test]
    fn programs_are_reducible_and_connected_and_have_one_exit() {
        let mut rng = elimflow_testkit::rng();
        for grammar in [ALL_STATEMENTS, NESTED_REPEATS, SEQUENCED_REPEATS] {
            for statements in 0..25 {
                let graph = generate(grammar, statements, &mut rng);
                assert!(is_reducible(&graph, graph.entry()), "{graph:?}");
                assert_eq!(reachable(&graph, graph.entry()).len(), graph.node_count());
                let exits = graph.nodes().filter(|&node| graph.successors(node).count() == 0);
                assert_eq!(exits.count(), 1, "{graph:?}");
            }
        }
    }
}
