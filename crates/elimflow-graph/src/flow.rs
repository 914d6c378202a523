//! The two choices that set up a data-flow problem, shared by its readers and its solvers.

/// The way that information flows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// From the entry, along the edges.
    Forward,
    /// From the exits, against the edges.
    Backward,
}

/// How the sets of several paths combine where the paths join.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meet {
    /// A fact holds if it does along some path. The answer has the smallest such sets.
    Union,
    /// A fact holds if it does along every path. The answer has the largest such sets.
    Intersection,
}
