//! Disjoint sets whose representatives the caller chooses, with the path halving of Tarjan and van
//! Leeuwen, "Worst-case analysis of set union algorithms" (1984). O(log n) for each call, amortised.

use alloc::vec::Vec;

#[derive(Debug)]
pub(crate) struct UnionFind {
    parents: Vec<u32>,
}

impl UnionFind {
    pub(crate) fn singletons(count: usize) -> Self {
        Self { parents: (0..count as u32).collect() }
    }

    pub(crate) fn find(&mut self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            let grandparent = self.parents[self.parents[member as usize] as usize];
            self.parents[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    /// Merges two sets, given by their representatives. `into` stands for the union.
    pub(crate) fn merge(&mut self, set: u32, into: u32) {
        self.parents[set as usize] = into;
    }
}
