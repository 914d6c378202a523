//! Cycle equivalence: Johnson, Pearson and Pingali, "The program structure tree" (1994).
//!
//! Two edges of a strongly connected graph lie on the same cycles exactly if they do with the
//! directions ignored. So we search the undirected graph, in which every edge outside the depth-first
//! tree is a back edge. A *bracket* of a tree edge is a back edge from below it to above it, and two
//! tree edges are equivalent exactly if they have the same brackets.
//!
//! One pass from the leaves to the root keeps each tree edge's brackets in a list. Comparing lists
//! would be quadratic, but along a path the newest bracket and the length identify the set. Where the
//! lists of two children meet, that could fail. So we then add a *cap*, a made-up bracket that ends
//! where the shorter-reaching list does, and makes the newest bracket differ until then. O(n + m).
//!
//! Take the tree path 0–1–2–3 with the back edges `a` = 3–0 and `b` = 2–1. The edge 2–3 has the list
//! `[a]`, 1–2 has `[a, b]`, and 0–1 has `[a]` again. So 2–3, 0–1 and `a` are one class.

use elimflow_graph::{
    DepthFirst, DepthFirstWorkspace, EdgeId, EdgeMap, FnGraph, IdLists, IdMap, NodeId, NodeMap,
    define_id,
};

use super::brackets::{BracketList, Links};

define_id! {
    /// A class of edges that lie on the same cycles.
    pub(super) struct CycleClass;
}

/// The edges' classes. An edge without one is equivalent to no other.
#[derive(Clone, Debug, Default)]
pub(super) struct CycleClasses {
    pub(super) class_of: EdgeMap<Option<CycleClass>>,
    /// The number of edges in each class.
    pub(super) sizes: IdMap<CycleClass, u32>,
}

impl CycleClasses {
    fn assign(&mut self, edge: EdgeId, class: CycleClass) {
        if self.class_of[edge].replace(class).is_none() {
            self.sizes[class] += 1;
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct CycleEquivalence {
    /// Each node's neighbours, with the edges to them.
    incident: IdLists<NodeId, (NodeId, EdgeId)>,
    search: DepthFirstWorkspace,
    sweep: Sweep,
}

impl CycleEquivalence {
    /// Classifies the edges of a strongly connected graph.
    pub(super) fn compute(
        &mut self,
        node_count: usize,
        edges: &EdgeMap<(NodeId, NodeId)>,
    ) -> &mut CycleClasses {
        let Self { incident, search, sweep } = self;
        let both_ways = edges.iter().flat_map(|(id, &(a, b))| [(a, (b, id)), (b, (a, id))]);
        incident.regroup(node_count, both_ways);
        let undirected = FnGraph::new(node_count, |node| incident.get(node).iter().map(|to| to.0));
        let search = search.compute(&undirected, NodeId::new(0));
        sweep.reset(node_count, edges.len());
        for &node in search.postorder() {
            sweep.finish(node, incident.get(node), search);
        }
        &mut sweep.classes
    }
}

/// What the finished children of a node have handed up.
#[derive(Clone, Copy, Debug)]
struct Subtree {
    brackets: BracketList,
    /// The two lowest preorder indexes that back edges reach from below different children.
    reach: [usize; 2],
    /// The first of the brackets that end at the node.
    first_ending: Option<EdgeId>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Bracket {
    /// The next bracket that ends at the same node.
    next_ending: Option<EdgeId>,
    /// The length of the list when this bracket was last its newest, and the class given out then.
    recent: Option<(u32, CycleClass)>,
}

/// The pass from the leaves to the root. A bracket has its edge's id, and caps have further ids.
#[derive(Clone, Debug, Default)]
struct Sweep {
    classes: CycleClasses,
    subtrees: NodeMap<Subtree>,
    brackets: EdgeMap<Bracket>,
    links: EdgeMap<Links>,
}

impl Sweep {
    fn reset(&mut self, node_count: usize, edge_count: usize) {
        let brackets = BracketList::default();
        let leaf = Subtree { brackets, reach: [usize::MAX; 2], first_ending: None };
        self.subtrees.refill(node_count, leaf);
        self.brackets.refill(edge_count, Bracket::default());
        self.links.refill(edge_count, Links::default());
        self.classes.class_of.refill(edge_count, None);
        self.classes.sizes.clear();
    }

    /// Completes the list of `node`, classifies the edge to its parent, and hands the list up.
    fn finish(&mut self, node: NodeId, incident: &[(NodeId, EdgeId)], search: &DepthFirst) {
        let to_parent = incident.iter().find(|&&(other, _)| search.parent(node) == Some(other));
        let Some(&(parent, tree_edge)) = to_parent else { return };
        let Subtree { brackets: mut list, reach, first_ending } = self.subtrees[node];
        for bracket in core::iter::successors(first_ending, |&id| self.brackets[id].next_ending) {
            list.remove(bracket, &mut self.links);
        }

        let index_of = |node| search.preorder_index(node).unwrap_or(usize::MAX);
        let mut own_reach = index_of(node);
        for &(other, edge) in incident {
            if edge != tree_edge && index_of(other) < index_of(node) {
                self.open(edge, other, &mut list);
                own_reach = own_reach.min(index_of(other));
            }
        }
        // The brackets of two children pass this node. The cap lasts as long as both of them do.
        if reach[1] < own_reach {
            self.links.push(Links::default());
            let cap = self.brackets.push(Bracket::default());
            self.open(cap, search.preorder()[reach[1]], &mut list);
        }
        self.classify(tree_edge, list);

        let siblings = &mut self.subtrees[parent];
        siblings.brackets.append(list, &mut self.links);
        let ([lowest, second], reach) = (siblings.reach, reach[0].min(own_reach));
        siblings.reach = [lowest.min(reach), second.min(lowest.max(reach))];
    }

    /// Adds a bracket to `list`, to be removed when the pass gets to `end`.
    fn open(&mut self, bracket: EdgeId, end: NodeId, list: &mut BracketList) {
        list.push(bracket, &mut self.links);
        self.brackets[bracket].next_ending = self.subtrees[end].first_ending.replace(bracket);
    }

    /// Gives `tree_edge` the class that goes with the newest bracket and the length of its `list`.
    fn classify(&mut self, tree_edge: EdgeId, list: BracketList) {
        let Some(newest) = list.newest else { return };
        let recent = &mut self.brackets[newest].recent;
        recent.take_if(|&mut (len, _)| len != list.len);
        let (_, class) = *recent.get_or_insert_with(|| (list.len, self.classes.sizes.push(0)));
        self.classes.assign(tree_edge, class);
        // A back edge that is the only bracket of a tree edge lies on the same cycles. A cap is never
        // alone, because it comes with the real brackets of two children.
        if list.len == 1 {
            debug_assert!(newest.index() < self.classes.class_of.len());
            self.classes.assign(newest, class);
        }
    }
}
