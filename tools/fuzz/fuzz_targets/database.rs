//! Two arbitrary files: nothing panics, and a database that verifies never fails a query.
#![no_main]

use sixdeg_core::format::{ActorId, Database, Image};
use sixdeg_core::search::{Graph, Scratch, shortest_chain};

fn ask_everything(database: &Database) -> sixdeg_core::Result<()> {
    let mut scratch = Scratch::default();
    let actors: Vec<_> =
        (0..database.count(0).min(8)).map(|index| database.node(0, index)).collect();
    for &source in &actors {
        for &target in &actors {
            shortest_chain(database, &mut scratch, source, target, None)
                .map_err(|_| database.diagnose())?;
        }
    }
    for actor in actors.into_iter().map(ActorId) {
        database.actor(database.name(actor)?)?;
        for film in database.credits(actor)? {
            database.films_titled(database.title(film)?.0)?;
            database.cast(film)?;
        }
    }
    Ok(())
}

// The input is the size of the actor file in two bytes, then the two files.
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((size, files)) = input.split_first_chunk() else { return };
    let Some((actors, films)) = files.split_at_checked(u16::from_le_bytes(*size).into()) else {
        return;
    };
    if let Ok(database) = Database::from_image(Image { actors: actors.into(), films: films.into() })
    {
        assert!(ask_everything(&database).is_ok() || database.verify().problem_count > 0);
    }
});
