//! From the bytes of a file, however it was saved, to plain text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How wxMaxima ends a file. It is no statement of the user's.
const WXMAXIMA_TRAILER: &str = "\"Created with wxMaxima";

pub(crate) fn decode(bytes: &[u8]) -> String {
    // A script is mostly ASCII, so in UTF-16 about every other byte is zero.
    let zeros_at = |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let unmarked = match std::str::from_utf8(bytes) {
        _ if 4 * zeros_at(1) > bytes.len() => UTF_16LE,
        _ if 4 * zeros_at(0) > bytes.len() => UTF_16BE,
        Ok(_) => UTF_8,
        Err(_) => WINDOWS_1252,
    };
    let encoding = Encoding::for_bom(bytes).map_or(unmarked, |(marked, _)| marked);
    tidy(&encoding.decode(bytes).0)
}

/// With one kind of line break, and without what only other programs read. Lines keep their numbers.
pub(crate) fn tidy(text: &str) -> String {
    let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
    if text.starts_with("#!") {
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    let last_line = text.trim_end().rfind('\n').map_or(0, |end| end + 1);
    if text[last_line..].starts_with(WXMAXIMA_TRAILER) {
        text.truncate(last_line);
    }
    text
}
