//! Names the true cause of a fault in text that only looks like today's LLVM IR.

use super::cursor::Cursor;
use super::lexer::{Kind, Token, next_line, tokens};
use crate::error::Fault;

const DEMANGLED: &str = "the names in this LLVM IR have been demangled, so it is no longer valid; \
                         give the compiler's own output, without `c++filt`, `rustfilt` or a \
                         viewer's option to demangle";
const OLD_TYPES: &str = "this is the old syntax of LLVM 3.6 or earlier; to convert it, run that \
                         release's `llvm-as` and then a current `llvm-dis`, or compile the source \
                         again";
const OLD_OPCODES: &str = "this is the old syntax of LLVM 2.9 or earlier, which no current tool \
                           converts; compile the source again with a current compiler";

/// The opcodes that LLVM 3.0 no longer had.
const REMOVED_OPCODES: [&str; 12] = [
    "unwind",
    "malloc",
    "free",
    "getresult",
    "cast",
    "seteq",
    "setne",
    "setlt",
    "setgt",
    "setle",
    "setge",
    "volatile",
];

/// A better fault, if the line of `fault` shows a known cause. Else `fault` itself.
#[cold]
pub(super) fn explained(file: &str, fault: Fault) -> Fault {
    let offset = file.floor_char_boundary(fault.offset());
    let start = file[..offset].rfind('\n').map_or(0, |index| index + 1);
    let mut end = next_line(file, offset);
    // A whole file may stand on one line, and then the line says nothing about one fault.
    if end - start > 1 << 14 {
        end = start;
    }
    let line = Vec::from_iter(tokens(&file[start..end]));
    let instruction = match &*line {
        [_, equals, rest @ ..] if equals.kind == Kind::Equals => rest,
        whole => whole,
    };
    // The terminator `unwind` passes for the tail of a call, so its fault shows one line later.
    let follows_unwind = fault.message().contains("without a terminator")
        && file[..start].split_ascii_whitespace().next_back() == Some("unwind");
    let cause = match instruction.split_first() {
        _ if has_demangled_name(&line) => DEMANGLED,
        _ if follows_unwind => OLD_OPCODES,
        Some((opcode, rest)) if opcode.text == "load" && starts_with_address(rest) => OLD_TYPES,
        Some((opcode, rest)) if is_removed(*opcode, rest) => OLD_OPCODES,
        _ => return fault,
    };
    Fault::new(offset, cause)
}

/// Whether `line` has a name such as `@std::swap`, `@f(int)(i32 %0)` or `@<T as Trait>::run`.
fn has_demangled_name(line: &[Token<'_>]) -> bool {
    let Some(at) = line.iter().position(|token| token.text.starts_with('@')) else { return false };
    let mut cursor = Cursor(&line[at + 1..]);
    let is_joined = cursor.peek().offset == line[at].end();
    let has_path = line[at..].windows(2).any(|pair| {
        pair[0].text.ends_with(':') && pair[1].text == ":" && pair[0].end() == pair[1].offset
    });
    match cursor.peek().text {
        _ if has_path => true,
        "<" => is_joined,
        "(" => {
            cursor.skip_tree();
            matches!(cursor.peek().text, "(" | "const" | "volatile")
        }
        // A template's name starts with its result, as in `@int max<int>(int, int)`.
        _ => line[0].text == "define" && line[at..].iter().any(|token| token.text == "("),
    }
}

/// Whether the operands of a `load` are just `i32* %p`, without the loaded type before them.
fn starts_with_address(operands: &[Token<'_>]) -> bool {
    let mut cursor = Cursor(operands);
    cursor.flags();
    cursor.ty().last().is_some_and(|last| last.kind == Kind::Star) && !cursor.value().is_empty()
}

fn is_removed(opcode: Token<'_>, rest: &[Token<'_>]) -> bool {
    // Today's `unwind` starts the last line of an `invoke` that is wrapped.
    REMOVED_OPCODES.contains(&opcode.text) && (opcode.text != "unwind" || rest.is_empty())
}
