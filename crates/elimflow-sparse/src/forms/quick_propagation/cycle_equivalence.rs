//! Cycle equivalence: Johnson, Pearson and Pingali, "The program structure tree" (1994).
//!
//! Two edges of a strongly connected graph lie on the same cycles exactly if they do with the
//! directions ignored. In an undirected depth-first tree, a *bracket* of a tree edge is a back edge
//! that spans it, and two tree edges are equivalent exactly if they have the same brackets.
//! Invariant: a node's list holds the brackets of the edge to its parent, and the list's top and
//! length identify that set. A *cap* is a false bracket that keeps this true where lists meet.
//! O(n + m).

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
    /// The length of the list when this bracket was last on top, and the class given out then.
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
        if reach[1] < own_reach {
            self.links.push(Links::default());
            let cap = self.brackets.push(Bracket::default());
            self.open(cap, search.preorder()[reach[1]], &mut list);
        }
        self.classify(tree_edge, list);

        let above = &mut self.subtrees[parent];
        above.brackets.stack(list, &mut self.links);
        let ([lowest, second], reach) = (above.reach, reach[0].min(own_reach));
        above.reach = [lowest.min(reach), second.min(lowest.max(reach))];
    }

    fn open(&mut self, bracket: EdgeId, end: NodeId, list: &mut BracketList) {
        list.push(bracket, &mut self.links);
        self.brackets[bracket].next_ending = self.subtrees[end].first_ending.replace(bracket);
    }

    fn classify(&mut self, tree_edge: EdgeId, list: BracketList) {
        let Some(top) = list.top else { return };
        let recent = &mut self.brackets[top].recent;
        recent.take_if(|&mut (len, _)| len != list.len);
        let (_, class) = *recent.get_or_insert_with(|| (list.len, self.classes.sizes.push(0)));
        self.classes.assign(tree_edge, class);
        // A cap always lies above two real brackets, so a lone bracket is an edge.
        if list.len == 1 {
            self.classes.assign(top, class);
        }
    }
}
