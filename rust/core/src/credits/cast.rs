//! The people in a cell that holds a whole cast.

use super::names::without_entities;
use crate::reading::{Literal, parse_literal};

const NAME_KEYS: [&str; 6] = ["name", "actor", "actor_name", "actorName", "full_name", "fullName"];
const ID_KEYS: [&str; 3] = ["id", "person_id", "actor_id"];
const SUFFIXES: [&str; 5] = ["Jr", "Sr", "II", "III", "IV"];

/// Someone in a cast. The id is empty if the cell gives none.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Member {
    pub name: String,
    pub id: String,
}

impl Member {
    pub fn without_id(name: &str) -> Self {
        Self { name: name.into(), id: String::new() }
    }
}

/// The members of a cast; `None` if the cell starts as a list and is not a whole one.
///
/// With no separator, every cast is a list in brackets.
pub(super) fn members(cell: &str, separator: Option<char>, verbatim: bool) -> Option<Vec<Member>> {
    if let Some(inside) = cell.strip_prefix('[') {
        if let Some(Literal::List(items)) = parse_literal(cell) {
            return items.iter().map(member).collect();
        }
        if inside.trim_start().starts_with(['{', '\'', '"']) {
            return None;
        }
    }
    let Some(separator) = separator else { return cell.is_empty().then(Vec::new) };
    let cell = cell.strip_prefix('[').and_then(|cell| cell.strip_suffix(']')).unwrap_or(cell);
    let cell = if verbatim { cell.into() } else { without_entities(cell) };
    let mut names = split(&cell, separator);
    if !verbatim {
        names = names.into_iter().flat_map(split_at_other_marks).collect();
        split_last_pair(&mut names);
    }
    Some(names.into_iter().map(Member::without_id).collect())
}

/// One cell of a sheet may use another mark than the rest do.
///
/// A line break between two single words is more likely to be inside a name.
fn split_at_other_marks(text: &str) -> Vec<&str> {
    let has_full_name = text.lines().any(|line| line.trim().contains(' '));
    let is_mark = |mark: char| matches!(mark, ';' | '|') || (mark == '\n' && has_full_name);
    text.split(is_mark).map(str::trim).filter(|name| !name.is_empty()).collect()
}

/// "Al Lee, Bo Li and Cy Roy" is three people. A leader "and His Band" is one.
fn split_last_pair(names: &mut Vec<&str>) {
    let Some(mut last) = names.pop() else { return };
    if !names.is_empty() {
        last = last.strip_prefix("and ").or_else(|| last.strip_prefix("& ")).unwrap_or(last);
    }
    let is_full_name = |name: &str| name.contains(' ') && name.starts_with(char::is_uppercase);
    if let Some((one, other)) = last.split_once(" and ").or_else(|| last.split_once(" & "))
        && is_full_name(one)
        && is_full_name(other)
        && !["His ", "Her ", "The "].iter().any(|word| other.starts_with(word))
    {
        names.extend([one, other]);
    } else {
        names.push(last);
    }
}

fn member(item: &Literal) -> Option<Member> {
    let text = |value: &Literal| match value {
        Literal::Text(text) => Some(text.clone()),
        Literal::Bare(word) if word.starts_with(|first: char| first.is_ascii_digit()) => {
            Some(word.clone())
        }
        Literal::Bare(_) => Some(String::new()),
        Literal::List(_) | Literal::Object(_) => None,
    };
    if let Literal::List(pair) = item {
        // An id and a name, in either order.
        let [one, other] = &pair[..] else { return None };
        let (one, other) = (text(one)?, text(other)?);
        let is_id =
            |text: &str| !text.contains(' ') && text.ends_with(|last: char| last.is_ascii_digit());
        return match (is_id(&one), is_id(&other)) {
            (true, false) => Some(Member { name: other, id: one }),
            (false, true) => Some(Member { name: one, id: other }),
            _ => None,
        };
    }
    if !matches!(item, Literal::Object(_)) {
        return Some(Member { name: text(item)?, id: String::new() });
    }
    let id = item.get(&ID_KEYS).and_then(text).unwrap_or_default();
    Some(Member { name: text(item.get(&NAME_KEYS)?)?, id })
}

/// Splits at each separator, but for one inside brackets or before a suffix such as `Jr.`.
fn split(cell: &str, separator: char) -> Vec<&str> {
    let has_brackets = cell.matches('(').count() == cell.matches(')').count();
    let mut names = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    for (place, character) in cell.char_indices() {
        if character == '(' && has_brackets {
            depth += 1;
        } else if character == ')' {
            depth = depth.saturating_sub(1);
        } else if character == separator && depth == 0 {
            let after = place + character.len_utf8();
            let next = cell[after..].split(separator).next().unwrap_or_default();
            if separator != ',' || !SUFFIXES.contains(&next.trim().trim_end_matches('.')) {
                names.push(cell[start..place].trim());
                start = after;
            }
        }
    }
    names.push(cell[start..].trim());
    names.retain(|name| !name.is_empty());
    names
}
