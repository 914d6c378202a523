//! Printing expressions as equations.
//!
//! Invariant: an operator with several uses has a name, and is written out on that name's line
//! alone. So the text is linear in the DAG, where the expressions as trees can be exponential.

use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use crate::{Dag, Expr, ExprId};

impl<L> Dag<L> {
    /// Prints a line `name = expression` for each of the named `roots`, in their order, where `label`
    /// gives the text of a leaf.
    ///
    /// An operator that is used twice goes by the name of its root, or else gets a line of its own
    /// before its first use, named `$1`, `$2` and so on. Time and text are linear in the DAG. The
    /// [crate's example](crate) shows a call.
    pub fn display<N: Display, D: Display>(
        &self,
        roots: impl IntoIterator<Item = (N, ExprId)>,
        label: impl Fn(&L) -> D,
    ) -> impl Display {
        let roots = Vec::from_iter(roots);
        fmt::from_fn(move |f| Printer::new(self, &roots, &label).print(f))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Name {
    /// It is written out where it is used.
    Inline,
    /// It is shared, and its line is still to come.
    Pending,
    Shared(usize),
    Root(usize),
}

/// How tightly an operator holds its operands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Alt,
    Seq,
    Star,
    Atom,
}

enum Piece {
    Text(&'static str),
    /// An operand, in a place that needs at least this binding.
    Operand(ExprId, Binding),
}

struct Printer<'a, L, N, F> {
    dag: &'a Dag<L>,
    roots: &'a [(N, ExprId)],
    label: F,
    names: Vec<Name>,
    shared_count: usize,
}

impl<'a, L, N: Display, D: Display, F: Fn(&L) -> D> Printer<'a, L, N, F> {
    fn new(dag: &'a Dag<L>, roots: &'a [(N, ExprId)], label: F) -> Self {
        let is_operator = |id| dag[id].operands().next().is_some();
        let uses = dag.uses(roots.iter().map(|&(_, id)| id));
        let is_shared = |(id, _)| is_operator(id) && uses[id.index()] > 1;
        let name = |expr| if is_shared(expr) { Name::Pending } else { Name::Inline };
        let mut names = Vec::from_iter(dag.iter().map(name));
        for (place, &(_, id)) in roots.iter().enumerate().rev() {
            if is_operator(id) {
                names[id.index()] = Name::Root(place);
            }
        }
        Self { dag, roots, label, names, shared_count: 0 }
    }

    fn print(mut self, f: &mut Formatter<'_>) -> fmt::Result {
        for (place, (name, id)) in self.roots.iter().enumerate() {
            match self.names[id.index()] {
                Name::Root(first) if first != place => {
                    writeln!(f, "{name} = {}", self.roots[first].0)?;
                }
                _ => {
                    self.print_shared_parts(*id, f)?;
                    write!(f, "{name} = ")?;
                    self.print_right_side(*id, f)?;
                }
            }
        }
        Ok(())
    }

    /// Names and prints the shared operators that the line of `root` needs, innermost first.
    fn print_shared_parts(&mut self, root: ExprId, f: &mut Formatter<'_>) -> fmt::Result {
        let mut stack = alloc::vec![(root, self.dag[root].operands())];
        while let Some((id, operands)) = stack.last_mut() {
            let id = *id;
            if let Some(operand) = operands.next() {
                if matches!(self.names[operand.index()], Name::Inline | Name::Pending) {
                    stack.push((operand, self.dag[operand].operands()));
                }
                continue;
            }
            stack.pop();
            if self.names[id.index()] == Name::Pending {
                self.shared_count += 1;
                self.names[id.index()] = Name::Shared(self.shared_count);
                write!(f, "${} = ", self.shared_count)?;
                self.print_right_side(id, f)?;
            }
        }
        Ok(())
    }

    fn print_right_side(&self, id: ExprId, f: &mut Formatter<'_>) -> fmt::Result {
        let mut pieces = alloc::vec![Piece::Text("\n")];
        self.expand(id, Binding::Alt, &mut pieces, f)?;
        while let Some(piece) = pieces.pop() {
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Operand(id, needed) => match self.names[id.index()] {
                    Name::Shared(number) => write!(f, "${number}")?,
                    Name::Root(place) => write!(f, "{}", self.roots[place].0)?,
                    Name::Inline | Name::Pending => self.expand(id, needed, &mut pieces, f)?,
                },
            }
        }
        Ok(())
    }

    /// Writes an atom, or stacks an operator's pieces with the first one on top.
    fn expand(
        &self,
        id: ExprId,
        needed: Binding,
        pieces: &mut Vec<Piece>,
        f: &mut Formatter<'_>,
    ) -> fmt::Result {
        let (binding, left, sign, right) = match self.dag[id] {
            Expr::Zero => return f.write_str("∅"),
            Expr::One => return f.write_str("ε"),
            Expr::Leaf(ref leaf) => return write!(f, "{}", (self.label)(leaf)),
            Expr::Seq(first, second) => (Binding::Seq, first, " · ", Some(second)),
            Expr::Alt(left, right) => (Binding::Alt, left, " ∪ ", Some(right)),
            Expr::Star(body) => (Binding::Star, body, "*", None),
        };
        if binding < needed {
            f.write_str("(")?;
            pieces.push(Piece::Text(")"));
        }
        let inner = if right.is_some() { binding } else { Binding::Atom };
        pieces.extend(right.map(|right| Piece::Operand(right, inner)));
        pieces.extend([Piece::Text(sign), Piece::Operand(left, inner)]);
        Ok(())
    }
}
