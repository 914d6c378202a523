//! Space, line breaks and comments mean nothing, also in a file that claims to be LLVM's own.

use elimflow_formats::llvm::ValueId;
use elimflow_formats::{Definition, Function};
use elimflow_graph::NodeList;
use elimflow_testkit::{Rng, rng};

use super::{DEBUG, each};
use crate::{PRINTED, TERMINATORS, assert_refused, sketches};

/// All that is read of a function, but for the layout of its types and constants.
fn meaning(definition: Definition<'_>) -> (Function, Vec<String>) {
    let (function, body) = (definition.function().unwrap(), definition.body().unwrap());
    assert_eq!(body.function(), &function);
    let (info, mut lines) = (body.debug_info(), Vec::new());
    let named =
        |value: Option<ValueId>| Some((value?, info.as_ref().and_then(|it| it.name(value?))));
    for node in function.graph().nodes() {
        for (index, instruction) in body.instructions(node).iter().enumerate() {
            let operands = Vec::from_iter(instruction.operands().iter().map(|it| {
                (body.canonical_type(it), body.canonical_constant(it), it.value(), it.predecessor())
            }));
            let (result, flags) =
                (named(instruction.result()), Vec::from_iter(instruction.flags()));
            let line = info.as_ref().and_then(|info| info.line(node, index));
            // A flag with an argument, such as `range(i32 0, 2)`, is split at its spaces.
            let flags = flags.concat();
            lines
                .push(format!("{result:?} {} {flags} {operands:?} {line:?}", instruction.opcode()));
        }
    }
    (function, lines)
}

/// `text` with about one in `rarity` of its gaps changed. Strings and comments stay as they are.
fn laid_out_anew(rng: &mut Rng, text: &str, rarity: usize) -> String {
    let gaps = [" ", "\n", "\t", "\n  ", " ; ret void }\n", " /* a:\n}\n */ ", "\n\n"];
    let (mut changed, mut closing) = (String::new(), None);
    for character in text.chars() {
        let is_gap = closing.is_none() && matches!(character, ' ' | '\n');
        closing = match (closing, character) {
            (None, '"') => Some('"'),
            (None, ';') => Some('\n'),
            _ => closing.filter(|&closing| closing != character),
        };
        if is_gap && rng.usize(..rarity) == 0 {
            changed += gaps[rng.usize(..gaps.len())];
        } else {
            changed.push(character);
        }
    }
    changed
}

#[test]
fn any_layout_reads_alike() {
    let mut rng = rng();
    for sample in [DEBUG, TERMINATORS] {
        let expected = each(sample, meaning);
        for rarity in [1, 3, 30, 300].repeat(25) {
            let text = format!("{PRINTED}{}", laid_out_anew(&mut rng, sample, rarity));
            assert_eq!(each(&text, meaning), expected, "{text}");
        }
    }
}

#[test]
fn no_space_is_needed_after_a_number() {
    let spaced = "define i32 @f(i8 %0, ptr %p) { %2 = alloca [2 x i32], align 4 store i32 -1, ptr %2 \
                  %3 = zext i8 %0 to i32 br i1 true, label %4, label %4, !a !0 ret i32 1 } !0 = !{}";
    let glued = "define i32@f(i8%0,ptr%p){%2=alloca[2x i32],align 4store i32-1,ptr%2\
                 %3=zext i8%0to i32br i1true,label%4,label%4,!a!0ret i32 1}!0=!{}";
    assert_eq!(each(glued, meaning), each(spaced, meaning));
    assert_eq!(sketches("define void @f() { br label %1st 1st: ret void }"), ["f: *0→1st 1st"]);
}

#[test]
fn no_function_hides_in_the_lines_of_a_printed_file() {
    for (before, names) in [
        ("@g = global i32 0 define void @lost() { ret void }", &["lost", "f"][..]),
        ("declare void @g() define\tvoid @lost() { ret void }", &["lost", "f"]),
        ("!0 = !{} /*\ndefine void @no() {\n  ret void\n}\n; */", &["f"]),
        ("@s = constant [30 x i8] c\"\ndefine void @no() {\n  ret void\n}\n;\"", &["f"]),
    ] {
        let text = format!("{PRINTED}{before}\ndefine void @f() {{\n  ret void\n}}\n");
        assert_eq!(each(&text, |definition| definition.name().unwrap().to_owned()), names);
    }
    for define in ["defin", "\x1b[32mdefine"] {
        let text = format!(
            "{PRINTED}define void @f() {{ ret void }}\n{define} void @g() {{\n  ret void\n}}\n"
        );
        assert_refused(&text, 4, "outside any");
    }
    let dead = "define void @f() {\na:\n  store i8 0, ptr null ret void b:\n  ret void\n}\n";
    assert_eq!(sketches(&format!("{PRINTED}{dead}")), ["f: *a b"]);
}
