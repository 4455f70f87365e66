//! Small databases, and a plain model of them to compare the real thing with.

use std::collections::{HashMap, VecDeque};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sixdeg_core::format::{Builder, ByteOrder, Database, Image, Positions, Year};
use sixdeg_core::search::{Graph, Node, PEOPLE};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn image_of(films: &[(&str, i64, &[&str])], order: ByteOrder) -> Image {
    let mut builder = Builder::default();
    let mut actors = HashMap::new();
    for &(title, year, cast) in films {
        let film = builder.add_film(title.as_bytes(), Year::new(Some(year))).unwrap();
        for name in cast {
            let actor =
                *actors.entry(name).or_insert_with(|| builder.add_actor(name.as_bytes()).unwrap());
            builder.add_credit(actor, film).unwrap();
        }
    }
    builder.finish(order).unwrap().0
}

/// The handout's example.
pub fn three_films(order: ByteOrder) -> Image {
    let films: [(_, _, &[_]); 3] = [
        ("Clerks", 1993, &["Cher", "Liberace"]),
        ("Moonstruck", 1988, &["Cher", "Liberace", "Madonna"]),
        ("Zoolander", 1999, &["Liberace", "Madonna"]),
    ];
    image_of(&films, order)
}

/// Random databases from sparse to dense, with both kinds of list shuffled independently.
/// Small casts over few actors give many ties.
pub fn databases() -> impl Strategy<Value = Image> {
    databases_of(2..60)
}

pub fn databases_of(size: std::ops::Range<usize>) -> impl Strategy<Value = Image> {
    (size.clone(), size, 1..5_usize, any::<bool>()).prop_flat_map(
        |(actors, films, density, big)| {
            let credit = (0..actors, 0..films, 0..50_u32, 0..50_u32);
            prop::collection::vec(credit, 1..=(actors + films) * density / 2 + 1).prop_map(
                move |credits| {
                    let mut builder = Builder::default();
                    let text =
                        |number: usize| format!("{number}{}", "x".repeat(number % 5)).into_bytes();
                    let actors: Vec<_> =
                        (0..actors).map(|n| builder.add_actor(&text(n)).unwrap()).collect();
                    let year = |number: usize| Year::new(i64::try_from(1990 + number % 20).ok());
                    let films: Vec<_> = (0..films)
                        .map(|n| builder.add_film(&text(n / 2), year(n)).unwrap())
                        .collect();
                    for (actor, film, credit, cast) in credits {
                        builder
                            .add_credit_at(actors[actor], films[film], Positions { credit, cast })
                            .unwrap();
                    }
                    builder.finish(if big { ByteOrder::Big } else { ByteOrder::Little }).unwrap().0
                },
            )
        },
    )
}

pub fn open(image: Image) -> Database {
    Database::from_image(image).unwrap()
}

pub fn people(graph: &impl Graph) -> Vec<Node> {
    graph.nodes(PEOPLE).collect()
}

/// The textbook queue search: the chain to every person that `source` reaches.
pub fn textbook<G: Graph>(graph: &G, source: Node) -> HashMap<Node, Vec<Node>> {
    let mut chains = HashMap::from([((0, source), vec![source])]);
    let mut queue = VecDeque::from([(0, source)]);
    while let Some((layer, node)) = queue.pop_front() {
        for link in graph.neighbours(layer, node).unwrap() {
            let next = ((layer + 1) % G::LAYERS, link);
            if !chains.contains_key(&next) {
                let chain = [&chains[&(layer, node)][..], &[link]].concat();
                chains.insert(next, chain);
                queue.push_back(next);
            }
        }
    }
    chains
        .into_iter()
        .filter(|((layer, _), _)| *layer == PEOPLE)
        .map(|((_, node), chain)| (node, chain))
        .collect()
}
