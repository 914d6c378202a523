//! Live ranges against liveness at each point, and at scale.

mod program;

use std::ops::Range;

use elimflow_code::{Code, LiveRanges, Location, NodeId, NodeList};
use elimflow_testkit::{on_small_stack, rng, samples, shapes};

use self::program::{Program, Statement};

fn read(program: &Program) -> Code<u32> {
    let mut code = Code::new();
    code.read(program, program.graph.entry()).unwrap();
    code
}

#[test]
fn the_intervals_are_the_runs_of_points_at_which_a_variable_is_live() {
    let (mut rng, mut code, mut wide_count) = (rng(), Code::new(), 0);
    for graph in samples(400).filter(|graph| graph.node_count() < 40) {
        let (count, most) = if rng.u8(..6) == 0 { (300, 12) } else { (6, 2) };
        let program = Program::random(&mut rng, graph, count, most);
        code.read(&program, program.graph.entry()).unwrap();
        let lists_all = rng.bool();
        let is_listed = |&node: &NodeId| lists_all || code.cfg().is_reachable(node);
        let mut order = Vec::from_iter(program.nodes().filter(is_listed));
        rng.shuffle(&mut order);

        let ranges = LiveRanges::new(&code, order.iter().copied()).unwrap();
        let points = program.live_at_points(&order);
        wide_count += usize::from(points.iter().any(|live| live.len() > 128));
        for variable in 0..count {
            let mut expected = Vec::<Range<usize>>::new();
            for point in (0..points.len()).filter(|&point| points[point].contains(&variable)) {
                match expected.last_mut() {
                    Some(last) if last.end == point => last.end += 1,
                    _ => expected.push(point..point + 1),
                }
            }
            assert_eq!(
                ranges.intervals(&variable),
                expected,
                "{variable} in {order:?} of {program:?}"
            );

            let (other, point) = (rng.u32(..count), rng.usize(..points.len()));
            let meet = points.iter().any(|live| live.contains(&variable) && live.contains(&other));
            assert_eq!(ranges.interfere(&variable, &other), meet && variable != other);
            assert_eq!(ranges.is_live_at(&variable, point), points[point].contains(&variable));
        }
    }
    assert!(wide_count > 0);
}

#[test]
fn points_and_statements_name_each_other() {
    let mut program = Program::empty(shapes::graph(3, [(0, 2)]));
    program.bodies[2].statements.push(Statement::default());
    let (code, [entry, dead, last]) = (read(&program), [0, 1, 2].map(NodeId::new));
    let ranges = LiveRanges::new(&code, [last, entry]).unwrap();
    assert_eq!(
        [entry, dead, last].map(|it| ranges.block_points(it)),
        [Some(11..19), None, Some(0..11)]
    );
    assert_eq!([10, 11, 19].map(|point| ranges.block_at(point)), [Some(last), Some(entry), None]);

    let second = Location::new(entry, 1);
    assert_eq!((ranges.read_point(second), ranges.write_point(second)), (Some(15), Some(17)));
    let statements = [11, 15, 17, 18].map(|point| ranges.statement_at(point));
    assert_eq!(statements, [None, Some(second), Some(second), None]);
    assert_eq!(ranges.read_point(Location::new(entry, 2)), None);
}

#[test]
fn phis_interfere_with_each_other_and_not_with_operands_that_die() {
    // 0: a, b = …    1: dead = phi(a); x = phi(b); use(x)
    let ([a, b, dead, x], mut program) = ([0, 1, 2, 3], Program::empty(shapes::chain(2)));
    let phi = |result, operand| Statement {
        defines: vec![result],
        phi: Some(vec![(NodeId::new(0), operand)]),
        ..Statement::default()
    };
    program.bodies[0].statements = vec![Statement { defines: vec![a, b], ..Statement::default() }];
    program.bodies[1].statements =
        vec![phi(dead, a), phi(x, b), Statement { uses: vec![x], ..Statement::default() }];
    let code = read(&program);
    let ranges = LiveRanges::new(&code, program.nodes()).unwrap();
    assert!(ranges.interfere(&dead, &x) && ranges.interfere(&a, &b));
    assert!(!ranges.interfere(&a, &x) && !ranges.interfere(&b, &x));
}

#[test]
fn other_threads_can_read_the_ranges() {
    let program = Program::empty(shapes::chain(2));
    let code = read(&program);
    let ranges: LiveRanges<'_, u32> = LiveRanges::new(&code, program.nodes()).unwrap();
    assert_eq!(on_small_stack(|| ranges.block_at(0)), Some(NodeId::new(0)));
}

#[test]
fn a_wrong_order_is_an_error_that_names_the_block() {
    let code = read(&Program::empty(shapes::chain(2)));
    for (order, message) in [
        (&[0, 1, 2][..], "the order names block 2, which the function does not have"),
        (&[0, 1, 0], "the order names block 0 twice"),
        (&[0], "the order lacks block 1, which the entry reaches"),
    ] {
        let error = LiveRanges::new(&code, order.iter().copied().map(NodeId::new)).unwrap_err();
        assert_eq!(error.to_string(), message);
    }
}

/// The sets allocate for each step that they have not taken before, so bytes stand for time too.
#[test]
fn many_values_across_many_blocks_cost_what_their_intervals_do() {
    let loops_in_a_row = |count: usize| {
        let edges = |at: usize| [(2 * at, 2 * at + 1), (2 * at + 1, 2 * at), (2 * at, 2 * at + 2)];
        shapes::graph(2 * count + 1, (0..count).flat_map(edges))
    };
    let slow_paths = |count: usize| {
        let edges = |at: usize| [(at, at + 1), (at, count + 1 + at), (count + 1 + at, at + 1)];
        shapes::graph(2 * count + 1, (0..count).flat_map(edges))
    };
    let shapes = [loops_in_a_row, slow_paths, shapes::nested_while, shapes::nested_repeat];
    for (index, shape) in shapes.into_iter().enumerate() {
        let [small, large] = [1000, 10_000].map(|count| {
            // Each block defines a value, which the deepest block that it dominates reads.
            let mut program = Program::empty(shape(count));
            let code = read(&program);
            let mut readers = Vec::from_iter(program.nodes().map(|node| (0, node)));
            for &node in code.cfg().reverse_postorder().iter().rev() {
                let (depth, reader) = readers[node.index()];
                if let Some(parent) = code.cfg().dominators().idom(node) {
                    readers[parent.index()] = readers[parent.index()].max((depth + 1, reader));
                }
            }
            for (value, (_, reader)) in (0..).zip(readers) {
                let defines = Statement { defines: vec![value], ..Statement::default() };
                program.bodies[value as usize].statements.insert(0, defines);
                let uses = Statement { uses: vec![value], ..Statement::default() };
                program.bodies[reader.index()].statements.push(uses);
            }
            on_small_stack(|| {
                let code = read(&program);
                let allocations = allocation_counter::measure(|| {
                    let ranges = LiveRanges::new(&code, program.nodes()).unwrap();
                    let intervals = Vec::from_iter(ranges.iter().flat_map(|(_, list)| list));
                    assert!(intervals.len() < 5 * program.bodies.len(), "shape {index}");
                    let length: usize = intervals.into_iter().map(Range::len).sum();
                    assert!(length > count * count, "shape {index}");
                });
                allocations.bytes_total
            })
        });
        assert!(large < 25 * small, "shape {index}: {small} and {large} bytes");
    }
}
