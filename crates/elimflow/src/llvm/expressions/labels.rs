//! Terms as a C programmer would write them.
//!
//! C leaves out types and signedness, so two facts may read alike. Those are then spelt out with
//! LLVM's opcodes and types, as in `udiv(i32 a, i32 b)`.

use std::borrow::Cow;

use elimflow_formats::llvm::ValueId;
use elimflow_graph::IdMap;
use hashbrown::HashMap;

use super::operators::{Binding, infix, is_cast};
use super::terms::{Term, TermId, Terms, Typed};
use crate::llvm::Code;

/// The text of each term, and how tightly it binds.
type Texts<'t> = IdMap<TermId, (Cow<'t, str>, Binding)>;

/// A label for each term. No two of `facts`, which lists each only once, have the same.
pub(super) fn distinct(
    code: &Code<'_>,
    terms: &Terms<'_>,
    facts: &[TermId],
) -> IdMap<TermId, String> {
    let names = variable_names(code);
    let mut texts = spell(terms, &names, plain_operation);
    let mut alike = sharing_a_text(&texts, facts);
    if !alike.is_empty() {
        let explicit = spell(terms, &names, explicit_operation);
        alike.iter().for_each(|&fact| texts[fact] = explicit[fact].clone());
        alike = sharing_a_text(&texts, facts);
    }
    // Only IR that LLVM would refuse can still read alike. No other label ends in `#7`.
    for fact in alike {
        texts[fact].0 = format!("{} #{}", texts[fact].0, fact.index()).into();
    }
    let mut labels = IdMap::filled(texts.len(), String::new());
    facts.iter().for_each(|&fact| labels[fact] = std::mem::take(&mut texts[fact].0).into_owned());
    labels
}

/// The facts whose text another has too, ascending.
fn sharing_a_text(texts: &Texts<'_>, facts: &[TermId]) -> Vec<TermId> {
    let (mut owners, mut alike) = (HashMap::with_capacity(facts.len()), Vec::new());
    for &fact in facts {
        if let Some(other) = owners.insert(&*texts[fact].0, fact) {
            alike.extend([other, fact]);
        }
    }
    alike.sort_unstable();
    alike.dedup();
    alike
}

/// The source's name of each variable. Failing that it is `a` for `%a` and for clang's `%a.addr`,
/// unless that would be ambiguous or is no identifier.
fn variable_names<'a>(code: &Code<'a>) -> IdMap<ValueId, &'a str> {
    let mut names = IdMap::filled(code.body.value_count(), "");
    let mut claims: HashMap<&str, usize> = HashMap::with_capacity(code.variables.iter().count());
    for variable in code.variables.iter() {
        let label = code.label(variable);
        let bare = label.strip_prefix('%');
        names[variable] = bare.map_or(label, |bare| bare.strip_suffix(".addr").unwrap_or(bare));
        *claims.entry(names[variable]).or_default() += 1;
    }
    for variable in code.variables.iter() {
        let name = names[variable];
        let is_clear = claims[name] == 1
            && name.starts_with(|first: char| first.is_alphabetic() || matches!(first, '_' | '{'))
            && !name.bytes().any(|byte| matches!(byte, b'-' | b' '))
            && !matches!(
                name,
                "true" | "false" | "null" | "none" | "undef" | "poison" | "zeroinitializer"
            );
        if !is_clear {
            names[variable] = code.body.value_label(variable);
        }
    }
    names
}

/// An operation whose operands have been spelt.
struct Operation<'o> {
    opcode: &'o str,
    predicate: &'o str,
    operands: &'o [Typed],
    texts: &'o Texts<'o>,
}

