//! Semi-NCA: Georgiadis, Tarjan and Werneck, "Finding dominators in practice" (2006).

use alloc::vec::Vec;

use crate::spanning::{Number, SpanningTree};

#[derive(Clone, Copy, Debug)]
struct Link {
    ancestor: Number,
    low: Number,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SemiNca {
    links: Vec<Link>,
}

impl SemiNca {
    pub(crate) fn solve(&mut self, tree: &mut SpanningTree) {
        let SpanningTree { vertices, edges, .. } = tree;
        self.links.clear();
        self.links.extend(vertices.iter().map(|v| Link { ancestor: v.parent, low: v.parent }));
        for (number, vertex) in vertices.iter_mut().enumerate().rev() {
            for source in edges.sources(vertex) {
                vertex.idom = vertex.idom.min(self.eval(source, number as Number));
            }
            self.links[number].low = vertex.idom;
        }
        for number in 1..vertices.len() {
            let (mut idom, semi) = (vertices[number].parent, vertices[number].idom);
            while idom > semi {
                idom = vertices[idom as usize].idom;
            }
            vertices[number].idom = idom;
        }
    }

    fn eval(&mut self, mut vertex: Number, target: Number) -> Number {
        let mut low = vertex;
        while vertex > target {
            let mut link = self.links[vertex as usize];
            if link.ancestor > target {
                let above = self.links[link.ancestor as usize];
                link = Link { ancestor: above.ancestor, low: link.low.min(above.low) };
                self.links[vertex as usize] = link;
            }
            low = low.min(link.low);
            vertex = link.ancestor;
        }
        low
    }
}
