//! Retained sizes in a heap: dropping an object frees exactly the objects that it dominates.

use std::cmp::Reverse;

use elimflow_dominance::{DominatorTree, FnGraph, NodeId, NodeMap};

struct Object {
    name: &'static str,
    bytes: u64,
    references: &'static [usize],
}

const HEAP: [Object; 7] = [
    Object { name: "roots", bytes: 0, references: &[1, 2] },
    Object { name: "window", bytes: 200, references: &[3, 5] },
    Object { name: "cache", bytes: 100, references: &[4, 5] },
    Object { name: "button", bytes: 50, references: &[1] },
    Object { name: "thumbnail", bytes: 40_000, references: &[] },
    Object { name: "shared font", bytes: 9_000, references: &[] },
    Object { name: "garbage", bytes: 700, references: &[4] },
];

fn main() {
    let heap = FnGraph::new(HEAP.len(), |object: NodeId| {
        HEAP[object.index()].references.iter().map(|&target| NodeId::new(target))
    });
    let tree = DominatorTree::new(&heap, NodeId::new(0));

    // Against the preorder, an object's total is complete before its dominator takes it.
    let mut retained = NodeMap::from_iter(HEAP.iter().map(|object| object.bytes));
    for &object in tree.preorder().iter().rev() {
        if let Some(owner) = tree.idom(object) {
            retained[owner] += retained[object];
        }
    }

    let mut live = tree.preorder().to_vec();
    live.sort_by_key(|&object| Reverse(retained[object]));
    for object in live {
        println!("{:>6} bytes retained by {}", retained[object], HEAP[object.index()].name);
    }
}
