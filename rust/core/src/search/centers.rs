//! The people of the largest component who are nearest, on average, to everyone in it.
//!
//! Where links have a direction, the component is the largest group in which everyone can reach
//! everyone. They all reach the same people, in it and beyond, and the average is over those.
//!
//! An exact score costs a whole search, so people are first ranked by their distance to a
//! sample. They are then scored exactly in that order, until the next estimate is out of the
//! running even allowing for the worst error seen so far, and half the errors' spread again.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use super::compact::Compact;
use super::component::largest_component;
use super::wave::{WIDTH, Wave};
use super::{Graph, Inconsistent, Node, UNREACHED, degrees_from};
use crate::threads::cores;

const SAMPLE: usize = 16 * WIDTH;
/// Fixed, so that the answer does not depend on the number of cores.
const ROUND: usize = 4 * WIDTH;
/// Where everyone ties, as in a ring, no estimate is ever out of the running.
const MAX_SPARE_CANDIDATES: usize = 64 * WIDTH;
/// Each thread needs 64 bytes for each node.
const MAX_THREADS: usize = 8;

/// About how much memory a search for centers needs for each node.
pub(super) fn bytes_a_node() -> usize {
    32 + 72 * cores(MAX_THREADS)
}

/// The outcome of a search for centers.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Centers {
    /// The number of people in the largest component.
    pub component: usize,
    /// How many people each of them reaches. That is more only if links have a direction.
    pub reached: usize,
    /// People and the exact sums of their distances, least first, and then in stored order.
    pub sums: Vec<(Node, u64)>,
}

/// Takes the searches done and those planned, and says whether to go on.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) -> bool + Sync);

/// People are those of the original graph. The result is worthless if `progress` said to stop.
pub(super) fn centers<G: Graph>(
    graph: &Compact<G>,
    top: usize,
    progress: Progress<'_>,
) -> Result<Centers, Inconsistent> {
    let mut people = largest_component(graph)?;
    let component = people.len();
    let audience = match people.first() {
        Some(&person) if graph.incoming().is_some() => reached_from(graph, person)?,
        _ => people.clone(),
    };
    let reached = audience.len();
    let mut crew = Crew { done: AtomicUsize::new(0), planned: 0, progress };
    let mut estimates = Vec::new();
    if component > 2 * SAMPLE + top {
        crew.planned = SAMPLE;
        estimates = estimate(graph.reversed(), &audience, &crew)?;
        people.sort_by_key(|person| estimates[person.index()]);
    }
    let mut sums: Vec<(u64, Node)> = Vec::new();
    // Errors are in links, times both the sample and the number reached, to stay whole.
    let exact = |sum: u64| i128::from(sum) * (G::LAYERS * SAMPLE) as i128;
    let guess = |person: Node| i128::from(estimates[person.index()]) * reached as i128;
    let (mut least_error, mut most_error) = (i128::MAX, i128::MIN);
    let mut rest = &people[..];
    while !rest.is_empty() && crew.go_on() {
        let wanted = if estimates.is_empty() {
            component
        } else {
            ROUND.max(top.saturating_sub(sums.len()))
        };
        let round = rest.split_off(..wanted.min(rest.len())).unwrap_or_default();
        crew.planned += round.len();
        let scored = Mutex::new(Vec::new());
        crew.run(round, |wave, sources| {
            let sums = wave.sums(graph, sources, &|| crew.go_on())?;
            scored.lock().map_err(|_| Inconsistent)?.extend(sums.into_iter().zip(sources));
            Ok(())
        })?;
        for (sum, &person) in scored.into_inner().map_err(|_| Inconsistent)? {
            sums.push((sum, graph.original(0, person)));
            if !estimates.is_empty() {
                let error = guess(person) - exact(sum);
                (least_error, most_error) = (least_error.min(error), most_error.max(error));
            }
        }
        sums.sort_unstable();
        if let (Some(&next), Some(&(cut, _))) = (rest.first(), sums.get(top.saturating_sub(1))) {
            let at_best = guess(next) - most_error - (most_error - least_error) / 2;
            if at_best > exact(cut) || sums.len() >= top + MAX_SPARE_CANDIDATES {
                break;
            }
        }
    }
    let sums = sums.into_iter().take(top).map(|(sum, person)| (person, sum)).collect();
    Ok(Centers { component, reached, sums })
}

