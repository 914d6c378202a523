//! The analyses as a compiler's author would write them from a textbook. They use the IR's dense
//! numbers and stored predecessors, allocate for each function, and keep nothing for later queries.

use std::collections::{HashMap, VecDeque};

use elimflow::graph::{DepthFirst, Graph, NodeId, NodeList, Predecessors};
use fixedbitset::FixedBitSet;

use super::ir::{ENTRY, Function, Operand};

/// A number that depends on each member of a block's set, but not on their order.
pub(super) fn digest(block: usize, members: impl Iterator<Item = usize>) -> usize {
    (block + 1) * members.map(|member| member + 1).sum::<usize>()
}

fn table(function: &Function, bit_count: usize) -> Vec<FixedBitSet> {
    vec![FixedBitSet::with_capacity(bit_count); function.node_bound()]
}

/// A first-in, first-out queue that holds each block at most once.
struct Queue {
    blocks: VecDeque<NodeId>,
    is_queued: Vec<bool>,
}

impl Queue {
    fn new(function: &Function, first: impl Iterator<Item = NodeId>) -> Self {
        let count = function.node_bound();
        let mut queue =
            Self { blocks: VecDeque::with_capacity(count), is_queued: vec![false; count] };
        first.for_each(|block| queue.push(block));
        queue
    }

    fn push(&mut self, block: NodeId) {
        if !std::mem::replace(&mut self.is_queued[block.index()], true) {
            self.blocks.push_back(block);
        }
    }

    fn pop(&mut self) -> Option<NodeId> {
        self.blocks.pop_front().inspect(|block| self.is_queued[block.index()] = false)
    }
}

/// Liveness with three bit sets for each block.
pub(super) fn live_by_worklist(function: &Function) -> usize {
    let [mut tops, mut bottoms, mut written] =
        [(); 3].map(|()| table(function, function.value_count));
    for (block, instructions) in function.blocks.iter() {
        let (top, written) = (&mut tops[block.index()], &mut written[block.index()]);
        for instruction in instructions {
            for &Operand { value, predecessor } in function.operands(instruction) {
                if let Some(predecessor) = predecessor {
                    bottoms[predecessor.index()].insert(value as usize);
                } else if !written.contains(value as usize) {
                    top.insert(value as usize);
                }
            }
            instruction.writes.inspect(|&value| written.insert(value as usize));
        }
    }

    // Compilers lay blocks out nearly in flow order, so the last block is a good start.
    let mut queue = Queue::new(function, (0..function.node_bound()).rev().map(NodeId::new));
    let mut passing = FixedBitSet::with_capacity(function.value_count);
    while let Some(block) = queue.pop() {
        passing.clone_from(&bottoms[block.index()]);
        passing.difference_with(&written[block.index()]);
        let top = &mut tops[block.index()];
        top.union_with(&passing);
        for above in function.graph.predecessors(block) {
            if !bottoms[above.index()].is_superset(top) {
                bottoms[above.index()].union_with(top);
                queue.push(above);
            }
        }
    }
    tops.iter().enumerate().map(|(block, top)| digest(block, top.ones())).sum()
}

/// Lists of blocks, one for each value, threaded through one array.
struct BlockLists {
    heads: Vec<Option<u32>>,
    /// A block, whether it is meant at its bottom, and the next entry.
    entries: Vec<(NodeId, bool, Option<u32>)>,
}

impl BlockLists {
    fn new(value_count: usize, entry_count: usize) -> Self {
        Self { heads: vec![None; value_count], entries: Vec::with_capacity(entry_count) }
    }

    fn push(&mut self, value: u32, block: NodeId, is_at_bottom: bool) {
        let next = self.heads[value as usize].replace(self.entries.len() as u32);
        self.entries.push((block, is_at_bottom, next));
    }

    fn latest_first(&self, value: u32) -> impl Iterator<Item = (NodeId, bool)> {
        let entry = |index: Option<u32>| Some(self.entries[index? as usize]);
        let entries =
            std::iter::successors(entry(self.heads[value as usize]), move |at| entry(at.2));
        entries.map(|(block, is_at_bottom, _)| (block, is_at_bottom))
    }
}

