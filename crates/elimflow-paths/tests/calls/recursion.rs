//! Widening, the budget, errors, and the work on large call graphs.

use elimflow_graph::{Edge, Graph, NodeId};
use elimflow_paths::Options;
use elimflow_paths::algebras::{Distance, ShortestPaths};
use elimflow_paths::internal::{Schedule, Visit};
use elimflow_paths::interprocedural::{
    CallSite, Callee, ProcedureId, Program, ProgramError, ProgramPaths, Weights,
};
use elimflow_testkit::{on_small_stack, rng, shapes};

use crate::MAIN;

/// A call has the length `per_call`, and any other edge 0.
#[derive(Default)]
struct Lengths {
    per_call: i64,
    /// The round in which to give up on a bound.
    widens_at: Option<usize>,
    edges_asked: usize,
    widenings: Vec<usize>,
}

impl Weights<ShortestPaths> for Lengths {
    fn edge(&mut self, _: &mut ShortestPaths, _: ProcedureId, _: Edge) -> Distance {
        self.edges_asked += 1;
        0.into()
    }

    fn unknown(&mut self, _: &mut ShortestPaths, _: CallSite) -> Distance {
        Distance::Unbounded
    }

    fn enter(&mut self, _: &mut ShortestPaths, _: CallSite, _: ProcedureId) -> Distance {
        self.per_call.into()
    }

    fn widen(
        &mut self,
        _: &mut ShortestPaths,
        _: ProcedureId,
        round: usize,
        _: &Distance,
        new: Distance,
    ) -> Distance {
        self.widenings.push(round);
        if self.widens_at.is_some_and(|at| round >= at) { Distance::Unbounded } else { new }
    }
}

/// Each procedure has one call from its entry to its exit, and beside it a plain edge if it has a
/// base case.
fn program(
    count: usize,
    has_base_case: impl Fn(usize) -> bool,
    mut callees: impl FnMut(usize) -> Vec<usize>,
) -> Program {
    let graphs = [1, 2].map(|edge_count| shapes::graph(2, vec![(0, 1); edge_count]));
    let mut program = Program::new();
    for caller in 0..count {
        let graph = &graphs[usize::from(has_base_case(caller))];
        let callees = |edge: Edge| {
            let indexes = if edge.slot() == 0 { callees(caller) } else { vec![] };
            indexes.into_iter().map(|index| Callee::Known(ProcedureId::new(index)))
        };
        let options = Options::default();
        program.add_procedure(graph, graph.entry(), [NodeId::new(1)], callees, &options).unwrap();
    }
    program
}

fn evaluate(
    program: &Program,
    lengths: &mut Lengths,
    budget: usize,
) -> Result<ProgramPaths<Distance>, ProgramError> {
    let options = Options::default().with_budget(budget as u64);
    on_small_stack(|| program.evaluate([MAIN], &mut ShortestPaths, lengths, &options))
}

#[test]
fn a_callee_that_never_returns_is_zero() {
    let program = program(2, |_| false, |_| vec![1]);
    let paths = evaluate(&program, &mut Lengths::default(), 100).unwrap();
    let [entry, exit] = [0, 1].map(NodeId::new);
    for procedure in [MAIN, ProcedureId::new(1)] {
        assert_eq!(paths.get(procedure, entry), Some(&0.into()));
        assert_eq!((paths.get(procedure, exit), paths.summary(procedure)), (None, None));
    }
}

#[test]
fn a_widening_can_wait_and_edges_are_weighed_once() {
    let mut lengths = Lengths { per_call: -1, widens_at: Some(2), ..Lengths::default() };
    let paths = evaluate(&program(1, |_| true, |_| vec![0]), &mut lengths, 100).unwrap();
    assert_eq!(paths.summary(MAIN), Some(&Distance::Unbounded));
    // First the summary, then the paths to the entry.
    assert_eq!((lengths.widenings, lengths.edges_asked), (vec![0, 1, 2, 0, 1, 2], 1));
}

