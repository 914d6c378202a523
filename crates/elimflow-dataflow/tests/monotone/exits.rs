//! Problems over statements agree with the classic analyses, and with SSA form, about exits.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::panic::{self, AssertUnwindSafe};

use elimflow_code::{Block, Code, Location, Statements};
use elimflow_dataflow::monotone::{
    self, Analysis, Crossing, Lattice, Options, Problem, Solution, SolutionWorkspace,
};
use elimflow_dataflow::{classic, genkill};
use elimflow_graph::{Edge, Flowgraph, Graph, NodeId, NodeList};
use elimflow_ssa::CodeSsa;
use elimflow_testkit::{Rng, Scattered, rng, samples, shapes};

#[derive(Clone, Debug, Default)]
struct Statement {
    uses: Option<u8>,
    defines: Option<u8>,
    may_define: Option<u8>,
    leaves_by: Vec<usize>,
}

#[derive(Debug)]
struct Program<G = Flowgraph>(G, Vec<Vec<Statement>>);

impl<G: Graph> Graph for Program<G> {
    fn node_bound(&self) -> usize {
        self.1.len()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.0.successors(node)
    }
}

impl<G: NodeList> NodeList for Program<G> {
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.0.nodes()
    }
}

impl<G: NodeList> Statements for Program<G> {
    type Variable = u8;
    type Expression = ();

    fn describe(&self, node: NodeId, block: &mut Block<u8>) {
        for Statement { uses, defines, may_define, leaves_by } in &self.1[node.index()] {
            let statement = block.statement().uses(*uses).defines(*defines).may_define(*may_define);
            leaves_by.iter().for_each(|&slot| _ = statement.leaves_by(slot));
        }
    }
}

impl<G: NodeList> Program<G> {
    fn random(rng: &mut Rng, graph: G) -> Self {
        let mut statement = |node| {
            let [uses, defines, may_define] =
                [6, 8, 20].map(|odds| Some(rng.u8(..odds)).filter(|&it| it < 4));
            let leaves_by =
                (0..graph.successors(node).count()).filter(|_| rng.u8(..4) == 0).collect();
            Statement { uses, defines, may_define, leaves_by }
        };
        let mut blocks = vec![Vec::new(); graph.node_bound()];
        for node in graph.nodes() {
            blocks[node.index()].extend((0..node.index() * 7 % 5).map(|_| statement(node)));
        }
        Self(graph, blocks)
    }

    fn at(&self, statement: Location) -> &Statement {
        &self.1[statement.node().index()][statement.index()]
    }
}

impl Program {
    fn read(&self) -> Code<u8> {
        let mut code = Code::new();
        code.read(self, self.0.entry()).unwrap();
        code
    }
}

/// `x = 1; call; x = 2; call`, where the calls may leave to block 2, which reads `x`.
fn two_calls() -> (Program, [Edge; 2]) {
    let store = Statement { defines: Some(0), ..Statement::default() };
    let call = Statement { leaves_by: vec![1], ..Statement::default() };
    let handler = vec![Statement { uses: Some(0), ..Statement::default() }];
    let blocks = vec![vec![store.clone(), call.clone(), store, call], vec![], handler];
    let program = Program(shapes::graph(3, [(0, 1), (0, 2)]), blocks);
    (program, [0, 1].map(|slot| Edge::new(NodeId::new(0), slot, NodeId::new(slot + 1))))
}

fn store(at: Location, x: &mut (u8, u8)) {
    if at.node().index() == 0 && at.index().is_multiple_of(2) {
        *x = (at.index() as u8 / 2 + 1, at.index() as u8 / 2 + 1);
    }
}

