//! Telling apart two people of one name, or two films of one title and year, as IMDb does.

use std::collections::HashSet;

use super::Year;

/// The name of an actor, or the title and year of a film.
pub(super) type Label = (Box<[u8]>, Year);

/// Makes every label unique, and returns the positions in sorted order with how many labels
/// were changed.
///
/// Namesakes become `Name (I)`, `Name (II)` in the order given. A numeral that some other
/// label already carries is passed over.
pub(super) fn separate(labels: &mut [Label], positions: &[u32]) -> (Vec<u32>, usize) {
    let label = |position: u32| &labels[position as usize];
    // Sorting on the first bytes, held beside each position, spares most pointer chasing.
    let mut keyed: Vec<_> =
        positions.iter().map(|&position| (prefix(&label(position).0), position)).collect();
    keyed.sort_unstable();
    for alike in keyed.chunk_by_mut(|a, b| a.0 == b.0) {
        alike.sort_by_key(|&(_, position)| label(position));
    }
    let suffixed =
        positions.iter().map(|&position| label(position)).filter(|(text, _)| text.ends_with(b")"));
    let taken: HashSet<&Label, foldhash::fast::RandomState> = suffixed.collect();
    let mut renamed = Vec::new();
    let groups = keyed.chunk_by(|a, b| a.0 == b.0 && label(a.1) == label(b.1));
    for group in groups.filter(|group| group.len() > 1) {
        let (text, year) = label(group[0].1);
        let free = (1..)
            .map(|number| {
                ([text, format!(" ({})", roman(number)).as_bytes()].concat().into(), *year)
            })
            .filter(|candidate| !taken.contains(candidate));
        renamed.extend(group.iter().map(|&(_, position)| position).zip(free));
    }
    let mut order: Vec<_> = keyed.into_iter().map(|(_, position)| position).collect();
    let count = renamed.len();
    for (position, label) in renamed {
        labels[position as usize] = label;
    }
    if count > 0 {
        // Nearly sorted already, which the stable sort exploits.
        order.sort_by_key(|&position| &labels[position as usize]);
    }
    (order, count)
}

/// The first 16 bytes, as numbers that compare as the text does.
fn prefix(text: &[u8]) -> [u64; 2] {
    let mut bytes = [0; 16];
    let len = text.len().min(bytes.len());
    bytes[..len].copy_from_slice(&text[..len]);
    std::array::from_fn(|word| u64::from_be_bytes(bytes.as_chunks().0[word]))
}

fn roman(mut number: usize) -> String {
    // Roman numerals stop at 3999; a row of Ms would make names grow with their number.
    if number > 3999 {
        return number.to_string();
    }
    let values = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let letters = ["M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"];
    let mut numeral = String::new();
    for (value, letters) in values.into_iter().zip(letters) {
        numeral += &letters.repeat(number / value);
        number %= value;
    }
    numeral
}

#[cfg(test)]
mod tests {
    #[test]
    fn numerals_use_subtraction() {
        let numerals = [1, 4, 9, 14, 49, 1994, 4000].map(super::roman);
        assert_eq!(numerals, ["I", "IV", "IX", "XIV", "XLIX", "MCMXCIV", "4000"]);
    }
}
