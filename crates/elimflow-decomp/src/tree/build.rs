//! Cutting the ordered dominator tree: Figure 4 of Scholz and Blieberger, "A new elimination-based
//! data flow analysis framework using annotated decomposition trees" (2007).
//!
//! Each interval is a header with the subtrees of its first few children in the dominator tree. Cutting
//! off the last of those subtrees leaves two intervals. If `a` has the children `b` and `c`, the first
//! cut gives `a b` and `c`, and the second `a` and `b`. The edges between the two parts are that child's
//! forward and back edges in the [`Decomposition`], whatever the order of the children. O(n + m).

use alloc::collections::VecDeque;
use alloc::vec;

use elimflow_graph::{IdLists, IdMap, NodeId, NodeMap};

use super::{DecompositionTree, IntervalId, Record};
use crate::Decomposition;

/// A node of the ordered dominator tree.
#[derive(Clone, Copy)]
struct Family {
    last_child: Option<NodeId>,
    earlier_sibling: Option<NodeId>,
    subtree_size: u32,
}

/// An interval that has no id yet.
struct Uncut {
    header: NodeId,
    last_child: Option<NodeId>,
    record: Record,
}

fn order_children(
    decomposition: &Decomposition,
    order: impl Iterator<Item = NodeId>,
) -> NodeMap<Family> {
    let alone = Family { last_child: None, earlier_sibling: None, subtree_size: 1 };
    let mut families = NodeMap::filled(decomposition.node_bound(), alone);
    let with_parent = |node| Some((node, decomposition.idom(node)?));
    for (node, parent) in order.filter_map(with_parent) {
        families[node].earlier_sibling = families[parent].last_child.replace(node);
    }
    for (node, parent) in decomposition.groups().flatten().copied().filter_map(with_parent) {
        families[parent].subtree_size += families[node].subtree_size;
    }
    families
}

impl DecompositionTree {
    /// `order` holds each reachable node once, and siblings in topological order.
    pub(super) fn build(
        decomposition: &Decomposition,
        entry: NodeId,
        order: impl Iterator<Item = NodeId>,
    ) -> Self {
        let families = order_children(decomposition, order);
        let Family { last_child, subtree_size: len, .. } = families[entry];
        let mut tree = Self {
            nodes: vec![entry; len as usize],
            records: IdMap::filled(2 * len as usize - 1, Record::default()),
            leaves: NodeMap::filled(decomposition.node_bound(), None),
            forward: IdLists::new(),
            back: IdLists::new(),
        };
        let record = Record { len, ..Record::default() };
        let mut queue = VecDeque::from([Uncut { header: entry, last_child, record }]);
        while let Some(Uncut { header, last_child, record }) = queue.pop_front() {
            let Some(child) = last_child else {
                tree.add_leaf(header, record);
                continue;
            };
            let parent = Some(tree.add_composition(decomposition, child, record));
            let Family { last_child, earlier_sibling, subtree_size: len } = families[child];
            let left = Record { len: record.len - len, parent, ..record };
            let right = Record { start: left.start + left.len, len, ..left };
            queue.push_back(Uncut { header, last_child: earlier_sibling, record: left });
            queue.push_back(Uncut { header: child, last_child, record: right });
        }

        let leaf = |node| tree.leaves[node].expect("a self-loop is reachable");
        let by_leaf = decomposition.self_loops().iter().map(|&edge| (leaf(edge.source()), edge));
        let self_loops = IdLists::grouped(tree.records.len(), by_leaf);
        for (_, edges) in self_loops.iter().skip(tree.back.len()) {
            tree.back.push(edges.iter().copied());
        }
        tree
    }

    fn add_leaf(&mut self, node: NodeId, record: Record) {
        let id = IntervalId::new(self.nodes.len() - 1 + record.start as usize);
        self.nodes[record.start as usize] = node;
        self.leaves[node] = Some(id);
        self.add(id, record);
    }

    fn add_composition(
        &mut self,
        decomposition: &Decomposition,
        child: NodeId,
        record: Record,
    ) -> IntervalId {
        let id = self.forward.push(decomposition.forward_edges(child).map(|forward| forward.edge));
        self.back.push(decomposition.back_edges(child));
        // The decomposition lists its edges newest first.
        self.forward.get_mut(id).reverse();
        self.back.get_mut(id).reverse();
        self.add(id, record);
        id
    }

    fn add(&mut self, id: IntervalId, record: Record) {
        self.records[id] = record;
        if let Some(parent) = record.parent {
            // The left part is added first and fills both places. The right part then takes the second.
            self.records[parent].parts.get_or_insert([id; 2])[1] = id;
        }
    }
}
