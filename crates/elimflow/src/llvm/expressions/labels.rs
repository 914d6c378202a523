//! Terms as a C programmer would write them.
//!
//! C leaves out types and signedness, so two facts may read alike. Those are then spelt out with
//! LLVM's opcodes and types, as in `udiv(i32 a, i32 b)`.

use elimflow_formats::llvm::ValueId;
use elimflow_graph::IdMap;
use hashbrown::HashMap;

use super::terms::{Term, TermId, Terms, is_cast};
use crate::llvm::Code;

/// How tightly a text binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Conditional,
    /// Few readers know C's order for these, so they always stand in parentheses.
    Bitwise,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

type Text = (String, Binding);

/// A label for each of `facts`, no two alike.
pub(super) fn distinct(
    code: &Code<'_>,
    terms: &Terms<'_>,
    facts: impl Iterator<Item = TermId>,
) -> IdMap<TermId, Option<String>> {
    let names = variable_names(code);
    let plain = spell(terms, &names, plain_operation);
    let mut labels = IdMap::filled(plain.len(), None);
    let mut sharers: HashMap<&str, Vec<TermId>> = HashMap::new();
    for fact in facts {
        if labels[fact].replace(plain[fact].0.clone()).is_none() {
            sharers.entry(&plain[fact].0).or_default().push(fact);
        }
    }
    let mut explicit = None;
    for fact in sharers.into_values().filter(|facts| facts.len() > 1).flatten() {
        let explicit = explicit.get_or_insert_with(|| spell(terms, &names, explicit_operation));
        labels[fact] = Some(explicit[fact].0.clone());
    }
    labels
}

/// `a` for `%a` and for clang's `%a.addr`, unless that would be ambiguous or is no identifier.
fn variable_names<'a>(code: &Code<'a>) -> HashMap<ValueId, &'a str> {
    let labels = code.variables.iter().map(|variable| {
        let label = code.body.value_label(variable);
        let name = code.label(variable);
        let bare = name.strip_prefix('%');
        (variable, label, bare.map_or(name, |bare| bare.strip_suffix(".addr").unwrap_or(bare)))
    });
    let mut claims: HashMap<&str, usize> = HashMap::new();
    labels.clone().for_each(|(.., short)| *claims.entry(short).or_default() += 1);
    let is_clear = |short: &str| {
        claims[short] == 1
            && short.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && !short.contains('-')
            && !matches!(
                short,
                "true" | "false" | "null" | "none" | "undef" | "poison" | "zeroinitializer"
            )
    };
    labels
        .map(|(variable, label, short)| (variable, if is_clear(short) { short } else { label }))
        .collect()
}

/// An operation whose operands have been spelt.
struct Operation<'t> {
    opcode: &'t str,
    predicate: &'t str,
    types: Vec<&'t str>,
    operands: Vec<&'t Text>,
}

impl Operation<'_> {
    /// The operand at `index`, in parentheses if it binds less tightly than `least`.
    fn operand(&self, index: usize, least: Binding) -> String {
        let (text, binding) = self.operands[index];
        let text = decimal(self.types[index], text).unwrap_or_else(|| text.clone());
        if *binding < least { format!("({text})") } else { text }
    }

    fn call(&self, arguments: impl Iterator<Item = String>) -> Text {
        let dot = if self.predicate.is_empty() { "" } else { "." };
        let arguments = Vec::from_iter(arguments).join(", ");
        (format!("{}{dot}{}({arguments})", self.opcode, self.predicate), Binding::Atom)
    }
}

