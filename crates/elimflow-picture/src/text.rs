//! Text from the input, made fit to show.

use std::borrow::Cow;

/// The longest line on a card.
pub(crate) const CARD_COLUMNS: usize = 40;
/// The longest line of code on a card.
pub(crate) const CODE_COLUMNS: usize = 96;
/// The longest line of a picture's title and notes.
pub(crate) const CAPTION_COLUMNS: usize = 88;

const CONTINUATION: &str = "  ";

/// `text` with each character that could steer a terminal, reorder a line or break XML spelt out
/// as in Rust. Linear, and allocates only if there is such a character.
///
/// ```
/// use elimflow_picture::printable;
///
/// assert_eq!(printable("thén\x1b[2J\n"), r"thén\u{1b}[2J\n");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_plain_ascii = text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    if is_plain_ascii || !text.contains(is_unprintable) {
        return text.into();
    }
    let mut shown = String::new();
    for character in text.chars() {
        if is_unprintable(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown.into()
}

fn is_unprintable(character: char) -> bool {
    let breaks_or_reorders = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    character.is_control() || breaks_or_reorders || matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// The width of `text` in a monospaced font. It errs on the wide side, which only adds padding.
pub(crate) fn columns(text: &str) -> usize {
    const FIRST_EAST_ASIAN: char = '\u{2e80}';
    text.chars().map(|character| if character < FIRST_EAST_ASIAN { 1 } else { 2 }).sum()
}

/// The printable form of `text` in lines of at most `most` characters before their indentation.
/// A line ends after a comma if it can, or else at a space.
pub(crate) fn wrapped(text: &str, most: usize) -> Vec<String> {
    let text = printable(text);
    let (mut lines, mut rest, mut indent) = (Vec::new(), &*text, "");
    while let Some((limit, _)) = rest.char_indices().nth(most) {
        let fitting = &rest[..limit];
        let space = fitting.rfind(", ").map(|comma| comma + 1).or_else(|| fitting.rfind(' '));
        let (end, next) = space.map_or((limit, limit), |space| (space, space + 1));
        lines.push(format!("{indent}{}", &rest[..end]));
        (rest, indent) = (&rest[next..], CONTINUATION);
    }
    lines.push(format!("{indent}{rest}"));
    lines
}
