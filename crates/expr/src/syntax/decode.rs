//! From the bytes of a file, however it was saved, to plain text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How wxMaxima ends a file. It is no statement of the user's.
const WXMAXIMA_TRAILER: &str = "\"Created with wxMaxima";

pub fn decode(bytes: Vec<u8>) -> String {
    match String::from_utf8(bytes) {
        Ok(text) if !text.starts_with('\u{feff}') && !text.contains('\0') => tidy(text),
        other => tidy(converted(&other.map_or_else(|error| error.into_bytes(), String::into_bytes))),
    }
}

fn converted(bytes: &[u8]) -> String {
    // A script is mostly ASCII, so in UTF-16 about every other byte is zero.
    let zeros_at = |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (encoding, mark) = match Encoding::for_bom(bytes) {
        Some(marked) => marked,
        None if 4 * zeros_at(1) > bytes.len() => (UTF_16LE, 0),
        None if 4 * zeros_at(0) > bytes.len() => (UTF_16BE, 0),
        None => (UTF_8, 0),
    };
    if encoding != UTF_8 {
        return encoding.decode(bytes).0.into_owned();
    }
    // Editors mix the two, so only the very bytes that are no UTF-8 are read as Windows-1252.
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes[mark..].utf8_chunks() {
        text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    text
}

/// With one kind of line break, and without what only other programs read. Lines keep their numbers.
pub fn tidy(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.starts_with("#!") {
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    let last_line = text.trim_end().rfind('\n').map_or(0, |end| end + 1);
    if text[last_line..].starts_with(WXMAXIMA_TRAILER) {
        text.truncate(last_line);
    }
    text
}