fn spell(
    terms: &Terms<'_>,
    names: &HashMap<ValueId, &str>,
    operation: fn(&Operation<'_>) -> Text,
) -> IdMap<TermId, Text> {
    let mut texts: IdMap<TermId, Text> = IdMap::new();
    for term in terms.terms.as_slice() {
        let text = match term {
            Term::Variable(variable) => (names[variable].into(), Binding::Atom),
            Term::Constant(text) => (text.clone(), Binding::Atom),
            Term::Operation { opcode, predicate, operands } => {
                let (types, operands) =
                    operands.iter().map(|(ty, id)| (ty.as_str(), &texts[*id])).unzip();
                operation(&Operation { opcode, predicate, types, operands })
            }
        };
        texts.push(text);
    }
    texts
}

fn explicit_operation(operation: &Operation<'_>) -> Text {
    let operands = operation.types.iter().zip(&operation.operands);
    operation.call(operands.map(|(ty, (text, _))| format!("{ty} {text}").trim().into()))
}

fn plain_operation(operation: &Operation<'_>) -> Text {
    use Binding::{Atom, Bitwise, Comparison, Conditional, Prefix, Product, Sum};
    let operand = |index, least| operation.operand(index, least);
    let prefixed = |sign: &str, index| (format!("{sign}{}", operand(index, Atom)), Prefix);
    let texts = Vec::from_iter(operation.operands.iter().map(|(text, _)| text.as_str()));
    match (operation.opcode, &*texts) {
        ("fneg", [_]) => prefixed("-", 0),
        ("sub", ["0", _]) => prefixed("-", 1),
        ("xor", [_, "-1"]) => prefixed("~", 0),
        ("xor", [_, "true"]) => prefixed("!", 0),
        (opcode, [_, _]) if is_cast(opcode) => {
            (format!("({}){}", operation.types[1], operand(0, Prefix)), Prefix)
        }
        (opcode, [_, _]) if let Some((symbol, binding)) = infix(opcode, operation.predicate) => {
            let (left, right) = match binding {
                Product => (Product, Prefix),
                Sum => (Sum, Product),
                Comparison => (Sum, Sum),
                _ => (Prefix, Prefix),
            };
            (format!("{} {symbol} {}", operand(0, left), operand(1, right)), binding)
        }
        ("select", [_, _, _]) => {
            let [condition, yes, no] = [0, 1, 2].map(|index| operand(index, Bitwise));
            (format!("{condition} ? {yes} : {no}"), Conditional)
        }
        ("getelementptr", [_, _, "0", field]) if operation.types[0].starts_with(['%', '{']) => {
            (format!("&{}->field{field}", operand(1, Atom)), Prefix)
        }
        ("getelementptr", [_, _, indexes @ ..]) => {
            (format!("&{}[{}]", operand(1, Atom), indexes.join("][")), Prefix)
        }
        _ => operation.call((0..texts.len()).map(|index| operand(index, Conditional))),
    }
}

/// C's symbol for a binary operator, or for the comparison with this predicate.
pub(super) fn infix(opcode: &str, predicate: &str) -> Option<(&'static str, Binding)> {
    Some(match (opcode, predicate) {
        ("mul" | "fmul", _) => ("*", Binding::Product),
        ("sdiv" | "udiv" | "fdiv", _) => ("/", Binding::Product),
        ("srem" | "urem" | "frem", _) => ("%", Binding::Product),
        ("add" | "fadd", _) => ("+", Binding::Sum),
        ("sub" | "fsub", _) => ("-", Binding::Sum),
        ("shl", _) => ("<<", Binding::Bitwise),
        ("ashr" | "lshr", _) => (">>", Binding::Bitwise),
        ("and", _) => ("&", Binding::Bitwise),
        ("or", _) => ("|", Binding::Bitwise),
        ("xor", _) => ("^", Binding::Bitwise),
        ("icmp", "eq") | ("fcmp", "oeq") => ("==", Binding::Comparison),
        ("icmp", "ne") | ("fcmp", "une") => ("!=", Binding::Comparison),
        ("icmp", "slt" | "ult") | ("fcmp", "olt") => ("<", Binding::Comparison),
        ("icmp", "sle" | "ule") | ("fcmp", "ole") => ("<=", Binding::Comparison),
        ("icmp", "sgt" | "ugt") | ("fcmp", "ogt") => (">", Binding::Comparison),
        ("icmp", "sge" | "uge") | ("fcmp", "oge") => (">=", Binding::Comparison),
        _ => return None,
    })
}

/// `0.1` for LLVM's `1.000000e-01`, or for the bits of a double in hexadecimal.
fn decimal(ty: &str, text: &str) -> Option<String> {
    let number = match text.strip_prefix("0x") {
        Some(bits) => f64::from_bits(u64::from_str_radix(bits, 16).ok()?),
        None => text.parse().ok()?,
    };
    match ty {
        "float" if number.is_finite() => Some(format!("{:?}", number as f32)),
        "double" if number.is_finite() => Some(format!("{number:?}")),
        _ => None,
    }
}