#[test]
fn recursion_that_never_settles_meets_the_budget() {
    let mut lengths = Lengths { per_call: -1, ..Lengths::default() };
    let error = evaluate(&program(2, |_| true, |_| vec![1]), &mut lengths, 1000).unwrap_err();
    insta::assert_snapshot!(error, @"the recursion of procedure 1 does not settle within the budget of 1000 steps (the algebra may need a widening)");
}

#[test]
fn a_missing_procedure_is_an_error() {
    let error = |program| evaluate(&program, &mut Lengths::default(), 0).unwrap_err();
    insta::assert_snapshot!(error(Program::new()), @"the entry, procedure 0, is not in the program");
    insta::assert_snapshot!(error(program(1, |_| true, |_| vec![7])), @"edge 0→1 of procedure 0 calls procedure 7, which is not in the program");
}

#[test]
fn a_chain_of_a_hundred_thousand_procedures_takes_one_visit_each() {
    const COUNT: usize = 100_000;
    let program = program(COUNT, |_| false, |caller| Vec::from_iter((caller + 1..COUNT).take(1)));
    let paths = evaluate(&program, &mut Lengths { per_call: 1, ..Lengths::default() }, 0).unwrap();
    let depth = Distance::from(COUNT as i64 - 1);
    assert_eq!(paths.summary(MAIN), Some(&depth));
    assert_eq!(paths.get(ProcedureId::new(COUNT - 1), NodeId::new(0)), Some(&depth));
}

#[test]
fn a_component_of_ten_thousand_procedures_takes_a_few_rounds() {
    const COUNT: usize = 10_000;
    let mut rng = rng();
    let random = Vec::from_iter((0..COUNT).map(|_| rng.usize(..COUNT)));
    let (next, previous) = (|at: usize| (at + 1) % COUNT, |at: usize| at.saturating_sub(1));
    type Callees<'a> = &'a dyn Fn(usize) -> Vec<usize>;
    let shapes: [(&str, Callees<'_>); 4] = [
        ("ring", &|at| vec![next(at)]),
        ("two-way chain", &|at| vec![(at + 1).min(COUNT - 1), previous(at)]),
        ("random", &|at| vec![next(at), random[at], random[next(at)]]),
        ("dispatcher", &|at| if at == 0 { (0..COUNT).collect() } else { vec![previous(at), 0] }),
    ];
    for (name, callees) in shapes {
        for base_case in [0, COUNT / 2, COUNT - 1] {
            let program = program(COUNT, |at| at == base_case, callees);
            for (per_call, widens_at) in [(1, None), (-1, Some(1))] {
                let mut lengths = Lengths { per_call, widens_at, ..Lengths::default() };
                let paths = evaluate(&program, &mut lengths, 100 * COUNT).expect(name);
                assert_eq!(paths.iter().count(), 2 * COUNT, "{name}");
                let expected = if per_call < 0 { Distance::Unbounded } else { 0.into() };
                assert_eq!(paths.summary(ProcedureId::new(base_case)), Some(&expected), "{name}");
            }
        }
    }
}

#[test]
fn a_dispatcher_waits_while_a_change_creeps_through_its_callees() {
    const COUNT: usize = 10_000;
    // Procedure 0 calls all others. Each of those calls it, a random one, and the one before, but its
    // result depends only on the last. So the order of the search says nothing about the changes.
    let mut rng = rng();
    let spokes = (1..COUNT).flat_map(|at| [0, rng.usize(..COUNT), at - 1].map(|to| (at, to)));
    let calls = shapes::graph(COUNT, spokes.chain((1..COUNT).map(|to| (0, to))));
    let mut schedule = Schedule::new(&calls, [calls.entry()]);
    let (mut changed_count, mut work) = (0, 0);
    while let Some(Visit { procedure, .. }) = schedule.next() {
        work += calls.successors(procedure).count();
        if procedure.index() == changed_count {
            changed_count += 1;
            schedule.changed(procedure);
        }
    }
    assert_eq!(changed_count, COUNT);
    assert!(work < 20 * calls.edge_count(), "{work}");
}
