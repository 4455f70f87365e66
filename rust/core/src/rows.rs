//! The usual row of a batch, as text, so that threads can write rows without the GIL.
//!
//! Python writes any row that has more to it, and a test holds the two to the same bytes.

use std::borrow::Cow;
use std::fmt::Write;

use crate::names::Named;
use crate::search::{FILMS, Node, PEOPLE};
use crate::text::decode;

/// How a batch is printed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// A paragraph of prose.
    Text,
    /// Source, target, degrees, chain and error.
    Csv,
    /// One object.
    Json,
}

/// One link of a chain.
struct Link<'a> {
    from: Cow<'a, str>,
    film: Option<(Cow<'a, str>, Option<u16>)>,
    to: Cow<'a, str>,
}

/// The row for a pair and its chain; `None` if it is not a usual one.
pub fn row<G: Named>(
    graph: &G,
    ends: [Node; 2],
    chain: Option<&[Node]>,
    format: Format,
) -> Option<String> {
    let text =
        |layer, node| graph.label(layer, node).ok().map(decode).filter(|text| is_plain(text));
    let (source, target) = (text(PEOPLE, ends[0])?, text(PEOPLE, ends[1])?);
    let mut links = Vec::new();
    for step in chain.unwrap_or_default().windows(G::LAYERS + 1).step_by(G::LAYERS) {
        let film =
            if G::LAYERS == 2 { Some((text(FILMS, step[1])?, graph.year(step[1]))) } else { None };
        links.push(Link { from: text(PEOPLE, step[0])?, film, to: text(PEOPLE, step[G::LAYERS])? });
    }
    let degrees = chain.map(|_| links.len());
    let mut row = String::with_capacity(100 + 100 * links.len());
    match format {
        Format::Text if links.is_empty() => return None,
        Format::Text => write_prose(&mut row, [&source, &target], &links),
        Format::Csv => write_csv(&mut row, [&source, &target], degrees, &links),
        Format::Json => write_json(&mut row, [&source, &target], degrees, &links),
    }
    .ok()?;
    row.push('\n');
    Some(row)
}

/// Whether a terminal would only show the text, and a spreadsheet would not run it.
fn is_plain(text: &str) -> bool {
    let is_special =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let may_start_a_formula = |c: char| c.is_whitespace() || "'=+-@".contains(c);
    !text.is_empty() && !text.starts_with(may_start_a_formula) && !text.contains(is_special)
}

fn end_sentence(row: &mut String) {
    if !row.ends_with('.') {
        row.push('.');
    }
}

fn write_prose(
    row: &mut String,
    [source, target]: [&str; 2],
    links: &[Link<'_>],
) -> std::fmt::Result {
    // From 1,000 on, a count has commas.
    let degrees = Some(links.len()).filter(|&count| count < 1000).ok_or(std::fmt::Error)?;
    let plural = if degrees == 1 { "" } else { "s" };
    write!(row, "{source} and {target} are separated by {degrees} degree{plural}. {source} ")?;
    for (place, Link { film, to, .. }) in links.iter().enumerate() {
        if place > 0 {
            *row += ", who ";
        }
        match film {
            Some((title, _)) => write!(row, "was in \"{title}\" with {to}")?,
            None => write!(row, "is linked to {to}")?,
        }
    }
    end_sentence(row);
    Ok(())
}

fn write_csv(
    row: &mut String,
    ends: [&str; 2],
    degrees: Option<usize>,
    links: &[Link<'_>],
) -> std::fmt::Result {
    let mut story = String::new();
    for Link { from, film, to } in links {
        if !story.is_empty() {
            story.push(' ');
        }
        match film {
            Some((title, Some(year))) => {
                write!(story, "{from} was in \"{title}\" ({year}) with {to}")?;
            }
            Some((title, None)) => write!(story, "{from} was in \"{title}\" (????) with {to}")?,
            None => write!(story, "{from} is linked to {to}")?,
        }
        end_sentence(&mut story);
    }
    let degrees = degrees.map(|degrees| degrees.to_string()).unwrap_or_default();
    for cell in [ends[0], ends[1], &degrees, &story] {
        if cell.contains([',', '"']) {
            write!(row, "\"{}\",", cell.replace('"', "\"\""))?;
        } else {
            write!(row, "{cell},")?;
        }
    }
    Ok(())
}

fn write_json(
    row: &mut String,
    ends: [&str; 2],
    degrees: Option<usize>,
    links: &[Link<'_>],
) -> std::fmt::Result {
    push_text(row, "{\"source\": ", Some(ends[0]));
    push_text(row, ", \"target\": ", Some(ends[1]));
    push_number(row, ", \"degrees\": ", degrees)?;
    *row += ", \"links\": [";
    for (place, Link { from, film, to }) in links.iter().enumerate() {
        push_text(row, if place == 0 { "{\"from\": " } else { ", {\"from\": " }, Some(from));
        push_text(row, ", \"film\": ", film.as_ref().map(|(title, _)| &**title));
        push_number(
            row,
            ", \"year\": ",
            film.as_ref().and_then(|&(_, year)| year).map(usize::from),
        )?;
        push_text(row, ", \"to\": ", Some(to));
        row.push('}');
    }
    *row += "]}";
    Ok(())
}

fn push_text(row: &mut String, before: &str, text: Option<&str>) {
    *row += before;
    let Some(text) = text else { return row.push_str("null") };
    row.push('"');
    if text.contains(['"', '\\']) {
        *row += &text.replace('\\', "\\\\").replace('"', "\\\"");
    } else {
        *row += text;
    }
    row.push('"');
}

fn push_number(row: &mut String, before: &str, number: Option<usize>) -> std::fmt::Result {
    match number {
        Some(number) => write!(row, "{before}{number}"),
        None => write!(row, "{before}null"),
    }
}
