//! The ways in which people type a person's name, and what each costs in bits.

use super::fold::fold;
use super::likeness::{Likeness, Reading};
use super::nicknames;
use super::spelling::{CHANGE, Speller, is_vowel};
use super::words::{Words, is_among, real};

const HONORIFICS: &str = "sir dame lord lady dr doctor mr mrs ms miss prof professor rev";
const SUFFIXES: &str = "jr sr 2 3 4";

const NICKNAME: f32 = 3.5;
const SHORTENED: f32 = 8.0;
const INITIAL: f32 = 4.0;
const INITIAL_WRITTEN_OUT: f32 = 12.0;
const REORDERED: f32 = 6.0;
/// For a slip as well as a space that is missing or extra.
const RUN_TOGETHER: f32 = 5.0;
const OTHER_FIRST_LETTER: f32 = 3.0;
const ONE_ALIAS: f32 = 0.5;
const NO_INITIAL_OR_SUFFIX: f32 = 1.5;
const NO_MIDDLE_NAME: f32 = 4.0;
const NO_GIVEN_NAME: f32 = 3.0;
const NO_FAMILY_NAME: f32 = 5.5;
/// What dropping the first or last of three names costs more than dropping one of two.
const NO_END_OF_LONG_NAME: f32 = 2.0;
const EXTRA_MIDDLE_NAME: f32 = 7.0;
const EXTRA_SUFFIX: f32 = 9.0;
/// Past this many bits a letter, a word is too unlike another even to suggest it.
const MOST_A_LETTER: f32 = 6.0;

/// A folded query without a leading "Sir" or the like, and with "Junior" as the data has it.
pub(super) fn plain(folded: &str) -> String {
    let mut words: Vec<&str> = folded.split(' ').collect();
    while words.len() > 1 && HONORIFICS.split(' ').any(|title| title == words[0]) {
        words.remove(0);
    }
    if let [_, _, .., last] = &mut words[..] {
        *last = match *last {
            "junior" | "jnr" => "jr",
            "senior" | "snr" => "sr",
            other => other,
        };
    }
    words.join(" ")
}

/// A typed name, in the forms that it is compared in.
pub(super) struct Typed {
    words: Words,
    /// The other given names that the first word may stand for.
    nicknames: Vec<Words>,
    /// With the last word first, and with the first word last.
    reordered: Vec<Words>,
}

impl Typed {
    pub fn new(plain: &str) -> Self {
        let given = plain.split_once(' ').map_or("", |(given, _)| given);
        let mut turns = vec![plain.split_once(' '), plain.rsplit_once(' ')];
        turns.dedup();
        let turned = |(front, back)| Words::of(&format!("{back} {front}"));
        Self {
            words: Words::of(plain),
            nicknames: nicknames::others(given).into_iter().map(Words::of).collect(),
            reordered: turns.into_iter().flatten().map(turned).collect(),
        }
    }

    /// The likeliest way to have typed this for a name, or for one part of `HULK/BRUCE BANNER`.
    pub fn reading(&self, label: &[u8], name: &Words, speller: &mut Speller) -> Option<Reading> {
        let mut best = self.reading_of_one_name(name, speller);
        if label.contains(&b'/') {
            let mut folded = String::new();
            for alias in label.split(|&byte| byte == b'/').take(4) {
                fold(alias, &mut folded);
                if let Some(reading) = self.reading_of_one_name(&Words::of(&folded), speller) {
                    let part = Reading { likeness: Likeness::Part, ..Reading::close(ONE_ALIAS) };
                    best = Reading::better(best, reading.plus(part));
                }
            }
        }
        best
    }

    fn reading_of_one_name(&self, name: &Words, speller: &mut Speller) -> Option<Reading> {
        let mut best = self.word_by_word(name, speller);
        let turned = self.reordered.iter().map(|words| (words, REORDERED));
        for (words, extra) in std::iter::once((&self.words, 0.0)).chain(turned) {
            let is_spaced_alike = words.len() == name.len();
            // The same number of words in the same order has been read word by word.
            if is_spaced_alike && extra == 0.0 && words.letters != name.letters {
                continue;
            }
            let most = best.map_or(CHANGE, |best| CHANGE.min(best.cost - extra));
            if let Some(slips) = speller.cost(&words.letters, &name.letters, most) {
                let spacing = if slips > 0.0 && !is_spaced_alike { RUN_TOGETHER } else { 0.0 };
                let whole = Reading::slip(slips, &words.letters);
                best = Reading::better(best, whole.plus(Reading::close(extra + spacing)));
            }
        }
        best
    }

