//! The equivalent graph with the fewest nodes: Ramalingam, "On sparse evaluation representations"
//! (2002), section 6.1.
//!
//! The joins of the compact graph start in one class, and each modifying node splits every class by
//! whether it reaches the members through joins alone. Invariant: two joins share a class exactly if
//! the modifying nodes taken so far reach both or neither. O(n + m) for each modifying node, where
//! n and m count the compact graph.

use alloc::vec::Vec;

use elimflow_graph::{Graph, IdMap, NodeId, NodeList, NodeMap, define_id};

use crate::SparseGraph;
use crate::quotient::Partition;
use crate::reachable::Reachable;

define_id! {
    struct ClassId;
}

#[derive(Clone, Copy, Debug, Default)]
struct Class {
    size: u32,
    /// How many members the current search has reached and not yet sorted.
    reached: u32,
    /// Where the reached members go.
    destination: Option<ClassId>,
    leader: Option<NodeId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Minimal {
    classes: IdMap<ClassId, Class>,
    class_of: NodeMap<ClassId>,
    /// The modifying node whose search reached each join last.
    reached_from: NodeMap<Option<NodeId>>,
    reached: Vec<NodeId>,
}

impl Minimal {
    /// Merges further classes of `partition`, whose quotient is `compact`.
    ///
    /// Modifying nodes keep their classes: T2 and T4 have already merged into each of them all the
    /// nodes that it alone feeds.
    pub(crate) fn coarsen(
        &mut self,
        graph: &Reachable,
        compact: &SparseGraph,
        partition: &mut Partition,
    ) {
        let is_join = |node: &NodeId| compact.modifier(*node).is_none();
        let size = compact.nodes().filter(is_join).count() as u32;
        self.classes.clear();
        self.class_of
            .refill(compact.node_count(), self.classes.push(Class { size, ..Class::default() }));
        self.reached_from.refill(compact.node_count(), None);
        for modifying in compact.nodes().filter(|node| !is_join(node)) {
            self.search(compact, modifying);
            self.split_off_reached();
        }
        for (node, &original) in graph.originals.iter() {
            if let Some(join) = compact.sparse_node(original).filter(is_join) {
                let class = &mut self.classes[self.class_of[join]];
                partition.leaders[node] = *class.leader.get_or_insert(node);
            }
        }
    }

    /// Lists the joins that `modifying` reaches through joins alone.
    fn search(&mut self, compact: &SparseGraph, modifying: NodeId) {
        self.reached.clear();
        let (mut next, mut searched) = (Some(modifying), 0);
        while let Some(node) = next {
            for join in compact.successors(node).filter(|&to| compact.modifier(to).is_none()) {
                if self.reached_from[join].replace(modifying) != Some(modifying) {
                    self.classes[self.class_of[join]].reached += 1;
                    self.reached.push(join);
                }
            }
            next = self.reached.get(searched).copied();
            searched += 1;
        }
    }

    /// A class that was reached whole stays as it is, so there are never more classes than joins.
    fn split_off_reached(&mut self) {
        for &join in &self.reached {
            let id = self.class_of[join];
            let mut class = self.classes[id];
            if class.destination.is_none() && class.reached < class.size {
                class.size -= class.reached;
                let part = Class { size: class.reached, ..Class::default() };
                class.destination = Some(self.classes.push(part));
            }
            self.class_of[join] = *class.destination.get_or_insert(id);
            class.reached -= 1;
            class.destination.take_if(|_| class.reached == 0);
            self.classes[id] = class;
        }
    }
}
