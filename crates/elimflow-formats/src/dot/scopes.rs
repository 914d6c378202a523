//! Subgraphs: which nodes each one holds, and which defaults are in force in it.
//!
//! Every mention of a node goes into one log. The nodes of a subgraph are then ranges of that log,
//! so nesting copies nothing. In `a -> {b {c} b}` the log is `a b c b`, the outer subgraph is the
//! range 1..4 and the inner one 2..3.
//!
//! A named subgraph can be opened again, but only from the same parent: elsewhere the name means
//! another subgraph. It then keeps its nodes and the defaults that were set in it, and takes all
//! other defaults from the parent as they are by then.

use std::borrow::Cow;
use std::mem;
use std::ops::Range;

use elimflow_graph::NodeId;
use hashbrown::{HashMap, HashSet};

use super::attributes::{Attributes, Style};
use super::drawing::{Cluster, Title};

/// What `node [..]` and `edge [..]` have set.
#[derive(Clone, Default)]
pub(super) struct Defaults<'a> {
    pub(super) node: Attributes<'a>,
    pub(super) edge: Style,
}

impl Defaults<'_> {
    fn update(&mut self, newer: &Self) {
        self.node.update(&newer.node);
        self.edge.update(newer.edge);
    }
}

/// What stands on one side of `->`.
pub(super) enum End {
    /// Nodes separated by commas, as a range of the log. A repeated node gets its edges twice.
    List(Range<usize>),
    /// A subgraph, by its index. It stands for the nodes that it has when the statement ends.
    Subgraph(usize),
}

/// What a subgraph keeps while it is closed.
#[derive(Default)]
struct Subgraph<'a> {
    mentions: Vec<Range<usize>>,
    own_defaults: Defaults<'a>,
    /// Its first entry among the outermost clusters, if it is one.
    cluster: Option<usize>,
}

/// The graph, or a subgraph that is open.
#[derive(Default)]
pub(super) struct Scope<'a> {
    subgraph: usize,
    first_mention: usize,
    pub(super) defaults: Defaults<'a>,
    /// The outermost cluster that it is, or lies in.
    pub(super) cluster: Option<usize>,
    pub(super) is_top_rank: bool,
    /// The ends before each `->` of the statement that is under way.
    pub(super) chain: Vec<End>,
}

pub(super) struct Scopes<'a> {
    pub(super) current: Scope<'a>,
    /// The scopes around the current one, from the outside in.
    pub(super) outer: Vec<Scope<'a>>,
    pub(super) mentions: Vec<NodeId>,
    /// The graph itself, then each subgraph.
    subgraphs: Vec<Subgraph<'a>>,
    /// The index of each named subgraph, by its parent's index and its name.
    names: HashMap<(usize, Cow<'a, str>), usize>,
}

impl<'a> Scopes<'a> {
    pub(super) fn new() -> Self {
        let (current, outer, mentions, names) = Default::default();
        Self { current, outer, mentions, subgraphs: vec![Subgraph::default()], names }
    }

    /// Enters a subgraph, and adds it to `clusters` if it is an outermost cluster.
    pub(super) fn open(&mut self, name: Option<Cow<'a, str>>, clusters: &mut Vec<Cluster<'a>>) {
        let (parent, fresh) = (&self.current, self.subgraphs.len());
        let by_name = |name| *self.names.entry((parent.subgraph, name)).or_insert(fresh);
        let index = name.clone().map_or(fresh, by_name);
        if index == fresh {
            self.subgraphs.push(Subgraph::default());
        }
        let subgraph = &mut self.subgraphs[index];
        let mut defaults = parent.defaults.clone();
        defaults.update(&subgraph.own_defaults);
        let cluster = parent.cluster.or_else(|| {
            let id = name.filter(|name| name.to_ascii_lowercase().starts_with("cluster"))?;
            let original = *subgraph.cluster.get_or_insert(clusters.len());
            clusters.push(Cluster { title: Title { id, label: None }, original });
            Some(clusters.len() - 1)
        });
        let first_mention = self.mentions.len();
        let inner = Scope { subgraph: index, first_mention, defaults, cluster, ..Scope::default() };
        self.outer.push(mem::replace(&mut self.current, inner));
    }

    /// Leaves the current subgraph, and returns it as the end of an edge. `None` in the graph itself.
    pub(super) fn close(&mut self) -> Option<End> {
        let inner = mem::replace(&mut self.current, self.outer.pop()?);
        let mentions = inner.first_mention..self.mentions.len();
        if !mentions.is_empty() {
            self.subgraphs[inner.subgraph].mentions.push(mentions);
        }
        Some(End::Subgraph(inner.subgraph))
    }

    pub(super) fn set_defaults(&mut self, newer: &Defaults<'a>) {
        self.current.defaults.update(newer);
        self.subgraphs[self.current.subgraph].own_defaults.update(newer);
    }

    /// The node, if exactly one has been mentioned since the current scope was opened.
    pub(super) fn only_node(&self) -> Option<NodeId> {
        let &[only] = &self.mentions[self.current.first_mention..] else { return None };
        Some(only)
    }

    /// An upper bound on the number of nodes in `end`, and on the work of listing them.
    pub(super) fn mention_count(&self, end: &End) -> usize {
        match end {
            End::List(range) => range.len(),
            &End::Subgraph(index) => self.subgraphs[index].mentions.iter().map(Range::len).sum(),
        }
    }

    /// The nodes of `end`, in the order of their first mention there.
    pub(super) fn nodes(&self, end: &End) -> Cow<'_, [NodeId]> {
        match end {
            End::List(range) => self.mentions[range.clone()].into(),
            &End::Subgraph(index) => {
                let (ranges, mut seen) = (&self.subgraphs[index].mentions, HashSet::new());
                let nodes = ranges.iter().flat_map(|range| &self.mentions[range.clone()]);
                nodes.copied().filter(|&node| seen.insert(node)).collect()
            }
        }
    }
}
