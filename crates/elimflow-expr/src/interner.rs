//! Hash-consing: Ershov, "On programming of arithmetic operations" (1958).
//!
//! Invariant: no two expressions of the DAG are equal, and the table holds the id of each leaf and
//! operator. An operator takes expected O(1).

use core::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{Algebra, Dag, Expr, ExprId};

/// Builds a [`Dag`] in which expressions that are written alike have one id.
///
/// It rewrites no more than a [`Dag`] does, so its expressions keep their value in every algebra.
///
/// ```
/// use elimflow_expr::{Algebra, Interner};
///
/// let mut interner = Interner::new();
/// let [a, b, again] = ['a', 'b', 'a'].map(|name| interner.leaf(name));
/// assert_eq!(interner.seq(&a, &b), interner.seq(&again, &b));
/// assert_eq!(interner.dag().counts().operators(), 1);
/// ```
#[derive(Clone, Debug)]
pub struct Interner<L> {
    dag: Dag<L>,
    ids: HashTable<ExprId>,
    hasher: DefaultHashBuilder,
}

impl<L: Eq + Hash> Interner<L> {
    /// An interner that holds just `∅` and `ε`.
    pub fn new() -> Self {
        Self { dag: Dag::new(), ids: HashTable::new(), hasher: DefaultHashBuilder::default() }
    }

    /// The one id of this leaf.
    pub fn leaf(&mut self, leaf: L) -> ExprId {
        self.intern(Expr::Leaf(leaf))
    }

    /// The expressions built so far.
    pub fn dag(&self) -> &Dag<L> {
        &self.dag
    }

    /// The expressions, without the table that finds them.
    pub fn into_dag(self) -> Dag<L> {
        self.dag
    }

    fn intern(&mut self, expr: Expr<L>) -> ExprId {
        let Self { dag, ids, hasher } = self;
        expr.folded().unwrap_or_else(|| {
            let rehash = |&id: &ExprId| hasher.hash_one(&dag[id]);
            let entry = ids.entry(hasher.hash_one(&expr), |&id| dag[id] == expr, rehash);
            *entry.or_insert_with(|| dag.add(expr)).get()
        })
    }
}

impl<L: Eq + Hash> Default for Interner<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Eq + Hash> Algebra for Interner<L> {
    type Value = ExprId;

    fn zero(&mut self) -> ExprId {
        ExprId::ZERO
    }

    fn one(&mut self) -> ExprId {
        ExprId::ONE
    }

    fn seq(&mut self, &first: &ExprId, &second: &ExprId) -> ExprId {
        self.intern(Expr::Seq(first, second))
    }

    fn alt(&mut self, &left: &ExprId, &right: &ExprId) -> ExprId {
        self.intern(Expr::Alt(left, right))
    }

    fn star(&mut self, &body: &ExprId) -> ExprId {
        self.intern(Expr::Star(body))
    }
}
