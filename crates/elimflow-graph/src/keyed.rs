//! A graph whose nodes are named by any hashable key.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash};
use core::ops::Index;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{Graph, IdLists, NodeId, NodeList, NodeMap, Predecessors};

/// The graph that some entries reach, for blocks named by an address, a pointer, a string or a slot
/// map's key. It numbers the keys, and translates both ways. It needs the `keyed` feature.
///
/// It is a copy of the edges, so it does not borrow their source, and does not follow later edits.
///
/// ```
/// use elimflow_graph::{DepthFirst, KeyedGraph};
///
/// let graph = KeyedGraph::discover([0x7fff_0000_1000_u64], |&address| match address & 0xff {
///     0x00 => vec![address + 0x10, address + 0x20],
///     0x10 => vec![address + 0x10],
///     _ => vec![],
/// });
/// let search = DepthFirst::new(&graph, graph.entries()[0]);
/// let last = graph.id(&0x7fff_0000_1020).unwrap();
/// assert_eq!(graph[search.parent(last).unwrap()], 0x7fff_0000_1010);
/// ```
#[derive(Clone)]
pub struct KeyedGraph<K> {
    numbering: Numbering<K>,
    entries: Vec<NodeId>,
    successors: IdLists<NodeId, NodeId>,
    predecessors: IdLists<NodeId, NodeId>,
}

impl<K: Hash + Eq> KeyedGraph<K> {
    /// Finds the keys that `entries` reach, and calls `successors` once for each. Its order gives the
    /// slots of the edges. Expected O(n + m).
    ///
    /// Keys are numbered from 0 as a breadth-first search meets them, the entries first, so the ids do
    /// not depend on the hashes. To analyse from several entries at once, put the graph in a
    /// [`Rooted`](crate::Rooted).
    pub fn discover<I: IntoIterator<Item = K>>(
        entries: impl IntoIterator<Item = K>,
        mut successors: impl FnMut(&K) -> I,
    ) -> Self {
        let mut numbering = Numbering {
            keys: NodeMap::new(),
            ids: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        };
        entries.into_iter().for_each(|key| _ = numbering.intern(key));
        let entries = numbering.keys.keys().collect();

        let mut lists = IdLists::new();
        while let Some(key) = numbering.keys.get(NodeId::new(lists.len())) {
            lists.push(successors(key).into_iter().map(|key| numbering.intern(key)));
        }
        let turned = lists.iter().flat_map(|(source, targets): (NodeId, &[NodeId])| {
            targets.iter().map(move |&target| (target, source))
        });
        let predecessors = IdLists::grouped(lists.len(), turned);
        Self { numbering, entries, successors: lists, predecessors }
    }

    /// The node of `key`, or `None` if no entry reaches it. Expected O(1).
    pub fn id<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<NodeId>
    where
        K: Borrow<Q>,
    {
        let Numbering { keys, ids, hasher } = &self.numbering;
        ids.find(hasher.hash_one(key), |&node| keys[node].borrow() == key).copied()
    }
}

impl<K> KeyedGraph<K> {
    /// The nodes of the entries, each once, in the order in which they were given.
    pub fn entries(&self) -> &[NodeId] {
        &self.entries
    }

    /// The key of `node`, or `None` if it lies beyond the graph, as a virtual root or exit does.
    /// `graph[node]` gives the key, or panics.
    pub fn key(&self, node: NodeId) -> Option<&K> {
        self.numbering.keys.get(node)
    }
}

impl<K> Index<NodeId> for KeyedGraph<K> {
    type Output = K;

    #[track_caller]
    fn index(&self, node: NodeId) -> &K {
        &self.numbering.keys[node]
    }
}

impl<K> Graph for KeyedGraph<K> {
    fn node_bound(&self) -> usize {
        self.successors.len()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.successors.get(node).iter().copied()
    }
}

impl<K> NodeList for KeyedGraph<K> {}

impl<K> Predecessors for KeyedGraph<K> {
    fn predecessors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.predecessors.get(node).iter().copied()
    }
}

impl<K: fmt::Debug> fmt::Debug for KeyedGraph<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("KeyedGraph").field("keys", &self.numbering.keys))
            .field("entries", &self.entries)
            .field("successors", &self.successors)
            .finish_non_exhaustive()
    }
}

/// Each key is stored once, so it need not be `Clone`: the table holds only ids.
#[derive(Clone)]
struct Numbering<K> {
    keys: NodeMap<K>,
    ids: HashTable<NodeId>,
    hasher: DefaultHashBuilder,
}

impl<K: Hash + Eq> Numbering<K> {
    fn intern(&mut self, key: K) -> NodeId {
        let Self { keys, ids, hasher } = self;
        let place = ids.entry(
            hasher.hash_one(&key),
            |&node| keys[node] == key,
            |&node| hasher.hash_one(&keys[node]),
        );
        *place.or_insert_with(|| keys.push(key)).get()
    }
}
