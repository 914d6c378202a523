//! The text that a label shows.

use super::lexer::Id;

/// How much of a label is looked at. A default label may be long and serve every node.
const REACH: usize = 2000;

/// The lines that the start of `label` shows, trimmed, without the empty ones. Each field of a
/// record and each cell of a table is a line. `id` is what `\N` stands for.
pub(super) fn lines(label: &Id<'_>, is_record: bool, id: &str) -> Vec<String> {
    let text = &label.text[..label.text.floor_char_boundary(REACH)];
    let shown =
        if label.is_html { without_tags(text) } else { without_escapes(text, is_record, id) };
    shown.lines().map(str::trim).filter(|line| !line.is_empty()).map(str::to_owned).collect()
}

fn without_escapes(text: &str, is_record: bool, id: &str) -> String {
    let (mut shown, mut characters) = (String::new(), text.chars());
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next() {
                Some('n' | 'l' | 'r') => shown.push('\n'),
                Some('N') if shown.len() < REACH => shown.push_str(id),
                escaped => shown.extend(escaped),
            },
            '{' | '|' | '}' if is_record => shown.push('\n'),
            '<' if is_record => _ = characters.find(|&end_of_port| end_of_port == '>'),
            _ => shown.push(character),
        }
    }
    shown
}

fn without_tags(text: &str) -> String {
    let mut pieces = text.split('<');
    let mut shown = pieces.next().unwrap_or_default().replace('\n', " ");
    for (tag, after) in pieces.filter_map(|piece| piece.split_once('>')) {
        let tag = tag.to_ascii_lowercase();
        if tag.starts_with("br") || tag.starts_with("/td") {
            shown.push('\n');
        }
        shown.push_str(&after.replace('\n', " "));
    }
    // `&amp;` comes last, so that what it yields is not read again.
    let entities = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&#39;", "'"),
        ("&nbsp;", " "),
        ("&amp;", "&"),
    ];
    entities.iter().fold(shown, |shown, (entity, character)| shown.replace(entity, character))
}
