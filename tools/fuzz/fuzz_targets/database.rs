//! Two arbitrary files: nothing panics, and a database that verifies never fails a query.
#![no_main]

use sixdeg_core::format::{ActorId, Database, Image};
use sixdeg_core::names::Index;
use sixdeg_core::search::{Engine, Graph, Inconsistent, Node, Scratch, distances, shortest_chain};

fn some_actors(database: &Database) -> impl Iterator<Item = Node> {
    database.nodes(0).take(8)
}

fn look_up(database: &Database) -> sixdeg_core::Result<()> {
    for actor in some_actors(database).map(ActorId) {
        database.actor(database.name(actor)?)?;
        for film in database.credits(actor)? {
            database.films_titled(database.title(film)?.0)?;
            database.cast(film)?;
        }
    }
    Index::new(database, 0)?.find(database, "cher", 3).map(drop)
}

/// Whether the records and the compact copy give the same answers.
fn searches_agree(engine: &Engine<Database>) -> Result<bool, Inconsistent> {
    let (database, mut scratch, mut agree) = (engine.graph(), Scratch::default(), true);
    // Damage leaves no copy, and the searches still have to be safe without one.
    let copied = engine.prepare();
    for source in some_actors(database) {
        for target in some_actors(database) {
            let chain = shortest_chain(database, &mut scratch, source, target, None)?;
            agree &= chain == engine.chain([source, target], None, None)?;
        }
        engine.all_chains([database.node(0, 0), source], None, None)?;
        agree &=
            distances(database, source, None)?.counts == engine.distances(source, None)?.counts;
    }
    copied.map(|()| agree)
}

// The input is the size of the actor file in two bytes, then the two files.
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((size, files)) = input.split_first_chunk() else { return };
    let Some((actors, films)) = files.split_at_checked(u16::from_le_bytes(*size).into()) else {
        return;
    };
    if let Ok(database) = Database::from_image(Image { actors: actors.into(), films: films.into() })
    {
        let engine = Engine::new(database);
        let searched = searches_agree(&engine).inspect_err(|_| drop(engine.graph().diagnose()));
        let answered = look_up(engine.graph()).is_ok() && matches!(searched, Ok(true));
        assert!(answered || engine.graph().verify().problem_count > 0);
    }
});
