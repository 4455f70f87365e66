//! How well a name answers a query, once both are folded.

use super::fold::signature;
use super::nicknames;

/// What kind of match a name is, the surest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// The same but for case, accents, spacing, punctuation, "Last, First" or a numeral.
    Same,
    /// A few typos, a nickname, or the words in another order.
    Close,
    /// The query is some of the name's words.
    Part,
    /// The query is the start of some of the name's words.
    Start,
    /// Alike enough to suggest, and no more.
    Remote,
}

/// Costs are in hundredths of a typo.
const TYPO: u32 = 100;
const NICKNAME: u32 = 70;
const REORDERED: u32 = 30;
const WORDS_LEFT_OUT: u32 = 80;
const UNFINISHED: u32 = 100;

/// One way to take the query.
struct Reading {
    letters: Vec<char>,
    cost: u32,
}

pub(super) struct Query {
    words: String,
    readings: Vec<Reading>,
    /// Of the query as it is, and with each nickname.
    pub signatures: Vec<u64>,
    /// The bits that a name has if the query's words begin some of its own.
    pub beginnings: u64,
}

fn letters(words: &str) -> impl Iterator<Item = char> {
    words.chars().filter(|&letter| letter != ' ')
}

fn digits(words: &str) -> impl Iterator<Item = u8> {
    words.bytes().filter(u8::is_ascii_digit)
}

impl Query {
    pub fn new(words: String) -> Self {
        let mut forms = vec![(words.clone(), 0)];
        if let Some((given, rest)) = words.split_once(' ') {
            let nicknames = nicknames::others(given).into_iter();
            forms.extend(nicknames.map(|other| (format!("{other} {rest}"), NICKNAME)));
        }
        let signatures = forms.iter().map(|(form, _)| signature(form.as_bytes(), true)).collect();
        for (front, back) in [words.split_once(' '), words.rsplit_once(' ')].into_iter().flatten() {
            forms.push((format!("{back} {front}"), REORDERED));
        }
        forms.push((format!("the {words}"), REORDERED));
        forms.dedup();
        let readings = forms
            .iter()
            .map(|(form, cost)| Reading { letters: letters(form).collect(), cost: *cost });
        let beginnings =
            words.split(' ').fold(0, |bits, word| bits | signature(word.as_bytes(), false));
        Self { readings: readings.collect(), signatures, beginnings, words }
    }

    /// The likeness and cost of a folded name; `None` if it is nothing like the query.
    pub fn judge(&self, name: &str, room: &mut Room) -> Option<(Likeness, u32)> {
        room.letters.clear();
        room.letters.extend(letters(name));
        let length = self.readings[0].letters.len();
        // Short names lie close together, so one typo may well make another person.
        let forgiven = [5, 10, 18].iter().filter(|&&least| length >= least).count();
        let missing = room.letters.len().saturating_sub(length);
        let mut best = self.partial(name, missing).or_else(|| self.run_together(name, missing));
        for reading in &self.readings {
            let Some(typos) = room.distance(&reading.letters, (length + 1) / 3) else { continue };
            let likeness = match typos + usize::from(reading.cost == NICKNAME) {
                0 if reading.cost == 0 => Likeness::Same,
                // Another number is another film or another id, and no slip.
                slips if slips <= forgiven && digits(name).eq(digits(&self.words)) => {
                    Likeness::Close
                }
                _ => Likeness::Remote,
            };
            let cost = u32::try_from(typos).ok()? * TYPO + reading.cost;
            best =
                best.into_iter().chain([(likeness, cost)]).min_by_key(|&(kind, cost)| (cost, kind));
        }
        best
    }

    /// Whether each of the query's words is, or begins, a different word of the name.
    fn partial(&self, name: &str, missing_letters: usize) -> Option<(Likeness, u32)> {
        let (mut used, mut whole) = (0_u64, true);
        for wanted in self.words.split(' ') {
            let free = || name.split(' ').take(64).enumerate().filter(|(n, _)| used >> n & 1 == 0);
            let same = free().find(|(_, word)| *word == wanted);
            let (place, _) = same.or_else(|| free().find(|(_, word)| word.starts_with(wanted)))?;
            whole &= same.is_some();
            used |= 1 << place;
        }
        part_or_start(whole, missing_letters)
    }

    /// Whether the query is one word that is long enough to be two.
    pub fn may_be_run_together(&self) -> bool {
        self.words.len() >= 5 && !self.words.contains(' ')
    }

    /// Whether the query is, or begins, two neighbouring words of the name, as `ironman` does.
    fn run_together(&self, name: &str, missing_letters: usize) -> Option<(Likeness, u32)> {
        let mut pairs = name.split(' ').zip(name.split(' ').skip(1));
        let whole = pairs.find_map(|(first, second)| {
            let rest = self.words.strip_prefix(first).filter(|_| self.may_be_run_together())?;
            second.starts_with(rest).then_some(second == rest)
        })?;
        part_or_start(whole, missing_letters)
    }
}

fn part_or_start(whole: bool, missing_letters: usize) -> Option<(Likeness, u32)> {
    let extra = u32::try_from(missing_letters.min(10)).ok()?;
    Some(if whole {
        (Likeness::Part, WORDS_LEFT_OUT + extra)
    } else {
        (Likeness::Start, UNFINISHED + extra)
    })
}

/// Working memory for comparing.
#[derive(Default)]
pub(super) struct Room {
    letters: Vec<char>,
    rows: [Vec<usize>; 3],
}

impl Room {
    /// The fewest insertions, deletions, changes and swaps of neighbours, if at most `most`.
    /// Nearly every candidate is too far, and giving up early is what a library's version lacks.
    fn distance(&mut self, query: &[char], most: usize) -> Option<usize> {
        let Self { letters: name, rows: [older, old, row] } = self;
        if name.len().abs_diff(query.len()) > most {
            return None;
        }
        row.clear();
        row.extend(0..=name.len());
        for (i, &letter) in query.iter().enumerate() {
            std::mem::swap(older, old);
            std::mem::swap(old, row);
            row.clear();
            row.push(i + 1);
            for (j, &other) in name.iter().enumerate() {
                let mut cost =
                    (old[j] + usize::from(letter != other)).min(old[j + 1].min(row[j]) + 1);
                if i > 0 && j > 0 && letter == name[j - 1] && query[i - 1] == other {
                    cost = cost.min(older[j - 1] + 1);
                }
                row.push(cost);
            }
            if row.iter().all(|&cost| cost > most) {
                return None;
            }
        }
        row.last().copied().filter(|&cost| cost <= most)
    }
}
