//! Keeping the best few of a long scan.

/// The places with the least costs. Nearly every offer is turned down by one comparison.
pub(super) struct Best {
    count: usize,
    /// An offer has to cost less than this.
    pub bar: u32,
    offers: Vec<(u32, usize)>,
}

impl Best {
    pub fn new(count: usize) -> Self {
        Self { count, bar: u32::MAX, offers: Vec::new() }
    }

    #[inline]
    pub fn offer(&mut self, cost: u32, place: usize) {
        if cost < self.bar {
            self.offers.push((cost, place));
            if self.offers.len() / 2 >= self.count {
                self.trim();
            }
        }
    }

    #[cold]
    fn trim(&mut self) {
        if self.offers.len() > self.count {
            self.bar = self.offers.select_nth_unstable(self.count).1.0;
            self.offers.truncate(self.count);
        }
    }

    pub fn finish(mut self) -> impl Iterator<Item = usize> {
        self.trim();
        self.offers.into_iter().map(|(_, place)| place)
    }
}
