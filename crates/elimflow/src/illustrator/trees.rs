//! Dominator trees, the DJ graph and the decomposition tree.

use elimflow_decomp::DecompositionTree;
use elimflow_dominance::{DjGraph, DominatorTree, Frontiers, PostDominatorTree};
use elimflow_graph::{DepthFirst, Edge, FnGraph, NodeId, NodeList};
use elimflow_picture::{Arrow, Card, CardId, Fill, Picture, Stroke};

use super::{Illustrator, Sketch, listed};

impl<G: NodeList> Illustrator<'_, G> {
    /// The dominator tree. Unreachable nodes are left out.
    pub fn dominator_tree(&self, tree: &DominatorTree) -> Picture {
        self.assert_same_bound(tree.node_bound());
        let mut sketch = self.blank("Dominator tree.");
        for &node in tree.preorder() {
            sketch.add_card(node, self.card(node));
            if let Some(parent) = tree.idom(node) {
                sketch.join(parent, node, |arrow| arrow);
            }
        }
        sketch.picture
    }

    /// The post-dominator tree, below its virtual exit.
    pub fn post_dominator_tree(&self, tree: &PostDominatorTree) -> Picture {
        self.assert_same_bound(tree.node_bound());
        let mut sketch = self.blank("Post-dominator tree.");
        let root = sketch.picture.add_card(Card::new("virtual exit").with_fill(Fill::Muted));
        for &node in tree.preorder() {
            let card = sketch.add_card(node, self.card(node));
            let parent = tree.ipdom(node).and_then(|parent| sketch.cards[parent]);
            sketch.picture.add_arrow(Arrow::new(parent.unwrap_or(root), card));
        }
        sketch.picture
    }

    /// The DJ graph, forward or backward, with each node's level and its frontier.
    pub fn dj_graph(&self, dj_graph: &DjGraph, frontiers: &Frontiers) -> Picture {
        self.assert_same_bound(dj_graph.node_bound());
        let mut sketch = self.blank(
            "DJ graph, with each block's level and frontier (DF). Dominator edges are solid, and \
             join edges dashed; those that close a cycle are red.",
        );
        let levels = self.graph.nodes().filter_map(|node| Some((node, dj_graph.level(node)?)));
        let levels = Vec::from_iter(levels);
        for &(node, level) in &levels {
            let card = Card::new(self.label(node)).with_line(&format!("level {level}"));
            let frontier = frontiers.frontier(node).iter().map(|&member| self.label(member));
            let frontier = (frontier.len() > 0).then(|| listed("DF", frontier));
            let card = frontier.as_deref().into_iter().fold(card, Card::with_line);
            sketch.add_card(node, self.add_code(node, card));
        }

        // A search from one node above all roots finds the join edges that close a cycle.
        let above_all = NodeId::new(self.graph.node_bound());
        let edges = FnGraph::new(above_all.index() + 1, |node| {
            let all = if node == above_all { &levels[..] } else { &[] };
            let roots = all.iter().filter(|(_, level)| *level == 0).map(|&(root, _)| root);
            let joins = dj_graph.join_targets(node).iter().copied();
            roots.chain(dj_graph.children(node)).chain(joins)
        });
        let search = DepthFirst::new(&edges, above_all);
        for &(node, _) in &levels {
            dj_graph.children(node).for_each(|child| sketch.join(node, child, |arrow| arrow));
            for &target in dj_graph.join_targets(node) {
                let is_back = search.postorder_index(target) >= search.postorder_index(node);
                sketch.join(node, target, |arrow| {
                    arrow.with_stroke(Stroke::Dashed).with_back(is_back)
                });
            }
        }
        sketch.picture
    }

    /// The annotated decomposition tree, with the edges of its F and B sets.
    pub fn decomposition_tree(&self, tree: &DecompositionTree) -> Picture {
        let Sketch { mut picture, .. } = self.blank(
            "Decomposition tree. Blocks are blue. Each other box joins the interval of its header \
             to a second one: F leads into the second, and B back to the header.",
        );
        for interval in tree.intervals() {
            let header = self.label(interval.header());
            let mut card = match interval.nodes().len() {
                1 => self.card(interval.header()).with_fill(Fill::Accent),
                size => Card::new(&format!("{header} ({size} blocks)")),
            };
            for (name, edges) in [("F", interval.forward_edges()), ("B", interval.back_edges())] {
                if !edges.is_empty() {
                    card = card
                        .with_line(&listed(name, edges.iter().map(|&edge| self.edge_label(edge))));
                }
            }
            picture.add_card(card);
        }
        for whole in tree.compositions() {
            for part in whole.parts().into_iter().flatten() {
                let [whole, part] =
                    [whole, part].map(|interval| CardId::new(interval.id().index()));
                picture.add_arrow(Arrow::new(whole, part));
            }
        }
        picture
    }

    fn edge_label(&self, edge: Edge) -> String {
        format!("{}→{}", self.label(edge.source()), self.label(edge.target()))
    }
}
