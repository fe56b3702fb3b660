//! Decodes a file's bytes to text and encodes them back, in the encodings and line ends that people's editors use.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

pub const MAX_SOURCE_BYTES: usize = 1 << 20;

/// The size of the largest source in its bulkiest form, UTF-16 with CRLF. Reading a file may stop past this size.
pub const MAX_FILE_BYTES: usize = 4 * MAX_SOURCE_BYTES + 2;

/// The way in which a file was written, so that it can be written back the same way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    byte_order_mark: bool,
    line_end: LineEnd,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Utf16Little,
    Utf16Big,
    Windows1252,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum LineEnd {
    #[default]
    Lf,
    CrLf,
    Cr,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("it is larger than 1 MiB, the limit for a source")]
    TooLarge,
    #[error("it is {0}, not plain text; copy the text into a plain text file")]
    Document(&'static str),
    #[error("it is a binary file, not plain text")]
    Binary,
    #[error("it is saved as UTF-32; save it as UTF-8")]
    Utf32,
    #[error("it starts as UTF-16 but is cut short or damaged; save it again as UTF-8")]
    BrokenUtf16,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("the file is in Windows-1252, which has no `{0}`")]
pub struct Unencodable(char);

const DOCUMENTS: [(&[u8], &str); 6] = [
    (b"%PDF-", "a PDF file"),
    (b"PK\x03\x04", "a Word file or another zip archive"),
    (b"\xd0\xcf\x11\xe0", "a Word file"),
    (b"{\\rtf", "a rich text (RTF) file, as Word and TextEdit save"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
];

pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), DecodeError> {
    if let Some((_, kind)) = DOCUMENTS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(DecodeError::Document(kind));
    }
    if bytes.len() > MAX_FILE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    let (charset, body) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(DecodeError::Utf32),
        [0xff, 0xfe, body @ ..] => (Charset::Utf16Little, body),
        [0xfe, 0xff, body @ ..] => (Charset::Utf16Big, body),
        [0xef, 0xbb, 0xbf, body @ ..] if str::from_utf8(body).is_ok() => (Charset::Utf8, body),
        [0xef, 0xbb, 0xbf, body @ ..] => (Charset::Windows1252, body),
        _ => (unmarked_charset(bytes), bytes),
    };
    let strictly = |encoding: &'static encoding_rs::Encoding| {
        encoding.decode_without_bom_handling_and_without_replacement(body).ok_or(DecodeError::BrokenUtf16)
    };
    let text = match charset {
        Charset::Utf8 => String::from_utf8_lossy(body),
        Charset::Utf16Little => strictly(UTF_16LE)?,
        Charset::Utf16Big => strictly(UTF_16BE)?,
        Charset::Windows1252 => WINDOWS_1252.decode_without_bom_handling(body).0,
    };
    if text.contains('\0') {
        return Err(DecodeError::Binary);
    }
    let line_end = match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => LineEnd::CrLf,
        Some([b'\r', ..]) => LineEnd::Cr,
        _ => LineEnd::Lf,
    };
    let text = unify_line_ends(&text);
    if text.len() > MAX_SOURCE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    let byte_order_mark = body.len() < bytes.len() && charset != Charset::Windows1252;
    Ok((text, Encoding { charset, byte_order_mark, line_end }))
}

/// Guesses the charset of a file with no byte order mark. Programs are mostly ASCII, so in UTF-16 most of the bytes at
/// either the odd or the even offsets are zero.
fn unmarked_charset(bytes: &[u8]) -> Charset {
    let mostly_zero = |first: usize| {
        let zeros = bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
        bytes.len().is_multiple_of(2) && 4 * zeros > bytes.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Charset::Utf16Little,
        (true, false) => Charset::Utf16Big,
        _ if str::from_utf8(bytes).is_ok() => Charset::Utf8,
        _ => Charset::Windows1252,
    }
}

pub fn unify_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl Encoding {
    pub fn encode(self, text: &str) -> Result<Vec<u8>, Unencodable> {
        let line_end = match self.line_end {
            LineEnd::Lf => "\n",
            LineEnd::CrLf => "\r\n",
            LineEnd::Cr => "\r",
        };
        let mark = if self.byte_order_mark { "\u{feff}" } else { "" };
        let text = format!("{mark}{}", text.replace('\n', line_end));
        Ok(match self.charset {
            Charset::Utf8 => text.into_bytes(),
            Charset::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Charset::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Charset::Windows1252 => {
                let is_missing = |c: &char| !c.is_ascii() && WINDOWS_1252.encode(&c.to_string()).2;
                match text.chars().find(is_missing) {
                    Some(missing) => return Err(Unencodable(missing)),
                    None => WINDOWS_1252.encode(&text).0.into_owned(),
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_is_read_and_written_back_unchanged() {
        let files: [&[u8]; 7] = [
            "é\nx".as_bytes(),
            b"\xef\xbb\xbf\xc3\xa9\r\nx",
            b"\xff\xfe\xe9\0\r\0\n\0x\0",
            b"\xfe\xff\0\xe9\0\n\0x",
            b"\xe9\0\n\0x\0",
            b"\0\xe9\0\n\0x",
            b"\xe9\rx",
        ];
        for bytes in files {
            let (text, encoding) = decode(bytes).unwrap();
            assert_eq!(text, "é\nx");
            assert_eq!(encoding.encode(&text).unwrap(), bytes);
        }
    }

    #[test]
    fn a_letter_that_the_code_page_lacks_is_not_mangled() {
        let (_, encoding) = decode(b"\xe9").unwrap();
        assert_eq!(encoding.encode("éλ"), Err(Unencodable('λ')));
    }
}
