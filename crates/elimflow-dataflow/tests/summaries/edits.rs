//! An update equals a fresh solve, also with widening, and a listed one costs what changes.

use std::cell::Cell;
use std::collections::BTreeMap;

use elimflow_code::Lattice;
use elimflow_dataflow::summaries::{
    self, Analysis, Callees, Options, Problem, SolveError, Summaries,
};
use elimflow_graph::{Graph, NodeId, NodeList};
use elimflow_testkit::{Rng, rng};

/// A procedure is worth one more than the most of those that it reads, counted up to its `cap`.
#[derive(Clone, Debug)]
struct Body {
    cap: u32,
    calls: Vec<usize>,
}

#[derive(Debug, Default)]
struct Program {
    bodies: BTreeMap<usize, Body>,
    read_count: Cell<usize>,
}

impl Graph for Program {
    fn node_bound(&self) -> usize {
        self.bodies.last_key_value().map_or(0, |(last, _)| last + 1)
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.read_count.set(self.read_count.get() + 1);
        self.bodies[&node.index()].calls.iter().copied().map(NodeId::new)
    }
}

impl NodeList for Program {
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.bodies.keys().copied().map(NodeId::new)
    }
}

const UNBOUNDED: u32 = u32::MAX;

impl Program {
    fn new(bodies: impl IntoIterator<Item = (u32, Vec<usize>)>) -> Self {
        let bodies = bodies.into_iter().map(|(cap, calls)| Body { cap, calls });
        Self { bodies: bodies.enumerate().collect(), ..Self::default() }
    }

    fn body(&mut self, procedure: usize) -> &mut Body {
        self.bodies.entry(procedure).or_insert(Body { cap: 0, calls: Vec::new() })
    }

    /// Downwards the cap is the caller's, so that a summary depends on the bodies of the callers.
    fn worth(&self, flows_down: bool) -> impl Problem<Summary = u32> {
        let compute = move |procedure: NodeId, inputs: &Callees<'_, u32>| {
            let cap = |input: NodeId| {
                self.bodies[&if flows_down { input } else { procedure }.index()].cap
            };
            let capped = inputs.iter().map(|(input, &worth)| worth.min(cap(input)));
            capped.max().unwrap_or(0).saturating_add(1)
        };
        let lattice = Lattice::new(|a: &u32, b| *a.max(b))
            .with_widening(|round, _, new| if round < 1 { *new } else { UNBOUNDED });
        let new = if flows_down { Analysis::from_callers } else { Analysis::from_callees };
        new(UNBOUNDED, |_| 0, compute).with_lattice(lattice)
    }

    fn solve(&self, flows_down: bool) -> Summaries<u32> {
        summaries::solve(self, &mut self.worth(flows_down), &Options::new()).unwrap()
    }

    fn update(&self, summaries: &mut Summaries<u32>, edited: usize) {
        let (problem, edited) = (&mut self.worth(false), [NodeId::new(edited)]);
        summaries.update_listed(self, problem, edited, [], &Options::new()).unwrap();
    }
}

fn answer(summaries: &Summaries<u32>, count: usize) -> Vec<Option<u32>> {
    (0..count).map(|index| summaries.get(NodeId::new(index)).copied()).collect()
}

#[test]
fn a_procedure_that_leaves_a_recursion_loses_its_widening() {
    let mut program = Program::new([(UNBOUNDED, vec![0, 1]), (10, vec![0])]);
    let (mut found, mut listed) = (program.solve(false), program.solve(false));
    assert_eq!(answer(&found, 2), [Some(UNBOUNDED); 2]);
    program.body(0).calls.pop();
    found.update(&program, &mut program.worth(false), [], &Options::new()).unwrap();
    program.update(&mut listed, 0);
    assert_eq!([answer(&found, 2), answer(&listed, 2)], [[Some(UNBOUNDED), Some(11)]; 2]);
}

const MOST: usize = 14;

fn random_body(rng: &mut Rng, callees: &[usize]) -> Body {
    let calls = (0..rng.u8(..3)).flat_map(|_| rng.choice(callees).copied()).collect();
    Body { cap: if rng.u8(..4) == 0 { UNBOUNDED } else { rng.u32(..8) }, calls }
}

#[test]
fn a_recursion_does_not_depend_on_the_member_that_an_outsider_calls() {
    let mut rng = rng();
    let inside = Vec::from_iter(1..6);
    for _ in 0..500 {
        let mut program = Program::default();
        program.bodies.extend(inside.iter().map(|&it| (it, random_body(&mut rng, &inside))));
        let alone = answer(&program.solve(false), 6);
        for &member in &inside {
            program.body(0).calls = vec![member];
            assert_eq!(answer(&program.solve(false), 6)[1..], alone[1..], "{program:?}");
        }
    }
}

#[test]
fn ids_decide_which_of_two_twins_is_widened() {
    let twins = Program::new([(3, vec![1]), (3, vec![0])]);
    assert_eq!(answer(&twins.solve(false), 2), [Some(4), Some(UNBOUNDED)]);
}