/// Liveness one value at a time, by walking from its uses up to its definitions.
pub(super) fn live_by_walking(function: &Function) -> usize {
    let mut writers = BlockLists::new(function.value_count, function.blocks.values().len());
    let mut readers = BlockLists::new(function.value_count, function.operand_count());
    for (block, instructions) in function.blocks.iter() {
        for instruction in instructions {
            for &Operand { value, predecessor } in function.operands(instruction) {
                if let Some(predecessor) = predecessor {
                    readers.push(value, predecessor, true);
                } else if writers.latest_first(value).next() != Some((block, false)) {
                    readers.push(value, block, false);
                }
            }
            instruction.writes.inspect(|&value| writers.push(value, block, false));
        }
    }

    let mut tops: Vec<Vec<u32>> = vec![Vec::new(); function.node_bound()];
    let (mut last_written, mut stack) = (vec![u32::MAX; function.node_bound()], Vec::new());
    for value in (0..function.value_count as u32).filter(|&at| readers.heads[at as usize].is_some())
    {
        writers.latest_first(value).for_each(|(block, _)| last_written[block.index()] = value);
        let passes = |block: &NodeId| last_written[block.index()] != value;
        let read = readers
            .latest_first(value)
            .filter(|(block, is_at_bottom)| !is_at_bottom || passes(block));
        stack.extend(read.map(|(block, _)| block));
        while let Some(block) = stack.pop() {
            if tops[block.index()].last() != Some(&value) {
                tops[block.index()].push(value);
                stack.extend(function.graph.predecessors(block).filter(passes));
            }
        }
    }
    let members =
        |(block, top): (usize, &Vec<u32>)| digest(block, top.iter().map(|&at| at as usize));
    tops.iter().enumerate().map(members).sum()
}

/// The local sets of a forward problem.
struct LocalSets {
    generated: Vec<FixedBitSet>,
    killed: Vec<FixedBitSet>,
}

impl LocalSets {
    fn new(function: &Function, fact_count: usize) -> Self {
        Self { generated: table(function, fact_count), killed: table(function, fact_count) }
    }

    fn kill(&mut self, block: NodeId, facts: &[usize]) {
        for &fact in facts {
            self.generated[block.index()].remove(fact);
            self.killed[block.index()].insert(fact);
        }
    }

    /// Iterates from `tops`, where `meet` tells whether it changed a set. Digests the sets' sizes.
    fn solve(
        &self,
        function: &Function,
        mut tops: Vec<FixedBitSet>,
        meet: impl Fn(&mut FixedBitSet, &FixedBitSet) -> bool,
    ) -> usize {
        let search = DepthFirst::new(function, ENTRY);
        let (mut queue, mut bottom) =
            (Queue::new(function, search.reverse_postorder()), FixedBitSet::new());
        while let Some(block) = queue.pop() {
            bottom.clone_from(&tops[block.index()]);
            bottom.difference_with(&self.killed[block.index()]);
            bottom.union_with(&self.generated[block.index()]);
            for below in function.successors(block) {
                if meet(&mut tops[below.index()], &bottom) {
                    queue.push(below);
                }
            }
        }
        search.preorder().iter().map(|at| (at.index() + 1) * tops[at.index()].count_ones(..)).sum()
    }
}

/// The stores to variables that reach each block.
pub(super) fn reaching(function: &Function) -> usize {
    let mut stores = Vec::new();
    for (block, instructions) in function.blocks.iter() {
        let own = instructions.iter().filter(|instruction| instruction.is_store);
        stores.extend(own.filter_map(|store| Some((block, store.writes? as usize))));
    }
    let mut stores_to = vec![Vec::new(); function.value_count];
    stores.iter().enumerate().for_each(|(store, &(_, variable))| stores_to[variable].push(store));

    let mut sets = LocalSets::new(function, stores.len());
    for (store, &(block, variable)) in stores.iter().enumerate() {
        sets.kill(block, &stores_to[variable]);
        sets.generated[block.index()].insert(store);
    }
    sets.solve(function, table(function, stores.len()), |top, bottom| {
        let grows = !top.is_superset(bottom);
        grows.then(|| top.union_with(bottom)).is_some()
    })
}

/// The expressions that are available at each block.
pub(super) fn available(function: &Function) -> usize {
    let (mut numbers, mut reading) = (HashMap::new(), vec![Vec::new(); function.value_count]);
    for expression in
        function.blocks.values().iter().filter_map(|instruction| instruction.expression)
    {
        let number = numbers.len();
        numbers.entry(expression).or_insert_with(|| {
            expression.variables().for_each(|variable| reading[variable as usize].push(number));
            number
        });
    }

    let mut sets = LocalSets::new(function, numbers.len());
    for block in function.nodes() {
        for instruction in function.blocks.get(block) {
            match (instruction.expression, instruction.writes) {
                (Some(expression), _) => sets.generated[block.index()].insert(numbers[&expression]),
                (_, Some(variable)) if instruction.is_store => {
                    sets.kill(block, &reading[variable as usize])
                }
                _ => {}
            }
        }
    }
    let mut tops = table(function, numbers.len());
    tops[1..].iter_mut().for_each(|top| top.insert_range(..));
    sets.solve(function, tops, |top, bottom| {
        let shrinks = !top.is_subset(bottom);
        shrinks.then(|| top.intersect_with(bottom)).is_some()
    })
}
