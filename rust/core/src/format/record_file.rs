//! One of the two files: its records in sorted order, read in place.

use std::cmp::Ordering;
use std::path::PathBuf;

use super::layout::{Fields, MAX_FILE_BYTES};
use super::{ByteOrder, Damage, Kind, Year};
use crate::map::Bytes;
use crate::prefetch::prefetch;
use crate::search::Node;
use crate::text::quote;
use crate::{Error, Result};

/// A record's node is its offset in words. Rotating rather than shifting turns a misaligned
/// offset into a node far past the end, so that one bounds check catches both faults.
#[inline]
fn node_at(offset: u32) -> Node {
    Node(offset.rotate_right(2))
}

#[inline]
pub(super) fn offset_of(node: Node) -> usize {
    node.0.rotate_left(2) as usize
}

/// A borrowed view of one record.
#[derive(Debug, Clone, Copy)]
pub(super) struct Record<'a> {
    /// Everything before the edges: text, year, count and padding.
    head: &'a [u8],
    text_bytes: usize,
    edges: &'a [[u8; 4]],
    kind: Kind,
    order: ByteOrder,
}

impl<'a> Record<'a> {
    pub fn text(&self) -> &'a [u8] {
        &self.head[..self.text_bytes]
    }

    pub fn year(&self) -> Year {
        match self.kind {
            Kind::Actor => Year::UNKNOWN,
            Kind::Film => Year(self.head[self.text_bytes + 1]),
        }
    }

    /// What the file is sorted by.
    pub fn key(&self) -> (&'a [u8], Year) {
        (self.text(), self.year())
    }

    #[inline]
    pub fn edges(self) -> impl ExactSizeIterator<Item = Node> + use<'a> {
        self.edges.iter().map(move |&neighbour| node_at(self.order.read(neighbour)))
    }

    pub fn size(&self) -> usize {
        self.head.len() + 4 * self.edges.len()
    }

    pub fn has_clean_padding(&self) -> bool {
        let count = self.kind.fields(self.text_bytes).count_at;
        let used = self.text_bytes + 1 + usize::from(self.kind == Kind::Film);
        self.head[used..count].iter().chain(&self.head[count + 2..]).all(|&byte| byte == 0)
    }
}

/// The actor file or the film file.
#[derive(Debug)]
pub(super) struct RecordFile {
    pub path: PathBuf,
    pub bytes: Bytes,
    pub kind: Kind,
    pub order: ByteOrder,
    pub len: usize,
}

impl RecordFile {
    /// Reads the header alone.
    pub fn new(path: PathBuf, bytes: Bytes, kind: Kind) -> Result<Self> {
        match read_header(&bytes) {
            Ok((order, len)) => Ok(Self { path, bytes, kind, order, len }),
            Err(damage) => Err(Error::Damaged { path, damage: Box::new(damage) }),
        }
    }

    pub fn error(&self, damage: Damage) -> Error {
        Error::Damaged { path: self.path.clone(), damage: Box::new(damage) }
    }

    #[inline]
    fn offsets(&self) -> &[[u8; 4]] {
        &self.bytes.as_chunks().0[1..=self.len]
    }

    /// The node of the record at a position in the sorted order.
    #[inline]
    pub fn node(&self, index: usize) -> Node {
        node_at(self.order.read(self.offsets()[index]))
    }

    /// The position of a node, if a record starts there.
    pub fn index_of(&self, node: Node) -> Option<usize> {
        let offset = offset_of(node);
        self.offsets().binary_search_by_key(&offset, |&entry| self.order.read(entry) as usize).ok()
    }

