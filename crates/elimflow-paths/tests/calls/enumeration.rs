//! With recursion, the short matched paths are those that a machine with a call stack can walk.

use std::collections::BTreeMap;

use elimflow_expr::Algebra;
use elimflow_graph::{Edge, Graph, NodeId};
use elimflow_paths::Options;
use elimflow_paths::interprocedural::{CallSite, Callee, ProcedureId, Weights};
use elimflow_testkit::rng;

use crate::{Procedure, build, random_procedures};

const LONGEST: usize = 5;

/// An edge, with the callee if it leads into one.
type Step = (ProcedureId, Edge, Option<ProcedureId>);

/// The paths of at most [`LONGEST`] steps, ascending. A path that is matched twice is there twice.
type Words = Vec<Vec<Step>>;

struct ShortPaths;

impl Algebra for ShortPaths {
    type Value = Words;

    fn zero(&mut self) -> Words {
        vec![]
    }

    fn one(&mut self) -> Words {
        vec![vec![]]
    }

    fn seq(&mut self, first: &Words, second: &Words) -> Words {
        let pairs = first.iter().flat_map(|a| second.iter().map(move |b| [a.as_slice(), b]));
        let short = pairs.filter(|[a, b]| a.len() + b.len() <= LONGEST);
        self.alt(&short.map(|pair| pair.concat()).collect(), &vec![])
    }

    fn alt(&mut self, left: &Words, right: &Words) -> Words {
        let mut words = [left.as_slice(), right].concat();
        words.sort();
        words
    }

    fn star(&mut self, body: &Words) -> Words {
        (0..LONGEST).fold(self.one(), |fewer, _| {
            let more = self.seq(body, &fewer);
            self.alt(&more, &vec![vec![]])
        })
    }
}

struct Steps;

impl Weights<ShortPaths> for Steps {
    fn edge(&mut self, _: &mut ShortPaths, procedure: ProcedureId, edge: Edge) -> Words {
        vec![vec![(procedure, edge, None)]]
    }

    fn unknown(&mut self, _: &mut ShortPaths, site: CallSite) -> Words {
        vec![vec![(site.caller(), site.edge(), None)]]
    }

    fn enter(&mut self, _: &mut ShortPaths, site: CallSite, callee: ProcedureId) -> Words {
        vec![vec![(site.caller(), site.edge(), Some(callee))]]
    }
}

fn walk(
    procedures: &[Procedure],
    entries: &[ProcedureId],
) -> BTreeMap<(ProcedureId, NodeId), Words> {
    let start = |id: ProcedureId| (id, procedures[id.index()].graph.entry());
    let mut found: BTreeMap<_, Words> = BTreeMap::new();
    // A place, the places to return to, and the steps so far.
    let mut states = Vec::from_iter(entries.iter().map(|&id| (start(id), vec![], vec![])));
    while let Some((place @ (id, node), stack, steps)) = states.pop() {
        found.entry(place).or_default().push(steps.clone());
        let procedure = &procedures[id.index()];
        if let Some((&back, outer)) = stack.split_last().filter(|_| procedure.exits.contains(&node))
        {
            states.push((back, outer.to_vec(), steps.clone()));
        }
        for edge in procedure.graph.out_edges(node).filter(|_| steps.len() < LONGEST) {
            let after = (id, edge.target());
            let with = |callee| [steps.as_slice(), &[(id, edge, callee)]].concat();
            if procedure.callees(edge).is_empty() {
                states.push((after, stack.clone(), with(None)));
            }
            states.extend(procedure.callees(edge).iter().map(|callee| match *callee {
                Callee::Known(callee) => {
                    (start(callee), [stack.as_slice(), &[after]].concat(), with(Some(callee)))
                }
                _ => (after, stack.clone(), with(None)),
            }));
        }
    }
    found.values_mut().for_each(|words| words.sort());
    found
}

#[test]
fn each_matched_path_counts_once() {
    let (mut rng, options) = (rng(), Options::default());
    for _ in 0..300 {
        let procedures = random_procedures(&mut rng, true);
        let entries =
            Vec::from_iter((0..procedures.len().min(rng.usize(1..3))).map(ProcedureId::new));
        let program = build(&procedures, &options);
        let paths =
            program.evaluate(entries.clone(), &mut ShortPaths, &mut Steps, &options).unwrap();
        let found = paths.iter().filter(|(.., words)| !words.is_empty());
        let found = found.map(|(procedure, node, words)| ((procedure, node), words.clone()));
        assert!(BTreeMap::from_iter(found) == walk(&procedures, &entries), "{procedures:?}");
    }
}
