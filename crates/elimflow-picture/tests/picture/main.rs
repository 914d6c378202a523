//! Pictures: what is drawn, that nothing overlaps, and that text stays text.

mod figure;

use elimflow_graph::Flowgraph;
use elimflow_picture::{Arrow, Card, CardId, Fill, GroupId, Picture, Stroke, SvgOptions};
use elimflow_testkit::{Rng, on_small_stack, rng, samples, shapes};
use figure::Figure;

const AWKWARD: &str = "<a href=\"x\">&amp;{|}\\\x1b[2J\u{202e}";

fn svg(picture: &Picture) -> String {
    picture.to_svg(&SvgOptions::default()).unwrap().to_string()
}

fn plain(graph: &Flowgraph) -> Picture {
    let mut picture = Picture::new("plain");
    for node in 0..graph.node_count() {
        picture.add_card(Card::new(&node.to_string()));
    }
    for edge in graph.edges().as_slice() {
        let [source, target] = [edge.source(), edge.target()].map(|end| CardId::new(end.index()));
        picture.add_arrow(Arrow::new(source, target));
    }
    picture
}

/// The graph with random groups, sizes, labels and back arrows, and each card's groups.
fn decorated(graph: &Flowgraph, rng: &mut Rng) -> (Picture, Vec<Vec<GroupId>>) {
    let mut picture = Picture::new("decorated");
    let mut nests = vec![Vec::new()];
    for _ in 0..rng.usize(..5) {
        let mut nest = rng.choice(&nests).unwrap().clone();
        nest.push(picture.add_group(&"g".repeat(rng.usize(..20)), nest.last().copied()));
        nests.push(nest);
    }
    let homes: Vec<_> =
        (0..graph.node_count()).map(|_| rng.choice(&nests).unwrap().clone()).collect();
    for home in &homes {
        let card = Card::new("card").with_line(&"word ".repeat(rng.usize(..20)));
        picture.add_card(home.last().into_iter().copied().fold(card, Card::with_group));
    }
    for edge in graph.edges().as_slice() {
        let [source, target] = [edge.source(), edge.target()].map(|end| CardId::new(end.index()));
        let arrow = Arrow::new(source, target).with_back(rng.u8(..8) == 0);
        picture.add_arrow(if rng.u8(..4) == 0 { arrow.with_label("label") } else { arrow });
    }
    (picture, homes)
}

#[test]
fn arrows_join_their_cards_and_nothing_overlaps() {
    let mut rng = rng();
    for graph in samples(120) {
        let (picture, homes) = decorated(&graph, &mut rng);
        let figure = Figure::parse(&svg(&picture));
        assert_eq!((figure.cards.len(), figure.arrows.len()), (homes.len(), graph.edge_count()));
        for (index, (card, home)) in figure.cards.iter().zip(&homes).enumerate() {
            let mut others = figure.cards[..index].iter().chain(&figure.labels);
            assert!(!others.any(|other| card.overlaps(other)), "{graph:?}");
            for (group, frame) in figure.groups.iter().enumerate() {
                let is_member = home.contains(&GroupId::new(group));
                assert_eq!((frame.holds(card), frame.overlaps(card)), (is_member, is_member));
            }
        }
        for (edge, arrow) in graph.edges().as_slice().iter().zip(&figure.arrows) {
            assert!(figure.cards[edge.source().index()].holds(&arrow.start), "{graph:?}");
            assert!(figure.cards[edge.target().index()].holds(&arrow.tip), "{graph:?}");
            let crosses = |card| arrow.steps.iter().any(|step| step.overlaps(card));
            assert!(!figure.cards.iter().any(crosses), "{edge} in {graph:?}");
        }
    }
}

#[test]
fn a_chain_is_straight_and_a_tree_keeps_its_order() {
    let chain = Figure::parse(&svg(&plain(&shapes::chain(30))));
    assert!(chain.arrows.iter().all(|arrow| arrow.start.left == arrow.tip.left));

    let heap = shapes::graph(15, (1..15).map(|child| ((child - 1) / 2, child)));
    let tree = Figure::parse(&svg(&plain(&heap)));
    assert!(tree.cards.is_sorted_by_key(|card| (card.top, card.left)));
}

#[test]
fn crossings_are_undone() {
    // In depth-first order, 0 → 4 crosses 1 → 3.
    let zigzag = shapes::graph(5, [(0, 3), (0, 4), (1, 3), (2, 4)]);
    let mut arrows = Figure::parse(&svg(&plain(&zigzag))).arrows;
    arrows.sort_by_key(|arrow| arrow.start.left);
    assert!(arrows.is_sorted_by_key(|arrow| arrow.tip.left));
}

#[test]
fn awkward_text_stays_text() {
    let mut picture = Picture::new(AWKWARD);
    picture.add_note(AWKWARD);
    let outer = picture.add_group(AWKWARD, None);
    let inner = picture.add_group("inner", Some(outer));
    let first = picture.add_card(Card::new(AWKWARD).with_group(inner).with_fill(Fill::Heat(0.5)));
    let second =
        picture.add_card(Card::new("b").with_line(AWKWARD).with_fill(Fill::Heat(f64::NAN)));
    picture.add_arrow(Arrow::new(first, second).with_label(AWKWARD).with_stroke(Stroke::Dashed));

    let escaped = r#">&lt;a href="x"&gt;&amp;amp;{|}\\u{1b}[2J\u{202e}</text>"#;
    assert_eq!(svg(&picture).matches(escaped).count(), 6);
    insta::assert_snapshot!(picture.to_dot());
}

#[test]
fn code_keeps_its_lines_and_their_left_edge() {
    let lines = ["%sum = add nsw i32 %first.operand, %second.operand", "  ret i32 %sum"];
    let mut picture = Picture::new("code");
    picture.add_card(Card::new("entry").with_code(&lines.join("\n")).with_line("out: none"));
    assert!(picture.to_dot().contains(&format!(r"entry\n{}\lout: none\l", lines.join(r"\l"))));

    let svg = svg(&picture);
    let starts = [lines[0], lines[1], "out: none"].map(|line| {
        let element = svg.lines().find(|element| element.ends_with(&format!(">{line}</text>")));
        element.unwrap().split_once(" y=").unwrap().0
    });
    assert_eq!(starts, [starts[0]; 3]);
}

#[test]
fn the_size_limit_counts_the_rows_that_arrows_pass() {
    let picture = plain(&shapes::early_exits(100));
    let within = |limit| picture.to_svg(&SvgOptions::default().with_size_limit(limit));
    assert!(within(1_000).unwrap_err().to_string().contains("limit of 1000"));
    assert!(within(6_000).is_ok());
}

#[test]
fn deep_pictures_need_no_stack() {
    on_small_stack(|| {
        let mut picture = plain(&shapes::chain(20_000));
        let nest = (0..20_000).fold(None, |parent, _| Some(picture.add_group("", parent)));
        let innermost = picture.add_card(Card::new("deep").with_group(nest.unwrap()));
        picture.add_arrow(Arrow::new(CardId::new(0), innermost));
        assert_eq!(picture.to_dot().matches("subgraph").count(), 20_000);
        assert_eq!(Figure::parse(&svg(&picture)).groups.len(), 20_000);
    });
}
