//! The parts of a name in which any difference makes it someone else.

use super::fold::split_numeral;

/// Whether a person may stand for some text, as far as numbers and numerals go.
///
/// `-15` is not `15`, `10.11.1.1` is not `10.1.11.1`, `C#` is not `C`, and `Bo (#9)` is not
/// `Bo (#3)`. A name's own number may be left out, as one of its words may.
pub(super) fn agree(typed: &[u8], label: &[u8]) -> bool {
    let (typed, typed_numeral) = split_numeral(typed);
    let (label, numeral) = split_numeral(label);
    // IMDb calls the first of a name (I), where data with no namesake has no numeral.
    let is_the_only_one = numeral.is_empty() && typed_numeral.eq_ignore_ascii_case(b"i");
    if !(typed_numeral.is_empty() || typed_numeral.eq_ignore_ascii_case(numeral) || is_the_only_one)
    {
        return false;
    }
    let has_no_number = numbers(typed).next().is_none();
    marks(typed).eq(marks(label)) && (has_no_number || numbers(typed).eq(numbers(label)))
}

/// Each number, with its sign and the punctuation inside it.
fn numbers(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let is_digit_at = |place: usize| text.get(place).is_some_and(u8::is_ascii_digit);
    let mut end = 0;
    std::iter::from_fn(move || {
        let mut start = (end..text.len()).find(|&place| is_digit_at(place))?;
        end = start;
        while is_digit_at(end) || (is_digit_at(end + 1) && text[end].is_ascii_punctuation()) {
            end += 1;
        }
        if let [b'-' | b'.'] | [.., b' ' | b'(', b'-' | b'.'] = text[..start] {
            start -= 1;
        }
        Some(&text[start..end])
    })
}

/// The signs that end words such as `C++`, `C#` and `Na+`.
fn marks(text: &[u8]) -> impl Iterator<Item = u8> {
    text.windows(2).filter(|pair| pair[0] != b' ' && b"+#".contains(&pair[1])).map(|pair| pair[1])
}

/// Whether text is an address, a handle or a code, whose neighbours are other people's.
pub(super) fn is_an_id(typed: &str) -> bool {
    let typed = typed.trim();
    let has_dot_in_word = typed.split('.').filter(|piece| piece.len() > 1).count() > 1;
    let has_mark = typed.contains(['@', '/', ':']) || typed.bytes().any(|b| b.is_ascii_digit());
    !typed.contains(' ') && (has_mark || has_dot_in_word)
}
