//! A random IR, and each analysis of it as a plain problem over single statements.

use elimflow_dataflow::classic::{Block, Definition, Location, Statements};
use elimflow_graph::{Direction, Flowgraph, Graph, NodeId, NodeList, NodeMap, Predecessors};
use elimflow_testkit::genkill::{Facts, PlainProblem};
use elimflow_testkit::{Rng, shapes};

/// An expression is its two operands.
pub(crate) type Expression = [char; 2];

#[derive(Clone, Debug, Default)]
pub(crate) struct Statement {
    pub(crate) uses: Vec<char>,
    pub(crate) phi_uses: Vec<(NodeId, char)>,
    pub(crate) computes: Vec<Expression>,
    pub(crate) defines: Vec<char>,
    pub(crate) may_define: Vec<char>,
}

impl Statement {
    pub(crate) fn writes(&self, variable: char) -> bool {
        self.defines.contains(&variable) || self.may_define.contains(&variable)
    }
}

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) graph: Flowgraph,
    pub(crate) blocks: NodeMap<Vec<Statement>>,
}

impl Graph for Program {
    fn node_bound(&self) -> usize {
        self.graph.node_bound()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.graph.successors(node)
    }
}

impl NodeList for Program {
    /// Out of order, as the trait allows.
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.blocks.keys().rev()
    }
}

impl Statements for Program {
    type Variable = char;
    type Expression = Expression;

    fn describe(&self, node: NodeId, block: &mut Block<char, Expression>) {
        for own in self.blocks[node].iter().cloned() {
            // Writes come first, since the order of the calls must not matter.
            let statement = block.statement().may_define(own.may_define).defines(own.defines);
            statement.uses(own.uses).phi_uses(own.phi_uses);
            for expression in own.computes {
                statement.computes(expression, expression);
            }
        }
    }
}

/// The facts at each point of each block: before each statement, then at the bottom.
pub(crate) type Points = NodeMap<Option<Vec<Facts>>>;

impl Program {
    pub(crate) fn random(rng: &mut Rng, graph: Flowgraph) -> Self {
        let mut statement = |node| {
            let mut some =
                |most| Vec::from_iter((0..rng.usize(..=most)).map(|_| rng.char('a'..='e')));
            let (uses, defines, may_define) = (some(2), some(2), some(1));
            let computes = some(3).as_chunks().0.to_vec();
            let phi_uses = graph.predecessors(node).zip(some(2)).collect();
            Statement { uses, phi_uses, computes, defines, may_define }
        };
        let mut block = |node: NodeId| {
            (0..(node.index() + graph.edge_count()) % 4).map(|_| statement(node)).collect()
        };
        Self { blocks: graph.nodes().map(&mut block).collect(), graph }
    }

    /// Long blocks, in which `x` has so many definitions and expressions that kill sets are pruned.
    pub(crate) fn crowded(rng: &mut Rng, graph: Flowgraph) -> Self {
        let mut statement = |may_store: bool| {
            let computes = Vec::from_iter((0..2).map(|_| ['x', rng.char('\u{100}'..'\u{200}')]));
            let (defines, may_define) = if may_store && rng.u8(..4) == 0 {
                (vec!['x'], vec![])
            } else {
                (vec![], vec!['x'])
            };
            let may_define = if rng.bool() { may_define } else { vec![] };
            Statement { computes, defines, may_define, ..Statement::default() }
        };
        let mut block = |node: NodeId| {
            (0..[20, 30, 1, 0][node.index() % 4]).map(|_| statement(node.index() % 5 < 4)).collect()
        };
        Self { blocks: graph.nodes().map(&mut block).collect(), graph }
    }

    pub(crate) fn statements(&self) -> impl Iterator<Item = (Location, &Statement)> {
        self.blocks.iter().flat_map(|(node, block)| {
            block.iter().enumerate().map(move |(index, own)| (Location::new(node, index), own))
        })
    }

    pub(crate) fn statement(&self, location: Location) -> &Statement {
        &self.blocks[location.node()][location.index()]
    }

    pub(crate) fn live(&self, facts: &[char]) -> Points {
        let effect =
            |_, own: &Statement, fact: &char| (own.uses.contains(fact), own.defines.contains(fact));
        let is_read = |node, &fact: &char| {
            self.statements().any(|(_, own)| own.phi_uses.contains(&(node, fact)))
        };
        self.solve(Direction::Backward, true, facts, effect, is_read)
    }

    pub(crate) fn reaching(&self, facts: &[Definition<char>]) -> Points {
        let effect = |location, own: &Statement, fact: &Definition<char>| {
            (fact.location() == location, own.defines.contains(fact.variable()))
        };
        self.solve(Direction::Forward, true, facts, effect, |_, _| false)
    }

    pub(crate) fn expressions(&self, direction: Direction, facts: &[Expression]) -> Points {
        let effect = |_, own: &Statement, fact: &Expression| {
            let is_spoilt = fact.iter().any(|&operand| own.writes(operand));
            let counts = direction == Direction::Backward || !is_spoilt;
            (own.computes.contains(fact) && counts, is_spoilt)
        };
        self.solve(direction, false, facts, effect, |_, _| false)
    }

    /// `effect` tells whether a statement generates a fact and whether it kills it, and `at_end`
    /// whether a node after the block's last statement generates it.
    fn solve<F>(
        &self,
        direction: Direction,
        is_union: bool,
        facts: &[F],
        effect: impl Fn(Location, &Statement, &F) -> (bool, bool),
        at_end: impl Fn(NodeId, &F) -> bool,
    ) -> Points {
        let select =
            |test: &dyn Fn(&F) -> bool| (0..facts.len()).filter(|&at| test(&facts[at])).collect();
        // Node 0 only leads to the entry's first node.
        let mut generated = NodeMap::filled(1, Facts::new());
        let (mut killed, mut spans, mut edges) = (generated.clone(), NodeMap::new(), Vec::new());
        for (node, block) in self.blocks.iter() {
            spans.push(generated.len()..=generated.len() + block.len());
            for (index, own) in block.iter().enumerate() {
                edges.push((generated.len(), generated.len() + 1));
                generated.push(select(&|fact| effect(Location::new(node, index), own, fact).0));
                killed.push(select(&|fact| effect(Location::new(node, index), own, fact).1));
            }
            generated.push(select(&|fact| at_end(node, fact)));
            killed.push(Facts::new());
        }
        edges.push((0, *spans[self.graph.entry()].start()));
        let between = self.graph.edges().as_slice().iter();
        edges.extend(
            between.map(|edge| (*spans[edge.source()].end(), *spans[edge.target()].start())),
        );

        let graph = shapes::graph(generated.len(), edges);
        let (fact_count, boundary) = (facts.len(), Facts::new());
        let answer = PlainProblem { direction, is_union, fact_count, boundary, generated, killed }
            .solve(&graph);
        let top = |at| Some(answer[NodeId::new(at)].clone()?.0);
        spans.as_slice().iter().map(|span| span.clone().map(top).collect()).collect()
    }
}
