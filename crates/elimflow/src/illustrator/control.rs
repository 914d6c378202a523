//! The control dependence graph.

use elimflow_dominance::ControlDependence;
use elimflow_graph::{DepthFirst, NodeId, NodeList};
use elimflow_picture::{Arrow, Card, Fill, Picture};

use super::Illustrator;

impl<G: NodeList> Illustrator<'_, G> {
    /// The control dependence graph, which can have a quadratic number of arrows. One leads from a
    /// branch to each node that depends on one of its edges, and is labelled with that edge's
    /// target. The nodes that run whichever way the branches go hang below a root.
    pub fn control_dependence(&self, control: &ControlDependence) -> Picture {
        let mut sketch = self
            .blank("Control dependence. An arrow leads from a branch to a block that it controls.");
        sketch.picture.add_note("Its label is the successor to take, if that is another block.");
        let flow = DepthFirst::new(self.graph, self.entry);
        let root = sketch.picture.add_card(Card::new("always").with_fill(Fill::Accent));
        let mut cards = Vec::new();
        for node in self.graph.nodes() {
            let fill = if flow.is_reachable(node) { Fill::Plain } else { Fill::Muted };
            cards.push((node, sketch.add_card(node, self.card(node).with_fill(fill))));
        }
        for (node, card) in cards {
            // A branch reaches the nodes that it controls, so one that does not come before them in
            // reverse postorder shares a cycle with them.
            let repeats = |branch: NodeId| {
                branch == node
                    || flow.is_reachable(branch)
                        && flow.postorder_index(branch) < flow.postorder_index(node)
            };
            // Parallel edges would give equal arrows.
            let mut edges =
                Vec::from_iter(control.controllers(node).map(|it| (it.source(), it.target())));
            edges.sort_unstable();
            edges.dedup();
            let is_conditional = |&(branch, _): &_| flow.is_reachable(branch) && !repeats(branch);
            if flow.is_reachable(node) && !edges.iter().any(is_conditional) {
                sketch.picture.add_arrow(Arrow::new(root, card));
            }
            for (branch, taken) in edges {
                sketch.join(branch, node, |arrow| {
                    let arrow = arrow.with_back(repeats(branch));
                    if taken == node { arrow } else { arrow.with_label(self.label(taken)) }
                });
            }
        }
        sketch.picture
    }
}