    /// Parses whatever lies at a node, checking only that it lies within the file.
    #[inline]
    pub fn record(&self, node: Node) -> Option<Record<'_>> {
        let rest = self.bytes.get(node.index().checked_mul(4)?..)?;
        let text_bytes = memchr::memchr(0, rest)?;
        let Fields { count_at, offsets_at } = self.kind.fields(text_bytes);
        let (head, rest) = rest.split_at_checked(offsets_at)?;
        let count = u16::from_le_bytes(self.order.arrange(*head.get(count_at..)?.first_chunk()?));
        let edges = rest.as_chunks().0.get(..usize::from(count))?;
        Some(Record { head, text_bytes, edges, kind: self.kind, order: self.order })
    }

    /// The record at a position, checked to fill exactly the place that the offsets give it.
    pub fn checked(&self, index: usize) -> std::result::Result<Record<'_>, Damage> {
        let size = self.bytes.len();
        let last = index + 1 == self.len;
        let start = self.start(index, 4 + 4 * self.len)?;
        let end = if last { size } else { self.start(index + 1, start + 4)? };
        let place = &self.bytes[start..end];
        let Some(text_bytes) = memchr::memchr(0, place) else {
            return Err(if last {
                Damage::CutShort { size, needed: size + 1 }
            } else {
                Damage::NoTerminator { record: self.describe(index) }
            });
        };
        let Fields { count_at, offsets_at } = self.kind.fields(text_bytes);
        let count = place.get(count_at..).and_then(<[u8]>::first_chunk);
        let count = count.map_or(0, |&count| u16::from_le_bytes(self.order.arrange(count)));
        let found = offsets_at + 4 * usize::from(count);
        match self.record(self.node(index)) {
            Some(record) if last || found == place.len() => Ok(record),
            None if last => Err(Damage::CutShort { size, needed: start + found }),
            _ => Err(Damage::WrongSize {
                record: self.describe(index),
                expected: place.len(),
                found,
            }),
        }
    }

    fn start(&self, index: usize, at_least: usize) -> std::result::Result<usize, Damage> {
        let (offset, size) = (offset_of(self.node(index)), self.bytes.len());
        if offset >= at_least && offset < size && offset.is_multiple_of(4) {
            Ok(offset)
        } else if offset_of(self.node(self.len - 1)) >= size && offset >= size {
            Err(Damage::CutShort { size, needed: offset_of(self.node(self.len - 1)) + 4 })
        } else {
            Err(Damage::BadOffset { record: format!("{} {}", self.kind, index + 1), offset, size })
        }
    }

    /// Names a record in a message, with as much of its text as can be read.
    pub fn describe(&self, index: usize) -> String {
        let rest = self.bytes.get(offset_of(self.node(index))..).unwrap_or_default();
        let text = rest[..rest.len().min(256)].split(|&byte| byte == 0).next().unwrap_or_default();
        format!("{} {} ({})", self.kind, index + 1, quote(text))
    }

    /// How a record's text compares with another, by their first eight bytes at most.
    #[inline]
    fn compare_start(&self, index: usize, text: &[u8]) -> Ordering {
        let rest = self.bytes.get(offset_of(self.node(index))..).unwrap_or_default();
        // The NUL that ends the record's text is less than any letter of a longer text.
        for (own, other) in rest.iter().zip(text).take(8) {
            if own != other {
                return own.cmp(other);
            }
        }
        Ordering::Equal
    }

    /// The position of the first record that does not sort before `key`.
    ///
    /// The records on both sides of that point are checked, so that damage to the one sought
    /// is an error and not a mere absence.
    pub fn lower_bound(&self, key: (&[u8], Year)) -> Result<usize> {
        let checked = |index| self.checked(index).map_err(|damage| self.error(damage));
        let (mut low, mut high) = (0, self.len);
        while low < high {
            let middle = low.midpoint(high);
            // One of these two is compared next.
            for next in [low.midpoint(middle), (middle + 1).midpoint(high).min(high - 1)] {
                prefetch(&self.bytes, offset_of(self.node(next)));
            }
            let mut order = self.compare_start(middle, key.0);
            if order == Ordering::Equal {
                let record = self.record(self.node(middle)).map_or_else(|| checked(middle), Ok)?;
                order = record.key().cmp(&key);
            }
            match order {
                Ordering::Less => low = middle + 1,
                _ => high = middle,
            }
        }
        for index in low.saturating_sub(1)..self.len.min(low + 1) {
            checked(index)?;
        }
        Ok(low)
    }
}

fn read_header(bytes: &[u8]) -> std::result::Result<(ByteOrder, usize), Damage> {
    let size = bytes.len();
    let (count, first) = match bytes.as_chunks().0 {
        _ if size == 0 => return Err(Damage::Empty),
        _ if size > MAX_FILE_BYTES => return Err(Damage::TooLarge { size }),
        _ if bytes.starts_with(b"version https://git-lfs") => return Err(Damage::LfsPointer),
        [[0, 0, 0, 0]] => return Err(Damage::NoRecords),
        [] | [_] => return Err(Damage::CutShort { size, needed: 12 }),
        [count, first, ..] => (*count, *first),
    };
    for order in [ByteOrder::Little, ByteOrder::Big] {
        let (len, first) = (order.read(count), order.read(first));
        if len > 0 && u64::from(first) == 4 + 4 * u64::from(len) {
            if first as usize >= size {
                return Err(Damage::CutShort { size, needed: first as usize + 4 });
            }
            return Ok((order, len as usize));
        }
    }
    Err(Damage::NoHeader)
}
