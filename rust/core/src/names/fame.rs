//! How much likelier a name is to be asked for, the more connections it has.

use super::words::real;

/// Obscurity runs from 0, for the most connections, to this. A step is a quarter of a doubling.
const MOST_OBSCURE: u8 = 63;
const STEPS: usize = MOST_OBSCURE as usize + 1;
/// What doubling a person's connections is worth, in bits: people ask for stars far more often.
const A_DOUBLING: f32 = 2.0;
/// Among the stars, and among films, more connections say little about fame.
const A_DOUBLING_AT_THE_TOP: f32 = 0.6;
/// One person in this many is a star.
const STARS_ARE_ONE_IN: usize = 25;
const WELL_KNOWN_ARE_ONE_IN: usize = 12;

pub(super) fn obscurity(connections: usize) -> u8 {
    let connections = connections.clamp(1, 65_535) as u64;
    MOST_OBSCURE - u8::try_from(connections.pow(4).ilog2()).unwrap_or(MOST_OBSCURE)
}

/// The fame of one layer's nodes.
#[derive(Debug)]
pub(super) struct Fame {
    /// For each obscurity, in bits above that of a node with one connection.
    bits: [f32; STEPS],
    /// Likewise, for all nodes together.
    pub total: f32,
    /// The greatest obscurity of the well known.
    well_known: usize,
}

impl Fame {
    pub fn of(layer: usize, obscurities: &[u8]) -> Self {
        let mut counts = [0; STEPS];
        for &obscurity in obscurities {
            counts[usize::from(obscurity) % STEPS] += 1;
        }
        let mut bits = [0.0; STEPS];
        let mut better_known = obscurities.len();
        let mut well_known = 0;
        for step in (1..STEPS).rev() {
            better_known -= counts[step];
            if better_known * WELL_KNOWN_ARE_ONE_IN < obscurities.len() {
                well_known = well_known.max(step - 1);
            }
            let is_at_the_top = layer > 0 || better_known * STARS_ARE_ONE_IN < obscurities.len();
            let worth = if is_at_the_top { A_DOUBLING_AT_THE_TOP } else { A_DOUBLING };
            bits[step - 1] = bits[step] + worth / 4.0;
        }
        let total: f32 =
            counts.iter().zip(bits).map(|(&count, bits)| real(count) * bits.exp2()).sum();
        Self { bits, total: total.log2(), well_known }
    }

    pub fn is_well_known(&self, connections: usize) -> bool {
        usize::from(obscurity(connections)) <= self.well_known
    }

    pub fn at(&self, obscurity: u8) -> f32 {
        self.bits[usize::from(obscurity)]
    }
}
