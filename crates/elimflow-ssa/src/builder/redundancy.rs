//! Removes the redundant phis, and hands the others to the user's IR.
//!
//! A set of phis is redundant if its operands are its own members and one other value. The paper
//! finds such sets by taking strongly connected components again and again, which is quadratic on
//! nested loops. The same sets come from one dominator tree. Take the graph in which a root leads to
//! each value that is no phi, and each operand leads to its phi. If a value dominates a phi there,
//! then whatever flows into the phi has come through that value. So each phi is replaced by its
//! highest dominator below the root, and stays if that is the phi itself.
//!
//! In an irreducible loop with `a = φ(v, b)` and `b = φ(v, a)`, neither phi is trivial, but `v`
//! dominates both.

use alloc::vec::Vec;
use core::hash::Hash;

use elimflow_dominance::DominatorWorkspace;
use elimflow_graph::{FnGraph, IdLists, IdMap, NodeId, NodeMap};
use hashbrown::HashMap;

use super::PhiEditor;
use super::order::Blocks;
use super::phis::{Held, PhiId, Phis};
use super::search::Search;

const ROOT: NodeId = NodeId::new(0);

#[derive(Clone, Debug)]
pub(super) struct Redundancy<V> {
    /// What each node but the root stands for.
    nodes: Vec<Held<V>>,
    phi_nodes: IdMap<PhiId, Option<NodeId>>,
    /// A definition that copies a variable can name one of our phis by its value in the user's IR.
    value_nodes: HashMap<V, NodeId>,
    /// From each operand to its phi, and from the root to each other value.
    edges: Vec<(NodeId, NodeId)>,
    /// The node of each of [`Phis::operands`].
    operand_nodes: Vec<NodeId>,
    successors: IdLists<NodeId, NodeId>,
    dominators: DominatorWorkspace,
    /// Each node's highest dominator below the root, or `None` if no value flows into it.
    leaders: NodeMap<Option<NodeId>>,
    operands: Vec<(NodeId, V)>,
}

impl<V> Default for Redundancy<V> {
    fn default() -> Self {
        let (nodes, phi_nodes, value_nodes, edges, operand_nodes) = Default::default();
        let (successors, dominators, leaders, operands) = Default::default();
        Self {
            nodes,
            phi_nodes,
            value_nodes,
            edges,
            operand_nodes,
            successors,
            dominators,
            leaders,
            operands,
        }
    }
}

impl<V: Copy + Eq + Hash> Redundancy<V> {
    pub(super) fn finish<E: PhiEditor<Value = V>>(
        &mut self,
        phis: &mut Phis<V>,
        search: &mut Search<V>,
        blocks: &Blocks,
        editor: &mut E,
    ) {
        if phis.emitted.is_empty() {
            return;
        }
        self.link(phis);
        self.find_leaders();

        let Self { nodes, phi_nodes, operand_nodes, leaders, operands, .. } = self;
        let is_kept = |phi: PhiId| phi_nodes[phi].is_some_and(|node| leaders[node] == Some(node));
        for phi in phis.all.keys().filter(|&phi| is_kept(phi)) {
            phis.emit(phi, blocks, editor);
        }
        // Phis that nothing flows into lie in unreachable code, and become undefined.
        let mut value = |node: NodeId, variable, editor: &mut E| match leaders[node] {
            None => search.undefined(variable, editor),
            Some(leader) => match nodes[leader.index() - 1] {
                Held::Value(value) => value,
                Held::Phi(phi) => {
                    phis.all[phi].emitted.expect("a phi that is kept has been emitted")
                }
            },
        };
        let emitted = phis
            .emitted
            .iter()
            .filter_map(|&id| Some((id, phi_nodes[id]?, &phis.all[id], phis.all[id].emitted?)));
        for (_, node, phi, emitted) in emitted.clone().rev().filter(|&(id, ..)| !is_kept(id)) {
            let replacement = value(node, phi.variable, editor);
            editor.replace_phi(blocks.node(phi.block), emitted, replacement);
        }
        for (id, _, phi, emitted) in emitted.filter(|&(id, ..)| is_kept(id)) {
            let sources = operand_nodes[phis.operand_range(id)].iter().rev();
            let values = sources.map(|&node| value(node, phi.variable, editor));
            operands.clear();
            operands.extend(blocks.predecessors(phi.block).zip(values));
            operands.reverse();
            editor.set_operands(blocks.node(phi.block), emitted, operands);
        }
    }

    /// Builds the graph of the phis that the user's IR has, and of all that flows into them.
    fn link(&mut self, phis: &mut Phis<V>) {
        self.nodes.clear();
        self.phi_nodes.refill(phis.all.len(), None);
        self.value_nodes.clear();
        self.edges.clear();
        self.operand_nodes.resize(phis.operands.len(), ROOT);
        for &phi in &phis.emitted {
            let node = self.node(Held::Phi(phi));
            self.value_nodes.extend(phis.all[phi].emitted.map(|value| (value, node)));
        }
        let mut done = 0;
        while let Some(&held) = self.nodes.get(done) {
            done += 1;
            let node = NodeId::new(done);
            match held {
                Held::Value(_) => self.edges.push((ROOT, node)),
                Held::Phi(phi) if phis.all[phi].replacement.is_some() => {
                    let source = self.node(phis.resolve(held));
                    self.edges.push((source, node));
                }
                Held::Phi(phi) => {
                    for index in phis.operand_range(phi) {
                        let source = self.node(phis.resolve(phis.operands[index]));
                        self.operand_nodes[index] = source;
                        self.edges.push((source, node));
                    }
                }
            }
        }
    }

    #[inline]
    fn node(&mut self, held: Held<V>) -> NodeId {
        let add = || {
            self.nodes.push(held);
            NodeId::new(self.nodes.len())
        };
        match held {
            Held::Value(value) => *self.value_nodes.entry(value).or_insert_with(add),
            Held::Phi(phi) => *self.phi_nodes[phi].get_or_insert_with(add),
        }
    }

    fn find_leaders(&mut self) {
        let node_count = self.nodes.len() + 1;
        self.successors.regroup(node_count, self.edges.iter().copied());
        let graph = FnGraph::new(node_count, |node| self.successors.get(node).iter().copied());
        let tree = self.dominators.compute(&graph, ROOT);
        self.leaders.refill(node_count, None);
        for leader in tree.children(ROOT) {
            tree.subtree(leader).iter().for_each(|&node| self.leaders[node] = Some(leader));
        }
    }
}
