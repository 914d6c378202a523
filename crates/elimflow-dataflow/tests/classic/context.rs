//! The analyses and SSA form of a context that is filled again and again.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::hash::Hash;

use elimflow_dataflow::Side;
use elimflow_dataflow::classic::{
    self, Analyser, Analysis, Block, Chains, Code, Definition, Location, Statements,
};
use elimflow_dataflow::genkill::{Options, Solver};
use elimflow_dataflow::monotone::{self, Lattice};
use elimflow_dataflow::ssa::{CodeSsa, Origin, ValueId};
use elimflow_graph::{Direction, Graph, NodeId, NodeList};
use elimflow_testkit::{on_small_stack, random, rng, samples, shapes};

use crate::program::{Expression, Program, Statement};
use crate::properties::check;

/// Random programs, with and without exceptions and block parameters.
///
/// The last have about 64 blocks, where a set of blocks stops fitting in a word. Exceptions add segments,
/// so each of those sizes comes without them too.
fn programs() -> impl Iterator<Item = Program> {
    let mut rng = rng();
    let small = samples(160).filter(|graph| graph.node_count() < 24).step_by(2);
    let mut graphs = Vec::from_iter(small.map(|graph| (graph, rng.bool())));
    for size in 62..=66 {
        graphs.push((random::reducible(&mut rng, size), false));
        graphs.push((random::arbitrary(&mut rng, size), rng.bool()));
    }
    graphs.into_iter().map(move |(graph, has_exceptions)| {
        let program = Program::random(&mut rng, graph);
        let program = if has_exceptions { program.with_exceptions(&mut rng) } else { program };
        if rng.bool() { program.with_parameters(&mut rng) } else { program }
    })
}

/// Holds the four analyses to their definitions. They are all made before any is read.
fn check_all(program: &Program, analyser: &Analyser<'_, char, Expression>) {
    let live = analyser.live_variables().unwrap();
    let reaching = analyser.reaching_definitions().unwrap();
    let available = analyser.available_expressions().unwrap();
    let busy = analyser.very_busy_expressions().unwrap();
    check(program, &live, &program.live(live.facts().as_slice()));
    check(program, &reaching, &program.reaching(reaching.facts().as_slice()));
    for (analysis, direction) in [(available, Direction::Forward), (busy, Direction::Backward)] {
        check(program, &analysis, &program.expressions(direction, analysis.facts().as_slice()));
    }
}

#[test]
fn every_analysis_follows_its_definition() {
    let mut code = Code::new();
    for (program, &solver) in programs().zip(Solver::ALL.iter().cycle()) {
        code.read(&program, program.graph.entry()).unwrap();
        let analyser = match solver {
            Solver::AdtSimple | Solver::Sparse => {
                Analyser::new(&code).with_options(&Options::new().with_solver(solver))
            }
            _ => Analyser::new(&code),
        };
        check_all(&program, &analyser);
    }
}

#[test]
fn an_analysis_of_some_variables_has_just_their_facts() {
    let (mut code, is_covered) = (Code::new(), |name: &char| "bce".contains(*name));
    for program in programs().step_by(2) {
        code.read(&program, program.graph.entry()).unwrap();
        let all = Analyser::new(&code);
        let some = Analyser::new(&code).only(|&name| name != 'a').only(|&name| name != 'd');
        check_all(&program, &some);

        let [all_live, live] = [&all, &some].map(|it| it.live_variables().unwrap());
        assert!(
            all_live
                .facts()
                .as_slice()
                .iter()
                .filter(|it| is_covered(it))
                .eq(live.facts().as_slice())
        );
        let [all_stores, stores] = [&all, &some].map(|it| it.reaching_definitions().unwrap());
        let kept = all_stores.facts().as_slice().iter().filter(|it| is_covered(it.variable()));
        assert!(kept.eq(stores.facts().as_slice()));
        let [all_sums, sums] = [&all, &some].map(|it| it.available_expressions().unwrap());
        let kept = all_sums.facts().as_slice().iter().filter(|it| it.iter().all(is_covered));
        assert!(kept.eq(sums.facts().as_slice()));

        let [all_chains, chains] = [&all, &some].map(|it| it.chains().unwrap());
        for ((at, _), name) in
            program.statements().flat_map(|own| ('a'..='e').map(move |name| (own, name)))
        {
            let expected = all_chains.definitions(at, &name).filter(|_| is_covered(&name));
            assert!(chains.definitions(at, &name).eq(expected), "{program:?}");
        }
    }
}

/// A program whose block `n` has the id `2n + 1`. To ask about another id panics.
struct WithHoles<'a>(&'a Program);

fn spread(node: NodeId) -> NodeId {
    NodeId::new(2 * node.index() + 1)
}

fn packed(node: NodeId) -> NodeId {
    assert_eq!(node.index() % 2, 1, "a hole was asked about");
    NodeId::new(node.index() / 2)
}

