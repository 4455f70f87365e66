use std::collections::BTreeMap;

use proptest::prelude::*;
use sixdeg_core::search::Node;
use sixdeg_core::social::{Name, Shape, Tree};

use crate::fixtures::seeded;

/// Checks fill, depth and separators, from the leaves up.
fn assert_invariants(tree: &Tree, shape: Shape, sorted: &[Name]) {
    let mut levels = tree.levels();
    let leaves = levels.pop().unwrap();
    assert_eq!(leaves.concat(), sorted);
    let fits = |len: usize, most: usize, least_at_root: usize, is_root: bool| {
        (if is_root { least_at_root } else { most.div_ceil(2) }..=most).contains(&len)
    };
    assert!(leaves.iter().all(|leaf| fits(leaf.len(), shape.names, 0, levels.is_empty())));
    let mut least: Vec<_> = leaves.iter().map(|leaf| leaf.first().copied()).collect();
    while let Some(branches) = levels.pop() {
        let mut children = &least[..];
        let mut own = Vec::new();
        for keys in branches {
            assert!(fits(keys.len() + 1, shape.children, 2, levels.is_empty()));
            let mine = children.split_off(..=keys.len()).unwrap();
            assert_eq!(keys.into_iter().map(Some).collect::<Vec<_>>(), mine[1..]);
            own.push(mine[0]);
        }
        assert!(children.is_empty());
        least = own;
    }
    assert_eq!(least.len(), 1);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_tree_keeps_its_invariants_and_ranges_match_a_sorted_map(
        texts in prop::collection::vec("[ab]{1,6}|a{17}[abé]", 0..150),
        packed in 0..150_usize,
        (children, names) in prop_oneof![Just((5, 3)), (3..8_usize, 1..6_usize)],
        low in "[ab]{0,4}|a{17}[ab]{1,5}",
    ) {
        let (shape, mut model) = (Shape { children, names }, BTreeMap::new());
        let entries = texts.iter().zip((0..).map(Node)).filter(|(text, node)| {
            *model.entry((*text).clone()).or_insert(*node) == *node
        });
        let entries: Vec<_> = entries.map(|(text, node)| (Name::new(text).unwrap(), node)).collect();
        let (first, rest) = entries.split_at(packed.min(entries.len()) / 2);
        let mut tree = Tree::new(shape, first.iter().copied());
        for &(name, node) in rest {
            tree.insert(name, node);
        }
        let sorted: Vec<_> = model.keys().map(|text| Name::new(text).unwrap()).collect();
        assert_invariants(&tree, shape, &sorted);
        let found: Vec<_> = tree.from(low.as_bytes()).map(|(_, node)| node).collect();
        assert_eq!(found, model.range(low.clone()..).map(|(_, &node)| node).collect::<Vec<_>>());
    }
}
