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
pub(super) fn separate(labels: &mut [Label], mut order: Vec<u32>) -> (Vec<u32>, usize) {
    sort(labels, &mut order);
    let label = |position: u32| &labels[position as usize];
    let suffixed =
        order.iter().map(|&position| label(position)).filter(|(text, _)| text.ends_with(b")"));
    let taken: HashSet<&Label, foldhash::fast::RandomState> = suffixed.collect();
    let mut renamed = Vec::new();
    for group in order.chunk_by(|&a, &b| label(a) == label(b)).filter(|group| group.len() > 1) {
        let (text, year) = label(group[0]);
        let free = (1..)
            .map(|number| {
                ([text, format!(" ({})", roman(number)).as_bytes()].concat().into(), *year)
            })
            .filter(|candidate| !taken.contains(candidate));
        renamed.extend(group.iter().copied().zip(free));
    }
    let count = renamed.len();
    for (position, label) in renamed {
        labels[position as usize] = label;
    }
    // Nearly sorted already, which the stable sort exploits.
    order.sort_by_key(|&position| &labels[position as usize]);
    (order, count)
}

/// Sorts on the first bytes held beside each position, which spares most pointer chasing.
fn sort(labels: &[Label], order: &mut [u32]) {
    let prefix = |text: &[u8]| {
        let mut bytes = [0; 12];
        let len = text.len().min(bytes.len());
        bytes[..len].copy_from_slice(&text[..len]);
        std::array::from_fn::<u32, 3, _>(|word| u32::from_be_bytes(bytes.as_chunks().0[word]))
    };
    let mut keyed: Vec<_> =
        order.iter().map(|&position| (prefix(&labels[position as usize].0), position)).collect();
    let compare = |a: &([u32; 3], u32), b: &([u32; 3], u32)| {
        a.0.cmp(&b.0)
            .then_with(|| labels[a.1 as usize].cmp(&labels[b.1 as usize]))
            .then(a.1.cmp(&b.1))
    };
    keyed.sort_unstable_by(compare);
    for (slot, (_, position)) in order.iter_mut().zip(keyed) {
        *slot = position;
    }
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
