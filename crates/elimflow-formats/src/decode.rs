//! From bytes as they were saved to UTF-8 text whose lines end in `\n`.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Fault, line_after, quoted};
use crate::{ReadError, Warning, foreign};

/// The text of `bytes`, borrowed if they are clean. A byte-order mark overrules `encoding`.
pub(crate) fn decode<'a>(
    bytes: &'a [u8],
    encoding: Option<&str>,
) -> Result<(Cow<'a, str>, Option<Warning>), ReadError> {
    if let Some(advice) = foreign::describe_binary(bytes) {
        return Err(ReadError::new(advice));
    }
    let named = encoding.map(named_encoding).transpose()?;
    let (text, warning) = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => (utf32(rest, u32::from_le_bytes)?.into(), None),
        [0, 0, 0xfe, 0xff, rest @ ..] => (utf32(rest, u32::from_be_bytes)?.into(), None),
        _ => {
            let unmarked = || (named.unwrap_or_else(|| unmarked_encoding(bytes)), 0);
            match Encoding::for_bom(bytes).unwrap_or_else(unmarked) {
                (encoding, mark) if encoding == UTF_8 && named.is_none() => lenient(&bytes[mark..]),
                (encoding, mark) => (strict(&bytes[mark..], encoding)?, None),
            }
        }
    };
    Ok((tidied(text), warning))
}

fn named_encoding(label: &str) -> Result<&'static Encoding, ReadError> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        let examples = "utf-8, utf-16le, windows-1251, shift_jis or gbk";
        ReadError::new(&format!(
            "{} is not the name of an encoding, as {examples} is",
            quoted(label)
        ))
    })
}

/// Every format starts with an ASCII character, so UTF-16 shows in the first two bytes.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

/// Reads UTF-8, and whatever is not UTF-8 as Windows-1252: a legacy comment pasted into a UTF-8
/// file must not change its labels.
fn lenient(bytes: &[u8]) -> (Cow<'_, str>, Option<Warning>) {
    let line = match str::from_utf8(bytes) {
        Ok(text) => return (text.into(), None),
        Err(error) => line_after(&bytes[..error.valid_up_to()]),
    };
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    (text.into(), Some(Warning::GuessedEncoding { line }))
}

fn strict<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Result<Cow<'a, str>, ReadError> {
    let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
    if is_malformed {
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or_default();
        return Err(
            Fault::new(offset, format!("this is not valid {}", encoding.name())).locate(&text)
        );
    }
    Ok(text)
}

fn utf32(bytes: &[u8], code_point: fn([u8; 4]) -> u32) -> Result<String, ReadError> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&unit| char::from_u32(code_point(unit))).collect();
    text.filter(|_| rest.is_empty()).ok_or_else(|| ReadError::new("this is not valid UTF-32"))
}

/// Ends every line in `\n`. Also drops byte-order marks at the start of a line, which are left
/// where files have been joined.
fn tidied(mut text: Cow<'_, str>) -> Cow<'_, str> {
    // 0xef is the first byte of a byte-order mark in UTF-8.
    if memchr::memchr2(b'\r', 0xef, text.as_bytes()).is_none() {
        return text;
    }
    for (saved, clean) in [("\r\n", "\n"), ("\r", "\n"), ("\n\u{feff}", "\n")] {
        if text.contains(saved) {
            text = text.replace(saved, clean).into();
        }
    }
    text
}
