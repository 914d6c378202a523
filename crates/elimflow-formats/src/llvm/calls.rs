//! Whom a function calls.

use hashbrown::HashMap;

use super::body::Body;
use super::instruction::Instruction;
use super::lexer::{Kind, tokens};
use super::name::Name;
use super::outline::{Outline, Place};

/// The target of a `call` or an `invoke`. See [`Definition::calls`](crate::Definition::calls).
///
/// ```
/// use elimflow_formats::llvm::Callee;
/// use elimflow_formats::{ReadOptions, read};
///
/// let text = "
///     declare void @exit(i32)
///     define void @f(ptr %hook) {
///       call void %hook()
///       call void @f(ptr null)
///       call void @llvm.donothing()
///       call void @exit(i32 0)
///       unreachable
///     }";
/// let document = read(text.as_bytes(), &ReadOptions::new())?;
/// let calls = document.definitions().next().unwrap().calls()?;
/// assert_eq!(calls, [Callee::Indirect, Callee::Defined(0), Callee::Declared("exit".into())]);
/// # Ok::<(), elimflow_formats::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Callee {
    /// The function at this index of [`Document::definitions`](crate::Document::definitions).
    Defined(usize),
    /// A name that no `define` of the input has: a function that is only declared, or an alias.
    Declared(String),
    /// A pointer that the program computes, or a constant expression.
    Indirect,
}

/// The first operand of a `call` or an `invoke`, as it is written.
pub(super) fn callee_text<'a>(instruction: &Instruction<'a>) -> Option<&'a str> {
    let is_call = matches!(instruction.opcode(), "call" | "invoke");
    instruction.operands().first().filter(|_| is_call).map(|callee| callee.text())
}

/// The definitions of each name, in the order of the file. A log has many of each.
#[derive(Clone)]
pub(super) struct Directory {
    all: HashMap<Name<'static>, Vec<usize>>,
    /// Those that another module can call, since they are not `internal` or `private`.
    exported: HashMap<Name<'static>, usize>,
}

impl Directory {
    pub(super) fn new(outline: &Outline, file: &str) -> Self {
        let (mut all, mut exported) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
        for (index, place) in outline.places(file).enumerate() {
            let name = Name::of(place.lexer().next).into_owned();
            let mut words = tokens(place.linkage_and_result());
            if !words.any(|word| matches!(word.text, "internal" | "private")) {
                exported.entry(name.clone()).or_insert(index);
            }
            all.entry(name).or_default().push(index);
        }
        Self { all, exported }
    }

    /// The callees of `body`, but for intrinsics and inline assembly.
    pub(super) fn calls(&self, body: &Body<'_>) -> Vec<Callee> {
        let callees = body.instructions.iter().filter_map(callee_text).filter_map(|text| {
            let first = tokens(text).next()?;
            if first.kind != Kind::Global {
                return (first.text != "asm").then_some(Callee::Indirect);
            }
            let name = Name::of(first);
            match self.find(&name, body.place) {
                Some(index) => Some(Callee::Defined(index)),
                None if name.text().starts_with("llvm.") => None,
                None => Some(Callee::Declared(name.to_string())),
            }
        });
        callees.collect()
    }

    /// The definition that `caller` means by `name`.
    fn find<'n>(&'n self, name: &Name<'n>, caller: Place<'_>) -> Option<usize> {
        let (all, exported): (&HashMap<Name<'n>, _>, &HashMap<Name<'n>, _>) =
            (&self.all, &self.exported);
        let indexes = all.get(name)?;
        let place = |index: usize| caller.outline.place(caller.file, index);
        if caller.dump().is_some() {
            // In a log, the callee as it stood then: its last dump so far, or else its first.
            let so_far = indexes.partition_point(|&index| place(index).dump() <= caller.dump());
            return Some(indexes[so_far.saturating_sub(1)]);
        }
        let earlier = indexes.partition_point(|&it| place(it).scope_index() < caller.scope_index());
        let own =
            indexes.get(earlier).filter(|&&it| place(it).scope_index() == caller.scope_index());
        own.or_else(|| exported.get(name)).copied()
    }
}
