//! From bytes in any usual encoding to text.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Fault, MAX_FILE_BYTES, Place};

/// The encoding that the first four bytes give away, and the length of its byte-order mark.
fn sniff(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    // Without a mark, UTF-16 shows by the zeros beside its first two letters.
    Encoding::for_bom(bytes).or(match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// Whether text that starts with these four bytes is UTF-16, and so makes no sense before it is [`decode`]d.
pub fn is_utf16(start: &[u8]) -> bool {
    sniff(start).is_some_and(|(encoding, _)| encoding == UTF_16LE || encoding == UTF_16BE)
}

/// Decodes UTF-8, UTF-16 or Latin-1, drops a byte-order mark, and turns every line end into `\n`.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match sniff(bytes) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        None => str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::from),
    };
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}

/// Reads and [`decode`]s a file of up to [`MAX_FILE_BYTES`].
pub fn read_text(path: &Path) -> Result<String, Fault> {
    let too_large = || {
        Fault::error(format!("the file is larger than the limit of {} MB", MAX_FILE_BYTES >> 20))
            .at(Place::file(path))
            .help("check that this is the file that you meant")
    };
    let unreadable = |cause: std::io::Error| {
        let cause = match cause.kind() {
            std::io::ErrorKind::NotFound => "there is no such file".into(),
            _ if path.is_dir() => "it is a folder".into(),
            _ => cause.to_string(),
        };
        Fault::error(format!("cannot read {}: {cause}", path.display()))
            .help("check the name; a path in a file is relative to the project file's folder")
    };
    let file = std::fs::File::open(path).map_err(unreadable)?;
    if file.metadata().is_ok_and(|data| data.len() > MAX_FILE_BYTES) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    // A pipe or a device has no length to ask for.
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(too_large());
    }
    Ok(decode(&bytes).into_owned())
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
        for bytes in [
            "Tür\nzu".into(),
            "\u{feff}Tür\r\nzu".into(),
            b"T\xfcr\rzu".to_vec(),
            utf16("\u{feff}Tür\r\nzu", u16::to_le_bytes),
            utf16("Tür\nzu", u16::to_le_bytes),
            utf16("Tür\nzu", u16::to_be_bytes),
        ] {
            assert_eq!(decode(&bytes), "Tür\nzu");
        }
    }
}
