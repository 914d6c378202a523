//! A transfer function that fails stops the solve, and the error says where.

use elimflow_dataflow::classic::Location;
use elimflow_dataflow::monotone::{
    self, Crossing, Form, Options, Problem, SolutionWorkspace, SolveError, SparseSolutionWorkspace,
};
use elimflow_graph::{Direction, Edge, NodeId, NodeList};
use elimflow_testkit::shapes;

use crate::DIRECTIONS;

/// It is no `Clone` and no `Error`, to show that the solver asks for neither.
#[derive(Debug, PartialEq)]
struct Refusal;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Site {
    Node(NodeId),
    Statement(Location),
    Edge(Edge),
}

struct Failing {
    direction: Direction,
    site: Option<Site>,
    has_failed: bool,
}

impl Failing {
    fn pass(&mut self, site: Site) -> Result<(), Refusal> {
        assert!(!self.has_failed, "the solve goes on after an error");
        self.has_failed = self.site == Some(site);
        if self.has_failed { Err(Refusal) } else { Ok(()) }
    }
}

impl Problem<Refusal> for Failing {
    type Value = ();

    fn direction(&self) -> Direction {
        self.direction
    }

    fn least(&mut self) {}

    fn boundary(&mut self) {}

    fn join(&mut self, (): &mut (), (): &()) -> bool {
        false
    }

    fn try_transfer(&mut self, node: NodeId, (): &mut ()) -> Result<(), Refusal> {
        self.pass(Site::Node(node))
    }

    fn count_statements(&self, _: NodeId) -> usize {
        2
    }

    fn try_transfer_statement(&mut self, at: Location, (): &mut ()) -> Result<(), Refusal> {
        self.pass(Site::Statement(at))
    }

    fn try_transfer_edge(&mut self, edge: Edge, (): &()) -> Result<Crossing<()>, Refusal> {
        self.pass(Site::Edge(edge)).map(|()| Crossing::Unchanged)
    }
}

fn site_of(error: SolveError<Refusal>) -> Site {
    match error {
        SolveError::Transfer { node, statement: None, error: Refusal, .. } => Site::Node(node),
        SolveError::Transfer { node, statement: Some(at), .. } if at.node() == node => {
            Site::Statement(at)
        }
        SolveError::EdgeTransfer { edge, error: Refusal, .. } => Site::Edge(edge),
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_error_names_the_function_that_failed_and_leaves_the_workspace_usable() {
    let (graph, options) = (shapes::nested_while(3), Options::new());
    let in_node = |node| [Site::Node(node), Site::Statement(Location::new(node, 1))];
    let edges = graph.edges().as_slice().iter().copied().map(Site::Edge);
    let (mut dense, mut sparse) = (SolutionWorkspace::new(), SparseSolutionWorkspace::new());
    for site in graph.nodes().flat_map(in_node).chain(edges) {
        for direction in DIRECTIONS {
            let problem = |site| Failing { direction, site, has_failed: false };
            let error = dense.solve(&graph, graph.entry(), &mut problem(Some(site)), &options);
            assert_eq!(site_of(error.unwrap_err()), site);
            let solution = dense.solve(&graph, graph.entry(), &mut problem(None), &options);
            assert_eq!(solution.unwrap().visit_count(), graph.node_count());

            let mut flow = sparse.prepare(&graph, graph.entry(), direction);
            let error =
                flow.try_solve(&mut problem(Some(site)), Form::Compact, graph.nodes(), &options);
            assert_eq!(site_of(error.unwrap_err()), site);
        }
    }
}

#[test]
fn the_cursor_hands_on_an_error() {
    let (graph, node) = (shapes::chain(1), NodeId::new(0));
    let mut problem = Failing { direction: Direction::Forward, site: None, has_failed: false };
    let solution = monotone::try_solve(&graph, node, &mut problem, &Options::new()).unwrap();
    let second = Location::new(node, 1);
    problem.site = Some(Site::Statement(second));
    let mut cursor = solution.cursor(&mut problem);
    assert_eq!(cursor.try_before(second), Ok(Some(&())));
    assert_eq!(site_of(cursor.try_after(second).unwrap_err()), Site::Statement(second));
}
