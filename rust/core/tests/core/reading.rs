use proptest::prelude::*;
use sixdeg_core::reading::{Layout, Reader, Tally};

use crate::fixtures::seeded;

/// The rows of a text that arrives in blocks of `size` lines.
fn read(layout: &Layout, text: &str, size: usize) -> (Vec<(u64, Vec<String>)>, Tally) {
    let mut reader = Reader::new(layout.clone());
    let mut rows = Vec::new();
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let blocks = lines.chunks(size).map(|block| (block.concat(), false));
    for (block, is_last) in blocks.chain([(String::new(), true)]) {
        let visit = reader.read(&block, is_last, |row| {
            rows.push((row.line, row.cells.iter().map(ToString::to_string).collect()));
            Ok(())
        });
        visit.unwrap();
    }
    (rows, reader.tally().clone())
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn every_line_is_accounted_for_however_the_text_is_cut(
        text in "[ab,\"# \té\n]{0,60}",
        separators in prop::sample::select(vec![",", "\t", " \t", ",\""]),
        skip in 0..3_u64,
        size in 1..4_usize,
    ) {
        let header = vec!["a".into()];
        let layout = Layout { separators: separators.into(), skip, header, comments: "#".into(), ..Layout::default() };
        let (rows, tally) = read(&layout, &text, size);
        prop_assert_eq!(&(rows.clone(), tally.clone()), &read(&layout, &text, 1000));
        let others = tally.skipped + tally.blank + tally.comments.count + tally.headers.count + tally.continued;
        prop_assert_eq!(rows.len() as u64 + others, text.split_inclusive('\n').count() as u64);
    }

    #[test]
    fn quoted_cells_come_back_as_they_were(rows in prop::collection::vec(prop::collection::vec("x[a,\" \n]{0,5}", 1..4), 0..5)) {
        let quoted = |cell: &String| format!("\"{}\"", cell.replace('"', "\"\""));
        let lines: Vec<_> = rows.iter().map(|row| row.iter().map(quoted).collect::<Vec<_>>().join(",")).collect();
        let (found, _) = read(&Layout { trim: false, ..Layout::default() }, &lines.join("\n"), 1);
        prop_assert_eq!(found.into_iter().map(|(_, cells)| cells).collect::<Vec<_>>(), rows);
    }
}