impl Graph for WithHoles<'_> {
    fn node_bound(&self) -> usize {
        2 * self.0.node_bound() + 1
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.0.successors(packed(node)).map(spread)
    }
}

impl NodeList for WithHoles<'_> {
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.0.nodes().map(spread)
    }
}

impl Statements for WithHoles<'_> {
    type Variable = char;
    type Expression = Expression;

    fn describe(&self, node: NodeId, block: &mut Block<char, Expression>) {
        self.0.describe_renamed(packed(node), block, spread);
    }
}

/// A program whose description panics in its last block.
struct Panicking<'a>(&'a Program);

impl Graph for Panicking<'_> {
    fn node_bound(&self) -> usize {
        self.0.node_bound()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.0.successors(node)
    }
}

impl NodeList for Panicking<'_> {}

impl Statements for Panicking<'_> {
    type Variable = char;
    type Expression = Expression;

    fn describe(&self, node: NodeId, block: &mut Block<char, Expression>) {
        self.0.describe(node, block);
        block.statement().may_define(['a']).leaves_by(0);
        assert_ne!(node.index() + 1, self.node_bound(), "the IR is broken");
    }
}

#[test]
fn a_reused_context_gives_what_single_calls_give() {
    fn assert_same<F: Eq + Hash + Debug>(bound: usize, ours: Analysis<F>, single: Analysis<F>) {
        assert_eq!(ours.facts(), single.facts());
        for (node, side) in (0..bound + 2)
            .flat_map(|at| [Side::Top, Side::Bottom].map(|side| (NodeId::new(at), side)))
        {
            assert_eq!(ours.at(node, side), single.at(node, side));
        }
    }

    let (mut code, options) = (Code::new(), &Options::new());
    let wrong = Statement { leaves_by: vec![7], ..Statement::default() };
    let wrong = Program { graph: shapes::chain(2), blocks: vec![vec![wrong], vec![]].into() };
    for (index, program) in programs().enumerate() {
        match index % 40 {
            1 => assert!(code.read(&wrong, NodeId::new(0)).is_err()),
            2 => {
                let read = std::panic::AssertUnwindSafe(|| {
                    code.read(&Panicking(&program), NodeId::new(0))
                });
                assert!(std::panic::catch_unwind(read).is_err());
                assert!(
                    Analyser::new(&code).live_variables().unwrap().top(NodeId::new(0)).is_none()
                );
            }
            _ => {}
        }
        let (ir, entry) = (&WithHoles(&program), spread(program.graph.entry()));
        code.read(ir, entry).unwrap();
        let (ours, bound) = (Analyser::new(&code), ir.node_bound());
        assert_same(
            bound,
            ours.live_variables().unwrap(),
            classic::live_variables(ir, options).unwrap(),
        );
        let single = classic::reaching_definitions(ir, entry, options).unwrap();
        assert_same(bound, ours.reaching_definitions().unwrap(), single);
        let single = classic::available_expressions(ir, entry, options).unwrap();
        assert_same(bound, ours.available_expressions().unwrap(), single);
        let single = classic::very_busy_expressions(ir, options).unwrap();
        assert_same(bound, ours.very_busy_expressions().unwrap(), single);

        let (chains, single) = (ours.chains().unwrap(), Chains::new(ir, entry, options).unwrap());
        for at in ir.nodes().flat_map(|node| code.statements(node)) {
            assert!(('a'..='e').all(|name| chains.uses(at, &name).eq(single.uses(at, &name))));
        }
    }
}

#[test]
fn a_result_outlives_the_next_reading() {
    let (programs, mut code) = (Vec::from_iter(programs().step_by(30)), Code::new());
    let results = Vec::from_iter(programs.iter().map(|program| {
        code.read(program, program.graph.entry()).unwrap();
        Analyser::new(&code).live_variables().unwrap()
    }));
    for (program, live) in programs.iter().zip(&results) {
        check(program, live, &program.live(live.facts().as_slice()));
    }
}

/// The statements whose definitions `value` can stand for.
fn behind(form: &CodeSsa<char>, value: ValueId) -> BTreeSet<Location> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![value]);
    while let Some(value) = pending.pop() {
        if seen.insert(value) {
            pending.extend(form.ssa().operands(value));
            if let Origin::MayDefinition(_, old) = form.ssa().origin(value) {
                pending.extend(form.ssa().value_of(old));
            }
        }
    }
    seen.into_iter().filter_map(|value| form.defined_at(value)).collect()
}

