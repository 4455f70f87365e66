//! Every credit with its places in both lists, which is all that a database holds.

use super::{ActorId, Database, FilmId, Positions};
use crate::Result;
use crate::search::Graph;

/// One entry of an actor's list.
#[derive(Debug, Clone, Copy)]
pub struct PlacedCredit {
    /// Whose list it is in.
    pub actor: ActorId,
    /// The film.
    pub film: FilmId,
    /// Its places in the two lists, from 0.
    pub positions: Positions,
}

impl Database {
    /// Every credit, by actor and then in stored order.
    ///
    /// # Errors
    /// If a record is damaged, or a credit is missing from one of the files.
    pub fn placed_credits(&self) -> Result<Vec<PlacedCredit>> {
        let mut entries = [Vec::new(), Vec::new()];
        for (layer, (table, entries)) in self.tables.iter().zip(&mut entries).enumerate() {
            for index in 0..table.len {
                let links = table.checked(index).map_err(|damage| table.error(damage))?.links();
                let node = self.node(layer, index);
                let pair = |link| if layer == 0 { (node, link) } else { (link, node) };
                entries.extend(links.map(pair).zip(0_u32..));
            }
        }
        let [credits, mut casts] = entries;
        casts.sort_unstable();
        casts.dedup_by_key(|entry| entry.0);
        let mut listed = vec![false; casts.len()];
        let mut placed = Vec::with_capacity(credits.len());
        for (pair, credit) in credits {
            let found = casts.binary_search_by_key(&pair, |entry| entry.0);
            let place = found.map_err(|_| self.diagnose())?;
            listed[place] = true;
            let positions = Positions { credit, cast: casts[place].1 };
            placed.push(PlacedCredit { actor: ActorId(pair.0), film: FilmId(pair.1), positions });
        }
        if listed.contains(&false) { Err(self.diagnose()) } else { Ok(placed) }
    }
}
