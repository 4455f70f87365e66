//! Any text, as a network, as people for a store, as IMDb's dumps and as a name to look for.
#![no_main]

use libfuzzer_sys::fuzz_target;
use sixdeg_core::format::{Builder, ByteOrder, Database};
use sixdeg_core::imdb::{Filter, ingest};
use sixdeg_core::names::Index;
use sixdeg_core::network::{Layout, Loader};
use sixdeg_core::search::{Engine, Graph};
use sixdeg_core::social::Batch;

const HEADERS: [&str; 3] = [
    "tconst\ttitleType\tprimaryTitle\tisAdult\tstartYear\ntt1\tmovie\tA\t0\t1990\n",
    "tconst\tordering\tnconst\tcategory\ntt1\t1\tnm1\tactor\n",
    "nconst\tprimaryName\nnm1\tAl\n",
];

fn network(text: &str, choice: usize) {
    let layout = [Layout::Adjacency, Layout::Edges, Layout::Columns([2, 0])][choice % 3];
    let mut loader = Loader::new(layout);
    loader.read(text, [" \t,", ",", "\t"][choice / 3 % 3], 1).ok();
    let (id, name) = text.split_once(' ').unwrap_or_default();
    loader.name(id, name);
    let engine = Engine::new(loader.finish().unwrap());
    engine.prepare().unwrap();
    let network = engine.graph();
    Index::new(network, 0).unwrap().find(network, id, 3).unwrap();
    if let Some((source, target)) = network.nodes(0).next().zip(network.nodes(0).last()) {
        let chain = engine.chain([source, target], None, None).unwrap();
        let at = chain.as_ref().map(|chain| chain.len() - 1);
        assert_eq!(engine.distances(source, at).unwrap().people.contains(&target), chain.is_some());
    }
}

fn dumps(bytes: &[u8]) {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["titles", "principals", "names"].map(|name| folder.path().join(name));
    for (path, header) in paths.iter().zip(HEADERS) {
        std::fs::write(path, [header.as_bytes(), bytes].concat()).unwrap();
    }
    let (paths, mut builder) = (paths.each_ref().map(AsRef::as_ref), Builder::default());
    if ingest(paths, &Filter::default(), &mut builder, &mut |_, _| true).is_ok() {
        let database = Database::from_image(builder.finish(ByteOrder::Little).unwrap().0).unwrap();
        assert_eq!(database.verify().problem_count, 0);
    }
}

fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let text = String::from_utf8_lossy(bytes);
    match choice {
        0..16 => dumps(bytes),
        16..100 => drop(Batch::default().read(&text, ',', 1)),
        _ => network(&text, choice.into()),
    }
});