#[test]
fn updates_equal_a_fresh_solve_in_both_directions() {
    let (mut rng, options, mut widened_count) = (rng(), Options::new(), 0);
    for _ in 0..300 {
        let (mut program, flows_down) = (Program::default(), rng.bool());
        let (mut found, mut listed) = (program.solve(flows_down), program.solve(flows_down));
        for _ in 0..25 {
            let before = answer(&listed, MOST);
            let gone = Some(rng.usize(..3 * MOST)).filter(|it| program.bodies.remove(it).is_some());
            program.bodies.values_mut().for_each(|it| it.calls.retain(|&to| Some(to) != gone));
            let mut edited = Vec::from_iter((0..rng.u8(1..5)).map(|_| rng.usize(..MOST)));
            edited.retain(|&procedure| Some(procedure) != gone);
            let callees = Vec::from_iter(program.bodies.keys().chain(&edited).copied());
            program.bodies.extend(edited.iter().map(|&it| (it, random_body(&mut rng, &callees))));

            let (edited, gone) = (edited.into_iter().map(NodeId::new), gone.map(NodeId::new));
            let problem = &mut program.worth(flows_down);
            found.update(&program, problem, edited.clone(), &options).unwrap();
            listed.update_listed(&program, problem, edited, gone, &options).unwrap();
            let fresh = answer(&program.solve(flows_down), MOST);
            assert_eq!(answer(&found, MOST), fresh, "{program:?}");
            assert_eq!(answer(&listed, MOST), fresh, "{program:?}");
            assert_eq!(listed.visit_count(), found.visit_count(), "{program:?}");

            let mut changed = listed.changed().to_vec();
            changed.sort();
            let differing = program.nodes().filter(|it| before[it.index()] != fresh[it.index()]);
            assert_eq!(changed, Vec::from_iter(differing));
            widened_count += usize::from(fresh.contains(&Some(UNBOUNDED)));
        }
    }
    assert!(widened_count > 1000, "{widened_count}");
}

#[test]
fn summaries_flow_to_callees() {
    let program = Program::new([(9, vec![1, 2]), (9, vec![2]), (9, vec![])]);
    assert_eq!(answer(&program.solve(true), 3), [1, 2, 3].map(Some));
}

#[test]
fn a_summary_may_start_from_its_own_value_and_be_replaced() {
    // Each halves what the other has, so a join would keep the starting values.
    let program = Program::new([(0, vec![1]), (0, vec![0])]);
    let mut started = Vec::new();
    let start = |procedure: NodeId| {
        started.push(procedure.index());
        100 + procedure.index() as u32
    };
    let mut halves = Analysis::from_callees(0, start, |_, callees| {
        callees.iter().map(|(_, &worth)| worth / 2 + 3).sum()
    });
    let summaries = summaries::solve(&program, &mut halves, &Options::new()).unwrap();
    assert_eq!((answer(&summaries, 2), started), (vec![Some(6); 2], vec![0, 1]));

    let mut flips = Analysis::from_callees(0, |_| 0, |_, callees| 1 - callees.get(NodeId::new(0)));
    let error = summaries::solve(&Program::new([(0, vec![0])]), &mut flips, &Options::new());
    assert!(matches!(error, Err(SolveError::OverBudget { .. })));
}

#[test]
fn a_wrong_list_is_an_error_that_changes_nothing() {
    let program = Program::new([(9, vec![1]), (9, vec![])]);
    let mut summaries = program.solve(false);
    for (edited, removed, missing) in [(Some(2), None, 2), (None, Some(2), 2), (None, Some(1), 1)] {
        let (edited, removed) = (edited.map(NodeId::new), removed.map(NodeId::new));
        let problem = &mut program.worth(false);
        let error = summaries.update_listed(&program, problem, edited, removed, &Options::new());
        let Err(SolveError::NoSuchProcedure { procedure, .. }) = error else { panic!("{error:?}") };
        assert_eq!((procedure.index(), answer(&summaries, 2)), (missing, vec![Some(2), Some(1)]));
    }
}

/// The callees of procedure `i`, of `count`.
type Calls = fn(usize, usize) -> Vec<usize>;

/// Edits procedure `i`, of `count`.
type Edit = fn(&mut Program, usize, usize);

/// The allocated bytes stand for the steps inside the solver: each search, sort and queue allocates.
#[test]
fn a_listed_update_costs_what_changes() {
    let leaves: Calls = |_, _| vec![];
    let chain = |i: usize, count| Vec::from_iter((i + 1 < count).then_some(i + 1));
    let pairs =
        |i: usize, count| Vec::from_iter([i ^ 1, i + 2].into_iter().filter(|&it| it < count));
    let hub = |_, count| vec![count - 1];
    let link: Edit =
        |program, i, count| program.body(i).calls.extend((i + 1 < count).then_some(i + 1));
    let inline: Edit = |program, i, count| program.body(i).calls = vec![(i + 2).min(count - 1)];
    let outline: Edit = |program, i, count| {
        program.body(count + i).calls =
            std::mem::replace(&mut program.body(i).calls, vec![count + i]);
    };
    let split: Edit = |program, i, _| program.body(i).calls.retain(|&callee| callee > i);
    let cases: [(_, Calls, _); 6] = [
        ("link", leaves, link),
        ("inline", chain, inline),
        ("outline", chain, outline),
        ("split", pairs, split),
        ("leave a hub", hub, split),
        ("outline from a hub", hub, outline),
    ];
    for (name, calls, edit) in cases {
        for descends in [false, true] {
            let [small, large] = [200, 2000].map(|count| {
                let mut program = Program::new((0..count).map(|i| (0, calls(i, count))));
                let mut summaries = program.solve(false);
                program.read_count.set(0);
                let mut visit_count = 0;
                let allocations = allocation_counter::measure(|| {
                    for step in 0..count - 1 {
                        let i = if descends { count - 2 - step } else { step };
                        edit(&mut program, i, count);
                        program.update(&mut summaries, i);
                        visit_count += summaries.visit_count();
                    }
                });
                assert!(
                    program.read_count.get() <= 2 * count && visit_count <= 4 * count,
                    "{name}"
                );
                assert_eq!(answer(&summaries, 2 * count), answer(&program.solve(false), 2 * count));
                allocations.bytes_total
            });
            assert!(large < 20 * small, "{name}: {small} and {large} bytes");
        }
    }
}
