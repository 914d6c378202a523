//! A batch of edits, tried out beside the graph so that a bad one changes nothing.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use elimflow_graph::{EdgeId, Graph, NodeId};

use super::{DynamicGraph, EdgeKey};
use crate::dynamic::edit::check_node;
use crate::dynamic::{EdgeName, Edit, EditError};

/// How the graph would differ after the edits so far. New edges get the keys that it would give.
struct Rehearsal<'a> {
    graph: &'a DynamicGraph,
    /// The ends of each new edge, and `None` for each deleted one.
    changes: BTreeMap<EdgeKey, Option<(NodeId, NodeId)>>,
    /// The new edges between two nodes, oldest first, and perhaps deleted since.
    inserted: BTreeMap<(NodeId, NodeId), Vec<EdgeKey>>,
    /// Keys come from `freed`, then from `spare`, then with new ids.
    freed: Vec<EdgeKey>,
    spare: &'a [EdgeKey],
    id_count: usize,
}

impl DynamicGraph {
    /// Finds the first of `edits` that would fail if they were made in order.
    pub(crate) fn check_batch(&self, edits: &[Edit]) -> Result<(), EditError> {
        let mut node_bound = self.node_bound();
        let mut rehearsal = Rehearsal {
            graph: self,
            changes: BTreeMap::new(),
            inserted: BTreeMap::new(),
            freed: Vec::new(),
            spare: &self.spare_keys,
            id_count: self.edges.len(),
        };
        for &edit in edits {
            match edit {
                Edit::AddNode => node_bound += 1,
                Edit::InsertEdge(source, target) => {
                    check_node(source.max(target), node_bound)?;
                    rehearsal.insert((source, target));
                }
                Edit::DeleteEdge(edge) => {
                    let key = rehearsal.find(edge).ok_or(EditError::NoSuchEdge { edge })?;
                    rehearsal.changes.insert(key, None);
                    rehearsal.freed.extend(key.next_generation());
                }
            }
        }
        Ok(())
    }
}

impl Rehearsal<'_> {
    fn insert(&mut self, ends: (NodeId, NodeId)) {
        let spare = self.freed.pop().or_else(|| self.spare.split_off_last().copied());
        let key = spare.unwrap_or_else(|| {
            self.id_count += 1;
            EdgeKey { id: EdgeId::new(self.id_count - 1), generation: 0 }
        });
        self.changes.insert(key, Some(ends));
        self.inserted.entry(ends).or_default().push(key);
    }

    fn find(&self, edge: EdgeName) -> Option<EdgeKey> {
        let exists = |key: &EdgeKey| {
            self.changes.get(key).copied().unwrap_or_else(|| self.graph.ends(*key)).is_some()
        };
        match edge {
            EdgeName::Key(key) => Some(key).filter(exists),
            EdgeName::Ends(source, target) => {
                let older = self.graph.outgoing(source).filter(|&(_, end)| end == target);
                let newer = self.inserted.get(&(source, target)).into_iter().flatten().copied();
                older.map(|(key, _)| key).chain(newer).rfind(exists)
            }
        }
    }
}