impl Operation<'_> {
    fn ty(&self, index: usize) -> &str {
        &self.texts[self.operands[index].ty].0
    }

    fn text(&self, index: usize) -> &str {
        &self.texts[self.operands[index].term].0
    }

    /// The operand at `index`, in parentheses if it binds less tightly than `least`.
    fn operand(&self, index: usize, least: Binding) -> Cow<'_, str> {
        let (text, binding) = &self.texts[self.operands[index].term];
        if *binding < least {
            return ["(", text, ")"].concat().into();
        }
        decimal(self.ty(index), text).map_or(Cow::Borrowed(text), Cow::Owned)
    }

    fn call(&self, argument: impl Fn(usize) -> String) -> (String, Binding) {
        let dot = if self.predicate.is_empty() { "" } else { "." };
        let arguments = Vec::from_iter((0..self.operands.len()).map(argument)).join(", ");
        ([self.opcode, dot, self.predicate, "(", &arguments, ")"].concat(), Binding::Atom)
    }
}

fn spell<'t>(
    terms: &'t Terms<'_>,
    names: &IdMap<ValueId, &'t str>,
    operation: fn(&Operation<'_>) -> (String, Binding),
) -> Texts<'t> {
    let mut texts: Texts<'t> = Vec::with_capacity(terms.terms.len()).into();
    for (id, term) in terms.terms.iter() {
        let text = match term {
            Term::Variable(variable) => (names[*variable].into(), Binding::Atom),
            Term::Text(text) => (Cow::Borrowed(&**text), Binding::Atom),
            Term::Operation { opcode, predicate } => {
                let operands = terms.operands.get(id);
                let (text, binding) =
                    operation(&Operation { opcode, predicate, operands, texts: &texts });
                (text.into(), binding)
            }
        };
        texts.push(text);
    }
    texts
}

fn explicit_operation(operation: &Operation<'_>) -> (String, Binding) {
    operation.call(|index| [operation.ty(index), " ", operation.text(index)].concat().trim().into())
}

fn plain_operation(operation: &Operation<'_>) -> (String, Binding) {
    use Binding::{Atom, Bitwise, Comparison, Conditional, Prefix, Product, Sum};
    let (operand, text) =
        (|index, least| operation.operand(index, least), |index| operation.text(index));
    let prefixed = |sign: &str, index| ([sign, &operand(index, Atom)].concat(), Prefix);
    match (operation.opcode, operation.operands.len()) {
        ("fneg", 1) => prefixed("-", 0),
        ("sub", 2) if text(0) == "0" => prefixed("-", 1),
        ("xor", 2) if text(1) == "-1" => prefixed("~", 0),
        ("xor", 2) if text(1) == "true" => prefixed("!", 0),
        (opcode, 2) if is_cast(opcode) => {
            (["(", operation.ty(1), ")", &operand(0, Prefix)].concat(), Prefix)
        }
        (opcode, 2) if let Some((symbol, binding)) = infix(opcode, operation.predicate) => {
            let (left, right) = match binding {
                Product => (Product, Prefix),
                Sum => (Sum, Product),
                Comparison => (Sum, Sum),
                _ => (Prefix, Prefix),
            };
            ([&*operand(0, left), " ", symbol, " ", &operand(1, right)].concat(), binding)
        }
        ("select", 3) => {
            let [condition, yes, no] = [0, 1, 2].map(|index| operand(index, Bitwise));
            ([&*condition, " ? ", &yes, " : ", &no].concat(), Conditional)
        }
        ("getelementptr", 4) if text(2) == "0" && operation.ty(0).starts_with(['%', '{']) => {
            (["&", &operand(1, Atom), "->field", text(3)].concat(), Prefix)
        }
        ("getelementptr", count @ 2..) => {
            let indexes = Vec::from_iter((2..count).map(text)).join("][");
            (["&", &operand(1, Atom), "[", &indexes, "]"].concat(), Prefix)
        }
        _ => operation.call(|index| operand(index, Conditional).into_owned()),
    }
}

/// `0.1` for LLVM's `1.000000e-01`, or for the bits of a double in hexadecimal.
fn decimal(ty: &str, text: &str) -> Option<String> {
    let number = || match text.strip_prefix("0x") {
        Some(bits) => u64::from_str_radix(bits, 16).ok().map(f64::from_bits),
        None => text.parse().ok(),
    };
    let finite = || number().filter(|number| number.is_finite());
    match ty {
        "float" => Some(format!("{:?}", finite()? as f32)),
        "double" => Some(format!("{:?}", finite()?)),
        _ => None,
    }
}
