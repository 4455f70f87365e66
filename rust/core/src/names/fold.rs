//! A name without what people leave out or get wrong: case, accents, punctuation and order.

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

use crate::text::decode;

const NUMERALS: [&str; 8] = ["ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
const SUFFIXES: [&str; 5] = ["jr", "sr", "ii", "iii", "iv"];

/// Makes `words` the plain lower-case words of a name, given name first and with single spaces.
///
/// `Bacon, Kévin (I)` becomes `kevin bacon`.
pub(super) fn fold(name: &[u8], words: &mut String) {
    words.clear();
    reorder(split_numeral(name).0, words);
    if words.split(' ').skip(1).any(|word| NUMERALS.contains(&word)) {
        *words = with_plain_numbers(words);
    }
}

/// `henry ford ii` becomes `henry ford 2`.
fn with_plain_numbers(words: &str) -> String {
    let mut plain: Vec<&str> = Vec::new();
    for word in words.split(' ') {
        // A lone V is an initial, unless it comes last.
        let counts = !plain.is_empty() && (word != "v" || words.ends_with(" v"));
        let numeral = NUMERALS.iter().position(|&numeral| numeral == word && counts);
        let word = numeral.map_or(word, |place| &"23456789"[place..=place]);
        plain.push(word);
    }
    plain.join(" ")
}

fn reorder(name: &[u8], words: &mut String) {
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

/// A name, and apart from it the `II` of a namesake's `(II)`, or the `#12` of one in a network.
pub(super) fn split_numeral(name: &[u8]) -> (&[u8], &[u8]) {
    let Some(body) = name.trim_ascii_end().strip_suffix(b")") else { return (name, b"") };
    let Some(open) = memchr::memrchr(b'(', body).filter(|&open| open > 0) else {
        return (name, b"");
    };
    let inside = &body[open + 1..];
    let is_numeral =
        inside.starts_with(b"#") || inside.iter().all(|byte| b"IVXLCMivxlc".contains(byte));
    if is_numeral { (&name[..open], inside) } else { (name, b"") }
}

/// Adds the plain words of some text.
pub(super) fn append(text: &[u8], words: &mut String) {
    let mut gap = true;
    simplify(text, |letter| {
        if letter != ' ' {
            words.extend((gap && !words.is_empty()).then_some(' '));
            words.push(letter);
        }
        gap = letter == ' ';
    });
}

/// Gives each letter in lower case and without accents, and a space for anything between words.
#[inline]
pub(super) fn simplify(text: &[u8], mut give: impl FnMut(char)) {
    let simplify = |letter: char| match PLAIN.get(letter as usize) {
        Some(0) => {}
        Some(&plain) => give(plain.into()),
        None => simplify_other(letter, &mut give),
    };
    if text.is_ascii() {
        text.iter().copied().map(char::from).for_each(simplify);
    } else {
        decode(text).chars().for_each(simplify);
    }
}

/// For each ASCII character, what it becomes; 0 for nothing.
const PLAIN: [u8; 128] = {
    let (mut table, mut byte) = ([b' '; 128], 0_u8);
    while byte < 128 {
        if byte.is_ascii_alphanumeric() {
            table[byte as usize] = byte.to_ascii_lowercase();
        }
        byte += 1;
    }
    (table[b'\'' as usize], table[b'`' as usize]) = (0, 0);
    table
};

fn simplify_other(letter: char, give: &mut dyn FnMut(char)) {
    decompose_compatible(letter, |part| {
        for part in part.to_lowercase().filter(|&part| !is_combining_mark(part)) {
            // These have no decomposition.
            let plain = match part {
                '\u{2019}' | '\u{2bc}' => "",
                'æ' => "ae",
                'œ' => "oe",
                'ß' => "ss",
                'þ' => "th",
                'đ' | 'ð' => "d",
                'ı' => "i",
                'ł' => "l",
                'ø' => "o",
                'ς' => "σ",
                _ => {
                    give(if part.is_alphanumeric() { part } else { ' ' });
                    continue;
                }
            };
            plain.chars().for_each(&mut *give);
        }
    });
}

/// One bit for each pair of neighbouring letters, the edges of words included, but not the end of
/// the last unless `finished`. It ignores the order of words, and a typo changes only a few bits.
#[inline]
pub(super) fn signature(name: &[u8], finished: bool) -> u64 {
    let (mut bits, mut before) = (0, ' ');
    let mut add = |letter: char| {
        let hash = (u32::from(before) << 11 ^ u32::from(letter)).wrapping_mul(0x9e37_79b1);
        bits |= u64::from(letter != ' ' || before != ' ') << (hash >> 26);
        before = letter;
    };
    simplify(split_numeral(name).0, &mut add);
    if finished {
        add(' ');
    }
    bits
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
            ("Al V. Lee III", "al v lee 3"),
        ] {
            let mut words = String::new();
            super::fold(name.as_bytes(), &mut words);
            assert_eq!(words, expected);
        }
    }
}
