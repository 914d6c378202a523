//! The quick propagation graph: Johnson, Pearson and Pingali, "The program structure tree" (1994).
//!
//! A *region* is a part of the graph that is entered by one edge and left by one edge. If no node in
//! it modifies, the value leaves as it came, and the region merges into the source of its entry edge.
//!
//! To find the regions, we let the exits lead back to the entry. Two edges then bound a region exactly
//! if they lie on the same cycles. The edges of such a class follow each other in dominance order, and
//! each two in a row bound a smallest region. Those regions nest, and an outer one gets the lower id.
//!
//! In 0→1, 1→2→4, 1→3→4, 4→5, the edges 0→1 and 4→5 bound the region {1, 2, 3, 4}, which holds the
//! regions {2} and {3}. If only 2 modifies, {3} merges into 1, and the outer region stays.
//!
//! O(n + m) for the regions, and O(n) for each set of modifying nodes.

mod brackets;
mod cycle_equivalence;

use elimflow_graph::{EdgeMap, IdMap, NodeId, NodeMap, ReversedWorkspace, define_id};

use self::cycle_equivalence::{CycleClass, CycleEquivalence};
use crate::quotient::Partition;
use crate::reachable::{ENTRY, Reachable};

define_id! {
    struct RegionId;
}

/// The whole graph.
const ROOT: RegionId = RegionId::new(0);

#[derive(Clone, Copy, Debug)]
struct Region {
    parent: RegionId,
    /// The source of the entry edge.
    source: NodeId,
    /// The class of the entry edge and the exit edge.
    class: Option<CycleClass>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct QuickPropagation {
    regions: IdMap<RegionId, Region>,
    innermost: NodeMap<RegionId>,
    modifies: IdMap<RegionId, bool>,
    reversed: ReversedWorkspace,
    edges: EdgeMap<(NodeId, NodeId)>,
    equivalence: CycleEquivalence,
}

impl QuickPropagation {
    pub(crate) fn forget_graph(&mut self) {
        self.regions.clear();
    }

    /// Builds the program structure tree.
    fn find_regions(&mut self, graph: &Reachable) {
        self.close_graph(graph);
        let node_count = graph.originals.len();
        let classes = self.equivalence.compute(node_count + 1, &self.edges);
        self.regions.push(Region { parent: ROOT, source: ENTRY, class: None });
        self.innermost.refill(node_count, ROOT);
        // The edge into the entry comes first in its class. The region that it opens holds the
        // entry, so it always modifies and can be left as part of the root.
        if let Some(&Some(class)) = classes.class_of.as_slice().last() {
            classes.sizes[class] -= 1;
        }

        // Sources ascend in reverse postorder. So an edge comes after those that dominate it, and
        // after an edge that has given its source a region. Each edge of a class but the first
        // closes a region, and each but the last opens one. `sizes` counts the edges yet to come.
        for (edge, &(source, target)) in self.edges.iter().take(graph.edges.len()) {
            let mut region = self.innermost[source];
            if let Some(class) = classes.class_of[edge] {
                if self.regions[region].class == Some(class) {
                    region = self.regions[region].parent;
                }
                classes.sizes[class] -= 1;
                if classes.sizes[class] > 0 {
                    region =
                        self.regions.push(Region { parent: region, source, class: Some(class) });
                }
            }
            self.innermost[target] = region;
        }
    }

    /// Lists the edges, then those of one more node that leads from the exits to the entry.
    fn close_graph(&mut self, graph: &Reachable) {
        let reversed = self.reversed.compute(graph);
        let outside = reversed.virtual_exit();
        let exits = reversed.exits().iter().chain(reversed.endless());
        self.edges.clear();
        self.edges.extend(graph.edges.iter().copied());
        self.edges.extend(exits.map(|&exit| (exit, outside)).chain([(outside, ENTRY)]));
    }

    pub(crate) fn partition(&mut self, graph: &Reachable, partition: &mut Partition) {
        if self.regions.is_empty() {
            self.find_regions(graph);
        }
        self.modifies.refill(self.regions.len(), false);
        for (node, &region) in self.innermost.iter() {
            self.modifies[region] |= partition.is_modifying[node];
        }
        for (id, region) in self.regions.iter().rev() {
            debug_assert!(region.parent < id || id == ROOT, "inner regions are taken first");
            self.modifies[region.parent] |= self.modifies[id];
        }
        for (node, &region) in self.innermost.iter() {
            let source = self.regions[region].source;
            partition.leaders[node] =
                if self.modifies[region] { node } else { partition.leaders[source] };
        }
    }
}
