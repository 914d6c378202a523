//! The picture of a call graph.

use elimflow::graph::{NodeId, NodeList, NodeMap};
use elimflow::picture::{Arrow, Card, CardId, Fill, Picture};

use super::graph::CallGraph;
use super::wording;
use crate::names::demangled;

/// A card names this many of the calls that cannot be followed, and counts the rest.
const MOST_LISTED: usize = 6;

pub(super) fn draw(title: &str, calls: &CallGraph<'_>) -> Picture {
    let mut picture = Picture::new(title);
    picture.add_note("Call graph. A depth is the most stack frames that a function can take.");
    picture
        .add_note("Blue functions make calls that cannot be followed. Red arrows are recursive.");
    // For each function in a cycle: its group, and its place in the depth-first order of the cycle.
    let mut places = NodeMap::filled(calls.graph.node_count(), None);
    for id in calls.components.topological_order().filter(|&id| calls.components.is_cyclic(id)) {
        let group = picture.add_group("recursive", None);
        for (place, &node) in calls.components.nodes(id).iter().enumerate() {
            places[node] = Some((group, place));
        }
    }
    for (node, function) in calls.functions.iter() {
        let mut card = Card::new(&demangled(function.name)).with_line(&wording::depth(calls, node));
        if function.has_unfollowed_calls() {
            let mut unfollowed = wording::unfollowed(function);
            if unfollowed.len() > MOST_LISTED + 1 {
                let rest = unfollowed.drain(MOST_LISTED..).count();
                unfollowed.push(format!("and {rest} more"));
            }
            let line = format!("not followed: {}", unfollowed.join(", "));
            card = card.with_line(&line).with_fill(Fill::Accent);
        }
        picture
            .add_card(places[node].iter().fold(card, |card, &(group, _)| card.with_group(group)));
    }
    let card = |node: NodeId| CardId::new(node.index());
    for caller in calls.graph.nodes() {
        for (callee, count) in calls.callees(caller) {
            let ends = places[caller].zip(places[callee]);
            let is_back = ends.is_some_and(|(from, to)| from.0 == to.0 && to.1 <= from.1);
            let arrow = Arrow::new(card(caller), card(callee)).with_back(is_back);
            picture.add_arrow(if count > 1 {
                arrow.with_label(&format!("×{count}"))
            } else {
                arrow
            });
        }
    }
    picture
}
