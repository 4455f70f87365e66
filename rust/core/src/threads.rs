//! Threads that last for one call. A pool that outlived it would hang in a forked process.

use std::sync::Mutex;

/// How many cores this process may use, up to `most`.
pub(crate) fn cores(most: usize) -> usize {
    std::thread::available_parallelism().map_or(1, usize::from).min(most)
}

/// `work(0)` to `work(count - 1)`, each on its own thread where the system gives one.
pub(crate) fn side_by_side<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let work = &work;
    std::thread::scope(|scope| {
        let spawn = |part| std::thread::Builder::new().spawn_scoped(scope, move || work(part));
        let threads: Vec<_> = (1..count).map(|part| (part, spawn(part))).collect();
        let rest =
            threads.into_iter().map(|(part, thread)| thread.map_or_else(|_| work(part), joined));
        std::iter::once(work(0)).chain(rest).collect()
    })
}

/// `work` on each item, side by side if the job is large enough to be worth threads.
pub(crate) fn each<T: Send, R: Send>(
    items: Vec<T>,
    is_large: bool,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    if !is_large {
        return items.into_iter().map(work).collect();
    }
    let slots: Vec<_> = items.into_iter().map(|item| Mutex::new(Some(item))).collect();
    let take = |place: usize| slots[place].lock().ok()?.take();
    side_by_side(slots.len(), |place| take(place).map(&work)).into_iter().flatten().collect()
}

/// Two different jobs, side by side.
pub(crate) fn both<A, B: Send>(one: impl FnOnce() -> A, other: impl Fn() -> B + Sync) -> (A, B) {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, &other);
        (one(), thread.map_or_else(|_| other(), joined))
    })
}

/// Gives `consume` the items while another thread gets the next few, if the system gives one.
pub(crate) fn read_ahead<I: Iterator<Item: Send> + Send, T>(
    items: &mut I,
    mut consume: impl FnMut(&mut dyn Iterator<Item = I::Item>) -> T,
) -> T {
    let outcome = std::thread::scope(|scope| {
        let (sender, receiver) = std::sync::mpsc::sync_channel(8);
        let items = &mut *items;
        let produce = move || items.try_for_each(|item| sender.send(item).ok());
        std::thread::Builder::new().spawn_scoped(scope, produce).ok()?;
        Some(consume(&mut receiver.into_iter()))
    });
    outcome.unwrap_or_else(|| consume(items))
}

fn joined<T>(thread: std::thread::ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
