//! References to nodes and facts, made by index or by label.

use std::borrow::Cow;
use std::cell::OnceCell;

use elimflow_graph::{IdLists, NodeId};
use hashbrown::HashMap;

use super::value::Value;
use crate::Labels;
use crate::error::{Fault, quoted, suggestion};

/// Resolves references to the nodes of a function, or to the facts of a problem.
pub(super) struct Names<'a> {
    pub(super) labels: &'a Labels,
    kind: &'static str,
    /// Built on the first reference by label. A shared label maps to `None`.
    indexes: OnceCell<HashMap<Cow<'a, str>, Option<usize>>>,
}

impl<'a> Names<'a> {
    pub(super) fn new(labels: &'a Labels, kind: &'static str) -> Self {
        Self { labels, kind, indexes: OnceCell::new() }
    }

    pub(super) fn index(&self, value: Value<'_>) -> Result<usize, Fault> {
        let (kind, count) = (self.kind, self.labels.len());
        if value.is_string() {
            return self.index_of_label(&value.string("a label")?).map_err(|why| value.fault(why));
        }
        match value.integer() {
            Some(index) if index < count as u64 => Ok(index as usize),
            Some(index) => Err(value
                .fault(format!("there is no {kind} {index}: there are {count}, numbered from 0"))),
            None => Err(value.unexpected(&format!("the index or the label of a {kind}"))),
        }
    }

    fn index_of_label(&self, label: &str) -> Result<usize, String> {
        let Self { labels, kind, .. } = self;
        if labels.is_numbered() {
            let advice = || format!("{} is no {kind}: list the labels in `{kind}s`", quoted(label));
            return labels.position(label).ok_or_else(advice);
        }
        let indexes = self.indexes.get_or_init(|| {
            let mut indexes = HashMap::with_capacity(labels.len());
            for (index, label) in labels.iter().enumerate() {
                indexes.entry(label).and_modify(|shared| *shared = None).or_insert(Some(index));
            }
            indexes
        });
        match indexes.get(label) {
            Some(&Some(index)) => Ok(index),
            Some(None) => {
                Err(format!("several {kind}s are labelled {}; give an index", quoted(label)))
            }
            None if label.parse::<usize>().is_ok_and(|index| index < labels.len()) => {
                Err(format!("no {kind} is labelled {}; an index takes no quotes", quoted(label)))
            }
            None => {
                let advice = suggestion(label, labels.iter());
                Err(format!("no {kind} is labelled {}{advice}", quoted(label)))
            }
        }
    }

    pub(super) fn set(&self, value: Value<'_>) -> Result<Vec<u32>, Fault> {
        let mut set = Vec::new();
        value.elements("a set, written as an array", |member| {
            self.index(member).map(|index| set.push(index as u32))
        })?;
        set.sort_unstable();
        set.dedup();
        Ok(set)
    }

    /// Reads the array under `key`, which has a set for each node.
    pub(super) fn sets(
        &self,
        value: Value<'_>,
        key: &str,
        needed: usize,
    ) -> Result<IdLists<NodeId, u32>, Fault> {
        let mut sets = IdLists::new();
        let mut found = 0;
        value.elements("an array with a set for each node", |element| {
            let set = self.set(element)?;
            if u32::try_from(sets.values().len() + set.len()).is_err() {
                return Err(element.fault(format!("`{key}` passes the limit of 2³² members")));
            }
            found += 1;
            if found <= needed {
                sets.push(set);
            }
            Ok(())
        })?;
        if found != needed {
            return Err(value.fault(format!("`{key}` has {found} sets for {needed} nodes")));
        }
        Ok(sets)
    }
}
