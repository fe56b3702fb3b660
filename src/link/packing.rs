//! A program's text in a link: UTF-8, in a zlib stream, in Base64 for URLs.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use super::error::LinkError;
use crate::source::{MAX_SOURCE_BYTES, Source};

const COMPRESSION_LEVEL: u8 = 6;

thread_local! {
    /// The page asks for a link at every step, and a long text takes longer to pack than a step to draw.
    static LAST_PACKED: RefCell<(Weak<Source>, String)> = const { RefCell::new((Weak::new(), String::new())) };
}

pub fn packed(source: &Rc<Source>) -> String {
    LAST_PACKED.with_borrow_mut(|(last, packed)| {
        if last.as_ptr() != Rc::as_ptr(source) {
            *last = Rc::downgrade(source);
            *packed = pack(source.text());
        }
        packed.clone()
    })
}

fn pack(text: &str) -> String {
    let mut packed = URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(text.as_bytes(), COMPRESSION_LEVEL));
    // Mail and chat take these for punctuation at the end of an address.
    if let Some(last @ ('-' | '_')) = packed.chars().next_back() {
        packed.pop();
        packed += if last == '-' { "%2D" } else { "%5F" };
    }
    packed
}

/// Mail may fold it, or add to its end; the checksum tells whether it is whole all the same.
pub fn unpacked(packed: &str) -> Result<String, LinkError> {
    let unfolded = packed.chars().filter(|c| !c.is_whitespace());
    let packed: String = unfolded.take_while(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_')).collect();
    let stream = URL_SAFE_NO_PAD.decode(packed).map_err(|_| LinkError::CutShort)?;
    let bytes = decompress_to_vec_zlib_with_limit(&stream, MAX_SOURCE_BYTES + 1).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { LinkError::TooLarge } else { LinkError::CutShort }
    })?;
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(LinkError::TooLarge);
    }
    String::from_utf8(bytes).ok().filter(|text| !text.contains('\0')).ok_or(LinkError::NotText)
}