fn hull() -> Lattice<(u8, u8)> {
    Lattice::new(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

#[test]
fn a_handler_sees_the_store_before_the_call_as_ssa_form_does() {
    let (mut program, [normal, unwind]) = two_calls();
    program.1[0].pop();
    let (code, mut x) = (program.read(), Analysis::forward(hull(), (0, 0)).on_statement(store));
    let solution = monotone::solve_statements(&code, &mut x, &Options::new()).unwrap();
    assert_eq!(solution.top(unwind.target()), Some(&(1, 1)));
    assert_eq!(solution.top(normal.target()), Some(&(2, 2)));
    assert_eq!(solution.bottom(normal.source()), Some(&(2, 2)));
    assert!((3..9).map(NodeId::new).all(|beyond| solution.bottom(beyond).is_none()));

    let ssa = CodeSsa::new(&code);
    let read = ssa.values_read(Location::new(unwind.target(), 0)).next().unwrap();
    assert_eq!(ssa.defined_at(read), Some(Location::new(unwind.source(), 0)));
}

#[test]
fn each_exit_has_its_own_value_and_may_be_infeasible() {
    let (program, [normal, unwind]) = two_calls();
    let (code, at) = (program.read(), |index| Location::new(NodeId::new(0), index));
    for (cannot_throw, expected) in
        [(&[][..], Some((11, 12))), (&[1], Some((12, 12))), (&[1, 3], None)]
    {
        let mut x = Analysis::forward(hull(), (0, 0))
            .on_statement(store)
            .on_exit(|call, _, _| match cannot_throw.contains(&call.index()) {
                true => Crossing::Infeasible,
                false => Crossing::Unchanged,
            })
            .on_edge(|_, x| Crossing::Changed((x.0 + 10, x.1 + 10)));
        let solution = monotone::solve_statements(&code, &mut x, &Options::new()).unwrap();
        assert_eq!(solution.top(unwind.target()).copied(), expected);
        assert_eq!(solution.is_edge_reached(unwind), expected.is_some());

        let mut cursor = solution.cursor(&mut x);
        assert_eq!([normal, unwind].map(|edge| cursor.on_edge(edge)), [Some((12, 12)), expected]);
        assert_eq!(cursor.at_exit(at(1), unwind), cannot_throw.is_empty().then_some((11, 11)));
        assert_eq!([cursor.at_exit(at(2), unwind), cursor.at_exit(at(1), normal)], [None; 2]);
        assert_eq!(cursor.after(at(4)), None);
    }
}

/// Checks the ends of each reachable block, and each of its statements in a random order.
fn assert_same<F: Eq + std::hash::Hash, T: Ord + std::fmt::Debug + Clone>(
    (rng, program, code): (&mut Rng, &Program<Scattered>, &Code<u8>),
    (solution, problem): (&Solution<BTreeSet<T>>, &mut impl Problem<Value = BTreeSet<T>>),
    classic: &classic::Analysis<F>,
    convert: impl Fn(&F) -> T,
) {
    let (mut ours, mut theirs) = (solution.cursor(problem), classic.cursor());
    let set = |set: Option<classic::Set<'_, F>>| set.map(|it| it.iter().map(&convert).collect());
    for &block in code.cfg().reverse_postorder() {
        assert_eq!(solution.top(block).cloned(), set(classic.top(block)), "{program:?}");
        assert_eq!(solution.bottom(block).cloned(), set(classic.bottom(block)), "{program:?}");
        let mut statements = Vec::from_iter(code.statements(block));
        rng.shuffle(&mut statements);
        for at in statements {
            assert_eq!(ours.before(at).cloned(), set(theirs.before(at)), "{at} in {program:?}");
            assert_eq!(ours.after(at).cloned(), set(theirs.after(at)), "{at} in {program:?}");
        }
    }
}

/// Sets under union. One that "widens" takes the solver's other way to the same answer.
fn sets<T: Ord + Clone>(widens: bool) -> Lattice<BTreeSet<T>> {
    let lattice: Lattice<BTreeSet<T>> = Lattice::new(|a, b| a | b);
    if widens { lattice.with_widening(|_, _, new| new.clone()) } else { lattice }
}

#[test]
fn liveness_and_reaching_definitions_are_those_of_the_classic_analyses() {
    let (mut rng, options, classic_options) = (rng(), Options::new(), genkill::Options::default());
    let (mut code, mut workspace) = (Code::new(), SolutionWorkspace::new());
    for graph in samples(250).filter(|graph| graph.node_count() < 40) {
        let graph = Scattered::new(&mut rng, &graph);
        let (program, widens) = (&Program::random(&mut rng, graph), rng.bool());
        code.read(program, program.0.entry).unwrap();
        let code = &code;

        let mut live =
            Analysis::backward(sets(widens), BTreeSet::new()).on_statement(|at, live| {
                live.retain(|&variable| Some(variable) != program.at(at).defines);
                live.extend(program.at(at).uses);
            });
        let solution = workspace.solve_statements(code, &mut live, &options).unwrap();
        let classic = classic::live_variables(program, &classic_options).unwrap();
        assert_same((&mut rng, program, code), (solution, &mut live), &classic, |&it| it);

        let may_define = |at, stores: &mut BTreeSet<_>| {
            stores.extend(program.at(at).may_define.map(|it| (it, at)));
        };
        let mut reaching = Analysis::forward(sets(widens), BTreeSet::new())
            .on_statement(|at, stores| {
                may_define(at, stores);
                stores.retain(|&(variable, _)| Some(variable) != program.at(at).defines);
                stores.extend(program.at(at).defines.map(|variable| (variable, at)));
            })
            .on_exit(|at, _, stores| {
                let mut stores = stores.clone();
                may_define(at, &mut stores);
                Crossing::Changed(stores)
            });
        let solution = &monotone::solve_statements(code, &mut reaching, &options).unwrap();
        let classic =
            classic::reaching_definitions(program, program.0.entry, &classic_options).unwrap();
        let convert = |it: &classic::Definition<u8>| (*it.variable(), it.location());
        assert_same((&mut rng, program, code), (solution, &mut reaching), &classic, convert);

        let mut cursor = solution.cursor(&mut reaching);
        for &block in code.cfg().reverse_postorder() {
            let arriving = code.cfg().in_edges(block).flat_map(|edge| cursor.on_edge(edge));
            assert_eq!(solution.top(block), Some(&arriving.flatten().collect()), "{program:?}");
        }
    }
}

thread_local! {
    /// The calls that the lattice and the transfer function may still take before one panics.
    static FUEL: Cell<usize> = const { Cell::new(usize::MAX) };
}

fn burn(bits: u32) -> u32 {
    // Unlike `panic!`, this prints nothing.
    FUEL.set(FUEL.get().checked_sub(1).unwrap_or_else(|| panic::resume_unwind(Box::new(()))));
    bits
}

#[test]
fn a_context_and_a_workspace_outlive_a_panic_in_a_callback() {
    let (mut rng, options) = (rng(), Options::new());
    let (mut code, mut workspace) = (Code::new(), SolutionWorkspace::new());
    let finite: Lattice<u32> = Lattice::new(|a, b| burn(a | b));
    let widening: Lattice<u32> = finite.with_widening(|_, _, new| burn(*new));
    for graph in samples(250) {
        let graph = Scattered::new(&mut rng, &graph);
        let program = Program::random(&mut rng, graph);
        code.read(&program, program.0.entry).unwrap();
        let lattice = if rng.bool() { finite } else { widening };
        let new = if rng.bool() { Analysis::forward } else { Analysis::backward };
        let mut problem = new(lattice, 0).on_statement(|at, bits| {
            let own = at.node().index() + at.index();
            *bits = burn(*bits & !(1 << (own % 7)) | 1 << (own % 11));
        });

        let mut fresh = Code::new();
        fresh.read(&program, program.0.entry).unwrap();
        FUEL.set(usize::MAX);
        let expected = monotone::solve_statements(&fresh, &mut problem, &options).unwrap();
        let calls = usize::MAX - FUEL.get();
        if calls > 0 {
            FUEL.set(rng.usize(..calls));
            let solve = || _ = workspace.solve_statements(&code, &mut problem, &options);
            assert!(panic::catch_unwind(AssertUnwindSafe(solve)).is_err(), "{program:?}");
            FUEL.set(usize::MAX);
        }
        let found = workspace.solve_statements(&code, &mut problem, &options).unwrap();
        for node in (0..program.node_bound()).map(NodeId::new) {
            assert_eq!(found.top(node), expected.top(node), "{program:?}");
            assert_eq!(found.bottom(node), expected.bottom(node), "{program:?}");
        }
    }
}

#[test]
fn a_warm_workspace_allocates_nothing_on_a_context() {
    let (mut rng, mut workspace, options) = (rng(), SolutionWorkspace::new(), Options::new());
    let codes = Vec::from_iter(samples(30).map(|graph| Program::random(&mut rng, graph).read()));
    let finite: Lattice<u32> = Lattice::new(|a, b| a | b);
    let mut solve_all = || {
        for lattice in [finite, finite.with_widening(|_, _, new| *new)] {
            for new in [Analysis::forward, Analysis::backward] {
                let mut problem = new(lattice, 0).on_statement(|at, bits| *bits |= 1 << at.index());
                codes.iter().for_each(|code| {
                    _ = workspace.solve_statements(code, &mut problem, &options).unwrap();
                });
            }
        }
    };
    solve_all();
    assert_eq!(allocation_counter::measure(solve_all).count_total, 0);
}
