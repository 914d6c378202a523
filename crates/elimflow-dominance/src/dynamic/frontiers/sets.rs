//! Frontiers under edit: Sreedhar, Gao and Lee, "A new framework for elimination-based data flow
//! analysis using DJ graphs" (1998), section 13.
//!
//! A node's frontier is its successors and its children's frontiers, less its children. So whether
//! `y` is in the frontier of `x` can change only with an edge from `x` to `y`, the parent of `y`, the
//! children of `x`, or `y`'s being in a child's frontier. Such pairs are called stale, and are decided
//! deepest first. When an edge from `c` back to `a` closes the chain `a → b → c`, the pair `(c, a)` is
//! stale. It turns out to be new, which makes `(b, a)` stale, and so on up to `(a, a)`. The climb ends
//! at the parent of `a`, whose frontier does not hold its own child.
//!
//! Invariant: when a node's turn comes, the frontiers of all deeper nodes are final.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use elimflow_graph::{Graph, NodeId, NodeMap};

use crate::dynamic::DynamicDominators;

/// With more children than this, a test of dominance is cheaper than reading their frontiers.
const FEW_CHILDREN: usize = 8;
/// Up to this many members are put into a frontier or taken out one by one, and more in one sweep.
const FEW_FLIPS: usize = 4;

#[derive(Clone, Debug, Default)]
pub(super) struct FrontierSets {
    sets: NodeMap<Vec<NodeId>>,
    member_count: u64,
    /// The stale pairs, each after the level of its first node. A pair may be here more than once.
    stale: BinaryHeap<(u32, NodeId, NodeId)>,
    /// One node's stale members, ascending, each with whether it has been shown to belong.
    verdicts: Vec<(NodeId, bool)>,
    /// Each node with a member that the last edit added or removed. A node's are together, ascending.
    flips: Vec<(NodeId, NodeId)>,
}

impl FrontierSets {
    pub(super) fn new(sets: impl Iterator<Item = Vec<NodeId>>) -> Self {
        let sets = NodeMap::from_iter(sets);
        let member_count = sets.as_slice().iter().map(|set| set.len() as u64).sum();
        Self { sets, member_count, ..Self::default() }
    }

    #[inline]
    pub(super) fn get(&self, node: NodeId) -> &[NodeId] {
        self.sets.get(node).map_or(&[], Vec::as_slice)
    }

    pub(super) fn member_count(&self) -> u64 {
        self.member_count
    }

    /// The nodes whose frontiers the last edit changed.
    pub(super) fn changed(&self) -> impl Iterator<Item = NodeId> {
        self.flips.chunk_by(|first, second| first.0 == second.0).map(|flips| flips[0].0)
    }

    /// Catches up with the last edit of `dominators`, and tells whether at most `limit` members are
    /// left. If not, it may have stopped halfway.
    pub(super) fn follow(&mut self, dominators: &DynamicDominators, limit: u64) -> bool {
        self.sets.extend((self.sets.len()..dominators.graph().node_bound()).map(|_| Vec::new()));
        self.flips.clear();
        self.find_stale(dominators);
        for &node in dominators.changed().iter().filter(|&&node| !dominators.is_reachable(node)) {
            self.member_count -= self.sets[node].len() as u64;
            self.flips.extend(core::mem::take(&mut self.sets[node]).iter().map(|&y| (node, y)));
        }

        let mut added = 0;
        while let Some(&(level, node, _)) = self.stale.peek() {
            self.decide(dominators, node);
            let start = self.flips.len();
            for &(member, belongs) in &self.verdicts {
                if belongs != self.sets[node].binary_search(&member).is_ok() {
                    added += u64::from(belongs);
                    self.flips.push((node, member));
                    self.stale.extend(dominators.idom(node).map(|idom| (level - 1, idom, member)));
                }
            }
            flip(&mut self.sets[node], &self.flips[start..], &mut self.member_count);
            // Each pair is decided once, so what has been added stays, whatever else may go.
            if added > limit {
                self.stale.clear();
                return false;
            }
        }
        self.member_count <= limit
    }

