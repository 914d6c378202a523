//! What a digraph draws, with the few attributes that bear on its meaning.

use std::borrow::Cow;
use std::rc::Rc;

use elimflow_graph::{NodeId, NodeMap};

use super::lexer::Id;

#[derive(Default)]
pub(super) struct Drawing<'a> {
    /// Where the digraph starts.
    pub(super) offset: usize,
    pub(super) title: Title<'a>,
    /// The outermost clusters. One that is opened twice is here twice: GCC gives overloaded
    /// functions the same name.
    pub(super) clusters: Vec<Title<'a>>,
    pub(super) nodes: NodeMap<Node<'a>>,
    pub(super) edges: Vec<Edge>,
    /// Whether some node is mentioned in two of the clusters.
    pub(super) has_shared_nodes: bool,
}

/// What a graph or a cluster is called.
#[derive(Default)]
pub(super) struct Title<'a> {
    pub(super) id: Cow<'a, str>,
    pub(super) label: Option<Rc<Id<'a>>>,
}

pub(super) struct Node<'a> {
    pub(super) id: Cow<'a, str>,
    pub(super) attributes: Attributes<'a>,
    /// An index into [`Drawing::clusters`].
    pub(super) cluster: Option<usize>,
}

pub(super) struct Edge {
    pub(super) tail: NodeId,
    pub(super) head: NodeId,
    pub(super) style: EdgeStyle,
}

impl Edge {
    /// The source and the target of each arrow that the picture shows.
    pub(super) fn arrows(&self) -> impl Iterator<Item = (NodeId, NodeId)> + Clone + use<> {
        let (forward, backward) = ((self.tail, self.head), (self.head, self.tail));
        let arrows = match self.style.heads {
            _ if self.style.is_invisible == Some(true) => [None, None],
            None | Some(Heads::Forward) => [Some(forward), None],
            Some(Heads::Back) => [Some(backward), None],
            Some(Heads::Both) => [Some(forward), Some(backward)],
        };
        arrows.into_iter().flatten()
    }
}

#[derive(Clone, Copy)]
enum Heads {
    Forward,
    Back,
    Both,
}

/// The attributes of an edge. `None` is an attribute that has not been set.
#[derive(Clone, Copy, Default)]
pub(super) struct EdgeStyle {
    is_invisible: Option<bool>,
    heads: Option<Heads>,
}

impl EdgeStyle {
    pub(super) fn update(&mut self, newer: Self) {
        self.is_invisible = newer.is_invisible.or(self.is_invisible);
        self.heads = newer.heads.or(self.heads);
    }
}

/// The attributes in one list, or those in force for a node.
#[derive(Clone, Default)]
pub(super) struct Attributes<'a> {
    /// Shared, as a default may serve any number of nodes.
    pub(super) label: Option<Rc<Id<'a>>>,
    pub(super) is_record: Option<bool>,
    pub(super) edge: EdgeStyle,
}

impl<'a> Attributes<'a> {
    pub(super) fn set(&mut self, key: &str, value: Id<'a>) {
        let is = |word: &str, text: &str| text.trim().eq_ignore_ascii_case(word);
        match &*key.to_ascii_lowercase() {
            "label" => self.label = Some(value.into()),
            "shape" => {
                self.is_record = Some(is("record", &value.text) || is("mrecord", &value.text));
            }
            "style" => {
                let mut styles = value.text.split([',', ' ']);
                self.edge.is_invisible =
                    Some(styles.any(|style| is("invis", style) || is("invisible", style)));
            }
            "dir" if is("back", &value.text) => self.edge.heads = Some(Heads::Back),
            "dir" if is("both", &value.text) => self.edge.heads = Some(Heads::Both),
            "dir" => self.edge.heads = Some(Heads::Forward),
            _ => {}
        }
    }

    pub(super) fn update(&mut self, newer: &Self) {
        self.label = newer.label.clone().or(self.label.take());
        self.is_record = newer.is_record.or(self.is_record);
        self.edge.update(newer.edge);
    }
}
