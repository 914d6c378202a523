//! The size of a DAG.

use crate::{Dag, Expr};

/// How many expressions of each kind a [`Dag`] holds. A shared one counts once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OperatorCounts {
    leaves: usize,
    seqs: usize,
    alts: usize,
    stars: usize,
}

impl OperatorCounts {
    /// The number of leaves.
    pub fn leaves(&self) -> usize {
        self.leaves
    }

    /// The number of `·` operators.
    pub fn seqs(&self) -> usize {
        self.seqs
    }

    /// The number of `∪` operators.
    pub fn alts(&self) -> usize {
        self.alts
    }

    /// The number of `*` operators.
    pub fn stars(&self) -> usize {
        self.stars
    }

    /// The number of all three operators together.
    pub fn operators(&self) -> usize {
        self.seqs + self.alts + self.stars
    }
}

impl<L> Dag<L> {
    /// Counts the leaves and operators of the whole DAG, in linear time.
    pub fn counts(&self) -> OperatorCounts {
        let mut counts = OperatorCounts::default();
        for (_, expr) in self.iter() {
            match expr {
                Expr::Zero | Expr::One => {}
                Expr::Leaf(_) => counts.leaves += 1,
                Expr::Seq(..) => counts.seqs += 1,
                Expr::Alt(..) => counts.alts += 1,
                Expr::Star(_) => counts.stars += 1,
            }
        }
        counts
    }
}
