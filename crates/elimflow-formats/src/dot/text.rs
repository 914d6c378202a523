//! The text that a label shows.

use html_escape::decode_html_entities;

use super::lexer::Id;

/// How much of a label is looked at. A default label may be long and serve every node.
const REACH: usize = 2000;

/// What a label belongs to.
#[derive(Clone, Copy)]
pub(super) struct Owner<'a> {
    /// What `\N` stands for.
    pub(super) node: &'a str,
    /// What `\G` stands for.
    pub(super) graph: &'a str,
    pub(super) is_record: bool,
}

/// The lines that the start of `label` shows, trimmed, without the empty ones. Each field of a
/// record and each cell of a table is a line.
pub(super) fn lines(label: &Id<'_>, owner: Owner<'_>) -> Vec<String> {
    let text = start(&label.text);
    let shown = if label.is_html {
        without_escapes(&without_tags(text), true, owner)
    } else {
        without_escapes(text, false, owner)
    };
    // Entities come last, so that `&lt;` opens no tag and `&#124;` ends no field.
    let shown = decode_html_entities(&shown).replace('\u{a0}', " ");
    shown.lines().map(str::trim).filter(|line| !line.is_empty()).map(str::to_owned).collect()
}

fn start(text: &str) -> &str {
    &text[..text.floor_char_boundary(REACH)]
}

/// Resolves backslashes and a record's punctuation. HTML knows only the escapes for names.
fn without_escapes(text: &str, is_html: bool, owner: Owner<'_>) -> String {
    let (mut shown, mut characters) = (String::new(), text.chars());
    while let Some(character) = characters.next().filter(|_| shown.len() < REACH) {
        match character {
            '\\' => match characters.next() {
                Some('N') => shown.push_str(start(owner.node)),
                Some('G') => shown.push_str(start(owner.graph)),
                // The name of an edge, which is empty in any other label.
                Some('E') => {}
                escaped if is_html => shown.extend(['\\'].into_iter().chain(escaped)),
                Some('n' | 'l' | 'r') => shown.push('\n'),
                escaped => shown.extend(escaped),
            },
            '{' | '|' | '}' if owner.is_record => shown.push('\n'),
            '<' if owner.is_record => _ = characters.find(|&end_of_port| end_of_port == '>'),
            _ => shown.push(character),
        }
    }
    shown
}

fn without_tags(mut text: &str) -> String {
    let mut shown = String::new();
    loop {
        let (before, markup) = text.split_once('<').unwrap_or((text, ""));
        shown.push_str(&before.replace('\n', " "));
        let end = if markup.starts_with("!--") { "-->" } else { ">" };
        let Some((tag, after)) = markup.split_once(end) else { return shown };
        let tag = tag.to_ascii_lowercase();
        if tag.starts_with("br") || tag.starts_with("/td") {
            shown.push('\n');
        }
        text = after;
    }
}
