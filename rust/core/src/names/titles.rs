//! The ways in which people type a film's title, and what each costs in bits.

use super::fold::{append, split_numeral};
use super::likeness::{Likeness, Reading};
use super::spelling::{CHANGE, Speller};
use super::words::{Words, is_among, real};

const ARTICLES: &str = "the a an";
const SMALL_WORDS: &str = "the a an and of";
/// These say nothing more than the number after them.
const BEFORE_NUMBERS: [&str; 6] = ["part", "chapter", "vol", "volume", "episode", "pt"];
/// Each list counts from 1. A lone I is a word.
const NUMBERS: [&str; 2] = [
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen \
     sixteen seventeen eighteen nineteen twenty",
    "- ii iii iv v vi vii viii ix",
];
const OTHER_WORDS: [(&str, &str); 18] = [
    ("first", "1st"),
    ("second", "2nd"),
    ("third", "3rd"),
    ("fourth", "4th"),
    ("fifth", "5th"),
    ("sixth", "6th"),
    ("seventh", "7th"),
    ("eighth", "8th"),
    ("ninth", "9th"),
    ("tenth", "10th"),
    ("thirteenth", "13th"),
    ("thirty", "30"),
    ("forty", "40"),
    ("fifty", "50"),
    ("doctor", "dr"),
    ("mister", "mr"),
    ("versus", "vs"),
    ("saint", "st"),
];

const NO_ARTICLE: f32 = 1.0;
const EXTRA_ARTICLE: f32 = 4.0;
const SMALL_WORD: f32 = 4.0;
const NO_SUBTITLE: f32 = 3.0;
const ONLY_SUBTITLE: f32 = 4.5;
/// Stopping, or starting, in the middle of a title's part; and each word that is lost so.
const CUT: f32 = 5.0;
const START_CUT: f32 = 7.0;
const WORD_CUT: f32 = 0.7;
const MOST_WORDS_CUT: usize = 4;
const NO_NUMBER: f32 = 8.0;
const MOST_A_LETTER: f32 = 4.0;

/// Makes `words` the plain words of a title, and returns a bit for each that starts a subtitle.
///
/// `Godfather: Part II, The` becomes `the godfather 2`, and `E.T. & Me` becomes `et and me`.
pub(super) fn fold_title(title: &[u8], words: &mut String) -> u32 {
    let (mut title, _) = split_numeral(title);
    words.clear();
    if let Some(comma) = memchr::memrchr(b',', title) {
        let last = title[comma + 1..].trim_ascii();
        if ARTICLES.split(' ').any(|article| last.eq_ignore_ascii_case(article.as_bytes())) {
            append(last, words);
            title = &title[..comma];
        }
    }
    let mut subtitles = 0;
    // Whatever follows an acronym, as in "E.T. the Extra-Terrestrial", is often left out too.
    if let [_, b'.', _, b'.', ..] = title {
        subtitles |= 1 << 1;
    }
    let mut plain = String::new();
    for part in title.split(|byte| b":(".contains(byte)) {
        plain.clear();
        for (place, piece) in part.split(|&byte| byte == b'&').enumerate() {
            if place > 0 {
                append(b"and", &mut plain);
            }
            append(piece, &mut plain);
        }
        let start = words.split(' ').count();
        if !words.is_empty() && start < 32 && !is_among(&Words::of(words).letters, ARTICLES) {
            subtitles |= 1 << start;
        }
        append_usual_forms(&plain, words);
    }
    subtitles
}

fn append_usual_forms(plain: &str, words: &mut String) {
    let mut rest = plain.split(' ').filter(|word| !word.is_empty()).peekable();
    let mut follows_a_letter = false;
    while let Some(word) = rest.next() {
        let next = rest.peek().copied();
        let is_number = |word: &str| word == "i" || number_of(word).is_some();
        if BEFORE_NUMBERS.contains(&word) && next.is_some_and(is_number) {
            continue;
        }
        // A lone V is a letter, unless it comes last.
        let number =
            number_of(word).filter(|_| word != "v" || (next.is_none() && !words.is_empty()));
        let is_letter = number.is_none() && word.len() == 1;
        if !(words.is_empty() || (is_letter && follows_a_letter)) {
            words.push(' ');
        }
        follows_a_letter = is_letter;
        match number {
            Some(number) if !word.starts_with('0') => *words += itoa::Buffer::new().format(number),
            _ => {
                *words +=
                    OTHER_WORDS.iter().find(|pair| pair.0 == word).map_or(word, |pair| pair.1);
            }
        }
    }
}

