//! The opcodes that make expressions, and C's symbols for them.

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

/// Whether an opcode gives equal results for equal operands, and does nothing else.
pub(super) fn is_pure(opcode: &str) -> bool {
    is_cast(opcode)
        || infix(opcode, "").is_some()
        || matches!(
            opcode,
            "icmp"
                | "fcmp"
                | "fneg"
                | "select"
                | "getelementptr"
                | "extractvalue"
                | "insertvalue"
                | "extractelement"
                | "insertelement"
                | "shufflevector"
        )
}

pub(super) fn is_cast(opcode: &str) -> bool {
    matches!(
        opcode,
        "trunc"
            | "zext"
            | "sext"
            | "fptrunc"
            | "fpext"
            | "fptoui"
            | "fptosi"
            | "uitofp"
            | "sitofp"
            | "ptrtoint"
            | "ptrtoaddr"
            | "inttoptr"
            | "bitcast"
            | "addrspacecast"
    )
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