    /// Pairs the words off in order, where either side may have words that the other lacks.
    fn word_by_word(&self, name: &Words, speller: &mut Speller) -> Option<Reading> {
        let typed = &self.words;
        let width = name.len() + 1;
        // `table[i * width + j]` is the best reading of the first i typed words as the first j.
        let mut table = vec![None; (typed.len() + 1) * width];
        table[0] = Some(Reading::close(0.0));
        for i in 0..=typed.len() {
            for j in 0..width {
                let Some(so_far) = table[i * width + j] else { continue };
                let mut step = |typed_words: usize, name_words: usize, reading: Option<Reading>| {
                    if let Some(reading) = reading {
                        let next = &mut table[(i + typed_words) * width + j + name_words];
                        *next = Reading::better(*next, so_far.plus(reading));
                    }
                };
                if j < name.len() {
                    // A full name that lacks its first word is already unlike this one.
                    let has_other_word = j == 0 && typed.len() > 1;
                    step(0, 1, Some(Reading { has_other_word, ..left_out(name, j) }));
                }
                if i == typed.len() {
                    continue;
                }
                step(1, 0, self.extra(i, j, name));
                if j < name.len() {
                    step(1, 1, self.pair(i, name, j, speller));
                }
                if j + 1 < name.len() {
                    step(1, 2, initials(typed.word(i), name, j));
                    step(1, 2, run_together(typed.word(i), name.span(j..j + 2), speller));
                }
                if j < name.len() && i + 1 < typed.len() {
                    step(2, 1, run_together(typed.span(i..i + 2), name.word(j), speller));
                }
            }
        }
        table.pop().flatten()
    }

    /// Typed word `i` for word `j` of the name.
    fn pair(&self, i: usize, name: &Words, j: usize, speller: &mut Speller) -> Option<Reading> {
        let (word, meant) = (self.words.word(i), name.word(j));
        if word == meant {
            return Some(Reading::close(0.0));
        }
        if is_among(word, SUFFIXES) || (word.len() == 1 && meant.len() == 1) {
            return Some(Reading { likeness: Likeness::Remote, ..Reading::close(CHANGE) });
        }
        let is_given_name = i + 1 < self.words.len() && j + 1 < name.len();
        let is_shortened = is_given_name && meant.starts_with(word);
        let mut best = None;
        if i == 0 && is_given_name && self.nicknames.iter().any(|other| other.letters == meant) {
            best = Some(Reading::other_form(NICKNAME));
        } else if is_shortened && word[0].is_alphabetic() {
            best = Some(Reading::other_form(if word.len() == 1 { INITIAL } else { SHORTENED }));
        } else if is_given_name && meant.len() == 1 && i == j && word.starts_with(meant) {
            best = Some(Reading::other_form(INITIAL_WRITTEN_OUT));
        }
        match speller.cost(word, meant, CHANGE.max(MOST_A_LETTER * real(word.len()))) {
            Some(cost) => Reading::better(best, Reading::slip(cost, word).plus(start(word, meant))),
            None => best,
        }
    }

    /// Typed word `i`, which the name does not have before its word `j`.
    fn extra(&self, i: usize, j: usize, name: &Words) -> Option<Reading> {
        let is_last = i + 1 == self.words.len();
        if is_last && j == name.len() && is_among(self.words.word(i), "jr sr") {
            // Whoever types "Jr." means the son, and not the father.
            return Some(Reading { likeness: Likeness::Remote, ..Reading::close(EXTRA_SUFFIX) });
        }
        let is_in_the_middle = i > 0 && !is_last && j > 0 && j < name.len();
        let reading = Reading { extra_words: 1 << i, ..Reading::other_form(EXTRA_MIDDLE_NAME) };
        is_in_the_middle.then_some(reading)
    }
}

/// A word of the name that was not typed.
fn left_out(name: &Words, place: usize) -> Reading {
    let is_minor = |place| name.word(place).len() == 1 || is_among(name.word(place), SUFFIXES);
    let major = (0..name.len()).filter(|&place| !is_minor(place));
    let more = if major.clone().count() > 2 { NO_END_OF_LONG_NAME } else { 0.0 };
    let cost = if place == 0 {
        NO_GIVEN_NAME + more
    } else if is_minor(place) {
        NO_INITIAL_OR_SUFFIX
    } else if major.max() == Some(place) {
        NO_FAMILY_NAME + more
    } else {
        NO_MIDDLE_NAME
    };
    Reading { likeness: Likeness::Part, ..Reading::close(cost) }
}

/// Names that rhyme are other people's more often than they are typos.
fn start(word: &[char], meant: &[char]) -> Reading {
    let is_changed = word.len() == meant.len() && word[0] != meant[0] && word[1..] == meant[1..];
    Reading::close(if is_changed { OTHER_FIRST_LETTER } else { 0.0 })
}

/// Two initials with no space between, as in "ps hoffman".
fn initials(word: &[char], name: &Words, j: usize) -> Option<Reading> {
    let are_initials = j + 2 < name.len() && word == [name.word(j)[0], name.word(j + 1)[0]];
    let may_be_a_name = word.iter().copied().any(is_vowel);
    are_initials.then(|| Reading::other_form(if may_be_a_name { SHORTENED } else { INITIAL }))
}

fn run_together(typed: &[char], meant: &[char], speller: &mut Speller) -> Option<Reading> {
    let cost = speller.cost(typed, meant, 2.0 * CHANGE)?;
    let spacing = if cost > 0.0 { RUN_TOGETHER } else { 0.0 };
    Some(Reading::slip(cost, typed).plus(Reading::close(spacing)))
}