fn reached_from<G: Graph>(graph: &Compact<G>, person: Node) -> Result<Vec<Node>, Inconsistent> {
    let degrees = degrees_from(graph, person)?;
    Ok(graph.nodes(0).filter(|other| degrees[other.index()] != UNREACHED).collect())
}

/// For each person, the sum of the links from a sample of `people`.
fn estimate<G: Graph>(
    graph: &Compact<G>,
    people: &[Node],
    crew: &Crew<'_>,
) -> Result<Vec<u64>, Inconsistent> {
    // People are in order of their links, so even steps give a stratified sample.
    let step = |n: usize| people[(2 * n + 1) * people.len() / (2 * SAMPLE)];
    let sample: Vec<_> = (0..SAMPLE).map(step).collect();
    let zeros = || -> Vec<_> { (0..G::LAYERS).map(|layer| vec![0; graph.count(layer)]).collect() };
    let totals = Mutex::new(zeros());
    crew.run(&sample, |wave, sources| {
        let mut own = zeros();
        wave.spread(graph, sources, &|| crew.go_on(), |links, node, sources| {
            own[links % G::LAYERS][node.index()] += links as u64 * sources.len();
        })?;
        let mut totals = totals.lock().map_err(|_| Inconsistent)?;
        totals.iter_mut().flatten().zip(own.iter().flatten()).for_each(|(sum, own)| *sum += own);
        Ok(())
    })?;
    let mut totals = totals.into_inner().map_err(|_| Inconsistent)?;
    for &leaf in people.iter().filter(|person| person.index() >= graph.onward_count(0)) {
        for neighbour in graph.links(0, leaf)? {
            totals[0][leaf.index()] = totals[1 % G::LAYERS][neighbour.index()] + SAMPLE as u64;
        }
    }
    Ok(totals.swap_remove(0))
}

/// Threads that share out batches of sources.
struct Crew<'a> {
    done: AtomicUsize,
    planned: usize,
    progress: Progress<'a>,
}

impl Crew<'_> {
    fn go_on(&self) -> bool {
        (self.progress)(self.done.load(Ordering::Relaxed), self.planned)
    }

    /// The caller's thread only watches, since it may be the only one that can hear Ctrl-C.
    fn run<'s>(
        &self,
        sources: &'s [Node],
        work: impl Fn(&mut Wave, &'s [Node]) -> Result<(), Inconsistent> + Sync,
    ) -> Result<(), Inconsistent> {
        let taken = AtomicUsize::new(0);
        let member = || {
            let mut wave = Wave::default();
            while let Some(batch) = sources.chunks(WIDTH).nth(taken.fetch_add(1, Ordering::Relaxed))
                && self.go_on()
            {
                work(&mut wave, batch)?;
                self.done.fetch_add(batch.len(), Ordering::Relaxed);
            }
            Ok(())
        };
        std::thread::scope(|scope| {
            let (sender, outcomes) = std::sync::mpsc::channel();
            let mut started = 0;
            for sender in std::iter::repeat_n(sender, cores(MAX_THREADS)) {
                let thread = std::thread::Builder::new();
                if thread.spawn_scoped(scope, move || sender.send(member())).is_ok() {
                    started += 1;
                }
            }
            if started == 0 {
                return member();
            }
            loop {
                match outcomes.recv_timeout(Duration::from_millis(20)) {
                    Ok(outcome) => outcome?,
                    Err(RecvTimeoutError::Timeout) => drop(self.go_on()),
                    Err(RecvTimeoutError::Disconnected) => return Ok(()),
                }
            }
        })
    }
}
