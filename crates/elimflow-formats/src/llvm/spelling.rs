//! One spelling for each type and constant, so that equal ones have equal texts.
//!
//! The spelling is the one that LLVM prints. Given `%int = type i32`, the type `<2x%int>` becomes
//! `<2 x i32>`, and its constant `<i32 u0x10,%int 4294967295>` becomes `<i32 16, i32 -1>`.
//! Constant expressions are not folded.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::keyword::Class;
use super::lexer::{Kind, Token, tokens};
use super::name::Name;
use super::number;

/// An alias with a longer expansion keeps its name. Aliases that each mention the one before twice
/// would otherwise grow exponentially.
const LONGEST_ALIAS: usize = 1024;

/// The named types of a module that only abbreviate another type. A named struct is a type of its
/// own, and is not among them.
#[derive(Clone, Default)]
pub(super) struct Aliases(HashMap<Name<'static>, String>);

impl Aliases {
    /// LLVM wants an alias defined before its uses, so `ty` is expanded at once, without recursion.
    pub(super) fn define(&mut self, name: Name<'_>, ty: &str) {
        let expanded = self.respelt("", ty);
        if expanded.len() <= LONGEST_ALIAS {
            self.0.insert(name.into_owned(), expanded);
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The type that `token` abbreviates, if it is the name of an alias.
    pub(super) fn expansion<'s>(&'s self, token: Token<'s>) -> Option<&'s str> {
        let aliases: &HashMap<Name<'s>, String> = &self.0;
        (token.kind == Kind::Local).then(|| aliases.get(&Name::of(token)))?.map(String::as_str)
    }

    #[inline]
    pub(super) fn ty<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let may_be_alias = !self.is_empty() && text.starts_with('%');
        if is_one_plain_word(text) && !may_be_alias {
            text.into()
        } else {
            self.respelt("", text).into()
        }
    }

    /// The spelling of a constant whose type is `ty`, which [`Self::ty`] has spelt.
    #[inline]
    pub(super) fn constant<'a>(&self, ty: &str, text: &'a str) -> Cow<'a, str> {
        // Up to two digits fit each of the usual types.
        let is_small = matches!(text.as_bytes(), [b'0'..=b'9'] | [b'1'..=b'9', b'0'..=b'9'])
            && matches!(ty, "i8" | "i16" | "i32" | "i64");
        if is_small || text.is_empty() || text.starts_with('@') && is_one_plain_word(text) {
            text.into()
        } else {
            self.respelt(ty, text).into()
        }
    }

    /// Spells `text` token by token. A number takes its type from the token before it, or at the
    /// start from `outer_type`.
    fn respelt(&self, outer_type: &str, text: &str) -> String {
        let (mut spelt, mut previous) = (String::with_capacity(text.len()), Token::end_at(0));
        let mut previous_start = 0;
        for token in tokens(text) {
            let ty = if spelt.is_empty() { outer_type } else { &spelt[previous_start..] };
            let word = self.token(ty, token);
            if !spelt.is_empty() && has_space_between(previous, token) {
                spelt.push(' ');
            }
            (previous, previous_start) = (token, spelt.len());
            spelt += word.as_deref().unwrap_or(token.text);
        }
        spelt
    }

    /// The spelling of `token` after `ty`, or `None` if the token has only one.
    fn token(&self, ty: &str, token: Token<'_>) -> Option<String> {
        if let Some(expansion) = self.expansion(token) {
            return Some(expansion.to_owned());
        }
        match (token.kind, token.class) {
            (Kind::Local | Kind::Global, _) => {
                Some(format!("{}{}", &token.text[..1], Name::of(token).printed()))
            }
            (Kind::String, _) => Some(Name::of(token).in_quotes()),
            (_, Class::Type) => {
                Some(format!("i{}", token.text.strip_prefix('i')?.parse::<u32>().ok()?))
            }
            // A number without a type is a length, an address space or an index.
            (_, Class::Literal) => number::printed(ty, token.text).or_else(|| {
                number::printed("i128", token.text).filter(|_| number::length(token.text) > 0)
            }),
            _ => None,
        }
    }
}

/// Whether `text` is like `i32`, `ptr`, `%struct.node*` or `@f`, which have no other spelling.
#[inline]
fn is_one_plain_word(text: &str) -> bool {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b'*');
    match text.as_bytes() {
        [_, b'0', _, ..] => false,
        [b'%' | b'@', rest @ ..] | rest => rest.iter().all(is_plain),
    }
}

fn has_space_between(left: Token<'_>, right: Token<'_>) -> bool {
    match (left.text, right.text) {
        ("(" | "[" | "<", _) | (_, "," | ")" | "]" | ">" | "*") | ("{", "}") => false,
        ("addrspace" | "target" | "blockaddress" | "inrange", "(") => false,
        (word, _) => word != "c",
    }
}
