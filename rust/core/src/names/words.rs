//! A folded name as letters, and where its words end.

use std::ops::Range;

/// No name has more words, and comparing takes time by the square of their number.
const MAX_WORDS: usize = 32;

/// The letters run on, so that two neighbouring words can be compared as one.
#[derive(Debug, Default, Clone)]
pub(super) struct Words {
    pub letters: Vec<char>,
    /// Where each word starts, and last the end.
    starts: Vec<usize>,
}

impl Words {
    pub fn of(folded: &str) -> Self {
        let mut words = Self::default();
        words.set(folded);
        words
    }

    pub fn set(&mut self, folded: &str) {
        self.letters.clear();
        self.starts.clear();
        for word in folded.splitn(MAX_WORDS, ' ').filter(|word| !word.is_empty()) {
            self.starts.push(self.letters.len());
            self.letters.extend(word.chars().filter(|&letter| letter != ' '));
        }
        self.starts.push(self.letters.len());
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn word(&self, place: usize) -> &[char] {
        self.span(place..place + 1)
    }

    /// Some words, run together.
    pub fn span(&self, places: Range<usize>) -> &[char] {
        &self.letters[self.starts[places.start]..self.starts[places.end]]
    }
}

/// Whether some letters spell one of the words of a list that has spaces between.
pub(super) fn is_among(word: &[char], list: &str) -> bool {
    list.split(' ').any(|other| other.len() == word.len() && other.chars().eq(word.iter().copied()))
}

/// A count as a cost's factor.
#[expect(clippy::cast_precision_loss, reason = "costs are rough")]
pub(super) fn real(count: usize) -> f32 {
    count as f32
}

/// Counts the letters that some words share, in order, with another text: a quick first measure.
///
/// It is the bit-parallel longest common subsequence, with a bit for each of the first 64 letters.
/// A spare bit between words stops the carry, so the order of the words does not matter.
#[derive(Debug)]
pub(super) struct Overlap {
    places: [u64; 128],
    all: u64,
}

impl Overlap {
    pub fn new(letters: impl Iterator<Item = char>) -> Self {
        let mut overlap = Self { places: [0; 128], all: 0 };
        for (place, letter) in letters.take(64).enumerate().filter(|&(_, letter)| letter != ' ') {
            overlap.places[letter as usize % 128] |= 1 << place;
            overlap.all |= 1 << place;
        }
        overlap
    }

    /// How many of its letters the text lacks.
    #[inline]
    pub fn lacking(&self, text: impl Iterator<Item = char>) -> usize {
        let mut unmatched = self.all;
        for letter in text {
            let here = self.places[letter as usize % 128];
            unmatched = (unmatched.wrapping_add(unmatched & here) | (unmatched & !here)) & self.all;
        }
        unmatched.count_ones() as usize
    }
}
