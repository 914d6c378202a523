//! What the reader must know of each instruction.

/// How an opcode bears on the parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    /// Ends a block.
    Terminator,
    /// Takes two operands, of which only the first has its type. It may be a constant expression.
    Binary,
    /// Any other opcode that may be a constant expression.
    Foldable,
    /// Any other opcode, or a word that goes before `call`.
    Plain,
}

#[inline]
pub(super) fn class(word: &str) -> Option<Class> {
    Some(match word {
        "br" | "ret" | "switch" | "invoke" | "unreachable" | "resume" | "indirectbr" | "callbr"
        | "catchswitch" | "catchret" | "cleanupret" => Class::Terminator,
        "add" | "sub" | "mul" | "udiv" | "sdiv" | "urem" | "srem" | "shl" | "lshr" | "ashr"
        | "and" | "or" | "xor" | "fadd" | "fsub" | "fmul" | "fdiv" | "frem" | "icmp" | "fcmp" => {
            Class::Binary
        }
        "getelementptr" | "select" | "fneg" | "trunc" | "zext" | "sext" | "fptrunc" | "fpext"
        | "fptoui" | "fptosi" | "uitofp" | "sitofp" | "ptrtoint" | "ptrtoaddr" | "inttoptr"
        | "bitcast" | "addrspacecast" | "extractelement" | "insertelement" | "shufflevector"
        | "extractvalue" | "insertvalue" => Class::Foldable,
        "alloca" | "load" | "store" | "fence" | "cmpxchg" | "atomicrmw" | "phi" | "freeze"
        | "call" | "tail" | "musttail" | "notail" | "va_arg" | "landingpad" | "catchpad"
        | "cleanuppad" | "uselistorder" => Class::Plain,
        _ => return None,
    })
}

/// Whether `word` may stand between an opcode and the parenthesis of a constant expression.
pub(super) fn is_constant_flag(word: &str) -> bool {
    matches!(word, "inbounds" | "nuw" | "nsw" | "nusw" | "exact" | "true" | "false")
        || matches!(word, "eq" | "ne" | "one" | "ord" | "oeq" | "ueq" | "une" | "uno")
        || matches!(word.as_bytes(), [b's' | b'u' | b'o', b'g' | b'l', b't' | b'e'])
}

/// Whether `word` is a type, or the start of one.
pub(super) fn is_type(word: &str) -> bool {
    match word.as_bytes() {
        [b'i' | b'b', width @ ..] if !width.is_empty() && width.iter().all(u8::is_ascii_digit) => {
            true
        }
        _ => matches!(
            word,
            "ptr"
                | "void"
                | "label"
                | "double"
                | "float"
                | "half"
                | "bfloat"
                | "fp128"
                | "x86_fp80"
                | "ppc_fp128"
                | "x86_amx"
                | "x86_mmx"
                | "metadata"
                | "token"
                | "target"
        ),
    }
}

/// Whether `word` is a whole constant.
pub(super) fn is_literal(word: &str) -> bool {
    matches!(
        word.as_bytes(),
        [b'0'..=b'9' | b'-' | b'+', ..] | [b'u' | b's' | b'f', b'0', b'x', ..]
    ) || matches!(word, "true" | "false" | "null" | "none" | "undef" | "poison" | "zeroinitializer")
}

/// Whether `word` starts a constant that goes on to a string, a global or a parenthesis.
pub(super) fn starts_constant(word: &str) -> bool {
    matches!(
        word,
        "c" | "asm" | "blockaddress" | "splat" | "ptrauth" | "dso_local_equivalent" | "no_cfi"
    ) || matches!(class(word), Some(Class::Binary | Class::Foldable))
}
