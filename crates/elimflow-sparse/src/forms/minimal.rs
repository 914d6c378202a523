//! The equivalent graph with the fewest nodes: Ramalingam, "On sparse evaluation representations"
//! (2002), section 6.1.
//!
//! A *join* is a node of the compact graph that does not modify. Its value is the meet of the outputs
//! of the modifying nodes that reach it through joins alone, so joins with the same such nodes can be
//! one. We find them by partition refinement. All joins start in one class, and each modifying node
//! splits every class into the members that it reaches and the rest.
//!
//! Say that `a` and `b` both lead to the joins `x` and `y`, and `a` and `c` lead to `z`. The search
//! from `a` reaches the whole class {x, y, z}, and that from `b` splits it into {x, y} and {z}. The
//! search from `c` splits nothing, so `x` and `y` become one node.
//!
//! O(n + m) for each modifying node, where n and m count the compact graph.

use elimflow_graph::internal::NodeSet;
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
    /// How many members the current search has reached and not yet moved.
    reached: u32,
    /// The class that the reached members move to, while they are being moved.
    destination: Option<ClassId>,
    /// The first original node of the class, once that is known.
    leader: Option<NodeId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Minimal {
    classes: IdMap<ClassId, Class>,
    class_of: NodeMap<ClassId>,
    /// The joins that the current search has reached.
    reached: NodeSet,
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
        self.reached.reset(compact.node_count());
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
                if self.reached.insert(join) {
                    self.classes[self.class_of[join]].reached += 1;
                }
            }
            next = self.reached.members().get(searched).copied();
            searched += 1;
        }
    }

    /// Moves the reached members of each class to a new one. A class that was reached whole stays as
    /// it is, so there are never more classes than joins.
    fn split_off_reached(&mut self) {
        for &join in self.reached.members() {
            let id = self.class_of[join];
            let mut class = self.classes[id];
            // The first reached member of a class decides for all of them.
            if class.destination.is_none() && class.reached < class.size {
                class.size -= class.reached;
                let part = Class { size: class.reached, ..Class::default() };
                class.destination = Some(self.classes.push(part));
            }
            self.class_of[join] = *class.destination.get_or_insert(id);
            class.reached -= 1;
            // The last one leaves the class ready for the next search.
            class.destination.take_if(|_| class.reached == 0);
            debug_assert!(class.size > 0, "a split leaves no class empty");
            self.classes[id] = class;
        }
    }
}