    /// Takes back what [`follow`](Self::follow) did, and the memory that it took.
    pub(super) fn undo(&mut self) {
        for flips in core::mem::take(&mut self.flips).chunk_by(|a, b| a.0 == b.0) {
            let set = &mut self.sets[flips[0].0];
            flip(set, flips, &mut self.member_count);
            set.shrink_to_fit();
        }
    }

    fn find_stale(&mut self, dominators: &DynamicDominators) {
        let (graph, tree) = (dominators.graph(), &dominators.tree);
        let mut add = |node: NodeId, members: &mut dyn Iterator<Item = NodeId>| {
            if tree.contains(node) {
                let level = tree.level(node);
                self.stale.extend(members.map(|member| (level, node, member)));
            }
        };
        graph.changes().for_each(|edge| add(edge.source, &mut [edge.target].into_iter()));
        for &node in dominators.changed() {
            let former = dominators.former_parents.get(node).flatten();
            for parent in former.into_iter().chain(tree.parent(node)) {
                add(parent, &mut self.sets[node].iter().copied().chain([node]));
            }
            if former.is_none() {
                add(node, &mut graph.successors(node));
            }
        }
    }

    /// Takes the stale members of `node` off the heap, and finds out which belong.
    fn decide(&mut self, dominators: &DynamicDominators, node: NodeId) {
        self.verdicts.clear();
        while let Some(&(_, owner, member)) = self.stale.peek()
            && owner == node
        {
            self.stale.pop();
            self.verdicts.push((member, false));
        }
        self.verdicts.dedup();
        self.verdicts.reverse();

        let has_many_children = dominators.children(node).nth(FEW_CHILDREN).is_some();
        let is_ruled_out = |member| {
            dominators.idom(member) == Some(node)
                || has_many_children && dominators.strictly_dominates(node, member)
        };
        let mut undecided = 0;
        for (member, belongs) in self.verdicts.iter_mut().filter(|pair| !is_ruled_out(pair.0)) {
            *belongs = dominators.graph().has_edge(node, *member);
            undecided += usize::from(!*belongs);
        }
        for child in dominators.children(node) {
            if undecided == 0 {
                break;
            }
            for_each_shared(&mut self.verdicts, &self.sets[child], |(member, belongs)| {
                if !*belongs && dominators.idom(*member) != Some(node) {
                    *belongs = true;
                    undecided -= 1;
                }
            });
        }
    }
}

/// Visits the verdicts on the members of `set`, by binary searches in the longer of the two.
fn for_each_shared(
    verdicts: &mut [(NodeId, bool)],
    set: &[NodeId],
    mut visit: impl FnMut(&mut (NodeId, bool)),
) {
    if verdicts.len() <= set.len() {
        verdicts.iter_mut().filter(|pair| set.binary_search(&pair.0).is_ok()).for_each(visit);
    } else {
        for member in set {
            if let Ok(place) = verdicts.binary_search_by_key(member, |pair| pair.0) {
                visit(&mut verdicts[place]);
            }
        }
    }
}

/// Removes from `set` the members of `flips` that it has, and adds the others.
fn flip(set: &mut Vec<NodeId>, flips: &[(NodeId, NodeId)], member_count: &mut u64) {
    *member_count -= set.len() as u64;
    if flips.len() <= FEW_FLIPS {
        for &(_, member) in flips {
            match set.binary_search(&member) {
                Ok(place) => _ = set.remove(place),
                Err(place) => set.insert(place, member),
            }
        }
    } else {
        set.extend(flips.iter().map(|&(_, member)| member));
        set.sort();
        *set = set.chunk_by(NodeId::eq).filter(|run| run.len() == 1).map(|run| run[0]).collect();
    }
    // Memory follows the members, so that the limit on them bounds it.
    if set.capacity() > 4 * (set.len() + 1) {
        set.shrink_to_fit();
    }
    *member_count += set.len() as u64;
}
