//! Making a graph reducible: copies while the budget lasts, then dispatch for the rest.

mod dispatch;
mod domains;
mod graph;
mod groups;
mod splitting;

use elimflow_dominance::{Cfg, Graph, NodeId, NodeMap};

pub use self::graph::Reducible;
use self::groups::Groups;
use crate::{Options, StructureError, context};

impl Reducible {
    /// Makes the part of `graph` that `entry` reaches reducible. O(m log n) with the default budget.
    ///
    /// # Errors
    ///
    /// If the entry or a successor is beyond the node bound, or if dispatch is forbidden and the allowed
    /// copies do not suffice.
    pub fn new(
        graph: &impl Graph,
        entry: NodeId,
        options: Options<'_>,
    ) -> Result<Self, StructureError> {
        Self::from_cfg(&context::reachable_part(graph, entry)?, options)
    }

    /// As [`new`](Self::new), with the dominators and loops of a context.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), and if the context is empty.
    pub fn from_cfg(cfg: &Cfg, options: Options<'_>) -> Result<Self, StructureError> {
        context::check_entry(cfg)?;
        if cfg.is_reducible() {
            return Ok(Self::unchanged(cfg));
        }
        let mut outcome = splitting::split(cfg, options, &|node| options.is_copyable(node))?;
        if let Some(unfinished) = outcome.cfg.as_ref().filter(|split| !split.is_reducible()) {
            // Copying part of a loop that needs dispatch all the same only makes the code larger,
            // so a second attempt leaves those loops alone.
            let mut is_futile = NodeMap::filled(cfg.node_bound(), false);
            for (_, sibling) in Groups::new(unfinished).siblings() {
                is_futile[outcome.graph.copied_from(sibling)] = true;
            }
            let is_copyable = |node| !is_futile[node] && options.is_copyable(node);
            outcome = splitting::split(cfg, options, &is_copyable)?;
        }
        let split = outcome.cfg.as_ref().unwrap_or(cfg);
        Ok(if split.is_reducible() { outcome.graph } else { dispatch::add(outcome.graph, split) })
    }
}