#[test]
fn ssa_values_stand_for_the_definitions_that_reach_them() {
    let mut code = Code::new();
    for (program, left_out) in programs().zip(['z', 'b'].into_iter().cycle()) {
        code.read(&program, program.graph.entry()).unwrap();
        let form = match left_out {
            'z' => CodeSsa::new(&code),
            _ => CodeSsa::only(&code, |&name| name != left_out),
        };
        let facts = Analyser::new(&code).reaching_definitions().unwrap().facts().clone();
        let expected = program.reaching(facts.as_slice());
        let reaching = |ids: &BTreeSet<usize>, name: char| {
            let own =
                ids.iter().map(|&id| &facts.as_slice()[id]).filter(|it| *it.variable() == name);
            (name, own.map(Definition::location).collect::<BTreeSet<_>>())
        };
        let meaning = |value| (*form.variable(value), behind(&form, value));

        for (at, own) in program.statements() {
            let covered = own.uses.iter().filter(|&&name| name != left_out);
            let before = expected.points[at.node()].as_ref().map(|points| &points[at.index()]);
            let operands = covered.filter_map(|&name| Some(reaching(before?, name)));
            assert!(form.values_read(at).map(meaning).eq(operands), "{at} in {program:?}");
            let defined = form.values_defined(at).map(|value| form.variable(value));
            assert!(defined.eq(code.definitions(at).filter(|&&name| name != left_out)));
            assert!(form.values_defined(at).all(|value| form.defined_at(value) == Some(at)));
        }
        for &way in program.nodes().flat_map(|node| code.ways_in(node)) {
            let arrival =
                expected.arrivals.iter().find(|it| (it.0, it.1) == (way.edge(), way.leaves_at()));
            for name in
                ('a'..='e').filter(|&name| name != left_out && program.reads_on(way.edge(), name))
            {
                let found = form.value_on(way, &name).map(meaning);
                assert_eq!(
                    found,
                    arrival.map(|it| reaching(&it.2, name)),
                    "{way:?} in {program:?}"
                );
            }
        }
    }
}

#[test]
fn a_million_blocks_need_no_more_stack_than_ten() {
    const BLOCKS: usize = 1_000_000;
    const ENTRY: NodeId = NodeId::new(0);
    const LATCH: NodeId = NodeId::new(BLOCKS - 2);
    struct Counting(elimflow_graph::Flowgraph);

    impl Graph for Counting {
        fn node_bound(&self) -> usize {
            self.0.node_bound()
        }

        fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
            self.0.successors(node)
        }
    }

    impl NodeList for Counting {}

    impl Statements for Counting {
        type Variable = u32;
        type Expression = ();

        /// Each block steps variable 0, and some latches go round from their middles. The outermost one
        /// sets variable 1 on both sides of that.
        fn describe(&self, node: NodeId, block: &mut Block<u32>) {
            let stored = (node == ENTRY || node == LATCH).then_some(1);
            block.statement().uses([0]).defines([0]).defines(stored);
            if node.index() > BLOCKS / 2 && node.index() % 16 == LATCH.index() % 16 {
                block.statement().leaves_by(1);
                block.statement().defines(stored);
            }
        }
    }

    // A chain, whose second half leads back into its first: one nest of half a million loops.
    let chain = (1..BLOCKS).map(|node| (node - 1, node));
    let back = (1..BLOCKS / 2).map(|header| (BLOCKS - 1 - header, header));
    let function = Counting(shapes::graph(BLOCKS, chain.chain(back)));
    let [innermost, last] = [BLOCKS / 2, BLOCKS - 1].map(NodeId::new);
    let stores =
        [(ENTRY, 0), (LATCH, 0), (LATCH, 2)].map(|(node, index)| Location::new(node, index));
    on_small_stack(|| {
        let mut code = Code::new();
        let counts = allocation_counter::measure(|| code.read(&function, ENTRY).unwrap());
        assert!(counts.bytes_max < 300 * BLOCKS as u64, "{counts:?}");
        assert!(Analyser::new(&code).live_variables().unwrap().top(last).unwrap().contains(&0));

        let form = CodeSsa::new(&code);
        let read = form.values_read(Location::new(last, 0)).next().unwrap();
        assert_eq!(form.defined_at(read), Some(Location::new(LATCH, 0)));
        assert_eq!(form.ssa().phis(NodeId::new(BLOCKS / 2 - 1)).len(), 1);

        let reaching = Analyser::new(&code).only(|&it| it == 1).reaching_definitions().unwrap();
        let at =
            |node| Vec::from_iter(reaching.top(node).unwrap().iter().map(Definition::location));
        assert_eq!([at(innermost), at(last)], [&stores[..2], &stores[2..]]);

        // The same stores as bits. A lattice that widens is solved in the order of the loops.
        let finite: Lattice<u8> = Lattice::new(|a, b| a | b);
        for lattice in [finite, finite.with_widening(|_, _, new| *new)] {
            let mut problem = monotone::Analysis::forward(lattice, 0).on_statement(|at, bits| {
                *bits = stores.iter().position(|&store| store == at).map_or(*bits, |it| 1 << it);
            });
            let bits =
                monotone::solve_statements(&code, &mut problem, &Default::default()).unwrap();
            assert_eq!([bits.top(innermost), bits.top(last)], [Some(&0b011), Some(&0b100)]);
        }
    });
}
