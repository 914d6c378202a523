//! Reading expressions in an algebra: the path homomorphism of Tarjan, "A unified approach to path
//! problems" (1981).
//!
//! Invariant: an expression holds a value from its turn until its last use. Linear in the DAG.

use alloc::vec::Vec;

use crate::{Algebra, Dag, Expr, ExprId};

impl<L> Dag<L> {
    /// The value of each of `roots` in `algebra`, where `weight` gives the value of a leaf.
    ///
    /// An expression that the roots need is computed once, and dropped after its last use; no other
    /// is computed. A call takes time linear in the DAG, so pass all roots together.
    ///
    /// ```
    /// use elimflow_expr::{Algebra, Dag, Interner};
    ///
    /// let mut dag = Dag::new();
    /// let (a, again) = (dag.leaf('a'), dag.leaf('a'));
    /// let roots = [dag.star(&a), dag.star(&again)];
    ///
    /// let interned = dag.evaluate(roots, &mut Interner::new(), |to, &name| to.leaf(name));
    /// assert_eq!(interned[0], interned[1]);
    /// ```
    pub fn evaluate<A: Algebra>(
        &self,
        roots: impl IntoIterator<Item = ExprId>,
        algebra: &mut A,
        mut weight: impl FnMut(&mut A, &L) -> A::Value,
    ) -> Vec<A::Value> {
        let roots = Vec::from_iter(roots);
        let mut uses = self.uses(roots.iter().copied());
        let mut values: Vec<Option<A::Value>> = Vec::with_capacity(uses.len());
        for (id, expr) in self.iter() {
            if uses[id.index()] == 0 {
                values.push(None);
                continue;
            }
            let value = match *expr {
                Expr::Zero => algebra.zero(),
                Expr::One => algebra.one(),
                Expr::Leaf(ref leaf) => weight(algebra, leaf),
                Expr::Seq(first, second) => {
                    algebra.seq(held(&values, first), held(&values, second))
                }
                Expr::Alt(left, right) => algebra.alt(held(&values, left), held(&values, right)),
                Expr::Star(body) => algebra.star(held(&values, body)),
            };
            values.push(Some(value));
            for operand in expr.operands().map(ExprId::index) {
                uses[operand] -= 1;
                if uses[operand] == 0 {
                    values[operand] = None;
                }
            }
        }
        roots.into_iter().map(|root| held(&values, root).clone()).collect()
    }
}

fn held<V>(values: &[Option<V>], id: ExprId) -> &V {
    values[id.index()].as_ref().expect("a value is kept until its last use")
}
