//! A name without what people leave out or get wrong: case, accents, punctuation and order.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::text::decode;

const SUFFIXES: [&str; 5] = ["jr", "sr", "ii", "iii", "iv"];

/// Makes `words` the plain lower-case words of a name, given name first and with single spaces.
///
/// `Bacon, Kévin (I)` becomes `kevin bacon`.
pub(super) fn fold(name: &[u8], words: &mut String) {
    words.clear();
    let name = without_numeral(name);
    let Some(comma) = name.iter().position(|&byte| byte == b',') else {
        return append(name, words);
    };
    let (family, rest) = (&name[..comma], &name[comma + 1..]);
    let (given, suffix) = rest.split_at(memchr::memchr(b',', rest).unwrap_or(rest.len()));
    append(given, words);
    if SUFFIXES.contains(&words.as_str()) {
        words.clear();
        append(name, words);
    } else {
        append(family, words);
        append(suffix, words);
    }
}

/// Drops the `(II)` of a namesake, or the `(#12)` of one in a network.
fn without_numeral(name: &[u8]) -> &[u8] {
    let Some(body) = name.trim_ascii_end().strip_suffix(b")") else { return name };
    let Some(open) = memchr::memrchr(b'(', body).filter(|&open| open > 0) else { return name };
    let inside = &body[open + 1..];
    let numeral =
        inside.starts_with(b"#") || inside.iter().all(|byte| b"IVXLCMivxlc".contains(byte));
    if numeral { &name[..open] } else { name }
}

fn append(text: &[u8], words: &mut String) {
    let mut gap = true;
    let mut push = |letter: char| match letter {
        '\'' | '\u{2019}' | '\u{2bc}' | '`' => {}
        _ if letter.is_alphanumeric() => {
            if std::mem::take(&mut gap) && !words.is_empty() {
                words.push(' ');
            }
            words.push(letter);
        }
        _ => gap = true,
    };
    if text.is_ascii() {
        return text.iter().for_each(|byte| push(byte.to_ascii_lowercase().into()));
    }
    let text = decode(text);
    let letters = text.nfkd().filter(|&letter| !is_combining_mark(letter));
    for letter in letters.flat_map(char::to_lowercase) {
        // These have no decomposition.
        match letter {
            'æ' => "ae".chars().for_each(&mut push),
            'œ' => "oe".chars().for_each(&mut push),
            'ß' => "ss".chars().for_each(&mut push),
            'þ' => "th".chars().for_each(&mut push),
            'đ' | 'ð' => push('d'),
            'ı' => push('i'),
            'ł' => push('l'),
            'ø' => push('o'),
            'ς' => push('σ'),
            _ => push(letter),
        }
    }
}

/// One bit for each pair of neighbouring bytes, the edges of words included. It ignores the
/// order of words, and a typo changes only a few bits.
#[inline]
pub(super) fn signature(bytes: impl Iterator<Item = u8>) -> u64 {
    let pair = |(bits, before): (u64, u8), byte: u8| {
        let hash = u32::from(u16::from_be_bytes([before, byte])).wrapping_mul(0x9e37_79b1);
        (bits | 1 << ((hash ^ hash >> 15).wrapping_mul(0x85eb_ca6b) >> 26), byte)
    };
    bytes.fold((0, b' '), pair).0
}

#[cfg(test)]
mod tests {
    #[test]
    fn spellings_of_one_name_fold_alike() {
        for (name, expected) in [
            ("Bacon, Kévin (II)", "kevin bacon"),
            ("  SØREN  o'Neil-Weiß ", "soren oneil weiss"),
            ("Robert Downey, Jr.", "robert downey jr"),
            ("Downey, Robert, Jr.", "robert downey jr"),
            ("HAWK (#2399)", "hawk"),
            ("Dave (Tex)", "dave tex"),
            ("(I)", "i"),
        ] {
            let mut words = String::new();
            super::fold(name.as_bytes(), &mut words);
            assert_eq!(words, expected);
        }
    }
}
