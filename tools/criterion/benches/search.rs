//! The core's searches with no Python, on the database in the folder `SIXDEG_DATA`.

use std::path::PathBuf;

use criterion::{Criterion, criterion_group, criterion_main};
use sixdeg_core::format::Database;
use sixdeg_core::search::{Engine, Graph, Node, Rules, Scratch, shortest_chain};

/// Each iteration answers all of them, so that every sample has the same mix of near and far.
const PAIRS: usize = 200;

fn searches(criterion: &mut Criterion) {
    let folder = PathBuf::from(std::env::var_os("SIXDEG_DATA").expect("set SIXDEG_DATA"));
    let engine = Engine::new(Database::open(&folder).expect("a database"));
    let graph = engine.graph();
    // Steps of a large prime spread the people over the whole file.
    let person = |number: usize| graph.node(0, number * 2_654_435_761 % graph.count(0));
    let pairs: Vec<[Node; 2]> = (0..PAIRS).map(|n| [person(2 * n), person(2 * n + 1)]).collect();
    let mut on_pairs = |name: &str, search: &mut dyn FnMut([Node; 2]) -> usize| {
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| pairs.iter().map(|&ends| search(ends)).sum::<usize>());
        });
    };

    let mut scratch = Scratch::default();
    on_pairs("chains on the records", &mut |[source, target]| {
        shortest_chain(graph, &mut scratch, source, target, None).unwrap().map_or(0, |c| c.len())
    });
    engine.prepare().unwrap();
    let in_time = Rules { years: Some(1970..=2000), ..Rules::default() };
    for (name, rules) in [("chains", None), ("chains in some years", Some(&in_time))] {
        on_pairs(name, &mut |ends| engine.chain(ends, None, rules).unwrap().map_or(0, |c| c.len()));
    }
    on_pairs("all chains", &mut |ends| engine.all_chains(ends, None, None).unwrap().length());
    criterion.bench_function("distances", |bencher| {
        bencher.iter(|| engine.distances(person(1), None).unwrap());
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20);
    targets = searches
}
criterion_main!(benches);
