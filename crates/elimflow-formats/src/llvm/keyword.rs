//! The keywords that the reader must know: opcodes, types and constants.

/// What a word is, as far as it bears on the parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    /// An opcode that ends a block.
    Terminator,
    /// An opcode with two operands, of which only the first has its type. It may also start a
    /// constant expression.
    Binary,
    /// Any other opcode that may start a constant expression.
    Foldable,
    /// Any other opcode, or a word that goes before `call`.
    Plain,
    /// The type `label`, whose values are blocks.
    LabelType,
    /// The type `metadata`, whose values use nothing.
    MetadataType,
    /// Any other type, or the start of one.
    Type,
    /// A whole constant, such as `7` or `null`.
    Literal,
    /// A flag or an attribute, or a token that is no word.
    Other,
}

impl Class {
    #[inline]
    pub(super) fn of(word: &str) -> Self {
        match word.as_bytes() {
            b"br" | b"ret" | b"switch" | b"invoke" | b"unreachable" | b"resume" | b"indirectbr"
            | b"callbr" | b"catchswitch" | b"catchret" | b"cleanupret" => Self::Terminator,
            b"add" | b"sub" | b"mul" | b"udiv" | b"sdiv" | b"urem" | b"srem" | b"shl" | b"lshr"
            | b"ashr" | b"and" | b"or" | b"xor" | b"fadd" | b"fsub" | b"fmul" | b"fdiv"
            | b"frem" | b"icmp" | b"fcmp" => Self::Binary,
            b"getelementptr" | b"select" | b"fneg" | b"trunc" | b"zext" | b"sext" | b"fptrunc"
            | b"fpext" | b"fptoui" | b"fptosi" | b"uitofp" | b"sitofp" | b"ptrtoint"
            | b"ptrtoaddr" | b"inttoptr" | b"bitcast" | b"addrspacecast" | b"extractelement"
            | b"insertelement" | b"shufflevector" | b"extractvalue" | b"insertvalue" => {
                Self::Foldable
            }
            b"alloca" | b"load" | b"store" | b"fence" | b"cmpxchg" | b"atomicrmw" | b"phi"
            | b"freeze" | b"call" | b"tail" | b"musttail" | b"notail" | b"va_arg"
            | b"landingpad" | b"catchpad" | b"cleanuppad" | b"uselistorder" => Self::Plain,
            b"label" => Self::LabelType,
            b"metadata" => Self::MetadataType,
            b"ptr" | b"void" | b"double" | b"float" | b"half" | b"bfloat" | b"fp128"
            | b"x86_fp80" | b"ppc_fp128" | b"x86_amx" | b"x86_mmx" | b"token" | b"target" => {
                Self::Type
            }
            b"true" | b"false" | b"null" | b"none" | b"undef" | b"poison" | b"zeroinitializer" => {
                Self::Literal
            }
            other => Self::by_shape(other),
        }
    }

    /// Recognises numbers, and integer types of any width.
    #[inline]
    fn by_shape(word: &[u8]) -> Self {
        match word {
            [b'0'..=b'9' | b'-' | b'+', ..] | [b'u' | b's' | b'f', b'0', b'x', ..] => Self::Literal,
            [b'i' | b'b', b'0'..=b'9', rest @ ..] if rest.iter().all(u8::is_ascii_digit) => {
                Self::Type
            }
            _ => Self::Other,
        }
    }

    pub(super) fn is_opcode(self) -> bool {
        matches!(self, Self::Terminator | Self::Binary | Self::Foldable | Self::Plain)
    }

    pub(super) fn is_type(self) -> bool {
        matches!(self, Self::LabelType | Self::MetadataType | Self::Type)
    }

    pub(super) fn may_be_constant_expression(self) -> bool {
        matches!(self, Self::Binary | Self::Foldable)
    }
}

/// Whether `word` may stand between an opcode and the parenthesis of a constant expression.
pub(super) fn is_constant_flag(word: &str) -> bool {
    matches!(word, "inbounds" | "nuw" | "nsw" | "nusw" | "exact" | "true" | "false")
        || matches!(word, "eq" | "ne" | "one" | "ord" | "oeq" | "ueq" | "une" | "uno")
        || matches!(word.as_bytes(), [b's' | b'u' | b'o', b'g' | b'l', b't' | b'e'])
}

/// Whether `word` is no opcode, but starts a constant that goes on to a string, a global or a
/// parenthesis.
pub(super) fn starts_constant(word: &str) -> bool {
    matches!(
        word,
        "c" | "asm" | "blockaddress" | "splat" | "ptrauth" | "dso_local_equivalent" | "no_cfi"
    )
}

/// Whether `word` is a keyword that can come right after a value.
pub(super) fn may_follow_value(word: &str) -> bool {
    Class::of(word) != Class::Other
        || matches!(word, "to" | "unwind" | "catch" | "filter" | "define" | "declare")
        || matches!(word, "syncscope" | "unordered" | "monotonic" | "acquire" | "release")
        || matches!(word, "acq_rel" | "seq_cst")
}
