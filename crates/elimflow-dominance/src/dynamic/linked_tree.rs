//! A tree whose subtrees can move, with ancestor queries by the jump pointers of Myers, "An
//! applicative random-access stack" (1983).
//!
//! Invariant: a node's level and jump follow from its parent's alone, so a move rewrites only the
//! subtree that moves. A query takes O(log n) steps.

use core::iter;

use elimflow_graph::{NodeId, NodeMap};

use super::marks::Marks;

#[derive(Clone, Debug)]
pub(super) struct LinkedTree {
    root: NodeId,
    places: NodeMap<Place>,
    /// The parents that the moved nodes had when the log was last cleared.
    pub(super) former_parents: Marks<Option<NodeId>>,
}

#[derive(Clone, Copy, Debug)]
struct Place {
    parent: Option<NodeId>,
    level: u32,
    /// An ancestor, 2ᵏ − 1 levels up for some k that depends only on the level.
    jump: NodeId,
    first_child: Option<NodeId>,
    next_sibling: Option<NodeId>,
    previous_sibling: Option<NodeId>,
}

impl Place {
    const OUTSIDE: Self = Self {
        parent: None,
        level: u32::MAX,
        jump: NodeId::new(0),
        first_child: None,
        next_sibling: None,
        previous_sibling: None,
    };
}

impl LinkedTree {
    /// The tree of `root` alone.
    pub(super) fn new(node_bound: usize, root: NodeId) -> Self {
        let mut places = NodeMap::filled(node_bound, Place::OUTSIDE);
        places[root] = Place { level: 0, jump: root, ..Place::OUTSIDE };
        Self { root, places, former_parents: Marks::default() }
    }

    /// Makes room for one more node, outside the tree.
    pub(super) fn add_node(&mut self) {
        self.places.push(Place::OUTSIDE);
    }

    pub(super) fn root(&self) -> NodeId {
        self.root
    }

    #[inline]
    pub(super) fn contains(&self, node: NodeId) -> bool {
        self.places.get(node).is_some_and(|place| place.level != Place::OUTSIDE.level)
    }

    #[inline]
    pub(super) fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.places.get(node)?.parent
    }

    /// A node outside the tree is deeper than all in it.
    #[inline]
    pub(super) fn level(&self, node: NodeId) -> u32 {
        self.places[node].level
    }

    #[inline]
    pub(super) fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        let first = self.places.get(node).and_then(|place| place.first_child);
        iter::successors(first, |&child| self.places[child].next_sibling)
    }

    /// The subtree of `top` in preorder.
    #[inline]
    pub(super) fn subtree(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        iter::successors(Some(top), move |&node| self.next_under(top, node))
    }

    /// The ancestor of `node` at `level`, or `node` itself if it is not deeper.
    #[inline]
    pub(super) fn ancestor_at(&self, mut node: NodeId, level: u32) -> NodeId {
        while let Place { parent: Some(parent), level: own, jump, .. } = self.places[node]
            && own > level
        {
            node = if self.level(jump) >= level { jump } else { parent };
        }
        node
    }

    /// Both must be in the tree.
    #[inline]
    pub(super) fn is_ancestor(&self, ancestor: NodeId, node: NodeId) -> bool {
        self.ancestor_at(node, self.level(ancestor)) == ancestor
    }

    /// Both must be in the tree.
    pub(super) fn common_ancestor(&self, first: NodeId, second: NodeId) -> NodeId {
        let level = self.level(first).min(self.level(second));
        let mut pair = [first, second].map(|node| self.ancestor_at(node, level));
        while pair[0] != pair[1] {
            let places = pair.map(|node| self.places[node]);
            let jumps_apart = places[0].jump != places[1].jump;
            pair = places.map(|at| at.parent.filter(|_| !jumps_apart).unwrap_or(at.jump));
        }
        pair[0]
    }

    /// Puts `node` under `parent`, whose level is right, and leaves its descendants' levels stale.
    pub(super) fn attach(&mut self, node: NodeId, parent: NodeId) {
        self.set_parent(node, Some(parent));
        self.refresh(node);
    }

    /// Takes `node` out of the tree. Its children must leave or move too.
    pub(super) fn detach(&mut self, node: NodeId) {
        self.set_parent(node, None);
        self.places[node].level = Place::OUTSIDE.level;
    }

    /// Moves `node`, and leaves the levels of its subtree stale.
    pub(super) fn set_parent(&mut self, node: NodeId, parent: Option<NodeId>) {
        let Place { parent: former, next_sibling, previous_sibling, .. } = self.places[node];
        if former == parent {
            return;
        }
        self.former_parents.mark(node, former);
        if let Some(next) = next_sibling {
            self.places[next].previous_sibling = previous_sibling;
        }
        if let Some(previous) = previous_sibling {
            self.places[previous].next_sibling = next_sibling;
        } else if let Some(former) = former {
            self.places[former].first_child = next_sibling;
        }
        let next_sibling = parent.and_then(|parent| self.places[parent].first_child.replace(node));
        if let Some(next) = next_sibling {
            self.places[next].previous_sibling = Some(node);
        }
        let place = &mut self.places[node];
        *place = Place { parent, next_sibling, previous_sibling: None, ..*place };
    }

    /// Mends the levels and jumps of the subtree of `top`, whose parent's are right.
    pub(super) fn refresh_subtree(&mut self, top: NodeId) {
        let mut next = Some(top);
        while let Some(node) = next {
            self.refresh(node);
            next = self.next_under(top, node);
        }
    }

    #[inline]
    fn refresh(&mut self, node: NodeId) {
        let Some(parent) = self.places[node].parent else { return };
        let near = self.places[parent];
        let far = self.places[near.jump];
        let spans_match = near.level - far.level == far.level - self.level(far.jump);
        let place = &mut self.places[node];
        (place.level, place.jump) = (near.level + 1, if spans_match { far.jump } else { parent });
    }

    #[inline]
    fn next_under(&self, top: NodeId, mut node: NodeId) -> Option<NodeId> {
        let mut next = self.places[node].first_child;
        while next.is_none() && node != top {
            (next, node) = (self.places[node].next_sibling, self.places[node].parent?);
        }
        next
    }
}