fn number_of(word: &str) -> Option<usize> {
    let place = NUMBERS.iter().find_map(|list| list.split(' ').position(|other| other == word));
    place.map(|place| place + 1).or_else(|| word.parse().ok())
}

/// The likeliest way to have typed some words for a title: the whole, or a run of its words.
pub(super) fn reading(
    typed: &Words,
    title: &Words,
    subtitles: u32,
    speller: &mut Speller,
) -> Option<Reading> {
    let width = title.len() + 1;
    // `table[i * width + j]` is the best reading of the first i typed words, ending at word j.
    let mut table = vec![None; (typed.len() + 1) * width];
    for (j, start) in table.iter_mut().enumerate().take(title.len()) {
        *start = Some(starting_at(title, subtitles, j));
    }
    let mut best = None;
    for i in 0..=typed.len() {
        for j in 0..width {
            let Some(so_far) = table[i * width + j] else { continue };
            if i == typed.len() {
                best = Reading::better(best, so_far.plus(ending_at(title, subtitles, j)));
                continue;
            }
            for (typed_words, title_words) in [(1, 1), (1, 2), (2, 1), (1, 0), (0, 1)] {
                if i + typed_words > typed.len() || j + title_words > title.len() {
                    continue;
                }
                let word = typed.span(i..i + typed_words);
                let meant = title.span(j..j + title_words);
                let step = match (typed_words, title_words) {
                    (1, 0) => extra(word, i, typed.len()),
                    (0, 1) => is_among(meant, SMALL_WORDS).then(|| Reading::close(SMALL_WORD)),
                    (1, 1) => pair(word, meant, speller),
                    _ => (word == meant).then(|| Reading::close(0.0)),
                };
                if let Some(step) = step {
                    let next = &mut table[(i + typed_words) * width + j + title_words];
                    *next = Reading::better(*next, so_far.plus(step));
                }
            }
        }
    }
    best
}

fn pair(word: &[char], meant: &[char], speller: &mut Speller) -> Option<Reading> {
    let cost = speller.cost(word, meant, CHANGE.max(MOST_A_LETTER * real(word.len())))?;
    let mut reading = Reading::slip(cost, word);
    // A sequel is often the plural, as Aliens is.
    if word.strip_suffix(&['s']) == Some(meant) {
        reading.cost += CHANGE;
    }
    Some(reading)
}

/// A typed word that the title lacks.
fn extra(word: &[char], place: usize, count: usize) -> Option<Reading> {
    let cost = if place == 0 && is_among(word, ARTICLES) { EXTRA_ARTICLE } else { SMALL_WORD };
    if place > 0 && place + 1 == count {
        // It may be a sequel that is not here.
        return Some(Reading { likeness: Likeness::Remote, ..Reading::close(2.0 * CHANGE) });
    }
    let is_small = place + 1 < count && is_among(word, SMALL_WORDS);
    is_small.then(|| Reading { extra_words: 1 << place, ..Reading::close(cost) })
}

fn part(cost: f32) -> Reading {
    Reading { likeness: Likeness::Part, ..Reading::close(cost) }
}

fn starts_subtitle(subtitles: u32, place: usize) -> bool {
    place < 32 && subtitles >> place & 1 == 1
}

/// Leaving out the words before this one.
fn starting_at(title: &Words, subtitles: u32, place: usize) -> Reading {
    let follows_article = place > 0 && is_among(title.word(place - 1), ARTICLES);
    let start = place - usize::from(follows_article);
    if start == 0 {
        Reading::close(if follows_article { NO_ARTICLE } else { 0.0 })
    } else if starts_subtitle(subtitles, start) {
        part(ONLY_SUBTITLE)
    } else {
        part(START_CUT + WORD_CUT * real(start))
    }
}

/// Leaving out this word and the rest. Without its number, a sequel's title is another film's.
fn ending_at(title: &Words, subtitles: u32, place: usize) -> Reading {
    if place == title.len() {
        Reading::close(0.0)
    } else if title.word(place).iter().all(char::is_ascii_digit) {
        Reading { likeness: Likeness::Start, ..Reading::close(NO_NUMBER) }
    } else if starts_subtitle(subtitles, place) {
        part(NO_SUBTITLE)
    } else {
        part(CUT + WORD_CUT * real((title.len() - place).min(MOST_WORDS_CUT)))
    }
}
