//! Files as editors and shells save them, and files given by mistake.

use elimflow_formats::{ReadOptions, Warning, read};

use crate::{SAMPLES, TERMINATORS, assert_refused, functions, sketch, try_read};

#[test]
fn encodings_and_line_ends_change_nothing() {
    for clean in SAMPLES {
        let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
        let mut forms = vec![marked.clone().into_bytes(), clean.replace('\n', "\r").into_bytes()];
        for text in [clean, &marked] {
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        forms.push(marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect());
        forms.push(marked.chars().map(u32::from).flat_map(u32::to_be_bytes).collect());
        for form in forms {
            assert_eq!(functions(form), functions(clean));
        }
        assert_eq!(functions(marked.repeat(2)), functions(clean.repeat(2)));
    }
}

#[test]
fn no_break_spaces_are_spaces() {
    for clean in [TERMINATORS, "digraph g { a -> b }"] {
        assert_eq!(functions(clean.replace(' ', "\u{a0}")), functions(clean));
    }
}

#[test]
fn a_legacy_code_page_is_guessed_aloud_or_named() {
    let mixed = b"digraph {\n caf\xe9 -> th\xc3\xa9 }";
    let document = read(mixed, &ReadOptions::new()).unwrap();
    assert!(matches!(document.warnings(), [Warning::GuessedEncoding { line: 2, .. }]));
    assert_eq!(sketch(&document.functions().unwrap()[0]), "-: *café→thé thé");

    // The second byte of this character is a backslash.
    let japanese = b"digraph { \"\x95\x5c\" }";
    let named = |label| try_read(japanese, &ReadOptions::new().with_encoding(label));
    assert_eq!(sketch(&named("Shift_JIS").unwrap()[0]), "-: *表");
    let guessed = try_read(japanese, &ReadOptions::new()).unwrap_err();
    assert!(guessed.message().contains("not UTF-8"), "{guessed}");
    assert!(named("utf-8").unwrap_err().message().contains("not valid UTF-8"));
    assert!(named("klingon").unwrap_err().message().contains("`klingon`"));
}

#[test]
fn other_files_are_told_what_to_do() {
    let advice = |bytes: &[u8]| try_read(bytes, &ReadOptions::new()).unwrap_err().to_string();
    assert!(advice(b"BC\xc0\xde5\x14").contains("llvm-dis"));
    assert!(advice(b"\x1f\x8b\x08").contains("compressed"));
    assert!(advice(b"\x7fELF\x02").contains("-emit-llvm"));
    assert!(advice(b" \n; nothing").contains("empty"));
    assert_refused("#define N 1\n/* define */\nint main(void) { return N; }", 3, "-emit-llvm");
}

#[test]
fn an_error_shows_a_short_and_harmless_excerpt() {
    let text = format!("digraph {{ {} \x1b[2J {} }}", "é ".repeat(500), "z ".repeat(500));
    let error = try_read(text, &ReadOptions::new()).unwrap_err();
    let excerpt = error.text().unwrap();
    assert!(excerpt.len() < 200 && excerpt.contains(r"é  \u{1b}[2J z"), "{excerpt}");
    assert!(!error.to_string().contains('\x1b') && error.message().contains("colour codes"));
}
