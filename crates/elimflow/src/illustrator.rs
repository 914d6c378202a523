//! Pictures of results.

mod control;
mod flow;
mod sparse;
mod trees;

use elimflow_formats::Function;
use elimflow_graph::{DepthFirst, Edge, EdgeClass, Flowgraph, NodeId, NodeList, NodeMap};
use elimflow_picture::{Arrow, Card, CardId, Fill, Picture};

/// A card lists this many members of a set, and counts the rest.
const MOST_LISTED: usize = 40;

/// Makes a [`Picture`] of a graph, or of a result that was computed from it. These are the pictures
/// that the `elimflow` command draws. Each takes time linear in the graph and the result.
///
/// # Panics
///
/// A result must be that of this graph as it is now. One from before an edit gives a wrong picture
/// or a panic, and a dominator tree or a DJ graph with another node bound always panics.
///
/// # Example
///
/// ```
/// use elimflow::Illustrator;
/// use elimflow::dominance::LoopForest;
/// use elimflow::picture::SvgOptions;
/// use elimflow::graph::Flowgraph;
///
/// let graph = Flowgraph::from_edges(3, [(0, 1), (1, 1), (1, 2)])?;
/// let illustrator = Illustrator::new(&graph, graph.entry())
///     .with_title("spin")
///     .with_labels(|node| format!("bb{node}"));
///
/// let picture = illustrator.loops(&LoopForest::new(&graph, graph.entry()));
/// assert!(picture.to_dot().contains("loop at bb1"));
/// assert!(picture.to_svg(&SvgOptions::default())?.to_string().contains("loop at bb1"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Illustrator<'a, G> {
    graph: &'a G,
    entry: NodeId,
    title: String,
    labels: NodeMap<String>,
    /// Empty unless `with_code` was called.
    code: NodeMap<String>,
}

impl<'a> Illustrator<'a, Flowgraph> {
    /// The illustrator of a function that was read, with its name and its labels.
    pub fn of(function: &'a Function) -> Self {
        let (graph, title) = (function.graph(), function.name().unwrap_or_default().to_owned());
        let labels = function.labels().iter().map(String::from).collect();
        Self { graph, entry: graph.entry(), title, labels, code: NodeMap::new() }
    }
}

impl<'a, G: NodeList> Illustrator<'a, G> {
    /// The illustrator of any graph. It has no title, and labels the nodes by their indexes.
    pub fn new(graph: &'a G, entry: NodeId) -> Self {
        let labels = (0..graph.node_bound()).map(|index| index.to_string()).collect();
        Self { graph, entry, title: String::new(), labels, code: NodeMap::new() }
    }

    /// Sets the title of each picture.
    #[must_use]
    pub fn with_title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Sets the label of each node of the graph.
    #[must_use]
    pub fn with_labels<L: Into<String>>(mut self, mut label: impl FnMut(NodeId) -> L) -> Self {
        for node in self.graph.nodes() {
            self.labels[node] = label(node).into();
        }
        self
    }

    /// Sets the code of each node, such as its instructions, one on each line. It appears wherever
    /// a picture has a box for that node alone.
    ///
    /// ```
    /// use elimflow::Illustrator;
    /// use elimflow::graph::Flowgraph;
    ///
    /// let graph = Flowgraph::from_edges(2, [(0, 1)])?;
    /// let code = ["x = 1\ngoto 1", "return x"];
    /// let illustrator = Illustrator::new(&graph, graph.entry()).with_code(|node| code[node.index()]);
    /// assert!(illustrator.flowgraph().to_dot().contains("return x"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_code<C: Into<String>>(mut self, mut code: impl FnMut(NodeId) -> C) -> Self {
        self.code = NodeMap::filled(self.graph.node_bound(), String::new());
        for node in self.graph.nodes() {
            self.code[node] = code(node).into();
        }
        self
    }

    #[track_caller]
    fn assert_same_bound(&self, tree_bound: usize) {
        let node_bound = self.graph.node_bound();
        assert_eq!(tree_bound, node_bound, "the tree was built from a graph of another size");
    }

    fn label(&self, node: NodeId) -> &str {
        self.labels.get(node).map_or("", String::as_str)
    }

    /// `card` with the code of `node` below its lines, if the node has any.
    fn add_code(&self, node: NodeId, card: Card) -> Card {
        let code = self.code.get(node).filter(|code| !code.is_empty());
        code.into_iter().fold(card, |card, code| card.with_code(code))
    }

    /// A card with the label and the code of `node`.
    fn card(&self, node: NodeId) -> Card {
        self.add_code(node, Card::new(self.label(node)))
    }

    /// A picture with the title and a legend, and no cards yet.
    fn blank(&self, legend: &str) -> Sketch {
        let mut picture = Picture::new(&self.title);
        picture.add_note(legend);
        Sketch { picture, cards: NodeMap::filled(self.graph.node_bound(), None) }
    }

    /// Adds the graph to `sketch`, with retreating edges as back arrows and unreachable nodes grey.
    /// `card` makes the card of each node, and `arrow` adds to the looks of each edge.
    fn draw_graph(
        &self,
        mut sketch: Sketch,
        mut card: impl FnMut(NodeId) -> Card,
        mut arrow: impl FnMut(Edge, Arrow) -> Arrow,
    ) -> Picture {
        let search = DepthFirst::new(self.graph, self.entry);
        for node in self.graph.nodes() {
            let card = card(node);
            let is_reachable = search.is_reachable(node);
            sketch.add_card(node, if is_reachable { card } else { card.with_fill(Fill::Muted) });
        }
        for edge in self.graph.nodes().flat_map(|node| self.graph.out_edges(node)) {
            let is_back = search.class(edge) == Some(EdgeClass::Retreating);
            sketch
                .join(edge.source(), edge.target(), |plain| arrow(edge, plain.with_back(is_back)));
        }
        if self.graph.nodes().any(|node| !search.is_reachable(node)) {
            sketch.picture.add_note("The entry does not reach the grey blocks.");
        }
        sketch.picture
    }
}

impl<G> Clone for Illustrator<'_, G> {
    fn clone(&self) -> Self {
        let (labels, code) = (self.labels.clone(), self.code.clone());
        Self { title: self.title.clone(), labels, code, ..*self }
    }
}

/// A picture whose cards stand for nodes.
struct Sketch {
    picture: Picture,
    cards: NodeMap<Option<CardId>>,
}

impl Sketch {
    fn add_card(&mut self, node: NodeId, card: Card) -> CardId {
        *self.cards[node].insert(self.picture.add_card(card))
    }

    /// Adds an arrow, if both nodes have cards.
    fn join(&mut self, source: NodeId, target: NodeId, style: impl FnOnce(Arrow) -> Arrow) {
        if let [Some(source), Some(target)] = [source, target].map(|node| self.cards[node]) {
            self.picture.add_arrow(style(Arrow::new(source, target)));
        }
    }
}

/// The line `name: a, b, c`.
fn listed(name: &str, mut members: impl Iterator<Item = impl ToString>) -> String {
    let shown = Vec::from_iter(members.by_ref().take(MOST_LISTED).map(|member| member.to_string()));
    match members.count() {
        0 if shown.is_empty() => format!("{name}: -"),
        0 => format!("{name}: {}", shown.join(", ")),
        rest => format!("{name}: {}, and {rest} more", shown.join(", ")),
    }
}
